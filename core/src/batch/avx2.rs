//! Eight lanes in 256-bit vectors.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::Block;
use super::lanes::Job;
use super::wide::{Wide, Words};

/// Proof that the CPU has AVX2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Avx2(());

/// Calls intrinsics that touch no memory.
macro_rules! avx2 {
    ($intrinsics:expr) => {
        // SAFETY: this is used only in methods of `Avx2`, which exists only where the CPU has AVX2.
        unsafe { $intrinsics }
    };
}

macro_rules! rotate {
    ($x:expr, $bits:literal) => {
        _mm256_xor_si256(_mm256_srli_epi32::<$bits>($x), _mm256_slli_epi32::<{ 32 - $bits }>($x))
    };
}

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        is_x86_feature_detected!("avx2").then_some(Self(()))
    }

    pub(super) fn run(self, job: impl Job) {
        #[target_feature(enable = "avx2")]
        fn enabled(proof: Avx2, job: impl Job) {
            job.run(Wide(proof));
        }
        avx2!(enabled(self, job));
    }

    #[inline(always)]
    fn xor3(self, a: __m256i, b: __m256i, c: __m256i) -> __m256i {
        avx2!(_mm256_xor_si256(_mm256_xor_si256(a, b), c))
    }

    #[inline(always)]
    fn swap_bytes(self, words: __m256i) -> __m256i {
        const LOW: i64 = 0x0405_0607_0001_0203;
        const HIGH: i64 = 0x0C0D_0E0F_0809_0A0B;
        avx2!(_mm256_shuffle_epi8(words, _mm256_set_epi64x(HIGH, LOW, HIGH, LOW)))
    }

    /// Word `j` of row `i` becomes word `i` of row `j`.
    #[inline(always)]
    fn transpose(self, rows: &[__m256i; 8]) -> [__m256i; 8] {
        let (mut pairs, mut quads, mut columns) = (*rows, *rows, *rows);
        avx2!({
            for i in [0, 2, 4, 6] {
                pairs[i] = _mm256_unpacklo_epi32(rows[i], rows[i + 1]);
                pairs[i + 1] = _mm256_unpackhi_epi32(rows[i], rows[i + 1]);
            }
            for (to, from) in [(0, 0), (2, 1), (4, 4), (6, 5)] {
                quads[to] = _mm256_unpacklo_epi64(pairs[from], pairs[from + 2]);
                quads[to + 1] = _mm256_unpackhi_epi64(pairs[from], pairs[from + 2]);
            }
            for i in 0..4 {
                columns[i] = _mm256_permute2x128_si256::<0x20>(quads[i], quads[i + 4]);
                columns[i + 4] = _mm256_permute2x128_si256::<0x31>(quads[i], quads[i + 4]);
            }
        });
        columns
    }
}

impl Words<8> for Avx2 {
    type Vector = __m256i;

    #[inline(always)]
    fn broadcast(self, word: u32) -> __m256i {
        avx2!(_mm256_set1_epi32(word.cast_signed()))
    }

    #[inline(always)]
    fn add(self, a: __m256i, b: __m256i) -> __m256i {
        avx2!(_mm256_add_epi32(a, b))
    }

    #[inline(always)]
    fn subtract(self, a: __m256i, b: __m256i) -> __m256i {
        avx2!(_mm256_sub_epi32(a, b))
    }

    /// With no rotation to use, the number of instructions sets the pace here, and not their order.
    #[inline(always)]
    fn settled(self, sum: __m256i) -> __m256i {
        sum
    }

    #[inline(always)]
    fn choose(self, e: __m256i, f: __m256i, g: __m256i) -> __m256i {
        avx2!(_mm256_xor_si256(_mm256_and_si256(_mm256_xor_si256(f, g), e), g))
    }

    #[inline(always)]
    fn majority(self, a: __m256i, b: __m256i, c: __m256i) -> __m256i {
        avx2!(_mm256_xor_si256(_mm256_and_si256(_mm256_xor_si256(a, b), _mm256_xor_si256(b, c)), b))
    }

    #[inline(always)]
    fn big_sigma0(self, x: __m256i) -> __m256i {
        avx2!(self.xor3(rotate!(x, 2), rotate!(x, 13), rotate!(x, 22)))
    }

    #[inline(always)]
    fn big_sigma1(self, x: __m256i) -> __m256i {
        avx2!(self.xor3(rotate!(x, 6), rotate!(x, 11), rotate!(x, 25)))
    }

    #[inline(always)]
    fn small_sigma0(self, x: __m256i) -> __m256i {
        avx2!(self.xor3(rotate!(x, 7), rotate!(x, 18), _mm256_srli_epi32::<3>(x)))
    }

    #[inline(always)]
    fn small_sigma1(self, x: __m256i) -> __m256i {
        avx2!(self.xor3(rotate!(x, 17), rotate!(x, 19), _mm256_srli_epi32::<10>(x)))
    }

    #[inline(always)]
    fn load(self, blocks: &[Block; 8]) -> [__m256i; 16] {
        let mut words = [self.broadcast(0); 16];
        for (half, words) in words.as_chunks_mut::<8>().0.iter_mut().enumerate() {
            for (row, block) in words.iter_mut().zip(blocks) {
                let bytes = block.as_chunks::<32>().0[half];
                // SAFETY: any 32 bytes are a valid vector.
                *row = self.swap_bytes(unsafe { std::mem::transmute::<[u8; 32], __m256i>(bytes) });
            }
            *words = self.transpose(words);
        }
        words
    }

    #[inline(always)]
    fn store(self, state: &[__m256i; 8], tags: &mut [[u8; 32]; 8]) {
        for (tag, row) in tags.iter_mut().zip(self.transpose(state)) {
            // SAFETY: any vector is a valid 32 bytes.
            *tag = unsafe { std::mem::transmute::<__m256i, [u8; 32]>(self.swap_bytes(row)) };
        }
    }
}
