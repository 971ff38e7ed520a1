//! The x86 SHA instructions, on several messages in turn so that one's latency hides the others'.
#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::mem::transmute;

use super::Block;
use super::constants::{OUTER_PADDING, ROUND_CONSTANTS};
use super::lanes::{Job, Lanes};

/// Messages in flight. A third would not fit in the sixteen registers.
const STREAMS: usize = 2;
/// Blocks are padded this many at a time, so that their stores have landed when they are read.
const LANES: usize = 4 * STREAMS;

/// Proof that the CPU has the SHA extensions and SSE4.1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ShaNi(());

/// The words `ABEF` and `CDGH`, from the top lane down, as the instructions want them.
type State = [__m128i; 2];

/// Calls intrinsics that touch no memory.
macro_rules! sha_ni {
    ($intrinsics:expr) => {
        // SAFETY: this is used only in methods of `ShaNi`, which exists only where they can run.
        unsafe { $intrinsics }
    };
}

impl ShaNi {
    pub(super) fn detect() -> Option<Self> {
        (is_x86_feature_detected!("sha") && is_x86_feature_detected!("sse4.1")).then_some(Self(()))
    }

    pub(super) fn run(self, job: impl Job) {
        #[target_feature(enable = "sha,sse4.1")]
        fn enabled(proof: ShaNi, job: impl Job) {
            job.run(proof);
        }
        sha_ni!(enabled(self, job));
    }

    #[inline(always)]
    fn swap_bytes(self, words: __m128i) -> __m128i {
        sha_ni!(_mm_shuffle_epi8(words, _mm_set_epi64x(0x0C0D_0E0F_0809_0A0B, 0x0405_0607_0001_0203)))
    }

    /// The state's words in their usual order.
    #[inline(always)]
    fn digest(self, [abef, cdgh]: State) -> [__m128i; 2] {
        sha_ni!([
            _mm_shuffle_epi32::<0xB1>(_mm_unpackhi_epi64(abef, cdgh)),
            _mm_shuffle_epi32::<0xB1>(_mm_unpacklo_epi64(abef, cdgh)),
        ])
    }

    #[inline(always)]
    fn rounds(self, states: &mut [State; STREAMS], mut schedules: [[__m128i; 4]; STREAMS]) {
        let mut working = *states;
        let (constants, _) = ROUND_CONSTANTS.as_chunks::<4>();
        macro_rules! four_rounds {
            ($($step:literal)*) => {$(
                for ([abef, cdgh], w) in working.iter_mut().zip(&mut schedules) {
                    let [oldest, older, newer, newest] = [$step % 4, ($step + 1) % 4, ($step + 2) % 4, ($step + 3) % 4];
                    sha_ni!({
                        if $step >= 4 {
                            let partial = _mm_sha256msg1_epu32(w[oldest], w[older]);
                            let partial = _mm_add_epi32(partial, _mm_alignr_epi8::<4>(w[newest], w[newer]));
                            w[oldest] = _mm_sha256msg2_epu32(partial, w[newest]);
                        }
                        let input = _mm_add_epi32(w[oldest], vector(constants[$step]));
                        *cdgh = _mm_sha256rnds2_epu32(*cdgh, *abef, input);
                        *abef = _mm_sha256rnds2_epu32(*abef, *cdgh, _mm_shuffle_epi32::<0x0E>(input));
                    });
                }
            )*};
        }
        four_rounds!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
        for (half, &sum) in states.as_flattened_mut().iter_mut().zip(working.as_flattened()) {
            *half = sha_ni!(_mm_add_epi32(*half, sum));
        }
    }
}

impl Lanes<LANES> for ShaNi {
    type State = [[State; STREAMS]; LANES / STREAMS];

    #[inline(always)]
    fn splat(self, &[a, b, c, d, e, f, g, h]: &[u32; 8]) -> Self::State {
        [[[vector([f, e, b, a]), vector([h, g, d, c])]; _]; _]
    }

    #[inline(always)]
    fn compress(self, states: &mut Self::State, blocks: &[Block; LANES]) {
        for (states, blocks) in states.iter_mut().zip(blocks.as_chunks::<STREAMS>().0) {
            // SAFETY: any bytes are valid vectors.
            let mut schedules = unsafe { transmute::<[Block; STREAMS], [[__m128i; 4]; STREAMS]>(*blocks) };
            for words in schedules.as_flattened_mut() {
                *words = self.swap_bytes(*words);
            }
            self.rounds(states, schedules);
        }
    }

    #[inline(always)]
    fn finish(self, inner: &Self::State, outer: &Self::State, tags: &mut [[u8; 32]; LANES]) {
        let (padding, _) = OUTER_PADDING.as_chunks::<4>();
        for (inner, tags) in inner.iter().zip(tags.as_chunks_mut::<STREAMS>().0) {
            let mut schedules = [[vector(padding[1]); 4]; STREAMS];
            for (schedule, &state) in schedules.iter_mut().zip(inner) {
                let [first, second] = self.digest(state);
                *schedule = [first, second, vector(padding[0]), vector(padding[1])];
            }
            let mut states = outer[0];
            self.rounds(&mut states, schedules);
            for (tag, state) in tags.iter_mut().zip(states) {
                let [first, second] = self.digest(state);
                // SAFETY: any vectors are valid bytes.
                *tag =
                    unsafe { transmute::<[__m128i; 2], [u8; 32]>([self.swap_bytes(first), self.swap_bytes(second)]) };
            }
        }
    }
}

#[inline(always)]
fn vector(words: [u32; 4]) -> __m128i {
    // SAFETY: any four words are a valid vector.
    unsafe { transmute::<[u32; 4], __m128i>(words) }
}
