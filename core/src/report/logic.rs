//! `opl sat`.

use serde_json::json;

use super::algebra::letters;
use super::{Answer, Output};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::Document;
use crate::verbs::compare::Region;
use crate::verbs::satisfy::{self, Satisfiability};

pub fn satisfiability(document: &Document, budget: &Budget, output: &mut Output) -> Result<Answer> {
    let Satisfiability { satisfying, violating, checked_up_to, note } = satisfy::satisfiability(document, budget)?;
    let alphabet = document.language.alphabet();
    let has_word = |region: &Region| (region.is_inhabited || checked_up_to.is_none()).then_some(region.is_inhabited);
    let line = |region: &Region, found: &str, verb: &str, none: &str| match (region.first_word(alphabet), checked_up_to)
    {
        (Some(word), _) => format!("{found}. It {verb} on: {word}\n"),
        (None, _) if region.is_inhabited => format!("{found}. It {verb} on a word too long to show.\n"),
        (None, Some(length)) => format!("Unknown. It {verb} on no word up to length {length}.\n"),
        (None, None) => format!("{none}.\n"),
    };
    let mut text = line(&satisfying, "Satisfiable", "holds", "Unsatisfiable");
    let mut json = json!({
        "satisfiable": has_word(&satisfying),
        "valid": has_word(&violating).map(|can_fail| !can_fail),
        "example": letters(alphabet, &satisfying),
        "counterexample": letters(alphabet, &violating),
    });
    if let Some(note) = note {
        text += &format!("{note}\n");
        json["note"] = note.into();
    }
    if let Some(length) = checked_up_to {
        json["checked_up_to"] = length.into();
    }
    text += &line(&violating, "Not valid", "fails", "Valid");
    output.either(&text, &json);
    Ok(has_word(&satisfying).map_or(Answer::Undecided, Answer::from))
}
