//! What can be done with documents. A verb returns a value, and prints nothing.

pub mod classify;
pub mod combine;
pub mod compare;
pub mod convert;
pub mod decide;
pub mod heights;
pub mod matrix;
pub mod opa;
pub mod parse;
pub mod property;
pub mod rule;
pub mod satisfy;
#[cfg(test)]
mod tests;
pub mod trace;
pub mod word;
