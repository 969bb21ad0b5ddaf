//! Monadic second-order logic over words, nested words and operator precedence words. `docs/logic.md` tells the method.

pub mod compiler;
mod counting;
mod direct;
pub mod explanation;
pub mod explicit;
pub mod formula;
pub mod model;
pub mod parts;
pub mod question;
pub mod symbolic;
#[cfg(test)]
pub mod tests;
