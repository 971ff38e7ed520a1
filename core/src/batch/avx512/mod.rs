//! Sixteen lanes in 512-bit vectors, where a rotation and a function of three inputs are one
//! instruction each.
#![allow(unsafe_code)]

#[cfg(test)]
pub(super) mod emulated;
mod words;

use super::avx2::Avx2;
use super::lanes::Job;
use super::wide::Wide;

mod intrinsics {
    pub use std::arch::x86_64::*;

    /// Hides where a vector came from, at the cost of no instruction.
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub(super) fn opaque(mut vector: __m512i) -> __m512i {
        // SAFETY: the assembly is only a comment.
        unsafe { std::arch::asm!("/* {0} */", inout(zmm_reg) vector, options(pure, nomem, nostack, preserves_flags)) };
        vector
    }
}

/// Proof that the CPU has AVX-512F, and so AVX2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Avx512(Avx2);

impl Avx512 {
    pub(super) fn detect() -> Option<Self> {
        Avx2::detect().filter(|_| is_x86_feature_detected!("avx512f")).map(Self)
    }

    pub(super) fn run(self, job: impl Job) {
        #[target_feature(enable = "avx512f")]
        fn enabled(proof: Avx512, job: impl Job) {
            job.run(Wide(proof));
        }
        // SAFETY: `self` exists only where the CPU has AVX-512F.
        unsafe { enabled(self, job) }
    }
}
