//! A grammar's sentences by increasing length, which also finds a shortest ambiguous one.
//!
//! Rules are cut to two symbols. A word of a nonterminal is made in the round in which it first fits into a sentence:
//! its length plus that of the nonterminal's shortest context. Each pair of words is joined once, so a word that is made
//! twice has two derivations. Exponential in the length; the budget ends it.

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::sentences::Shortest;
use super::{Grammar, Rule, Symbol};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::symbols::{Nonterminal, OrderedSet, RuleId, Terminal};

/// The longest sentence that [`Shortest`] spells.
const MAX_LENGTH: usize = 200;

/// A symbol's share of the binary grammar and of the tables over it.
const SYMBOL_BYTES: usize = 400;

type Word = Vec<Terminal>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Search {
    Found(Word),
    /// There is none with fewer letters than this.
    NoneShorterThan(usize),
    /// The language is finite, and has none.
    None,
}

pub fn shortest_ambiguous(grammar: &Grammar, budget: &Budget) -> Search {
    budget.stage("searching for an ambiguous word");
    search(grammar, budget, true, |_| Ok(false))
}

pub fn shortest_such_that(
    grammar: &Grammar,
    budget: &Budget,
    is_wanted: impl FnMut(&[Terminal]) -> Result<bool>,
) -> Search {
    search(grammar, budget, false, is_wanted)
}

fn search(
    grammar: &Grammar,
    budget: &Budget,
    wants_ambiguous: bool,
    mut is_wanted: impl FnMut(&[Terminal]) -> Result<bool>,
) -> Search {
    let symbols: usize = grammar.rules.iter().map(|rule| rule.rhs.len()).sum();
    let nonterminals = grammar.nonterminals.len();
    let setup = (symbols + nonterminals).saturating_mul(SYMBOL_BYTES);
    if budget.spend(8 * symbols + nonterminals).is_err() || budget.fits(setup).is_err() {
        return Search::NoneShorterThan(0);
    }
    let binary = binary(&grammar.without_repetition());
    let shortest = Shortest::of(&binary);
    let mut table = Table::new(&binary, &shortest);
    let mut round = |length: usize| -> Result<Option<Search>> {
        if let Some((nonterminal, word)) = table.fill(length, wants_ambiguous, budget)? {
            let sentence = shortest
                .context(nonterminal)
                .and_then(|(left, right)| Some([shortest.word(&left)?, word, shortest.word(&right)?].concat()));
            return Ok(sentence.map(Search::Found));
        }
        for sentence in table.words.get(&(Symbol::Nonterminal(binary.axiom), length)).into_iter().flatten() {
            if is_wanted(sentence)? {
                return Ok(Some(Search::Found(sentence.clone())));
            }
        }
        Ok(table.is_complete_after(length).then_some(Search::None))
    };
    budget.temporarily(|| {
        if budget.allocate(setup).is_err() {
            return Search::NoneShorterThan(0);
        }
        let outcome = |length| round(length).unwrap_or(Some(Search::NoneShorterThan(length)));
        (0..=MAX_LENGTH).find_map(outcome).unwrap_or(Search::NoneShorterThan(MAX_LENGTH + 1))
    })
}

/// With at most two symbols in a right side, and no rule twice.
fn binary(grammar: &Grammar) -> Grammar {
    let mut binary = Grammar { rules: IndexVec::new(), ..grammar.clone() };
    let different: OrderedSet<_> = grammar.rules.iter().map(|rule| (rule.lhs, &rule.rhs[..])).collect();
    for (mut lhs, mut rhs) in different {
        while let [start @ .., last] = rhs
            && start.len() > 1
        {
            let prefix = binary.nonterminals.fresh(&binary.nonterminals.len().to_string());
            binary.rules.push(Rule::new(lhs, vec![Symbol::Nonterminal(prefix), *last]));
            (lhs, rhs) = (prefix, start);
        }
        binary.rules.push(Rule::new(lhs, rhs.to_vec()));
    }
    binary
}

struct Table<'a> {
    grammar: &'a Grammar,
    /// The length of each useful nonterminal's shortest context.
    around: IndexVec<Nonterminal, usize>,
    useful_rules: Vec<RuleId>,
    /// The rules that use each nonterminal, and at which place.
    users: IndexVec<Nonterminal, Vec<(RuleId, usize)>>,
    /// The words of each symbol and length that have been joined with all others so far.
    words: FxHashMap<(Symbol, usize), Vec<Word>>,
    longest: usize,
    farthest: usize,
}

