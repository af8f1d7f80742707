//! Sets of 64 or 128 bits.

use crate::engine::bits::Word;
use crate::model::invariant::work::Stop;

pub(super) trait Set: Word + Into<u128> {
    /// The highest position.
    const TOP: u32 = Self::BITS - 1;

    /// The part of a wider set that fits.
    fn truncated(set: u128) -> Self;

    /// The sums with each of `terms`, as far as they fit.
    #[inline(always)]
    fn plus(self, terms: Self) -> Self {
        terms.positions().fold(Self::NONE, |sums, term| sums | self << term)
    }

    /// The same for a reversed set, whose top bit stands for 0.
    #[inline(always)]
    fn reversed_plus(self, terms: Self) -> Self {
        terms.positions().fold(Self::NONE, |sums, term| sums | self >> term)
    }

    /// For a reversed set, the n - x with x in it. Here n is at most twice `TOP`.
    #[inline(always)]
    fn taken_from(self, n: u32) -> Self {
        self >> Self::TOP.saturating_sub(n) << n.saturating_sub(Self::TOP)
    }
}

impl Set for u64 {
    #[inline(always)]
    fn truncated(set: u128) -> Self {
        set as Self
    }
}

impl Set for u128 {
    #[inline(always)]
    fn truncated(set: u128) -> Self {
        set
    }
}

/// The value of a definition on a packed semigroup.
pub(super) fn defined<T>(value: Result<T, Stop>) -> T {
    value.expect("a packed semigroup is within every limit, and is never interrupted")
}
