//! The same language over a larger matrix: the states must now reject what the empty cells did.
//!
//! A pop does not see the next letter. So a state carries the letters that its top letter was not related to, and also
//! those of the letters popped since the last one was read. Only cells that are newly filled count.

use fixedbitset::FixedBitSet;
use index_vec::{IndexVec, define_index_type};

use super::reachable::reachable_part;
use super::{Moves, Opa, Transitions};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::precedence::Matrix;
use crate::symbols::{OrderedSet, State, Terminal};

define_index_type! { struct LettersId = u32; }

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Guarded {
    state: State,
    /// The gaps in the row of the top letter.
    gaps: LettersId,
    /// What may not come next.
    barred: LettersId,
}

struct Widened<'a> {
    opa: &'a Opa,
    /// For each letter of the larger matrix, the automaton's own.
    own: IndexVec<Terminal, Terminal>,
    gaps: IndexVec<Terminal, LettersId>,
    letter_sets: OrderedSet<FixedBitSet>,
    states: OrderedSet<Guarded>,
}

impl Opa {
    /// `matrix` is conflict-free and includes the automaton's.
    pub fn widened(&self, matrix: &Matrix, budget: &Budget) -> Result<Opa> {
        budget.stage("moving the automaton to the larger matrix");
        let own = matrix.alphabet().indices_in(self.matrix.alphabet());
        let mut letter_sets = OrderedSet::default();
        // A foreign letter has no transition anyway.
        let known =
            || own.indices().filter(|&letter| letter == Terminal::DELIMITER || own[letter] != Terminal::DELIMITER);
        let gaps_of = |a: Terminal| {
            let is_gap = |&b: &Terminal| self.matrix.cell(own[a], own[b]).is_empty() && !matrix.cell(a, b).is_empty();
            let mut gaps = FixedBitSet::with_capacity(own.len());
            gaps.extend(known().filter(is_gap).map(Terminal::index));
            LettersId::new(letter_sets.insert_full(gaps).0)
        };
        let gaps = own.indices().map(gaps_of).collect();
        reachable_part(
            &mut Widened { opa: self, own, gaps, letter_sets, states: OrderedSet::default() },
            matrix,
            budget,
        )
    }
}

impl Widened<'_> {
    fn guard(&mut self, states: &[State], gaps: LettersId, barred: LettersId) -> Vec<State> {
        states.iter().map(|&state| State::new(self.states.insert_full(Guarded { state, gaps, barred }).0)).collect()
    }

    fn allows(&self, state: State, next: Terminal) -> Option<State> {
        let Guarded { state, barred, .. } = self.states[state.index()];
        (!self.letter_sets[barred.index()].contains(next.index())).then_some(state)
    }

    fn read(&mut self, moves: &Transitions<Terminal>, state: State, letter: Terminal) -> Vec<State> {
        let targets = self.allows(state, letter).map_or(&[][..], |from| moves.targets(from, self.own[letter]));
        self.guard(targets, self.gaps[letter], self.gaps[letter])
    }
}

impl Moves for Widened<'_> {
    fn initial(&mut self) -> Vec<State> {
        self.guard(&self.opa.initial, self.gaps[Terminal::DELIMITER], self.gaps[Terminal::DELIMITER])
    }

    fn is_final(&self, state: State) -> bool {
        self.allows(state, Terminal::DELIMITER).is_some_and(|state| self.opa.is_final(state))
    }

    fn push(&mut self, state: State, letter: Terminal) -> Vec<State> {
        self.read(&self.opa.push, state, letter)
    }

    fn shift(&mut self, state: State, letter: Terminal) -> Vec<State> {
        self.read(&self.opa.shift, state, letter)
    }

    fn pop(&mut self, state: State, stacked: State) -> Vec<State> {
        let (current, beneath) = (self.states[state.index()], self.states[stacked.index()]);
        let barred = &self.letter_sets[current.barred.index()] | &self.letter_sets[beneath.gaps.index()];
        let barred = LettersId::new(self.letter_sets.insert_full(barred).0);
        self.guard(self.opa.pop.targets(current.state, beneath.state), beneath.gaps, barred)
    }

    fn name(&self, state: State) -> String {
        self.opa.states.name(self.states[state.index()].state).to_owned()
    }
}
