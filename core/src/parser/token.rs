//! Tokens, which are also the tree.
//!
//! Each token belongs to one handle, so the last terminal of a handle stands for its node, and two links in each
//! token give the whole structure. Positions and links are relative to a block, so an edit elsewhere changes none.

use std::mem::offset_of;

use super::tables::{Label, Letter};

/// A token's place in its block.
pub type Slot = u16;
pub const NO_SLOT: Slot = u16::MAX;

/// With an inserted token before every byte, slots and ports still fit 16 bits.
pub const MAX_BLOCK_BYTES: usize = 16_000;

const HAS_PORT: u16 = 1 << 15;

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Token {
    pub start: u16,
    pub end: u16,
    letter: u16,
    /// The label of the node that it stands for, or the index of its port.
    label: u16,
    /// The terminal before it in its handle if there is one (≐), and otherwise the subtree before it (⋗).
    pub left: Slot,
    /// The subtree after it in its handle.
    pub right: Slot,
}

// `Token::write_new` relies on this layout.
const _: () = assert!(size_of::<Token>() == 12 && offset_of!(Token, letter) == 4 && offset_of!(Token, left) == 8);

impl Token {
    /// The `end` of a token that ends too far from its block.
    pub const FAR: u16 = u16::MAX;

    #[inline(always)]
    pub fn new(letter: Letter, start: u16, end: u16) -> Token {
        Token { start, end, letter: letter.0, label: 0, left: NO_SLOT, right: NO_SLOT }
    }

    /// Writes [`Token::new`] as two integers. Left to itself, the compiler puts a vector together, which is slower.
    ///
    /// # Safety
    /// As for [`std::ptr::write`].
    #[inline(always)]
    pub unsafe fn write_new(place: *mut Token, letter: Letter, start: u16, end: u16) {
        debug_assert!(!place.is_null() && place.is_aligned());
        if cfg!(target_endian = "big") {
            // SAFETY: the caller vouches for the place.
            return unsafe { place.write(Token::new(letter, start, end)) };
        }
        // SAFETY: the two writes cover bytes 0..8 and 8..12 of the caller's token. The second needs only its alignment.
        unsafe {
            place.cast::<u64>().write_unaligned(u64::from(start) | u64::from(end) << 16 | u64::from(letter.0) << 32);
            place.cast::<[Slot; 2]>().add(2).write([NO_SLOT; 2]);
        }
    }

    #[inline(always)]
    pub fn letter(&self) -> Letter {
        Letter(self.letter & !HAS_PORT)
    }

    /// For a token without a port.
    #[inline(always)]
    pub fn label(&self) -> Label {
        Label(self.label)
    }

    #[inline(always)]
    pub fn set_label(&mut self, label: Label) {
        self.label = label.0;
    }

    /// Where the join writes what the block could not know of this token.
    pub fn port(&self) -> Option<u16> {
        (self.letter & HAS_PORT != 0).then_some(self.label)
    }

    #[inline(always)]
    pub fn set_port(&mut self, port: u16) {
        self.letter |= HAS_PORT;
        self.label = port;
    }
}
