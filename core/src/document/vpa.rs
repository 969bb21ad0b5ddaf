//! `%vpa` documents.

use std::borrow::Cow;
use std::rc::Rc;

use super::Kind;
use super::language::{Language, Verdict};
use super::memo::Memo;
use super::opa::{automaton_verdict, unreached_states};
use super::settings::Settings;
use crate::algebra::{ChainAutomaton, to_grammar};
use crate::automata::opa::reachable::reachable_part;
use crate::automata::opa::{Opa, run};
use crate::automata::vpa::Vpa;
use crate::automata::vpa::to_opa::VpaAsOpa;
use crate::budget::Budget;
use crate::diagnostics::{Diagnostic, Result};
use crate::grammar::Grammar;
use crate::notation;
use crate::precedence::{Matrix, Partition, Structure};
use crate::symbols::{Alphabet, Terminal};

pub struct VpaDocument {
    pub vpa: Rc<Vpa>,
    pub matrix: Matrix,
    diagnostics: Vec<Diagnostic>,
    memo: Memo,
}

pub fn read(text: &str, _: &Settings) -> Result<Box<dyn Language>> {
    let (vpa, places, mut diagnostics) = notation::vpa::read(text)?;
    diagnostics.extend(unreached_states(&vpa.states, &places, |budget| {
        let mut moves = VpaAsOpa::new(&vpa);
        reachable_part(&mut moves, &vpa.partition.matrix(), budget)?;
        Ok(moves.states_met().collect())
    }));
    Ok(Box::new(VpaDocument::new(Rc::new(vpa), diagnostics)))
}

impl VpaDocument {
    pub fn new(vpa: Rc<Vpa>, diagnostics: Vec<Diagnostic>) -> VpaDocument {
        VpaDocument { matrix: vpa.partition.matrix(), vpa, diagnostics, memo: Memo::default() }
    }
}

impl Language for VpaDocument {
    fn kind(&self) -> Kind {
        Kind::Vpa
    }

    fn is_context_free(&self) -> bool {
        true
    }

    fn alphabet(&self) -> &Alphabet {
        self.matrix.alphabet()
    }

    fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn verdict(&self) -> Verdict {
        automaton_verdict("VPA", self.vpa.is_deterministic(), self.vpa.states.len(), self.vpa.transition_count())
    }

    fn print(&self) -> String {
        notation::vpa::print(&self.vpa)
    }

    fn accepts(&self, word: &[Terminal], budget: &Budget) -> Result<bool> {
        run::accepts(&mut VpaAsOpa::new(&self.vpa), &Structure::of_word(&self.matrix, word), budget)
    }

    fn to_grammar(&self, budget: &Budget) -> Result<Cow<'_, Grammar>> {
        to_grammar::left_linear_handles(&mut VpaAsOpa::new(&self.vpa), &self.matrix, budget).map(Cow::Owned)
    }

    fn matrix(&self) -> Option<&Matrix> {
        Some(&self.matrix)
    }

    fn has_conflict_free_matrix(&self) -> bool {
        true
    }

    fn partition(&self) -> Option<&Partition> {
        Some(&self.vpa.partition)
    }

    fn to_opa(&self, budget: &Budget) -> Result<Rc<Opa>> {
        self.memo.get(budget, || {
            budget.stage("building the VPA's precedence automaton");
            reachable_part(&mut VpaAsOpa::new(&self.vpa), &self.matrix, budget)
        })
    }

    fn to_chain(&self, budget: &Budget) -> Result<ChainAutomaton> {
        ChainAutomaton::of_opa(&mut VpaAsOpa::new(&self.vpa), &self.matrix, budget)
    }
}
