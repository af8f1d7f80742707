//! Vectors of one lane, for any CPU. Kernels still gain from having no branches to mispredict.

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
    fn store_low_halves(vector: U64, words: &mut [u32]) {
        words[0] = vector.0 as u32;
    }
}

impl Mask for bool {
    #[inline(always)]
    fn bits(self) -> u32 {
        self.into()
    }
}

macro_rules! one_lane {
    ($name:ident, $word:ty) => {
        #[derive(Clone, Copy)]
        struct $name($word);

        operators! { $name:
            BitAnd bitand |a, b| a & b;
            BitOr bitor |a, b| a | b;
            BitXor bitxor |a, b| a ^ b;
            Add add |a, b| a.wrapping_add(b);
            Sub sub |a, b| a.wrapping_sub(b);
        }

        impl std::ops::Not for $name {
            type Output = Self;
            #[inline(always)]
            fn not(self) -> Self {
                Self(!self.0)
            }
        }

        impl Lanes for $name {
            type Word = $word;
            type Mask = bool;
            const COUNT: usize = 1;
            const BITS: u32 = <$word>::BITS;

            #[inline(always)]
            fn splat(word: $word) -> Self {
                Self(word)
            }
            #[inline(always)]
            fn load(words: &[$word]) -> Self {
                Self(words[0])
            }
            #[inline(always)]
            fn store(self, words: &mut [$word]) {
                words[0] = self.0;
            }
            #[inline(always)]
            fn compress(self, _: bool) -> Self {
                self
            }
            #[inline(always)]
            fn gather(self, table: &[$word]) -> Self {
                Self(table[self.0 as usize & (table.len() - 1)])
            }
            #[inline(always)]
            fn shl(self, counts: Self) -> Self {
                Self(self.0.wrapping_shl(counts.0 as u32)).keep(counts.0 < Self::BITS.into())
            }
            #[inline(always)]
            fn shr(self, counts: Self) -> Self {
                Self(self.0.wrapping_shr(counts.0 as u32)).keep(counts.0 < Self::BITS.into())
            }
            #[inline(always)]
            fn count_ones(self) -> Self {
                Self::small(self.0.count_ones())
            }
            #[inline(always)]
            fn trailing_zeros(self) -> Self {
                Self::small(self.0.trailing_zeros())
            }
            #[inline(always)]
            fn mul_low(self, other: Self) -> Self {
                Self(Self::small(self.0 as u32).0.wrapping_mul(Self::small(other.0 as u32).0))
            }
            #[inline(always)]
            fn equals(self, other: Self) -> bool {
                self.0 == other.0
            }
            #[inline(always)]
            fn less(self, other: Self) -> bool {
                self.0.cast_signed() < other.0.cast_signed()
            }
            #[inline(always)]
            fn first(count: usize) -> bool {
                count > 0
            }
            #[inline(always)]
            fn select(mask: bool, yes: Self, no: Self) -> Self {
                Self(std::hint::select_unpredictable(mask, yes.0, no.0))
            }
        }
    };
}

one_lane!(U64, u64);
one_lane!(U32, u32);
