//! The views of a formula, and those that bring logic to other documents.

mod annotated;
pub mod construction;
pub mod evaluation;
mod part;
pub mod positions;
pub mod run_sets;
#[cfg(test)]
mod tests;
pub mod typeset;
pub mod verification;

use crate::diagnostics::Span;
use crate::document::Document;
use crate::document::formula::FormulaDocument;
use crate::logic::formula::NodeId;

/// Past this, parts of the text no longer light up in the editor.
const MAX_LINKED_NODES: usize = 1_000;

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
