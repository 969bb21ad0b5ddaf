//! Every view and every machine, a line each.

use std::rc::Rc;

use super::Pane::{Document as OfDocument, Step as OfStep, Summary, Trace as OfRun, Word as OfWord};
use super::run::Machine;
use super::scene::Scene;
use super::{Needs, Pane, fsa, grammar, logic, opa, parsing, pda, precedence, run, stencil, vpa};
use crate::automata::stencil::Direction;
use crate::diagnostics::Result;
use crate::document::Document;
use crate::document::formula::FormulaDocument;
use crate::document::fsa::FsaDocument;
use crate::document::grammar::GrammarDocument;
use crate::document::language::Language;
use crate::document::opa::OpaDocument;
use crate::document::pda::PdaDocument;
use crate::document::stencil::StencilDocument;
use crate::document::vpa::VpaDocument;
use crate::figure::Block;
use crate::grammar::parsing::lr::Method;
use crate::starter::{entries, stop};

#[derive(Clone, Copy)]
pub struct View {
    /// Stored in links and saved work, so it never changes. Of several views with one id, the first that applies is
    /// taken.
    pub id: &'static str,
    pub title: &'static str,
    pub pane: Pane,
    pub needs: Needs,
    /// A costly view is computed on a second worker, so that it never delays the others.
    pub is_costly: bool,
    is_in_starter: bool,
    /// Also gets the id of the chosen machine, which is empty if the document has none.
    pub applies: Applies,
    pub build: Build,
}

type Applies = fn(&Document, &str) -> bool;
type Build = fn(&Scene) -> Result<Vec<Block>>;

/// A view of one kind of document, or of those of that kind that meet a condition.
macro_rules! of {
    ($kind:ty, $build:path) => {
        (|document, _| document.is::<$kind>(), $build)
    };
    ($kind:ty, $build:path, if $condition:expr) => {
        (|document, machine| document.get::<$kind>().is_some_and(|own| $condition(own, document, machine)), $build)
    };
}

/// A view of one machine's run.
macro_rules! on {
    ($machine:expr, $build:path) => {
        (|_, machine| machine == $machine, $build)
    };
}

/// It follows the stepper, unless its pane is about the document alone.
const fn view(id: &'static str, title: &'static str, pane: Pane, (applies, build): (Applies, Build)) -> View {
    let needs = if matches!(pane, Summary | OfDocument) { Needs::Document } else { Needs::Step };
    View { id, title, pane, needs, is_costly: false, is_in_starter: false, applies, build }
}

impl View {
    const fn needing(self, needs: Needs) -> View {
        View { needs, ..self }
    }

    const fn costly(self) -> View {
        View { is_costly: true, ..self }
    }

    const fn in_starter(self) -> View {
        View { is_in_starter: true, ..self }
    }
}

/// In the order of their tabs.
#[rustfmt::skip]
const VIEWS: &[View] = &[
    view("formula", "Formula", OfDocument, of!(FormulaDocument, logic::typeset::build)),
    view("construction", "Construction", OfDocument, of!(FormulaDocument, logic::construction::build, if has_automata)).costly(),
    view("positions", "Positions", OfWord, on!(FORMULA, logic::positions::build)),
    view("decision", "Satisfiability and validity", Summary, of!(FormulaDocument, logic::verification::decision, if has_automata)).costly(),
    view("advice", "What to do", Summary, of!(GrammarDocument, grammar::advice::build, if needs_advice)).in_starter(),
    view("reading", "How it was read", Summary, of!(GrammarDocument, grammar::reading::build, if was_guessed)).in_starter(),
    view("tree", "Tree", OfWord, on!(EARLEY, parsing::earley::trees)).in_starter(),
    view("tree", "Tree", OfWord, of!(GrammarDocument, grammar::tree::build)).in_starter(),
    view("matrix", "Matrix", OfDocument, of!(OpaDocument, opa::grid::build)),
    view("automaton", "Automaton", OfDocument, on!(VPA, vpa::automaton::build)).needing(Needs::Step).costly(),
    view("nesting", "Calls and returns", OfWord, on!(VPA, vpa::nesting::matching)),
    view("chains", "Chains and μ", OfWord, on!(VPA, vpa::nesting::chains)),
    view("matrix", "Matrix", OfDocument, (has_matrix_tab, precedence::matrix::build)).in_starter(),
    view("sets", "Sets", OfDocument, of!(GrammarDocument, precedence::sets::build, if has_sets)),
    view("automaton", "Automaton", OfDocument, on!(OPA, opa::automaton::build)).needing(Needs::Step).costly(),
    view("chains", "Chains and μ", OfWord, on!(OPA, opa::chains::build)),
    view("functions", "f, g", OfDocument, of!(GrammarDocument, precedence::functions::build, if is_opg)).costly(),
    view(grammar::forms::ID, "Repair", OfDocument, of!(GrammarDocument, grammar::forms::build)).costly(),
    view("classes", "Classes", Summary, of!(GrammarDocument, grammar::classes::build)).costly(),
    view("tables", "LL/LR", OfDocument, of!(GrammarDocument, parsing::tables::build)).costly(),
    view("derivation", "Derivation", OfWord, of!(GrammarDocument, grammar::derivations::build)).needing(Needs::Word).costly(),
    view("automaton", "Automaton", OfDocument, of!(FsaDocument, fsa::automaton::diagram)),
    view("subsets", "Subsets", OfDocument, of!(FsaDocument, fsa::constructions::subsets)).costly(),
    view("minimal", "Minimal", OfDocument, of!(FsaDocument, fsa::constructions::minimal)).costly(),
    view("pumping", "Run and pumping", OfWord, on!("fsa", fsa::automaton::pumping)).needing(Needs::Word),
    view("automaton", "Automaton", OfDocument, of!(PdaDocument, pda::automaton::diagram)),
    view("height-determinism", "Height-determinism", OfDocument, of!(PdaDocument, pda::heights::determinism)).costly(),
    view("heights", "Stack heights", OfWord, of!(PdaDocument, pda::heights::plot)).costly(),
    view("acceptance", "Acceptance", Summary, of!(PdaDocument, pda::automaton::acceptance_choice, if is_jflap)),
    view("automaton", "Automaton", OfDocument, of!(StencilDocument, stencil::automaton::transitions)),
    view("tree", "Tree", OfWord, of!(StencilDocument, stencil::automaton::tree)),
    view("step", "This step", OfStep, (|_, _| true, run::step)).in_starter(),
    view("trace", "Trace", OfRun, (|_, machine| !machine.is_empty(), run::trace)).in_starter(),
    view("shift-reduce", "Shift-reduce", OfRun, of!(GrammarDocument, opa::shift_reduce::build, if runs_as_opa)),
    view("run-sets", "A, B, C", OfWord, of!(OpaDocument, logic::run_sets::build, if runs_as_opa)),
    view("property", "Check a property", Summary, (can_have_property, logic::verification::property)).costly(),
];

