//! Semigroups as the families hand them over. Each works out its generators only if asked.

use crate::model::invariant::Semigroup;
use std::borrow::Cow;

/// A semigroup of maximal embedding dimension, known by a test for its members.
pub(super) struct MaximalDimension<Test> {
    pub multiplicity: u32,
    pub conductor: u32,
    pub genus: u32,
    /// Asked only from the multiplicity up to the Frobenius number.
    pub has: Test,
}

/// 0 and every integer from `multiplicity` on.
pub(super) fn ordinary(multiplicity: u32) -> impl Semigroup {
    let conductor = if multiplicity == 1 { 0 } else { multiplicity };
    MaximalDimension { multiplicity, conductor, genus: multiplicity - 1, has: |_| true }
}

impl<Test: Fn(u32) -> bool> Semigroup for MaximalDimension<Test> {
    fn multiplicity(&self) -> u64 {
        self.multiplicity.into()
    }

    fn conductor(&self) -> u64 {
        self.conductor.into()
    }

    fn genus(&self) -> u64 {
        self.genus.into()
    }

    fn contains(&self, x: u64) -> bool {
        x == 0 || x >= self.conductor() || x >= self.multiplicity() && (self.has)(x as u32)
    }

    fn generators(&self) -> Cow<'_, [u64]> {
        let (multiplicity, conductor) = (self.multiplicity as usize, self.conductor as usize);
        let mut is_member = vec![true; conductor + multiplicity];
        is_member[1..multiplicity].fill(false);
        (multiplicity..conductor).for_each(|x| is_member[x] = (self.has)(x as u32));
        // Each is written to the next place and kept if it is a generator, which needs no branch.
        let (mut generators, mut found) = (vec![multiplicity as u64; multiplicity + 1], 1);
        for x in multiplicity + 1..is_member.len() {
            generators[found] = x as u64;
            found += usize::from(is_member[x] & !is_member[x - multiplicity]);
        }
        generators.truncate(found);
        generators.into()
    }

    fn embedding_dimension(&self) -> u64 {
        self.multiplicity()
    }

    fn type_(&self) -> u64 {
        (self.multiplicity() - 1).max(1)
    }
}

/// A semigroup known by the least member of each residue modulo its multiplicity.
pub(super) struct AperySet<'a>(pub &'a [u32]);

impl Semigroup for AperySet<'_> {
    fn multiplicity(&self) -> u64 {
        self.0.len() as u64
    }

    fn conductor(&self) -> u64 {
        u64::from(self.0.iter().fold(0, |largest, &w| w.max(largest))) + 1 - self.multiplicity()
    }

    fn genus(&self) -> u64 {
        // Selmer's formula.
        let multiplicity = self.multiplicity();
        let sum: u64 = self.0.iter().map(|&w| u64::from(w)).sum();
        (sum - multiplicity * (multiplicity - 1) / 2) / multiplicity
    }

    fn contains(&self, x: u64) -> bool {
        x >= self.0[(x % self.multiplicity()) as usize].into()
    }

    fn generators(&self) -> Cow<'_, [u64]> {
        let apery = self.0;
        let is_sum = |residue: usize| {
            // Two residues add up to this one, or to this one plus the multiplicity.
            [&apery[1..residue], &apery[residue + 1..]].into_iter().any(|run| {
                let mut pairs = run.iter().zip(run.iter().rev()).take(run.len().div_ceil(2));
                pairs.any(|(a, b)| a + b == apery[residue])
            })
        };
        let mut generators = Vec::with_capacity(apery.len());
        generators.push(self.multiplicity());
        generators.extend((1..apery.len()).filter(|&r| !is_sum(r)).map(|r| u64::from(apery[r])));
        generators.sort_unstable();
        generators.into()
    }

    fn apery(&self) -> Cow<'_, [u64]> {
        self.0.iter().map(|&w| u64::from(w)).collect()
    }
}

/// The same, where its minimal generators are known too.
pub(super) struct WithGenerators<'a>(pub AperySet<'a>, pub &'a [u64]);

impl Semigroup for WithGenerators<'_> {
    fn multiplicity(&self) -> u64 {
        self.0.multiplicity()
    }

    fn conductor(&self) -> u64 {
        self.0.conductor()
    }

    fn genus(&self) -> u64 {
        self.0.genus()
    }

    fn contains(&self, x: u64) -> bool {
        self.0.contains(x)
    }

    fn generators(&self) -> Cow<'_, [u64]> {
        self.1.into()
    }

    fn apery(&self) -> Cow<'_, [u64]> {
        self.0.apery()
    }
}
