//! What can be done with any context-free grammar: normal forms, closure operations and the CYK table.

pub mod chomsky;
pub mod cyk;
pub mod greibach;
pub mod operations;
pub mod parenthesis;
#[cfg(test)]
mod tests;
