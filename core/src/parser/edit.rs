//! Incremental parsing.
//!
//! An edit makes stale the blocks that it touches, and those whose lexer looked that far ahead. They are lexed and
//! parsed again, and so are the blocks after them until the lexer is back in step. If every new block leaves the
//! same summary as the old one, as most do, even the join is kept.

use std::ops::Range;

use super::Parser;
use super::chunks::{MAX_INPUT_BYTES, Options};
use super::text::{Rope, Source};
use super::token::MAX_BLOCK_BYTES;
use super::tree::{Repair, Tree};
use crate::diagnostics::{Error, Result};

/// A text with its tree, which follows every edit.
pub struct Buffer {
    text: Rope,
    tree: Tree,
}

impl Buffer {
    pub fn new(parser: &Parser, text: &[u8], options: Options) -> Result<Buffer> {
        Ok(Buffer::over(text, parser.parse(text, options)?.tree))
    }

    /// `tree` is that of `text`.
    ///
    /// # Panics
    /// If the tree is of a text of another length.
    pub(crate) fn over(text: &[u8], tree: Tree) -> Buffer {
        assert!(text.len() == tree.partition.end(), "the tree is of another text");
        Buffer { text: Rope::new(text), tree }
    }

    pub fn text(&self) -> &dyn Source {
        &self.text
    }

    pub fn tree(&self) -> &Tree {
        &self.tree
    }

    /// Replaces a range of bytes. The parser of another grammar than the tree's is refused.
    pub fn replace(&mut self, parser: &Parser, range: Range<usize>, inserted: &[u8]) -> Result<Repair> {
        if !self.tree.is_made_by(parser) {
            return Err(Error::Unsupported("The text was parsed with another grammar.".to_owned()));
        }
        if range.start > range.end || range.end > self.text.length() {
            return Err(Error::Unsupported("The edit lies outside the text.".to_owned()));
        }
        if self.text.length() - range.len() + inserted.len() > MAX_INPUT_BYTES {
            return Err(Error::TooLarge("The edit would take the text past the limit of an input.".to_owned()));
        }
        self.text.replace(range.clone(), inserted);
        let tree = &mut self.tree;
        let [old, new] = tree.partition.edit(range.clone(), inserted.len(), MAX_BLOCK_BYTES / 2, MAX_BLOCK_BYTES);
        if (old.len(), new.len()) != (1, 1) {
            tree.blocks.splice(old, new.clone().map(|_| None));
            tree.joined = None;
        }
        let has_seen_it = |&index: &usize| {
            let block = tree.blocks[index].as_ref();
            block.is_some_and(|block| tree.partition.range(index).start + block.lexed.reach >= range.start)
        };
        let stale: Vec<usize> = (0..new.start).filter(has_seen_it).chain(new).collect();
        Ok(tree.repair(parser, &self.text, &stale))
    }
}
