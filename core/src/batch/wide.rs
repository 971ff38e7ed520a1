//! SHA-256 with one message in each 32-bit lane of a vector, for any width.

use super::Block;
use super::constants::{OUTER_PADDING, ROUND_CONSTANTS};
use super::lanes::Lanes;

/// The operations of FIPS 180-4 on `N` words at once.
pub(super) trait Words<const N: usize>: Copy {
    type Vector: Copy;

    fn broadcast(self, word: u32) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn subtract(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `sum` itself, but the compiler may not regroup its terms with those that are added later.
    fn settled(self, sum: Self::Vector) -> Self::Vector;
    fn choose(self, e: Self::Vector, f: Self::Vector, g: Self::Vector) -> Self::Vector;
    fn majority(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector;
    fn big_sigma0(self, x: Self::Vector) -> Self::Vector;
    fn big_sigma1(self, x: Self::Vector) -> Self::Vector;
    fn small_sigma0(self, x: Self::Vector) -> Self::Vector;
    fn small_sigma1(self, x: Self::Vector) -> Self::Vector;
    /// Vector `i` holds big-endian word `i` of every block.
    fn load(self, blocks: &[Block; N]) -> [Self::Vector; 16];
    /// The reverse of `load`, for digests.
    fn store(self, state: &[Self::Vector; 8], tags: &mut [[u8; 32]; N]);
}

#[derive(Clone, Copy)]
pub(super) struct Wide<W>(pub W);

impl<const N: usize, W: Words<N>> Lanes<N> for Wide<W> {
    type State = [W::Vector; 8];

    #[inline(always)]
    fn splat(self, state: &[u32; 8]) -> Self::State {
        // A closure would not inherit the kernel's instruction set, so these are plain loops.
        let mut vectors = [self.0.broadcast(0); 8];
        for (vector, &word) in vectors.iter_mut().zip(state) {
            *vector = self.0.broadcast(word);
        }
        vectors
    }

    #[inline(always)]
    fn compress(self, state: &mut Self::State, blocks: &[Block; N]) {
        rounds(self.0, state, self.0.load(blocks));
    }

    #[inline(always)]
    fn finish(self, inner: &Self::State, outer: &Self::State, tags: &mut [[u8; 32]; N]) {
        // The inner digests are the outer block's first words, and are already transposed.
        let mut schedule = [inner[0]; 16];
        schedule[..8].copy_from_slice(inner);
        schedule[8..].copy_from_slice(&self.splat(&OUTER_PADDING));
        let mut state = *outer;
        rounds(self.0, &mut state, schedule);
        self.0.store(&state, tags);
    }
}

#[inline(always)]
fn rounds<const N: usize, W: Words<N>>(v: W, state: &mut [W::Vector; 8], mut w: [W::Vector; 16]) {
    let [mut a, mut b, mut c, mut d, mut e, mut f, mut g, mut h] = *state;
    // Sixteen rounds are spelled out, so that the schedule's indexes are constants and it can stay
    // in registers.
    macro_rules! sixteen_rounds {
        ($constants:expr, $extend:literal) => {
            sixteen_rounds!($constants, $extend, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
        };
        ($constants:expr, $extend:literal, $($i:literal)*) => {$(
            if $extend {
                let sigmas = v.add(v.small_sigma0(w[($i + 1) % 16]), v.small_sigma1(w[($i + 14) % 16]));
                w[$i] = v.add(v.add(w[$i], w[($i + 9) % 16]), sigmas);
            }
            // Terms are added in the order that they are ready, so that the next round waits least.
            let early = v.settled(v.add(v.add(d, h), v.add(w[$i], v.broadcast($constants[$i]))));
            let next_e = v.settled(v.add(v.settled(v.add(early, v.choose(e, f, g))), v.big_sigma1(e)));
            let rest = v.settled(v.add(v.settled(v.subtract(v.majority(a, b, c), d)), v.big_sigma0(a)));
            (a, b, c, d, e, f, g, h) = (v.add(next_e, rest), a, b, c, next_e, e, f, g);
        )*};
    }
    let (constants, _) = ROUND_CONSTANTS.as_chunks::<16>();
    sixteen_rounds!(constants[0], false);
    for later in &constants[1..] {
        sixteen_rounds!(later, true);
    }
    for (word, sum) in state.iter_mut().zip([a, b, c, d, e, f, g, h]) {
        *word = v.add(*word, sum);
    }
}
