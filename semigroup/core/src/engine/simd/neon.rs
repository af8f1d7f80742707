//! 64-bit Arm. A vector is a pair of 128-bit registers: a mask takes several instructions to reach
//! a scalar register, and a pair pays for them once.
//!
//! SAFETY, for every block here: these types exist only inside `run`, whose caller has checked
//! `is_supported`. Loads and stores slice their argument first, and registers are plain bits.

use super::lanes::{Isa, Lanes, Mask, Vectorized, operators};
use super::tables::compressions;
use std::arch::{aarch64::*, is_aarch64_feature_detected};
use std::mem::transmute;

pub(super) fn is_supported() -> bool {
    // The reinterpretations of lanes below assume this byte order.
    cfg!(target_endian = "little") && is_aarch64_feature_detected!("neon")
}

#[inline(never)]
#[target_feature(enable = "neon")]
pub(super) fn run<K: Vectorized>(kernel: K) -> K::Output {
    kernel.run::<Neon>()
}

struct Neon;

/// Calls a function on the first register of each pair, and then on the second.
macro_rules! both {
    ($function:ident($($pair:expr),*)) => {
        unsafe { [$function($($pair[0]),*), $function($($pair[1]),*)] }
    };
}

impl Isa for Neon {
    type U64 = U64;
    type U32 = U32;

    #[inline(always)]
    fn low_halves([U64(first), U64(second)]: [U64; 2]) -> U32 {
        let front = both!(vmovn_u64([first[0], second[0]]));
        U32(both!(vmovn_high_u64(front, [first[1], second[1]])))
    }
}

