//! Streams several blocks at once, which is where a large text spends its time.
//!
//! Each look-up waits for the one before it in its lane, so a processor has the time for several lanes. To keep up
//! with them, a first pass over a *segment* only notes each state, and a second finds the tokens' ends with vectors.

use super::scanner::{Lane, Progress, STRIDE, ScanState, Scanner};
use super::simd::{WIDTH, at_least};

pub const LANES: usize = 4;
const SEGMENT: usize = 256;
/// A segment with no more matches than this may be in long strings or comments, which are better skipped.
const SPARSE: usize = 4;

/// Times a number, it adds that to four places of 16 bits at once.
const EACH_PLACE: u64 = 0x0001_0001_0001_0001;

/// For each set of eight bits, the places of its members and their number.
static MEMBERS: ([[u16; 8]; 256], [u8; 256]) = {
    let (mut places, mut counts) = ([[0; 8]; 256], [0; 256]);
    let mut bits = 1usize;
    while bits < 256 {
        let highest = bits.ilog2();
        let rest = bits - (1 << highest);
        places[bits] = places[rest];
        places[bits][counts[rest] as usize] = highest as u16;
        counts[bits] = counts[rest] + 1;
        bits += 1;
    }
    (places, counts)
};

struct Segment<'a> {
    text: &'a [u8; SEGMENT],
    start: ScanState,
    /// To be filled with the state after each byte.
    states: &'a mut [ScanState; SEGMENT],
}

impl Lane<'_> {
    fn has_segment(&self) -> bool {
        self.progress.position + SEGMENT <= self.text.len() && self.progress.state != ScanState::STUCK
    }

    /// The next segment. A lane that has none runs idle, with its states in `unused`.
    #[inline(always)]
    fn segment<'a>(&'a mut self, unused: &'a mut [ScanState; SEGMENT]) -> Segment<'a> {
        let (Progress { position, state: start, .. }, is_busy) = (self.progress, self.has_segment());
        let text = self.text.get(position..).and_then(<[u8]>::first_chunk);
        match (text, self.marks.states.get_mut(position..).and_then(<[ScanState]>::first_chunk_mut)) {
            (Some(text), Some(states)) if is_busy => Segment { text, start, states },
            _ => Segment { text: &[0; SEGMENT], start: ScanState::STUCK, states: unused },
        }
    }
}

impl Scanner {
    /// Does what [`Scanner::stream`] does, for as long as two lanes have a whole segment left.
    pub fn stream_together(&self, lanes: &mut [Lane; LANES]) {
        let [e, f, g, h] = &mut [[ScanState::STUCK; SEGMENT]; LANES];
        while lanes.iter().filter(|lane| lane.has_segment()).count() > 1 {
            let [a, b, c, d] = lanes;
            self.visit([a.segment(e), b.segment(f), c.segment(g), d.segment(h)]);
            for lane in lanes.iter_mut().filter(|lane| lane.has_segment()) {
                if self.mark_ends(lane) <= SPARSE {
                    while self.stride(lane) > 2 * STRIDE {}
                }
            }
        }
    }

    /// Notes the state after each byte. The steps are spelt out, since the site's build unrolls no loop.
    #[inline(never)]
    fn visit(&self, segments: [Segment; LANES]) {
        let start = |lane: usize| usize::from(segments[lane].start.0);
        let mut states = [start(0), start(1), start(2), start(3)];
        assert!(states.iter().all(|&state| state < self.matches.len()));
        let table = self.table();
        for place in (0..SEGMENT / 8).map(|step| 8 * step) {
            macro_rules! read {
                ($($offset:literal)*) => { $(read!($offset in 0 1 2 3);)* };
                ($offset:literal in $($lane:literal)*) => { $(
                    // SAFETY: the state was checked above, or comes from the table.
                    states[$lane] = unsafe { table.after(states[$lane], segments[$lane].text[place + $offset]) };
                    segments[$lane].states[place + $offset] = ScanState(states[$lane] as u16);
                )* };
            }
            read!(0 1 2 3 4 5 6 7);
        }
    }

    /// Moves a lane past the segment that it has visited. Returns the number of matches that end there.
    #[inline(never)]
    fn mark_ends(&self, lane: &mut Lane) -> usize {
        let Progress { position, count, .. } = lane.progress;
        let (states, ends) = (&lane.marks.states[position..][..SEGMENT], &mut lane.marks.ends[count..][..SEGMENT]);
        let (first_opening, mut found, mut base) = (self.first_opening, 0, position as u64 * EACH_PLACE);
        for states in states.as_chunks::<WIDTH>().0 {
            let mut add = |bits: usize| {
                // SAFETY: `found` is at most the number of bytes before these eight, so there is room for eight more.
                unsafe {
                    let [low, high] = std::mem::transmute::<[u16; 8], [u64; 2]>(MEMBERS.0[bits]);
                    ends.as_mut_ptr().add(found).cast::<[u64; 2]>().write_unaligned([low + base, high + base]);
                }
                found += usize::from(MEMBERS.1[bits]);
                base += 8 * EACH_PLACE;
            };
            let bits = usize::from(at_least(states, first_opening));
            add(bits & 255);
            add(bits >> 8);
        }
        lane.progress = Progress { position: position + SEGMENT, state: states[SEGMENT - 1], count: count + found };
        found
    }
}
