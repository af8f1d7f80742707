//! The invariants of presentations, factorizations, the tangent cone and ideals, as methods.

use super::{NumericalSemigroup, SemigroupError};
use crate::model::invariant::Invariant::{self, *};
use crate::model::invariant::algebra::{self, BettiGraph};

/// Those of these methods that can fail give [`SemigroupError::TooLarge`] past the limit that the
/// manual's list of names states.
///
/// ```
/// # use gapcount::numerical::NumericalSemigroup;
/// let nuggets = NumericalSemigroup::from_generators(&[6, 9, 20])?;
/// assert_eq!(nuggets.betti_elements()?, [18, 60]);
/// assert_eq!((nuggets.catenary_degree()?, nuggets.delta_set()?), (7, vec![1, 2, 3, 4]));
/// # Ok::<(), gapcount::numerical::SemigroupError>(())
/// ```
impl NumericalSemigroup {
    /// The values of the relations in a minimal presentation, ascending and each once.
    pub fn betti_elements(&self) -> Result<Vec<u64>, SemigroupError> {
        self.naturals(BettiElements)
    }

    /// The number of relations in a minimal presentation.
    pub fn presentation_size(&self) -> Result<u64, SemigroupError> {
        Ok(PresentationSize.of(self)? as u64)
    }

    /// The least n such that steps that exchange at most n terms join all the factorizations of
    /// each member.
    pub fn catenary_degree(&self) -> Result<u64, SemigroupError> {
        Ok(CatenaryDegree.of(self)? as u64)
    }

    /// The most terms that must be exchanged to bring a minimal generator into a factorization.
    pub fn tame_degree(&self) -> Result<u64, SemigroupError> {
        Ok(TameDegree.of(self)? as u64)
    }

    /// The most terms of a sum that are needed for a minimal generator to divide it.
    pub fn omega_primality(&self) -> Result<u64, SemigroupError> {
        Ok(OmegaPrimality.of(self)? as u64)
    }

    /// The differences between consecutive lengths of factorizations of a member, ascending.
    pub fn delta_set(&self) -> Result<Vec<u64>, SemigroupError> {
        self.naturals(DeltaSet)
    }

    /// The largest minimal generator divided by the least, as a numerator and a denominator in
    /// lowest terms.
    pub fn elasticity(&self) -> (u64, u64) {
        algebra::elasticity(self)
    }

    /// The least r with (r + 1)M = m + rM, for the maximal ideal M.
    pub fn reduction_number(&self) -> Result<u64, SemigroupError> {
        Ok(ReductionNumber.of(self)? as u64)
    }

    /// The size of kM less (k + 1)M, for k from 0 to the reduction number.
    pub fn hilbert_function(&self) -> Result<Vec<u64>, SemigroupError> {
        self.naturals(HilbertFunction)
    }

    /// Whether the tangent cone of the semigroup ring is Cohen-Macaulay.
    pub fn has_cohen_macaulay_cone(&self) -> Result<bool, SemigroupError> {
        Ok(CohenMacaulayCone.of(self)? == 1)
    }

    /// Whether the tangent cone of the semigroup ring is Gorenstein.
    pub fn has_gorenstein_cone(&self) -> Result<bool, SemigroupError> {
        Ok(GorensteinCone.of(self)? == 1)
    }

    /// The number of members outside K + (S - K), for the canonical ideal K.
    pub fn residue(&self) -> Result<u64, SemigroupError> {
        Ok(Residue.of(self)? as u64)
    }

    /// Whether the residue is at most 1.
    pub fn is_nearly_gorenstein(&self) -> Result<bool, SemigroupError> {
        Ok(NearlyGorenstein.of(self)? == 1)
    }

    /// False if it is symmetric, and an ideal with two generators refutes the Huneke-Wiegand
    /// conjecture.
    pub fn is_huneke_wiegand(&self) -> Result<bool, SemigroupError> {
        Ok(HunekeWiegand.of(self)? == 1)
    }

    /// Whether every root of its polynomial is a root of unity.
    pub fn is_cyclotomic(&self) -> Result<bool, SemigroupError> {
        Ok(Cyclotomic.of(self)? == 1)
    }

    /// The pairs of nonzero residues whose Apéry elements differ by a minimal generator, ascending.
    pub fn kunz_poset(&self) -> Result<Vec<[u64; 2]>, SemigroupError> {
        let refused = |stop| KunzPoset.refusal(stop);
        Ok(algebra::kunz_poset(self).map_err(refused)?.collect())
    }

    /// Each Betti element, with the generators in each component of its graph.
    pub(super) fn betti_components(&self) -> Result<Vec<BettiGraph>, SemigroupError> {
        Ok(algebra::betti_graphs(self).map_err(|stop| BettiElements.refusal(stop))?)
    }

    fn naturals(&self, list: Invariant) -> Result<Vec<u64>, SemigroupError> {
        Ok(list.items(self)?.map(|item| item as u64).collect())
    }
}
