//! The left and right terminal sets 𝓛(A) and 𝓡(A) of an operator grammar.
//!
//! A rule gives its left side the outermost terminal, and the whole set of an outermost nonterminal. Sets are passed
//! along those inheritances, in linear time.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use index_vec::IndexVec;

use crate::grammar::inheritance::pass_on;
use crate::grammar::{Grammar, Rule, Symbol};
use crate::symbols::{Nonterminal, RuleId, Terminal};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

/// What a rule contributes to the set of its left side: terminals themselves, nonterminals their sets.
pub fn outermost(rule: &Rule, side: Side) -> Vec<Symbol> {
    if rule.repetition.is_none() {
        let last = rule.rhs.len().saturating_sub(1);
        let inwards = |depth: usize| rule.rhs.get(if side == Side::Left { depth } else { last.wrapping_sub(depth) });
        return match (inwards(0), inwards(1)) {
            (Some(&outer @ Symbol::Nonterminal(_)), Some(&inner @ Symbol::Terminal(_))) => vec![outer, inner],
            (outer, _) => Vec::from_iter(outer.copied()),
        };
    }
    let mut is_outer = vec![false; rule.rhs.len()];
    match side {
        Side::Left => rule.after(None).for_each(|place| is_outer[place] = true),
        Side::Right => (0..rule.rhs.len()).for_each(|place| is_outer[place] = rule.can_end(Some(place))),
    }
    let behind_nonterminal = rule.neighbours().filter_map(|(left, right)| {
        let (outer, inner) = if side == Side::Left { (left, right) } else { (right, left) };
        (is_outer[outer] && rule.rhs[outer].nonterminal().is_some() && rule.rhs[inner].terminal().is_some())
            .then_some(inner)
    });
    (0..rule.rhs.len())
        .filter(|&place| is_outer[place])
        .chain(behind_nonterminal)
        .map(|place| rule.rhs[place])
        .collect()
}

#[derive(Clone, Debug)]
pub struct TerminalSets {
    side: Side,
    sets: IndexVec<Nonterminal, FixedBitSet>,
}

impl TerminalSets {
    pub fn of(grammar: &Grammar, side: Side) -> TerminalSets {
        let mut sets = grammar.per_nonterminal(FixedBitSet::with_capacity(grammar.alphabet.size()));
        let mut heirs = grammar.per_nonterminal(Vec::new());
        for rule in &grammar.rules {
            for symbol in outermost(rule, side) {
                match symbol {
                    Symbol::Terminal(terminal) => sets[rule.lhs].insert(terminal.index()),
                    Symbol::Nonterminal(source) => heirs[source].push(rule.lhs),
                }
            }
        }
        pass_on(&mut sets, &heirs);
        TerminalSets { side, sets }
    }

    pub fn members(&self, nonterminal: Nonterminal) -> impl Iterator<Item = Terminal> {
        self.sets[nonterminal].ones().map(Terminal::new)
    }

    pub fn contains(&self, nonterminal: Nonterminal, terminal: Terminal) -> bool {
        self.sets[nonterminal].contains(terminal.index())
    }

    pub(super) fn bits(&self, nonterminal: Nonterminal) -> &FixedBitSet {
        &self.sets[nonterminal]
    }

    /// A shortest list of rules, from `nonterminal` down, that brings `member` to the edge. Empty if it is no member.
    pub fn derivation(&self, grammar: &Grammar, nonterminal: Nonterminal, member: Terminal) -> Vec<RuleId> {
        let by_lhs = grammar.rules_by_lhs();
        let mut reached_by: IndexVec<Nonterminal, Option<RuleId>> = grammar.per_nonterminal(None);
        let mut open = VecDeque::from([nonterminal]);
        while let Some(lhs) = open.pop_front() {
            for &id in &by_lhs[lhs] {
                let outer = outermost(&grammar.rules[id], self.side);
                if outer.contains(&Symbol::Terminal(member)) {
                    let mut rules: Vec<RuleId> =
                        std::iter::successors(Some(id), |&id| reached_by[grammar.rules[id].lhs]).collect();
                    rules.reverse();
                    return rules;
                }
                for next in outer.into_iter().filter_map(Symbol::nonterminal) {
                    if next != nonterminal && reached_by[next].is_none() {
                        reached_by[next] = Some(id);
                        open.push_back(next);
                    }
                }
            }
        }
        Vec::new()
    }
}
