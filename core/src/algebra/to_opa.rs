//! The small deterministic OPA of a chain automaton.
//!
//! A state is the open handle's prefix and the subtree just reduced. A move is left out if its handle can never be
//! used after the enclosing prefix; then states are [merged](super::merge).

use fixedbitset::FixedBitSet;
use index_vec::IndexVec;

use super::merge::{Fact, merge};
use super::{ChainAutomaton, ChainState};
use crate::automata::opa::reachable::reachable_part;
use crate::automata::opa::{Moves, Opa};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::symbols::{OrderedMap, OrderedSet, State, Terminal};

/// With its fact.
const TRIED_MOVE_BYTES: usize = 128;

/// For each prefix, the states that can begin the subtree after it; for START, the whole word.
pub struct Expected(IndexVec<ChainState, FixedBitSet>);

impl Expected {
    pub fn of(automaton: &ChainAutomaton, budget: &Budget) -> Result<Expected> {
        let tables = &automaton.tables;
        let mut corners = tables.per_state(Vec::new());
        for edge in &tables.edges {
            corners[edge.target].push(if edge.prefix == ChainState::START { edge.inner } else { edge.prefix });
        }
        for corners in &mut corners {
            corners.sort_unstable();
            corners.dedup();
        }
        let after = |prefix: ChainState| {
            let mut open: Vec<ChainState> = match prefix {
                ChainState::START => tables.accepting.clone(),
                _ => automaton.edges_from(prefix).iter().map(|edge| edge.inner).collect(),
            };
            let mut expected = FixedBitSet::new();
            while let Some(state) = open.pop() {
                if !expected.contains(state.index()) {
                    budget.spend(1 + corners[state].len() / 4)?;
                    expected.grow_and_insert(state.index());
                    open.extend(&corners[state]);
                }
            }
            budget.allocate(expected.len() / 8).map(|()| expected)
        };
        corners.indices().map(after).collect::<Result<_>>().map(Expected)
    }

    pub fn keep(&self, after: ChainState, state: Option<ChainState>) -> Option<ChainState> {
        state.filter(|state| self.0[after].contains(state.index()))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Move {
    Push(Terminal),
    Shift(Terminal),
    Pop(State),
}

struct Walker<'a> {
    automaton: &'a ChainAutomaton,
    budget: &'a Budget,
    expected: Expected,
    states: OrderedSet<(ChainState, ChainState)>,
    /// Every move that a run has tried.
    tried: OrderedMap<(State, Move), Option<State>>,
}

impl Walker<'_> {
    fn record(&mut self, from: State, tried: Move, to: Option<(ChainState, ChainState)>) -> Vec<State> {
        let to = to.map(|parts| State::new(self.states.insert_full(parts).0));
        // A move cannot fail. The search that makes it does, at its next request for memory.
        let _ = self.budget.allocate(TRIED_MOVE_BYTES);
        self.tried.insert((from, tried), to);
        Vec::from_iter(to)
    }
}

impl Moves for Walker<'_> {
    fn initial(&mut self) -> Vec<State> {
        vec![State::new(self.states.insert_full((ChainState::START, ChainState::NONE)).0)]
    }

    fn is_final(&self, state: State) -> bool {
        let (prefix, pending) = self.states[state.index()];
        prefix == ChainState::START && self.automaton.is_accepting(pending)
    }

    fn push(&mut self, state: State, letter: Terminal) -> Vec<State> {
        let (outer, pending) = self.states[state.index()];
        let opened = self.expected.keep(outer, self.automaton.step(ChainState::START, pending, letter));
        self.record(state, Move::Push(letter), opened.map(|prefix| (prefix, ChainState::NONE)))
    }

    fn shift(&mut self, state: State, letter: Terminal) -> Vec<State> {
        let (prefix, pending) = self.states[state.index()];
        let longer = self.automaton.step(prefix, pending, letter);
        self.record(state, Move::Shift(letter), longer.map(|prefix| (prefix, ChainState::NONE)))
    }

    fn pop(&mut self, state: State, stacked: State) -> Vec<State> {
        let ((prefix, pending), (outer, _)) = (self.states[state.index()], self.states[stacked.index()]);
        let closed = self.expected.keep(outer, self.automaton.close(prefix, pending));
        self.record(state, Move::Pop(stacked), closed.map(|subtree| (outer, subtree)))
    }

    fn name(&self, state: State) -> String {
        state.index().to_string()
    }
}

impl ChainAutomaton {
    pub fn to_opa(&self, budget: &Budget) -> Result<Opa> {
        budget.stage("building the deterministic OPA");
        let expected = Expected::of(self, budget)?;
        let mut walker =
            Walker { automaton: self, budget, expected, states: OrderedSet::default(), tried: OrderedMap::default() };
        budget.temporarily(|| reachable_part(&mut walker, &self.matrix, budget))?;
        let states = walker.states.len();
        let all = || (0..states).map(State::new);

        // Acceptance is a table too, consulted only while the stack is empty. Its one value is the node after the states.
        let outermost = all().filter(|state| walker.states[state.index()].0 == ChainState::START);
        let accepts = |state: State| Fact {
            table: 0,
            arguments: [state.index(); 2],
            value: walker.is_final(state).then_some(states),
        };
        let moves = walker.tried.iter().map(|(&(from, tried), to)| {
            let (table, second) = match tried {
                Move::Pop(stacked) => (1, stacked),
                Move::Push(letter) => (2 * letter.index(), from),
                Move::Shift(letter) => (2 * letter.index() + 1, from),
            };
            Fact { table, arguments: [from.index(), second.index()], value: to.map(State::index) }
        });
        let facts: Vec<Fact> = outermost.map(accepts).chain(moves).collect();
        let class = merge(states + 1, std::slice::from_ref(&(0..states)), &facts, budget)?;

        let mut opa = Opa::new(self.matrix.clone());
        let kept: OrderedSet<usize> = class[..states].iter().copied().collect();
        let new = |state: State| State::new(kept.get_index_of(&class[state.index()]).unwrap_or_default());
        for number in 0..kept.len() {
            opa.states.intern(&format!("q{number}"));
        }
        opa.initial = vec![State::new(0)];
        opa.finals = all().filter(|&state| walker.is_final(state)).map(new).collect();
        opa.finals.sort_unstable();
        opa.finals.dedup();
        for (&(from, tried), to) in &walker.tried {
            match (tried, to.map(new)) {
                (_, None) => {}
                (Move::Push(letter), Some(to)) => opa.push.add(new(from), letter, to),
                (Move::Shift(letter), Some(to)) => opa.shift.add(new(from), letter, to),
                (Move::Pop(stacked), Some(to)) => opa.pop.add(new(from), new(stacked), to),
            }
        }
        opa.push.sort();
        opa.shift.sort();
        opa.pop.sort();
        Ok(opa)
    }
}
