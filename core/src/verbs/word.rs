//! Words as values.

use std::fmt;
use std::rc::Rc;

use crate::budget::Budget;
use crate::diagnostics::{Result, Span};
use crate::document::Document;
use crate::notation::word::{self, WordReader};
use crate::symbols::{Alphabet, Terminal};

/// A word, split into letters. Any document can be given it, and takes its letters by name. Only if the word
/// has an [unknown](Word::unknown) piece does another document read its text afresh.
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

    /// The first piece of its text that is no letter.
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

    /// The same letters for a document, to which the first that it lacks is unknown.
    pub(crate) fn for_document(&self, document: &Document) -> Result<Rc<word::Word>> {
        let alphabet = document.language.alphabet();
        if *self.alphabet == *alphabet {
            return Ok(Rc::clone(&self.read));
        } else if self.read.unknown.is_some() {
            return document.language.read_word(self.text()).map(Rc::new);
        }
        let letters: Vec<Terminal> = self.letters().map_while(|name| alphabet.find(name)).collect();
        if letters.len() == self.read.letters.len() {
            return Ok(Rc::new(word::Word { letters, ..word::Word::clone(&self.read) }));
        }
        // Spelt out, so that the unknown piece is the letter's name, and not a number that was typed for it.
        let mut spelt = word::spelt(&self.alphabet, &self.read.letters[..=letters.len()]);
        Ok(Rc::new(word::Word { unknown: spelt.spans.pop(), letters, ..spelt }))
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
        let [rest, other_rest] = [self, other].map(|word| word.unknown().map(|span| &word.text()[span.start..]));
        self.letters().eq(other.letters()) && rest == other_rest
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
        let word = word.for_document(self)?;
        Ok(word.unknown.is_none() && budget.temporarily(|| self.language.accepts(&word.letters, budget))?)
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
        Ok(word.unknown.is_none() && budget.temporarily(|| self.language.accepts(&word.letters, budget))?)
    }
}
