//! The comparison of last resort: all words up to a length, and then a few longer sentences of each side.

use std::borrow::Cow;

use super::{Comparison, EXAMPLE_WORDS, Region, merged_alphabet};
use crate::budget::Budget;
use crate::diagnostics::{Error, Result};
use crate::document::Document;
use crate::grammar::enumeration::{Search, shortest_such_that};
use crate::grammar::{Grammar, sentences};
use crate::symbols::{Alphabet, OrderedSet, Terminal};

const STEPS_PER_SYMBOL: u64 = 10;
const MAX_LENGTH: usize = 64;
const LONGER_SENTENCES: usize = 40;

/// A language's short words, over the alphabet of both sides.
struct Side<'a> {
    document: &'a Document,
    grammar: Option<Cow<'a, Grammar>>,
    words: OrderedSet<Vec<Terminal>>,
    /// All words that are shorter than this are among them.
    horizon: usize,
}

impl<'a> Side<'a> {
    fn of(
        document: &'a Document,
        grammar: Option<Cow<'a, Grammar>>,
        alphabet: &Alphabet,
        allowance: u64,
        budget: &Budget,
    ) -> Side<'a> {
        // A large grammar must not use up the search before it starts.
        let preparation = grammar.as_ref().map_or(0, |grammar| STEPS_PER_SYMBOL * grammar.size() as u64);
        let (index, allowance) =
            (document.language.alphabet().indices_in(alphabet), budget.aside(allowance + preparation));
        let mut words = OrderedSet::default();
        let mut keep = |word: &[Terminal]| words.insert(word.iter().map(|&letter| index[letter]).collect());
        let horizon = match &grammar {
            Some(grammar) => {
                match shortest_such_that(grammar, &allowance, |word| Ok(keep(word) && word.len() > MAX_LENGTH)) {
                    Search::NoneShorterThan(length) => length,
                    Search::Found(_) | Search::None => usize::MAX,
                }
            }
            None => try_every_word(document, &allowance, &mut keep),
        };
        Side { document, grammar, words, horizon }
    }

    fn accepts(&self, alphabet: &Alphabet, word: &[Terminal], budget: &Budget) -> Result<bool> {
        let own = self.document.language.alphabet();
        let word: Option<Vec<Terminal>> = word.iter().map(|&letter| own.find(alphabet.name(letter))).collect();
        word.map_or(Ok(false), |word| budget.temporarily(|| self.document.language.accepts(&word, budget)))
    }

    /// In a large grammar the search ends before many a rule is used, so a sentence for each of some rules is tried too.
    fn longer_difference(
        &self,
        other: &Side,
        alphabet: &Alphabet,
        checked: usize,
        budget: Budget,
    ) -> Option<Vec<Terminal>> {
        let grammar = self.grammar.as_ref()?;
        let index = grammar.alphabet.indices_in(alphabet);
        let longer = sentences::examples(grammar, LONGER_SENTENCES).into_iter().filter(|word| word.len() > checked);
        longer
            .map(|word| word.into_iter().map(|letter| index[letter]).collect::<Vec<_>>())
            .find(|word| other.accepts(alphabet, word, &budget) == Ok(false))
    }
}

/// For a language that has no grammar. Gives the length at which the budget ran out.
fn try_every_word(document: &Document, budget: &Budget, keep: &mut dyn FnMut(&[Terminal]) -> bool) -> usize {
    let (first, last) = (Terminal::new(1), Terminal::new(document.language.alphabet().size() - 1));
    let mut word = Vec::new();
    while word.len() <= MAX_LENGTH {
        match budget
            .spend(4 + word.len())
            .and_then(|()| budget.temporarily(|| document.language.accepts(&word, budget)))
        {
            Ok(true) => drop(keep(&word)),
            Ok(false) => {}
            Err(_) => return word.len(),
        }
        match word.iter().rposition(|&letter| letter < last) {
            Some(place) => {
                word[place] += 1;
                word[place + 1..].fill(first);
            }
            None if last < first => break,
            None => word = vec![first; word.len() + 1],
        }
    }
    usize::MAX
}

/// The search's own allowance does not cover the passes over a grammar that prepare it, so the budget pays for those.
pub fn grammar_of<'a>(document: &'a Document, budget: &Budget) -> Result<Option<Cow<'a, Grammar>>> {
    if !document.language.is_context_free() {
        return Ok(None);
    }
    let grammar = document.language.to_grammar(budget)?;
    budget.spend(STEPS_PER_SYMBOL as usize * grammar.size())?;
    Ok(Some(grammar))
}

pub fn compare(documents: [&Document; 2], allowance: u64, budget: &Budget) -> Result<Comparison> {
    search(documents, [grammar_of(documents[0], budget)?, grammar_of(documents[1], budget)?], allowance, budget)
}

pub fn search<'a>(
    documents: [&'a Document; 2],
    [left, right]: [Option<Cow<'a, Grammar>>; 2],
    allowance: u64,
    budget: &Budget,
) -> Result<Comparison> {
    let alphabet = merged_alphabet(documents);
    let (left, right) = (
        Side::of(documents[0], left, &alphabet, allowance, budget),
        Side::of(documents[1], right, &alphabet, allowance, budget),
    );
    let Some(checked) = left.horizon.min(right.horizon).min(MAX_LENGTH + 1).checked_sub(1) else {
        return Err(Error::OverBudget(
            "Stopped while searching short words: even the first is past the budget.".to_owned(),
        ));
    };
    let shortest = |own: &Side, other: &Side, is_shared: bool| {
        let fits = |word: &&Vec<Terminal>| word.len() <= checked && other.words.contains(*word) == is_shared;
        let mut words: Vec<&Vec<Terminal>> = own.words.iter().filter(fits).collect();
        words.sort_unstable_by_key(|&word| (word.len(), word));
        let mut words: Vec<Vec<Terminal>> = words.into_iter().take(EXAMPLE_WORDS).cloned().collect();
        if words.is_empty() && !is_shared {
            words.extend(own.longer_difference(other, &alphabet, checked, budget.aside(allowance)));
        }
        Region::from(words)
    };
    let regions = [shortest(&left, &right, false), shortest(&right, &left, false), shortest(&left, &right, true)];
    Ok(Comparison::searched(alphabet, regions, checked))
}
