//! Chomsky normal form: A → B C and A → a, and S → ε if the axiom is on no right side.
//!
//! Right sides are cut into pairs before empty rules are removed, which keeps the result quadratic.

use super::cleaning::{without_empty_rules, without_renaming_rules, without_useless_rules};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::grammar::{Grammar, Rule, Symbol};
use crate::symbols::{OrderedMap, Terminal};

impl Grammar {
    /// Whether every right side passes the test, apart from an S → ε that no other rule can use.
    pub(super) fn all_sides(&self, has_form: fn(&[Symbol]) -> bool) -> bool {
        let is_axiom_used = self.is_axiom_used();
        self.rules.iter().all(|rule| match rule.rhs[..] {
            [] => rule.lhs == self.axiom && !is_axiom_used,
            _ => rule.repetition.is_none() && has_form(&rule.rhs),
        })
    }

    pub fn is_axiom_used(&self) -> bool {
        self.rules.iter().any(|rule| rule.rhs.contains(&Symbol::Nonterminal(self.axiom)))
    }

    pub fn is_chomsky(&self) -> bool {
        self.all_sides(|rhs| matches!(rhs, [Symbol::Terminal(_)] | [Symbol::Nonterminal(_), Symbol::Nonterminal(_)]))
    }

    pub fn to_chomsky(&self, budget: &Budget) -> Result<Grammar> {
        if self.is_chomsky() {
            return Ok(self.clone());
        }
        budget.allocate(self.bytes())?;
        let mut grammar = self.without_repetition().into_owned();
        grammar.name_letters(|rhs| if rhs.len() > 1 { 0 } else { 1 });
        let mut pairs = OrderedMap::default();
        let mut made = grammar.per_nonterminal(0);
        for rule in &mut grammar.rules {
            while let [_, .., left, right] = rule.rhs[..] {
                if !pairs.contains_key(&[left, right]) {
                    budget.allocate(256 + grammar.nonterminals.stem(rule.lhs).len())?;
                }
                let pair = *pairs.entry([left, right]).or_insert_with(|| {
                    made[rule.lhs] += 1;
                    grammar.nonterminals.fresh(&format!("{}_{}", grammar.nonterminals.stem(rule.lhs), made[rule.lhs]))
                });
                rule.rhs.splice(rule.rhs.len() - 2.., [Symbol::Nonterminal(pair)]);
            }
        }
        grammar.rules.extend(pairs.into_iter().map(|(rhs, lhs)| Rule::new(lhs, rhs.to_vec())));
        Ok(grammar.proper(budget)?.with_epsilon_of(self))
    }

    /// Replaces the terminals of each right side, from the place that `first` gives, by nonterminals ⟨a⟩ → a.
    pub(super) fn name_letters(&mut self, first: fn(&[Symbol]) -> usize) {
        let mut named: OrderedMap<Terminal, _> = OrderedMap::default();
        for rule in &mut self.rules {
            let first = first(&rule.rhs);
            for symbol in rule.rhs.iter_mut().skip(first) {
                if let Symbol::Terminal(letter) = *symbol {
                    let fresh = || self.nonterminals.fresh(&format!("⟨{}⟩", self.alphabet.name(letter)));
                    *symbol = Symbol::Nonterminal(*named.entry(letter).or_insert_with(fresh));
                }
            }
        }
        self.rules.extend(named.into_iter().map(|(letter, lhs)| Rule::new(lhs, vec![Symbol::Terminal(letter)])));
    }

    /// The language without ε, by a grammar without repetition and without empty, renaming or useless rules.
    pub(super) fn proper(&self, budget: &Budget) -> Result<Grammar> {
        let mut grammar = without_empty_rules(&without_useless_rules(&self.without_repetition(), budget)?, budget)?;
        grammar.rules.retain(|rule| !rule.rhs.is_empty());
        without_useless_rules(&without_renaming_rules(&grammar, budget)?, budget)
    }

    /// Gives back the ε that [`Grammar::proper`] took from `source`.
    pub(super) fn with_epsilon_of(mut self, source: &Grammar) -> Grammar {
        if source.nullable()[source.axiom].is_none() {
            return self;
        }
        if self.is_axiom_used() {
            let old = self.axiom;
            self.axiom = self.nonterminals.fresh(source.nonterminals.name(source.axiom));
            let copies =
                self.rules.iter().filter(|rule| rule.lhs == old).map(|rule| Rule::new(self.axiom, rule.rhs.clone()));
            self.rules.extend(copies.collect::<Vec<_>>());
        }
        self.rules.push(Rule::new(self.axiom, Vec::new()));
        self.rules.raw.sort_by_key(|rule| rule.lhs != self.axiom);
        self
    }
}
