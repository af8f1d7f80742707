//! Sets of positions, as the bits of a word of either width.

use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Not, Shl, Shr};

pub(super) trait Word:
    Copy
    + Eq
    + Send
    + Sync
    + std::fmt::Debug
    + 'static
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitAndAssign
    + BitOrAssign
    + Not<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
{
    const NONE: Self;
    const ONE: Self;
    const BITS: u32;

    fn len(self) -> u32;
    fn lowest(self) -> u32;
    fn without_lowest(self) -> Self;
    fn reversed(self) -> Self;
    fn has(self, position: u32) -> bool;

    #[inline(always)]
    fn only(position: u32) -> Self {
        Self::ONE << position
    }

    /// The positions from 0 to `last`.
    #[inline(always)]
    fn up_to(last: u32) -> Self {
        !Self::NONE >> (Self::BITS - 1 - last)
    }

    #[inline(always)]
    fn is_empty(self) -> bool {
        self == Self::NONE
    }

    /// Ascending.
    #[inline(always)]
    fn positions(self) -> Positions<Self> {
        Positions(self)
    }
}

pub(super) struct Positions<W>(W);

impl<W: Word> Iterator for Positions<W> {
    type Item = u32;

    #[inline(always)]
    fn next(&mut self) -> Option<u32> {
        if self.0.is_empty() {
            return None;
        }
        let lowest = self.0.lowest();
        self.0 = self.0.without_lowest();
        Some(lowest)
    }
}

impl Word for u128 {
    const NONE: Self = 0;
    const ONE: Self = 1;
    const BITS: u32 = u128::BITS;

    #[inline(always)]
    fn len(self) -> u32 {
        self.count_ones()
    }
    #[inline(always)]
    fn lowest(self) -> u32 {
        self.trailing_zeros()
    }
    #[inline(always)]
    fn without_lowest(self) -> Self {
        self & self.wrapping_sub(1)
    }
    #[inline(always)]
    fn reversed(self) -> Self {
        self.reverse_bits()
    }
    #[inline(always)]
    fn has(self, position: u32) -> bool {
        self >> position & 1 == 1
    }
}
