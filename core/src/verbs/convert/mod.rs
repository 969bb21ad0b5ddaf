//! From a document to an equivalent one of another kind or form.

pub mod context_free;
pub mod forms;
pub mod mso;
pub mod precedence;
mod regular;
mod target;
pub mod trees;

use self::forms::Form;
pub use self::target::{Group, Target};
use self::trees::is_balanced;
use crate::automata::stencil::Direction;
use crate::budget::Budget;
use crate::diagnostics::{Error, Result};
use crate::document::grammar::GrammarDocument;
use crate::document::{Document, Kind};
use crate::notation::print::Made;
use crate::starter::{entries, stop};
use crate::symbols::OrderedSet;

/// One way to a target.
#[derive(Clone, Copy)]
pub struct Route {
    pub target: Target,
    /// What the menu calls the result.
    pub title: &'static str,
    applies: fn(&Document) -> bool,
    build: fn(&Document, &Budget) -> Result<Made>,
}

const fn route(
    target: Target,
    title: &'static str,
    applies: fn(&Document) -> bool,
    build: fn(&Document, &Budget) -> Result<Made>,
) -> Route {
    Route { target, title, applies, build }
}

/// In the order of the menu. Of a target's routes, the first that applies is taken.
#[rustfmt::skip]
const ROUTES: &[Route] = &[
    route(Target::Fsa, "Finite automaton", is_regular, regular::fsa),

    route(Target::Opa, "Operator precedence automaton", has_matrix, precedence::opa),
    route(Target::Opa, "Operator precedence automaton", is_regular, regular::opa),
    route(Target::Opa, "Operator precedence automaton", is_balanced, trees::opa),
    // To tell why there is none.
    route(Target::Opa, "Operator precedence automaton", is_grammar, precedence::opa),

    route(Target::Deterministic, "Deterministic finite automaton", is_regular, regular::deterministic),
    route(Target::Deterministic, "Deterministic bottom-up automaton", is_stencil, trees::deterministic),
    route(Target::Deterministic, "Deterministic VPA", is_vpa, precedence::deterministic_vpa),
    route(Target::Deterministic, "Deterministic OPA, with sets of pairs", has_matrix, precedence::deterministic_opa),

    route(Target::Minimal, "Minimal finite automaton", is_regular, regular::minimal),
    route(Target::Minimal, "Minimal bottom-up automaton", is_stencil, trees::minimal),
    route(Target::Minimal, "Small deterministic VPA", has_partition, precedence::small_vpa),
    route(Target::Minimal, "Small deterministic OPA", has_matrix, precedence::small_opa),

    route(Target::Vpa, "Visibly pushdown automaton", is_balanced, trees::vpa),
    route(Target::Vpa, "Visibly pushdown automaton", is_regular, regular::vpa),
    route(Target::Vpa, "Visibly pushdown automaton", has_matrix, precedence::vpa),

    route(Target::Compatible, "All words compatible with the matrix", has_matrix, precedence::compatible),
    route(Target::Total, "The same language over a total matrix", has_matrix, precedence::total),
    route(Target::TopDown, "Top-down stencil automaton", is_stencil, |own, budget| trees::turned(own, Direction::TopDown, budget)),
    route(Target::BottomUp, "Bottom-up stencil automaton", is_stencil, |own, budget| trees::turned(own, Direction::BottomUp, budget)),
    route(Target::Normalized, "Normalized pushdown automaton", is_pda, context_free::normalized),
    route(Target::Pda, "Pushdown automaton", is_context_free, context_free::pda),
    route(Target::Transducer, "Transducer that writes the rules", is_grammar, context_free::transducer),
    route(Target::Stencil, "Stencil automaton of its trees", |own| is_grammar(own) || is_stencil(own), trees::stencil),

    route(Target::Grammar, "Grammar in the exact format", is_grammar, context_free::exact),
    route(Target::Grammar, "Grammar, with a rule for each move", is_regular, regular::grammar),
    route(Target::Grammar, "Operator precedence grammar", has_matrix, precedence::grammar),
    route(Target::Grammar, "Grammar", is_context_free, context_free::grammar),

    route(Target::Operator, "Operator form", is_grammar, |own, budget| Form::Operator.apply(own, budget)),
    route(Target::Operator, "Operator grammar", is_context_free, |own, budget| Form::Operator.apply(own, budget)),

    route(Target::Fischer, "Fischer normal form", |own| is_grammar(own) || has_matrix(own), |own, budget| Form::Fischer.apply(own, budget)),
    route(Target::Fischer, "Fischer normal form", |own| is_regular(own) || is_balanced(own), forms::fischer_by_way_of_opa),

    route(Target::NoEmpty, "Without empty rules", is_grammar, |own, budget| Form::NoEmpty.apply(own, budget)),
    route(Target::NoRenaming, "Without renaming rules", is_grammar, |own, budget| Form::NoRenaming.apply(own, budget)),
    route(Target::NoUseless, "Without useless rules", is_grammar, |own, budget| Form::NoUseless.apply(own, budget)),
    route(Target::ConflictFree, "Conflict-free grammar", is_settled, |own, budget| Form::ConflictFree.apply(own, budget)),
    route(Target::RightLinear, "Right-linear grammar", is_regular, regular::right_linear),
    route(Target::LeftLinear, "Left-linear grammar", is_regular, regular::left_linear),
    route(Target::Chomsky, "Chomsky normal form", is_context_free, context_free::chomsky),
    route(Target::Greibach, "Greibach normal form", is_context_free, context_free::greibach),
    route(Target::DoubleGreibach, "Double Greibach normal form", is_context_free, context_free::double_greibach),

    route(Target::Parenthesis, "Parenthesis grammar", is_stencil, context_free::grammar),
    route(Target::Parenthesis, "Parenthesis grammar of its trees", is_grammar, trees::parenthesis),

    route(Target::Regex, "Regular expression", is_regular, regular::regex),
    route(Target::Jflap, "JFLAP file (.jff)", is_context_free, context_free::jflap),
    route(Target::Formula, "Formula of monadic second-order logic", |own| is_regular(own) || has_matrix(own), mso::formula),
];

