//! Formulas written as text.

pub mod of_automaton;
pub mod sets_only;
