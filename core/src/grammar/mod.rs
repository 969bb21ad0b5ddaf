//! Context-free grammars, and what makes one an operator precedence grammar.

pub mod alike;
pub mod enumeration;
pub mod forms;
mod inheritance;
pub mod operations;
pub mod operator;
pub mod parsing;
pub mod probes;
pub mod repetition;
mod rules;
pub mod sentences;
#[cfg(test)]
mod tests;
pub mod tree;
pub mod useless;
pub mod values;

pub use rules::{Grammar, Rule, Symbol};

pub use self::operator::fixity::{Fixities, Fixity};
