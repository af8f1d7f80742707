//! The names that a question about generalized semigroups can use, besides `genus`.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GeneralizedInvariant {
    Dimension,
    Rank,
    EmbeddingDimension,
    Type,
    /// The number of points that lie below some gap in every coordinate, the gaps included.
    Conductor,
    /// e(c - g) - dc, which the generalized Wilf conjecture says is never negative.
    WilfNumber,
    Ordinary,
    Multiplicity,
    /// It has no coordinates if there is no gap.
    Frobenius,
    Generators,
    Gaps,
    PseudoFrobenius,
    SpecialGaps,
    OrdinarizationGaps,
    Members,
}

use GeneralizedInvariant::*;

impl GeneralizedInvariant {
    /// Each with its name and its short name, which are part of stored jobs.
    pub const NAMED: [(Self, &'static str, Option<&'static str>); 15] = [
        (Dimension, "dimension", Some("d")),
        (Rank, "rank", None),
        (EmbeddingDimension, "embedding_dimension", Some("e")),
        (Type, "type", Some("t")),
        (Conductor, "conductor", Some("c")),
        (WilfNumber, "wilf_number", None),
        (Ordinary, "ordinary", None),
        (Multiplicity, "multiplicity", Some("m")),
        (Frobenius, "frobenius", Some("F")),
        (Generators, "generators", None),
        (Gaps, "gaps", None),
        (PseudoFrobenius, "pseudo_frobenius", None),
        (SpecialGaps, "special_gaps", None),
        (OrdinarizationGaps, "ordinarization_gaps", None),
        (Members, "S", None),
    ];

    pub fn name(self) -> &'static str {
        Self::NAMED[self as usize].1
    }
}

pub(crate) enum GeneralizedValue<'a> {
    Number(i64),
    Point(&'a [u64]),
    /// In lexicographic order.
    Points(Vec<&'a [u64]>),
}

/// A generalized semigroup that a question is asked of.
pub(crate) trait GeneralizedSubject {
    fn dimension(&self) -> usize;

    fn genus(&self) -> usize;

    /// The point has the right number of coordinates.
    fn contains(&self, point: &[u64]) -> bool;

    /// Of any invariant but the semigroup itself.
    fn value(&self, invariant: GeneralizedInvariant) -> GeneralizedValue<'_>;
}
