//! The open positions of a lower half in each lane, each joined to those that it forces.
//!
//! Bit y of `lows` is the position y, and bit z of `highs` is m + z. If w >= m, a position can be
//! in both. A member m + d joins bit y of the one to bit y + d of the other, so a shift by each
//! *offset* d finds the neighbours of all positions at once.

use super::path_terms;
use crate::engine::simd::Lanes;

pub(super) const OFFSET_BITS: u32 = 6;

pub(super) struct ForcingGraph<V> {
    pub lows: V,
    pub highs: V,
    /// [`OFFSET_BITS`] for each offset but 0.
    pub offsets: V,
    pub offset_count: usize,
    /// Bit z of the highs is bit z + `overlap` of the lows.
    pub overlap: u32,
}

/// What to do with a state.
pub(super) struct NextDecision<V: Lanes> {
    /// The position to decide, as a bit of one of these. With neither, the state is a term.
    pub low: V,
    pub high: V,
    /// `low` has instead the positions that the budget cannot afford, which are all left out.
    pub only_drops: V::Mask,
    /// What a term adds to its key.
    pub term: V,
}

/// For each bit, a count in three binary digits. From 8 on, it reads as 4 or more.
#[derive(Clone, Copy)]
struct Degrees<V>([V; 3]);

impl<V: Lanes> Degrees<V> {
    #[inline(always)]
    fn add(self, bits: V) -> Self {
        let [ones, twos, fours] = self.0;
        let carry = ones & bits;
        Self([ones ^ bits, twos ^ carry, fours | twos & carry])
    }

    #[inline(always)]
    fn of(self, bits: V) -> Self {
        Self([self.0[0] & bits, self.0[1] & bits, self.0[2] & bits])
    }

    #[inline(always)]
    fn positive(self) -> V {
        self.0[0] | self.0[1] | self.0[2]
    }

    /// The bits whose count reads as at least `least`, which is positive.
    #[inline(always)]
    fn at_least(self, least: V) -> V {
        let mut enough = !V::small(0);
        for digit in 0..3 {
            let is_spare = (least.shr_all(digit) & V::small(1)) - V::small(1);
            let has = self.0[digit as usize];
            enough = has & enough | is_spare & (has | enough);
        }
        enough.keep(least.less(V::small(8)))
    }
}

#[inline(always)]
fn lowest<V: Lanes>(bits: V) -> V {
    bits & (V::small(0) - bits)
}

impl<V: Lanes<Word = u64>> ForcingGraph<V> {
    #[inline(always)]
    fn offset(&self, index: usize) -> V {
        self.offsets.shr_all(index as u32 * OFFSET_BITS) & V::small((1 << OFFSET_BITS) - 1)
    }

    /// The same positions, in each word that has them.
    #[inline(always)]
    pub fn in_both(&self, lows: V, highs: V) -> (V, V) {
        (
            lows | highs.shl_all(self.overlap) & self.lows,
            highs | lows.shr_all(self.overlap) & self.highs,
        )
    }

    /// What these lows force, and what forces these highs.
    #[inline(always)]
    pub fn neighbours(&self, lows: V, highs: V) -> (V, V) {
        let (mut forced, mut forcing) = (lows, highs);
        for index in 0..self.offset_count {
            let offset = self.offset(index);
            (forced, forcing) = (forced | lows.shl(offset), forcing | highs.shr(offset));
        }
        (forced & self.highs, forcing & self.lows)
    }

    /// How many of `highs` each of `lows` forces, and how many of `lows` force each of `highs`.
    #[inline(always)]
    fn degrees(&self, lows: V, highs: V) -> (Degrees<V>, Degrees<V>) {
        let none = V::small(0);
        let (mut up, mut down) = (Degrees([highs, none, none]), Degrees([lows, none, none]));
        for index in 0..self.offset_count {
            let offset = self.offset(index);
            (up, down) = (up.add(highs.shr(offset)), down.add(lows.shl(offset)));
        }
        (up.of(lows), down.of(highs))
    }

    /// With `left` of the budget, which is not 0.
    #[inline(always)]
    pub fn examine(&self, left: V) -> NextDecision<V> {
        let (up, down) = self.degrees(self.lows, self.highs);
        // If no degree is above 2, these are the inner positions of paths and cycles.
        let (inner_lows, inner_highs) = (up.0[1], down.0[1]);
        let (inner_up, inner_down) = self.degrees(inner_lows, inner_highs);

        let (mut low, mut high) = (up.0[2] | up.0[1] & up.0[0], down.0[2] | down.0[1] & down.0[0]);
        for digit in (0..3).rev() {
            let (best_low, best_high) = (low & up.0[digit], high & down.0[digit]);
            let is_none = (best_low | best_high).is_zero();
            (low, high) = (best_low | low.keep(is_none), best_high | high.keep(is_none));
        }
        // Otherwise the middle of a longer path, or a position that both forces and is forced.
        let (forcing, forced) = (up.positive(), down.positive());
        let is_thin = (low | high).is_zero();
        low = low | (inner_up.0[1] | forcing & forced.shl_all(self.overlap)).keep(is_thin);
        high = high | inner_down.0[1].keep(is_thin);

        // Whatever forces one of these is beyond the budget too, even if its degree reads low.
        let unaffordable = up.at_least(left);
        let only_drops = unaffordable.is_nonzero() & (low | high).is_nonzero();
        let high = lowest(high).keep(low.is_zero() & !only_drops);
        let low = V::select(only_drops, unaffordable, lowest(low));

        // A position that is in both words is counted among the highs.
        let free_lows = self.lows & !forcing & !(!V::small(0)).shl_all(self.overlap);
        let free_highs = self.highs & !forced & !forcing.shr_all(self.overlap);
        let term = path_terms::of_paths(path_terms::PathCounts {
            free: free_lows.count_ones() + free_highs.count_ones(),
            end_lows: up.0[0].count_ones(),
            inner_lows: inner_lows.count_ones(),
            inner_highs: inner_highs.count_ones(),
            inner_edges: inner_up.0[0].count_ones(),
        });
        NextDecision { low, high, only_drops, term }
    }
}
