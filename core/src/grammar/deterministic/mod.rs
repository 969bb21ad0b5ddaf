//! Deterministic parsing with one letter of look-ahead: LL(1) and the LR family.

pub mod ll;
pub mod lookahead;
pub mod lr;
pub mod parse;
#[cfg(test)]
mod tests;
