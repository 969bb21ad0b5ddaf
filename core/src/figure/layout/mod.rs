//! Layouts that turn a structure into a [`Drawing`](super::Drawing).

pub mod arcs;
pub mod tree;

use std::ops::Range;

use crate::diagnostics::shortened;

pub const FONT_SIZE: f32 = 17.0;
pub const SMALL_FONT_SIZE: f32 = 11.0;
const MAX_LABEL_CHARACTERS: usize = 24;

pub fn label(name: &str) -> String {
    shortened(name, MAX_LABEL_CHARACTERS)
}

/// An estimate, since no font is at hand: wide enough for a serif face.
pub fn text_width(text: &str, size: f32) -> f32 {
    let width = |c: char| match c {
        _ if c >= '\u{2e80}' => 1.0,
        _ if c.is_uppercase() || matches!(c, 'm' | 'w') => 0.74,
        _ => 0.54,
    };
    text.chars().map(width).sum::<f32>() * size
}

/// At most `size` of the indices `all`, with `centre` well inside.
///
/// The window moves in jumps, so that a picture stands still for several steps.
pub fn window(all: Range<usize>, centre: usize, size: usize) -> Range<usize> {
    let jump = (size / 3).max(1);
    let start = (centre / jump * jump).saturating_sub(jump).min(all.end.saturating_sub(size)).max(all.start);
    start..(start + size).min(all.end)
}
