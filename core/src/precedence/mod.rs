//! Precedence matrices, and the structure that a matrix alone gives to a word.

mod chains;
pub mod functions;
pub mod levels;
mod matrix;
mod merging;
mod partition;

pub use chains::{ChainId, Ending, Move, Structure};
pub use matrix::{Matrix, Relation, Relations};
pub use partition::{Claim, Obstacle, Partition, Role};
