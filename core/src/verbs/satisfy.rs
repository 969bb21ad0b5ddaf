//! Whether a formula can hold, and whether it can fail.

use super::compare::{QUICK_SHARE, Region, is_past_a_limit};
use super::decide::all_words;
use crate::automata::opa::Opa;
use crate::budget::Budget;
use crate::diagnostics::{Error, Result};
use crate::document::Document;
use crate::document::formula::FormulaDocument;

pub struct Satisfiability {
    pub satisfying: Region,
    pub violating: Region,
    /// After a search, the length up to which an empty region is known to be empty.
    pub checked_up_to: Option<usize>,
    /// Why the document's language, which `decide` asks about, gives another answer than its formula.
    pub note: Option<&'static str>,
}

pub fn satisfiability(document: &Document, budget: &Budget) -> Result<Satisfiability> {
    let other = || Error::Unsupported(format!("`sat` takes a formula, and this is {}.", document.language.noun()));
    let own = document.get::<FormulaDocument>().ok_or_else(other)?;
    let (formula, alphabet) = (own.formula(), document.language.alphabet());
    let search = || {
        let words = match formula.logic.matrix() {
            Some(matrix) if formula.logic.has_delimiters() => Document::of_operand(Opa::of_compatible_words(matrix))?,
            _ => all_words(alphabet, false)?,
        };
        let found = words.compare(document, budget)?;
        Ok((found.both, found.only_left, found.checked_up_to))
    };
    let decide = || own.compiler.decide(budget).map(|decision| (decision.satisfying, decision.violating, None));
    let (mut satisfying, mut violating, checked_up_to) = match budget.attempt(QUICK_SHARE, decide) {
        Err(Error::NoTheorem(_)) => search()?,
        Err(error) if is_past_a_limit(&error) => match budget.attempt(QUICK_SHARE, search) {
            Ok(found) if found.0.is_inhabited && found.1.is_inhabited => found,
            Ok(found) if found.0.is_inhabited => decide().unwrap_or(found),
            _ => decide()?,
        },
        decided => decided?,
    };
    satisfying.drop_unprintable_words(alphabet);
    violating.drop_unprintable_words(alphabet);
    let note = match (formula.logic.has_delimiters(), formula.has_empty_word) {
        _ if checked_up_to.is_some() => None,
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
