//! Pieces that the views of several subjects share.

pub mod automaton;
pub mod marks;
pub mod paging;

use crate::diagnostics::Result;
use crate::figure::Block;

/// A choice and what is shown for it. The choice stays when that fails, so that another can be chosen.
pub fn under(choice: Block, content: Result<Vec<Block>>) -> Vec<Block> {
    std::iter::once(choice).chain(content.unwrap_or_else(|error| vec![Block::Failure(error)])).collect()
}
