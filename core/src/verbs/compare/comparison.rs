//! The result of a comparison.

use super::Region;
use crate::diagnostics::Error;
use crate::notation;
use crate::symbols::{Alphabet, Terminal};
use crate::verbs::word::Word;

/// How two languages relate, with a word for each region of their Venn diagram.
///
/// ```
/// use opl_core::{Budget, Document, Inclusion};
///
/// let (even, any) = (Document::read("%regex (aa)*")?, Document::read("%regex a*")?);
/// let comparison = even.compare(&any, &Budget::default())?;
/// assert_eq!(comparison.inclusion(), Inclusion::Subset);
/// assert_eq!(comparison.only_right().unwrap().text(), "a");
/// assert_eq!((comparison.only_left(), comparison.checked_up_to()), (None, None));
/// # Ok::<(), opl_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Comparison {
    /// The letters of the left document, then the new ones of the right.
    pub(crate) alphabet: Alphabet,
    pub(crate) only_left: Region,
    pub(crate) only_right: Region,
    pub(crate) both: Region,
    /// None if an empty region is proved empty. Otherwise it is only known to have no word up to this length.
    pub(crate) checked_up_to: Option<usize>,
    /// Whether the left's own region is proved empty if it is, though the right's may have been only searched.
    pub(crate) is_left_exact: bool,
    /// Whether longer words were tried too, which takes a grammar.
    pub(crate) is_sampled: bool,
    /// Why a proof was given up.
    pub(crate) overrun: Option<Error>,
}

/// How the left language of a [`Comparison`] relates to the right one. All but the last are proved.
///
/// ```
/// use opl_core::{Budget, Document, Inclusion};
///
/// let (a, b) = (Document::read("%regex a*")?, Document::read("%regex b*")?);
/// assert_eq!(a.compare(&b, &Budget::default())?.inclusion(), Inclusion::Incomparable);
/// # Ok::<(), opl_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Inclusion {
    /// They have the same words.
    Equal,
    /// The right has every word of the left, and more.
    Subset,
    /// The left has every word of the right, and more.
    Superset,
    /// Each has a word that the other lacks.
    Incomparable,
    /// Only short words were searched. They may still be known to [differ](Comparison::differs).
    Unknown,
}

impl Inclusion {
    /// What `opl compare` calls it.
    pub fn id(self) -> &'static str {
        ["equal", "subset", "superset", "incomparable", "unknown"][self as usize]
    }
}

impl Comparison {
    pub(crate) fn proved(alphabet: Alphabet, [only_left, only_right, both]: [Region; 3]) -> Comparison {
        Comparison {
            alphabet,
            only_left,
            only_right,
            both,
            checked_up_to: None,
            is_left_exact: true,
            is_sampled: false,
            overrun: None,
        }
    }

    pub(crate) fn searched(alphabet: Alphabet, regions: [Region; 3], length: usize) -> Comparison {
        Comparison { checked_up_to: Some(length), is_left_exact: false, ..Comparison::proved(alphabet, regions) }
    }

    /// How they relate.
    pub fn inclusion(&self) -> Inclusion {
        match (self.only_left.is_inhabited, self.only_right.is_inhabited) {
            (true, true) => Inclusion::Incomparable,
            _ if self.checked_up_to.is_some() => Inclusion::Unknown,
            (false, false) => Inclusion::Equal,
            (false, true) => Inclusion::Subset,
            (true, false) => Inclusion::Superset,
        }
    }

    /// Whether some word is known to be in one language and not in the other.
    pub fn differs(&self) -> bool {
        self.only_left.is_inhabited || self.only_right.is_inhabited
    }

    /// A shortest word of the left language that the right lacks, unless none is known or it is too long to spell.
    /// One longer than [`Comparison::checked_up_to`] need not be shortest, nor one of a regular language that a
    /// context-free one lacks.
    pub fn only_left(&self) -> Option<Word> {
        self.only_left.first_word(&self.alphabet)
    }

    /// As [`Comparison::only_left`], for the right language.
    pub fn only_right(&self) -> Option<Word> {
        self.only_right.first_word(&self.alphabet)
    }

    /// As [`Comparison::only_left`], for a word of both languages.
    pub fn both(&self) -> Option<Word> {
        self.both.first_word(&self.alphabet)
    }

    /// The length up to which all words were searched, or None after a proof.
    pub fn checked_up_to(&self) -> Option<usize> {
        self.checked_up_to
    }

    /// The limit that stopped a proof, if the result is only what was found without it. A larger budget may then tell more.
    pub fn overrun(&self) -> Option<&Error> {
        self.overrun.as_ref()
    }

    pub(crate) fn without_unprintable_words(mut self) -> Comparison {
        for region in [&mut self.only_left, &mut self.only_right, &mut self.both] {
            region.drop_unprintable_words(&self.alphabet);
        }
        self
    }

    /// A word as text that reads back.
    pub(crate) fn spell(&self, word: &[Terminal]) -> String {
        notation::word::print(&self.alphabet, word)
    }

    /// The relation in a sentence, given what to call the two languages.
    pub(crate) fn sentence(&self, left: &str, right: &str) -> String {
        let length = self.checked_up_to.unwrap_or_default();
        let proper = |part: &str, whole: &str| format!("Every word of {part} is in {whole}, and {whole} has more.");
        let one_way = |larger: &str, other: &str| {
            format!(
                "They differ: {larger} has a word that {other} lacks. Up to length {length}, {other} has none that {larger} lacks."
            )
        };
        match self.inclusion() {
            Inclusion::Equal => format!("{left} and {right} have the same words."),
            Inclusion::Subset => proper(left, right),
            Inclusion::Superset => proper(right, left),
            Inclusion::Incomparable if self.both.is_inhabited || self.checked_up_to.is_some() => {
                format!("Each of {left} and {right} has a word that the other lacks.")
            }
            Inclusion::Incomparable => format!("{left} and {right} have no word in common."),
            Inclusion::Unknown if self.only_left.is_inhabited => one_way(left, right),
            Inclusion::Unknown if self.only_right.is_inhabited => one_way(right, left),
            Inclusion::Unknown if self.is_sampled => {
                format!("There is no difference up to length {length}, nor in a sample of longer words.")
            }
            Inclusion::Unknown => format!("There is no difference up to length {length}."),
        }
    }
}

/// With long names for letters, a word within the limit of letters could still fill the memory.
const MAX_WORD_BYTES: usize = 16 << 20;

impl Region {
    pub(crate) fn first_word(&self, alphabet: &Alphabet) -> Option<Word> {
        self.words.first().map(|letters| Word::of(alphabet, letters))
    }

    pub(crate) fn drop_unprintable_words(&mut self, alphabet: &Alphabet) {
        let bytes = |word: &[Terminal]| word.iter().map(|&letter| alphabet.name(letter).len() as u64).sum::<u64>();
        let printable = self.words.iter().take_while(|word| bytes(word) <= MAX_WORD_BYTES as u64).count();
        self.words.truncate(printable);
    }
}
