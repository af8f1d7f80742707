//! The relations of a minimal presentation.

use crate::model::numerical::work::{Work, check_stored};
use crate::model::numerical::{NumericalSemigroup, SemigroupError};

impl NumericalSemigroup {
    /// A least set of pairs of factorizations from which all equalities between factorizations
    /// follow. They are in the order of their values, which are the Betti elements. A semigroup may
    /// have several such sets, all of one size.
    ///
    /// ```
    /// # use gapcount::numerical::NumericalSemigroup;
    /// let relations = NumericalSemigroup::from_generators(&[6, 9, 20])?.minimal_presentation()?;
    /// assert_eq!(relations, [[[0, 2, 0], [3, 0, 0]], [[0, 0, 3], [10, 0, 0]]]);
    /// # Ok::<(), gapcount::numerical::SemigroupError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Past the limit of [`betti_elements`](Self::betti_elements), or if the result would hold more
    /// than 5·10^7 coefficients.
    pub fn minimal_presentation(&self) -> Result<Vec<[Vec<u64>; 2]>, SemigroupError> {
        let graphs = self.betti_components()?;
        let size: usize = graphs.iter().map(|(_, components)| components.len() - 1).sum();
        check_stored("the presentation", 2 * size as u64 * self.generators.len() as u64)?;
        let (mut relations, mut work) = (Vec::with_capacity(size), Work::default());
        for (element, components) in graphs {
            // The factorizations that use a generator all lie in its component.
            let mut through =
                |generator: u64| self.factorization_with(element, generator, &mut work);
            let first = through(components[0][0])?;
            for component in &components[1..] {
                let mut relation = [first.clone(), through(component[0])?];
                relation.sort_unstable();
                relations.push(relation);
            }
        }
        Ok(relations)
    }

    /// One factorization of `member` that uses a generator which divides it.
    fn factorization_with(
        &self,
        member: u64,
        used: u64,
        work: &mut Work,
    ) -> Result<Vec<u64>, SemigroupError> {
        let mut coefficients: Vec<u64> =
            self.generators.iter().map(|&a| u64::from(a == used)).collect();
        let m = self.multiplicity();
        let mut rest = self.apery[((member - used) % m) as usize];
        coefficients[0] += (member - used - rest) / m;
        // An element of the Apéry set has fewer than m terms.
        for (coefficient, &generator) in coefficients.iter_mut().zip(&self.generators).skip(1) {
            while rest >= generator && self.contains(rest - generator) {
                (rest, *coefficient) = (rest - generator, *coefficient + 1);
            }
            work.spend(1 + *coefficient)?;
        }
        Ok(coefficients)
    }
}
