//! The views of OPAs and VPAs as documents of their own.

pub mod grid;
mod nesting;
pub mod partition;
#[cfg(test)]
mod tests;
mod vpa_diagram;
mod vpa_run;

use std::rc::Rc;

use self::vpa_run::VpaRun;
use super::run::Machine;
use super::{Needs, Pane, View};
use crate::document::Document;
use crate::document::opa::OpaDocument;
use crate::document::vpa::VpaDocument;

/// The id of the machine whose run is a [`VpaRun`].
const VPA: &str = "vpa";

pub const MACHINES: &[Machine] = &[Machine {
    id: VPA,
    title: "Visibly pushdown",
    applies: Document::is::<VpaDocument>,
    run: |scene| Ok(Rc::new(VpaRun::of(scene)?)),
}];

pub const VIEWS: &[View] = &[
    View {
        id: "matrix",
        title: "Matrix",
        pane: Pane::Document,
        needs: Needs::Document,
        is_costly: false,
        applies: |document, _| document.is::<OpaDocument>(),
        build: grid::build,
    },
    View {
        id: "automaton",
        title: "Automaton",
        pane: Pane::Document,
        needs: Needs::Step,
        is_costly: true,
        applies: |_, machine| machine == VPA,
        build: vpa_diagram::build,
    },
    View {
        id: "nesting",
        title: "Calls and returns",
        pane: Pane::Word,
        needs: Needs::Step,
        is_costly: false,
        applies: |_, machine| machine == VPA,
        build: nesting::matching,
    },
    View {
        id: "chains",
        title: "Chains and μ",
        pane: Pane::Word,
        needs: Needs::Step,
        is_costly: false,
        applies: |_, machine| machine == VPA,
        build: nesting::chains,
    },
];
