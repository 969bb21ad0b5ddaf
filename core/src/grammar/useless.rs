//! Which nonterminals derive ε, derive any word at all, and take part in some sentence. Linear time.

use std::collections::VecDeque;

use index_vec::IndexVec;

use super::{Grammar, Symbol};
use crate::symbols::{Nonterminal, RuleId};

impl Grammar {
    /// For each nonterminal that derives ε, the first rule of a shallowest such derivation.
    pub fn nullable(&self) -> IndexVec<Nonterminal, Option<RuleId>> {
        self.deriving(false)
    }

    /// For each nonterminal that derives a word, the first rule of a shallowest such derivation.
    pub fn productive(&self) -> IndexVec<Nonterminal, Option<RuleId>> {
        self.deriving(true)
    }

    fn deriving(&self, with_terminals: bool) -> IndexVec<Nonterminal, Option<RuleId>> {
        let plain = self.without_repetition();
        let mut witness = plain.per_nonterminal(None);
        let mut waiting_for = plain.per_nonterminal(Vec::new());
        let mut missing: IndexVec<RuleId, usize> = IndexVec::new();
        for (id, rule) in plain.rules.iter_enumerated() {
            rule.rhs.iter().filter_map(|symbol| symbol.nonterminal()).for_each(|needed| waiting_for[needed].push(id));
            missing.push(rule.rhs.iter().filter(|symbol| !with_terminals || symbol.nonterminal().is_some()).count());
        }
        let mut ready: VecDeque<RuleId> = missing.indices().filter(|&id| missing[id] == 0).collect();
        while let Some(id) = ready.pop_front() {
            let lhs = plain.rules[id].lhs;
            if witness[lhs].is_none() {
                witness[lhs] = Some(id);
                for &user in &waiting_for[lhs] {
                    missing[user] -= 1;
                    if missing[user] == 0 {
                        ready.push_back(user);
                    }
                }
            }
        }
        witness.truncate(self.nonterminals.len());
        witness
    }

    /// Whether each nonterminal occurs in the derivation of some sentence.
    pub fn useful(&self) -> IndexVec<Nonterminal, bool> {
        let plain = self.without_repetition();
        let (productive, by_lhs) = (plain.productive(), plain.rules_by_lhs());
        let mut useful = plain.per_nonterminal(false);
        let mut open = vec![plain.axiom];
        while let Some(nonterminal) = open.pop() {
            if productive[nonterminal].is_none() || std::mem::replace(&mut useful[nonterminal], true) {
                continue;
            }
            for &id in &by_lhs[nonterminal] {
                let used = plain.rules[id].rhs.iter().copied().filter_map(Symbol::nonterminal);
                if used.clone().all(|used| productive[used].is_some()) {
                    open.extend(used);
                }
            }
        }
        useful.truncate(self.nonterminals.len());
        useful
    }
}
