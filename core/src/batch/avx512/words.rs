//! SHA-256's word operations in AVX-512F. Tests compile this file a second time on emulated
//! intrinsics, so that CPUs without them check it too.

use super::Avx512;
use super::intrinsics::*;
use crate::batch::Block;
use crate::batch::wide::Words;

// Truth tables for `vpternlog`.
const XOR: i32 = 0x96;
const CHOOSE: i32 = 0xCA;
const MAJORITY: i32 = 0xE8;

/// Calls intrinsics that touch no memory.
macro_rules! avx512 {
    ($intrinsics:expr) => {
        // SAFETY: this is used only in methods of `Avx512`, which exists only where they can run.
        unsafe { $intrinsics }
    };
}

macro_rules! sigma {
    ($x:expr, $first:literal, $second:literal, $third:expr) => {
        avx512!(_mm512_ternarylogic_epi32::<XOR>(
            _mm512_ror_epi32::<$first>($x),
            _mm512_ror_epi32::<$second>($x),
            $third
        ))
    };
}

impl Words<16> for Avx512 {
    type Vector = __m512i;

    #[inline(always)]
    fn broadcast(self, word: u32) -> __m512i {
        avx512!(_mm512_set1_epi32(word.cast_signed()))
    }

    #[inline(always)]
    fn add(self, a: __m512i, b: __m512i) -> __m512i {
        avx512!(_mm512_add_epi32(a, b))
    }

    #[inline(always)]
    fn subtract(self, a: __m512i, b: __m512i) -> __m512i {
        avx512!(_mm512_sub_epi32(a, b))
    }

    #[inline(always)]
    fn settled(self, sum: __m512i) -> __m512i {
        avx512!(opaque(sum))
    }

    #[inline(always)]
    fn choose(self, e: __m512i, f: __m512i, g: __m512i) -> __m512i {
        avx512!(_mm512_ternarylogic_epi32::<CHOOSE>(e, f, g))
    }

    #[inline(always)]
    fn majority(self, a: __m512i, b: __m512i, c: __m512i) -> __m512i {
        avx512!(_mm512_ternarylogic_epi32::<MAJORITY>(a, b, c))
    }

    #[inline(always)]
    fn big_sigma0(self, x: __m512i) -> __m512i {
        sigma!(x, 2, 13, _mm512_ror_epi32::<22>(x))
    }

    #[inline(always)]
    fn big_sigma1(self, x: __m512i) -> __m512i {
        sigma!(x, 6, 11, _mm512_ror_epi32::<25>(x))
    }

    #[inline(always)]
    fn small_sigma0(self, x: __m512i) -> __m512i {
        sigma!(x, 7, 18, _mm512_srli_epi32::<3>(x))
    }

    #[inline(always)]
    fn small_sigma1(self, x: __m512i) -> __m512i {
        sigma!(x, 17, 19, _mm512_srli_epi32::<10>(x))
    }

    #[inline(always)]
    fn load(self, blocks: &[Block; 16]) -> [__m512i; 16] {
        let (halves, _) = blocks.as_chunks::<8>();
        let (low, high) = (self.0.load(&halves[0]), self.0.load(&halves[1]));
        let mut words = [self.broadcast(0); 16];
        for (index, word) in words.iter_mut().enumerate() {
            *word = avx512!(_mm512_inserti64x4::<1>(_mm512_castsi256_si512(low[index]), high[index]));
        }
        words
    }

    #[inline(always)]
    fn store(self, state: &[__m512i; 8], tags: &mut [[u8; 32]; 16]) {
        let mut halves = [[self.0.broadcast(0); 8]; 2];
        for (index, &word) in state.iter().enumerate() {
            halves[0][index] = avx512!(_mm512_extracti64x4_epi64::<0>(word));
            halves[1][index] = avx512!(_mm512_extracti64x4_epi64::<1>(word));
        }
        for (half, tags) in halves.iter().zip(tags.as_chunks_mut::<8>().0) {
            self.0.store(half, tags);
        }
    }
}
