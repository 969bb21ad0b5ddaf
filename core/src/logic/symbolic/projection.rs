//! Existential quantification: forget some tracks, and determinize by the subset construction.
//!
//! Every set of states first arises as the union of two smaller ones, and remembers them. Its moves are then one union
//! of their moves, however many members it has. Exponential in the number of states at worst.

use rustc_hash::FxHashMap;

use super::diagram::{Forest, SharedForest, TEST_BYTES, Test, split};
use super::{Automaton, Cell, Diagram, EMPTY, Track};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::symbols::{OrderedMap, OrderedSet, State};

/// Sets of states. A state's own number stands for the set of it alone; larger sets are numbered after those.
struct Subsets {
    singles: usize,
    /// The members in order, and two sets whose union it is.
    larger: OrderedMap<Box<[State]>, [State; 2]>,
    /// A rejecting sink adds nothing to a set, and an accepting one makes the other members irrelevant.
    sinks: [Option<State>; 2],
    merged: Vec<State>,
}

impl Subsets {
    fn new(singles: usize, sinks: [Option<State>; 2]) -> Subsets {
        Subsets { singles, larger: OrderedMap::default(), sinks, merged: Vec::new() }
    }

    fn halves(&self, set: State) -> Option<[State; 2]> {
        set.index().checked_sub(self.singles).map(|index| self.larger[index])
    }

    fn members<'a>(&'a self, set: &'a State) -> &'a [State] {
        let larger = set.index().checked_sub(self.singles).and_then(|index| self.larger.get_index(index));
        larger.map_or(std::slice::from_ref(set), |(members, _)| members)
    }

    fn union(&mut self, left: State, right: State, budget: &Budget) -> Result<State> {
        if left == right || self.sinks[0] == Some(right) || self.sinks[1] == Some(left) {
            return Ok(left);
        }
        if self.sinks[0] == Some(left) || self.sinks[1] == Some(right) {
            return Ok(right);
        }
        let mut merged = std::mem::take(&mut self.merged);
        merged.clear();
        let (first, second) = (self.members(&left), self.members(&right));
        let (mut i, mut j) = (0, 0);
        while i < first.len() && j < second.len() {
            let (a, b) = (first[i], second[j]);
            merged.push(a.min(b));
            i += usize::from(a <= b);
            j += usize::from(b <= a);
        }
        merged.extend_from_slice(&first[i..]);
        merged.extend_from_slice(&second[j..]);
        budget.spend(1 + merged.len() / 8)?;
        let index = match self.larger.get_index_of(&merged[..]) {
            Some(index) => index,
            None => {
                budget.allocate(64 + size_of_val(&merged[..]))?;
                self.larger.insert_full(merged[..].into(), [left, right]).0
            }
        };
        self.merged = merged;
        Ok(State::new(self.singles + index))
    }
}

struct Projection<'a> {
    source: &'a Automaton,
    budget: &'a Budget,
    prefix_sets: Subsets,
    subtree_sets: Subsets,
    /// Its leaves are sets of prefix states.
    work: SharedForest,
    /// What each test of the source is in `work`, without the forgotten tracks.
    forgetful: Vec<Diagram>,
    unions: FxHashMap<u64, Diagram>,
    /// The step and the close of two sets, at least one of which has several members.
    moves: FxHashMap<(State, State), (Diagram, State)>,
    waiting: Vec<(State, State)>,
    /// The result, in which only the sets that are reached have a number.
    forest: Forest,
    copied_tests: Vec<Option<Diagram>>,
    copied_leaves: Vec<Option<Diagram>>,
    prefixes: Vec<State>,
    subtrees: OrderedSet<State>,
}

impl Automaton {
    /// Accepts what some bits on the `forgotten` tracks, which are sorted, make this automaton accept.
    pub fn project(&self, forgotten: &[Track], budget: &Budget) -> Result<Automaton> {
        budget.temporarily(|| {
            let mut projection = Projection {
                source: self,
                budget,
                prefix_sets: Subsets::new(self.prefixes(), self.sinks.map(|sink| sink.map(|sink| sink.prefix))),
                subtree_sets: Subsets::new(self.subtrees, self.sinks.map(|sink| sink.and_then(|sink| sink.subtree))),
                work: SharedForest::default(),
                forgetful: Vec::with_capacity(self.forest.tests.len()),
                unions: FxHashMap::default(),
                moves: FxHashMap::default(),
                waiting: Vec::new(),
                forest: Forest::default(),
                copied_tests: Vec::new(),
                copied_leaves: Vec::new(),
                prefixes: Vec::new(),
                subtrees: OrderedSet::from_iter([EMPTY]),
            };
            projection.forget(forgotten)?;
            projection.copy(Diagram::leaf(EMPTY));
            let tables =
                Automaton::explore(self.is_nested(), budget, &mut |prefix, subtree| projection.cell(prefix, subtree))?;
            let Projection { forest, prefixes, subtrees, prefix_sets, subtree_sets, .. } = { projection };
            let (judged, sets) =
                if self.is_nested() { (Vec::from_iter(subtrees), subtree_sets) } else { (prefixes, prefix_sets) };
            let accepts = |set| sets.members(set).iter().any(|&member| self.is_accepting(member));
            Automaton { forest, accepting: judged.iter().map(accepts).collect(), ..tables }.minimal(budget)
        })
    }
}

