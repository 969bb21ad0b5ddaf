//! FIRST and FOLLOW. Each rule states inclusions between the sets, which are passed on in linear time.

use fixedbitset::FixedBitSet;
use index_vec::IndexVec;

use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::grammar::inheritance::pass_on;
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
    /// For each place of each useful rule, what can start the symbols after it: an index into `distinct`, and ε.
    rests: IndexVec<RuleId, Vec<(u32, bool)>>,
    distinct: OrderedSet<FixedBitSet>,
}

pub fn members(set: &FixedBitSet) -> impl Iterator<Item = Terminal> {
    let letters = set.ones().filter(|&index| index > 0).map(Terminal::new);
    letters.chain(set.contains(0).then_some(Terminal::DELIMITER))
}

impl Lookahead {
    pub fn of(source: &Grammar, budget: &Budget) -> Result<Lookahead> {
        budget.stage("computing FIRST and FOLLOW");
        let mut grammar = source.without_repetition().into_owned();
        budget.spend(grammar.size())?;
        budget.allocate(grammar.bytes())?;
        // Two sets for each nonterminal, and one for each rule in the LL table.
        budget.allocate_each(2 * grammar.nonterminals.len() + grammar.rules.len(), set_bytes(&grammar))?;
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
        let mut sets = Lookahead {
            grammar,
            start,
            own_rules,
            rules,
            is_nullable,
            first: empty.clone(),
            follow: empty,
            rests: IndexVec::new(),
            distinct: OrderedSet::default(),
        };
        sets.find_first();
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

    /// FIRST of what stands after a place of a useful rule, and whether that derives ε. Constant time.
    pub fn first_after(&self, rule: RuleId, place: usize) -> (&FixedBitSet, bool) {
        let (index, is_nullable) = self.rests[rule][place];
        (&self.distinct[index as usize], is_nullable)
    }

    fn find_first(&mut self) {
        let mut heirs = self.grammar.per_nonterminal(Vec::new());
        for rule in self.rules.iter().flatten().map(|&id| &self.grammar.rules[id]) {
            for &symbol in &rule.rhs {
                match symbol {
                    Symbol::Terminal(letter) => self.first[rule.lhs].insert(letter.index()),
                    Symbol::Nonterminal(inner) => heirs[inner].push(rule.lhs),
                }
                if symbol.nonterminal().is_none_or(|inner| !self.is_nullable[inner]) {
                    break;
                }
            }
        }
        pass_on(&mut self.first, &heirs);
    }

    fn find_follow(&mut self, budget: &Budget) -> Result<()> {
        let mut follow = std::mem::take(&mut self.follow);
        let mut heirs = self.grammar.per_nonterminal(Vec::new());
        self.rests.resize(self.grammar.rules.len(), Vec::new());
        follow[self.grammar.rules[self.start].lhs].insert(Terminal::DELIMITER.index());
        for &id in self.rules.iter().flatten() {
            let rule = &self.grammar.rules[id];
            budget.spend(self.set_cost() * rule.rhs.len())?;
            budget.allocate_each(rule.rhs.len(), 24)?;
            let (mut behind, mut is_last) = (self.no_terminals(), true);
            for &symbol in rule.rhs.iter().rev() {
                let index = match self.distinct.get_index_of(&behind) {
                    Some(index) => index,
                    None => {
                        budget.allocate(2 * set_bytes(&self.grammar))?;
                        self.distinct.insert_full(behind.clone()).0
                    }
                };
                self.rests[id].push((index as u32, is_last));
                if let Symbol::Nonterminal(inner) = symbol {
                    follow[inner].union_with(&behind);
                    if is_last {
                        heirs[rule.lhs].push(inner);
                    }
                }
                if symbol.nonterminal().is_none_or(|inner| !self.is_nullable[inner]) {
                    behind.clear();
                }
                is_last &= self.add_first(&[symbol], &mut behind);
            }
            self.rests[id].reverse();
        }
        self.follow = follow;
        pass_on(&mut self.follow, &heirs);
        Ok(())
    }
}

fn set_bytes(grammar: &Grammar) -> usize {
    48 + grammar.alphabet.size() / 8
}
