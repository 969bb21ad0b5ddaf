//! What a teacher should know about an exercise before handing it out.

use super::{Exercise, Kind};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::Document;
use crate::figure::{Block, Tone};
use crate::verbs::compare::search_depth;
use crate::verbs::decide::Question;
use crate::view::{Session, Source};

fn warning(text: impl Into<String>) -> Block {
    Block::Paragraph(Tone::Warning, text.into().into())
}

impl Session {
    /// Whether the exercise has a solution, and how far its answers are checked.
    pub fn advise(&mut self, exercise: &Exercise) -> Result<Vec<Block>> {
        let source = Source { text: exercise.document.as_str().into(), settings: exercise.settings.for_reading() };
        let (subject, budget) = (self.subject(&source)?, self.budget(&source));
        match exercise.kind {
            Kind::Witness => witness(&subject.document, &Document::read(&exercise.other)?, &budget),
            kind if kind.is_written() => written(kind, &subject.document, &budget),
            _ => Ok(Vec::new()),
        }
    }
}

fn witness(reference: &Document, other: &Document, budget: &Budget) -> Result<Vec<Block>> {
    let decision = reference.decide(Question::IncludedIn(other), budget)?;
    Ok(match (decision.answer(), decision.checked_up_to()) {
        (Some(false), _) => Vec::new(),
        (_, None) => vec![warning("This exercise has no solution: the second document has every word of the first.")],
        (_, Some(length)) => {
            vec![warning(format!("This exercise may have no solution. There is none up to length {length}."))]
        }
    })
}

fn written(kind: Kind, reference: &Document, budget: &Budget) -> Result<Vec<Block>> {
    let (language, mut blocks) = (&reference.language, Vec::new());
    let is_precedence = language.has_conflict_free_matrix();
    if kind == Kind::Opg && !is_precedence && !language.is_regular() {
        blocks.push(warning(
            "This exercise may have no solution. Your document has no matrix without conflicts, and some languages, such \
             as the even palindromes, have no operator precedence grammar. Use one as the document to be sure.",
        ));
    }
    let exact = if language.is_regular() {
        "An answer is proved right or wrong if it is regular, or has a matrix without conflicts."
    } else if is_precedence {
        "An answer is proved right or wrong if it is an operator precedence grammar or automaton that never \
         gives two letters another relation than yours does."
    } else {
        "Few answers can be proved right, since your document is not an operator precedence grammar or automaton. \
         The workbench may be able to convert it."
    };
    let length = search_depth(reference, budget)?;
    blocks.push(Block::caption(format!(
        "{exact} The others are checked on all words up to a length of about {length}, and on a sample of longer ones. \
         If that finds no mistake, they are marked “likely right”."
    )));
    Ok(blocks)
}
