//! A finite automaton's runs, all at once.

use std::rc::Rc;

use super::run::{Case, Ending, Run};
use super::{Machine, MoveKind};
use crate::automata::fsa::Fsa;
use crate::automata::fsa::run::Runs;
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::figure::{Text, text};
use crate::spell;
use crate::symbols::State;

pub struct FsaRun {
    pub case: Case,
    pub fsa: Rc<Fsa>,
    pub runs: Runs,
    pub is_deterministic: bool,
}

pub fn states(fsa: &Fsa, members: impl Iterator<Item = State>) -> Text {
    spell::set(members.map(|state| spell::state(fsa.states.name(state))))
}

impl FsaRun {
    pub fn live(&self, step: usize) -> Text {
        match self.runs.live[step][..] {
            [only] if self.is_deterministic => spell::state(self.fsa.states.name(only)),
            ref live => states(&self.fsa, live.iter().copied()),
        }
    }
}

impl Run for FsaRun {
    fn of(case: Case, _: Machine, budget: &Budget) -> Result<FsaRun> {
        let fsa = case.document.language.to_fsa(budget)?;
        let runs = Runs::of(&fsa, &case.word.letters, budget)?;
        Ok(FsaRun { is_deterministic: fsa.is_deterministic(), case, fsa, runs })
    }

    fn is_accepted(&self) -> bool {
        self.runs.accepting().is_some() && self.case.word.unknown.is_none()
    }

    fn steps(&self) -> usize {
        self.runs.live.len() - 1
    }

    fn kind_of_move(&self, _: usize) -> MoveKind {
        MoveKind::Read
    }

    fn state_name(&self, step: usize) -> String {
        self.runs.path.get(step).map_or("", |&state| self.fsa.states.name(state)).to_owned()
    }

    fn letters_read(&self, step: usize) -> usize {
        step
    }

    fn ending(&self, _: &Budget) -> Result<Ending> {
        let last = self.steps();
        Ok(match (self.runs.accepting(), self.case.word.letters.get(last), self.case.unknown_letter()) {
            _ if self.fsa.initial.is_empty() => Ending::Stuck("There is no initial state.".into()),
            (_, Some(&next), _) => {
                let place = format!("At position {} there is no move on ", last + 1);
                Ending::Stuck(text![place, spell::terminal(&self.fsa.alphabet, next), " from ", self.live(last), "."])
            }
            (_, None, Some(unknown)) => Ending::Stuck(unknown),
            (Some(path), ..) => Ending::Accepted(text![
                "The word ends in ",
                spell::state(self.fsa.states.name(path[last])),
                ", which is final."
            ]),
            (None, ..) if self.is_deterministic => {
                Ending::Stuck(text!["The word ends in ", self.live(last), ", which is not final."])
            }
            (None, ..) => Ending::Stuck(text!["The word ends in ", self.live(last), ", none of which is final."]),
        })
    }

    fn header(&self) -> Vec<&'static str> {
        vec!["read", if self.is_deterministic { "state" } else { "states" }, "input"]
    }

    fn row(&self, step: usize) -> Vec<Text> {
        let read =
            step.checked_sub(1).map(|before| spell::terminal(self.case.alphabet(), self.case.word.letters[before]));
        [read.unwrap_or_default(), self.live(step), self.case.input(step)].into()
    }
}
