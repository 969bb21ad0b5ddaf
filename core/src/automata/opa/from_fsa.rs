//! A regular language over any matrix: a push or a shift is a move of its automaton, and a pop keeps the state.

use super::{Moves, Transitions};
use crate::automata::fsa::Fsa;
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::precedence::Matrix;
use crate::symbols::{State, Terminal};

pub struct Stackless {
    fsa: Fsa,
    /// With the letters of the matrix.
    moves: Transitions<Terminal>,
}

impl Stackless {
    /// `matrix` has all the letters of `fsa`.
    pub fn of(fsa: &Fsa, matrix: &Matrix, budget: &Budget) -> Result<Stackless> {
        let fsa = fsa.minimal(budget)?.trimmed();
        let (index, mut moves) = (fsa.alphabet.indices_in(matrix.alphabet()), Transitions::default());
        for transition in &fsa.transitions {
            transition.letter.into_iter().for_each(|letter| moves.add(transition.from, index[letter], transition.to));
        }
        Ok(Stackless { fsa, moves })
    }
}

impl Moves for Stackless {
    fn initial(&mut self) -> Vec<State> {
        self.fsa.initial.iter().copied().collect()
    }

    fn is_final(&self, state: State) -> bool {
        self.fsa.finals.contains(&state)
    }

    fn push(&mut self, state: State, letter: Terminal) -> Vec<State> {
        self.moves.targets(state, letter).to_vec()
    }

    fn shift(&mut self, state: State, letter: Terminal) -> Vec<State> {
        self.push(state, letter)
    }

    fn pop(&mut self, state: State, _: State) -> Vec<State> {
        vec![state]
    }

    fn name(&self, state: State) -> String {
        self.fsa.states.name(state).to_owned()
    }
}