impl Projection<'_> {
    fn forget(&mut self, forgotten: &[Track]) -> Result<()> {
        self.budget.spend(self.source.forest.tests.len())?;
        self.work.reset(self.source.forest.tests.len());
        for &Test { bit, low, high } in &self.source.forest.tests {
            let (low, high) = (self.without_tracks(low), self.without_tracks(high));
            let diagram = match forgotten.binary_search(&Track(bit)) {
                Ok(_) => self.union(low, high)?,
                Err(_) => self.work.add(Test { bit, low, high }),
            };
            self.forgetful.push(diagram);
        }
        Ok(())
    }

    #[inline(always)]
    fn without_tracks(&self, diagram: Diagram) -> Diagram {
        if diagram.is_leaf() { diagram } else { self.forgetful[diagram.raw() as usize] }
    }

    fn union(&mut self, left: Diagram, right: Diagram) -> Result<Diagram> {
        let (left, right) = (left.min(right), left.max(right));
        let dead = self.prefix_sets.sinks[0].map(Diagram::leaf);
        if left == right || dead == Some(right) {
            return Ok(left);
        }
        if left.is_leaf() {
            return Ok(Diagram::leaf(self.prefix_sets.union(left.state(), right.state(), self.budget)?));
        }
        if let Some(&known) = self.unions.get(&left.with(right)) {
            return Ok(known);
        }
        self.budget.spend(4)?;
        self.budget.allocate(2 * TEST_BYTES)?;
        let (bit, [low, high]) = split((left, self.work.forest.top(left)), (right, self.work.forest.top(right)));
        let test = Test { bit, low: self.union(low.0, low.1)?, high: self.union(high.0, high.1)? };
        let result = self.work.add(test);
        self.unions.insert(left.with(right), result);
        Ok(result)
    }

    fn known_moves(&self, (prefixes, subtrees): (State, State)) -> Option<(Diagram, State)> {
        if prefixes.index() >= self.prefix_sets.singles || subtrees.index() >= self.subtree_sets.singles {
            return self.moves.get(&(prefixes, subtrees)).copied();
        }
        let close = if self.source.is_nested() { self.source.close(prefixes, subtrees) } else { EMPTY };
        Some((self.without_tracks(self.source.step(prefixes, subtrees)), close))
    }

    fn moves(&mut self, wanted: (State, State)) -> Result<(Diagram, State)> {
        if let Some(known) = self.known_moves(wanted) {
            return Ok(known);
        }
        let mut sets = wanted;
        loop {
            let halves = match self.prefix_sets.halves(sets.0) {
                Some(halves) => halves.map(|half| (half, sets.1)),
                None => self.subtree_sets.halves(sets.1).unwrap_or([sets.1; 2]).map(|half| (sets.0, half)),
            };
            let known = halves.map(|half| self.known_moves(half));
            let [Some(first), Some(second)] = known else {
                self.waiting.push(sets);
                sets = halves[usize::from(known[0].is_some())];
                continue;
            };
            self.budget.spend(3)?;
            self.budget.allocate(TEST_BYTES)?;
            let moves = (self.union(first.0, second.0)?, self.subtree_sets.union(first.1, second.1, self.budget)?);
            self.moves.insert(sets, moves);
            match self.waiting.pop() {
                Some(larger) => sets = larger,
                None => return Ok(moves),
            }
        }
    }

    fn cell(&mut self, prefix: State, subtree: State) -> Result<Cell> {
        let (step, close) = self.moves((self.prefixes[prefix.index()], self.subtrees[subtree.index()]))?;
        let close = if self.source.is_nested() { State::new(self.subtrees.insert_full(close).0) } else { EMPTY };
        let step = self.copy(step);
        Ok(Cell { step, close, prefixes: self.prefixes.len(), subtrees: self.subtrees.len() })
    }

    /// Moves a diagram from the work forest to the result.
    fn copy(&mut self, diagram: Diagram) -> Diagram {
        if diagram.is_leaf() {
            return *slot(&mut self.copied_leaves, diagram.state().index()).get_or_insert_with(|| {
                self.prefixes.push(diagram.state());
                Diagram::leaf(State::new(self.prefixes.len() - 1))
            });
        }
        if let Some(copied) = *slot(&mut self.copied_tests, diagram.raw() as usize) {
            return copied;
        }
        let Test { bit, low, high } = self.work.forest.top(diagram);
        let test = Test { bit, low: self.copy(low), high: self.copy(high) };
        *self.copied_tests[diagram.raw() as usize].insert(self.forest.add(test))
    }
}

#[inline(always)]
fn slot(slots: &mut Vec<Option<Diagram>>, index: usize) -> &mut Option<Diagram> {
    if index >= slots.len() {
        slots.resize(2 * index + 1, None);
    }
    &mut slots[index]
}
