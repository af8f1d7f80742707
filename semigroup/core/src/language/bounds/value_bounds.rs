//! Bounds on a value of any type.

use super::interval::Interval;
use super::ranges::Ranges;
use crate::model::invariant::Bounds;
use crate::model::invariant::Invariant::{self, *};
use crate::model::invariant::{Known, ValueType};

/// Of a number, only `numbers` counts. Of an ideal, that bounds its least element.
#[derive(Clone, Copy, Debug)]
pub(super) struct ValueBounds {
    /// Every number in it, at any depth.
    pub numbers: Interval,
    pub length: Bounds,
    /// The length is exactly this invariant plus this much.
    pub measure: Option<(Invariant, i64)>,
    /// The length of every list inside it.
    pub inner_length: Bounds,
    /// A bound on what one item adds to the size.
    pub item_size: u64,
}

impl From<Interval> for ValueBounds {
    fn from(numbers: Interval) -> Self {
        Self::flat(numbers, Bounds::exactly(0))
    }
}

impl ValueBounds {
    pub fn flat(numbers: Interval, length: Bounds) -> Self {
        Self {
            numbers,
            length,
            measure: None,
            inner_length: Bounds::new(i64::MAX, 0),
            item_size: 1,
        }
    }

    pub fn list_of(item: &Self, is_flat: bool, length: Bounds) -> Self {
        let flat = Self::flat(item.numbers, length);
        let inner_length = item.length.hull(item.inner_length);
        if is_flat {
            flat
        } else {
            Self { inner_length, item_size: item.size().saturating_add(1), ..flat }
        }
    }

    /// One of the semigroup's lists, given the bounds of its numbers.
    pub fn of_list(list: Invariant, ranges: &Ranges, bounds: impl Fn(Invariant) -> Bounds) -> Self {
        let [m, c, q, t] = [Multiplicity, Conductor, Depth, Type].map(&bounds);
        let known = Known { m, c, q, t, ..ranges.known() };
        let (Bounds { low, high }, measure) = (list.bounds(&known), list.length());
        let length = measure
            .map_or_else(|| list.length_bounds(&known), |(measure, more)| bounds(measure) + more);
        let numbers = Bounds::new(low, high.max(low)).into();
        if list.value_type() == ValueType::Pairs {
            return Self::list_of(&Self::flat(numbers, Bounds::exactly(2)), false, length);
        }
        Self { measure, ..Self::flat(numbers, length) }
    }

    /// A bound on the number of items, with those of the lists inside.
    pub fn size(&self) -> u64 {
        (self.length.high.max(0) as u64).saturating_mul(self.item_size)
    }

    /// The bound on the items' sizes stays, which is generous.
    pub fn item(&self) -> Self {
        let length =
            if self.inner_length.is_empty() { Bounds::exactly(0) } else { self.inner_length };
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
    pub fn with_length(&self, length: Bounds) -> Self {
        Self { length, measure: None, ..*self }
    }

    /// Whether the index is sure to be in range.
    pub fn has_place(&self, index: &Interval) -> bool {
        let below_measure = self
            .measure
            .zip(index.ceiling)
            .is_some_and(|(length, ceiling)| length.0 == ceiling.0 && ceiling.1 < length.1);
        let bounds = index.bounds();
        index.is_integer()
            && bounds.low >= -self.length.low
            && (bounds.high < self.length.low || below_measure)
    }
}
