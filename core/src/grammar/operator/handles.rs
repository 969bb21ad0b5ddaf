//! The right sides of an operator grammar as a bottom-up parser meets them: as if empty and renaming rules had been
//! removed, yet with a way back to the rules as written.
//!
//! Prefixes of right sides form a trie, in which a nullable nonterminal may be left out. A rule with repetition, or
//! with many nullable nonterminals, has too many prefixes; there, prefixes that continue alike are one node.

use std::collections::VecDeque;

use index_vec::{IndexVec, define_index_type};
use rustc_hash::FxHashMap;

use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::grammar::{Grammar, Rule, Symbol};
use crate::symbols::{Nonterminal, OrderedMap, OrderedSet, RuleId};

/// Each nullable nonterminal doubles a rule's prefixes.
const MAX_NULLABLE_SPELT_OUT: usize = 4;

define_index_type! { pub struct Prefix = u32; }

impl Prefix {
    pub const EMPTY: Prefix = Prefix::from_raw_unchecked(0);
}

/// A rule and the place of the last symbol read in it.
type Item = (RuleId, Option<usize>);

#[derive(Default)]
struct Node {
    /// The shortest way here.
    parent: Option<(Prefix, Symbol)>,
    completes: Vec<RuleId>,
}

pub struct Handles {
    nodes: IndexVec<Prefix, Node>,
    next: FxHashMap<(Prefix, Symbol), Prefix>,
    nullable: IndexVec<Nonterminal, Option<RuleId>>,
    /// For each B, the rules A → B.
    renamed_by: IndexVec<Nonterminal, Vec<RuleId>>,
}

impl Handles {
    pub fn of(grammar: &Grammar, budget: &Budget) -> Result<Handles> {
        budget.stage("listing the prefixes of right sides");
        let mut handles = Handles {
            nodes: IndexVec::from_vec(vec![Node::default()]),
            next: FxHashMap::default(),
            nullable: grammar.nullable(),
            renamed_by: grammar.per_nonterminal(Vec::new()),
        };
        for (id, rule) in grammar.rules.iter_enumerated() {
            if let [Symbol::Nonterminal(renamed)] = rule.rhs[..] {
                handles.renamed_by[renamed].push(id);
            }
        }
        budget.temporarily(|| handles.grow(grammar, budget))?;
        Ok(handles)
    }

    fn grow(&mut self, grammar: &Grammar, budget: &Budget) -> Result<()> {
        let has_many_prefixes = |rule: &Rule| {
            rule.repetition.is_some()
                || rule.rhs.iter().filter(|&&symbol| self.is_nullable(symbol)).count() > MAX_NULLABLE_SPELT_OUT
        };
        let merges: IndexVec<RuleId, bool> = grammar.rules.iter().map(has_many_prefixes).collect();
        let mut merged: FxHashMap<Vec<Item>, Prefix> = FxHashMap::default();
        let start: Vec<Item> = grammar.rules.indices().map(|id| (id, None)).collect();
        let mut open = VecDeque::from([(Prefix::EMPTY, start)]);
        while let Some((prefix, items)) = open.pop_front() {
            // No handle has adjacent nonterminals, so none is left out right after another was read.
            let mut successors: OrderedMap<Symbol, Vec<Item>> = OrderedMap::default();
            for (id, place) in items {
                let rule = &grammar.rules[id];
                let skipped = rule.after(place).filter(|&next| self.is_nullable(rule.rhs[next])).map(Some);
                for place in std::iter::once(place).chain(skipped).collect::<Vec<_>>() {
                    if rule.can_end(place) && self.nodes[prefix].completes.last() != Some(&id) {
                        self.nodes[prefix].completes.push(id);
                    }
                    for next in rule.after(place) {
                        budget.spend(2)?;
                        successors.entry(rule.rhs[next]).or_default().push((id, Some(next)));
                    }
                }
            }
            for (symbol, mut items) in successors {
                items.sort_unstable();
                items.dedup();
                budget.allocate(100 + 2 * size_of_val(&items[..]))?;
                let new = self.nodes.next_idx();
                let target = if items.iter().any(|&(id, _)| merges[id]) {
                    *merged.entry(items.clone()).or_insert(new)
                } else {
                    new
                };
                self.next.insert((prefix, symbol), target);
                if target == new {
                    self.nodes.push(Node { parent: Some((prefix, symbol)), completes: Vec::new() });
                    open.push_back((new, items));
                }
            }
        }
        Ok(())
    }

