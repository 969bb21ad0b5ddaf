//! Earley's parser, for any context-free grammar: cubic time at worst.
//!
//! Rules that cannot end in a word are left out, so every item in the chart can be completed to a sentence. The
//! chart therefore tells exactly where a word stops being the start of a sentence, and what could come next.

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::forest::{Forest, ItemId, PhraseId};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::grammar::{Grammar, Rule, Symbol};
use crate::symbols::{Nonterminal, OrderedSet, RuleId, Terminal};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Item {
    rule: RuleId,
    dot: u32,
    origin: u32,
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
    budget.temporarily(|| Chart::new(&grammar.without_repetition(), None).read(word, budget))
}

/// Also keeps every way in which each item came about. For a grammar without repetition.
pub fn parse(grammar: &Grammar, word: &[Terminal], budget: &Budget) -> Result<(Continuation, Forest)> {
    let mut chart = Chart::new(grammar, Some(Forest::default()));
    let continuation = chart.read(word, budget)?;
    let root = chart.phrases.get(&(grammar.axiom, 0)).copied().filter(|_| continuation.accepts(word));
    Ok((continuation, Forest { root, ..chart.forest.unwrap_or_default() }))
}

struct Chart<'a> {
    grammar: &'a Grammar,
    productive_rules: IndexVec<Nonterminal, Vec<RuleId>>,
    /// Those at the current position, which are numbered from `first_item`.
    items: OrderedSet<Item>,
    first_item: usize,
    /// The items at a position that wait for a nonterminal.
    waiting: FxHashMap<(u32, Nonterminal), Vec<(Item, ItemId)>>,
    /// The nonterminals that end at the current position, by where they start.
    phrases: FxHashMap<(Nonterminal, u32), PhraseId>,
    forest: Option<Forest>,
}

impl<'a> Chart<'a> {
    fn new(grammar: &'a Grammar, forest: Option<Forest>) -> Chart<'a> {
        let productive = grammar.productive();
        let mut productive_rules = grammar.rules_by_lhs();
        // A rule that is written twice gives no second tree.
        let mut seen = FxHashSet::default();
        for rules in &mut productive_rules {
            rules.retain(|&id| {
                let Rule { lhs, rhs, .. } = &grammar.rules[id];
                rhs.iter().filter_map(|symbol| symbol.nonterminal()).all(|used| productive[used].is_some())
                    && seen.insert((lhs, rhs))
            });
        }
        let (items, waiting, phrases) = Default::default();
        Chart { grammar, productive_rules, items, first_item: 0, waiting, phrases, forest }
    }

    fn read(&mut self, word: &[Terminal], budget: &Budget) -> Result<Continuation> {
        budget.stage("parsing with Earley's algorithm");
        self.predict(self.grammar.axiom, 0);
        let mut viable = 0;
        loop {
            self.close(viable as u32, budget)?;
            let letter = word.get(viable).copied().map(Symbol::Terminal);
            let scanned =
                self.items.iter().enumerate().filter(|&(_, &item)| letter.is_some() && self.expected(item) == letter);
            let scanned: Vec<_> = scanned.map(|(index, &item)| (item, ItemId::new(self.first_item + index))).collect();
            if scanned.is_empty() {
                return Ok(Continuation { viable, next: self.next_terminals() });
            }
            self.first_item += self.items.len();
            // Clearing costs a table's capacity, which one crowded position must not impose on all later ones.
            let room = 256 + 4 * self.items.len();
            self.items.clear();
            self.items.shrink_to(room);
            self.phrases.clear();
            self.phrases.shrink_to(room);
            scanned.into_iter().for_each(|before| self.advance(before, None));
            viable += 1;
        }
    }

    fn expected(&self, item: Item) -> Option<Symbol> {
        self.grammar.rules[item.rule].rhs.get(item.dot as usize).copied()
    }

    fn predict(&mut self, nonterminal: Nonterminal, origin: u32) {
        self.items.extend(self.productive_rules[nonterminal].iter().map(|&rule| Item { rule, dot: 0, origin }));
    }

    /// Moves an item's dot over a phrase, or over a letter if there is none.
    fn advance(&mut self, (item, before): (Item, ItemId), child: Option<PhraseId>) {
        let id = ItemId::new(self.first_item + self.items.insert_full(Item { dot: item.dot + 1, ..item }).0);
        if let Some(forest) = &mut self.forest {
            forest.link(id, before, child);
        }
    }

    fn close(&mut self, position: u32, budget: &Budget) -> Result<()> {
        let link_bytes = if self.forest.is_some() { 40 } else { 0 };
        let mut done = 0;
        while let Some(&item) = self.items.get_index(done) {
            let id = ItemId::new(self.first_item + done);
            done += 1;
            budget.spend(2)?;
            budget.allocate(2 * link_bytes)?;
            match self.expected(item) {
                Some(Symbol::Nonterminal(wanted)) => {
                    budget.allocate(4 * size_of::<Item>())?;
                    let waiting = self.waiting.entry((position, wanted)).or_default();
                    waiting.push((item, id));
                    if waiting.len() == 1 {
                        self.predict(wanted, position);
                    }
                    // Its empty derivation may have been completed already.
                    if let Some(&empty) = self.phrases.get(&(wanted, position)) {
                        self.advance((item, id), Some(empty));
                    }
                }
                Some(Symbol::Terminal(_)) => {}
                None => {
                    let key = (item.origin, self.grammar.rules[item.rule].lhs);
                    let known = self.phrases.get(&(key.1, key.0)).copied();
                    let phrase =
                        self.forest.as_mut().map_or(PhraseId::new(0), |forest| forest.complete(known, item.rule, id));
                    if known.is_none() {
                        self.phrases.insert((key.1, key.0), phrase);
                        let waiting = self.waiting.remove(&key).unwrap_or_default();
                        budget.spend(waiting.len())?;
                        budget.allocate(waiting.len() * link_bytes)?;
                        waiting.iter().for_each(|&before| self.advance(before, Some(phrase)));
                        self.waiting.insert(key, waiting);
                    }
                }
            }
        }
        Ok(())
    }

    fn next_terminals(&self) -> Vec<Terminal> {
        let mut next: Vec<Terminal> = self.items.iter().filter_map(|&item| self.expected(item)?.terminal()).collect();
        next.sort_unstable();
        next.dedup();
        next.extend(self.phrases.contains_key(&(self.grammar.axiom, 0)).then_some(Terminal::DELIMITER));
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
