//! Small semigroups as bit sets, and their invariants by word operations.

use super::definition::{self, Class};
use super::semigroup::Semigroup;
use crate::engine::bits::{below, positions};
use std::borrow::Cow;

/// A semigroup other than N whose gaps and minimal generators are all below 128. Bit x of each
/// set stands for the integer x.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Packed {
    pub gaps: u128,
    pub generators: u128,
    pub pseudo_frobenius: u128,
}

impl Packed {
    /// The same semigroup, if it fits.
    pub fn of(s: &(impl Semigroup + ?Sized)) -> Option<Self> {
        if !(1..=128).contains(&s.conductor()) || s.largest_generator() >= 128 {
            return None;
        }
        Some(Self {
            gaps: definition::gaps(s).map(|x| 1 << x).sum(),
            generators: s.generators().iter().map(|x| 1 << x).sum(),
            pseudo_frobenius: s.pseudo_frobenius().iter().map(|x| 1 << x).sum(),
        })
    }

    #[inline]
    pub fn special_gaps(&self) -> u128 {
        let low = self.pseudo_frobenius & below((self.conductor() as u32).div_ceil(2));
        let doubling_to_gaps = positions(low).filter(|x| self.gaps >> (2 * x) & 1 == 1);
        doubling_to_gaps.fold(self.pseudo_frobenius, |special, x| special ^ 1 << x)
    }

    pub(super) fn fundamental_gaps(&self) -> u128 {
        let low = self.gaps & below((self.conductor() as u32).div_ceil(2));
        positions(low).fold(self.gaps, |fundamental, x| {
            let has_gap_above = self.gaps >> (2 * x) | self.gaps.unbounded_shr(3 * x);
            fundamental ^ (has_gap_above & 1) << x
        })
    }

    /// The positions below the conductor.
    #[inline]
    pub(super) fn left(&self) -> u128 {
        below(self.conductor() as u32)
    }

    #[inline]
    pub(super) fn depth(&self) -> i64 {
        (self.conductor() as u32).div_ceil(self.multiplicity() as u32).into()
    }

    #[inline(always)]
    pub(super) fn eliahou_number(&self) -> i64 {
        let (right, rank) = (self.children(), Class::of(self).rank() as i64);
        let left = self.embedding_dimension() as i64 - right;
        left * rank + right * self.depth() - self.conductor() as i64
    }

    pub(super) fn put_apery(&self, items: &mut Vec<i32>) {
        let m = self.multiplicity() as i32;
        items.resize(m as usize, 0);
        self.each_residue(|residue, gaps| items[residue] = gaps * m + residue as i32);
    }

    pub(super) fn put_kunz(&self, items: &mut Vec<i32>) {
        items.resize(self.multiplicity() as usize - 1, 0);
        self.each_residue(|residue, gaps| items[residue - 1] = gaps);
    }

    /// Shows `visit` each residue from 1 on, with its number of gaps.
    #[inline(always)]
    fn each_residue(&self, mut visit: impl FnMut(usize, i32)) {
        let m = self.multiplicity() as u32;
        let (mut last_gaps, mut gaps) = (self.gaps & !(self.gaps >> m), 1);
        while last_gaps != 0 {
            // One word at a time is quicker, and the upper one is nearly always empty.
            let residues = last_gaps & below(m);
            for (start, mut word) in [(0, residues as u64), (64, (residues >> 64) as u64)] {
                while word != 0 {
                    visit(start + word.trailing_zeros() as usize, gaps);
                    word &= word - 1;
                }
            }
            (last_gaps, gaps) = (last_gaps >> m, gaps + 1);
        }
    }

    #[inline]
    pub(super) fn children(&self) -> i64 {
        self.generators.unbounded_shr(self.conductor() as u32).count_ones().into()
    }

    #[inline(always)]
    pub(super) fn weight(&self) -> i64 {
        self.gap_sum() - (self.genus() * (self.genus() + 1) / 2) as i64
    }

    /// The sum of the gaps, one binary digit at a time.
    #[inline]
    fn gap_sum(&self) -> i64 {
        let with_digit = |digit: u32| !(u128::MAX / ((1 << (1 << digit)) + 1));
        (0..7).map(|digit| i64::from((self.gaps & with_digit(digit)).count_ones()) << digit).sum()
    }

    #[inline]
    pub(super) fn is_acute(&self) -> bool {
        let from_frobenius = self.gaps << self.gaps.leading_zeros();
        let last = from_frobenius.leading_ones();
        let rest = from_frobenius << last;
        rest == 0 || last <= (rest << rest.leading_zeros()).leading_ones()
    }

    #[inline]
    pub(super) fn is_buchweitz(&self) -> bool {
        let class = Class::of(self);
        if !class.has_room_for_buchweitz() {
            return false;
        }
        // A sum from F + m on needs two gaps above m. Grant every smaller sum, and count those.
        let (m, frobenius) = (class.multiplicity as u32, class.frobenius() as u32);
        let high = self.gaps >> m;
        let large_sums = positions(high).fold(0, |sums, x| sums | high >> (frobenius - m - x));
        let most = 3 * (class.genus as u32 - 1);
        frobenius + m - 2 + large_sums.count_ones() > most && {
            let (low, high) =
                positions(self.gaps).fold((0, 0), |(low, high): (u128, u128), gap| {
                    (low | self.gaps << gap, high | self.gaps >> (128 - gap))
                });
            low.count_ones() + high.count_ones() > most
        }
    }

    /// Consecutive members y < x, for as long as they are below the conductor, have 2x - y in S.
    #[inline]
    pub(super) fn is_arf(&self) -> bool {
        let mut before = 0;
        let mut members = positions(!self.gaps & below(self.conductor() as u32) & !1);
        definition::has_max_embedding_dimension(self)
            && members.all(|x| self.contains((2 * x - std::mem::replace(&mut before, x)).into()))
    }
}

impl Semigroup for Packed {
    #[inline]
    fn multiplicity(&self) -> u64 {
        (self.gaps | 1).trailing_ones().into()
    }

    #[inline]
    fn conductor(&self) -> u64 {
        (128 - self.gaps.leading_zeros()).into()
    }

    #[inline]
    fn genus(&self) -> u64 {
        self.gaps.count_ones().into()
    }

    #[inline]
    fn contains(&self, x: u64) -> bool {
        x >= 128 || self.gaps >> x & 1 == 0
    }

    fn generators(&self) -> Cow<'_, [u64]> {
        positions(self.generators).map(u64::from).collect()
    }

    fn each_generator(&self, visit: impl FnMut(u64)) {
        positions(self.generators).map(u64::from).for_each(visit);
    }

    fn each_gap(&self, visit: impl FnMut(u64)) {
        positions(self.gaps).map(u64::from).for_each(visit);
    }

    #[inline]
    fn embedding_dimension(&self) -> u64 {
        self.generators.count_ones().into()
    }

    #[inline]
    fn largest_generator(&self) -> u64 {
        (self.generators | 1).ilog2().into()
    }

    fn pseudo_frobenius(&self) -> Vec<i64> {
        positions(self.pseudo_frobenius).map(i64::from).collect()
    }

    #[inline]
    fn type_(&self) -> u64 {
        self.pseudo_frobenius.count_ones().into()
    }
}
