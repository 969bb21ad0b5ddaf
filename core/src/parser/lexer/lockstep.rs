//! Streams several blocks at once, which is where a large text spends its time.
//!
//! Each look-up waits for the one before it in its lane, so a processor has the time for several lanes. To keep up
//! with them, a first pass over a *segment* only notes each state, and a second finds the tokens' ends with vectors.

use super::scanner::{Lane, Mark, Progress, STRIDE, ScanState, Scanner};
use super::simd::{WIDTH, at_least};

pub const LANES: usize = 4;
const SEGMENT: usize = 256;
/// A segment with no more matches than this may be in long strings or comments, which are better skipped.
const SPARSE: usize = 4;

/// Multiplied by a number, it has that number in each of its bytes.
const EACH_PLACE: u64 = 0x0101_0101_0101_0101;

/// For each set of eight bits, the places of its members from the lowest byte up, and their number.
static MEMBERS: ([u64; 256], [u8; 256]) = {
    let (mut places, mut counts) = ([0; 256], [0; 256]);
    let mut bits = 1usize;
    while bits < 256 {
        let rest = bits & (bits - 1);
        places[bits] = places[rest] << 8 | bits.trailing_zeros() as u64;
        counts[bits] = counts[rest] + 1;
        bits += 1;
    }
    (places, counts)
};

/// The state before each byte of a segment, and after the last.
type States = [ScanState; SEGMENT + 1];

impl<'a> Lane<'a> {
    #[inline(always)]
    fn segment(&self) -> Option<&'a [u8; SEGMENT]> {
        self.text.get(self.progress.position..)?.first_chunk().filter(|_| self.progress.state != ScanState::STUCK)
    }
}

impl Scanner {
    /// Does what [`Scanner::stream`] does, for as long as two lanes have a whole segment left.
    pub fn stream_together(&self, lanes: &mut [Lane; LANES]) {
        let mut states = [[ScanState::STUCK; SEGMENT + 1]; LANES];
        loop {
            let (mut texts, mut busy) = ([&[0; SEGMENT]; LANES], 0);
            for (index, lane) in lanes.iter().enumerate() {
                let Some(text) = lane.segment() else { continue };
                (texts[index], states[index][0]) = (text, lane.progress.state);
                busy += 1;
            }
            if busy < 2 {
                return;
            }
            self.visit(texts, &mut states);
            for (lane, states) in lanes.iter_mut().zip(&states) {
                if lane.segment().is_some() && self.mark_ends(lane, states) <= SPARSE {
                    while self.stride(lane) > 2 * STRIDE {}
                }
            }
        }
    }

    /// Fills in the states from the first. The steps are spelt out, since the site's build unrolls no loop.
    #[inline(never)]
    fn visit(&self, texts: [&[u8; SEGMENT]; LANES], states: &mut [States; LANES]) {
        let (start, table) = (|lane: usize| usize::from(states[lane][0].0), self.table());
        assert!(states.iter().all(|states| table.has_state(usize::from(states[0].0))));
        let mut last = [start(0), start(1), start(2), start(3)];
        for place in (0..SEGMENT / 8).map(|step| 8 * step) {
            macro_rules! read {
                ($($offset:literal)*) => { $(read!($offset in 0 1 2 3);)* };
                ($offset:literal in $($lane:literal)*) => { $(
                    // SAFETY: the state was checked above, or comes from the table.
                    last[$lane] = unsafe { table.after(last[$lane], texts[$lane][place + $offset]) };
                    states[$lane][place + $offset + 1] = ScanState(last[$lane] as u16);
                )* };
            }
            read!(0 1 2 3 4 5 6 7);
        }
    }

    /// Moves a lane past the segment that has these states. Returns the number of matches that end there.
    #[inline(never)]
    fn mark_ends(&self, lane: &mut Lane, states: &States) -> usize {
        let (first_opening, mut places, mut found, mut base) = (self.first_opening(), [0u8; SEGMENT + 8], 0, 0u64);
        for states in states[1..].as_chunks::<WIDTH>().0 {
            let mut add = |bits: usize| {
                // There are at most 248 so far, and as a byte the number needs no bounds check.
                places[usize::from(found as u8)..][..8].copy_from_slice(&(MEMBERS.0[bits] + base).to_le_bytes());
                found += usize::from(MEMBERS.1[bits]);
                base = base.wrapping_add(8 * EACH_PLACE);
            };
            let bits = usize::from(at_least(states, first_opening));
            add(bits & 255);
            add(bits >> 8);
        }
        let Progress { position, count, .. } = lane.progress;
        for (mark, &place) in lane.marks[count..][..found].iter_mut().zip(&places) {
            *mark = Mark { end: position as u16 + u16::from(place), state: states[usize::from(place)] };
        }
        lane.progress = Progress { position: position + SEGMENT, state: states[SEGMENT], count: count + found };
        found
    }
}
