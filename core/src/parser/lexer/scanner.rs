//! The lexer's automaton, and its two loops.
//!
//! Where a token is complete and the next byte cannot extend it, the table leads straight into the next token, to an
//! *opening* state. So [`Scanner::stream`] costs one table look-up a byte and has no branch at the ends of tokens.
//! It cannot back up; where it is stuck, [`Scanner::longest`] takes one token with care.

use rustc_hash::FxHashMap;

use super::simd::ByteRanges;
use crate::parser::tables::Letter;
use crate::symbols::OrderedMap;

/// Failed attempts are remembered at every multiple of this many bytes.
const CHECKPOINT: usize = 256;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct ScanState(pub u16);

impl ScanState {
    pub const STUCK: ScanState = ScanState(0);
}

/// What the text so far is: a terminal, or one of the constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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

#[derive(Hash)]
pub struct Scanner {
    /// A row for each byte, so that finding the row does not wait for the state. [`Table`] reads it unchecked, with
    /// the length of `matches` as that of a row, so neither may change.
    next: Vec<ScanState>,
    first_opening: u16,
    matches: Vec<Match>,
    /// For a state that has a match, the start state of the next token.
    restarts: Vec<ScanState>,
    /// The bytes on which each state stays as it is.
    loops: Vec<ByteRanges>,
}

/// How far a stream has come.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    pub position: usize,
    pub state: ScanState,
    /// The matches so far.
    pub count: usize,
}

/// A stream through one text, which can be stopped and taken up again.
pub struct Lane<'a> {
    pub text: &'a [u8],
    pub progress: Progress,
    pub marks: &'a mut [Mark],
}

impl<'a> Lane<'a> {
    pub fn new(text: &'a [u8], progress: Progress, marks: &'a mut Vec<Mark>) -> Lane<'a> {
        if marks.len() < text.len() {
            marks.resize(text.len(), Mark::default());
        }
        Lane { text, progress, marks }
    }
}

/// The bytes between two attempts to skip.
pub const STRIDE: usize = 16;

/// The transitions, in registers.
#[derive(Clone, Copy)]
pub struct Table<'a> {
    next: &'a [ScanState],
    states: usize,
}

impl Table<'_> {
    #[inline(always)]
    pub fn has_state(self, state: usize) -> bool {
        state < self.states
    }

    /// The result is a state of this table.
    ///
    /// # Safety
    /// The state must be of this table.
    #[inline(always)]
    pub unsafe fn after(self, state: usize, byte: u8) -> usize {
        debug_assert!(self.has_state(state) && usize::from(byte) * self.states + state < self.next.len());
        // SAFETY: `Scanner::new` has checked that there are 256 rows, each with a cell for each state.
        usize::from(unsafe { (*self.next.as_ptr().add(usize::from(byte) * self.states).add(state)).0 })
    }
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
        // `Table::after` relies on this.
        assert!(next.len() == 256 * states && next.iter().all(|state| usize::from(state.0) < states));
        let loops = (0..states).map(|state| {
            let is_inner = (1..usize::from(first_opening)).contains(&state);
            ByteRanges::within(|byte| is_inner && usize::from(next[usize::from(byte) * states + state].0) == state)
        });
        let loops = loops.collect();
        Scanner { next, first_opening, matches, restarts, loops }
    }

    /// The states from this one up are the opening ones.
    #[inline(always)]
    pub fn first_opening(&self) -> u16 {
        self.first_opening
    }

    /// What each state has matched.
    #[inline(always)]
    pub fn matches(&self) -> &[Match] {
        &self.matches
    }

    /// The start state of the token after one that ends in `state`.
    #[inline(always)]
    pub fn restart(&self, state: ScanState) -> ScanState {
        self.restarts[usize::from(state.0)]
    }

    #[inline(always)]
    pub fn after(&self, state: ScanState, byte: u8) -> ScanState {
        self.next[usize::from(byte) * self.matches.len() + usize::from(state.0)]
    }

    /// Marks the tokens that are followed by a byte of the lane's text, until it is stuck.
    pub fn stream(&self, lane: &mut Lane) {
        while self.stride(lane) > 0 {}
    }

    /// Reads a stride, and skips the bytes after it on which the state stays as it is. Returns how far it has come.
    #[inline(never)]
    pub(super) fn stride(&self, lane: &mut Lane) -> usize {
        let Progress { position: start, mut state, mut count } = lane.progress;
        let end = lane.text.len().min(start + STRIDE);
        if end <= start || state == ScanState::STUCK {
            return 0;
        }
        for position in start..end {
            lane.marks[count] = Mark { end: position as u16, state };
            state = self.after(state, lane.text[position]);
            count += usize::from(state.0 >= self.first_opening);
        }
        let position = self.loops[usize::from(state.0)].skip(lane.text, end);
        lane.progress = Progress { position, state, count };
        position - start
    }

    #[inline(always)]
    pub(super) fn table(&self) -> Table<'_> {
        Table { next: &self.next, states: self.matches.len() }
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
                let next = self.after(state, byte);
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
        let (bytes, origin) = (text.bytes, text.origin);
        let mut found = None;
        dead_ends.trail.clear();
        let reach = 'scan: loop {
            let checkpoint = (origin + position + 1).next_multiple_of(CHECKPOINT) - origin;
            let segment = &bytes[..checkpoint.min(bytes.len())];
            while let Some(&byte) = segment.get(position) {
                let next = self.after(state, byte);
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
