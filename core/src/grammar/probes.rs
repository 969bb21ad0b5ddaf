//! Sentences on which a nearly right grammar is likely to differ from this one.
//!
//! Listing words by length never gets far, while a typical mistake shows only in a long word: a missing rule, a wrong
//! symbol in a rare one, or a recursion cut off after a few rounds. So each probe is a path down from some rule, with
//! the shortest words around it, until the last kind, which is random throughout.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::sentences::Shortest;
use super::{Grammar, Symbol};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::symbols::{Nonterminal, OrderedSet, RuleId, Terminal};

/// How often a recursion is gone through.
const ROUNDS: [usize; 5] = [2, 3, 5, 9, 17];
const MAX_RANDOM_RULES: usize = 24;

/// A rule, and the place of the nonterminal at which a path goes on.
type Edge = (RuleId, usize);

/// Says whether a probe is the one that was looked for.
type Test<'a> = &'a mut dyn FnMut(Vec<Terminal>) -> Result<bool>;

pub struct Probes<'a> {
    grammar: &'a Grammar,
    shortest: Shortest<'a>,
    /// Only the rules that some sentence uses.
    rules: Vec<RuleId>,
    by_lhs: IndexVec<Nonterminal, Vec<RuleId>>,
    budget: &'a Budget,
}

