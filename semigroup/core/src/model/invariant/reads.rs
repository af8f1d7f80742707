//! Sets of invariants.

use super::name::Invariant::{self, *};
use std::{fmt, ops::BitOr};

/// The invariants that an expression names.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Reads(u64);

impl Reads {
    pub const NONE: Self = Self(0);
    #[cfg(test)]
    pub const ALL: Self = Self::of(&Invariant::ALL);

    pub const fn of(invariants: &[Invariant]) -> Self {
        match invariants {
            [] => Self::NONE,
            [first, rest @ ..] => Self::of(rest).with(*first),
        }
    }

    #[must_use]
    pub const fn with(self, invariant: Invariant) -> Self {
        Self(self.0 | 1 << invariant as u32)
    }

    pub fn contains(self, invariant: Invariant) -> bool {
        self.0 >> invariant as u32 & 1 == 1
    }

    pub fn is_subset(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }

    pub fn intersects(self, other: Self) -> bool {
        self.0 & other.0 != 0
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

    /// If not, a walk may leave the generators of a packed semigroup empty.
    pub fn needs_generators(self) -> bool {
        const USERS: Reads = Reads::of(&[
            EmbeddingDimension,
            WilfNumber,
            EliahouNumber,
            Children,
            LargestGenerator,
            MaxEmbeddingDimension,
            Arf,
            Saturated,
            CompleteIntersection,
            Free,
            Telescopic,
            Generators,
        ]);
        self.intersects(USERS)
    }

    /// If not, a walk may leave the pseudo-Frobenius numbers of a packed semigroup empty.
    pub fn needs_pseudo_frobenius(self) -> bool {
        self.intersects(const { Self::of(&[Type, AlmostSymmetric, PseudoFrobenius, SpecialGaps]) })
    }
}

impl BitOr for Reads {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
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
