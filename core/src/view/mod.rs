//! What the site shows of a document, as [figures](crate::figure).
//!
//! A *view* is a function from a `Scene` (document, word, step, settings) to blocks. A *machine* turns a word into a
//! run that can be stepped. Both are listed in `registry`, so the page needs to know no kind of document.

pub mod compare;
pub mod course;
mod extent;
mod fsa;
mod grammar;
mod logic;
mod opa;
pub mod parallel;
mod parsing;
mod parts;
mod pda;
mod precedence;
mod protocol;
mod registry;
mod run;
mod scene;
mod session;
mod solution;
mod stencil;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod vpa;

pub use extent::Extent;
pub use protocol::{Analysis, Mark, Needs, Offer, Pane, Query, Source, Status, Tab};
pub use session::Session;

pub use crate::budget::{MAX_DOCUMENT_BYTES, Progress};
pub use crate::document::settings::Settings;
pub use crate::notation::foreign::pomc::with_includes;
