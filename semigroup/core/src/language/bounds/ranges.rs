//! What is known of a set of semigroups, and what follows from that.

use super::span::Span;
use crate::model::invariant::Invariant::{self, *};
use std::ops::RangeInclusive;

const SCALARS: usize = Generators as usize;
/// Members and gaps are remembered below 64 times this.
const WORDS: usize = 8;

/// Bounds on the invariants of some semigroups, with members and gaps that they all have.
#[derive(Clone, Debug)]
pub struct Ranges {
    given: [Span; SCALARS],
    /// The number of minimal generators below F.
    left: Span,
    members: [u64; WORDS],
    gaps: [u64; WORDS],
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
        let free = Self { given: [Span::ANY; SCALARS], left: Span::at_least(0), members, gaps };
        free.with(Genus, genus).with(Multiplicity, multiplicity).with(Frobenius, frobenius)
    }

    /// Near the commonest semigroups of a genus.
    pub(in crate::language) fn typical(genus: i64) -> Self {
        let (multiplicity, most) = (genus - genus / 3 + 1, genus / 2 + 2);
        Self::of_class(genus..=genus, multiplicity..=multiplicity, -1..=genus * 5 / 3)
            .with(EmbeddingDimension, 1..=most)
            .with(Type, 1..=most)
    }

    /// For a number or a truth value.
    #[must_use]
    #[inline]
    pub fn with(mut self, invariant: Invariant, range: RangeInclusive<i64>) -> Self {
        self.given[invariant as usize] &= range.into();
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
            CORE.map(|invariant| self.given[invariant as usize] & Span::at_least(0));
        let mut left = self.left;
        c &= self.given[Frobenius as usize] + 1;
        for _ in 0..2 {
            // Only N has a genus, conductor, depth or rank of 0, or m or e equal to 1.
            let proper =
                i64::from(g.low.max(c.low).max(q.low).max(k.low).max(m.low - 1).max(e.low - 1) > 0);
            m &= Span::new(e.low.max(1 + proper), g.high.saturating_add(1).min(c.high.max(1)));
            c &= Span::new(m.low * proper, (g * 2).high) & (g + k) & Span::at_most((q * m).high);
            c &= Span::at_least((((q - 1) * m) + proper).low);
            q &= Span::new(ceil_div(c.low, m.high), ceil_div(c.high, m.low));
            g &= (c - k) & Span::new((m.low - 1).max(ceil_div(c.low, 2)), (q * (m - 1)).high);
            k &= (c - g) & Span::new(q.low, c.high / 2);
            left &= (e - right) & Span::new((q.low > 1).into(), (k.high.max(1) - 1).min(m.high));
            e &= (left + right) & Span::new(1 + proper, m.high);
            right &= e - left;
        }
        // Fröberg, Gottlieb and Häggkvist have g <= tk, and Nari has F + t <= 2g.
        let most = (m.high.max(2) - 1).min((g - k + 1).high);
        t &= Span::new(ceil_div(g.low, k.high).max(1), most);

        let mut settled = Self { left, ..self.clone() };
        for (invariant, span) in CORE.into_iter().zip([g, m, c, q, k, e, right, t]) {
            settled.given[invariant as usize] = span;
        }
        let clash = self.members.iter().zip(self.gaps).any(|(members, gaps)| members & gaps != 0);
        let is_empty = clash || left.is_empty() || settled.given.iter().any(|span| span.is_empty());
        (!is_empty).then_some(settled)
    }

    pub(super) fn left_generators(&self) -> Span {
        self.left
    }

    /// The bounds of a number or a truth value, once they are settled. They may be empty.
    pub(super) fn span(&self, invariant: Invariant) -> Span {
        let given = |invariant: Invariant| self.given[invariant as usize];
        let [g, m, c, q, k, e, right, t] =
            [Genus, Multiplicity, Conductor, Depth, Rank, EmbeddingDimension, Children, Type]
                .map(given);
        let implying = |weaker| Span::new(0, self.span(weaker).high);
        let follows = match invariant {
            Frobenius => c - 1,
            WilfNumber => e * k - c,
            EliahouNumber => self.left * k + right * q - c,
            // The gaps from m on lie at most k - 1 places later than in the ordinary semigroup.
            Weight => Span::new(0, ((g - m + 1) * (k - 1)).high),
            EvenGaps => Span::new((m.low - 1) / 2, g.high.min((c.high.max(1) - 1) / 2)),
            OrdinarizationNumber => Span::new(0, (g.high / 2).min(k.high.max(1) - 1)),
            LargestGenerator => {
                let beyond = if right.low > 0 { (c + right - 1).low } else { 0 };
                Span::new((m + e - 1).low.max(beyond), (c + m - 1).high.max(1))
            }
            Symmetric => g.equals(k) & (g * 2).equals(c) & Span::truth(false, t.contains(1)),
            PseudoSymmetric => (g * 2).equals(c + 1) & Span::truth(false, t.contains(2)),
            Irreducible => (self.span(Symmetric) + self.span(PseudoSymmetric)) & Span::new(0, 1),
            AlmostSymmetric => (g * 2 + 1).equals(c + t),
            MaxEmbeddingDimension => e.equals(m),
            Arf | Saturated => implying(MaxEmbeddingDimension),
            Acute => Span::new(0, 1),
            Buchweitz => Span::truth(false, g.high >= 2 && (c * 2).high > (g * 3).low),
            CompleteIntersection | Free | Telescopic => implying(Symmetric),
            _ => Span::ANY,
        };
        given(invariant) & follows
    }

    /// The truth value of `x in S` for the integers x of a span, once the bounds are settled.
    pub(super) fn membership(&self, x: Span) -> Span {
        let [m, c] = [Multiplicity, Conductor].map(|invariant| self.given[invariant as usize]);
        let only = (x.low == x.high && x.low >= 0).then_some(x.low as u64);
        let is_multiple = |x: u64| x == 0 || m.low == m.high && x.is_multiple_of(m.low as u64);
        let must = x.low >= c.high || only.is_some_and(|x| is_multiple(x) || has(&self.members, x));
        let cannot = x.high < 0
            || x.high < m.low && !x.contains(0)
            || only.is_some_and(|only| has(&self.gaps, only) || c == x + 1);
        Span::truth(must && !cannot, !cannot)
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
