//! The views of the parsers for context-free grammars: Earley, CYK, LL and LR.

pub mod cyk;
pub mod earley;
pub mod table_run;
pub mod tables;
#[cfg(test)]
mod tests;