fn is_grammar(document: &Document) -> bool {
    document.kind() == Kind::Grammar
}

fn is_vpa(document: &Document) -> bool {
    document.kind() == Kind::Vpa
}

fn is_pda(document: &Document) -> bool {
    document.kind() == Kind::Pda
}

fn is_stencil(document: &Document) -> bool {
    document.kind() == Kind::Stencil
}

fn is_regular(document: &Document) -> bool {
    document.language.is_regular()
}

fn is_context_free(document: &Document) -> bool {
    document.language.is_context_free()
}

fn has_matrix(document: &Document) -> bool {
    document.language.has_conflict_free_matrix()
}

fn has_partition(document: &Document) -> bool {
    document.language.partition().is_some()
}

fn is_settled(document: &Document) -> bool {
    has_matrix(document) && document.get::<GrammarDocument>().is_some_and(|own| !own.settled.is_empty())
}

/// One route for each target that the document can become.
pub fn routes(document: &Document) -> Vec<&'static Route> {
    let mut targets = OrderedSet::default();
    let all = entries!(ROUTES: Route, |route| Route { build: |_, _| stop(), ..route });
    all.filter(|route| (route.applies)(document) && targets.insert(route.target)).collect()
}

fn no_route(document: &Document, wanted: &str) -> Error {
    let ids: Vec<&str> = document.targets().into_iter().map(Target::id).collect();
    let others = if ids.is_empty() { String::new() } else { format!(" This one converts to: {}.", ids.join(", ")) };
    Error::Unsupported(format!("There is no conversion from {} to `{wanted}`.{others}", document.language.noun()))
}

pub fn convert(document: &Document, target: Target, budget: &Budget) -> Result<Made> {
    match routes(document).into_iter().find(|route| route.target == target) {
        Some(route) => (route.build)(document, budget),
        None => Err(no_route(document, target.id())),
    }
}

impl Document {
    /// The document in another kind or form. The result is [`Error::Unsupported`] unless `target` is among
    /// [`Document::targets`].
    ///
    /// ```
    /// use opl_core::{Budget, Document, Kind, Target};
    ///
    /// let budget = Budget::default();
    /// let minimal = Document::read("%regex (a|b)*abb")?.convert_to(Target::Minimal, &budget)?;
    /// assert_eq!(minimal.kind(), Kind::Fsa);
    /// assert!(minimal.accepts("babb", &budget)?);
    /// assert!(minimal.text().starts_with("%fsa"));
    /// # Ok::<(), opl_core::Error>(())
    /// ```
    pub fn convert_to(&self, target: Target, budget: &Budget) -> Result<Document> {
        budget.temporarily(|| Document::of_result(convert(self, target, budget)?, budget))
    }

    /// What the document can be converted to.
    ///
    /// ```
    /// use opl_core::{Document, Target};
    ///
    /// let targets = Document::read("S -> a S b | a b")?.targets();
    /// assert!(targets.contains(&Target::Opa) && !targets.contains(&Target::Regex));
    /// # Ok::<(), opl_core::Error>(())
    /// ```
    pub fn targets(&self) -> Vec<Target> {
        routes(self).into_iter().map(|route| route.target).collect()
    }

    /// The text of [`Document::convert_to`]. `kind` is what `opl convert --to` takes, such as `"opa"`; an unknown one
    /// is [`Error::Unsupported`].
    ///
    /// ```
    /// use opl_core::{Budget, Document};
    ///
    /// let text = Document::read("S -> a S b | a b")?.convert("opa", &Budget::default())?;
    /// assert!(text.starts_with("%opa"));
    /// # Ok::<(), opl_core::Error>(())
    /// ```
    pub fn convert(&self, kind: &str, budget: &Budget) -> Result<String> {
        let target = kind.parse().map_err(|_| no_route(self, kind))?;
        budget.temporarily(|| convert(self, target, budget)?.print(budget))
    }
}