macro_rules! vector {
    (
        $name:ident, $word:ty, $register:ty, $count:expr;
        $splat:ident $load:ident $store:ident $and:ident $or:ident $xor:ident $add:ident $sub:ident
        $shift:ident $equals:ident $below:ident $less:ident $select:ident $sum:ident
        $signed:ident $count_ones:ident $mul_low:ident
    ) => {
        /// As a mask, it has all ones in the lanes that are true.
        #[derive(Clone, Copy)]
        struct $name([$register; 2]);

        operators! { $name:
            BitAnd bitand |a, b| both!($and(a, b));
            BitOr bitor |a, b| both!($or(a, b));
            BitXor bitxor |a, b| both!($xor(a, b));
            Add add |a, b| both!($add(a, b));
            Sub sub |a, b| both!($sub(a, b));
        }

        impl std::ops::Not for $name {
            type Output = Self;
            #[inline(always)]
            fn not(self) -> Self {
                self ^ Self::splat(!0)
            }
        }

        impl $name {
            #[inline(always)]
            fn wrapping_sum(self) -> $word {
                unsafe { $sum($add(self.0[0], self.0[1])) }
            }

            /// Left by a positive count, and right by a negative one. Only the lowest byte of a
            /// count is read, so callers see to the large ones.
            #[inline(always)]
            fn shift(self, counts: Self) -> Self {
                let counts = both!($signed(counts.0));
                Self(both!($shift(self.0, counts)))
            }

            /// The lanes that are shift counts below the width.
            #[inline(always)]
            fn in_range(self) -> Self {
                let width = Self::small(Self::BITS);
                Self(both!($below(self.0, width.0)))
            }
        }

        impl Mask for $name {
            #[inline(always)]
            fn bits(self) -> u32 {
                (self & Self::load(&[1, 2, 4, 8, 16, 32, 64, 128])).wrapping_sum() as u32
            }
            #[inline(always)]
            fn count(self) -> usize {
                self.wrapping_sum().wrapping_neg() as usize
            }
        }

        impl Lanes for $name {
            type Word = $word;
            type Mask = Self;
            const COUNT: usize = $count;
            const BITS: u32 = <$word>::BITS;

            #[inline(always)]
            fn splat(word: $word) -> Self {
                Self([unsafe { $splat(word) }; 2])
            }
            #[inline(always)]
            fn load(words: &[$word]) -> Self {
                let (front, back) = words[..$count].split_at($count / 2);
                Self(both!($load([front.as_ptr(), back.as_ptr()])))
            }
            #[inline(always)]
            fn store(self, words: &mut [$word]) {
                let (front, back) = words[..$count].split_at_mut($count / 2);
                let places = [front.as_mut_ptr(), back.as_mut_ptr()];
                both!($store(places, self.0));
            }
            #[inline(always)]
            fn compress(self, mask: Self) -> Self {
                static TABLE: [[u8; 32]; 1 << $count] = compressions!($count, u8);
                let sources = &TABLE[mask.bits() as usize % TABLE.len()];
                let sources = both!(vld1q_u8([sources.as_ptr(), sources[16..].as_ptr()]));
                let bytes = unsafe { transmute::<[$register; 2], uint8x16x2_t>(self.0) };
                let moved = both!(vqtbl2q_u8([bytes; 2], sources));
                Self(unsafe { transmute::<[uint8x16_t; 2], [$register; 2]>(moved) })
            }
            #[inline(always)]
            fn shl(self, counts: Self) -> Self {
                self.shift(counts) & counts.in_range()
            }
            #[inline(always)]
            fn shr(self, counts: Self) -> Self {
                self.shift(Self::small(0) - counts) & counts.in_range()
            }
            #[inline(always)]
            fn shl_all(self, count: u32) -> Self {
                self.shift(Self::small(count.min(Self::BITS)))
            }
            #[inline(always)]
            fn shr_all(self, count: u32) -> Self {
                self.shift(Self::small(count.min(Self::BITS).wrapping_neg()))
            }
            #[inline(always)]
            fn count_ones(self) -> Self {
                Self(both!($count_ones(self.0)))
            }
            #[inline(always)]
            fn mul_low(self, other: Self) -> Self {
                Self(both!($mul_low(self.0, other.0)))
            }
            #[inline(always)]
            fn equals(self, other: Self) -> Self {
                Self(both!($equals(self.0, other.0)))
            }
            #[inline(always)]
            fn less(self, other: Self) -> Self {
                let (a, b) = (both!($signed(self.0)), both!($signed(other.0)));
                Self(both!($less(a, b)))
            }
            #[inline(always)]
            fn first(count: usize) -> Self {
                Self::load(&[0, 1, 2, 3, 4, 5, 6, 7]).less(Self::small(count.min($count) as u32))
            }
            #[inline(always)]
            fn select(mask: Self, yes: Self, no: Self) -> Self {
                Self(both!($select(mask.0, yes.0, no.0)))
            }
            #[inline(always)]
            fn keep(self, mask: Self) -> Self {
                self & mask
            }
        }
    };
}

vector! {
    U64, u64, uint64x2_t, 4;
    vdupq_n_u64 vld1q_u64 vst1q_u64 vandq_u64 vorrq_u64 veorq_u64 vaddq_u64 vsubq_u64
    vshlq_u64 vceqq_u64 vcltq_u64 vcltq_s64 vbslq_u64 vaddvq_u64
    vreinterpretq_s64_u64 count_ones_64 mul_low_64
}

vector! {
    U32, u32, uint32x4_t, 8;
    vdupq_n_u32 vld1q_u32 vst1q_u32 vandq_u32 vorrq_u32 veorq_u32 vaddq_u32 vsubq_u32
    vshlq_u32 vceqq_u32 vcltq_u32 vcltq_s32 vbslq_u32 vaddvq_u32
    vreinterpretq_s32_u32 count_ones_32 vmulq_u32
}

/// NEON counts the bits of bytes, and then adds neighbours.
#[inline(always)]
unsafe fn count_ones_32(words: uint32x4_t) -> uint32x4_t {
    unsafe { vpaddlq_u16(vpaddlq_u8(vcntq_u8(vreinterpretq_u8_u32(words)))) }
}

#[inline(always)]
unsafe fn count_ones_64(words: uint64x2_t) -> uint64x2_t {
    unsafe { vpaddlq_u32(count_ones_32(vreinterpretq_u32_u64(words))) }
}

#[inline(always)]
unsafe fn mul_low_64(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
    unsafe { vmull_u32(vmovn_u64(a), vmovn_u64(b)) }
}
