//! Words as values.

use std::fmt;
use std::rc::Rc;

use crate::budget::Budget;
use crate::diagnostics::{Result, Span};
use crate::document::Document;
use crate::notation::word::{self, WordReader};
use crate::symbols::{Alphabet, Terminal};

/// A word, split into letters. Any document can be given it, and takes its letters by name.
///
/// ```
/// let grammar = opl_core::Document::read("%grammar\nE -> E + id | id")?;
/// let word = grammar.word("id+id")?;
/// assert_eq!(word.letters().collect::<Vec<_>>(), ["id", "+", "id"]);
///
/// let typo = grammar.word("id+x")?;
/// assert_eq!(typo.unknown().map(|span| span.start), Some(3));
/// # Ok::<(), opl_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Word {
    alphabet: Rc<Alphabet>,
    read: Rc<word::Word>,
}

impl Word {
    /// A word that a verb found.
    pub(crate) fn of(alphabet: &Alphabet, letters: &[Terminal]) -> Word {
        Word { alphabet: Rc::new(alphabet.clone()), read: Rc::new(word::spelt(alphabet, letters)) }
    }

    /// The names of its letters, up to the first [unknown](Word::unknown) one.
    pub fn letters(&self) -> impl ExactSizeIterator<Item = &str> {
        self.read.letters.iter().map(|&letter| self.alphabet.name(letter))
    }

    /// The first piece of its text that is no letter. No language has such a word.
    pub fn unknown(&self) -> Option<Span> {
        self.read.unknown
    }

    /// As it was typed or, for a word that a verb found, as text that reads back.
    pub fn text(&self) -> &str {
        &self.read.text
    }

    /// Its known letters by their names, whatever was typed for them.
    pub(crate) fn spelt(&self) -> String {
        word::print(&self.alphabet, &self.read.letters)
    }

    /// The same letters in another alphabet. The first that it lacks is unknown.
    pub(crate) fn over(&self, alphabet: &Alphabet) -> Rc<word::Word> {
        if *self.alphabet == *alphabet {
            return Rc::clone(&self.read);
        }
        let mut other = word::Word::clone(&self.read);
        other.letters = self.letters().map_while(|name| alphabet.find(name)).collect();
        if let Some(&span) = other.spans.get(other.letters.len()) {
            other.unknown = Some(span);
            other.spans.truncate(other.letters.len());
        }
        Rc::new(other)
    }
}

/// A text as one word for two documents: by the names of their letters, as their comparison spells words, or else as
/// either reads it. None if none of these knows all its letters.
pub fn word_of_both(documents: [&Document; 2], text: &str) -> Option<Word> {
    let alphabet = documents[0].language.alphabet().merged(documents[1].language.alphabet());
    let by_names = WordReader::new(&alphabet)
        .read(text)
        .map(|read| Word { alphabet: Rc::new(alphabet.clone()), read: Rc::new(read) });
    let readings = std::iter::once(by_names).chain(documents.into_iter().map(|document| document.word(text)));
    readings.flatten().find(|word| word.unknown().is_none())
}

/// Words are equal if they have the same letters, however those were typed.
impl PartialEq for Word {
    fn eq(&self, other: &Word) -> bool {
        self.letters().eq(other.letters()) && self.read.unknown_text() == other.read.unknown_text()
    }
}

impl Eq for Word {}

impl fmt::Display for Word {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.text())
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Word").field(&self.text()).finish()
    }
}

impl Document {
    /// Splits a text into this document's letters: at spaces, then by longest match, or with the grammar's own lexer.
    ///
    /// ```
    /// let word = opl_core::Document::read("S -> a S b | a b")?.word("aabb")?;
    /// assert_eq!(word.letters().len(), 4);
    /// # Ok::<(), opl_core::Error>(())
    /// ```
    pub fn word(&self, text: &str) -> Result<Word> {
        let read = Rc::new(self.language.read_word(text)?);
        Ok(Word { alphabet: Rc::new(self.language.alphabet().clone()), read })
    }

    /// Whether a word is in the language.
    ///
    /// ```
    /// use opl_core::{Budget, Document};
    ///
    /// let word = Document::read("S -> a S b | a b")?.word("aabb")?;
    /// assert!(Document::read("%regex a*b*")?.contains(&word, &Budget::default())?);
    /// # Ok::<(), opl_core::Error>(())
    /// ```
    pub fn contains(&self, word: &Word, budget: &Budget) -> Result<bool> {
        let word = word.over(self.language.alphabet());
        Ok(word.unknown.is_none() && self.language.accepts(&word.letters, budget)?)
    }

    /// Whether a text is a word of the language. It is split into letters as by [`Document::word`].
    ///
    /// ```
    /// use opl_core::{Budget, Document};
    ///
    /// assert!(!Document::read("S -> a S b | a b")?.accepts("aab", &Budget::default())?);
    /// # Ok::<(), opl_core::Error>(())
    /// ```
    pub fn accepts(&self, word: &str, budget: &Budget) -> Result<bool> {
        let word = self.language.read_word(word)?;
        Ok(word.unknown.is_none() && self.language.accepts(&word.letters, budget)?)
    }
}
