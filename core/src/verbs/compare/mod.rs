//! How two languages relate: proved where a family can, and otherwise searched on short words.

mod comparison;
mod finite;
mod proofs;
mod same_rules;
mod short_words;
#[cfg(test)]
mod tests;

pub use self::comparison::{Comparison, Inclusion};
pub use self::proofs::shortest;
pub use crate::algebra::shortest::Region;
use crate::budget::Budget;
use crate::diagnostics::{Error, Result};
use crate::document::Document;
use crate::symbols::Alphabet;

/// How many words of each region are worth finding.
const EXAMPLE_WORDS: usize = 4;
/// What is tried before a full proof gets one part in this many of the budget.
pub const QUICK_SHARE: u64 = 16;
/// The search would never end, so it takes only this part of the budget, which keeps the answer quick.
const SEARCH_SHARE: u64 = 250;

/// What a comparison is for, and so which words end it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// A word only on the left, and one only on the right.
    Relation,
    /// A word on either side alone.
    Difference,
    /// A word only on the left.
    Excess,
}

impl Goal {
    /// Whether the words that a search found leave nothing for a proof to add.
    fn is_reached(self, found: &Comparison) -> bool {
        let [left, right] = [&found.only_left, &found.only_right]
            .map(|region| region.words.first().is_some_and(|word| Some(word.len()) <= found.checked_up_to));
        match self {
            Goal::Relation => left && right,
            Goal::Difference => left || right,
            Goal::Excess => left,
        }
    }
}

pub fn is_past_a_limit(error: &Error) -> bool {
    matches!(error, Error::OverBudget(_) | Error::TooLarge(_))
}

pub fn compare(documents: [&Document; 2], goal: Goal, budget: &Budget) -> Result<Comparison> {
    compare_searching(documents, goal, budget.steps_left() / SEARCH_SHARE, budget)
}

/// With the steps that a search for short words may take on each side.
///
/// A proof can explode where a short word would do. So a quick proof is followed by a search, and only then by the full
/// proof. If that fails too, a difference that was found still stands.
pub fn compare_searching(documents: [&Document; 2], goal: Goal, allowance: u64, budget: &Budget) -> Result<Comparison> {
    let prove = || proofs::strongest(documents, goal, allowance, budget);
    let found = match budget.attempt(QUICK_SHARE, prove) {
        Ok(quick) if quick.overrun.is_none() => return Ok(quick.without_unprintable_words()),
        Ok(partial) => Some(partial),
        Err(error) if is_past_a_limit(&error) => search(documents, goal, allowance, budget),
        Err(error) => return Err(error),
    };
    let comparison = match found {
        Some(found) if found.checked_up_to.is_none() || goal.is_reached(&found) => {
            Comparison { overrun: None, ..found }
        }
        Some(found) if found.only_left.is_inhabited || (goal != Goal::Excess && found.differs()) => {
            budget.temporarily(prove).unwrap_or_else(|error| Comparison { overrun: Some(error), ..found })
        }
        _ => budget.temporarily(prove)?,
    };
    Ok(comparison.without_unprintable_words())
}

/// The length up to which a search would compare a document with one of its own size.
pub fn search_depth(document: &Document, budget: &Budget) -> Result<usize> {
    let found = short_words::compare([document; 2], Goal::Excess, budget.steps_left() / SEARCH_SHARE, budget)?;
    Ok(found.checked_up_to.unwrap_or_default())
}

/// What can be found without the large automata, within a small part of the budget.
fn search(documents: [&Document; 2], goal: Goal, allowance: u64, budget: &Budget) -> Option<Comparison> {
    let quickly = || {
        // Where a grammar is too costly, every word is tried instead, which reaches less far.
        let grammars =
            documents.map(|document| budget.attempt(3, || short_words::grammar_of(document, budget)).ok().flatten());
        let found = short_words::search(documents, grammars, goal, allowance, budget)?;
        Ok(same_rules::proved_equal(documents, found, budget))
    };
    budget.attempt(QUICK_SHARE, quickly).ok()
}

fn merged_alphabet([left, right]: [&Document; 2]) -> Alphabet {
    left.language.alphabet().merged(right.language.alphabet())
}

impl Document {
    /// How this language, the left one, relates to another.
    ///
    /// The answer is proved where theory allows, as for regular languages and for compatible matrices. Elsewhere short
    /// words are searched, and [`Comparison::checked_up_to`] says how far.
    ///
    /// ```
    /// use opl_core::{Budget, Document, Inclusion};
    ///
    /// let (nested, any) = (Document::read("S -> a S b | a b")?, Document::read("%regex a+b+")?);
    /// assert_eq!(nested.compare(&any, &Budget::default())?.inclusion(), Inclusion::Subset);
    /// # Ok::<(), opl_core::Error>(())
    /// ```
    pub fn compare(&self, other: &Document, budget: &Budget) -> Result<Comparison> {
        compare([self, other], Goal::Relation, budget)
    }
}
