//! What is known of a set of semigroups, and what follows from that.

use crate::model::invariant::Invariant::{self, *};
use crate::model::invariant::{Bounds, Known};
use std::ops::RangeInclusive;

/// For each invariant, how many numbers come before it in the table. The last entry counts all.
const NUMBERS_BEFORE: [usize; Invariant::ALL.len() + 1] = {
    let (mut before, mut place) = ([0; Invariant::ALL.len() + 1], 0);
    while place < Invariant::ALL.len() {
        before[place + 1] = before[place] + Invariant::ALL[place].value_type().is_number() as usize;
        place += 1;
    }
    before
};
const NUMBERS: usize = NUMBERS_BEFORE[Invariant::ALL.len()];
/// Members and gaps are remembered below 64 times this.
const WORDS: usize = 8;

/// Bounds on the invariants of some semigroups, with members and gaps that they all have.
#[derive(Clone, Debug)]
pub struct Ranges {
    /// For the numbers alone, since a walk copies this at each node.
    given: [Bounds; NUMBERS],
    /// The number of minimal generators below F.
    left: Bounds,
    members: [u64; WORDS],
    gaps: [u64; WORDS],
}

/// Its place in `given`, if it is a number.
#[inline(always)]
fn place(invariant: Invariant) -> Option<usize> {
    let before = &NUMBERS_BEFORE[invariant as usize..];
    (before[0] < before[1]).then_some(before[0])
}

fn ceil_div(dividend: i64, divisor: i64) -> i64 {
    (dividend.max(0) as u64).div_ceil(divisor.max(1) as u64) as i64
}

impl Ranges {
    pub fn of_class(
        genus: RangeInclusive<i64>,
        multiplicity: RangeInclusive<i64>,
        frobenius: RangeInclusive<i64>,
    ) -> Self {
        let (members, gaps) = ([0; WORDS], [0; WORDS]);
        let free = Self { given: [Bounds::ANY; NUMBERS], left: Bounds::at_least(0), members, gaps };
        free.with(Genus, genus).with(Multiplicity, multiplicity).with(Frobenius, frobenius)
    }

    /// Near the commonest semigroups of a genus.
    pub(in crate::language) fn typical(genus: i64) -> Self {
        let (multiplicity, most) = (genus - genus / 3 + 1, genus / 2 + 2);
        Self::of_class(genus..=genus, multiplicity..=multiplicity, -1..=genus * 5 / 3)
            .with(EmbeddingDimension, 1..=most)
            .with(Type, 1..=most)
    }

    /// Bounds a number. What is said of any other invariant is not used.
    #[must_use]
    #[inline]
    pub fn with(mut self, invariant: Invariant, range: RangeInclusive<i64>) -> Self {
        if let Some(place) = place(invariant) {
            self.given[place] &= range.into();
        }
        self
    }

    /// Bounds the number of minimal generators below F, which is `e - children`.
    #[must_use]
    #[inline]
    pub fn with_left_generators(mut self, range: RangeInclusive<i64>) -> Self {
        self.left &= range.into();
        self
    }

    #[must_use]
    #[inline]
    pub fn with_member(mut self, x: u64) -> Self {
        insert(&mut self.members, x);
        if x == 0 { self } else { self.with(Multiplicity, 1..=x.try_into().unwrap_or(i64::MAX)) }
    }

    #[must_use]
    #[inline]
    pub fn with_gap(mut self, x: u64) -> Self {
        insert(&mut self.gaps, x);
        self.with(Frobenius, x.try_into().unwrap_or(i64::MAX)..=i64::MAX)
    }

