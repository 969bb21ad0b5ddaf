//! The views of a stencil automaton and its run.

pub mod automaton;
#[cfg(test)]
mod tests;
