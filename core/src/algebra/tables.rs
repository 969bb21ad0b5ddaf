//! The two tables of a chain automaton, as one list of edges.

use index_vec::{IndexVec, define_index_type, index_vec};

use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::symbols::Terminal;

define_index_type! {
    /// Prefix states and subtree states are numbered together. No state is of both kinds.
    pub struct ChainState = u32;
}

impl ChainState {
    /// The empty prefix. No edge leads to it, and no handle closes from it.
    pub const START: ChainState = ChainState::from_raw_unchecked(0);
    /// No subtree. No edge leads to it.
    pub const NONE: ChainState = ChainState::from_raw_unchecked(1);
    pub(super) const GIVEN: [ChainState; 2] = [ChainState::START, ChainState::NONE];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge {
    pub prefix: ChainState,
    pub inner: ChainState,
    /// A step reads a letter and leads to a prefix. A close has none, and leads to a subtree.
    pub letter: Option<Terminal>,
    pub target: ChainState,
}

impl Edge {
    /// With its share of the indices that are built over the edges.
    pub(super) const BYTES: usize = 3 * size_of::<Edge>();

    pub(super) fn source(&self) -> (ChainState, ChainState, Option<Terminal>) {
        (self.prefix, self.inner, self.letter)
    }

    /// Of the prefix and the inner subtree, the one that is not `state`.
    pub(super) fn partner(&self, state: ChainState) -> ChainState {
        if self.prefix == state { self.inner } else { self.prefix }
    }

    pub(super) fn renamed(&self, new: impl Fn(ChainState) -> ChainState) -> Edge {
        Edge { prefix: new(self.prefix), inner: new(self.inner), letter: self.letter, target: new(self.target) }
    }
}

/// A bottom-up automaton, which may be nondeterministic.
#[derive(Clone, Debug)]
pub struct Tables {
    /// How many there are, with [`ChainState::START`] and [`ChainState::NONE`].
    pub states: usize,
    pub edges: Vec<Edge>,
    pub accepting: Vec<ChainState>,
}

impl Tables {
    pub(super) fn per_state<T: Clone>(&self, value: T) -> IndexVec<ChainState, T> {
        index_vec![value; self.states]
    }

    /// The edges that each state is the prefix or the inner subtree of.
    pub(super) fn edges_using(&self) -> IndexVec<ChainState, Vec<&Edge>> {
        let mut using = self.per_state(Vec::new());
        for edge in &self.edges {
            using[edge.prefix].push(edge);
            using[edge.inner].push(edge);
        }
        using
    }

    pub(super) fn edges_into(&self) -> IndexVec<ChainState, Vec<&Edge>> {
        let mut into = self.per_state(Vec::new());
        self.edges.iter().for_each(|edge| into[edge.target].push(edge));
        into
    }

    /// Only what occurs in some accepted tree, and the number that each state had before. Linear time.
    pub fn trimmed(&self, budget: &Budget) -> Result<(Tables, IndexVec<ChainState, ChainState>)> {
        budget.spend(self.states + 2 * self.edges.len())?;
        let (using, mut is_built) = (self.edges_using(), self.per_state(false));
        let mut built = Vec::from(ChainState::GIVEN);
        built.iter().for_each(|&state| is_built[state] = true);
        let mut done = 0;
        while let Some(&state) = built.get(done) {
            for edge in &using[state] {
                if is_built[edge.partner(state)] && !std::mem::replace(&mut is_built[edge.target], true) {
                    built.push(edge.target);
                }
            }
            done += 1;
        }
        drop(using);

        let (into, mut is_useful) = (self.edges_into(), self.per_state(false));
        let mut accepting: Vec<ChainState> = self.accepting.iter().copied().filter(|&state| is_built[state]).collect();
        let (mut open, mut edges) = ([&accepting[..], &ChainState::GIVEN].concat(), Vec::new());
        while let Some(state) = open.pop() {
            if !std::mem::replace(&mut is_useful[state], true) {
                for &&edge in into[state].iter().filter(|edge| is_built[edge.prefix] && is_built[edge.inner]) {
                    open.extend([edge.prefix, edge.inner].into_iter().filter(|&source| !is_useful[source]));
                    edges.push(edge);
                }
            }
        }

        let old: IndexVec<ChainState, ChainState> = built.into_iter().filter(|&state| is_useful[state]).collect();
        let mut new = self.per_state(ChainState::START);
        old.iter_enumerated().for_each(|(number, &state)| new[state] = number);
        edges.iter_mut().for_each(|edge| *edge = edge.renamed(|state| new[state]));
        accepting.iter_mut().for_each(|state| *state = new[*state]);
        Ok((Tables { states: old.len(), edges, accepting }.sorted(), old))
    }

    pub(super) fn sorted(mut self) -> Tables {
        self.edges.sort_unstable();
        self.edges.dedup();
        self.accepting.sort_unstable();
        self.accepting.dedup();
        self
    }
}
