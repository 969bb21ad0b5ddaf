//! Whether an answer denotes the same language as a reference.

use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::Document;
use crate::verbs::compare::compare;

pub enum Grade {
    Proved,
    /// No word up to this length tells the two apart.
    CheckedUpTo(usize),
    /// The word is None if the shortest is past the limit of a word.
    Wrong {
        word: Option<String>,
        is_missing: bool,
    },
}

pub fn grade(reference: &Document, answer: &Document, budget: &Budget) -> Result<Grade> {
    let comparison = compare(reference, answer, budget)?;
    let differences = [(&comparison.only_left, true), (&comparison.only_right, false)]
        .into_iter()
        .filter(|(region, _)| region.is_inhabited);
    Ok(match differences.min_by_key(|(region, _)| region.words.first().map_or(usize::MAX, Vec::len)) {
        Some((region, is_missing)) => {
            Grade::Wrong { word: region.words.first().map(|word| comparison.spell(word)), is_missing }
        }
        None => comparison.checked_up_to.map_or(Grade::Proved, Grade::CheckedUpTo),
    })
}
