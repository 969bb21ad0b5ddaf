//! What the site shows of a document, as [figures](crate::figure).
//!
//! A *view* is a function from a [`Scene`] (document, word, step, settings) to blocks. A *machine* turns a word into a
//! run that can be stepped. Both are found in the lists below, so the page needs to know no kind of document.

mod automata;
pub mod compare;
pub mod course;
mod diagram;
mod families;
mod keys;
mod logic;
mod marks;
mod paging;
pub mod parallel;
mod precedence;
mod protocol;
mod repair;
mod run;
mod scene;
mod session;
mod solution;
mod spell;
#[cfg(test)]
mod testing;
mod tree;

pub(crate) use families::{classes, heights, plain_run};
pub(crate) use precedence::stepping::whole_trace;
pub use protocol::{Analysis, Mark, Needs, Offer, Pane, Query, Source, Status, Tab};
pub use session::Session;

use self::run::Machine;
use self::scene::Scene;
pub use crate::budget::{MAX_DOCUMENT_BYTES, Progress};
use crate::diagnostics::Result;
use crate::document::Document;
pub use crate::document::settings::Settings;
use crate::figure::Block;
pub use crate::notation::foreign::pomc::with_includes;
use crate::starter::{entries, stop};

#[derive(Clone, Copy)]
struct View {
    /// Stored in links and saved work, so it never changes. Of several views with one id, the first that applies is
    /// taken.
    id: &'static str,
    title: &'static str,
    pane: Pane,
    needs: Needs,
    /// A costly view is computed on a second worker, so that it never delays the others.
    is_costly: bool,
    /// Also gets the id of the chosen machine, which is empty if the document has none.
    applies: fn(&Document, &str) -> bool,
    build: fn(&Scene) -> Result<Vec<Block>>,
}

/// In the order of their tabs.
const VIEWS: &[&[View]] = &[
    // One line for each subject.
    logic::VIEWS,
    repair::FIRST_VIEWS,
    tree::VIEWS,
    automata::VIEWS,
    precedence::VIEWS,
    repair::VIEWS,
    families::VIEWS,
    run::VIEWS,
    repair::LAST_VIEWS,
    logic::VIEWS_OF_OTHERS,
];

/// The first that applies to a document is its default.
const MACHINES: &[&[Machine]] = &[
    // One line for each subject.
    logic::MACHINES,
    automata::MACHINES,
    precedence::MACHINES,
    repair::MACHINES,
    families::MACHINES,
];

fn all_views() -> impl Iterator<Item = &'static View> {
    entries!(VIEWS: View, |view| match view.id.as_bytes() {
        b"advice" | b"reading" | b"matrix" | b"tree" | b"step" | b"trace" => view,
        _ => View { build: |_| stop(), ..view },
    })
}

fn all_machines() -> impl Iterator<Item = &'static Machine> {
    entries!(MACHINES: Machine, |machine| match machine.id.as_bytes() {
        b"opa" => machine,
        _ => Machine { run: |_| stop(), ..machine },
    })
}
