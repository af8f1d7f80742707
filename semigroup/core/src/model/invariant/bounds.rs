//! Lower and upper bounds on invariants, by which a walk cuts its branches.

use std::ops::{Add, BitAnd, BitAndAssign, Mul, RangeInclusive, Sub};

/// Both ends are included. The arithmetic saturates, far above the invariants of any semigroup
/// that is counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    pub low: i64,
    pub high: i64,
}

impl Bounds {
    pub const ANY: Self = Self::new(-i64::MAX, i64::MAX);

    pub const fn new(low: i64, high: i64) -> Self {
        Self { low, high }
    }

    pub const fn exactly(value: i64) -> Self {
        Self::new(value, value)
    }

    pub const fn at_least(low: i64) -> Self {
        Self::new(low, i64::MAX)
    }

    pub const fn at_most(high: i64) -> Self {
        Self::new(-i64::MAX, high)
    }

    /// A truth value that is sure to hold, or may.
    pub fn truth(must: bool, may: bool) -> Self {
        Self::new(must.into(), may.into())
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub fn contains(self, value: i64) -> bool {
        self.low <= value && value <= self.high
    }

    /// The truth value of `self == other`.
    pub fn equals(self, other: Self) -> Self {
        Self::truth(self == other && self.low == self.high, !(self & other).is_empty())
    }

    pub fn hull(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.max(other.high))
    }
}

impl From<RangeInclusive<i64>> for Bounds {
    fn from(range: RangeInclusive<i64>) -> Self {
        Self::new(*range.start(), *range.end())
    }
}

impl From<i64> for Bounds {
    fn from(value: i64) -> Self {
        Self::exactly(value)
    }
}

impl<T: Into<Self>> Add<T> for Bounds {
    type Output = Self;

    fn add(self, other: T) -> Self {
        let other = other.into();
        Self::new(self.low.saturating_add(other.low), self.high.saturating_add(other.high))
    }
}

impl<T: Into<Self>> Sub<T> for Bounds {
    type Output = Self;

    fn sub(self, other: T) -> Self {
        let other = other.into();
        Self::new(self.low.saturating_sub(other.high), self.high.saturating_sub(other.low))
    }
}

/// For numbers that are not negative.
impl<T: Into<Self>> Mul<T> for Bounds {
    type Output = Self;

    fn mul(self, other: T) -> Self {
        let other = other.into();
        let product = |left: i64, right: i64| left.max(0).saturating_mul(right.max(0));
        Self::new(product(self.low, other.low), product(self.high, other.high))
    }
}

impl BitAnd for Bounds {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self::new(self.low.max(other.low), self.high.min(other.high))
    }
}

impl BitAndAssign for Bounds {
    fn bitand_assign(&mut self, other: Self) {
        *self = *self & other;
    }
}

/// What is known of some semigroups, under the letters that the descriptions use.
#[derive(Clone, Copy)]
pub struct Known {
    pub g: Bounds,
    pub m: Bounds,
    pub c: Bounds,
    pub q: Bounds,
    pub k: Bounds,
    pub e: Bounds,
    pub t: Bounds,
    /// The number of minimal generators below F.
    pub left: Bounds,
    /// The number of those above F.
    pub right: Bounds,
    /// The largest minimal generator, as far as the job or the walk restricts it.
    pub largest: Bounds,
}
