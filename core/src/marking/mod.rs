//! The one judge of whether an answer has the right language, for the site, the command line and the library.

use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::{Document, Kind, exact_reader};
use crate::notation::automaton::directive_line;
use crate::verbs::compare::{Goal, compare};
use crate::verbs::word::Word;

/// Whether an answer has the language of a reference.
///
/// ```
/// use opl_core::{Budget, Document, Grade};
///
/// let reference = Document::read("S -> a S b | a b")?;
/// match reference.grade(&Document::read("S -> a S b | ε")?, &Budget::default())? {
///     Grade::Wrong { counterexample: Some(word), is_missing: false, .. } => assert_eq!(word.text(), "ε"),
///     other => panic!("{other:?}"),
/// }
/// # Ok::<(), opl_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Grade {
    /// The languages are proved equal.
    Correct,
    /// A search found no difference, but theory gives no proof.
    #[non_exhaustive]
    Likely {
        /// No word up to this length tells the two apart.
        checked_up_to: usize,
    },
    /// The languages differ.
    #[non_exhaustive]
    Wrong {
        /// The shortest word found that tells them apart, unless it is too long to spell.
        counterexample: Option<Word>,
        /// Whether the answer lacks that word, rather than having it.
        is_missing: bool,
    },
}

impl Grade {
    /// What `opl grade` calls it.
    pub fn id(&self) -> &'static str {
        match self {
            Grade::Correct => "correct",
            Grade::Likely { .. } => "likely",
            Grade::Wrong { .. } => "wrong",
        }
    }

    /// The verdict in a sentence about the answer.
    pub fn detail(&self) -> String {
        match self {
            Grade::Correct => "Proved equal to the reference.".to_owned(),
            Grade::Likely { checked_up_to } => format!("No difference up to length {checked_up_to}; not proved."),
            Grade::Wrong { is_missing: true, .. } => "It rejects a word of the reference.".to_owned(),
            Grade::Wrong { is_missing: false, .. } => "It accepts a word that the reference does not.".to_owned(),
        }
    }
}

impl Document {
    /// Reads an answer to this document, the reference. Where a typed grammar leaves open how its words split into
    /// symbols, the reference's letters decide.
    ///
    /// ```
    /// use opl_core::{Budget, Document, Grade};
    ///
    /// let reference = Document::read("S -> a S b | a c b")?;
    /// let answer = reference.read_answer("S -> a S b | acb")?;
    /// assert_eq!(reference.grade(&answer, &Budget::default())?, Grade::Correct);
    /// # Ok::<(), opl_core::Error>(())
    /// ```
    pub fn read_answer(&self, text: &str) -> Result<Document> {
        let (plain, alphabet) = (Document::read(text)?, self.language.alphabet());
        let foreign = |answer: &Document| answer.letters().filter(|name| alphabet.find(name).is_none()).count();
        if foreign(&plain) == 0 || plain.kind() != Kind::Grammar || exact_reader(text).is_some() {
            return Ok(plain);
        }
        // On a line of its own at the end, so that places stay as they are, and the text shows how it was read.
        let declared = Document::read(&format!("{text}\n{}", directive_line("%terminal", self.letters())));
        Ok(declared.ok().filter(|declared| foreign(declared) < foreign(&plain)).unwrap_or(plain))
    }

    /// Marks an answer against this document, the reference.
    ///
    /// ```
    /// use opl_core::{Budget, Document, Grade};
    ///
    /// let (reference, answer) = (Document::read("%regex (a|b)*")?, Document::read("%regex (a*b*)*")?);
    /// assert_eq!(reference.grade(&answer, &Budget::default())?, Grade::Correct);
    /// # Ok::<(), opl_core::Error>(())
    /// ```
    pub fn grade(&self, answer: &Document, budget: &Budget) -> Result<Grade> {
        let comparison = compare([self, answer], Goal::Difference, budget)?;
        let differences = [(&comparison.only_left, true), (&comparison.only_right, false)]
            .into_iter()
            .filter(|(region, _)| region.is_inhabited);
        let shortest = differences.min_by_key(|(region, _)| region.words.first().map_or(usize::MAX, Vec::len));
        Ok(match (shortest, comparison.checked_up_to) {
            (Some((region, is_missing)), _) => {
                Grade::Wrong { counterexample: region.first_word(&comparison.alphabet), is_missing }
            }
            (None, Some(checked_up_to)) => Grade::Likely { checked_up_to },
            (None, None) => Grade::Correct,
        })
    }
}
