//! Formulas that are written as text: the sentence of an automaton, and a formula with set variables only.

pub mod of_automaton;
pub mod sets_only;

use self::of_automaton::{of_fsa, of_opa, of_vpa};
use crate::automata::fsa::Fsa;
use crate::budget::Budget;
use crate::diagnostics::{Error, Result};
use crate::document::Document;
use crate::document::formula::FormulaDocument;
use crate::document::opa::OpaDocument;
use crate::document::vpa::VpaDocument;
use crate::notation::print::{Made, Value};

pub fn formula(document: &Document, budget: &Budget) -> Result<Made> {
    Ok(Value::Text(text(document, budget)?).into())
}

/// An automaton keeps its own states. Any other document goes through a small one, since each state takes variables.
fn text(document: &Document, budget: &Budget) -> Result<String> {
    let language = &document.language;
    if document.is::<FormulaDocument>() {
        Ok(language.print())
    } else if let Some(own) = document.get::<VpaDocument>() {
        of_vpa(&own.vpa)
    } else if let Some(own) = document.get::<OpaDocument>() {
        of_opa(&own.opa)
    } else if language.is_regular() {
        let fsa = language.to_fsa(budget)?;
        if fsa.alphabet.size() == 1 {
            return Err(Error::Unsupported(
                "A formula needs at least one letter, and this language has none.".to_owned(),
            ));
        }
        of_fsa(&if fsa.has_epsilon_moves() { fsa.without_epsilon_moves(budget)?.trimmed() } else { Fsa::clone(&fsa) })
    } else {
        of_opa(&document.chain_automaton(budget)?.to_opa(budget)?)
    }
}
