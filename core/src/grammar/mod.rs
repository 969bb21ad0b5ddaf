//! Context-free grammars, and what makes one an operator precedence grammar.

pub mod earley;
pub mod handles;
pub mod relations;
pub mod repetition;
mod rules;
pub mod sentences;
pub mod terminal_sets;
pub mod tree;
pub mod useless;

pub use rules::{Grammar, Rule, Symbol};
