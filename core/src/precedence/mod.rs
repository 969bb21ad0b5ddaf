//! Precedence matrices, and the structure that a matrix alone gives to a word.

mod chains;
mod matrix;

pub use chains::{ChainId, Ending, Move, Structure};
pub use matrix::{Matrix, Relation, Relations};
