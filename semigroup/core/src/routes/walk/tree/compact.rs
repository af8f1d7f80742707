//! The semigroups that a walk hands out.
//!
//! A [`Prefix`] already holds the gaps and the generators of its own semigroup, so each invariant
//! is read from its bits.

use super::prefix::Prefix;
use crate::model::invariant::{Semigroup, definition};
use crate::model::numerical::NumericalSemigroup;
use std::{borrow::Cow, fmt};

/// A numerical semigroup met on a [`Walk`](super::Walk).
///
/// It is a few machine words, and nothing here allocates. It prints as its minimal generators.
/// For more invariants, turn it into a [`NumericalSemigroup`] with `from`.
///
/// ```
/// let walk = gapcount::tree::Walk::of_genus(3)?.with_multiplicity(3);
/// let semigroup = walk.iter().last().unwrap();
/// assert_eq!(semigroup.to_string(), "<3, 5, 7>");
/// assert_eq!(semigroup.gaps().collect::<Vec<_>>(), [1, 2, 4]);
/// assert_eq!((semigroup.frobenius(), semigroup.type_()), (4, 2));
/// # Ok::<(), gapcount::Error>(())
/// ```
#[derive(Clone)]
pub struct CompactSemigroup(pub(crate) Prefix);

impl CompactSemigroup {
    /// The number of gaps.
    pub fn genus(&self) -> u64 {
        self.0.genus as u64
    }

    /// The least nonzero member.
    pub fn multiplicity(&self) -> u64 {
        self.0.multiplicity as u64
    }

    /// The least integer from which on all are members.
    pub fn conductor(&self) -> u64 {
        self.0.conductor as u64
    }

    /// The largest integer that is no member: -1 for N itself.
    pub fn frobenius(&self) -> i64 {
        self.0.conductor as i64 - 1
    }

    /// Whether `x` is a member.
    pub fn contains(&self, x: u64) -> bool {
        x >= self.conductor() || self.0.monoid.contains(x as usize)
    }

    /// The natural numbers that are no members, ascending.
    pub fn gaps(&self) -> impl Iterator<Item = u64> {
        self.0.gaps().map(|gap| gap as u64)
    }

    /// The nonzero members that are no sum of two others, ascending.
    pub fn minimal_generators(&self) -> impl Iterator<Item = u64> {
        let node = &self.0;
        let decided = node.generators.present(node.multiplicity..node.cursor);
        decided.chain(node.right_generators()).map(|generator| generator as u64)
    }

    /// The number of minimal generators.
    pub fn embedding_dimension(&self) -> u64 {
        (self.0.generators_kept + self.0.count_holes(self.0.right_end())) as u64
    }

    /// The integers x that are no members while x + s is one for every nonzero member s, ascending.
    /// For N itself that is -1.
    pub fn pseudo_frobenius(&self) -> impl Iterator<Item = i64> {
        let conductor = self.0.conductor;
        let gaps = self.0.monoid.complement_below(conductor);
        let mut found = gaps;
        for generator in self.0.generators.present(self.0.multiplicity..conductor) {
            for index in 0..(conductor - generator).div_ceil(64) {
                found.0[index] &= !gaps.window(64 * index + generator);
            }
        }
        let of_naturals = (conductor == 0).then_some(-1);
        of_naturals.into_iter().chain(found.into_elements(conductor).map(|x| x as i64))
    }

    /// The number of pseudo-Frobenius numbers.
    pub fn type_(&self) -> u64 {
        self.pseudo_frobenius().count() as u64
    }

    /// e (c - g) - c, for embedding dimension e, conductor c and genus g. Wilf's conjecture says
    /// that it is never negative.
    pub fn wilf_number(&self) -> i64 {
        definition::wilf_number(self) as i64
    }
}

impl Semigroup for CompactSemigroup {
    fn multiplicity(&self) -> u64 {
        self.multiplicity()
    }

    fn conductor(&self) -> u64 {
        self.conductor()
    }

    fn genus(&self) -> u64 {
        self.genus()
    }

    fn contains(&self, x: u64) -> bool {
        self.contains(x)
    }

    fn generators(&self) -> Cow<'_, [u64]> {
        self.minimal_generators().collect()
    }

    fn each_generator(&self, visit: impl FnMut(u64)) {
        self.minimal_generators().for_each(visit);
    }

    fn each_gap(&self, visit: impl FnMut(u64)) {
        self.gaps().for_each(visit);
    }

    fn embedding_dimension(&self) -> u64 {
        self.embedding_dimension()
    }

    fn pseudo_frobenius(&self) -> Vec<i64> {
        self.pseudo_frobenius().collect()
    }

    fn type_(&self) -> u64 {
        self.type_()
    }
}

impl From<&CompactSemigroup> for NumericalSemigroup {
    fn from(semigroup: &CompactSemigroup) -> Self {
        let generators: Vec<u64> = semigroup.minimal_generators().collect();
        Self::from_generators(&generators).expect("they generate a small numerical semigroup")
    }
}

impl PartialEq for CompactSemigroup {
    fn eq(&self, other: &Self) -> bool {
        self.gaps().eq(other.gaps())
    }
}

impl Eq for CompactSemigroup {}

impl std::hash::Hash for CompactSemigroup {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.0.monoid.complement_below(self.0.conductor).0.hash(state);
    }
}

impl fmt::Display for CompactSemigroup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, generator) in self.minimal_generators().enumerate() {
            write!(f, "{}{generator}", if index == 0 { "<" } else { ", " })?;
        }
        f.write_str(">")
    }
}

impl fmt::Debug for CompactSemigroup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