    fn is_nullable(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|nonterminal| self.nullable[nonterminal].is_some())
    }

    /// The first rule of a derivation of ε.
    pub fn empty_derivation(&self, nonterminal: Nonterminal) -> Option<RuleId> {
        self.nullable[nonterminal]
    }

    pub fn extend(&self, prefix: Prefix, symbol: Symbol) -> Option<Prefix> {
        self.next.get(&(prefix, symbol)).copied()
    }

    /// The symbols of a prefix, from the last to the first.
    pub fn symbols_backwards(&self, prefix: Prefix) -> impl Iterator<Item = Symbol> {
        std::iter::successors(self.nodes[prefix].parent, |&(parent, _)| self.nodes[parent].parent)
            .map(|(_, symbol)| symbol)
    }

    /// The rules of which `handle` is a whole right side.
    pub fn rules(&self, handle: Prefix) -> &[RuleId] {
        &self.nodes[handle].completes
    }

    /// The given nonterminals and all that rename to them, nearest first, each with its next renaming rule.
    pub fn renamings(
        &self,
        grammar: &Grammar,
        from: impl Iterator<Item = Nonterminal>,
    ) -> OrderedMap<Nonterminal, Option<RuleId>> {
        let mut reached: OrderedMap<Nonterminal, Option<RuleId>> =
            from.map(|nonterminal| (nonterminal, None)).collect();
        let mut done = 0;
        while let Some((&renamed, _)) = reached.get_index(done) {
            for &id in &self.renamed_by[renamed] {
                reached.entry(grammar.rules[id].lhs).or_insert(Some(id));
            }
            done += 1;
        }
        reached
    }

    /// The steps that finding these renamings took.
    pub fn cost_of(&self, renamings: &OrderedMap<Nonterminal, Option<RuleId>>) -> usize {
        renamings.keys().map(|&renamed| self.renamed_by[renamed].len()).sum()
    }

    /// The places of `rule` that spell `handle`, with the nullable nonterminals left out marked `false`.
    pub fn align(&self, rule: &Rule, handle: &[Symbol]) -> Option<Vec<(usize, bool)>> {
        self.align_within(rule, handle, |_, _| Ok(())).ok()?
    }

    /// As [`Handles::align`]. `charge` is told each round's steps and the bytes held so far, and may end the search.
    pub fn align_within(
        &self,
        rule: &Rule,
        handle: &[Symbol],
        charge: impl Fn(usize, usize) -> Result<()>,
    ) -> Result<Option<Vec<(usize, bool)>>> {
        // A search over (symbols of the handle used, last place), with the way back to the start.
        let mut reached: OrderedSet<(usize, Option<usize>)> = OrderedSet::from_iter([(0, None)]);
        let mut came_from = vec![0];
        let mut current = 0;
        loop {
            let Some(&(used, place)) = reached.get_index(current) else { return Ok(None) };
            charge(1 + rule.after(place).count() / 2, 64 * reached.len())?;
            if used == handle.len() && rule.can_end(place) {
                break;
            }
            for next in rule.after(place) {
                let read = (handle.get(used) == Some(&rule.rhs[next])).then_some(used + 1);
                let skipped = self.is_nullable(rule.rhs[next]).then_some(used);
                for used in read.into_iter().chain(skipped) {
                    if reached.insert((used, Some(next))) {
                        came_from.push(current);
                    }
                }
            }
            current += 1;
        }
        let mut places = Vec::new();
        while let (used, Some(place)) = reached[current] {
            current = came_from[current];
            places.push((place, reached[current].0 < used));
        }
        places.reverse();
        Ok(Some(places))
    }
}
