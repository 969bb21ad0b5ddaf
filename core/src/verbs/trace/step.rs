//! One move of a run.

use std::fmt;

use super::run::Run;

/// What a move does.
///
/// ```
/// assert_eq!(opl_core::MoveKind::Push.id(), "push");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MoveKind {
    /// On ⋖, an OPA stacks the next letter with its state.
    Push,
    /// On ≐, an OPA replaces the letter on top by the next. A bottom-up parser stacks the next letter.
    Shift,
    /// On ⋗, an OPA takes the top off its stack, and reads nothing.
    Pop,
    /// A VPA reads a call.
    Call,
    /// A VPA reads a return.
    Return,
    /// A VPA reads an internal.
    Internal,
    /// A finite or pushdown automaton reads a letter. For a finite one, this includes the ε-moves after it.
    Read,
    /// A pushdown automaton moves without reading.
    Epsilon,
    /// A bottom-up parser replaces a right side by its left side.
    Reduce,
    /// A top-down parser replaces a left side by a right side.
    Expand,
    /// A top-down parser reads the letter that is on top of its stack.
    Match,
    /// A stencil automaton gives a node its state, or an evaluation goes down to a part of its formula.
    Visit,
}

impl MoveKind {
    /// Its name in lower case, as in the JSON of `opl trace`.
    pub fn id(self) -> &'static str {
        ["push", "shift", "pop", "call", "return", "internal", "read", "epsilon", "reduce", "expand", "match", "visit"]
            [self as usize]
    }
}

/// A move of a [`Trace`](super::Trace), and the configuration after it.
///
/// ```
/// use opl_core::{Budget, Document, MoveKind};
///
/// let grammar = Document::read("E -> E + e | e")?;
/// let trace = grammar.trace(&grammar.word("e+e")?, &Budget::default())?;
/// let first = trace.steps().next().unwrap();
/// assert_eq!((first.kind(), first.letters_read()), (MoveKind::Push, 1));
/// assert_eq!(first.state(), "⟨e,ε⟩");
/// # Ok::<(), opl_core::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Step<'a> {
    pub(super) run: &'a dyn Run,
    pub(super) number: usize,
}

impl<'a> Step<'a> {
    /// What the move does.
    pub fn kind(&self) -> MoveKind {
        self.run.kind_of_move(self.number)
    }

    /// The name of the state. It is empty for a machine without states, and a number for an LR parser.
    pub fn state(&self) -> String {
        self.run.state_name(self.number)
    }

    /// How many of the word's letters have been read.
    pub fn letters_read(&self) -> usize {
        self.run.letters_read(self.number)
    }

    /// The stack from the top, without a bottom that is never popped.
    pub fn stack(&self) -> impl Iterator<Item = StackEntry<'a>> + use<'a> {
        self.run.stacked(self.number)
    }
}

impl fmt::Debug for Step<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Step").field("kind", &self.kind()).field("state", &self.state()).finish_non_exhaustive()
    }
}

/// One place of a [stack](Step::stack).
///
/// ```
/// use opl_core::{Budget, Document};
///
/// let grammar = Document::read("E -> E + e | e")?;
/// let trace = grammar.trace(&grammar.word("e")?, &Budget::default())?;
/// let top = trace.steps().next().unwrap().stack().next().unwrap();
/// assert_eq!((top.symbol, top.state), ("e", Some("⟨ε,ε⟩")));
/// # Ok::<(), opl_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StackEntry<'a> {
    /// A letter, a stack symbol or a nonterminal.
    pub symbol: &'a str,
    /// The state that an OPA stacked with the letter.
    pub state: Option<&'a str>,
}

impl StackEntry<'_> {
    pub(super) fn of(symbol: &str) -> StackEntry<'_> {
        StackEntry { symbol, state: None }
    }
}
