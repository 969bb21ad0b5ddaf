//! The LL(1) table: A → α is chosen on FIRST(α), and on FOLLOW(A) too if α derives ε.

use fixedbitset::FixedBitSet;
use index_vec::IndexVec;

use super::lookahead::{Lookahead, members};
use crate::symbols::{Nonterminal, RuleId, Terminal};

pub struct LlTable {
    /// The letters on which each rule is chosen.
    guides: IndexVec<RuleId, FixedBitSet>,
}

impl LlTable {
    pub fn of(sets: &Lookahead) -> LlTable {
        let guides = sets.grammar.rules.iter().map(|rule| {
            let mut guide = sets.no_terminals();
            if sets.add_first(&rule.rhs, &mut guide) {
                guide.union_with(&sets.follow[rule.lhs]);
            }
            guide
        });
        LlTable { guides: guides.collect() }
    }

    pub fn cell(&self, sets: &Lookahead, top: Nonterminal, next: Terminal) -> Vec<RuleId> {
        sets.rules[top].iter().copied().filter(|&rule| self.guides[rule].contains(next.index())).collect()
    }

    /// The letters for which a row has an entry, and those for which it has several.
    pub fn row(&self, sets: &Lookahead, top: Nonterminal) -> (FixedBitSet, FixedBitSet) {
        let (mut once, mut twice) = (sets.no_terminals(), sets.no_terminals());
        for &rule in &sets.rules[top] {
            twice.union_with(&(&once & &self.guides[rule]));
            once.union_with(&self.guides[rule]);
        }
        (once, twice)
    }

    pub fn conflicts(&self, sets: &Lookahead) -> impl Iterator<Item = (Nonterminal, Terminal)> {
        sets.nonterminals().flat_map(|top| members(&self.row(sets, top).1).map(|next| (top, next)).collect::<Vec<_>>())
    }
}
