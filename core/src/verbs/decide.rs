//! Emptiness, universality and inclusion. Each asks whether some set of words is empty, and a "no" has a witness.

use super::compare::{Goal, QUICK_SHARE, Region, compare, is_past_a_limit, shortest};
use super::word::Word;
use crate::automata::fsa::Fsa;
use crate::automata::opa::Opa;
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::Document;
use crate::symbols::Alphabet;

/// What [`Document::decide`] can ask about a language.
///
/// ```
/// use opl_core::{Budget, Document, Question};
///
/// let (nested, any) = (Document::read("S -> a S b | a b")?, Document::read("%regex a*b*")?);
/// assert_eq!(nested.decide(Question::IncludedIn(&any), &Budget::default())?.answer(), Some(true));
/// # Ok::<(), opl_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Question<'a> {
    /// Does it have no word?
    Empty,
    /// Does it have every word over its alphabet?
    Universal,
    /// Does it have every word that is compatible with its matrix?
    Maximal,
    /// Is each of its words in that other language?
    IncludedIn(&'a Document),
}

/// The answer to a [`Question`].
///
/// ```
/// use opl_core::{Budget, Document, Question};
///
/// let decision = Document::read("S -> a S b | a b")?.decide(Question::Empty, &Budget::default())?;
/// assert_eq!(decision.answer(), Some(false));
/// assert_eq!(decision.witness().unwrap().text(), "ab");
/// # Ok::<(), opl_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decision {
    pub(crate) alphabet: Alphabet,
    /// The words that make the answer no.
    pub(crate) witnesses: Region,
    pub(crate) checked_up_to: Option<usize>,
}

impl Decision {
    /// A proved yes or no. None if a search found no witness, and theory gives no proof.
    pub fn answer(&self) -> Option<bool> {
        if self.witnesses.is_inhabited { Some(false) } else { self.checked_up_to.is_none().then_some(true) }
    }

    /// A shortest word that makes the answer no, unless it is too long to spell. One longer than
    /// [`Decision::checked_up_to`] need not be shortest, nor one of a regular language that a context-free one lacks.
    pub fn witness(&self) -> Option<Word> {
        self.witnesses.first_word(&self.alphabet)
    }

    /// The length up to which all words were searched, or None after a proof.
    pub fn checked_up_to(&self) -> Option<usize> {
        self.checked_up_to
    }
}

impl Document {
    /// Answers a question about the language, with a witness for a no.
    ///
    /// ```
    /// use opl_core::{Budget, Document, Question};
    ///
    /// let decision = Document::read("%regex (a|b)*a|ε")?.decide(Question::Universal, &Budget::default())?;
    /// assert_eq!(decision.witness().unwrap().text(), "b");
    /// # Ok::<(), opl_core::Error>(())
    /// ```
    pub fn decide(&self, question: Question, budget: &Budget) -> Result<Decision> {
        match question {
            Question::Empty => budget.temporarily(|| is_empty(self, budget)),
            Question::Universal => is_included(&all_words(self.language.alphabet(), true)?, self, budget),
            Question::Maximal => is_maximal(self, budget),
            Question::IncludedIn(whole) => is_included(self, whole, budget),
        }
    }
}

fn is_included(part: &Document, whole: &Document, budget: &Budget) -> Result<Decision> {
    let comparison = compare([part, whole], Goal::Excess, budget)?;
    let checked_up_to = if comparison.is_left_exact { None } else { comparison.checked_up_to };
    Ok(Decision { alphabet: comparison.alphabet, witnesses: comparison.only_left, checked_up_to })
}

/// Polynomial for every document that has a grammar, so for a nondeterministic automaton too.
fn is_empty(document: &Document, budget: &Budget) -> Result<Decision> {
    let (language, alphabet) = (&document.language, document.language.alphabet());
    let by_search = || is_included(document, &Document::of_operand(Fsa::new(alphabet.clone()))?, budget);
    if !language.is_context_free() {
        return by_search();
    }
    let grammar = match budget.attempt(QUICK_SHARE, || language.to_grammar(budget)) {
        Err(error) if is_past_a_limit(&error) => match budget.attempt(QUICK_SHARE, by_search) {
            Ok(decision) if decision.answer().is_some() => return Ok(decision),
            _ => language.to_grammar(budget)?,
        },
        grammar => grammar?,
    };
    let mut witnesses = shortest(&grammar, alphabet);
    witnesses.drop_unprintable_words(alphabet);
    Ok(Decision { alphabet: alphabet.clone(), witnesses, checked_up_to: None })
}

fn is_maximal(document: &Document, budget: &Budget) -> Result<Decision> {
    let matrix = document.conflict_free_matrix()?;
    is_included(&Document::of_operand(Opa::of_compatible_words(matrix))?, document, budget)
}

/// Σ*, or Σ⁺.
pub fn all_words(alphabet: &Alphabet, has_empty_word: bool) -> Result<Document> {
    let mut all = Fsa::new(alphabet.clone());
    let end = all.states.intern("q");
    let start = if has_empty_word { end } else { all.states.intern("p") };
    all.initial.insert(start);
    all.finals.insert(end);
    for letter in alphabet.letters() {
        all.add(start, Some(letter), end);
        all.add(end, Some(letter), end);
    }
    Document::of_operand(all)
}
