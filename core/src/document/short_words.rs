//! The comparison of last resort: all words up to a length, and then a few longer sentences of each side.

use std::borrow::Cow;

use super::Document;
use super::compare::{Comparison, EXAMPLE_WORDS, Region};
use crate::algebra::search::{Sentences, Words};
use crate::budget::Budget;
use crate::diagnostics::{Error, Result};
use crate::grammar::{Grammar, sentences};
use crate::symbols::{Alphabet, Terminal};

/// The search would never end, so it takes only this part of the budget, which keeps the answer quick.
const SHARE_OF_BUDGET: u64 = 200;
const MAX_LENGTH: usize = 64;
const LONGER_SENTENCES: usize = 40;

/// The steps that the search may take on each side.
pub fn allowance(budget: &Budget) -> u64 {
    budget.steps_left() / SHARE_OF_BUDGET
}

struct Side<'a> {
    document: &'a Document,
    grammar: Option<Cow<'a, Grammar>>,
    sentences: Option<Sentences>,
    allowance: Budget,
}

impl Side<'_> {
    fn accepts(&self, alphabet: &Alphabet, word: &[Terminal], budget: &Budget) -> Result<bool> {
        let own = self.document.language.alphabet();
        let word: Option<Vec<Terminal>> = word.iter().map(|&letter| own.find(alphabet.name(letter))).collect();
        word.map_or(Ok(false), |word| budget.temporarily(|| self.document.language.accepts(&word, budget)))
    }

    /// The words of the next length. Without a grammar, every word has to be tried.
    fn words(&mut self, alphabet: &Alphabet, length: usize) -> Result<Words> {
        if let Some(sentences) = &mut self.sentences {
            return sentences.next_length(&self.allowance);
        }
        let letters = &self.document.language.alphabet().indices_in(alphabet).raw[1..];
        let (mut words, mut digits) = (Words::default(), vec![0; length]);
        while length == 0 || !letters.is_empty() {
            let word: Box<[Terminal]> = digits.iter().map(|&digit| letters[digit]).collect();
            self.allowance.spend(4 + length)?;
            if self.accepts(alphabet, &word, &self.allowance)? {
                words.insert(word);
            }
            let Some(place) = digits.iter().rposition(|&digit| digit + 1 < letters.len()) else { break };
            digits[place] += 1;
            digits[place + 1..].fill(0);
        }
        Ok(words)
    }
}

pub fn compare(documents: [&Document; 2], allowance: u64, budget: &Budget) -> Result<Comparison> {
    let alphabet = documents[0].language.alphabet().merged(documents[1].language.alphabet());
    let side = |document| prepare(document, &alphabet, allowance, budget);
    let mut sides = [side(documents[0])?, side(documents[1])?];
    budget.stage("searching short words for a difference");
    // Only in the left, only in the right, in both.
    let mut regions: [Vec<Vec<Terminal>>; 3] = Default::default();
    let mut checked = 0;
    for length in 0..=MAX_LENGTH {
        let found = sides[0].words(&alphabet, length).and_then(|left| Ok([left, sides[1].words(&alphabet, length)?]));
        let [left, right] = match found {
            Err(Error::OverBudget(_) | Error::TooLarge(_)) if length > 0 => break,
            found => found?,
        };
        let mut parts: [Vec<_>; 3] =
            [left.difference(&right).collect(), right.difference(&left).collect(), left.intersection(&right).collect()];
        for (region, part) in regions.iter_mut().zip(&mut parts).filter(|(region, _)| region.len() < EXAMPLE_WORDS) {
            part.sort_unstable();
            region.extend(part.iter().take(EXAMPLE_WORDS - region.len()).map(|word| word.to_vec()));
        }
        checked = length;
        if regions.iter().all(|region| region.len() == EXAMPLE_WORDS) {
            break;
        }
    }
    for (own, side) in sides.iter().enumerate() {
        if regions[own].is_empty() {
            regions[own].extend(longer_difference(side, &sides[1 - own], &alphabet, checked, allowance));
        }
    }
    let [only_left, only_right, both] = regions.map(Region::from);
    Ok(Comparison { alphabet, only_left, only_right, both, checked_up_to: Some(checked) })
}

fn prepare<'a>(document: &'a Document, alphabet: &Alphabet, allowance: u64, budget: &Budget) -> Result<Side<'a>> {
    let grammar = match document.language.to_grammar(budget) {
        Err(Error::Unsupported(_)) => None,
        grammar => Some(grammar?),
    };
    let sentences = grammar.as_ref().map(|grammar| Sentences::of(grammar, alphabet));
    Ok(Side { document, grammar, sentences, allowance: Budget::for_extra(allowance) })
}

/// In a large grammar the search ends before many a rule is used, so a sentence for each of some rules is tried too.
fn longer_difference(
    side: &Side,
    other: &Side,
    alphabet: &Alphabet,
    checked: usize,
    allowance: u64,
) -> Option<Vec<Terminal>> {
    let (grammar, budget) = (side.grammar.as_ref()?, Budget::for_extra(allowance));
    let index = grammar.alphabet.indices_in(alphabet);
    let longer = sentences::examples(grammar, LONGER_SENTENCES).into_iter().filter(|word| word.len() > checked);
    longer
        .map(|word| word.into_iter().map(|letter| index[letter]).collect::<Vec<_>>())
        .find(|word| other.accepts(alphabet, word, &budget) == Ok(false))
}
