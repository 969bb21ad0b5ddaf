//! Every view, a line each.

use std::rc::Rc;

use super::Pane::{Document as OfDocument, Step as OfStep, Summary, Trace as OfRun, Word as OfWord};
use super::run::Stepping;
use super::scene::Scene;
use super::{Needs, Pane, fsa, grammar, logic, opa, parsing, pda, precedence, run, stencil, vpa};
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::Document;
use crate::document::formula::FormulaDocument;
use crate::document::fsa::FsaDocument;
use crate::document::grammar::GrammarDocument;
use crate::document::language::Language;
use crate::document::opa::OpaDocument;
use crate::document::pda::PdaDocument;
use crate::document::stencil::StencilDocument;
use crate::figure::Block;
use crate::starter::{entries, leave_out, stop};
use crate::verbs::trace::opa::OpaRun;
use crate::verbs::trace::run::{Case, Run};
use crate::verbs::trace::{Machine, with_run};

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
    /// Also gets the chosen machine.
    pub applies: Applies,
    pub build: Build,
}

type Applies = fn(&Document, Machine) -> bool;
type Build = fn(&Scene) -> Result<Vec<Block>>;

/// A view of one kind of document, or of those of that kind that meet a condition. It is built from that kind.
macro_rules! of {
    ($kind:ty, $build:path) => {
        (|document, _| document.is::<$kind>(), |scene| $build(scene, scene.document.expect::<$kind>()?))
    };
    ($kind:ty, $build:path, if $condition:expr) => {
        (
            |document, machine| document.get::<$kind>().is_some_and(|own| $condition(own, document, machine)),
            |scene| $build(scene, scene.document.expect::<$kind>()?),
        )
    };
}

