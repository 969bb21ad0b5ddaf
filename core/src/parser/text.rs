//! The text that is parsed: one slice, or pieces that can be edited without moving the rest.

use std::borrow::Cow;
use std::ops::Range;

const PIECE_BYTES: usize = 1 << 15;

/// A text that messages quote from. What it gives is only read with bounds checks, so a wrong implementation can cause
/// a wrong message or a panic, and nothing worse.
pub trait Source {
    fn length(&self) -> usize;

    fn slice(&self, range: Range<usize>) -> Cow<'_, [u8]>;
}

impl Source for &[u8] {
    fn length(&self) -> usize {
        self.len()
    }

    fn slice(&self, range: Range<usize>) -> Cow<'_, [u8]> {
        Cow::Borrowed(&self[range])
    }
}

/// Consecutive ranges that cover a text. There is always one.
#[derive(Clone, Debug)]
pub struct Partition {
    /// The start of each, and the end of the last.
    bounds: Vec<usize>,
}

/// Cuts a range into equal parts of at most `most` bytes, and gives their starts.
pub fn even_cuts(range: Range<usize>, most: usize) -> impl Iterator<Item = usize> {
    let size = range.len().div_ceil(range.len().div_ceil(most).max(1));
    range.step_by(size.max(1))
}

impl Partition {
    pub fn new(starts: impl Iterator<Item = usize>, end: usize) -> Partition {
        let mut bounds: Vec<usize> = starts.chain([end]).collect();
        if bounds.len() == 1 {
            bounds.push(end);
        }
        Partition { bounds }
    }

    pub fn parts(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn range(&self, part: usize) -> Range<usize> {
        self.bounds[part]..self.bounds[part + 1]
    }

    pub fn end(&self) -> usize {
        self.bounds[self.parts()]
    }

    /// The part that holds a position; the last one for the end.
    pub fn part_at(&self, position: usize) -> usize {
        self.bounds[1..self.parts()].partition_point(|&start| start <= position)
    }

    /// Follows the replacement of `range` by `inserted` bytes. The parts that it touches become one, which is cut
    /// into parts of `size` if it has more than `most` bytes. Returns the old parts, and the new ones in their place.
    pub fn edit(&mut self, range: Range<usize>, inserted: usize, size: usize, most: usize) -> [Range<usize>; 2] {
        let first = self.part_at(range.start);
        let old = first..first.max(self.part_at(range.end.saturating_sub(1))) + 1;
        self.bounds[old.end..].iter_mut().for_each(|bound| *bound = *bound + inserted - range.len());
        let merged = self.bounds[old.start]..self.bounds[old.end];
        let starts: Vec<usize> = match merged.len() <= most {
            true => vec![merged.start],
            false => even_cuts(merged, size).collect(),
        };
        let new = first..first + starts.len();
        self.bounds.splice(old.clone(), starts);
        [old, new]
    }
}

/// An edit costs the size of a piece, plus a number for each later piece.
pub struct Rope {
    partition: Partition,
    pieces: Vec<Vec<u8>>,
}

impl Rope {
    pub fn new(text: &[u8]) -> Rope {
        let partition = Partition::new(even_cuts(0..text.len(), PIECE_BYTES), text.len());
        Rope { pieces: (0..partition.parts()).map(|part| text[partition.range(part)].to_vec()).collect(), partition }
    }

    pub fn replace(&mut self, range: Range<usize>, inserted: &[u8]) {
        let [old, new] = self.partition.edit(range.clone(), inserted.len(), PIECE_BYTES, 2 * PIECE_BYTES);
        let origin = self.partition.range(new.start).start;
        let before = self.pieces[old.clone()].concat();
        let merged = [&before[..range.start - origin], inserted, &before[range.end - origin..]].concat();
        let ranges = new.map(|part| self.partition.range(part));
        self.pieces.splice(old, ranges.map(|range| merged[range.start - origin..range.end - origin].to_vec()));
    }
}

impl Source for Rope {
    fn length(&self) -> usize {
        self.partition.end()
    }

    fn slice(&self, range: Range<usize>) -> Cow<'_, [u8]> {
        let within = |part: usize| {
            let piece = self.partition.range(part);
            &self.pieces[part][range.start.max(piece.start) - piece.start..range.end.min(piece.end) - piece.start]
        };
        let (first, last) = (self.partition.part_at(range.start), self.partition.part_at(range.end));
        if first == last {
            within(first).into()
        } else {
            (first..=last).map(within).collect::<Vec<_>>().concat().into()
        }
    }
}
