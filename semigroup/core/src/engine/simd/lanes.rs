//! The operations that a vector kernel may use.

use std::ops::{Add, BitAnd, BitOr, BitXor, Not, Sub};

/// A computation to be compiled for each instruction set.
///
/// `run`, and all that it calls with vectors, must be `#[inline(always)]`: only inlined code gets
/// the instruction set. Closures may not be inlined, so keep vectors out of them.
pub(crate) trait Vectorized {
    type Output;
    fn run<I: Isa>(self) -> Self::Output;
}

/// The vector types of one instruction set.
pub(crate) trait Isa {
    type U64: Lanes<Word = u64>;
    type U32: Lanes<Word = u32>;

    /// The low half of each lane of two vectors, in order.
    fn low_halves(vectors: [Self::U64; 2]) -> Self::U32;
}

/// One truth value for each lane.
pub(crate) trait Mask:
    Copy + BitAnd<Output = Self> + BitOr<Output = Self> + Not<Output = Self>
{
    /// Bit i is lane i.
    fn bits(self) -> u32;

    #[inline(always)]
    fn count(self) -> usize {
        self.bits().count_ones() as usize
    }

    #[inline(always)]
    fn any(self) -> bool {
        self.bits() != 0
    }
}

/// `COUNT` unsigned words. Sums, differences and products wrap.
pub(crate) trait Lanes:
    Copy
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Not<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
{
    type Word: Copy + Default + Into<u64> + From<u32>;
    type Mask: Mask;
    /// At most 16.
    const COUNT: usize;
    const BITS: u32;

    fn splat(word: Self::Word) -> Self;
    /// The first `COUNT` words of a slice.
    fn load(words: &[Self::Word]) -> Self;
    /// Overwrites the first `COUNT` words of a slice.
    fn store(self, words: &mut [Self::Word]);
    /// The lanes of `mask`, moved to the front. The other lanes hold anything.
    fn compress(self, mask: Self::Mask) -> Self;

    /// Each lane by its own count. A count of `BITS` or more gives 0.
    fn shl(self, counts: Self) -> Self;
    /// Each lane by its own count. A count of `BITS` or more gives 0.
    fn shr(self, counts: Self) -> Self;
    /// Every lane by the same count. A count of `BITS` or more gives 0.
    fn shl_all(self, count: u32) -> Self;
    /// Every lane by the same count. A count of `BITS` or more gives 0.
    fn shr_all(self, count: u32) -> Self;
    fn count_ones(self) -> Self;
    /// The product of the low 32 bits of each.
    fn mul_low(self, other: Self) -> Self;

    fn equals(self, other: Self) -> Self::Mask;
    /// For lanes below 2^(BITS - 1); it compares them as signed numbers.
    fn less(self, other: Self) -> Self::Mask;
    /// The first `count` lanes, or all if there are fewer.
    fn first(count: usize) -> Self::Mask;
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;

    #[inline(always)]
    fn small(number: u32) -> Self {
        Self::splat(number.into())
    }

    /// Stores the lanes of `mask` at the front of a slice, and anything in the rest of its first
    /// `COUNT` words.
    #[inline(always)]
    fn store_compressed(self, mask: Self::Mask, words: &mut [Self::Word]) {
        self.compress(mask).store(words);
    }

    #[inline(always)]
    fn is_zero(self) -> Self::Mask {
        self.equals(Self::small(0))
    }

    #[inline(always)]
    fn is_nonzero(self) -> Self::Mask {
        !self.is_zero()
    }

    /// The lanes of `mask`, and 0 in the others.
    #[inline(always)]
    fn keep(self, mask: Self::Mask) -> Self {
        Self::select(mask, self, Self::small(0))
    }

    /// Every lane to the left by a positive count, or to the right by a negative one.
    #[inline(always)]
    fn shifted(self, count: i32) -> Self {
        // Read as unsigned, the wrong direction is too far, and gives 0.
        self.shl_all(count.cast_unsigned()) | self.shr_all(count.wrapping_neg().cast_unsigned())
    }

    /// The bits of each lane in the opposite order.
    #[inline(always)]
    fn reversed(self) -> Self {
        let (mut word, mut lower, mut width) = (self, !Self::small(0), Self::BITS);
        while width > 1 {
            width /= 2;
            lower = lower ^ lower.shl_all(width);
            word = word.shr_all(width) & lower | (word & lower).shl_all(width);
        }
        word
    }

    /// `BITS` for a lane that is 0.
    #[inline(always)]
    fn trailing_zeros(self) -> Self {
        (!self & (self - Self::small(1))).count_ones()
    }

    /// The wrapping sum of the lanes, in 64 bits. It is slow: keep it out of inner loops.
    #[inline(always)]
    fn sum(self) -> u64 {
        let mut words = [Self::Word::default(); 16];
        self.store(&mut words);
        words.into_iter().fold(0, |sum: u64, word| sum.wrapping_add(word.into()))
    }
}

/// Implements binary operators on a one-field struct, each by an expression in the two fields. The
/// struct may have one `bool` parameter.
macro_rules! operators {
    ($type:ident $(<$flag:ident>)?:) => {};
    (
        $type:ident $(<$flag:ident>)?:
        $trait:ident $method:ident |$a:ident, $b:ident| $body:expr; $($others:tt)*
    ) => {
        impl$(<const $flag: bool>)? std::ops::$trait for $type$(<$flag>)? {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                let ($a, $b) = (self.0, other.0);
                Self($body)
            }
        }
        operators! { $type $(<$flag>)?: $($others)* }
    };
}
pub(super) use operators;
