//! Earley's recogniser, for any context-free grammar: cubic time at worst.
//!
//! Rules that cannot end in a word are left out, so every item in the chart can be completed to a sentence. The
//! chart therefore tells exactly where a word stops being the start of a sentence, and what could come next.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::{Grammar, Symbol};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::symbols::{Nonterminal, OrderedSet, RuleId, Terminal};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Item {
    rule: RuleId,
    dot: u32,
    origin: u32,
}

impl Item {
    fn advanced(self) -> Item {
        Item { dot: self.dot + 1, ..self }
    }
}

/// How far a word is the start of some sentence, and how sentences go on from there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Continuation {
    /// The number of letters that start some sentence.
    pub viable: usize,
    /// The letters that can follow those, then the delimiter if they are a sentence already.
    pub next: Vec<Terminal>,
}

impl Continuation {
    pub fn accepts(&self, word: &[Terminal]) -> bool {
        self.viable == word.len() && self.next.contains(&Terminal::DELIMITER)
    }
}

pub fn recognise(grammar: &Grammar, word: &[Terminal], budget: &Budget) -> Result<Continuation> {
    budget.stage("parsing with Earley's algorithm");
    let grammar = grammar.without_repetition();
    budget.temporarily(|| {
        let mut chart = Chart::new(&grammar);
        let mut items: OrderedSet<Item> = chart.predictions(grammar.axiom, 0).collect();
        let mut viable = 0;
        loop {
            chart.close(&mut items, viable as u32, budget)?;
            let letter = word.get(viable).copied().map(Symbol::Terminal);
            let scanned = items.iter().filter(|&&item| letter.is_some() && chart.expected(item) == letter);
            let scanned: OrderedSet<Item> = scanned.map(|item| item.advanced()).collect();
            if scanned.is_empty() {
                return Ok(Continuation { viable, next: chart.next_terminals(&items) });
            }
            (items, viable) = (scanned, viable + 1);
        }
    })
}

struct Chart<'a> {
    grammar: &'a Grammar,
    productive_rules: IndexVec<Nonterminal, Vec<RuleId>>,
    nullable: IndexVec<Nonterminal, Option<RuleId>>,
    /// The items at a position that wait for a nonterminal.
    waiting: FxHashMap<(u32, Nonterminal), Vec<Item>>,
}

impl<'a> Chart<'a> {
    fn new(grammar: &'a Grammar) -> Chart<'a> {
        let productive = grammar.productive();
        let mut productive_rules = grammar.rules_by_lhs();
        for rules in &mut productive_rules {
            rules.retain(|&id| {
                grammar.rules[id]
                    .rhs
                    .iter()
                    .filter_map(|symbol| symbol.nonterminal())
                    .all(|used| productive[used].is_some())
            });
        }
        Chart { grammar, productive_rules, nullable: grammar.nullable(), waiting: FxHashMap::default() }
    }

    fn expected(&self, item: Item) -> Option<Symbol> {
        self.grammar.rules[item.rule].rhs.get(item.dot as usize).copied()
    }

    fn predictions(&self, nonterminal: Nonterminal, origin: u32) -> impl Iterator<Item = Item> {
        self.productive_rules[nonterminal].iter().map(move |&rule| Item { rule, dot: 0, origin })
    }

    fn close(&mut self, items: &mut OrderedSet<Item>, position: u32, budget: &Budget) -> Result<()> {
        let mut done = 0;
        while let Some(&item) = items.get_index(done) {
            done += 1;
            budget.spend(2)?;
            match self.expected(item) {
                Some(Symbol::Nonterminal(wanted)) => {
                    budget.allocate(4 * size_of::<Item>())?;
                    let waiting = self.waiting.entry((position, wanted)).or_default();
                    waiting.push(item);
                    if waiting.len() == 1 {
                        items.extend(self.predictions(wanted, position));
                    }
                    // Its empty derivation may have been completed already.
                    if self.nullable[wanted].is_some() {
                        items.insert(item.advanced());
                    }
                }
                Some(Symbol::Terminal(_)) => {}
                None => {
                    let waiting = self
                        .waiting
                        .get(&(item.origin, self.grammar.rules[item.rule].lhs))
                        .map_or(&[][..], Vec::as_slice);
                    budget.spend(waiting.len())?;
                    items.extend(waiting.iter().map(|item| item.advanced()));
                }
            }
        }
        Ok(())
    }

    fn next_terminals(&self, items: &OrderedSet<Item>) -> Vec<Terminal> {
        let mut next: Vec<Terminal> = items.iter().filter_map(|&item| self.expected(item)?.terminal()).collect();
        next.sort_unstable();
        next.dedup();
        let is_sentence = |&item: &Item| {
            item.origin == 0 && self.expected(item).is_none() && self.grammar.rules[item.rule].lhs == self.grammar.axiom
        };
        next.extend(items.iter().any(is_sentence).then_some(Terminal::DELIMITER));
        next
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{self, naive, random};

    #[test]
    fn tells_what_could_come_next() {
        let grammar = testing::grammar(testing::GAE_P);
        let next = |text| {
            let found = recognise(&grammar, &testing::word(&grammar.alphabet, text), &Budget::default()).unwrap();
            (found.viable, found.next.iter().map(|&letter| grammar.alphabet.name(letter)).collect::<String>())
        };
        assert_eq!(next("e++e"), (2, "e(".to_owned()));
        assert_eq!(next("(e"), (2, "+*)".to_owned()));
        assert_eq!(next("e)"), (1, "+*#".to_owned()));
    }

    proptest! {
        #![proptest_config(testing::cases(100))]

        #[test]
        fn agrees_with_the_naive_language(grammar in random::grammar()) {
            let language = naive::language(&grammar, 4);
            for word in testing::words(&grammar.alphabet, 4) {
                let found = recognise(&grammar, &word, &Budget::default()).unwrap();
                prop_assert_eq!(found.accepts(&word), language.contains(&word));
                if let Some(longer) = language.iter().find(|longer| longer.len() > word.len() && longer.starts_with(&word)) {
                    prop_assert!(found.viable == word.len() && found.next.contains(&longer[word.len()]));
                }
            }
        }
    }
}
