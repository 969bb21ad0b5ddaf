//! `%opa` documents.

use std::rc::Rc;

use super::language::{Language, Verdict};
use super::settings::Settings;
use crate::automata::opa::{Opa, run};
use crate::budget::Budget;
use crate::diagnostics::{Diagnostic, Result, count};
use crate::notation;
use crate::precedence::{Matrix, Structure};
use crate::symbols::{Alphabet, Terminal};

pub struct OpaDocument {
    pub opa: Rc<Opa>,
    diagnostics: Vec<Diagnostic>,
}

pub fn read(text: &str, _: &Settings) -> Result<Box<dyn Language>> {
    let (opa, diagnostics) = notation::opa::read(text)?;
    Ok(Box::new(OpaDocument { opa: Rc::new(opa), diagnostics }))
}

impl Language for OpaDocument {
    fn kind(&self) -> &'static str {
        "an operator precedence automaton"
    }

    fn alphabet(&self) -> &Alphabet {
        self.opa.matrix.alphabet()
    }

    fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn verdict(&self) -> Verdict {
        let determinism = if self.opa.is_deterministic() { "deterministic" } else { "nondeterministic" };
        Verdict {
            is_good: true,
            headline: format!("A {determinism} OPA"),
            details: format!(
                "{}, {}",
                count(self.opa.states.len(), "state"),
                count(self.opa.transition_count(), "transition")
            ),
        }
    }

    fn print(&self) -> String {
        notation::opa::print(&self.opa)
    }

    fn accepts(&self, word: &[Terminal], budget: &Budget) -> Result<bool> {
        run::accepts(&mut &*self.opa, &Structure::of_word(&self.opa.matrix, word), budget)
    }

    fn matrix(&self) -> Option<&Matrix> {
        Some(&self.opa.matrix)
    }

    fn to_opa(&self, _: &Budget) -> Result<Rc<Opa>> {
        Ok(Rc::clone(&self.opa))
    }
}
