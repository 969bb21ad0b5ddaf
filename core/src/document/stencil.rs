//! `%stencil` documents. Their words are trees, written with brackets.

use std::borrow::Cow;
use std::rc::Rc;

use super::Kind;
use super::language::{Language, Verdict};
use super::settings::Settings;
use crate::automata::stencil::{Direction, StencilAutomaton};
use crate::budget::Budget;
use crate::diagnostics::{Diagnostic, Result, count};
use crate::grammar::Grammar;
use crate::notation;
use crate::symbols::{Alphabet, Terminal};

pub struct StencilDocument {
    pub automaton: Rc<StencilAutomaton>,
    pub diagnostics: Vec<Diagnostic>,
}

pub fn read(text: &str, _: &Settings) -> Result<Box<dyn Language>> {
    let (automaton, diagnostics) = notation::stencil::read(text)?;
    Ok(Box::new(StencilDocument { automaton: Rc::new(automaton), diagnostics }))
}

impl Language for StencilDocument {
    fn kind(&self) -> Kind {
        Kind::Stencil
    }

    fn is_context_free(&self) -> bool {
        true
    }

    fn alphabet(&self) -> &Alphabet {
        &self.automaton.alphabet
    }

    fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn verdict(&self) -> Verdict {
        let automaton = &self.automaton;
        let determinism = if automaton.is_deterministic() { "deterministic" } else { "nondeterministic" };
        let direction = if automaton.direction == Direction::TopDown { "top-down" } else { "bottom-up" };
        let sizes = [
            (automaton.states.len(), "state"),
            (automaton.stencils.len(), "stencil"),
            (automaton.transitions.len(), "transition"),
        ];
        Verdict {
            is_good: true,
            headline: format!("A {determinism} {direction} stencil automaton"),
            details: sizes.map(|(number, noun)| count(number, noun)).join(", "),
        }
    }

    fn print(&self) -> String {
        notation::stencil::print(&self.automaton)
    }

    fn accepts(&self, word: &[Terminal], budget: &Budget) -> Result<bool> {
        self.automaton.accepts(word, budget)
    }

    fn to_grammar(&self, _: &Budget) -> Result<Cow<'_, Grammar>> {
        Ok(Cow::Owned(self.automaton.trimmed().to_grammar()))
    }
}