    /// The same semigroups, with each bound passed on to the others. `None` if there are none.
    pub(super) fn settled(&self) -> Option<Self> {
        const CORE: [Invariant; 8] =
            [Genus, Multiplicity, Conductor, Depth, Rank, EmbeddingDimension, Children, Type];
        let [mut g, mut m, mut c, mut q, mut k, mut e, mut right, mut t] =
            CORE.map(|invariant| self.given(invariant) & Bounds::at_least(0));
        let mut left = self.left;
        c &= self.given(Frobenius) + 1;
        for _ in 0..2 {
            // Only N has a genus, conductor, depth or rank of 0, or m or e equal to 1.
            let proper =
                i64::from(g.low.max(c.low).max(q.low).max(k.low).max(m.low - 1).max(e.low - 1) > 0);
            m &= Bounds::new(e.low.max(1 + proper), g.high.saturating_add(1).min(c.high.max(1)));
            c &=
                Bounds::new(m.low * proper, (g * 2).high) & (g + k) & Bounds::at_most((q * m).high);
            c &= Bounds::at_least((((q - 1) * m) + proper).low);
            q &= Bounds::new(ceil_div(c.low, m.high), ceil_div(c.high, m.low));
            g &= (c - k) & Bounds::new((m.low - 1).max(ceil_div(c.low, 2)), (q * (m - 1)).high);
            k &= (c - g) & Bounds::new(q.low, c.high / 2);
            left &= (e - right) & Bounds::new((q.low > 1).into(), (k.high.max(1) - 1).min(m.high));
            e &= (left + right) & Bounds::new(1 + proper, m.high);
            right &= e - left;
        }
        // Fröberg, Gottlieb and Häggkvist have g <= tk, and Nari has F + t <= 2g.
        let most = (m.high.max(2) - 1).min((g - k + 1).high);
        t &= Bounds::new(ceil_div(g.low, k.high).max(1), most);

        let mut settled = Self { left, ..self.clone() };
        for (invariant, bounds) in CORE.into_iter().zip([g, m, c, q, k, e, right, t]) {
            settled.given[NUMBERS_BEFORE[invariant as usize]] = bounds;
        }
        let clash = self.members.iter().zip(self.gaps).any(|(members, gaps)| members & gaps != 0);
        let is_empty =
            clash || left.is_empty() || settled.given.iter().any(|bounds| bounds.is_empty());
        (!is_empty).then_some(settled)
    }

    pub(super) fn left_generators(&self) -> Bounds {
        self.left
    }

    #[inline(always)]
    fn given(&self, invariant: Invariant) -> Bounds {
        place(invariant).map_or(Bounds::ANY, |place| self.given[place])
    }

    /// What the table's rules start from, once the bounds are settled.
    #[inline]
    pub(super) fn known(&self) -> Known {
        Known {
            g: self.given(Genus),
            m: self.given(Multiplicity),
            c: self.given(Conductor),
            q: self.given(Depth),
            k: self.given(Rank),
            e: self.given(EmbeddingDimension),
            t: self.given(Type),
            left: self.left,
            right: self.given(Children),
            largest: self.given(LargestGenerator),
        }
    }

    /// The bounds of a number or a truth value, once they are settled. They may be empty.
    pub(super) fn bounds(&self, invariant: Invariant) -> Bounds {
        self.given(invariant) & invariant.bounds(&self.known())
    }

    /// How many of its lowest bits tell the values of a number or a truth value apart.
    pub fn bits_needed(&self, invariant: Invariant) -> u32 {
        let bounds = self.settled().map_or(Bounds::exactly(0), |ranges| ranges.bounds(invariant));
        u64::BITS - bounds.high.abs_diff(bounds.low).leading_zeros()
    }

    /// The truth value of `x in S` for the integers x within bounds, once the bounds are settled.
    pub(super) fn membership(&self, x: Bounds) -> Bounds {
        let [m, c] = [Multiplicity, Conductor].map(|invariant| self.given(invariant));
        let only = (x.low == x.high && x.low >= 0).then_some(x.low as u64);
        let is_multiple = |x: u64| x == 0 || m.low == m.high && x.is_multiple_of(m.low as u64);
        let must = x.low >= c.high || only.is_some_and(|x| is_multiple(x) || has(&self.members, x));
        let cannot = x.high < 0
            || x.high < m.low && !x.contains(0)
            || only.is_some_and(|only| has(&self.gaps, only) || c == x + 1);
        Bounds::truth(must && !cannot, !cannot)
    }
}

fn insert(set: &mut [u64; WORDS], x: u64) {
    if let Some(word) = set.get_mut((x / 64) as usize) {
        *word |= 1 << (x % 64);
    }
}

fn has(set: &[u64; WORDS], x: u64) -> bool {
    set.get((x / 64) as usize).is_some_and(|word| word >> (x % 64) & 1 == 1)
}
