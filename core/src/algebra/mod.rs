//! The chain automaton, in which languages over a matrix are combined and compared.
//!
//! A matrix fixes every word's tree, so a language over it is a tree language, and has a minimal deterministic
//! bottom-up automaton, which an OPA does not. A *prefix* state stands for the start of a handle and a *subtree* state
//! for a reduced one:
//!
//! ```text
//! step:  prefix × subtree × letter → prefix     extends a handle by an optional subtree and one letter
//! close: prefix × subtree → subtree             ends the handle
//! ```
//!
//! The automaton here accepts only trees that its matrix allows. So it rejects what an empty cell rejects, also when
//! the matrix grows, and a path to an accepting state is a word: products and emptiness need no look at the matrix.

mod cells;
mod determinize;
mod from_grammar;
pub mod from_opa;
mod merge;
mod minimize;
pub mod product;
pub mod shortest;
mod tables;
#[cfg(test)]
mod tests;
pub mod to_grammar;
mod to_opa;
mod to_vpa;

pub use tables::{ChainState, Edge, Tables};

use self::from_opa::Contexts;
use crate::automata::opa::{Moves, Opa};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::precedence::Matrix;
use crate::symbols::Terminal;

/// Deterministic, minimal and partial: a missing edge rejects. The matrix is conflict-free.
#[derive(Clone, Debug)]
pub struct ChainAutomaton {
    matrix: Matrix,
    /// The edges and the accepting states are sorted.
    tables: Tables,
}

impl ChainAutomaton {
    pub fn of_opa(automaton: &mut dyn Moves, matrix: &Matrix, budget: &Budget) -> Result<ChainAutomaton> {
        budget.temporarily(|| {
            let (tables, _) = from_opa::summarize(automaton, matrix, &Contexts::alike(matrix), budget)?;
            ChainAutomaton::of_allowed_trees(&tables, matrix.clone(), budget)
        })
    }

    /// The words whose tree under `matrix` the tables accept. They may be nondeterministic, and ignore the matrix.
    pub fn of_tables(tables: Tables, matrix: &Matrix, budget: &Budget) -> Result<ChainAutomaton> {
        let any_trees = ChainAutomaton::of_allowed_trees(&tables, matrix.clone(), budget)?;
        if any_trees.used_cells(budget)?.is_within(matrix) {
            return Ok(any_trees);
        }
        any_trees.product(&ChainAutomaton::of_compatible_words(matrix, budget)?, |one, other| one && other, budget)
    }

    pub fn of_compatible_words(matrix: &Matrix, budget: &Budget) -> Result<ChainAutomaton> {
        ChainAutomaton::of_opa(&mut &Opa::of_compatible_words(matrix), matrix, budget)
    }

    fn of_allowed_trees(tables: &Tables, matrix: Matrix, budget: &Budget) -> Result<ChainAutomaton> {
        budget.temporarily(|| {
            budget.stage("determinizing the chain automaton");
            let (useful, _) = tables.trimmed(budget)?;
            let subsets = determinize::subsets(&useful, budget)?;
            let accepting = subsets.meeting(&useful.accepting);
            ChainAutomaton::minimal(&subsets.into_tables(accepting), matrix, budget)
        })
    }

    fn minimal(deterministic: &Tables, matrix: Matrix, budget: &Budget) -> Result<ChainAutomaton> {
        budget.stage("minimizing the chain automaton");
        Ok(ChainAutomaton { matrix, tables: minimize::minimize(&deterministic.trimmed(budget)?.0, budget)? })
    }

    pub fn tables(&self) -> &Tables {
        &self.tables
    }

    pub fn step(&self, prefix: ChainState, inner: ChainState, letter: Terminal) -> Option<ChainState> {
        self.target((prefix, inner, Some(letter)))
    }

    pub fn close(&self, prefix: ChainState, inner: ChainState) -> Option<ChainState> {
        self.target((prefix, inner, None))
    }

    /// Whether a word whose tree has this state is accepted. The empty word's is [`ChainState::NONE`].
    pub fn is_accepting(&self, subtree: ChainState) -> bool {
        self.tables.accepting.binary_search(&subtree).is_ok()
    }

    fn target(&self, source: (ChainState, ChainState, Option<Terminal>)) -> Option<ChainState> {
        let edges = &self.tables.edges;
        edges.binary_search_by_key(&source, Edge::source).ok().map(|index| edges[index].target)
    }

    fn edges_from(&self, prefix: ChainState) -> &[Edge] {
        let edges = &self.tables.edges;
        &edges[edges.partition_point(|edge| edge.prefix < prefix)..edges.partition_point(|edge| edge.prefix <= prefix)]
    }

    /// The same language over a conflict-free matrix that has all its letters and all the cells that its words use.
    pub fn over(&self, matrix: &Matrix) -> ChainAutomaton {
        let index = self.matrix.alphabet().indices_in(matrix.alphabet());
        let mut tables = self.tables.clone();
        tables.edges.iter_mut().for_each(|edge| edge.letter = edge.letter.map(|letter| index[letter]));
        tables.edges.sort_unstable();
        ChainAutomaton { matrix: matrix.clone(), tables }
    }
}
