//! The views of terminal sets and precedence matrices.

pub mod functions;
pub mod matrix;
pub mod partition;
pub mod sets;
#[cfg(test)]
mod tests;
pub mod why;
