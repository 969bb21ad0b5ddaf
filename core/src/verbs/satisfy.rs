//! Whether a formula can hold, and whether it can fail.

use super::compare::Region;
use super::decide::all_words;
use crate::budget::Budget;
use crate::diagnostics::{Error, Result};
use crate::document::Document;
use crate::document::formula::FormulaDocument;

pub struct Satisfiability {
    pub satisfying: Region,
    pub violating: Region,
    /// For a formula without automata, the length up to which an empty region is known to be empty.
    pub checked_up_to: Option<usize>,
    /// Why the document's language, which `decide` asks about, gives another answer than its formula.
    pub note: Option<&'static str>,
}

pub fn satisfiability(document: &Document, budget: &Budget) -> Result<Satisfiability> {
    let other = || Error::Unsupported(format!("`sat` takes a formula, and this is {}.", document.language.noun()));
    let own = document.get::<FormulaDocument>().ok_or_else(other)?;
    let (formula, alphabet) = (own.formula(), document.language.alphabet());
    let (mut satisfying, mut violating, checked_up_to) = if formula.logic.has_automata() {
        let decision = own.compiler.decide(budget)?;
        (decision.satisfying, decision.violating, None)
    } else {
        let found = document.compare(&all_words(alphabet, false)?, budget)?;
        (found.both, found.only_right, found.checked_up_to)
    };
    satisfying.drop_unprintable_words(alphabet);
    violating.drop_unprintable_words(alphabet);
    let note = match (formula.logic.has_delimiters(), formula.has_empty_word) {
        (true, _) if !violating.is_inhabited => {
            Some("The formula speaks only of words that are compatible with the matrix.")
        }
        (false, true) if !satisfying.is_inhabited => {
            Some("The formula speaks only of nonempty words. The language still has ε, which `%empty` adds.")
        }
        (false, false) if !violating.is_inhabited => {
            Some("The formula speaks only of nonempty words. The language lacks ε, which `%empty` would add.")
        }
        _ => None,
    };
    Ok(Satisfiability { satisfying, violating, checked_up_to, note })
}
