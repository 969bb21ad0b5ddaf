//! The views and machines of the families around operator precedence.

mod automaton;
pub mod classes;
mod conflicts;
mod constructions;
mod cyk;
mod derivations;
pub mod fsa;
pub mod heights;
mod parsing;
mod pda;
pub mod plain_run;
mod stencil;
mod tables;
#[cfg(test)]
mod tests;

use super::run::Machine;
use super::scene::Scene;
use super::{Needs, Pane, View};
use crate::automata::stencil::Direction;
use crate::diagnostics::Result;
use crate::document::Document;
use crate::document::fsa::FsaDocument;
use crate::document::grammar::GrammarDocument;
use crate::document::pda::PdaDocument;
use crate::document::stencil::StencilDocument;
use crate::figure::Block;
use crate::grammar::parsing::lr::Method;

const fn lr_machine<const METHOD: usize>() -> Machine {
    Machine {
        id: Method::ALL[METHOD].id(),
        title: Method::ALL[METHOD].title(),
        applies: Document::is::<GrammarDocument>,
        run: |scene| parsing::run(scene, Some(Method::ALL[METHOD])),
    }
}

fn is_written(document: &Document, direction: Direction) -> bool {
    document.get::<StencilDocument>().is_some_and(|own| own.automaton.direction == direction)
}

pub const MACHINES: &[Machine] = &[
    Machine { id: "fsa", title: "Finite automaton", applies: Document::is::<FsaDocument>, run: fsa::run },
    Machine { id: "pda", title: "Pushdown automaton", applies: Document::is::<PdaDocument>, run: pda::run },
    // A stencil automaton runs both ways, and by default the way it is written.
    Machine {
        id: "top-down",
        title: "Top-down",
        applies: |document| is_written(document, Direction::TopDown),
        run: |scene| stencil::run(scene, Direction::TopDown),
    },
    Machine {
        id: "bottom-up",
        title: "Bottom-up",
        applies: Document::is::<StencilDocument>,
        run: |scene| stencil::run(scene, Direction::BottomUp),
    },
    Machine {
        id: "top-down",
        title: "Top-down",
        applies: |document| is_written(document, Direction::BottomUp),
        run: |scene| stencil::run(scene, Direction::TopDown),
    },
    Machine {
        id: parsing::LL,
        title: "LL(1)",
        applies: Document::is::<GrammarDocument>,
        run: |scene| parsing::run(scene, None),
    },
    lr_machine::<0>(),
    lr_machine::<1>(),
    lr_machine::<2>(),
    lr_machine::<3>(),
];

/// A costly view of one kind of document.
const fn view<L: crate::document::language::Language>(
    id: &'static str,
    title: &'static str,
    pane: Pane,
    needs: Needs,
    build: fn(&Scene) -> Result<Vec<Block>>,
) -> View {
    View { id, title, pane, needs, is_costly: true, applies: |document, _| document.is::<L>(), build }
}

pub const VIEWS: &[View] = &[
    view::<GrammarDocument>("classes", "Classes", Pane::Summary, Needs::Document, classes::build),
    view::<GrammarDocument>("tables", "LL/LR", Pane::Document, Needs::Document, tables::build),
    view::<GrammarDocument>("derivation", "Derivation", Pane::Word, Needs::Word, derivations::build),
    View {
        is_costly: false,
        ..view::<FsaDocument>("automaton", "Automaton", Pane::Document, Needs::Document, fsa::diagram)
    },
    view::<FsaDocument>("subsets", "Subsets", Pane::Document, Needs::Document, constructions::subsets),
    view::<FsaDocument>("minimal", "Minimal", Pane::Document, Needs::Document, constructions::minimal),
    View {
        is_costly: false,
        ..view::<FsaDocument>("pumping", "Run and pumping", Pane::Word, Needs::Word, fsa::pumping)
    },
    View {
        is_costly: false,
        ..view::<PdaDocument>("automaton", "Automaton", Pane::Document, Needs::Document, pda::diagram)
    },
    view::<PdaDocument>(
        "height-determinism",
        "Height-determinism",
        Pane::Document,
        Needs::Document,
        heights::determinism,
    ),
    view::<PdaDocument>("heights", "Stack heights", Pane::Word, Needs::Step, heights::plot),
    View {
        is_costly: false,
        applies: |document, _| {
            document.is::<PdaDocument>() && crate::notation::foreign::jflap::is_jflap(document.text())
        },
        ..view::<PdaDocument>("acceptance", "Acceptance", Pane::Summary, Needs::Document, pda::acceptance_choice)
    },
    View {
        is_costly: false,
        ..view::<StencilDocument>("automaton", "Automaton", Pane::Document, Needs::Document, stencil::transitions)
    },
    View { is_costly: false, ..view::<StencilDocument>("tree", "Tree", Pane::Word, Needs::Step, stencil::tree) },
];

/// A choice and what is shown for it. The choice stays when that fails, so that another can be chosen.
fn under(choice: Block, content: Result<Vec<Block>>) -> Vec<Block> {
    std::iter::once(choice).chain(content.unwrap_or_else(|error| vec![Block::Failure(error)])).collect()
}
