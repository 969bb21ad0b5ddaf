//! An OPA's run on a word, with all that is needed to show it.

use rustc_hash::FxHashMap;

use crate::automata::opa::Moves;
use crate::automata::opa::labelling::LabelledTree;
use crate::automata::opa::run::{Computation, Outcome};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::notation::word::Word;
use crate::precedence::{Matrix, Structure};
use crate::symbols::State;

pub struct OpaRun {
    pub structure: Structure,
    pub computation: Computation,
    /// For a grammar.
    pub labelled: Option<LabelledTree>,
    /// The name of each live state, and whether it is final.
    states: FxHashMap<State, (String, bool)>,
}

impl OpaRun {
    pub fn of(automaton: &mut impl Moves, matrix: &Matrix, word: &Word, budget: &Budget) -> Result<OpaRun> {
        let structure = match word.unknown {
            None => Structure::of_word(matrix, &word.letters),
            Some(_) => Structure::of_prefix(matrix, &word.letters),
        };
        let computation = Computation::of(automaton, &structure, budget)?;
        let mut states = FxHashMap::default();
        for state in (0..computation.states.len()).flat_map(|step| computation.live_states(step)) {
            states.entry(state).or_insert_with(|| (automaton.name(state), automaton.is_final(state)));
        }
        Ok(OpaRun { structure, computation, labelled: None, states })
    }

    pub fn is_accepting(&self) -> bool {
        self.computation.outcome == Outcome::Accepted
    }

    pub fn name(&self, state: State) -> &str {
        self.states.get(&state).map_or("", |(name, _)| name)
    }

    pub fn is_final(&self, state: State) -> bool {
        self.states.get(&state).is_some_and(|&(_, is_final)| is_final)
    }

    /// The name of the state at a step.
    pub fn state_at(&self, step: usize) -> &str {
        self.computation.states.get(step).map_or("", |&state| self.name(state))
    }
}
