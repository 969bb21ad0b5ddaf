//! The views of a visibly pushdown automaton and its run.

pub mod automaton;
pub mod nesting;
pub mod stepping;
#[cfg(test)]
mod tests;
