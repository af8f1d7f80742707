//! Sets of invariants.

use super::table::Invariant::{self, Generators, PseudoFrobenius};
use std::{fmt, ops::BitOr};

const WORDS: usize = Invariant::ALL.len().div_ceil(64);

/// The invariants that an expression names.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Reads([u64; WORDS]);

impl Reads {
    pub const NONE: Self = Self([0; WORDS]);
    #[cfg(test)]
    pub const ALL: Self = Self::of(&Invariant::ALL);

    pub const fn of(mut invariants: &[Invariant]) -> Self {
        let mut reads = Self::NONE;
        while let [first, rest @ ..] = invariants {
            (reads, invariants) = (reads.with(*first), rest);
        }
        reads
    }

    /// Those that may read this set of a packed semigroup.
    const fn needing(set: Invariant) -> Self {
        let (mut reads, mut invariants) = (Self::NONE, Invariant::ALL.as_slice());
        while let [first, rest @ ..] = invariants {
            (reads, invariants) = (if first.needs(set) { reads.with(*first) } else { reads }, rest);
        }
        reads
    }

    #[must_use]
    pub const fn with(mut self, invariant: Invariant) -> Self {
        self.0[invariant as usize / 64] |= 1 << (invariant as usize % 64);
        self
    }

    #[inline]
    pub fn contains(self, invariant: Invariant) -> bool {
        self.0[invariant as usize / 64] >> (invariant as usize % 64) & 1 == 1
    }

    pub fn is_subset(self, other: Self) -> bool {
        self | other == other
    }

    #[inline]
    pub fn intersects(self, other: Self) -> bool {
        self.0.iter().zip(other.0).any(|(own, others)| own & others != 0)
    }

    pub fn iter(self) -> impl Iterator<Item = Invariant> {
        Invariant::ALL.into_iter().filter(move |&invariant| self.contains(invariant))
    }

    /// Whether the genus, the multiplicity and the Frobenius number fix them all.
    pub fn follows_from_class(self) -> bool {
        self.iter().all(Invariant::follows_from_class)
    }

    /// Whether they are all numbers or truth values.
    pub fn is_scalar(self) -> bool {
        self.iter().all(Invariant::is_scalar)
    }

    /// A guess of what the costly ones add to the visit of a packed semigroup.
    pub fn nanoseconds(self) -> f64 {
        self.iter().map(Invariant::nanoseconds).sum::<u32>().into()
    }

    /// If not, a walk may leave the generators of a packed semigroup empty.
    pub fn needs_generators(self) -> bool {
        self.intersects(const { Self::needing(Generators) })
    }

    /// If not, a walk may leave the pseudo-Frobenius numbers of a packed semigroup empty.
    pub fn needs_pseudo_frobenius(self) -> bool {
        self.intersects(const { Self::needing(PseudoFrobenius) })
    }
}

impl BitOr for Reads {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }
}

impl FromIterator<Invariant> for Reads {
    fn from_iter<I: IntoIterator<Item = Invariant>>(invariants: I) -> Self {
        invariants.into_iter().fold(Self::NONE, Self::with)
    }
}

impl fmt::Debug for Reads {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