impl<'a> Probes<'a> {
    /// For a grammar without repetition.
    pub fn of(grammar: &'a Grammar, budget: &'a Budget) -> Probes<'a> {
        let (shortest, mut rules, mut by_lhs) =
            (Shortest::of(grammar), Vec::new(), grammar.per_nonterminal(Vec::new()));
        for (id, rule) in grammar.rules.iter_enumerated() {
            if shortest.letters_around(rule.lhs).is_some() && shortest.length(&rule.rhs).is_some() {
                rules.push(id);
                by_lhs[rule.lhs].push(id);
            }
        }
        Probes { grammar, shortest, rules, by_lhs, budget }
    }

    /// Tests probes of each kind, within a share of the budget each, until one passes. Tells whether one did.
    pub fn any(&self, test: Test) -> bool {
        let kinds = [Probes::each_rule, Probes::each_recursion, Probes::each_pair, Probes::at_random];
        (0..kinds.len()).any(|index| {
            let parts = (kinds.len() - index).min(3) as u64;
            self.budget.attempt(parts, || kinds[index](self, test)) == Ok(true)
        })
    }

    fn each_rule(&self, test: Test) -> Result<bool> {
        for &id in &self.rules {
            if self.try_path(&[], id, test)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn each_recursion(&self, test: Test) -> Result<bool> {
        let mut cycles = Vec::new();
        for edge in self.rules.iter().flat_map(|&id| self.edges(id)) {
            cycles.extend(self.cycle_from(edge)?);
        }
        for (rounds, cycle) in ROUNDS.into_iter().flat_map(|rounds| cycles.iter().map(move |cycle| (rounds, cycle))) {
            if self.try_path(&cycle.repeat(rounds - 1), cycle[0].0, test)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Each rule under each place of each other, however many renamings lie between them.
    fn each_pair(&self, test: Test) -> Result<bool> {
        let is_renaming = |id: RuleId| matches!(self.grammar.rules[id].rhs[..], [Symbol::Nonterminal(_)]);
        for edge in self.rules.iter().filter(|&&id| !is_renaming(id)).flat_map(|&id| self.edges(id)) {
            let (mut reached, mut done) = (OrderedSet::from_iter([self.target(edge)]), 0);
            while let Some(&nonterminal) = reached.get_index(done) {
                for &id in &self.by_lhs[nonterminal] {
                    self.budget.spend(1)?;
                    if is_renaming(id) {
                        reached.insert(self.target((id, 0)));
                    } else if self.try_path(&[edge], id, test)? {
                        return Ok(true);
                    }
                }
                done += 1;
            }
        }
        Ok(false)
    }

    /// From each rule in turn, some random nonterminals are expanded by random rules. Only the budget ends it.
    fn at_random(&self, test: Test) -> Result<bool> {
        let mut random = fastrand::Rng::with_seed(0);
        for &id in self.rules.iter().cycle() {
            let rule = &self.grammar.rules[id];
            let Some((left, right)) = self.shortest.context(rule.lhs) else { continue };
            let mut form = [left, rule.rhs.clone(), right].concat();
            for _ in 0..random.u32(1..=MAX_RANDOM_RULES as u32) {
                self.budget.spend(1 + form.len() / 4)?;
                let places: Vec<(usize, Nonterminal)> = form
                    .iter()
                    .enumerate()
                    .filter_map(|(place, symbol)| Some((place, symbol.nonterminal()?)))
                    .collect();
                let Some(&(place, nonterminal)) = choose(&mut random, &places) else { break };
                let Some(&next) = choose(&mut random, &self.by_lhs[nonterminal]) else { break };
                form.splice(place..=place, self.grammar.rules[next].rhs.iter().copied());
            }
            if self.try_form(&form, test)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn edges(&self, id: RuleId) -> impl Iterator<Item = Edge> {
        let rhs = &self.grammar.rules[id].rhs;
        (0..rhs.len()).filter(|&place| rhs[place].nonterminal().is_some()).map(move |place| (id, place))
    }

    fn target(&self, (id, place): Edge) -> Nonterminal {
        self.grammar.rules[id].rhs[place].nonterminal().unwrap_or(self.grammar.axiom)
    }

    /// A shortest path that starts with `first` and leads back to its left side.
    fn cycle_from(&self, first: Edge) -> Result<Option<Vec<Edge>>> {
        let (start, goal) = (self.target(first), self.grammar.rules[first.0].lhs);
        let (mut entered, mut open) = (FxHashMap::from_iter([(start, first)]), VecDeque::from([start]));
        while let Some(from) = open.pop_front() {
            if from == goal {
                let back = |&edge: &Edge| (edge != first).then(|| entered[&self.grammar.rules[edge.0].lhs]);
                let mut cycle: Vec<Edge> = std::iter::successors(Some(entered[&goal]), back).collect();
                self.budget.allocate_each(cycle.len(), size_of::<Edge>())?;
                cycle.reverse();
                return Ok(Some(cycle));
            }
            for &id in &self.by_lhs[from] {
                self.budget.spend(1 + self.grammar.rules[id].rhs.len())?;
                for edge in self.edges(id) {
                    if let Entry::Vacant(entry) = entered.entry(self.target(edge)) {
                        entry.insert(edge);
                        open.push_back(self.target(edge));
                    }
                }
            }
        }
        Ok(None)
    }

    /// The sentence that goes down `path` and then uses the rule `last`.
    fn try_path(&self, path: &[Edge], last: RuleId, test: Test) -> Result<bool> {
        let rules = &self.grammar.rules;
        let top = rules[path.first().map_or(last, |&(id, _)| id)].lhs;
        let Some((mut form, right)) = self.shortest.context(top) else { return Ok(false) };
        for &(id, place) in path {
            self.budget.spend(rules[id].rhs.len())?;
            form.extend(&rules[id].rhs[..place]);
        }
        form.extend(&rules[last].rhs);
        for &(id, place) in path.iter().rev() {
            form.extend(&rules[id].rhs[place + 1..]);
        }
        form.extend(right);
        self.try_form(&form, test)
    }

    fn try_form(&self, form: &[Symbol], test: Test) -> Result<bool> {
        // Finding a context and spelling a word can each pass through every nonterminal.
        self.budget.spend(form.len() + self.grammar.nonterminals.len() / 4 + 1)?;
        self.shortest.word(form).map_or(Ok(false), test)
    }
}

/// In 32 bits, so that a browser draws the same as any other machine.
fn choose<'a, T>(random: &mut fastrand::Rng, items: &'a [T]) -> Option<&'a T> {
    if items.is_empty() { None } else { items.get(random.u32(..items.len() as u32) as usize) }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{self, naive, random};

    proptest! {
        #![proptest_config(testing::cases(60))]

        #[test]
        fn every_probe_is_a_sentence(grammar in random::grammar()) {
            let (language, mut probes) = (naive::language(&grammar, 5), Vec::new());
            let (plain, budget) = (grammar.without_repetition(), Budget::for_extra(3_000));
            Probes::of(&plain, &budget).any(&mut |word| {
                probes.push(word);
                Ok(false)
            });
            prop_assert!(language.is_empty() || !probes.is_empty());
            prop_assert!(probes.iter().all(|word| word.len() > 5 || language.contains(word)));
        }
    }
}
