//! A word of 256 bits.
//!
//! The crates for such integers compare them with the built-in ones, and merely depending on one
//! breaks type inference in a user's program.

use crate::engine::bits::Word;
use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Not, Shl, Shr};

/// The lower half, and the upper.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::routes::halves) struct Double(u128, u128);

impl Word for Double {
    const NONE: Self = Self(0, 0);
    const ONE: Self = Self(1, 0);
    const BITS: u32 = 256;

    #[inline(always)]
    fn len(self) -> u32 {
        self.0.len() + self.1.len()
    }
    #[inline(always)]
    fn lowest(self) -> u32 {
        if self.0 != 0 { self.0.lowest() } else { 128 + self.1.lowest() }
    }
    #[inline(always)]
    fn without_lowest(self) -> Self {
        Self(self.0.without_lowest(), if self.0 != 0 { self.1 } else { self.1.without_lowest() })
    }
    #[inline(always)]
    fn reversed(self) -> Self {
        Self(self.1.reversed(), self.0.reversed())
    }
    #[inline(always)]
    fn has(self, position: u32) -> bool {
        if position < 128 { self.0 } else { self.1 }.has(position % 128)
    }
}

macro_rules! half_by_half {
    ($($trait:ident $method:ident, $assign_trait:ident $assign_method:ident;)*) => {$(
        impl $trait for Double {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0), self.1.$method(other.1))
            }
        }

        impl $assign_trait for Double {
            #[inline(always)]
            fn $assign_method(&mut self, other: Self) {
                *self = self.$method(other);
            }
        }
    )*};
}

half_by_half! {
    BitAnd bitand, BitAndAssign bitand_assign;
    BitOr bitor, BitOrAssign bitor_assign;
}

impl Not for Double {
    type Output = Self;
    #[inline(always)]
    fn not(self) -> Self {
        Self(!self.0, !self.1)
    }
}

impl Shl<u32> for Double {
    type Output = Self;
    #[inline(always)]
    fn shl(self, count: u32) -> Self {
        match count.checked_sub(128) {
            None => Self(self.0 << count, self.1 << count | self.0 >> 1 >> (127 - count)),
            Some(count) => Self(0, self.0 << count),
        }
    }
}

impl Shr<u32> for Double {
    type Output = Self;
    #[inline(always)]
    fn shr(self, count: u32) -> Self {
        match count.checked_sub(128) {
            None => Self(self.0 >> count | self.1 << 1 << (127 - count), self.1 >> count),
            Some(count) => Self(self.1 >> count, 0),
        }
    }
}
