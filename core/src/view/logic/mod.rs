//! The views of a formula, and those that bring logic to other documents.

mod annotated;
mod construction;
mod evaluation;
mod part;
mod positions;
mod run_sets;
#[cfg(test)]
mod tests;
mod typeset;
mod verification;

use std::rc::Rc;

use super::run::Machine;
use super::{Needs, Pane, View};
use crate::diagnostics::Span;
use crate::document::Document;
use crate::document::formula::FormulaDocument;
use crate::document::opa::OpaDocument;
use crate::logic::formula::NodeId;

/// The id of the machine that steps down the formula.
const FORMULA: &str = "formula";
/// Past this, parts of the text no longer light up in the editor.
const MAX_LINKED_NODES: usize = 1_000;

pub const MACHINES: &[Machine] = &[Machine {
    id: FORMULA,
    title: "Formula",
    applies: Document::is::<FormulaDocument>,
    run: |scene| Ok(Rc::new(evaluation::Evaluation::of(scene)?)),
}];

pub const VIEWS: &[View] = &[
    View {
        id: "formula",
        title: "Formula",
        pane: Pane::Document,
        needs: Needs::Document,
        is_costly: false,
        applies: |document, _| document.is::<FormulaDocument>(),
        build: typeset::build,
    },
    View {
        id: "construction",
        title: "Construction",
        pane: Pane::Document,
        needs: Needs::Document,
        is_costly: true,
        applies: has_automata,
        build: construction::build,
    },
    View {
        id: "positions",
        title: "Positions",
        pane: Pane::Word,
        needs: Needs::Step,
        is_costly: false,
        applies: |_, machine| machine == FORMULA,
        build: positions::build,
    },
    View {
        id: "decision",
        title: "Satisfiability and validity",
        pane: Pane::Summary,
        needs: Needs::Document,
        is_costly: true,
        applies: has_automata,
        build: verification::decision,
    },
];

/// These come after the views that the other documents have of their own.
pub const VIEWS_OF_OTHERS: &[View] = &[
    View {
        id: "run-sets",
        title: "A, B, C",
        pane: Pane::Word,
        needs: Needs::Step,
        is_costly: false,
        applies: |document, machine| document.is::<OpaDocument>() && machine == super::precedence::OPA,
        build: run_sets::build,
    },
    View {
        id: "property",
        title: "Check a property",
        pane: Pane::Summary,
        needs: Needs::Document,
        is_costly: true,
        applies: |document, _| !document.is::<FormulaDocument>() && document.language.alphabet().size() > 1,
        build: verification::property,
    },
];

fn has_automata(document: &Document, _: &str) -> bool {
    document.get::<FormulaDocument>().is_some_and(|own| own.formula().logic.has_automata())
}

fn key(node: NodeId) -> String {
    format!("f{}", node.index())
}

/// The letters, and the parts of the formula as things that can light up.
pub fn highlights(document: &Document) -> Vec<(Span, String)> {
    let Some(document) = document.get::<FormulaDocument>() else { return Vec::new() };
    let nodes = document.formula().nodes.iter_enumerated().take(MAX_LINKED_NODES);
    let letters = document.letters.iter().map(|&span| (span, "is-terminal".to_owned()));
    nodes.map(|(id, node)| (node.span, format!("rule k-{}", key(id)))).chain(letters).collect()
}
