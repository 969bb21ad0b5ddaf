//! Parsers: Earley and CYK for any grammar, and LL(1) and the LR family with one letter of look-ahead.

pub mod cyk;
pub mod earley;
pub mod forest;
pub mod ll;
pub mod lookahead;
pub mod lr;
pub mod parse;
#[cfg(test)]
mod tests;
