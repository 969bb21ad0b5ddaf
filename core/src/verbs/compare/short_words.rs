//! The comparison of last resort: all words up to a length, and then [probes](Probes) of each side on the other.
//!
//! Of letters that are alike in both grammars only one is used, so that digits and names do not keep the search shallow.

use std::borrow::Cow;

use index_vec::IndexVec;

use super::{Comparison, EXAMPLE_WORDS, Goal, Region, merged_alphabet};
use crate::budget::Budget;
use crate::diagnostics::{Error, Result};
use crate::document::Document;
use crate::grammar::Grammar;
use crate::grammar::enumeration::{Search, shortest_such_that};
use crate::grammar::probes::Probes;
use crate::symbols::{Alphabet, OrderedSet, Terminal};

const STEPS_PER_SYMBOL: u64 = 10;
const MAX_LENGTH: usize = 64;
/// The probes get this many times the steps of the words by length.
const PROBE_FACTOR: u64 = 4;

/// A language's short words, over the alphabet of both sides.
struct Side<'a> {
    document: &'a Document,
    /// Without repetition, and with one letter of each class.
    grammar: Option<Grammar>,
    /// Its own letters among those of both.
    index: IndexVec<Terminal, Terminal>,
    words: OrderedSet<Vec<Terminal>>,
    /// All words that are shorter than this are among them.
    horizon: usize,
}

impl<'a> Side<'a> {
    fn of(
        document: &'a Document,
        grammar: Option<Grammar>,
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
        Side { document, grammar, index, words, horizon }
    }

    /// Its first words up to a length that the other side has too, or has not.
    fn region(&self, other: &Side, checked: usize, is_shared: bool) -> Region {
        let fits = |word: &&Vec<Terminal>| word.len() <= checked && other.words.contains(*word) == is_shared;
        let mut words: Vec<&Vec<Terminal>> = self.words.iter().filter(fits).collect();
        words.sort_unstable_by_key(|&word| (word.len(), word));
        Region::from(words.into_iter().take(EXAMPLE_WORDS).cloned().collect::<Vec<_>>())
    }

    /// A sentence longer than `checked` that the other side rejects. One that it accepts goes into `both`, if that is empty.
    fn probe(&self, other: &Side, checked: usize, both: &mut Region, budget: &Budget) -> Option<Vec<Terminal>> {
        let (grammar, language) = (self.grammar.as_ref()?, &other.document.language);
        let (mut tried, mut found) = (OrderedSet::default(), None);
        // Each test starts with a pass over the other's rules, which it does not charge for.
        let start = other.grammar.as_ref().map_or(0, Grammar::size) / 4;
        Probes::of(grammar, budget).any(&mut |word| {
            if word.len() <= checked || tried.contains(&word) {
                return Ok(false);
            }
            budget.spend(start + word.len())?;
            let own: Option<Vec<Terminal>> =
                word.iter().map(|&letter| language.alphabet().find(grammar.alphabet.name(letter))).collect();
            let is_shared = own.map_or(Ok(false), |own| budget.temporarily(|| language.accepts(&own, budget)))?;
            let merged = || word.iter().map(|&letter| self.index[letter]).collect();
            if !is_shared {
                found = Some(merged());
            } else if !both.is_inhabited {
                *both = Region::from(vec![merged()]);
            }
            tried.insert(word);
            Ok(!is_shared)
        });
        found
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

/// The grammars without repetition. If both sides have one, only the first of the letters that are alike in both stays.
fn reduced(grammars: [Option<Cow<Grammar>>; 2], alphabet: &Alphabet) -> [Option<Grammar>; 2] {
    let grammars = grammars.map(|grammar| Some(grammar?.without_repetition().into_owned()));
    let [Some(left), Some(right)] = &grammars else { return grammars };
    let classes = [left, right].map(|grammar| (grammar, grammar.letter_classes()));
    let (mut seen, mut kept) = (OrderedSet::default(), OrderedSet::default());
    for name in alphabet.letters().map(|letter| alphabet.name(letter)) {
        if seen.insert(
            classes.each_ref().map(|(grammar, classes)| grammar.alphabet.find(name).map_or(0, |own| classes[own])),
        ) {
            kept.insert(name);
        }
    }
    [left, right].map(|grammar| Some(grammar.restricted_to(|letter| kept.contains(grammar.alphabet.name(letter)))))
}

pub fn compare(documents: [&Document; 2], goal: Goal, allowance: u64, budget: &Budget) -> Result<Comparison> {
    search(documents, [grammar_of(documents[0], budget)?, grammar_of(documents[1], budget)?], goal, allowance, budget)
}

pub fn search(
    documents: [&Document; 2],
    grammars: [Option<Cow<Grammar>>; 2],
    goal: Goal,
    allowance: u64,
    budget: &Budget,
) -> Result<Comparison> {
    let alphabet = merged_alphabet(documents);
    let [left, right] = reduced(grammars, &alphabet);
    let left = Side::of(documents[0], left, &alphabet, allowance, budget);
    let right = Side::of(documents[1], right, &alphabet, allowance, budget);
    let Some(checked) = left.horizon.min(right.horizon).min(MAX_LENGTH + 1).checked_sub(1) else {
        return Err(Error::OverBudget(
            "Stopped while searching short words: even the first is past the budget.".to_owned(),
        ));
    };
    let (mut only_left, mut only_right) = (left.region(&right, checked, false), right.region(&left, checked, false));
    let mut both = left.region(&right, checked, true);
    let mut probe = |own: &Side, other| {
        Region::from(Vec::from_iter(own.probe(other, checked, &mut both, &budget.aside(PROBE_FACTOR * allowance))))
    };
    let is_answered = goal == Goal::Difference && (only_left.is_inhabited || only_right.is_inhabited);
    if !is_answered && !only_left.is_inhabited {
        only_left = probe(&left, &right);
    }
    if !is_answered && !only_right.is_inhabited && goal != Goal::Excess {
        only_right = probe(&right, &left);
    }
    let is_sampled = left.grammar.is_some() || right.grammar.is_some();
    Ok(Comparison { is_sampled, ..Comparison::searched(alphabet, [only_left, only_right, both], checked) })
}
