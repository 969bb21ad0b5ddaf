//! Stencil automata and balanced grammars, as the visibly pushdown languages that they are.

use super::{Request, context_free, precedence};
use crate::budget::{Budget, MAX_DOCUMENT_BYTES};
use crate::diagnostics::Result;
use crate::document::Document;
use crate::notation::print::Made;
use crate::verbs::convert::trees::{self, is_balanced};

/// Whether some are balanced, and the others can meet them over a matrix.
pub fn can_meet(documents: &[&Document]) -> bool {
    documents.iter().any(|document| is_balanced(document))
        && documents.iter().all(|&document| is_balanced(document) || precedence::can_meet(&[document]))
}

/// The documents, with a VPA for each balanced one. None if such a VPA would be larger than a document may be.
pub fn as_visibly_pushdown(documents: &[&Document], budget: &Budget) -> Result<Option<Vec<Document>>> {
    let mut converted = Vec::new();
    for &document in documents {
        if !is_balanced(document) {
            converted.push(document.clone());
            continue;
        }
        let vpa = trees::vpa(document, budget)?;
        if vpa.size() > MAX_DOCUMENT_BYTES {
            return Ok(None);
        }
        converted.push(Document::of_operand(vpa)?);
    }
    Ok(Some(converted))
}

pub fn applies(request: &Request) -> bool {
    precedence::has(request.operation) && can_meet(request.operands)
}

pub fn combine(request: &Request, budget: &Budget) -> Result<Made> {
    match as_visibly_pushdown(request.operands, budget)? {
        Some(converted) => precedence::combine(&Request { operands: &Vec::from_iter(&converted), ..*request }, budget),
        None => context_free::combine(request, budget),
    }
}