fn has_automata(own: &FormulaDocument, _: &Document, _: &str) -> bool {
    own.formula().logic.has_automata()
}

fn needs_advice(own: &GrammarDocument, _: &Document, _: &str) -> bool {
    grammar::advice::is_needed(own)
}

fn was_guessed(_: &GrammarDocument, document: &Document, _: &str) -> bool {
    grammar::reading::shows_reading(document)
}

fn has_sets(own: &GrammarDocument, _: &Document, _: &str) -> bool {
    own.precedences.is_some()
}

fn is_opg(own: &GrammarDocument, _: &Document, _: &str) -> bool {
    own.has_conflict_free_matrix()
}

fn is_jflap(_: &PdaDocument, document: &Document, _: &str) -> bool {
    crate::notation::foreign::jflap::is_jflap(document.text())
}

fn runs_as_opa<Kind>(_: &Kind, _: &Document, machine: &str) -> bool {
    machine == OPA
}

/// A grammar without a matrix is told why it has none.
fn has_matrix_tab(document: &Document, _: &str) -> bool {
    document.is::<GrammarDocument>() || document.language.matrix().is_some()
}

fn can_have_property(document: &Document, _: &str) -> bool {
    !document.is::<FormulaDocument>() && document.language.alphabet().size() > 1
}

pub fn all_views() -> impl Iterator<Item = &'static View> {
    entries!(VIEWS: View, |view| if view.is_in_starter { view } else { View { build: |_| stop(), ..view } })
}

const FORMULA: &str = "formula";
const VPA: &str = "vpa";
const OPA: &str = "opa";
pub const EARLEY: &str = "earley";

const fn lr_machine<const METHOD: usize>() -> Machine {
    Machine {
        id: Method::ALL[METHOD].id(),
        title: Method::ALL[METHOD].title(),
        applies: Document::is::<GrammarDocument>,
        run: |scene| parsing::table_run::run(scene, Some(Method::ALL[METHOD])),
    }
}

fn is_written(document: &Document, direction: Direction) -> bool {
    document.get::<StencilDocument>().is_some_and(|own| own.automaton.direction == direction)
}

/// The first that applies to a document is its default.
const MACHINES: &[Machine] = &[
    Machine {
        id: FORMULA,
        title: "Formula",
        applies: Document::is::<FormulaDocument>,
        run: |scene| Ok(Rc::new(logic::evaluation::Evaluation::of(scene)?)),
    },
    Machine {
        id: VPA,
        title: "Visibly pushdown",
        applies: Document::is::<VpaDocument>,
        run: |scene| Ok(Rc::new(vpa::stepping::VpaRun::of(scene)?)),
    },
    Machine {
        id: OPA,
        title: "Precedence",
        applies: |document| document.language.has_conflict_free_matrix(),
        run: |scene| Ok(Rc::new(scene.document.language.run_opa(&*scene.word()?, scene.budget)?)),
    },
    Machine { id: EARLEY, title: "Earley", applies: Document::is::<GrammarDocument>, run: parsing::earley::run },
    Machine { id: "fsa", title: "Finite automaton", applies: Document::is::<FsaDocument>, run: fsa::automaton::run },
    Machine { id: "pda", title: "Pushdown automaton", applies: Document::is::<PdaDocument>, run: pda::automaton::run },
    Machine {
        id: "top-down",
        title: "Top-down",
        applies: |document| is_written(document, Direction::TopDown),
        run: |scene| stencil::automaton::run(scene, Direction::TopDown),
    },
    Machine {
        id: "bottom-up",
        title: "Bottom-up",
        applies: Document::is::<StencilDocument>,
        run: |scene| stencil::automaton::run(scene, Direction::BottomUp),
    },
    Machine {
        id: "top-down",
        title: "Top-down",
        applies: |document| is_written(document, Direction::BottomUp),
        run: |scene| stencil::automaton::run(scene, Direction::TopDown),
    },
    Machine {
        id: parsing::table_run::LL,
        title: "LL(1)",
        applies: Document::is::<GrammarDocument>,
        run: |scene| parsing::table_run::run(scene, None),
    },
    lr_machine::<0>(),
    lr_machine::<1>(),
    lr_machine::<2>(),
    lr_machine::<3>(),
];

pub fn all_machines() -> impl Iterator<Item = &'static Machine> {
    entries!(MACHINES: Machine, |machine| match machine.id.as_bytes() {
        b"opa" => machine,
        _ => Machine { run: |_| stop(), ..machine },
    })
}
