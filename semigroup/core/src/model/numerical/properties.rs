//! The further invariants that questions can name, as methods.

use super::{NumericalSemigroup, SemigroupError};
use crate::model::invariant::definition::{self, Class};
use crate::model::invariant::{Invariant, Semigroup, descendants, gluing};

impl NumericalSemigroup {
    /// The number of pseudo-Frobenius numbers.
    pub fn type_(&self) -> u64 {
        Semigroup::type_(self)
    }

    /// The sum of the gaps, less g(g + 1)/2 for genus g.
    pub fn weight(&self) -> u128 {
        definition::weight(self)
    }

    /// How many gaps are even.
    pub fn even_gaps(&self) -> u64 {
        definition::even_gaps(self)
    }

    /// How many members lie between 1 and the genus, both included.
    pub fn ordinarization_number(&self) -> u64 {
        definition::ordinarization_number(self)
    }

    /// The largest minimal generator.
    pub fn largest_generator(&self) -> u64 {
        Semigroup::largest_generator(self)
    }

    /// The members from 0 to the conductor, ascending. They are found one by one.
    pub fn small_elements(&self) -> impl Iterator<Item = u64> + Clone + '_ {
        definition::small_elements(self)
    }

    /// The members below the conductor, ascending. They are found one by one.
    pub fn left_elements(&self) -> impl Iterator<Item = u64> + Clone + '_ {
        definition::left_elements(self)
    }

    /// The gaps x for which 2x and 3x are members, ascending. They are found one by one.
    pub fn fundamental_gaps(&self) -> impl Iterator<Item = u64> + Clone + '_ {
        definition::fundamental_gaps(self)
    }

    /// Whether it has descendants of every larger genus in the tree of semigroups.
    pub fn has_infinite_chain(&self) -> bool {
        descendants::has_infinite_chain(self)
    }

    /// For each residue i from 1 to m - 1, its least member less i, divided by the multiplicity m.
    pub fn kunz_coordinates(&self) -> Vec<u64> {
        definition::kunz(self)
    }

    /// Whether it is symmetric or pseudo-symmetric, and so no intersection of two larger ones.
    pub fn is_irreducible(&self) -> bool {
        Class::of(self).is_irreducible()
    }

    /// Whether twice the genus is the Frobenius number plus the type.
    pub fn is_almost_symmetric(&self) -> bool {
        definition::is_almost_symmetric(self)
    }

    /// Whether the embedding dimension is the multiplicity.
    pub fn has_max_embedding_dimension(&self) -> bool {
        definition::has_max_embedding_dimension(self)
    }

    /// Whether 2x - y is a member for all members x >= y.
    pub fn is_arf(&self) -> bool {
        definition::is_arf(self)
    }

    /// Whether s + d is a member for each member s > 0, where d is the gcd of the members up to s.
    pub fn is_saturated(&self) -> bool {
        definition::is_saturated(self)
    }

    /// Whether it is ordinary, or its last run of gaps is no longer than the one before.
    pub fn is_acute(&self) -> bool {
        definition::is_acute(self)
    }

    /// Whether the genus g is at least 2 and the sums of two gaps take more than 3(g - 1) values.
    /// Such a semigroup is no Weierstrass semigroup.
    ///
    /// # Errors
    ///
    /// If the multiplicity exceeds 50,000 and the conductor exceeds 3g/2.
    pub fn is_buchweitz(&self) -> Result<bool, SemigroupError> {
        Ok(Invariant::Buchweitz.of(self)? == 1)
    }

    /// Whether it is N, or a gluing of two complete intersections.
    pub fn is_complete_intersection(&self) -> bool {
        gluing::is_complete_intersection(self)
    }

    /// Whether it is N, or a gluing of a free semigroup and N.
    pub fn is_free(&self) -> bool {
        gluing::is_free(self)
    }

    /// Whether it is free with the minimal generators glued on in ascending order.
    pub fn is_telescopic(&self) -> bool {
        gluing::is_telescopic(self)
    }
}
