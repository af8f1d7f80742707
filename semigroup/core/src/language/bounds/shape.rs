//! Bounds on a value of any type.

use super::interval::Interval;
use super::ranges::Ranges;
use super::span::Span;
use crate::model::invariant::Invariant::{self, *};

/// Of a number, only `numbers` counts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    /// Every number in it, at any depth.
    pub numbers: Interval,
    pub length: Span,
    /// The length is exactly this invariant plus this much.
    pub measure: Option<(Invariant, i64)>,
    /// The length of every list inside it.
    pub inner_length: Span,
    /// A bound on what one item adds to the size.
    pub item_size: u64,
}

impl From<Interval> for Shape {
    fn from(numbers: Interval) -> Self {
        Self::flat(numbers, Span::exactly(0))
    }
}

impl Shape {
    pub fn flat(numbers: Interval, length: Span) -> Self {
        Self { numbers, length, measure: None, inner_length: Span::new(i64::MAX, 0), item_size: 1 }
    }

    pub fn list_of(item: &Self, is_flat: bool, length: Span) -> Self {
        let flat = Self::flat(item.numbers, length);
        let inner_length = item.length.hull(item.inner_length);
        if is_flat {
            flat
        } else {
            Self { inner_length, item_size: item.size().saturating_add(1), ..flat }
        }
    }

    /// One of the semigroup's lists, given the bounds of its numbers.
    pub fn of_list(list: Invariant, ranges: &Ranges, span: impl Fn(Invariant) -> Span) -> Self {
        let [m, c] = [Multiplicity, Conductor].map(&span);
        let frobenius = c.high - 1;
        let (low, high, measure) = match list {
            Generators => (m.low, ranges.span(LargestGenerator).high, (EmbeddingDimension, 0)),
            Gaps => (1, frobenius, (Genus, 0)),
            PseudoFrobenius => (if c.low > 0 { 1 } else { -1 }, frobenius, (Type, 0)),
            SmallElements => (0, c.high, (Rank, 1)),
            Apery => (0, (c + m - 1).high, (Multiplicity, 0)),
            Kunz => (1, span(Depth).high, (Multiplicity, -1)),
            _ => {
                let length = Span::new((c.low > 0).into(), span(Type).high);
                return Self::flat(Span::new(1, frobenius.max(1)).into(), length);
            }
        };
        let flat = Self::flat(Span::new(low, high.max(low)).into(), span(measure.0) + measure.1);
        Self { measure: Some(measure), ..flat }
    }

    /// A bound on the number of items, with those of the lists inside.
    pub fn size(&self) -> u64 {
        (self.length.high.max(0) as u64).saturating_mul(self.item_size)
    }

    /// The bound on the items' sizes stays, which is generous.
    pub fn item(&self) -> Self {
        let length =
            if self.inner_length.is_empty() { Span::exactly(0) } else { self.inner_length };
        Self { length, measure: None, ..*self }
    }

    pub fn hull(&self, other: &Self) -> Self {
        Self {
            numbers: self.numbers.hull(&other.numbers),
            length: self.length.hull(other.length),
            measure: self.measure.filter(|_| self.measure == other.measure),
            inner_length: self.inner_length.hull(other.inner_length),
            item_size: self.item_size.max(other.item_size),
        }
    }

    /// The same items, or some of them.
    pub fn with_length(&self, length: Span) -> Self {
        Self { length, measure: None, ..*self }
    }

    /// Whether the index is sure to be in range.
    pub fn has_place(&self, index: &Interval) -> bool {
        let below_measure = self
            .measure
            .zip(index.ceiling)
            .is_some_and(|(length, ceiling)| length.0 == ceiling.0 && ceiling.1 < length.1);
        let span = index.span();
        index.is_integer()
            && span.low >= -self.length.low
            && (span.high < self.length.low || below_measure)
    }
}
