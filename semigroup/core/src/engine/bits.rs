//! Sets of small integers as bits: bit x, at *position* x, says whether x is in the set.
//!
//! The functions work on a `u128`, [`Word`] on an integer of any width, and [`BitSet`] on an array
//! of words.

use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Not, Range, Shl, Shr};

/// The set of `position` alone, which is empty from 128 on.
#[inline]
pub(crate) fn bit(position: usize) -> u128 {
    1u128.unbounded_shl(position as u32)
}

/// The positions below `end`, as far as 128 bits hold them.
#[inline]
pub(crate) fn below(end: u32) -> u128 {
    !u128::MAX.unbounded_shl(end)
}

/// The positions from 0 to `last`, which must be below 128.
#[inline]
pub(crate) fn up_to(last: u32) -> u128 {
    u128::up_to(last)
}

/// The elements of a set, ascending.
#[inline(always)]
pub(crate) fn positions(set: u128) -> Positions<u128> {
    set.positions()
}

/// A set in one unsigned integer, for code that is compiled for several widths.
pub(crate) trait Word:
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

pub(crate) struct Positions<W>(W);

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

macro_rules! primitive_words {
    ($($type:ty),*) => {$(
        impl Word for $type {
            const NONE: Self = 0;
            const ONE: Self = 1;
            const BITS: u32 = <$type>::BITS;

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
    )*};
}

primitive_words!(u64, u128);

/// A subset of `0..64 * WORDS`. Sets of two words take shortcuts that stay in registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct BitSet<const WORDS: usize>(pub [u64; WORDS]);

impl<const WORDS: usize> BitSet<WORDS> {
    pub const EMPTY: Self = Self([0; WORDS]);

    pub fn contains(&self, x: usize) -> bool {
        self.0[x / 64] >> (x % 64) & 1 == 1
    }

    pub fn insert(&mut self, x: usize) {
        for (index, word) in self.0.iter_mut().enumerate() {
            *word |= u64::from(index == x / 64) << (x % 64);
        }
    }

    /// The integers below `end` that the set lacks.
    pub fn complement_below(&self, end: usize) -> Self {
        let mut complement = Self::EMPTY;
        for (start, word) in self.words(0..end, !0) {
            complement.0[start / 64] = word;
        }
        complement
    }

    /// The elements, ascending, of a set that has none from `end` on.
    pub fn into_elements(self, end: usize) -> impl Iterator<Item = usize> {
        (0..end).step_by(64).zip(self.0).flat_map(word_elements)
    }

    /// Bit i says whether `start + i` is in the set.
    pub fn window(&self, start: usize) -> u64 {
        let word = |index: usize| u128::from(self.0.get(index).copied().unwrap_or(0));
        ((word(start / 64 + 1) << 64 | word(start / 64)) >> (start % 64)) as u64
    }

    /// Bit i says whether `start + i` is in the set.
    pub fn wide_window(&self, start: usize) -> u128 {
        u128::from(self.window(start + 64)) << 64 | u128::from(self.window(start))
    }

    /// Adds x + `shift` for each element x, as far as the first `words` words hold it.
    #[inline(always)]
    pub fn add_shifted(&mut self, shift: usize, words: usize) {
        if let [low, high] = &mut self.0[..] {
            let shifted = (u128::from(*high) << 64 | u128::from(*low)) << shift;
            (*low, *high) = (*low | shifted as u64, *high | (shifted >> 64) as u64);
            return;
        }
        let (whole, part) = (shift / 64, shift % 64);
        for index in (whole + 1..words).rev() {
            let carried = self.0[index - whole - 1] >> 1 >> (63 - part);
            self.0[index] |= self.0[index - whole] << part | carried;
        }
        self.0[whole] |= self.0[0] << part;
    }

    /// The same set in more or fewer words.
    #[inline(always)]
    pub fn resized<const OTHER: usize>(&self) -> BitSet<OTHER> {
        BitSet(std::array::from_fn(|index| self.0.get(index).copied().unwrap_or(0)))
    }

    /// The integers of `range` that the set lacks, ascending.
    pub fn absent(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        self.words(range, !0).flat_map(word_elements)
    }

    /// The integers of `range` that the set has, ascending.
    pub fn present(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        self.words(range, 0).flat_map(word_elements)
    }

    #[inline(always)]
    pub fn count_absent(&self, range: Range<usize>) -> usize {
        let mut count = 0;
        for (_, word) in self.words(range, !0) {
            count += word.count_ones() as usize;
        }
        count
    }

    pub fn count_absent_even(&self, range: Range<usize>) -> usize {
        self.words(range, !0).map(|(_, word)| (word & (u64::MAX / 3)).count_ones() as usize).sum()
    }

    pub fn last_absent(&self, range: Range<usize>) -> Option<usize> {
        let (start, word) = self.words(range, !0).filter(|&(_, word)| word != 0).last()?;
        Some(start + word.ilog2() as usize)
    }

    /// The least integer from `start` on that the set lacks, if that is below `64 * WORDS`.
    #[inline(always)]
    pub fn first_absent(&self, start: usize) -> usize {
        if let [low, high] = self.0[..] {
            return start
                + ((u128::from(high) << 64 | u128::from(low)) >> start).trailing_ones() as usize;
        }
        self.absent(start..64 * WORDS).next().unwrap_or(64 * WORDS)
    }

    /// The words that meet `range`: where each starts, and its bits in the range xor `flip`.
    #[inline(always)]
    fn words(&self, range: Range<usize>, flip: u64) -> impl Iterator<Item = (usize, u64)> {
        let indices = if WORDS == 2 { 0..2 } else { range.start / 64..range.end.div_ceil(64) };
        indices.map(move |index| {
            let from = |x: usize| u64::MAX.unbounded_shl(x.saturating_sub(64 * index) as u32);
            (64 * index, (self.0[index] ^ flip) & from(range.start) & !from(range.end))
        })
    }
}

impl<const WORDS: usize> FromIterator<usize> for BitSet<WORDS> {
    fn from_iter<I: IntoIterator<Item = usize>>(elements: I) -> Self {
        let mut set = Self::EMPTY;
        elements.into_iter().for_each(|x| set.insert(x));
        set
    }
}

/// `start + i` for each bit i of `word`, ascending.
fn word_elements((start, mut word): (usize, u64)) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (word != 0).then(|| start + word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        lowest
    })
}
