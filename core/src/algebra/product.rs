//! Two chain automata run together: the subset construction on the two side by side.
//!
//! Over the union of compatible matrices a word still has at most one tree, so what holds for trees holds for words.

use super::shortest::{Region, shortest_words};
use super::{ChainAutomaton, ChainState, Tables, determinize};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::precedence::Matrix;

pub struct Product {
    matrix: Matrix,
    tables: Tables,
    /// The states in which each of the two accepts, sorted.
    accepting: [Vec<ChainState>; 2],
}

impl Product {
    /// The matrices are compatible.
    pub fn of(left: &ChainAutomaton, right: &ChainAutomaton, budget: &Budget) -> Result<Product> {
        budget.stage("running the two automata together");
        let matrix = left.matrix.merged(&right.matrix);
        let right = right.over(&matrix).tables;
        let offset = left.tables.states - ChainState::GIVEN.len();
        let moved = |state: ChainState| if ChainState::GIVEN.contains(&state) { state } else { state + offset };
        let mut both = Tables { states: offset + right.states, ..left.tables.clone() };
        both.edges.extend(right.edges.iter().map(|edge| edge.renamed(moved)));
        let subsets = determinize::subsets(&both, budget)?;
        let moved_accepting: Vec<ChainState> = right.accepting.into_iter().map(moved).collect();
        let accepting = [subsets.meeting(&left.tables.accepting), subsets.meeting(&moved_accepting)];
        Ok(Product { matrix, tables: subsets.into_tables(Vec::new()), accepting })
    }

    /// The states of the words that `keep` wants, given whether each of the two has them. Never those of neither.
    fn select(&self, keep: fn(bool, bool) -> bool) -> Vec<ChainState> {
        let is_in = |side: usize, state| self.accepting[side].binary_search(state).is_ok();
        let mut states: Vec<ChainState> =
            self.accepting.iter().flatten().filter(|state| keep(is_in(0, state), is_in(1, state))).copied().collect();
        states.sort_unstable();
        states.dedup();
        states
    }

    /// Up to `most` shortest words that are only in the left language, only in the right, and in both.
    pub fn regions(&self, most: usize, budget: &Budget) -> Result<[Region; 3]> {
        let goals = [
            self.select(|left, right| left && !right),
            self.select(|left, right| right && !left),
            self.select(|left, right| left && right),
        ];
        shortest_words(&self.tables, &goals, most, budget)
    }
}

impl ChainAutomaton {
    /// Union, intersection or difference, over the union of two compatible matrices.
    pub fn product(
        &self,
        other: &ChainAutomaton,
        keep: fn(bool, bool) -> bool,
        budget: &Budget,
    ) -> Result<ChainAutomaton> {
        budget.temporarily(|| {
            let mut product = Product::of(self, other, budget)?;
            product.tables.accepting = product.select(keep);
            ChainAutomaton::minimal(&product.tables, product.matrix, budget)
        })
    }

    /// The other words that are compatible with the matrix.
    pub fn complement(&self, budget: &Budget) -> Result<ChainAutomaton> {
        ChainAutomaton::of_compatible_words(&self.matrix, budget)?.product(self, |all, own| all && !own, budget)
    }
}
