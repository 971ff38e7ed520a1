//! The AVX-512 kernel's own source on intrinsics written out from Intel's definitions.

use crate::batch::avx2::Avx2;

#[allow(clippy::duplicate_mod)]
#[path = "words.rs"]
mod words;

#[derive(Clone, Copy)]
pub(in crate::batch) struct Avx512(pub Avx2);

// `unsafe`, as the real ones are to call.
#[allow(non_camel_case_types)]
mod intrinsics {
    use std::arch::x86_64::__m256i;
    use std::array::from_fn;
    use std::mem::transmute;

    pub type __m512i = [u32; 16];

    pub unsafe fn _mm512_set1_epi32(word: i32) -> __m512i {
        [word.cast_unsigned(); 16]
    }

    pub unsafe fn _mm512_add_epi32(a: __m512i, b: __m512i) -> __m512i {
        from_fn(|lane| a[lane].wrapping_add(b[lane]))
    }

    pub unsafe fn _mm512_sub_epi32(a: __m512i, b: __m512i) -> __m512i {
        from_fn(|lane| a[lane].wrapping_sub(b[lane]))
    }

    pub unsafe fn opaque(vector: __m512i) -> __m512i {
        vector
    }

    pub unsafe fn _mm512_ror_epi32<const BITS: u32>(a: __m512i) -> __m512i {
        a.map(|word| word.rotate_right(BITS))
    }

    pub unsafe fn _mm512_srli_epi32<const BITS: u32>(a: __m512i) -> __m512i {
        a.map(|word| word >> BITS)
    }

    pub unsafe fn _mm512_ternarylogic_epi32<const TABLE: i32>(a: __m512i, b: __m512i, c: __m512i) -> __m512i {
        let literal = |word: u32, wanted: i32| if wanted == 0 { !word } else { word };
        from_fn(|lane| {
            (0..8).filter(|row| TABLE >> row & 1 == 1).fold(0, |bits, row| {
                bits | literal(a[lane], row & 4) & literal(b[lane], row & 2) & literal(c[lane], row & 1)
            })
        })
    }

    pub unsafe fn _mm512_castsi256_si512(low: __m256i) -> __m512i {
        // SAFETY: the emulation has no precondition. The upper half is undefined, so it gets noise.
        unsafe { _mm512_inserti64x4::<0>([0xDEAD_BEEF; 16], low) }
    }

    pub unsafe fn _mm512_inserti64x4<const HALF: usize>(mut a: __m512i, b: __m256i) -> __m512i {
        // SAFETY: both types are 32 plain bytes.
        a.as_chunks_mut().0[HALF] = unsafe { transmute::<__m256i, [u32; 8]>(b) };
        a
    }

    pub unsafe fn _mm512_extracti64x4_epi64<const HALF: usize>(a: __m512i) -> __m256i {
        // SAFETY: both types are 32 plain bytes.
        unsafe { transmute::<[u32; 8], __m256i>(a.as_chunks().0[HALF]) }
    }
}
