//! `%opa` documents.

use std::borrow::Cow;
use std::rc::Rc;

use super::Kind;
use super::language::{Language, Verdict};
use super::settings::Settings;
use crate::algebra::to_grammar;
use crate::automata::opa::reachable::reachable_part;
use crate::automata::opa::{Opa, run};
use crate::budget::Budget;
use crate::diagnostics::{Diagnostic, Result, count};
use crate::grammar::Grammar;
use crate::notation::places::Places;
use crate::notation::tokens::cited;
use crate::precedence::{Matrix, Structure};
use crate::symbols::{Alphabet, Names, OrderedSet, State, Terminal};
use crate::{notation, starter};

const WARNING_STEPS: u64 = 100_000;

pub struct OpaDocument {
    pub opa: Rc<Opa>,
    pub diagnostics: Vec<Diagnostic>,
}

pub fn read(text: &str, _: &Settings) -> Result<Box<dyn Language>> {
    checked(notation::opa::read(text)?)
}

pub fn read_pomc(text: &str, _: &Settings) -> Result<Box<dyn Language>> {
    starter::leave_out();
    checked(notation::foreign::pomc::read(text)?)
}

fn checked((opa, places, mut diagnostics): (Opa, Places, Vec<Diagnostic>)) -> Result<Box<dyn Language>> {
    diagnostics.extend(unreached_states(&opa.states, &places, |budget| {
        let reached = reachable_part(&mut &opa, &opa.matrix, budget)?.states;
        Ok(reached.indices().filter_map(|state| opa.states.find(reached.name(state))).collect())
    }));
    Ok(Box::new(OpaDocument { opa: Rc::new(opa), diagnostics }))
}

/// A warning for each state that no run reaches, which is often a misspelt one. None if that is costly to find.
pub fn unreached_states(
    names: &Names<State>,
    places: &Places,
    reached: impl FnOnce(&Budget) -> Result<OrderedSet<State>>,
) -> Vec<Diagnostic> {
    let reached = reached(&Budget::for_extra(WARNING_STEPS)).unwrap_or_default();
    let warning =
        |state| Diagnostic::warning(places.states[state], format!("No run reaches {}.", cited(names.name(state))));
    names.indices().filter(|state| !reached.is_empty() && !reached.contains(state)).map(warning).collect()
}

pub fn automaton_verdict(kind: &str, is_deterministic: bool, states: usize, transitions: usize) -> Verdict {
    Verdict {
        is_good: true,
        headline: format!("A {} {kind}", if is_deterministic { "deterministic" } else { "nondeterministic" }),
        details: format!("{}, {}", count(states, "state"), count(transitions, "transition")),
    }
}

impl Language for OpaDocument {
    fn kind(&self) -> Kind {
        Kind::Opa
    }

    fn is_context_free(&self) -> bool {
        true
    }

    fn alphabet(&self) -> &Alphabet {
        self.opa.matrix.alphabet()
    }

    fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn verdict(&self) -> Verdict {
        automaton_verdict("OPA", self.opa.is_deterministic(), self.opa.states.len(), self.opa.transition_count())
    }

    fn print(&self) -> String {
        notation::opa::print(&self.opa)
    }

    fn accepts(&self, word: &[Terminal], budget: &Budget) -> Result<bool> {
        run::accepts(&mut &*self.opa, &Structure::of_word(&self.opa.matrix, word), budget)
    }

    fn to_grammar(&self, budget: &Budget) -> Result<Cow<'_, Grammar>> {
        to_grammar::left_linear_handles(&mut &*self.opa, &self.opa.matrix, budget).map(Cow::Owned)
    }

    fn matrix(&self) -> Option<&Matrix> {
        Some(&self.opa.matrix)
    }

    fn to_opa(&self, _: &Budget) -> Result<Rc<Opa>> {
        Ok(Rc::clone(&self.opa))
    }
}
