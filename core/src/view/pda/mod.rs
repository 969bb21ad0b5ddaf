//! The views of a pushdown automaton and its run.

pub mod automaton;
pub mod heights;
#[cfg(test)]
mod tests;
