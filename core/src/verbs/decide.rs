//! Emptiness, universality and inclusion. Each asks whether some set of words is empty, and a "no" has a witness.

use super::compare::{Region, compare};
use crate::automata::fsa::Fsa;
use crate::automata::opa::Opa;
use crate::budget::Budget;
use crate::diagnostics::{Error, Result};
use crate::document::Document;
use crate::grammar::Symbol;
use crate::grammar::sentences::Shortest;
use crate::notation;
use crate::symbols::Alphabet;

pub struct Decision {
    pub alphabet: Alphabet,
    /// The words that make the answer no.
    pub witnesses: Region,
    /// As in a [`Comparison`](super::compare::Comparison).
    pub checked_up_to: Option<usize>,
}

impl Decision {
    /// None if it is undecided.
    pub fn answer(&self) -> Option<bool> {
        if self.witnesses.is_inhabited { Some(false) } else { self.checked_up_to.is_none().then_some(true) }
    }
}

pub fn is_included(part: &Document, whole: &Document, budget: &Budget) -> Result<Decision> {
    let comparison = compare(part, whole, budget)?;
    // What a regular language lacks of any other is found exactly, even where the converse is left open.
    let checked_up_to = comparison.checked_up_to.filter(|_| !whole.language.is_regular());
    Ok(Decision { alphabet: comparison.alphabet, witnesses: comparison.only_left, checked_up_to })
}

/// Polynomial for every document that has a grammar, so for a nondeterministic automaton too.
pub fn is_empty(document: &Document, budget: &Budget) -> Result<Decision> {
    let alphabet = document.language.alphabet().clone();
    let in_general = || is_included(document, &regular(&Fsa::new(alphabet.clone()))?, budget);
    let grammar = match document.language.to_grammar(budget) {
        Err(Error::Unsupported(_)) => return in_general(),
        grammar => grammar?,
    };
    let grammar = grammar.without_repetition();
    let (shortest, axiom) = (Shortest::of(&grammar), [Symbol::Nonterminal(grammar.axiom)]);
    let mut witnesses =
        Region { words: Vec::from_iter(shortest.word(&axiom)), is_inhabited: shortest.length(&axiom).is_some() };
    if witnesses.is_inhabited && witnesses.words.is_empty() {
        witnesses.words = in_general()?.witnesses.words;
    }
    Ok(Decision { alphabet, witnesses, checked_up_to: None })
}

/// Whether the language is Σ*.
pub fn is_universal(document: &Document, budget: &Budget) -> Result<Decision> {
    let mut all = Fsa::new(document.language.alphabet().clone());
    let state = all.states.intern("q");
    all.initial.insert(state);
    all.finals.insert(state);
    all.alphabet.letters().for_each(|letter| all.add(state, Some(letter), state));
    is_included(&regular(&all)?, document, budget)
}

/// Whether the language has every word that is compatible with its matrix.
pub fn is_maximal(document: &Document, budget: &Budget) -> Result<Decision> {
    let language = &document.language;
    let matrix = language.matrix().filter(|_| language.has_conflict_free_matrix());
    let matrix =
        matrix.ok_or_else(|| Error::Conflict("The document has no precedence matrix without conflicts.".to_owned()))?;
    is_included(&Document::read(&notation::opa::print(&Opa::of_compatible_words(matrix)))?, document, budget)
}

fn regular(fsa: &Fsa) -> Result<Document> {
    Document::read(&notation::fsa::print(fsa))
}
