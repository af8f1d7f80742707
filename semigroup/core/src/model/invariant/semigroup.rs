//! The primitives from which every invariant is defined.

use super::kept::Kept;
use std::borrow::Cow;

/// A numerical semigroup, however it is stored. A type overrides a provided method where it holds
/// the answer already.
pub trait Semigroup {
    fn multiplicity(&self) -> u64;

    fn conductor(&self) -> u64;

    fn genus(&self) -> u64;

    fn contains(&self, x: u64) -> bool;

    /// The minimal generators, ascending.
    fn generators(&self) -> Cow<'_, [u64]>;

    /// The same one by one, which a list of millions needs to be free of allocation.
    fn each_generator(&self, visit: impl FnMut(u64))
    where
        Self: Sized,
    {
        self.generators().iter().copied().for_each(visit);
    }

    /// The gaps, ascending.
    fn each_gap(&self, visit: impl FnMut(u64))
    where
        Self: Sized,
    {
        (1..self.conductor()).filter(|&x| !self.contains(x)).for_each(visit);
    }

    fn embedding_dimension(&self) -> u64 {
        self.generators().len() as u64
    }

    fn largest_generator(&self) -> u64 {
        *self.generators().last().expect("every semigroup has a generator")
    }

    /// The least member of each residue modulo the multiplicity, from residue 0 on.
    fn apery(&self) -> Cow<'_, [u64]> {
        let multiplicity = self.multiplicity();
        let least = |mut x| {
            while !self.contains(x) {
                x += multiplicity;
            }
            x
        };
        (0..multiplicity).map(least).collect()
    }

    /// The non-members that become members when any positive member is added, ascending.
    fn pseudo_frobenius(&self) -> Vec<i64> {
        // w - m qualifies when no further generator leads from w to another Apéry element.
        let (multiplicity, conductor) = (self.multiplicity(), self.conductor());
        let (generators, apery) = (self.generators(), self.apery());
        let is_maximal = |&&element: &&u64| {
            let sums = generators[1..].iter().map(|generator| element + generator - multiplicity);
            sums.take_while(|&sum| sum < conductor).all(|sum| self.contains(sum))
        };
        let maximal = apery.iter().filter(is_maximal);
        let mut numbers: Vec<i64> =
            maximal.map(|&element| element as i64 - multiplicity as i64).collect();
        numbers.sort_unstable();
        numbers
    }

    fn type_(&self) -> u64 {
        self.pseudo_frobenius().len() as u64
    }

    /// Where it keeps what its invariants share, if it does.
    fn kept(&self) -> Option<&Kept> {
        None
    }
}
