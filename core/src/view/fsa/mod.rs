//! The views of a finite automaton and its run.

pub mod automaton;
pub mod constructions;
#[cfg(test)]
mod tests;
