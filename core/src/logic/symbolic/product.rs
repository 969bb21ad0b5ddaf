//! The product of two automata: the reachable pairs of states, found by walking two diagrams together.
//!
//! Each pair of tests is visited once. A pair with a sink that settles the result is not followed further.

use rustc_hash::FxHashMap;

use super::diagram::{Forest, TEST_BYTES, Test, split};
use super::{Automaton, Cell, Diagram, EMPTY};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::symbols::{OrderedSet, State};

pub type Connective<'a> = &'a dyn Fn(bool, bool) -> bool;

/// The states of one factor that settle the result, whatever the other does.
#[derive(Clone, Copy)]
struct Settling {
    leaves: [Option<Diagram>; 2],
    subtrees: [Option<State>; 2],
}

impl Settling {
    fn of(automaton: &Automaton, connective: impl Fn(bool, bool) -> bool) -> Settling {
        let sinks = [false, true]
            .map(|own| automaton.sinks[usize::from(own)].filter(|_| connective(own, false) == connective(own, true)));
        Settling {
            leaves: sinks.map(|sink| sink.map(|sink| Diagram::leaf(sink.prefix))),
            subtrees: sinks.map(|sink| sink.and_then(|sink| sink.subtree)),
        }
    }

    #[inline(always)]
    fn has_leaf(&self, diagram: Diagram) -> bool {
        self.leaves[0] == Some(diagram) || self.leaves[1] == Some(diagram)
    }

    #[inline(always)]
    fn has_subtree(&self, subtree: State) -> bool {
        self.subtrees[0] == Some(subtree) || self.subtrees[1] == Some(subtree)
    }
}

struct Product<'a> {
    factors: [&'a Automaton; 2],
    settling: [Settling; 2],
    budget: &'a Budget,
    forest: Forest,
    known: FxHashMap<u64, Diagram>,
    prefixes: Vec<(State, State)>,
    subtrees: OrderedSet<(State, State)>,
}

impl Automaton {
    pub fn product(&self, other: &Automaton, connective: Connective, budget: &Budget) -> Result<Automaton> {
        budget.temporarily(|| {
            let mut product = Product {
                factors: [self, other],
                settling: [Settling::of(self, connective), Settling::of(other, |own, left| connective(left, own))],
                budget,
                forest: Forest::default(),
                known: FxHashMap::default(),
                prefixes: Vec::new(),
                subtrees: OrderedSet::from_iter([(EMPTY, EMPTY)]),
            };
            product.known.reserve(self.forest.tests.len().max(other.forest.tests.len()) * 2);
            product.pair(Diagram::leaf(EMPTY), Diagram::leaf(EMPTY))?;
            let tables =
                Automaton::explore(self.is_nested(), budget, &mut |prefix, subtree| product.cell(prefix, subtree))?;
            let Product { forest, prefixes, subtrees, .. } = { product };
            let judged = if self.is_nested() { Vec::from_iter(subtrees) } else { prefixes };
            let accepts =
                |&(left, right): &(State, State)| connective(self.is_accepting(left), other.is_accepting(right));
            Automaton { forest, accepting: judged.iter().map(accepts).collect(), ..tables }.minimal(budget)
        })
    }
}

impl Product<'_> {
    fn cell(&mut self, prefix: State, subtree: State) -> Result<Cell> {
        let [left, right] = self.factors;
        let (prefix, subtree) = (self.prefixes[prefix.index()], self.subtrees[subtree.index()]);
        let step = self.pair(left.step(prefix.0, subtree.0), right.step(prefix.1, subtree.1))?;
        let mut close = EMPTY;
        if left.is_nested() {
            let pair = match (left.close(prefix.0, subtree.0), right.close(prefix.1, subtree.1)) {
                (left, _) if self.settling[0].has_subtree(left) => (left, EMPTY),
                (_, right) if self.settling[1].has_subtree(right) => (EMPTY, right),
                pair => pair,
            };
            close = State::new(self.subtrees.insert_full(pair).0);
        }
        Ok(Cell { step, close, prefixes: self.prefixes.len(), subtrees: self.subtrees.len() })
    }

    fn pair(&mut self, mut left: Diagram, mut right: Diagram) -> Result<Diagram> {
        if self.settling[0].has_leaf(left) {
            right = Diagram::leaf(EMPTY);
        } else if self.settling[1].has_leaf(right) {
            left = Diagram::leaf(EMPTY);
        }
        if let Some(&known) = self.known.get(&left.with(right)) {
            return Ok(known);
        }
        self.budget.spend(3)?;
        self.budget.allocate(TEST_BYTES)?;
        let result = if left.is_leaf() && right.is_leaf() {
            self.prefixes.push((left.state(), right.state()));
            Diagram::leaf(State::new(self.prefixes.len() - 1))
        } else {
            let (bit, [low, high]) =
                split((left, self.factors[0].forest.top(left)), (right, self.factors[1].forest.top(right)));
            let test = Test { bit, low: self.pair(low.0, low.1)?, high: self.pair(high.0, high.1)? };
            self.forest.add(test)
        };
        self.known.insert(left.with(right), result);
        Ok(result)
    }
}
