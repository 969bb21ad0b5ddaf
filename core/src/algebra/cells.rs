//! The cells that the words of a language use: terminal sets as for a grammar, with states for nonterminals.

use fixedbitset::FixedBitSet;
use index_vec::IndexVec;

use super::{ChainAutomaton, ChainState, Edge};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::precedence::{Matrix, Relation};
use crate::symbols::Terminal;

type LetterSets = IndexVec<ChainState, FixedBitSet>;

impl ChainAutomaton {
    /// The least matrix that allows every accepted tree.
    pub fn used_cells(&self, budget: &Budget) -> Result<Matrix> {
        let is_first = |edge: &Edge| edge.prefix == ChainState::START;
        // ℒ and ℛ of a subtree. For a prefix, ℒ of the handle that it starts, and its last letter.
        let left = self.letter_sets(
            is_first,
            |edge| [Some(if is_first(edge) { edge.inner } else { edge.prefix }), None],
            budget,
        )?;
        let right = self.letter_sets(
            |_| true,
            |edge| [edge.prefix, edge.inner].map(|part| edge.letter.is_none().then_some(part)),
            budget,
        )?;

        // For each letter, the letters it yields to, and those that are equal to it and take precedence over it.
        let size = self.matrix.alphabet().size();
        let mut related = vec![[(); 3].map(|()| FixedBitSet::with_capacity(size)); size];
        for edge in &self.tables.edges {
            budget.spend(1 + right[edge.prefix].count_ones(..))?;
            right[edge.prefix].ones().for_each(|a| related[a][0].union_with(&left[edge.inner]));
            if let Some(b) = edge.letter {
                related[b.index()][1].union_with(&right[edge.prefix]);
                related[b.index()][2].union_with(&right[edge.inner]);
            }
        }
        for &root in &self.tables.accepting {
            related[Terminal::DELIMITER.index()][0].union_with(&left[root]);
            related[Terminal::DELIMITER.index()][2].union_with(&right[root]);
        }

        let mut used = Matrix::new(self.matrix.alphabet().clone());
        for (own, [yielded_to, equal, taking]) in related.iter().enumerate() {
            let own = Terminal::new(own);
            yielded_to.ones().for_each(|b| used.add(own, Relation::Yields, Terminal::new(b)));
            equal.ones().for_each(|a| used.add(Terminal::new(a), Relation::Equal, own));
            taking.ones().for_each(|a| used.add(Terminal::new(a), Relation::Takes, own));
        }
        Ok(used)
    }

    /// The least sets in which an edge's target has its letter if it `counts`, and all those of its `sources`.
    fn letter_sets(
        &self,
        counts: impl Fn(&Edge) -> bool,
        sources: impl Fn(&Edge) -> [Option<ChainState>; 2],
        budget: &Budget,
    ) -> Result<LetterSets> {
        let mut sets = self.tables.per_state(FixedBitSet::with_capacity(self.matrix.alphabet().size()));
        let mut heirs = self.tables.per_state(Vec::new());
        for edge in &self.tables.edges {
            sets[edge.target].extend(edge.letter.filter(|_| counts(edge)).map(Terminal::index));
            sources(edge).into_iter().flatten().for_each(|source| heirs[source].push(edge.target));
        }
        let mut open: Vec<ChainState> = sets.indices().rev().collect();
        while let Some(source) = open.pop() {
            budget.spend(1 + heirs[source].len())?;
            let letters = sets[source].clone();
            for &heir in &heirs[source] {
                if !letters.is_subset(&sets[heir]) {
                    sets[heir].union_with(&letters);
                    open.push(heir);
                }
            }
        }
        Ok(sets)
    }
}
