//! `opl sat`.

use serde_json::json;

use super::Report;
use crate::budget::Budget;
use crate::diagnostics::{Error, Result};
use crate::document::Document;
use crate::document::formula::FormulaDocument;
use crate::notation;
use crate::verbs::compare::Region;

pub fn satisfiability(document: &Document, budget: &Budget) -> Result<Report> {
    let other = || Error::Unsupported(format!("`sat` takes a formula, and this is {}.", document.language.kind()));
    let compiler = &document.get::<FormulaDocument>().ok_or_else(other)?.compiler;
    let (decision, alphabet) = (compiler.decide(budget)?, document.language.alphabet());
    let line = |region: &Region, found: &str, none: &str| match region.words.first() {
        Some(word) => format!("{found} on: {}\n", notation::word::print(alphabet, word)),
        None if region.is_inhabited => format!("{found} on a word too long to show.\n"),
        None => format!("{none}\n"),
    };
    let letters = |region: &Region| {
        region.words.first().map(|word| Vec::from_iter(word.iter().map(|&letter| alphabet.name(letter))))
    };
    Ok(Report {
        answer: decision.satisfying.is_inhabited.into(),
        text: line(&decision.satisfying, "Satisfiable. It holds", "Unsatisfiable.")
            + &line(&decision.violating, "Not valid. It fails", "Valid."),
        json: json!({
            "satisfiable": decision.satisfying.is_inhabited,
            "valid": !decision.violating.is_inhabited,
            "example": letters(&decision.satisfying),
            "counterexample": letters(&decision.violating),
        }),
    })
}
