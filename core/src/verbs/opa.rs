//! An operator precedence automaton, read-only.

use std::rc::Rc;

use super::convert::Target;
use super::matrix::Matrix;
use super::trace::MoveKind;
use crate::automata::opa;
use crate::budget::Budget;
use crate::diagnostics::Result;
use crate::document::Document;
use crate::document::opa::OpaDocument;
use crate::figure::Arrow;
use crate::figure::diagram::Diagram;
use crate::symbols::State;

/// An operator precedence automaton. It converts into a [`Document`], to which every verb applies.
///
/// ```
/// use opl_core::{Budget, Document, Inclusion};
///
/// let (grammar, budget) = (Document::read("S -> a S b | a b")?, Budget::default());
/// let opa = grammar.opa(&budget)?;
/// assert_eq!(opa.initial_states().collect::<Vec<_>>(), ["⟨ε,ε⟩"]);
/// assert!(opa.dot().starts_with("digraph"));
/// assert_eq!(grammar.compare(&opa.into(), &budget)?.inclusion(), Inclusion::Equal);
/// # Ok::<(), opl_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Opa {
    automaton: Rc<opa::Opa>,
    document: Document,
}

/// A move that an [`Opa`] can make.
///
/// ```
/// use opl_core::{Budget, Document, MoveKind};
///
/// let opa = Document::read("S -> a")?.opa(&Budget::default())?;
/// let first = opa.transitions().next().unwrap();
/// assert_eq!((first.kind, first.from, first.label, first.to), (MoveKind::Push, "⟨ε,ε⟩", "a", "⟨a,ε⟩"));
/// # Ok::<(), opl_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transition<'a> {
    /// Push, shift or pop.
    pub kind: MoveKind,
    /// The state that it leaves.
    pub from: &'a str,
    /// The letter that a push or a shift reads, or the state that a pop finds on the stack.
    pub label: &'a str,
    /// The state that it leads to.
    pub to: &'a str,
}

impl Opa {
    /// Its matrix, which has no conflict.
    pub fn matrix(&self) -> Matrix<'_> {
        Matrix::given(&self.automaton.matrix)
    }

    /// The names of its states.
    pub fn states(&self) -> impl Iterator<Item = &str> {
        self.automaton.states.indices().map(|state| self.name(state))
    }

    /// The states in which a run may start.
    pub fn initial_states(&self) -> impl Iterator<Item = &str> {
        self.automaton.initial.iter().map(|&state| self.name(state))
    }

    /// The states in which a run may end.
    pub fn final_states(&self) -> impl Iterator<Item = &str> {
        self.automaton.finals.iter().map(|&state| self.name(state))
    }

    /// The pushes, then the shifts, then the pops.
    pub fn transitions(&self) -> impl Iterator<Item = Transition<'_>> {
        let opa = &*self.automaton;
        let transition = |kind, from, label, to| Transition { kind, from: self.name(from), label, to: self.name(to) };
        let reading =
            [(MoveKind::Push, &opa.push), (MoveKind::Shift, &opa.shift)].into_iter().flat_map(move |(kind, moves)| {
                moves
                    .iter()
                    .map(move |(from, letter, to)| transition(kind, from, opa.matrix.alphabet().name(letter), to))
            });
        reading.chain(
            opa.pop.iter().map(move |(from, stacked, to)| transition(MoveKind::Pop, from, self.name(stacked), to)),
        )
    }

    /// Whether it has at most one run on each word.
    pub fn is_deterministic(&self) -> bool {
        self.automaton.is_deterministic()
    }

    /// Its state diagram for Graphviz, which lays it out: `dot -Tsvg` gives the SVG. Pushes are solid, shifts dashed and
    /// pops double. Very long labels end in `…`.
    pub fn dot(&self) -> String {
        let mut diagram = Diagram::default();
        for name in self.initial_states() {
            diagram.state(name, true, false);
        }
        for state in self.automaton.states.indices() {
            diagram.state(self.name(state), false, self.automaton.is_final(state));
        }
        for Transition { kind, from, label, to } in self.transitions() {
            let arrow = match kind {
                MoveKind::Push => Arrow::Push,
                MoveKind::Shift => Arrow::Shift,
                _ => Arrow::Pop,
            };
            diagram.transition(from, arrow, label, to);
        }
        diagram.into_graph("The automaton").to_dot()
    }

    fn name(&self, state: State) -> &str {
        self.automaton.states.name(state)
    }
}

impl From<Opa> for Document {
    fn from(opa: Opa) -> Document {
        opa.document
    }
}

impl Document {
    /// An OPA of this language, as [`Target::Opa`] gives it.
    ///
    /// ```
    /// use opl_core::{Budget, Document};
    ///
    /// let opa = Document::read("E -> E + e | e")?.opa(&Budget::default())?;
    /// assert!(opa.is_deterministic());
    /// # Ok::<(), opl_core::Error>(())
    /// ```
    pub fn opa(&self, budget: &Budget) -> Result<Opa> {
        let document = self.convert_to(Target::Opa, budget)?;
        Ok(Opa { automaton: Rc::clone(&document.expect::<OpaDocument>()?.opa), document })
    }
}
