//! Context-free grammars, and what makes one an operator precedence grammar.

pub mod collision;
pub mod deterministic;
pub mod earley;
pub mod enumeration;
mod fixity;
pub mod forest;
pub mod forms;
pub mod general;
pub mod handles;
pub mod obeying;
pub mod relations;
pub mod repetition;
pub mod rounds;
mod rules;
pub mod sentences;
pub mod terminal_sets;
pub mod tree;
pub mod useless;
pub mod values;

pub use fixity::{Fixities, Fixity};
pub use rules::{Grammar, Rule, Symbol};
