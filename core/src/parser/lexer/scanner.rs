//! The lexer's automaton, and its two loops.
//!
//! Where a token is complete and the next byte cannot extend it, the table leads straight into the next token, to an
//! *opening* state. So [`Scanner::stream`] costs one table look-up a byte and has no branch at the ends of tokens.
//! It cannot back up; where it is stuck, [`Scanner::longest`] takes one token with care.

use rustc_hash::FxHashMap;

use super::simd::{ByteRanges, WIDTH};
use crate::parser::tables::Letter;
use crate::symbols::OrderedMap;

/// Failed attempts are remembered at every multiple of this many bytes.
const CHECKPOINT: usize = 256;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ScanState(pub u16);

impl ScanState {
    pub const STUCK: ScanState = ScanState(0);
}

/// What the text so far is: a terminal, or one of the constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match(pub u16);

impl Match {
    pub const SKIPPED: Match = Match(u16::MAX - 2);
    pub const REJECTED: Match = Match(u16::MAX - 1);
    pub const INCOMPLETE: Match = Match(u16::MAX);

    #[inline(always)]
    pub fn letter(self) -> Option<Letter> {
        (self.0 < Match::SKIPPED.0).then_some(Letter(self.0))
    }
}

/// The end of a token or of skipped text, and the state in which it ended.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mark {
    pub end: u16,
    pub state: ScanState,
}

pub struct Scanner {
    /// A row for each byte, so that finding the row does not wait for the state.
    next: Vec<ScanState>,
    first_opening: u16,
    pub matches: Vec<Match>,
    /// For a state that has a match, the start state of the next token.
    pub restarts: Vec<ScanState>,
    loops: Vec<Option<Box<ByteRanges>>>,
}

pub struct Attempt {
    /// The end of the longest match, and the state there.
    pub found: Option<(usize, ScanState)>,
    /// The position of the last byte that was looked at; the text's length for its end.
    pub reach: usize,
}

/// Places from which no match follows, with the reach of finding that out. Without them, backing up is quadratic.
#[derive(Default)]
pub struct DeadEnds {
    known: FxHashMap<(usize, ScanState), usize>,
    trail: Vec<(usize, ScanState)>,
}

impl Scanner {
    pub fn new(next: Vec<ScanState>, first_opening: u16, matches: Vec<Match>, restarts: Vec<ScanState>) -> Scanner {
        let states = matches.len();
        // `stream` relies on this.
        assert!(next.len() == 256 * states && next.iter().all(|state| usize::from(state.0) < states));
        let loops = (0..states).map(|state| {
            let is_inner = (1..usize::from(first_opening)).contains(&state);
            ByteRanges::within(|byte| is_inner && usize::from(next[usize::from(byte) * states + state].0) == state)
        });
        let loops = loops.map(|ranges| ranges.map(Box::new)).collect();
        Scanner { next, first_opening, matches, restarts, loops }
    }

    /// Marks the tokens from `position` that are followed by a byte of `text`, until it is stuck. Returns how many.
    #[inline(never)]
    pub fn stream(&self, text: &[u8], mut position: usize, start: ScanState, marks: &mut [Mark]) -> usize {
        let states = self.matches.len();
        assert!(usize::from(start.0) < states && marks.len() > text.len().saturating_sub(position));
        let (table, first_opening, marks) = (self.next.as_ptr(), usize::from(self.first_opening), marks.as_mut_ptr());
        let (mut state, mut count) = (usize::from(start.0), 0);
        macro_rules! read {
            ($($offset:literal)*) => {$(
                // SAFETY: the loops below keep the offset within `text`; `new` has checked the table; and `count` grows
                // by at most one for each byte, for which the assertion above leaves room.
                unsafe {
                    let row = table.add(usize::from(*text.get_unchecked(position + $offset)) * states);
                    *marks.add(count) = Mark { end: (position + $offset) as u16, state: ScanState(state as u16) };
                    state = usize::from((*row.add(state)).0);
                }
                count += usize::from(state >= first_opening);
            )*};
        }
        while position + 8 + WIDTH <= text.len() && state != 0 {
            read!(0 1 2 3 4 5 6 7);
            position += 8;
            if let Some(ranges) = &self.loops[state] {
                position = ranges.skip(text, position);
            }
        }
        while position < text.len() && state != 0 {
            read!(0);
            position += 1;
        }
        count
    }

    /// A shortest text that is matched as `wanted`, in letters and digits where it can be.
    pub fn shortest(&self, starts: &[ScanState], wanted: Match) -> Option<Vec<u8>> {
        let mut bytes: Vec<u8> = (0..=u8::MAX).collect();
        bytes.sort_by_key(|byte| {
            (!byte.is_ascii_lowercase(), !byte.is_ascii_alphanumeric(), !byte.is_ascii_graphic(), *byte != b' ')
        });
        let mut reached: OrderedMap<ScanState, Option<(usize, u8)>> =
            starts.iter().map(|&start| (start, None)).collect();
        let mut index = 0;
        loop {
            let (&state, &way) = reached.get_index(index)?;
            if self.matches[usize::from(state.0)] == wanted {
                let backwards: Vec<_> = std::iter::successors(way, |&(before, _)| reached[before]).collect();
                return Some(backwards.into_iter().rev().map(|(_, byte)| byte).collect());
            }
            for &byte in &bytes {
                let next = self.next[usize::from(byte) * self.matches.len() + usize::from(state.0)];
                if next != ScanState::STUCK && next.0 < self.first_opening {
                    reached.entry(next).or_insert(Some((index, byte)));
                }
            }
            index += 1;
        }
    }

    /// The longest match at `position`.
    pub fn longest(
        &self,
        text: &super::Window,
        mut position: usize,
        mut state: ScanState,
        dead_ends: &mut DeadEnds,
    ) -> Attempt {
        let (bytes, origin, states) = (text.bytes, text.origin, self.matches.len());
        let mut found = None;
        dead_ends.trail.clear();
        let reach = 'scan: loop {
            let checkpoint = (origin + position + 1).next_multiple_of(CHECKPOINT) - origin;
            let segment = &bytes[..checkpoint.min(bytes.len())];
            while let Some(&byte) = segment.get(position) {
                let next = self.next[usize::from(byte) * states + usize::from(state.0)];
                if next == ScanState::STUCK || next.0 >= self.first_opening {
                    break 'scan position;
                }
                position += 1;
                if let Some(ranges) = self.loops[usize::from(next.0)].as_ref().filter(|_| next == state) {
                    position = ranges.skip(segment, position);
                }
                state = next;
                if self.matches[usize::from(state.0)] != Match::INCOMPLETE {
                    found = Some((position, state));
                    dead_ends.trail.clear();
                }
            }
            if position >= bytes.len() {
                break position;
            }
            if let Some(&reach) = dead_ends.known.get(&(origin + position, state)) {
                break reach - origin;
            }
            dead_ends.trail.push((origin + position, state));
        };
        if reach < bytes.len() || text.is_last {
            dead_ends.known.extend(dead_ends.trail.drain(..).map(|place| (place, origin + reach)));
        }
        Attempt { found, reach }
    }
}
