//! A word's run on a document's machine, with a file for each machine.

mod chains;
pub mod earley;
pub mod formula;
pub mod fsa;
mod machine;
pub mod opa;
pub mod pda;
pub mod run;
pub mod stencil;
mod step;
pub mod table;
#[cfg(test)]
mod tests;
mod tree;
pub mod vpa;

use std::fmt;
use std::rc::Rc;

pub use self::chains::Chain;
pub use self::machine::Machine;
pub(crate) use self::machine::with_run;
use self::run::{Case, Ending, Run, membership};
pub use self::step::{MoveKind, StackEntry, Step};
pub use self::tree::{Node, Tree};
use super::word::Word;
use crate::budget::Budget;
use crate::diagnostics::{Error, Result};
use crate::document::{Document, Kind};
use crate::spell;

/// A run on a word: one that accepts if there is any, and otherwise one that gets furthest.
///
/// ```
/// use opl_core::{Budget, Document, MoveKind::{Pop, Push, Shift}};
///
/// let grammar = Document::read("S -> a S b | a b")?;
/// let trace = grammar.trace(&grammar.word("aabb")?, &Budget::default())?;
/// assert!(trace.is_accepted());
/// assert_eq!(trace.steps().map(|step| step.kind()).collect::<Vec<_>>(), [Push, Push, Shift, Pop, Shift, Pop]);
/// assert_eq!(trace.mu().collect::<Vec<_>>(), [(1, 4), (0, 5)]);
/// assert_eq!(trace.tree().unwrap().to_string(), "S[a S[a b] b]");
/// # Ok::<(), opl_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Trace {
    case: Case,
    machine: Machine,
    pub(crate) run: Rc<dyn Run>,
    ending: Rc<Ending>,
    /// What the reason may take, which is worked out only when it is asked for.
    limits: Rc<Budget>,
}

impl Trace {
    /// The machine that made it.
    pub fn machine(&self) -> Machine {
        self.machine
    }

    /// Whether the word is in the language, even if an LL or LR parser stopped at a conflict.
    pub fn is_accepted(&self) -> bool {
        self.run.is_accepted()
    }

    /// Why the run ends. After a rejection, a second line may say what could have come instead.
    pub fn reason(&self) -> String {
        let more = match *self.ending {
            // Scripts take a pushdown automaton's reason for one line.
            Ending::Stuck(_) if self.machine == Machine::Pda => None,
            Ending::Stuck(_) => self.case.continuation(&self.limits),
            Ending::GaveUp(_) => Some(membership(self.is_accepted()).into()),
            Ending::Accepted(_) | Ending::Rejected(_) => None,
        };
        let lines: Vec<String> = [Some(self.ending.sentence()), more].iter().flatten().map(spell::plain).collect();
        lines.join("\n")
    }

    /// The state before the first move, which for a finite automaton is after its first ε-moves. See [`Step::state`].
    pub fn initial_state(&self) -> String {
        self.run.state_name(0)
    }

    /// Each move, with the configuration that it leads to.
    pub fn steps(&self) -> impl ExactSizeIterator<Item = Step<'_>> + DoubleEndedIterator {
        (1..self.run.steps() + 1).map(|number| Step { run: &*self.run, number })
    }
}

impl fmt::Debug for Trace {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter.debug_struct("Trace").field("machine", &self.machine).field("word", &self.case.word.text))
            .field("is_accepted", &self.is_accepted())
            .finish_non_exhaustive()
    }
}

impl Document {
    /// Runs a word by push, shift and pop, or on the document's own machine if it is of a kind without a matrix.
    ///
    /// A grammar that is no operator precedence grammar gives [`Error::Conflict`]: [`Document::trace_on`] runs any
    /// grammar with [`Machine::Earley`].
    ///
    /// ```
    /// use opl_core::{Budget, Document};
    ///
    /// let grammar = Document::read("E -> E + e | e")?;
    /// let trace = grammar.trace(&grammar.word("e++e")?, &Budget::default())?;
    /// assert!(!trace.is_accepted());
    /// assert!(trace.reason().contains("At position 3"));
    /// # Ok::<(), opl_core::Error>(())
    /// ```
    pub fn trace(&self, word: &Word, budget: &Budget) -> Result<Trace> {
        let machine = if self.kind() == Kind::Grammar || self.language.matrix().is_some() {
            Machine::Opa
        } else if self.language.is_regular() {
            Machine::Fsa
        } else {
            self.machines()[0]
        };
        self.trace_on(machine, word, budget)
    }

    /// Runs a word on one of [`Document::machines`], or on [`Machine::Fsa`] if its language is written as a regular one.
    ///
    /// ```
    /// use opl_core::{Budget, Document, Machine, MoveKind};
    ///
    /// let grammar = Document::read("S -> a S a | b")?;
    /// let trace = grammar.trace_on(Machine::Ll1, &grammar.word("aba")?, &Budget::default())?;
    /// assert_eq!(trace.steps().next().unwrap().kind(), MoveKind::Expand);
    /// # Ok::<(), opl_core::Error>(())
    /// ```
    pub fn trace_on(&self, machine: Machine, word: &Word, budget: &Budget) -> Result<Trace> {
        if machine == Machine::Opa {
            self.conflict_free_matrix()?;
        } else if !(self.machines().contains(&machine) || (machine == Machine::Fsa && self.language.is_regular())) {
            let ids: Vec<&str> = self.machines().into_iter().map(Machine::id).collect();
            let (noun, id, ids) = (self.language.noun(), machine.id(), ids.join(", "));
            return Err(Error::Unsupported(format!("`{id}` cannot run {noun}. This one runs on: {ids}.")));
        }
        let case = Case { document: self.clone(), word: word.for_document(self)? };
        let run: Rc<dyn Run> =
            with_run!(machine, Own => Rc::new(budget.temporarily(|| Own::of(case.clone(), machine, budget))?));
        Ok(Trace { ending: Rc::new(run.ending(budget)?), limits: Rc::new(budget.aside(u64::MAX)), case, machine, run })
    }
}
