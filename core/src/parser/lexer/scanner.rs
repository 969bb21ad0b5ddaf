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
    /// The bytes on which each state stays as it is.
    loops: Vec<ByteRanges>,
}

/// A stream through one text, which can be stopped and taken up again.
pub struct Lane<'a> {
    pub text: &'a [u8],
    pub position: usize,
    pub state: ScanState,
    pub marks: &'a mut [Mark],
    /// The marks so far.
    pub count: usize,
}

/// A [`Lane`] in registers.
struct Cursor<'a> {
    text: &'a [u8],
    position: usize,
    state: usize,
    marks: *mut Mark,
    count: usize,
}

impl Cursor<'_> {
    #[inline(always)]
    fn has_room(&self, bytes: usize) -> bool {
        self.position + bytes <= self.text.len() && self.state != usize::from(ScanState::STUCK.0)
    }

    #[inline(always)]
    fn progress(&self) -> (usize, ScanState, usize) {
        (self.position, ScanState(self.state as u16), self.count)
    }
}

const STRIDE: usize = 16;

/// Reads a stride in each cursor, byte by byte in turn. It is spelt out, since the site's build unrolls no loop.
macro_rules! read {
    ($scanner:ident, $cursors:tt) => { read!($scanner, $cursors, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15) };
    ($scanner:ident, [$($cursor:ident),*], at $offset:literal) => { $($scanner.read(&mut $cursor, $offset);)* };
    ($scanner:ident, $cursors:tt, $($offset:literal)*) => {{ $(read!($scanner, $cursors, at $offset);)* }};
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
        let loops = loops.collect();
        Scanner { next, first_opening, matches, restarts, loops }
    }

    /// Marks the tokens that are followed by a byte of the lane's text, until it is stuck.
    #[inline(never)]
    pub fn stream(&self, lane: &mut Lane) {
        let mut cursor = self.cursor(lane);
        while cursor.has_room(STRIDE + WIDTH) {
            let before = cursor.count;
            // SAFETY: here and below, there is room for what is read.
            unsafe {
                read!(self, [cursor]);
                self.end_stride(&mut cursor, before);
            }
        }
        while cursor.has_room(1) {
            unsafe { self.read(&mut cursor, 0) };
            cursor.position += 1;
        }
        (lane.position, lane.state, lane.count) = cursor.progress();
    }

    /// Streams two lanes for as long as both can. Each look-up waits for the one before it in its lane, so a
    /// processor has the time for a second.
    #[inline(never)]
    pub fn stream_both(&self, first: &mut Lane, second: &mut Lane) {
        let (mut one, mut other) = (self.cursor(first), self.cursor(second));
        while one.has_room(STRIDE + WIDTH) && other.has_room(STRIDE + WIDTH) {
            let before = (one.count, other.count);
            // SAFETY: there is room for what is read.
            unsafe {
                read!(self, [one, other]);
                self.end_stride(&mut one, before.0);
                self.end_stride(&mut other, before.1);
            }
        }
        (first.position, first.state, first.count) = one.progress();
        (second.position, second.state, second.count) = other.progress();
    }

    #[inline(always)]
    fn cursor<'a>(&self, lane: &mut Lane<'a>) -> Cursor<'a> {
        let Lane { text, position, count, .. } = *lane;
        let state = usize::from(lane.state.0);
        assert!(state < self.matches.len() && lane.marks.len() > count + text.len().saturating_sub(position));
        Cursor { text, position, state, marks: lane.marks.as_mut_ptr(), count }
    }

    /// # Safety
    /// The byte must be within the text, and be the next one.
    #[inline(always)]
    unsafe fn read(&self, cursor: &mut Cursor, offset: usize) {
        let position = cursor.position + offset;
        // SAFETY: `new` has checked the table, and `cursor` that the marks have room for one a byte.
        unsafe {
            let row = self.next.as_ptr().add(usize::from(*cursor.text.get_unchecked(position)) * self.matches.len());
            *cursor.marks.add(cursor.count) = Mark { end: position as u16, state: ScanState(cursor.state as u16) };
            cursor.state = usize::from((*row.add(cursor.state)).0);
        }
        cursor.count += usize::from(cursor.state >= usize::from(self.first_opening));
    }

    /// Skips what the state loops on, for one vector without asking whether that pays: a branch would cost more.
    ///
    /// # Safety
    /// The stride and a vector must be within the text.
    #[inline(always)]
    unsafe fn end_stride(&self, cursor: &mut Cursor, count_before: usize) {
        cursor.position += STRIDE;
        // SAFETY: every state has its ranges.
        let (ranges, bytes) =
            unsafe { (self.loops.get_unchecked(cursor.state), &*cursor.text.as_ptr().add(cursor.position).cast()) };
        let run = ranges.run(bytes);
        cursor.position += run;
        // One test for both: the token has filled the stride and the vector, so it may go on for long.
        if WIDTH - run + cursor.count == count_before {
            cursor.position = ranges.skip(cursor.text, cursor.position);
        }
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
                if next == state {
                    position = self.loops[usize::from(state.0)].skip(segment, position);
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
        if text.covers(reach) {
            dead_ends.known.extend(dead_ends.trail.drain(..).map(|place| (place, origin + reach)));
        }
        Attempt { found, reach }
    }
}
