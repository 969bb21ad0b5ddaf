//! Sixteen bytes at a time: through the long loops of a lexer, such as strings and comments, and to the ends of tokens.
//!
//! SSE2 and `simd128` are part of their targets, so nothing is detected at run time.

use super::scanner::ScanState;

pub const WIDTH: usize = 16;
const RANGES: usize = 4;

/// A set of bytes as a few ranges, each repeated to the width of a vector.
#[derive(Clone, Debug, Hash)]
pub struct ByteRanges {
    lows: [[u8; WIDTH]; RANGES],
    widths: [[u8; WIDTH]; RANGES],
    /// All ones, or zero for the empty set, which no ranges can express.
    mask: u16,
}

impl ByteRanges {
    /// The widest ranges of a set. What is left out only ends a run early.
    pub fn within(is_member: impl Fn(u8) -> bool) -> ByteRanges {
        let members: Vec<u8> = (0..=u8::MAX).filter(|&byte| is_member(byte)).collect();
        let mut ranges: Vec<&[u8]> = members.chunk_by(|one, next| one + 1 == *next).collect();
        ranges.sort_by_key(|range| (!range.contains(&b' '), std::cmp::Reverse(range.len())));
        let range = |index: usize| index.checked_rem(ranges.len()).map_or(&[0][..], |index| ranges[index]);
        ByteRanges {
            lows: std::array::from_fn(|index| [range(index)[0]; WIDTH]),
            widths: std::array::from_fn(|index| [(range(index).len() - 1) as u8; WIDTH]),
            mask: if ranges.is_empty() { 0 } else { u16::MAX },
        }
    }

    /// How many of the bytes, from the first, are members. It has no branch.
    #[inline(always)]
    pub fn run(&self, bytes: &[u8; WIDTH]) -> usize {
        (!u32::from(self.members(bytes) & self.mask)).trailing_zeros() as usize
    }

    /// The first position from `position` that holds no member, or is less than a vector from the end.
    #[inline(always)]
    pub fn skip(&self, text: &[u8], mut position: usize) -> usize {
        while let Some(bytes) = text.get(position..).and_then(<[u8]>::first_chunk) {
            let run = self.run(bytes);
            if run < WIDTH {
                return position + run;
            }
            position += WIDTH;
        }
        position
    }

    /// A bit for each byte.
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    fn members(&self, bytes: &[u8; WIDTH]) -> u16 {
        use std::arch::x86_64::*;
        // SAFETY: every x86-64 has SSE2, and each load reads exactly the array it is given.
        unsafe {
            let load = |bytes: &[u8; WIDTH]| _mm_loadu_si128(bytes.as_ptr().cast());
            let excess = |range: usize| {
                _mm_subs_epu8(_mm_sub_epi8(load(bytes), load(&self.lows[range])), load(&self.widths[range]))
            };
            let least = _mm_min_epu8(_mm_min_epu8(excess(0), excess(1)), _mm_min_epu8(excess(2), excess(3)));
            _mm_movemask_epi8(_mm_cmpeq_epi8(least, _mm_setzero_si128())) as u16
        }
    }

    #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
    #[inline(always)]
    fn members(&self, bytes: &[u8; WIDTH]) -> u16 {
        use std::arch::wasm32::*;
        // SAFETY: the load reads exactly the array it is given, and needs no alignment.
        let load = |bytes: &[u8; WIDTH]| unsafe { v128_load(bytes.as_ptr().cast()) };
        let excess =
            |range: usize| u8x16_sub_sat(u8x16_sub(load(bytes), load(&self.lows[range])), load(&self.widths[range]));
        let least = u8x16_min(u8x16_min(excess(0), excess(1)), u8x16_min(excess(2), excess(3)));
        u8x16_bitmask(u8x16_eq(least, u8x16_splat(0)))
    }

    #[cfg(not(any(target_arch = "x86_64", all(target_arch = "wasm32", target_feature = "simd128"))))]
    fn members(&self, bytes: &[u8; WIDTH]) -> u16 {
        portable::members(self, bytes)
    }
}

/// A bit for each state that is `least` or more.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub fn at_least(states: &[ScanState; WIDTH], least: u16) -> u16 {
    use std::arch::x86_64::*;
    // SAFETY: every x86-64 has SSE2, and the two loads read exactly the array.
    unsafe {
        let (halves, least) = (states.as_ptr().cast::<__m128i>(), _mm_set1_epi16(least.cast_signed()));
        let half =
            |index| _mm_cmpeq_epi16(_mm_subs_epu16(least, _mm_loadu_si128(halves.add(index))), _mm_setzero_si128());
        _mm_movemask_epi8(_mm_packs_epi16(half(0), half(1))) as u16
    }
}

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
#[inline(always)]
pub fn at_least(states: &[ScanState; WIDTH], least: u16) -> u16 {
    use std::arch::wasm32::*;
    // SAFETY: the two loads read exactly the array, and need no alignment.
    let half = |index| u16x8_ge(unsafe { v128_load(states.as_ptr().cast::<v128>().add(index)) }, u16x8_splat(least));
    i8x16_bitmask(i8x16_narrow_i16x8(half(0), half(1)))
}

#[cfg(not(any(target_arch = "x86_64", all(target_arch = "wasm32", target_feature = "simd128"))))]
pub use self::portable::at_least;

/// For other processors. The tests hold the vector code against it.
#[cfg(any(test, not(any(target_arch = "x86_64", all(target_arch = "wasm32", target_feature = "simd128")))))]
mod portable {
    use super::{ByteRanges, RANGES, ScanState, WIDTH};

    pub fn members(set: &ByteRanges, bytes: &[u8; WIDTH]) -> u16 {
        let is_member =
            |byte: u8| (0..RANGES).any(|range| byte.wrapping_sub(set.lows[range][0]) <= set.widths[range][0]);
        bytes.iter().rev().fold(0, |bits, &byte| bits << 1 | u16::from(is_member(byte)))
    }

    pub fn at_least(states: &[ScanState; WIDTH], least: u16) -> u16 {
        states.iter().rev().fold(0, |bits, state| bits << 1 | u16::from(state.0 >= least))
    }
}

#[cfg(test)]
mod tests {
    use proptest::array::uniform16;
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::testing;

    /// Often near where signed, saturating and wrapping arithmetic differ, and so often equal to another.
    fn state() -> impl Strategy<Value = u16> {
        prop_oneof![any::<u16>(), 0..3u16, 0xfe..0x102u16, 0x7ffe..0x8002u16, 0xfffd..=0xffffu16]
    }

    proptest! {
        #![proptest_config(testing::cases(500))]

        #[test]
        fn vectors_find_the_same_members(ranges in vec(any::<(u8, u8)>(), 0..9), shift in 0..8u8, step in any::<u8>()) {
            let is_member = |byte: u8| ranges.iter().any(|&(low, width)| byte.wrapping_sub(low) <= width >> shift);
            let set = ByteRanges::within(is_member);
            // Every byte comes to every place in the vector.
            for first in 0..=u8::MAX {
                let bytes = std::array::from_fn(|place| first.wrapping_add(step.wrapping_mul(place as u8)));
                prop_assert_eq!(set.members(&bytes), portable::members(&set, &bytes));
                prop_assert!(bytes[..set.run(&bytes)].iter().all(|&byte| is_member(byte)));
            }
        }

        #[test]
        fn vectors_find_the_same_opening_states(states in uniform16(state().prop_map(ScanState)), least in state()) {
            prop_assert_eq!(at_least(&states, least), portable::at_least(&states, least));
        }
    }
}
