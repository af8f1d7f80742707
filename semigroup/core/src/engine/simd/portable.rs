//! Vectors as small arrays, for any CPU. The compiler turns them into the 128-bit instructions
//! that every x86-64 and 64-bit Arm has.

use super::lanes::{Isa, Lanes, Mask, Vectorized, operators};

#[inline(never)]
pub(super) fn run<K: Vectorized>(kernel: K) -> K::Output {
    kernel.run::<Portable>()
}

struct Portable;

impl Isa for Portable {
    type U64 = U64;
    type U32 = U32;

    #[inline(always)]
    fn low_halves(vectors: [U64; 2]) -> U32 {
        U32(each!(U32::COUNT, |i| vectors[i / U64::COUNT].0[i % U64::COUNT] as u32))
    }
}

/// An array from an expression in the index. Unlike `array::from_fn`, it is sure to be inlined.
macro_rules! each {
    ($count:expr, |$index:ident| $body:expr) => {{
        let mut words = [0; $count];
        let mut $index = 0;
        while $index < $count {
            words[$index] = $body;
            $index += 1;
        }
        words
    }};
}
use each;

macro_rules! array {
    ($name:ident, $word:ty, $count:expr) => {
        /// As a mask, it has all ones in the lanes that are true.
        #[derive(Clone, Copy)]
        struct $name([$word; $count]);

        operators! { $name:
            BitAnd bitand |a, b| each!($count, |i| a[i] & b[i]);
            BitOr bitor |a, b| each!($count, |i| a[i] | b[i]);
            BitXor bitxor |a, b| each!($count, |i| a[i] ^ b[i]);
            Add add |a, b| each!($count, |i| a[i].wrapping_add(b[i]));
            Sub sub |a, b| each!($count, |i| a[i].wrapping_sub(b[i]));
        }

        impl std::ops::Not for $name {
            type Output = Self;
            #[inline(always)]
            fn not(self) -> Self {
                self ^ Self::splat(!0)
            }
        }

        impl Mask for $name {
            #[inline(always)]
            fn bits(self) -> u32 {
                each!($count, |i| self.0[i] as u32 & 1 << i).iter().sum()
            }
            #[inline(always)]
            fn count(self) -> usize {
                each!($count, |i| self.0[i] as usize & 1).iter().sum()
            }
        }

        impl Lanes for $name {
            type Word = $word;
            type Mask = Self;
            const COUNT: usize = $count;
            const BITS: u32 = <$word>::BITS;

            #[inline(always)]
            fn splat(word: $word) -> Self {
                Self([word; $count])
            }
            #[inline(always)]
            fn load(words: &[$word]) -> Self {
                let words = &words[..$count];
                Self(each!($count, |i| words[i]))
            }
            #[inline(always)]
            fn store(self, words: &mut [$word]) {
                words[..$count].copy_from_slice(&self.0);
            }
            #[inline(always)]
            fn compress(self, mask: Self) -> Self {
                let mut words = [0; $count];
                self.store_compressed(mask, &mut words);
                Self(words)
            }
            #[inline(always)]
            fn store_compressed(self, mask: Self, words: &mut [$word]) {
                let (words, mut end) = (&mut words[..$count], 0);
                for lane in 0..$count {
                    words[end] = self.0[lane];
                    end += mask.0[lane] as usize & 1;
                }
            }
            #[inline(always)]
            fn shl(self, counts: Self) -> Self {
                Self(each!($count, |i| self.0[i].wrapping_shl(counts.0[i] as u32)))
                    & counts.in_range()
            }
            #[inline(always)]
            fn shr(self, counts: Self) -> Self {
                Self(each!($count, |i| self.0[i].wrapping_shr(counts.0[i] as u32)))
                    & counts.in_range()
            }
            #[inline(always)]
            fn shl_all(self, count: u32) -> Self {
                self.shl(Self::small(count))
            }
            #[inline(always)]
            fn shr_all(self, count: u32) -> Self {
                self.shr(Self::small(count))
            }
            #[inline(always)]
            fn count_ones(self) -> Self {
                Self(each!($count, |i| self.0[i].count_ones().into()))
            }
            #[inline(always)]
            fn mul_low(self, other: Self) -> Self {
                let low = Self::small(u32::MAX);
                let (a, b) = (self & low, other & low);
                Self(each!($count, |i| a.0[i].wrapping_mul(b.0[i])))
            }
            #[inline(always)]
            fn equals(self, other: Self) -> Self {
                Self(each!($count, |i| if self.0[i] == other.0[i] { !0 } else { 0 }))
            }
            #[inline(always)]
            fn less(self, other: Self) -> Self {
                let (a, b) = (self.0, other.0);
                Self(each!($count, |i| if a[i].cast_signed() < b[i].cast_signed() {
                    !0
                } else {
                    0
                }))
            }
            #[inline(always)]
            fn first(count: usize) -> Self {
                Self(each!($count, |i| if i < count { !0 } else { 0 }))
            }
            #[inline(always)]
            fn select(mask: Self, yes: Self, no: Self) -> Self {
                mask & yes | !mask & no
            }
        }

        impl $name {
            /// The lanes that are shift counts below the width.
            #[inline(always)]
            fn in_range(self) -> Self {
                (self & !Self::small(Self::BITS - 1)).is_zero()
            }
        }
    };
}

array!(U64, u64, 4);
array!(U32, u32, 8);
