//! The documents of the families around operator precedence: regular, context-free and tree languages.

pub mod algebras;
pub mod conversions;
pub mod fsa;
mod homomorphism;
pub mod jflap;
pub mod pda;
pub mod stencil;
pub mod tables;
#[cfg(test)]
mod tests;
