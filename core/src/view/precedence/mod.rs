//! The views of a precedence matrix, and of an OPA's run.

pub mod automaton;
pub mod chains;
pub mod configuration;
mod ending;
pub mod matrix;
mod sets;
pub mod stepping;
#[cfg(test)]
mod tests;
pub mod why;

use std::rc::Rc;

use super::run::Machine;
use super::{Needs, Pane, View};
use crate::document::grammar::GrammarDocument;

/// The id of the machine whose run is an [`OpaRun`](crate::verbs::trace::opa::OpaRun).
pub const OPA: &str = "opa";

pub const MACHINES: &[Machine] = &[Machine {
    id: OPA,
    title: "Precedence",
    applies: |document| document.language.has_conflict_free_matrix(),
    run: |scene| Ok(Rc::new(scene.document.language.run_opa(&*scene.word()?, scene.budget)?)),
}];

pub const VIEWS: &[View] = &[
    View {
        id: "matrix",
        title: "Matrix",
        pane: Pane::Document,
        needs: Needs::Document,
        is_costly: false,
        applies: |document, _| document.is::<GrammarDocument>() || document.language.matrix().is_some(),
        build: matrix::build,
    },
    View {
        id: "sets",
        title: "Sets",
        pane: Pane::Document,
        needs: Needs::Document,
        is_costly: false,
        applies: |document, _| document.get::<GrammarDocument>().is_some_and(|grammar| grammar.precedences.is_some()),
        build: sets::build,
    },
    View {
        id: "automaton",
        title: "Automaton",
        pane: Pane::Document,
        needs: Needs::Step,
        is_costly: true,
        applies: |_, machine| machine == OPA,
        build: automaton::build,
    },
    View {
        id: "chains",
        title: "Chains and μ",
        pane: Pane::Word,
        needs: Needs::Step,
        is_costly: false,
        applies: |_, machine| machine == OPA,
        build: chains::build,
    },
];
