//! The views of a grammar: how it was read, its classes, conflicts, normal forms and trees.

pub mod advice;
pub mod ambiguity;
pub mod classes;
pub mod conflict;
pub mod derivations;
pub mod forms;
pub mod reading;
#[cfg(test)]
mod tests;
pub mod tree;
pub mod values;
