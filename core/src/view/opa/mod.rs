//! The views of an operator precedence automaton and its run.

pub mod automaton;
pub mod chains;
pub mod configuration;
pub mod grid;
pub mod shift_reduce;
pub mod stepping;
#[cfg(test)]
mod tests;
