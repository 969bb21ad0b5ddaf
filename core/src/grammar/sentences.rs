//! Example sentences: for each rule, a shortest sentence whose derivation uses it.
//!
//! Two runs of Dijkstra's algorithm find each nonterminal's shortest word and its shortest context.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::{Grammar, Symbol};
use crate::symbols::{Nonterminal, OrderedSet, RuleId, Terminal};

/// Shortest words can be exponentially long; these are no use as examples.
const MAX_LETTERS: u64 = 200;
/// Spelling one example can take a pass over the grammar, so a large grammar gets fewer tries.
const MAX_EXAMPLE_STEPS: usize = 20_000_000;

/// The shortest derivations of a grammar without repetition.
pub struct Shortest<'a> {
    grammar: &'a Grammar,
    /// The length of a nonterminal's shortest word, and the first rule for it.
    words: IndexVec<Nonterminal, Option<(u64, RuleId)>>,
    /// The fewest letters around a nonterminal in a sentence, and where it then occurs.
    contexts: IndexVec<Nonterminal, Option<(u64, Option<Occurrence>)>>,
}

type Occurrence = (RuleId, usize);

impl<'a> Shortest<'a> {
    pub fn of(grammar: &'a Grammar) -> Shortest<'a> {
        let mut shortest =
            Shortest { grammar, words: grammar.per_nonterminal(None), contexts: grammar.per_nonterminal(None) };
        shortest.find_words();
        shortest.find_contexts();
        shortest
    }

    fn find_words(&mut self) {
        let rules = &self.grammar.rules;
        let mut users = self.grammar.per_nonterminal(Vec::new());
        let mut missing: IndexVec<RuleId, usize> = IndexVec::new();
        for (id, rule) in rules.iter_enumerated() {
            missing.push(
                rule.rhs.iter().filter_map(|symbol| symbol.nonterminal()).map(|used| users[used].push(id)).count(),
            );
        }
        let ready = rules.indices().filter(|&id| missing[id] == 0);
        let mut queue: BinaryHeap<_> = ready.map(|id| Reverse((rules[id].rhs.len() as u64, id))).collect();
        while let Some(Reverse((length, id))) = queue.pop() {
            if self.words[rules[id].lhs].is_none() {
                self.words[rules[id].lhs] = Some((length, id));
                for &user in &users[rules[id].lhs] {
                    missing[user] -= 1;
                    if missing[user] == 0 {
                        queue.extend(self.length(&rules[user].rhs).map(|length| Reverse((length, user))));
                    }
                }
            }
        }
    }

    fn find_contexts(&mut self) {
        let by_lhs = self.grammar.rules_by_lhs();
        let mut queue = BinaryHeap::from([Reverse((0, self.grammar.axiom, None))]);
        while let Some(Reverse((around, nonterminal, occurrence))) = queue.pop() {
            if self.contexts[nonterminal].is_some() {
                continue;
            }
            self.contexts[nonterminal] = Some((around, occurrence));
            for &id in &by_lhs[nonterminal] {
                let rhs = &self.grammar.rules[id].rhs;
                let Some(whole) = self.length(rhs) else { continue };
                for (place, symbol) in rhs.iter().enumerate() {
                    if let (Some(inner), Some(own)) = (symbol.nonterminal(), self.length(&[*symbol])) {
                        queue.push(Reverse((around.saturating_add(whole - own), inner, Some((id, place)))));
                    }
                }
            }
        }
    }

    /// The length of a shortest word that the symbols derive.
    pub fn length(&self, symbols: &[Symbol]) -> Option<u64> {
        symbols.iter().try_fold(0u64, |sum, symbol| {
            Some(sum.saturating_add(symbol.nonterminal().map_or(Some(1), |inner| Some(self.words[inner]?.0))?))
        })
    }

    /// A shortest word that the symbols derive, unless it is very long.
    pub fn word(&self, symbols: &[Symbol]) -> Option<Vec<Terminal>> {
        self.word_within(symbols, MAX_LETTERS)
    }

    /// Linear in the grammar and the word: a nonterminal is derived once, and its word copied from then on.
    pub fn word_within(&self, symbols: &[Symbol], most: u64) -> Option<Vec<Terminal>> {
        self.length(symbols).filter(|&length| length <= most)?;
        let mut word = Vec::new();
        let mut starts = FxHashMap::default();
        let mut rest: Vec<Symbol> = symbols.iter().rev().copied().collect();
        while let Some(symbol) = rest.pop() {
            match symbol {
                Symbol::Terminal(letter) => word.push(letter),
                // The derivation of ε can be exponentially large too.
                Symbol::Nonterminal(inner) => match self.words[inner]? {
                    (0, _) => {}
                    (length, id) => match starts.get(&inner) {
                        Some(&start) => word.extend_from_within(start..start + length as usize),
                        None => {
                            starts.insert(inner, word.len());
                            rest.extend(self.grammar.rules[id].rhs.iter().rev());
                        }
                    },
                },
            }
        }
        Some(word)
    }

    /// The fewest letters around `nonterminal` in a sentence.
    pub fn letters_around(&self, nonterminal: Nonterminal) -> Option<u64> {
        Some(self.contexts[nonterminal]?.0)
    }

    /// What stands left and right of `nonterminal` in a sentential form with a shortest word around it.
    pub fn context(&self, mut nonterminal: Nonterminal) -> Option<(Vec<Symbol>, Vec<Symbol>)> {
        let (mut left, mut right) = (Vec::new(), Vec::new());
        while let (_, Some((id, place))) = self.contexts[nonterminal]? {
            let rule = &self.grammar.rules[id];
            left.extend(rule.rhs[..place].iter().rev());
            right.extend(&rule.rhs[place + 1..]);
            nonterminal = rule.lhs;
        }
        left.reverse();
        Some((left, right))
    }

    /// A shortest sentence with a node `lhs` that derives `form`.
    fn sentence_with(&self, lhs: Nonterminal, form: &[Symbol]) -> Option<Vec<Terminal>> {
        let (left, right) = self.context(lhs)?;
        self.word(&[&left, form, &right].concat())
    }
}

/// Up to `most` different sentences, shortest first, that between them use many rules and nest some.
pub fn examples(grammar: &Grammar, most: usize) -> Vec<Vec<Terminal>> {
    let grammar = grammar.without_repetition();
    let shortest = Shortest::of(&grammar);
    let sampled = || grammar.rules.iter().step_by(grammar.rules.len() / (8 * most.max(1)) + 1);
    let mut found: OrderedSet<Vec<Terminal>> =
        shortest.word(&[Symbol::Nonterminal(grammar.axiom)]).into_iter().collect();
    let mut tries = MAX_EXAMPLE_STEPS / grammar.size();
    found.extend(sampled().take(tries).filter_map(|rule| shortest.sentence_with(rule.lhs, &rule.rhs)));
    // Then one rule inside another, which is where precedence shows.
    let by_lhs = grammar.rules_by_lhs();
    for rule in sampled().filter(|rule| rule.rhs.len() as u64 <= MAX_LETTERS) {
        for (place, inner) in
            rule.rhs.iter().enumerate().rev().filter_map(|(place, symbol)| Some((place, symbol.nonterminal()?)))
        {
            for &id in by_lhs[inner].iter().take(3) {
                if found.len() < 2 * most && tries > 0 {
                    tries -= 1;
                    let form = [&rule.rhs[..place], &grammar.rules[id].rhs, &rule.rhs[place + 1..]].concat();
                    found.extend(shortest.sentence_with(rule.lhs, &form));
                }
            }
        }
    }
    let mut sentences: Vec<Vec<Terminal>> = found.into_iter().collect();
    sentences.sort_by_key(Vec::len);
    let total = sentences.len();
    (0..most.min(total)).map(|index| std::mem::take(&mut sentences[index * total / most.min(total)])).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{self, naive, random};

    #[test]
    fn an_exponential_shortest_word_is_left_out() {
        let doubling: String = (0..80).map(|level| format!("A{level} -> A{0} A{0}\n", level + 1)).collect();
        assert!(examples(&testing::grammar(&format!("{doubling}A80 -> a")), 8).is_empty());
        assert_eq!(examples(&testing::grammar(&format!("{doubling}A80 -> ε")), 8), [Vec::<Terminal>::new()]);
    }

    proptest! {
        #![proptest_config(testing::cases(100))]

        #[test]
        fn examples_are_sentences_and_start_with_a_shortest(grammar in random::grammar()) {
            let (language, examples) = (naive::language(&grammar, 5), examples(&grammar, 8));
            let short: Vec<_> = examples.iter().filter(|word| word.len() <= 5).collect();
            prop_assert!(short.iter().all(|word| language.contains(*word)));
            prop_assert_eq!(short.first().map(|word| word.len()), language.iter().map(Vec::len).min());
        }
    }
}