/// A view of one machine, which is built from its run.
macro_rules! on {
    ($machine:expr, $build:path) => {
        (|_, machine| machine == $machine, |scene| $build(scene, &*scene.run_as()?))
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
    view("positions", "Positions", OfWord, on!(Machine::Formula, logic::positions::build)),
    view("decision", "Satisfiability and validity", Summary, of!(FormulaDocument, logic::verification::decision, if has_automata)).costly(),
    view("advice", "What to do", Summary, of!(GrammarDocument, grammar::advice::build, if needs_advice)).in_starter(),
    view("reading", "How it was read", Summary, of!(GrammarDocument, grammar::reading::build, if was_guessed)).in_starter(),
    view("tree", "Tree", OfWord, on!(Machine::Earley, parsing::earley::trees)),
    view("tree", "Tree", OfWord, of!(GrammarDocument, grammar::tree::build)).in_starter(),
    view("matrix", "Matrix", OfDocument, of!(OpaDocument, opa::grid::build)),
    view("automaton", "Automaton", OfDocument, on!(Machine::Vpa, vpa::automaton::build)).needing(Needs::Step).costly(),
    view("nesting", "Calls and returns", OfWord, on!(Machine::Vpa, vpa::nesting::matching)),
    view("chains", "Chains and μ", OfWord, on!(Machine::Vpa, vpa::nesting::chains)),
    view("matrix", "Matrix", OfDocument, (has_matrix_tab, precedence::matrix::build)).in_starter(),
    view("sets", "Sets", OfDocument, of!(GrammarDocument, precedence::sets::build, if has_sets)),
    view("automaton", "Automaton", OfDocument, on!(Machine::Opa, opa::automaton::build)).needing(Needs::Step).costly(),
    view("chains", "Chains and μ", OfWord, on!(Machine::Opa, opa::chains::build)),
    view("functions", "f, g", OfDocument, of!(GrammarDocument, precedence::functions::build, if is_opg)).costly(),
    view(grammar::forms::ID, "Repair", OfDocument, of!(GrammarDocument, grammar::forms::build)).costly(),
    view("classes", "Classes", Summary, of!(GrammarDocument, grammar::classes::build)).costly(),
    view("tables", "LL/LR", OfDocument, of!(GrammarDocument, parsing::tables::build)).costly(),
    view("derivation", "Derivation", OfWord, of!(GrammarDocument, grammar::derivations::build)).needing(Needs::Word).costly(),
    view("automaton", "Automaton", OfDocument, of!(FsaDocument, fsa::automaton::diagram)),
    view("subsets", "Subsets", OfDocument, of!(FsaDocument, fsa::constructions::subsets)).costly(),
    view("minimal", "Minimal", OfDocument, of!(FsaDocument, fsa::constructions::minimal)).costly(),
    view("pumping", "Run and pumping", OfWord, on!(Machine::Fsa, fsa::automaton::pumping)).needing(Needs::Word),
    view("automaton", "Automaton", OfDocument, of!(PdaDocument, pda::automaton::diagram)),
    view("height-determinism", "Height-determinism", OfDocument, of!(PdaDocument, pda::heights::determinism)).costly(),
    view("heights", "Stack heights", OfWord, of!(PdaDocument, pda::heights::plot)).costly(),
    view("acceptance", "Acceptance", Summary, of!(PdaDocument, pda::automaton::acceptance_choice, if is_jflap)),
    view("automaton", "Automaton", OfDocument, of!(StencilDocument, stencil::automaton::transitions)),
    view("tree", "Tree", OfWord, of!(StencilDocument, stencil::automaton::tree)),
    view("step", "This step", OfStep, (|_, _| true, run::step)).in_starter(),
    view("trace", "Trace", OfRun, (|_, _| true, run::trace)).in_starter(),
    view("shift-reduce", "Shift-reduce", OfRun, of!(GrammarDocument, opa::shift_reduce::build, if runs_as_opa)),
    view("run-sets", "A, B, C", OfWord, of!(OpaDocument, logic::run_sets::build, if runs_as_opa)),
    view("property", "Check a property", Summary, (can_have_property, logic::verification::property)).costly(),
];

fn has_automata(own: &FormulaDocument, _: &Document, _: Machine) -> bool {
    own.formula().logic.has_automata()
}

fn needs_advice(own: &GrammarDocument, _: &Document, _: Machine) -> bool {
    grammar::advice::is_needed(own)
}

fn was_guessed(_: &GrammarDocument, document: &Document, _: Machine) -> bool {
    grammar::reading::shows_reading(document)
}

fn has_sets(own: &GrammarDocument, _: &Document, _: Machine) -> bool {
    own.precedences.is_some()
}

fn is_opg(own: &GrammarDocument, _: &Document, _: Machine) -> bool {
    own.has_conflict_free_matrix()
}

fn is_jflap(_: &PdaDocument, document: &Document, _: Machine) -> bool {
    crate::notation::foreign::jflap::is_jflap(document.text())
}

fn runs_as_opa<Kind>(_: &Kind, _: &Document, machine: Machine) -> bool {
    machine == Machine::Opa
}

/// A grammar without a matrix is told why it has none.
fn has_matrix_tab(document: &Document, _: Machine) -> bool {
    document.is::<GrammarDocument>() || document.language.matrix().is_some()
}

fn can_have_property(document: &Document, _: Machine) -> bool {
    !document.is::<FormulaDocument>() && document.language.alphabet().size() > 1
}

pub fn all_views() -> impl Iterator<Item = &'static View> {
    entries!(VIEWS: View, |view| if view.is_in_starter { view } else { View { build: |_| stop(), ..view } })
}

/// A machine's run, as the stepper takes it.
pub fn run(case: Case, machine: Machine, budget: &Budget) -> Result<Rc<dyn Stepping>> {
    if machine == Machine::Opa {
        return Ok(Rc::new(OpaRun::of(case, machine, budget)?));
    }
    leave_out();
    Ok(with_run!(machine, Own => Rc::new(Own::of(case, machine, budget)?)))
}
