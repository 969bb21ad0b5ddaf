//! FIRST and FOLLOW. Each rule states inclusions between the sets, which are passed on until nothing changes.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use index_vec::IndexVec;

use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::grammar::{Grammar, Rule, Symbol};
use crate::symbols::{Nonterminal, OrderedSet, RuleId, Terminal};

/// A grammar made ready for tables. Useless rules take no part, since no derivation of a sentence uses them.
pub struct Lookahead {
    /// Without repetition, and with the rule `start` added. The document's symbols and rules keep their indices.
    pub grammar: Grammar,
    /// S′ → S.
    pub start: RuleId,
    /// The number of the document's own rules. Later ones stand for repetitions.
    pub own_rules: usize,
    /// The useful rules of each nonterminal.
    pub rules: IndexVec<Nonterminal, Vec<RuleId>>,
    pub is_nullable: IndexVec<Nonterminal, bool>,
    pub first: IndexVec<Nonterminal, FixedBitSet>,
    /// With the delimiter for the end of the word.
    pub follow: IndexVec<Nonterminal, FixedBitSet>,
}

pub fn members(set: &FixedBitSet) -> impl Iterator<Item = Terminal> {
    let letters = set.ones().filter(|&index| index > 0).map(Terminal::new);
    letters.chain(set.contains(0).then_some(Terminal::DELIMITER))
}

impl Lookahead {
    pub fn of(source: &Grammar, budget: &Budget) -> Result<Lookahead> {
        budget.stage("computing FIRST and FOLLOW");
        let mut grammar = source.without_repetition().into_owned();
        let is_useful = grammar.useful();
        let mut rules = grammar.rules_by_lhs();
        let is_used = |rule: &Rule| {
            is_useful[rule.lhs]
                && rule.rhs.iter().filter_map(|symbol| symbol.nonterminal()).all(|inner| is_useful[inner])
        };
        rules.iter_mut().for_each(|own| own.retain(|&id| is_used(&grammar.rules[id])));
        let top = grammar.nonterminals.fresh(source.nonterminals.name(source.axiom));
        let start = grammar.rules.push(Rule::new(top, vec![Symbol::Nonterminal(grammar.axiom)]));
        rules.push(vec![start]);
        let empty = grammar.per_nonterminal(FixedBitSet::with_capacity(grammar.alphabet.size()));
        let is_nullable = grammar.nullable().iter().map(Option::is_some).collect();
        let own_rules = source.rules.len();
        let mut sets = Lookahead { grammar, start, own_rules, rules, is_nullable, first: empty.clone(), follow: empty };
        sets.find_first(budget)?;
        sets.find_follow(budget)?;
        Ok(sets)
    }

    /// The useful nonterminals, without S′.
    pub fn nonterminals(&self) -> impl Iterator<Item = Nonterminal> {
        let top = self.grammar.rules[self.start].lhs;
        self.grammar
            .nonterminals
            .indices()
            .filter(move |&nonterminal| nonterminal != top && !self.rules[nonterminal].is_empty())
    }

    pub fn no_terminals(&self) -> FixedBitSet {
        FixedBitSet::with_capacity(self.grammar.alphabet.size())
    }

    /// The steps that one operation on a set counts as.
    pub fn set_cost(&self) -> usize {
        1 + self.grammar.alphabet.size() / 256
    }

    /// Adds FIRST of a string to a set, and tells whether the string derives ε.
    pub fn add_first(&self, symbols: &[Symbol], set: &mut FixedBitSet) -> bool {
        symbols.iter().all(|&symbol| match symbol {
            Symbol::Terminal(letter) => {
                set.insert(letter.index());
                false
            }
            Symbol::Nonterminal(inner) => {
                set.union_with(&self.first[inner]);
                self.is_nullable[inner]
            }
        })
    }

    fn find_first(&mut self, budget: &Budget) -> Result<()> {
        let mut heirs = self.grammar.per_nonterminal(OrderedSet::default());
        for rule in self.rules.iter().flatten().map(|&id| &self.grammar.rules[id]) {
            for &symbol in &rule.rhs {
                match symbol {
                    Symbol::Terminal(letter) => self.first[rule.lhs].insert(letter.index()),
                    Symbol::Nonterminal(inner) => _ = heirs[inner].insert(rule.lhs),
                }
                if symbol.nonterminal().is_none_or(|inner| !self.is_nullable[inner]) {
                    break;
                }
            }
        }
        pass_on(&mut self.first, &heirs, budget)
    }

    fn find_follow(&mut self, budget: &Budget) -> Result<()> {
        let mut follow = std::mem::take(&mut self.follow);
        let mut heirs = self.grammar.per_nonterminal(OrderedSet::default());
        follow[self.grammar.rules[self.start].lhs].insert(Terminal::DELIMITER.index());
        for rule in self.rules.iter().flatten().map(|&id| &self.grammar.rules[id]) {
            let (mut behind, mut is_last) = (self.no_terminals(), true);
            for &symbol in rule.rhs.iter().rev() {
                if let Symbol::Nonterminal(inner) = symbol {
                    follow[inner].union_with(&behind);
                    heirs[rule.lhs].extend(is_last.then_some(inner));
                }
                if symbol.nonterminal().is_none_or(|inner| !self.is_nullable[inner]) {
                    behind.clear();
                }
                is_last &= self.add_first(&[symbol], &mut behind);
            }
        }
        self.follow = follow;
        pass_on(&mut self.follow, &heirs, budget)
    }
}

fn pass_on(
    sets: &mut IndexVec<Nonterminal, FixedBitSet>,
    heirs: &IndexVec<Nonterminal, OrderedSet<Nonterminal>>,
    budget: &Budget,
) -> Result<()> {
    let mut open: VecDeque<Nonterminal> = sets.indices().collect();
    let mut is_open = vec![true; sets.len()];
    while let Some(from) = open.pop_front() {
        is_open[from.index()] = false;
        let set = sets[from].clone();
        budget.spend(2 + heirs[from].len())?;
        for &heir in &heirs[from] {
            if !set.is_subset(&sets[heir]) {
                sets[heir].union_with(&set);
                open.extend((!std::mem::replace(&mut is_open[heir.index()], true)).then_some(heir));
            }
        }
    }
    Ok(())
}
