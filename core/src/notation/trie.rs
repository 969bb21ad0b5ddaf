//! The longest name with which a text starts, for letters that are written without spaces.
//!
//! A name that nearly matches is read again from the next letter on, which can be quadratic. So the work is counted.

use std::cell::Cell;

use rustc_hash::FxHashMap;

use crate::diagnostics::{Error, Result};

/// Ten times what the largest document takes if no name nearly matches.
const MAX_WASTED_STEPS: usize = 20_000_000;

pub struct Trie<T> {
    next: FxHashMap<(u32, char), u32>,
    values: FxHashMap<u32, T>,
    /// The characters that were read past the end of a match.
    wasted: Cell<usize>,
}

impl<T> Default for Trie<T> {
    fn default() -> Self {
        Trie { next: FxHashMap::default(), values: FxHashMap::default(), wasted: Cell::new(0) }
    }
}

impl<T: Copy> Trie<T> {
    pub fn insert(&mut self, name: &str, value: T) {
        let mut node = 0;
        for c in name.chars() {
            let new = self.next.len() as u32 + 1;
            node = *self.next.entry((node, c)).or_insert(new);
        }
        self.values.insert(node, value);
    }

    /// The name's value, and its length in bytes.
    pub fn longest_match(&self, text: &str) -> Option<(T, usize)> {
        let (mut node, mut longest, mut wasted) = (0, None, 0);
        for (index, c) in text.char_indices() {
            let Some(&next) = self.next.get(&(node, c)) else { break };
            node = next;
            wasted += 1;
            if let Some(&value) = self.values.get(&node) {
                (longest, wasted) = (Some((value, index + c.len_utf8())), 0);
            }
        }
        self.wasted.set(self.wasted.get() + wasted);
        longest
    }

    /// Begins the count of the work anew, for another text.
    pub fn restart(&self) {
        self.wasted.set(0);
    }

    pub fn check_work(&self) -> Result<()> {
        if self.wasted.get() > MAX_WASTED_STEPS {
            let message = "A very long letter nearly matches at too many places. Put spaces between the letters.";
            return Err(Error::TooLarge(message.to_owned()));
        }
        Ok(())
    }
}
