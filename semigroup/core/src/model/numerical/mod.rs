//! One numerical semigroup: its invariants, factorizations and ideals, and its place in the tree.
//!
//! A semigroup is stored as its Apéry set, so time and memory follow the multiplicity and the
//! number of generators, not the Frobenius number.
//!
//! ```
//! use gapcount::numerical::NumericalSemigroup;
//!
//! let nuggets = NumericalSemigroup::from_generators(&[6, 9, 20])?;
//! assert_eq!((nuggets.frobenius(), nuggets.genus()), (43, 22));
//! assert!(nuggets.is_symmetric());
//!
//! let near_miss: NumericalSemigroup = "<14,22,23>|56".parse()?;
//! assert_eq!((near_miss.eliahou_number(), near_miss.wilf_number()), (-1, 35));
//! # Ok::<(), gapcount::numerical::SemigroupError>(())
//! ```

mod algebra;
mod attribute;
mod build;
mod derived;
mod details;
mod error;
mod examined;
pub(crate) mod factorization;
mod family;
#[cfg(test)]
mod generated;
mod ideal;
mod members;
mod notation;
mod oversemigroups;
mod properties;
mod seeds;
mod small;
#[cfg(test)]
mod tests;
mod tree;
mod work;

use crate::model::invariant::Semigroup;
use crate::model::invariant::definition::{self, Class};
use std::{borrow::Cow, fmt};

pub use crate::model::input::ListKind;
pub use error::SemigroupError;
pub use family::Family;
pub use ideal::RelativeIdeal;
pub use seeds::SeedTable;
#[doc(hidden)]
pub use {
    crate::model::invariant::Cost,
    attribute::{Attribute, digits},
    examined::{AttributeValue, Examined},
};
pub(crate) use {ideal::IdealTable, members::apery_of, work::Work};

/// A set of non-negative integers that holds 0, is closed under addition and lacks finitely many.
///
/// It displays as its minimal generators, `<6, 9, 20>`, and parses from every form that
/// `semigroup info --file` reads.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct NumericalSemigroup {
    /// The least member of each residue class modulo the multiplicity.
    apery: Vec<u64>,
    /// Minimal and ascending.
    generators: Vec<u64>,
    conductor: u64,
    genus: u64,
}

impl NumericalSemigroup {
    /// The members that are not sums of two positive members, ascending.
    pub fn minimal_generators(&self) -> &[u64] {
        &self.generators
    }

    /// The minimal generators below the conductor.
    pub fn left_generators(&self) -> &[u64] {
        &self.generators[..self.generators.partition_point(|&generator| generator < self.conductor)]
    }

    /// The minimal generators from the conductor on.
    pub fn right_generators(&self) -> &[u64] {
        &self.generators[self.left_generators().len()..]
    }

    /// The number of minimal generators.
    pub fn embedding_dimension(&self) -> usize {
        self.generators.len()
    }

    /// The least positive member.
    pub fn multiplicity(&self) -> u64 {
        self.apery.len() as u64
    }

    /// The largest integer that is not a member: -1 for N.
    pub fn frobenius(&self) -> i64 {
        Class::of(self).frobenius()
    }

    /// The Frobenius number plus one.
    pub fn conductor(&self) -> u64 {
        self.conductor
    }

    /// The number of gaps.
    pub fn genus(&self) -> u64 {
        self.genus
    }

    /// The number of members below the conductor.
    pub fn rank(&self) -> u64 {
        Class::of(self).rank()
    }

    /// The conductor divided by the multiplicity, rounded up.
    pub fn depth(&self) -> u64 {
        Class::of(self).depth()
    }

    /// Whether `number` is a member.
    pub fn contains(&self, number: u64) -> bool {
        number >= self.conductor || number >= self.apery[(number % self.multiplicity()) as usize]
    }

    /// The positive integers that are not members, ascending. They are found one by one.
    pub fn gaps(&self) -> impl Iterator<Item = u64> + Clone + '_ {
        definition::gaps(self)
    }

    /// The Apéry set of the multiplicity: entry i is the least member congruent to i.
    pub fn apery_set(&self) -> &[u64] {
        &self.apery
    }

    /// The non-members that become members when any positive member is added, ascending.
    /// Their number is the type. N has one, -1.
    pub fn pseudo_frobenius(&self) -> Vec<i64> {
        Semigroup::pseudo_frobenius(self)
    }

    /// The gaps that can be added with the result still a semigroup, ascending.
    pub fn special_gaps(&self) -> Vec<u64> {
        definition::special_gaps(self)
    }

    /// Whether exactly one of x and F - x is a member, for every integer x.
    pub fn is_symmetric(&self) -> bool {
        Class::of(self).is_symmetric()
    }

    /// Whether F is even and exactly one of x and F - x is a member, for every x but F/2.
    pub fn is_pseudo_symmetric(&self) -> bool {
        Class::of(self).is_pseudo_symmetric()
    }

    /// The embedding dimension times the rank, less the conductor. Wilf conjectured that it is
    /// never negative.
    pub fn wilf_number(&self) -> i128 {
        definition::wilf_number(self)
    }

    /// Eliahou's lower bound for the Wilf number: ek - q(m - r) + (qm - c), for e left and r right
    /// generators, rank k, depth q, multiplicity m and conductor c.
    pub fn eliahou_number(&self) -> i128 {
        definition::eliahou_number(self)
    }
}

impl Semigroup for NumericalSemigroup {
    fn multiplicity(&self) -> u64 {
        self.multiplicity()
    }

    fn conductor(&self) -> u64 {
        self.conductor
    }

    fn genus(&self) -> u64 {
        self.genus
    }

    fn contains(&self, x: u64) -> bool {
        self.contains(x)
    }

    fn generators(&self) -> Cow<'_, [u64]> {
        Cow::Borrowed(&self.generators)
    }

    fn apery(&self) -> Cow<'_, [u64]> {
        Cow::Borrowed(&self.apery)
    }
}

impl fmt::Display for NumericalSemigroup {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "<{}", self.generators[0])?;
        self.generators[1..].iter().try_for_each(|generator| write!(formatter, ", {generator}"))?;
        formatter.write_str(">")
    }
}

impl fmt::Debug for NumericalSemigroup {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
