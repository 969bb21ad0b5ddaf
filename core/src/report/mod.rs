//! What the command line prints: each verb's result for people, and as JSON.

mod algebra;
mod classify;
mod grade;
mod logic;
mod matrix;
mod output;
mod trace;

pub use algebra::{combine, compare, convert, decide};
pub use classify::{classify, heights};
pub use grade::Graded;
pub use logic::satisfiability;
pub use matrix::matrix;
pub use output::Output;
pub use trace::trace;

pub use crate::budget::MAX_DOCUMENT_BYTES;
pub use crate::document::settings::Settings;
pub use crate::notation::encoding::{Decoded, decode};
pub use crate::notation::foreign::pomc::with_includes;

/// The exit status tells these apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Yes = 0,
    No = 1,
    Undecided = 3,
}

impl From<bool> for Answer {
    fn from(is_yes: bool) -> Answer {
        if is_yes { Answer::Yes } else { Answer::No }
    }
}
