//! The views for a grammar as it was typed, for one that is not an OPG, and for what compiler courses add to one.

mod advice;
mod ambiguity;
pub mod conflict;
mod forms;
mod functions;
mod general;
mod reading;
mod shift_reduce;
#[cfg(test)]
mod tests;
pub mod values;

use super::precedence::OPA;
use super::run::Machine;
use super::{Needs, Pane, View};
use crate::diagnostics::{Diagnostic, Severity};
use crate::document::grammar::GrammarDocument;
use crate::document::{Document, exact_reader};

/// The id of the machine that parses with any grammar.
const EARLEY: &str = "earley";
/// The id of the view with the conversions.
const REPAIR: &str = "repair";

pub const MACHINES: &[Machine] =
    &[Machine { id: EARLEY, title: "Earley", applies: Document::is::<GrammarDocument>, run: general::run }];

fn shows_reading(document: &Document) -> bool {
    exact_reader(document.text()).is_none() && document.is::<GrammarDocument>()
}

/// The diagnostics that "How it was read" does not list.
pub fn without_guesses(document: &Document) -> Vec<Diagnostic> {
    let lists_notes = shows_reading(document);
    document.diagnostics().iter().filter(|found| !lists_notes || found.severity != Severity::Note).cloned().collect()
}

/// These come before the other subjects' views.
pub const FIRST_VIEWS: &[View] = &[
    View {
        id: "advice",
        title: "What to do",
        pane: Pane::Summary,
        needs: Needs::Document,
        is_costly: false,
        applies: |document, _| document.get().is_some_and(advice::is_needed),
        build: advice::build,
    },
    View {
        id: "reading",
        title: "How it was read",
        pane: Pane::Summary,
        needs: Needs::Document,
        is_costly: false,
        applies: |document, _| shows_reading(document),
        build: reading::build,
    },
    View {
        id: "tree",
        title: "Tree",
        pane: Pane::Word,
        needs: Needs::Step,
        is_costly: false,
        applies: |_, machine| machine == EARLEY,
        build: general::trees,
    },
];

pub const VIEWS: &[View] = &[
    View {
        id: "functions",
        title: "f, g",
        pane: Pane::Document,
        needs: Needs::Document,
        is_costly: true,
        applies: |document, _| document.is::<GrammarDocument>() && document.language.has_conflict_free_matrix(),
        build: functions::build,
    },
    View {
        id: REPAIR,
        title: "Repair",
        pane: Pane::Document,
        needs: Needs::Document,
        is_costly: true,
        applies: |document, _| document.is::<GrammarDocument>(),
        build: forms::build,
    },
];

/// These come after the trace.
pub const LAST_VIEWS: &[View] = &[View {
    id: "shift-reduce",
    title: "Shift-reduce",
    pane: Pane::Trace,
    needs: Needs::Step,
    is_costly: false,
    applies: |document, machine| machine == OPA && document.is::<GrammarDocument>(),
    build: shift_reduce::build,
}];