impl<'a> Table<'a> {
    fn new(grammar: &'a Grammar, shortest: &Shortest) -> Table<'a> {
        let around = |nonterminal| shortest.letters_around(nonterminal).map(|letters| letters.min(1 << 20) as usize);
        let is_useful =
            |&id: &RuleId| around(grammar.rules[id].lhs).is_some() && shortest.length(&grammar.rules[id].rhs).is_some();
        let useful_rules: Vec<RuleId> = grammar.rules.indices().filter(is_useful).collect();
        let mut users = grammar.per_nonterminal(Vec::new());
        for &id in &useful_rules {
            for (place, symbol) in grammar.rules[id].rhs.iter().enumerate() {
                symbol.nonterminal().into_iter().for_each(|used| users[used].push((id, place)));
            }
        }
        let words =
            grammar.alphabet.letters().map(|letter| ((Symbol::Terminal(letter), 1), vec![vec![letter]])).collect();
        let around: IndexVec<_, _> =
            grammar.nonterminals.indices().map(|nonterminal| around(nonterminal).unwrap_or(0)).collect();
        let farthest = around.iter().copied().max().unwrap_or(0);
        Table { grammar, around, useful_rules, users, words, longest: 1, farthest }
    }

    /// A longer word would have a part of a length that has been tried for every nonterminal, and has not turned up.
    fn is_complete_after(&self, round: usize) -> bool {
        round >= self.farthest + 2 * self.longest
    }

    fn of(&self, symbol: Symbol, length: usize) -> &[Word] {
        self.words.get(&(symbol, length)).map_or(&[], Vec::as_slice)
    }

    /// Makes the words of one round. Returns the first that is made twice, if that is wanted.
    fn fill(&mut self, round: usize, wants_ambiguous: bool, budget: &Budget) -> Result<Option<(Nonterminal, Word)>> {
        let mut made: Vec<(Nonterminal, Word)> = Vec::new();
        let join = |made: &mut Vec<_>, lhs, left: &[Word], right: &[Word], length: usize| -> Result<()> {
            let pairs = left.len().saturating_mul(right.len());
            budget.spend(1 + pairs.saturating_mul(8).min(usize::MAX / 2))?;
            budget.allocate(pairs.saturating_mul(100 + 8 * length))?;
            made.extend(left.iter().flat_map(|start| right.iter().map(move |end| (lhs, [&start[..], end].concat()))));
            Ok(())
        };
        let empty = [Word::new()];
        for rule in self.useful_rules.iter().map(|&id| &self.grammar.rules[id]) {
            let Some(length) = round.checked_sub(self.around[rule.lhs]) else { continue };
            match rule.rhs[..] {
                [left, right] => (0..=length).try_for_each(|cut| {
                    join(&mut made, rule.lhs, self.of(left, cut), self.of(right, length - cut), length)
                })?,
                [only] => join(&mut made, rule.lhs, self.of(only, length), &empty, length)?,
                _ => made.extend((length == 0).then(|| (rule.lhs, Word::new()))),
            }
        }
        let (mut seen, mut done) = (FxHashSet::default(), 0);
        while let Some(entry) = made.get_mut(done) {
            let (nonterminal, word) = (entry.0, std::mem::take(&mut entry.1));
            done += 1;
            if !seen.insert((nonterminal, word.clone())) {
                if wants_ambiguous {
                    return Ok(Some((nonterminal, word)));
                }
                continue;
            }
            let (symbol, own) = (Symbol::Nonterminal(nonterminal), std::slice::from_ref(&word));
            budget.spend(self.users[nonterminal].len() / 8)?;
            for &(id, place) in &self.users[nonterminal] {
                let rule = &self.grammar.rules[id];
                let Some(rest) = round.checked_sub(self.around[rule.lhs] + word.len()) else { continue };
                match (&rule.rhs[..], place) {
                    (&[_, right], 0) => {
                        join(&mut made, rule.lhs, own, self.of(right, rest), round)?;
                        join(
                            &mut made,
                            rule.lhs,
                            own,
                            if right == symbol && rest == word.len() { own } else { &[] },
                            round,
                        )?;
                    }
                    (&[left, _], _) => join(&mut made, rule.lhs, self.of(left, rest), own, round)?,
                    _ if rest == 0 => join(&mut made, rule.lhs, own, &empty, word.len())?,
                    _ => {}
                }
            }
            self.longest = self.longest.max(word.len());
            self.words.entry((symbol, word.len())).or_default().push(word);
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::grammar::parsing::forest;
    use crate::testing::{self, naive, random};

    #[test]
    fn finds_the_dangling_else() {
        let grammar = testing::grammar("P -> begin S end\nS -> if c then S | if c then S else S | x");
        let expected = testing::word(&grammar.alphabet, "begin if c then if c then x else x end");
        assert_eq!(shortest_ambiguous(&grammar, &Budget::default()), Search::Found(expected));
    }

    #[test]
    fn says_how_far_it_looked() {
        let search = |text| shortest_ambiguous(&testing::grammar(text), &Budget::for_extra(20_000));
        assert!(matches!(search("E -> E + T | T\nT -> e | ( E )"), Search::NoneShorterThan(6..)));
        assert_eq!(search("S -> A A\nA -> a | b"), Search::None);
    }

    proptest! {
        #![proptest_config(testing::cases(100))]

        #[test]
        fn lists_the_language_and_agrees_with_the_parser(grammar in random::grammar()) {
            let (budget, language) = (Budget::default(), naive::language(&grammar, 4));
            let mut listed = Vec::new();
            shortest_such_that(&grammar, &budget, |word| {
                listed.extend((word.len() <= 4).then(|| word.to_vec()));
                Ok(word.len() > 4)
            });
            listed.sort();
            prop_assert_eq!(&listed, &Vec::from_iter(language.iter().cloned()));

            let is_ambiguous = |word: &Word| forest::trees(&grammar, word, 2, &budget).unwrap().len() == 2;
            let expected = language.iter().filter(|word| is_ambiguous(word)).map(Vec::len).min();
            match shortest_ambiguous(&grammar, &Budget::for_extra(20_000)) {
                Search::Found(word) => prop_assert!(is_ambiguous(&word) && expected.unwrap_or(word.len().max(5)) == word.len()),
                _ => prop_assert_eq!(expected, None),
            }
        }
    }
}
