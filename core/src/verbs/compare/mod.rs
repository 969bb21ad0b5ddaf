//! How two languages relate: proved where a family can, and otherwise searched on short words.

pub mod short_words;

use super::combine::ALGEBRAS;
pub use crate::algebra::shortest::Region;
use crate::budget::Budget;
use crate::diagnostics::{Error, Result};
use crate::document::Document;
use crate::notation;
use crate::symbols::{Alphabet, Terminal};

/// How many words of each region are worth finding.
pub const EXAMPLE_WORDS: usize = 4;
/// A first attempt at a proof gets one part in this many of the budget.
const QUICK_PROOF: u64 = 16;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Comparison {
    /// The letters of the left document, then the new ones of the right.
    pub alphabet: Alphabet,
    pub only_left: Region,
    pub only_right: Region,
    pub both: Region,
    /// None if an empty region is proved empty. Otherwise it is only known to have no word up to this length.
    pub checked_up_to: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inclusion {
    Equal,
    Subset,
    Superset,
    Incomparable,
    Unknown,
}

impl Inclusion {
    pub fn id(self) -> &'static str {
        ["equal", "subset", "superset", "incomparable", "unknown"][self as usize]
    }
}

impl Comparison {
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

    /// A word as text that reads back.
    pub fn spell(&self, word: &[Terminal]) -> String {
        notation::word::print(&self.alphabet, word)
    }

    /// The relation in a sentence, given what to call the two languages.
    pub fn sentence(&self, left: &str, right: &str) -> String {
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
            Inclusion::Unknown => {
                format!("There is no difference up to length {length}. Longer words were not checked.")
            }
        }
    }
}

pub fn compare(left: &Document, right: &Document, budget: &Budget) -> Result<Comparison> {
    compare_searching(left, right, short_words::allowance(budget), budget)
}

/// With the steps that a search for short words may take on each side.
pub fn compare_searching(left: &Document, right: &Document, allowance: u64, budget: &Budget) -> Result<Comparison> {
    let search = || short_words::compare([left, right], allowance, budget);
    let prove = || ALGEBRAS.iter().find_map(|algebra| (algebra.compare)([left, right], budget)).unwrap_or_else(search);
    let quick = budget.attempt(QUICK_PROOF, prove);
    if !matches!(quick, Err(Error::OverBudget(_))) {
        return quick;
    }
    // A short word on each side settles the matter without the large automata.
    let is_settled = |found: &Comparison| {
        let is_shortest =
            |region: &Region| region.words.first().is_some_and(|word| Some(word.len()) <= found.checked_up_to);
        is_shortest(&found.only_left) && is_shortest(&found.only_right)
    };
    budget.attempt(QUICK_PROOF, search).ok().filter(is_settled).map_or_else(prove, Ok)
}
