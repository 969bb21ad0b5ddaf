//! `%pda` documents.

use std::borrow::Cow;
use std::rc::Rc;

use super::Kind;
use super::language::{Language, Verdict};
use super::settings::Settings;
use crate::automata::pda::{Acceptance, Pda};
use crate::budget::Budget;
use crate::diagnostics::{Diagnostic, Result, count};
use crate::grammar::Grammar;
use crate::notation;
use crate::symbols::{Alphabet, Terminal};

pub struct PdaDocument {
    pub pda: Rc<Pda>,
    pub diagnostics: Vec<Diagnostic>,
}

pub fn read(text: &str, _: &Settings) -> Result<Box<dyn Language>> {
    let (pda, diagnostics) = notation::pda::read(text)?;
    Ok(Box::new(PdaDocument { pda: Rc::new(pda), diagnostics }))
}

impl Language for PdaDocument {
    fn kind(&self) -> Kind {
        Kind::Pda
    }

    fn is_context_free(&self) -> bool {
        true
    }

    fn alphabet(&self) -> &Alphabet {
        &self.pda.alphabet
    }

    fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn verdict(&self) -> Verdict {
        let determinism = if self.pda.nondeterminism().is_none() { "deterministic" } else { "nondeterministic" };
        let machine = if self.pda.is_transducer() { "transducer" } else { "automaton" };
        let mode = if self.pda.acceptance == Acceptance::FinalState { "final state" } else { "empty stack" };
        let (states, moves) = (count(self.pda.states.len(), "state"), count(self.pda.moves.len(), "move"));
        Verdict {
            is_good: true,
            headline: format!("A {determinism} pushdown {machine}"),
            details: format!("{states}, {moves}; accepts by {mode}"),
        }
    }

    fn print(&self) -> String {
        notation::pda::print(&self.pda)
    }

    fn accepts(&self, word: &[Terminal], budget: &Budget) -> Result<bool> {
        self.pda.accepts(word, budget)
    }

    fn to_grammar(&self, budget: &Budget) -> Result<Cow<'_, Grammar>> {
        self.pda.to_grammar(budget).map(Cow::Owned)
    }
}
