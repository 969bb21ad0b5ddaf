//! Operator precedence languages and the families around them, after Mandrioli and Pradella's survey "Generalizing
//! input-driven languages".
//!
//! Everything is a [`Document`]: a text that denotes a language. Its methods are the verbs, and they return values.
//!
//! ```
//! use opl_core::{Budget, Document, Inclusion, Relation};
//!
//! let budget = Budget::default();
//! let grammar = Document::read("E -> E + T | T \n T -> e | ( E )")?;
//! assert_eq!(grammar.matrix()?.relation("+", "("), Some(Relation::Yields));
//!
//! let trace = grammar.trace(&grammar.word("e+e")?, &budget)?;
//! assert_eq!(trace.tree().unwrap().to_string(), "E[E[T[e]] + T[e]]");
//! assert_eq!(trace.mu().last(), Some((0, 4)));
//!
//! let automaton = grammar.opa(&budget)?;
//! assert_eq!(grammar.compare(&automaton.into(), &budget)?.inclusion(), Inclusion::Equal);
//! # Ok::<(), opl_core::Error>(())
//! ```
//!
//! | To get | Call | Which gives |
//! |---|---|---|
//! | The terminal sets and the matrix | [`Document::terminal_sets`], [`Document::matrix`] | [`TerminalSets`]; [`Matrix`], [`Cell`], [`Reason`] |
//! | The automaton | [`Document::opa`] | [`Opa`] |
//! | A word's run, tree, chains and μ | [`Document::word`], [`Document::trace`] | [`Trace`], [`Step`], [`Tree`], [`Chain`] |
//! | Another kind or form | [`Document::convert_to`] | [`Document`] |
//! | A union, complement or image | [`Document::combine`], [`Document::image`] | [`Document`] |
//! | Inclusion, emptiness, universality | [`Document::compare`], [`Document::decide`] | [`Comparison`], [`Decision`] |
//! | A grammar's classes | [`Document::classify`] | [`Classes`] |
//! | A mark for an answer | [`Document::grade`] | [`Grade`] |
//! | A large text's tree, on several threads | [`ParallelParser`] | [`Parse`] |
//!
//! A verb that can explode takes a [`Budget`], and says why it has no result with an [`Error`]. Verbs that are given
//! the same budget share its steps, so a program that runs for long makes a new one for each task.

#![deny(missing_docs)]

mod algebra;
mod automata;
mod budget;
mod diagnostics;
mod document;
mod grammar;
mod logic;
mod marking;
mod notation;
mod precedence;
mod spell;
mod starter;
mod symbols;
#[cfg(test)]
mod testing;
mod verbs;

// The site and the command line are built on these. They are not part of the API, and change with any release.
#[doc(hidden)]
pub mod figure;
#[doc(hidden)]
pub mod parser;
#[doc(hidden)]
pub mod report;
#[doc(hidden)]
pub mod view;

pub use budget::{Budget, Limit};
pub use diagnostics::{Diagnostic, Error, Severity, Span};
pub use document::{Document, Kind};
pub use marking::Grade;
pub use precedence::Relation;
pub use verbs::classify::{Class, Classes};
pub use verbs::combine::Operation;
pub use verbs::compare::{Comparison, Inclusion};
pub use verbs::convert::Target;
pub use verbs::decide::{Decision, Question};
pub use verbs::matrix::{Cell, Matrix, Reason, TerminalSets};
pub use verbs::opa::{Opa, Transition};
pub use verbs::parse::{ParallelParser, Parse, ParsedNode, SyntaxError};
pub use verbs::rule::{Rule, Symbol};
pub use verbs::trace::{Chain, Machine, MoveKind, Node, StackEntry, Step, Trace, Tree};
pub use verbs::word::Word;
