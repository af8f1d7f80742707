//! 512-bit vectors. They need the vector bit count: Ice Lake, Zen 4 and later.
//!
//! SAFETY, for every block here: these types exist only inside `run`, whose caller has checked
//! `is_supported`. Loads and stores slice their argument first.

use super::lanes::{Isa, Lanes, Mask, Vectorized, operators};
use std::arch::x86_64::*;

pub(super) fn is_supported() -> bool {
    super::avx2::is_supported()
        && is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512cd")
        && is_x86_feature_detected!("avx512dq")
        && is_x86_feature_detected!("avx512vl")
        && is_x86_feature_detected!("avx512vpopcntdq")
}

#[target_feature(enable = "avx512f,avx512bw,avx512cd,avx512dq,avx512vl,avx512vpopcntdq")]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub(super) fn run<K: Vectorized>(kernel: K) -> K::Output {
    kernel.run::<Avx512>()
}

struct Avx512;

impl Isa for Avx512 {
    type U64 = U64;
    type U32 = U32;

    #[inline(always)]
    fn low_halves([first, second]: [U64; 2]) -> U32 {
        let even = U32::load(&[0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30]);
        U32(unsafe { _mm512_permutex2var_epi32(first.0, even.0, second.0) })
    }
}

macro_rules! vector {
    (
        $name:ident, $word:ty, $mask:ty, $count:expr;
        $set1:ident $add:ident $sub:ident $mul:ident $shl:ident $shr:ident
        $shl_all:ident $shr_all:ident $popcnt:ident
        $compress:ident $equals:ident $less:ident $blend:ident
    ) => {
        #[derive(Clone, Copy)]
        struct $name(__m512i);

        impl Mask for $mask {
            #[inline(always)]
            fn bits(self) -> u32 {
                self.into()
            }
        }

        operators! { $name:
            BitAnd bitand |a, b| unsafe { _mm512_and_si512(a, b) };
            BitOr bitor |a, b| unsafe { _mm512_or_si512(a, b) };
            BitXor bitxor |a, b| unsafe { _mm512_xor_si512(a, b) };
            Add add |a, b| unsafe { $add(a, b) };
            Sub sub |a, b| unsafe { $sub(a, b) };
        }

        impl std::ops::Not for $name {
            type Output = Self;
            #[inline(always)]
            fn not(self) -> Self {
                self ^ Self::splat(!0)
            }
        }

        impl Lanes for $name {
            type Word = $word;
            type Mask = $mask;
            const COUNT: usize = $count;
            const BITS: u32 = <$word>::BITS;

            #[inline(always)]
            fn splat(word: $word) -> Self {
                Self(unsafe { $set1(word.cast_signed()) })
            }
            #[inline(always)]
            fn load(words: &[$word]) -> Self {
                Self(unsafe { _mm512_loadu_si512(words[..$count].as_ptr().cast()) })
            }
            #[inline(always)]
            fn store(self, words: &mut [$word]) {
                unsafe { _mm512_storeu_si512(words[..$count].as_mut_ptr().cast(), self.0) }
            }
            #[inline(always)]
            fn compress(self, mask: $mask) -> Self {
                // Merging into the source avoids a false dependency that the zeroing form has on Zen.
                Self(unsafe { $compress(self.0, mask, self.0) })
            }
            #[inline(always)]
            fn shl(self, counts: Self) -> Self {
                Self(unsafe { $shl(self.0, counts.0) })
            }
            #[inline(always)]
            fn shr(self, counts: Self) -> Self {
                Self(unsafe { $shr(self.0, counts.0) })
            }
            #[inline(always)]
            fn shl_all(self, count: u32) -> Self {
                Self(unsafe { $shl_all(self.0, _mm_cvtsi32_si128(count.cast_signed())) })
            }
            #[inline(always)]
            fn shr_all(self, count: u32) -> Self {
                Self(unsafe { $shr_all(self.0, _mm_cvtsi32_si128(count.cast_signed())) })
            }
            #[inline(always)]
            fn count_ones(self) -> Self {
                Self(unsafe { $popcnt(self.0) })
            }
            #[inline(always)]
            fn mul_low(self, other: Self) -> Self {
                Self(unsafe { $mul(self.0, other.0) })
            }
            #[inline(always)]
            fn equals(self, other: Self) -> $mask {
                unsafe { $equals(self.0, other.0) }
            }
            #[inline(always)]
            fn less(self, other: Self) -> $mask {
                unsafe { $less(self.0, other.0) }
            }
            #[inline(always)]
            fn first(count: usize) -> $mask {
                ((1u32 << count.min($count)) - 1) as $mask
            }
            #[inline(always)]
            fn select(mask: $mask, yes: Self, no: Self) -> Self {
                Self(unsafe { $blend(mask, no.0, yes.0) })
            }
        }
    };
}

vector! {
    U64, u64, u8, 8;
    _mm512_set1_epi64 _mm512_add_epi64 _mm512_sub_epi64 _mm512_mul_epu32 _mm512_sllv_epi64
    _mm512_srlv_epi64 _mm512_sll_epi64 _mm512_srl_epi64
    _mm512_popcnt_epi64 _mm512_mask_compress_epi64
    _mm512_cmpeq_epi64_mask _mm512_cmplt_epi64_mask _mm512_mask_blend_epi64
}

vector! {
    U32, u32, u16, 16;
    _mm512_set1_epi32 _mm512_add_epi32 _mm512_sub_epi32 _mm512_mullo_epi32 _mm512_sllv_epi32
    _mm512_srlv_epi32 _mm512_sll_epi32 _mm512_srl_epi32
    _mm512_popcnt_epi32 _mm512_mask_compress_epi32
    _mm512_cmpeq_epi32_mask _mm512_cmplt_epi32_mask _mm512_mask_blend_epi32
}
