//! Operator precedence languages and the families around them, after Mandrioli and Pradella's survey "Generalizing
//! input-driven languages".
//!
//! Everything is a [`Document`]: a text that denotes a language.
//!
//! ```
//! use opl_core::{Budget, Document};
//!
//! let budget = Budget::default();
//! let grammar = Document::read("E -> E + T | T \n T -> e | ( E )")?;
//! assert!(grammar.accepts("e+(e+e)", &budget)?);
//!
//! let automaton = Document::read(&grammar.convert("opa", &budget)?)?;
//! assert!(!automaton.accepts("e+", &budget)?);
//! # Ok::<(), opl_core::Error>(())
//! ```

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
pub use document::Document;
