//! Which genera, Frobenius numbers and multiplicities a tree covers.

use std::ops::RangeInclusive;

/// The integers from `first` to `last`, both included. It may be empty.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct ClosedRange {
    pub first: u32,
    pub last: u32,
}

impl ClosedRange {
    pub const EMPTY: Self = Self::new(1, 0);

    pub const fn new(first: u32, last: u32) -> Self {
        Self { first, last }
    }

    pub const fn only(value: u32) -> Self {
        Self::new(value, value)
    }

    pub fn contains(self, value: u32) -> bool {
        self.first <= value && value <= self.last
    }

    pub fn is_empty(self) -> bool {
        self.first > self.last
    }

    pub fn values(self) -> RangeInclusive<u32> {
        self.first..=self.last
    }

    pub fn meet(self, other: Self) -> Self {
        Self::new(self.first.max(other.first), self.last.min(other.last))
    }

    /// The differences that are not negative.
    pub fn minus(self, amount: u32) -> Self {
        let first = self.first.saturating_sub(amount);
        self.last.checked_sub(amount).map_or(Self::EMPTY, |last| Self::new(first, last))
    }
}

/// It bounds the genus, the Frobenius number or both, or else it has a largest generator. For one
/// goal, each of those that it bounds has a single value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct InvariantRanges {
    pub genus: Option<ClosedRange>,
    pub frobenius: Option<ClosedRange>,
    pub largest_generator: Option<u32>,
    pub multiplicity: ClosedRange,
    /// A branch may leave out the semigroups with more minimal generators than this.
    pub most_generators: u32,
}

impl InvariantRanges {
    /// Every genus in the ranges is among these, since F/2 < g <= F. N is left aside.
    pub fn genera(&self) -> ClosedRange {
        let implied = self.frobenius.map(|f| ClosedRange::new(f.first / 2 + 1, f.last));
        narrowest(self.genus, implied)
    }

    /// Likewise for the Frobenius numbers.
    pub fn frobenius_numbers(&self) -> ClosedRange {
        let implied = self.genus.map(|g| ClosedRange::new(g.first, (2 * g.last).saturating_sub(1)));
        narrowest(self.frobenius, implied)
    }

    /// Likewise for the multiplicities, since m <= g + 1.
    pub fn multiplicities(&self) -> ClosedRange {
        let most = match self.largest_generator {
            Some(largest) => largest - 1,
            None if self.genera().is_empty() => 0,
            None => self.genera().last + 1,
        };
        self.multiplicity.meet(ClosedRange::new(2, most))
    }

    /// The same for semigroups of maximal embedding dimension with this multiplicity, but without a
    /// largest generator, which for them is F + m.
    pub fn of_maximal(&self, multiplicity: u32) -> Option<Self> {
        let Some(largest) = self.largest_generator else { return Some(*self) };
        let frobenius = Some(ClosedRange::only(largest - multiplicity));
        let ranges = Self { frobenius, largest_generator: None, ..*self };
        (2 * multiplicity <= largest + 1).then_some(ranges)
    }

    /// Whether the ranges hold the semigroup of 0 and every integer from `multiplicity` on.
    pub fn has_ordinary(&self, multiplicity: u32) -> bool {
        let gaps = multiplicity - 1;
        self.multiplicity.contains(multiplicity)
            && self.largest_generator.is_none_or(|largest| largest == 2 * multiplicity - 1)
            && self.genus.is_none_or(|genus| genus.contains(gaps))
            && self.frobenius.is_none_or(|frobenius| gaps > 0 && frobenius.contains(gaps))
    }
}

fn narrowest(given: Option<ClosedRange>, implied: Option<ClosedRange>) -> ClosedRange {
    let bounds = given.into_iter().chain(implied).reduce(ClosedRange::meet);
    bounds
        .expect("the genus or the Frobenius number is bounded")
        .meet(ClosedRange::new(1, u32::MAX))
}
