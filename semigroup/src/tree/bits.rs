//! A fixed-size set of small integers.

use std::ops::Range;

/// A subset of `0..64 * WORDS`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Bits<const WORDS: usize>(pub [u64; WORDS]);

impl<const WORDS: usize> Bits<WORDS> {
    pub const EMPTY: Self = Self([0; WORDS]);

    pub fn contains(&self, x: usize) -> bool {
        self.0[x / 64] >> (x % 64) & 1 == 1
    }

    pub fn insert(&mut self, x: usize) {
        self.0[x / 64] |= 1 << (x % 64);
    }

    /// The integers below `end` that the set lacks.
    pub fn complement_below(&self, end: usize) -> Self {
        let mut complement = Self::EMPTY;
        for (start, word) in self.windows(0..end, !0) {
            complement.0[start / 64] = word;
        }
        complement
    }

    /// The elements, ascending, of a set that has none from `end` on.
    pub fn into_elements(self, end: usize) -> impl Iterator<Item = usize> {
        (0..end).step_by(64).zip(self.0).flat_map(ones)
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

    /// Word `index` of the set with `shift` added to each element.
    pub fn shifted_word(&self, index: usize, shift: usize) -> u64 {
        match (64 * index).checked_sub(shift) {
            Some(start) => self.window(start),
            None => self.0[0].unbounded_shl((shift - 64 * index) as u32),
        }
    }

    /// The integers of `range` that the set lacks, ascending.
    pub fn absent(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        self.windows(range, !0).flat_map(ones)
    }

    /// The integers of `range` that the set has, ascending.
    pub fn present(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        self.windows(range, 0).flat_map(ones)
    }

    pub fn count_absent(&self, range: Range<usize>) -> usize {
        let counts = self.windows(range, !0).map(|(_, word)| word.count_ones());
        counts.sum::<u32>() as usize
    }

    /// `range` in pieces of up to 64 integers: where each starts, and its bits xor `flip`.
    fn windows(&self, range: Range<usize>, flip: u64) -> impl Iterator<Item = (usize, u64)> {
        let end = range.end;
        range.step_by(64).map(move |start| {
            let beyond = u64::MAX.unbounded_shl((end - start) as u32);
            (start, (self.window(start) ^ flip) & !beyond)
        })
    }
}

impl<const WORDS: usize> FromIterator<usize> for Bits<WORDS> {
    fn from_iter<I: IntoIterator<Item = usize>>(elements: I) -> Self {
        let mut set = Self::EMPTY;
        elements.into_iter().for_each(|x| set.insert(x));
        set
    }
}

/// `start + i` for each bit i of `word`, ascending.
fn ones((start, mut word): (usize, u64)) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (word != 0).then(|| start + word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        lowest
    })
}
