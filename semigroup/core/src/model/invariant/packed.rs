//! Small semigroups as bit sets, and their invariants by word operations.

use super::definition::{self, Class};
use super::name::Invariant::{self, *};
use super::{gluing, semigroup::Semigroup};
use std::borrow::Cow;

/// A semigroup other than N whose gaps and minimal generators are all below 128. Bit x of each
/// set stands for the integer x.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Packed {
    pub gaps: u128,
    pub generators: u128,
    pub pseudo_frobenius: u128,
}

const EVEN: u128 = u128::MAX / 3;

/// The integers from 0 up to `end`, as far as 128 bits hold them.
#[inline]
pub(crate) fn below(end: u32) -> u128 {
    !u128::MAX.unbounded_shl(end)
}

/// The elements of a bit set, ascending.
#[inline]
pub(crate) fn ones(mut set: u128) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros());
        set &= set.wrapping_sub(1);
        lowest
    })
}

impl Packed {
    /// The same semigroup, if it fits.
    pub fn of(s: &(impl Semigroup + ?Sized)) -> Option<Self> {
        if !(1..=128).contains(&s.conductor()) || definition::largest_generator(s) >= 128 {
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
        let doubling_to_gaps = ones(low).filter(|x| self.gaps >> (2 * x) & 1 == 1);
        doubling_to_gaps.fold(self.pseudo_frobenius, |special, x| special ^ 1 << x)
    }

    #[inline]
    fn children(&self) -> i64 {
        self.generators.unbounded_shr(self.conductor() as u32).count_ones().into()
    }

    /// The sum of the gaps, one binary digit at a time.
    #[inline]
    fn gap_sum(&self) -> i64 {
        let with_digit = |digit: u32| !(u128::MAX / ((1 << (1 << digit)) + 1));
        (0..7).map(|digit| i64::from((self.gaps & with_digit(digit)).count_ones()) << digit).sum()
    }

    #[inline]
    fn is_acute(&self) -> bool {
        let from_frobenius = self.gaps << self.gaps.leading_zeros();
        let last = from_frobenius.leading_ones();
        let rest = from_frobenius << last;
        rest == 0 || last <= (rest << rest.leading_zeros()).leading_ones()
    }

    #[inline]
    fn is_buchweitz(&self) -> bool {
        let class = Class::of(self);
        if !class.has_room_for_buchweitz() {
            return false;
        }
        // A sum from F + m on needs two gaps above m. Grant every smaller sum, and count those.
        let (m, frobenius) = (class.multiplicity as u32, class.frobenius() as u32);
        let high = self.gaps >> m;
        let large_sums = ones(high).fold(0, |sums, x| sums | high >> (frobenius - m - x));
        let most = 3 * (class.genus as u32 - 1);
        frobenius + m - 2 + large_sums.count_ones() > most && {
            let (low, high) = ones(self.gaps).fold((0, 0), |(low, high): (u128, u128), gap| {
                (low | self.gaps << gap, high | self.gaps >> (128 - gap))
            });
            low.count_ones() + high.count_ones() > most
        }
    }

    /// Consecutive members y < x, for as long as they are below the conductor, have 2x - y in S.
    #[inline]
    fn is_arf(&self) -> bool {
        let mut before = 0;
        let mut members = ones(!self.gaps & below(self.conductor() as u32) & !1);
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
        ones(self.generators).map(u64::from).collect()
    }

    fn each_generator(&self, visit: impl FnMut(u64)) {
        ones(self.generators).map(u64::from).for_each(visit);
    }

    fn each_gap(&self, visit: impl FnMut(u64)) {
        ones(self.gaps).map(u64::from).for_each(visit);
    }

    #[inline]
    fn embedding_dimension(&self) -> u64 {
        self.generators.count_ones().into()
    }

    fn pseudo_frobenius(&self) -> Vec<i64> {
        ones(self.pseudo_frobenius).map(i64::from).collect()
    }

    #[inline]
    fn type_(&self) -> u64 {
        self.pseudo_frobenius.count_ones().into()
    }
}

impl Invariant {
    /// The value of a number or a truth value, as [`of`](Self::of) gives it.
    #[inline(always)]
    pub fn of_packed(self, s: &Packed) -> i64 {
        let class = || Class::of(s);
        let depth = || i64::from((s.conductor() as u32).div_ceil(s.multiplicity() as u32));
        match self {
            Genus => s.genus() as i64,
            Multiplicity => s.multiplicity() as i64,
            Frobenius => class().frobenius(),
            Conductor => s.conductor() as i64,
            Depth => depth(),
            EmbeddingDimension => s.embedding_dimension() as i64,
            Type => s.type_() as i64,
            Rank => class().rank() as i64,
            WilfNumber => definition::wilf_number(s) as i64,
            EliahouNumber => {
                let left = s.embedding_dimension() as i64 - s.children();
                left * class().rank() as i64 + s.children() * depth() - s.conductor() as i64
            }
            Weight => s.gap_sum() - (s.genus() * (s.genus() + 1) / 2) as i64,
            EvenGaps => (s.gaps & EVEN).count_ones().into(),
            OrdinarizationNumber => (s.gaps >> s.genus() >> 1).count_ones().into(),
            Children => s.children(),
            LargestGenerator => 127 - i64::from(s.generators.leading_zeros()),
            Symmetric => class().is_symmetric().into(),
            PseudoSymmetric => class().is_pseudo_symmetric().into(),
            Irreducible => class().is_irreducible().into(),
            AlmostSymmetric => definition::is_almost_symmetric(s).into(),
            MaxEmbeddingDimension => definition::has_max_embedding_dimension(s).into(),
            Arf => s.is_arf().into(),
            Saturated => (s.is_arf() && definition::is_saturated(s)).into(),
            Acute => s.is_acute().into(),
            Buchweitz => s.is_buchweitz().into(),
            CompleteIntersection => gluing::is_complete_intersection(s).into(),
            Free => gluing::is_free(s).into(),
            Telescopic => gluing::is_telescopic(s).into(),
            Generators | Gaps | PseudoFrobenius | SpecialGaps | SmallElements | Apery | Kunz
            | Members => unreachable!("a list is no number"),
        }
    }
}
