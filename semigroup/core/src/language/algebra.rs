//! The names for factorizations and ideals. Unlike the other functions they read the semigroup, and
//! a variable may hide them.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Algebraic {
    MaximalIdeal,
    CanonicalIdeal,
    Ideal,
    Intersection,
    Union,
    Difference,
    GeneratorsOf,
    Lengths,
    Order,
    Denumerant,
    AperyOf,
}

impl Algebraic {
    /// Each with its name, and its short name.
    pub const NAMED: [(Self, &'static str, Option<&'static str>); 11] = [
        (Self::MaximalIdeal, "maximal_ideal", Some("M")),
        (Self::CanonicalIdeal, "canonical_ideal", Some("K")),
        (Self::Ideal, "ideal", None),
        (Self::Intersection, "intersection", None),
        (Self::Union, "union", None),
        (Self::Difference, "difference", None),
        (Self::GeneratorsOf, "generators_of", None),
        (Self::Lengths, "lengths", None),
        (Self::Order, "order", None),
        (Self::Denumerant, "denumerant", None),
        (Self::AperyOf, "apery_of", None),
    ];

    pub fn takes_arguments(self) -> bool {
        !matches!(self, Self::MaximalIdeal | Self::CanonicalIdeal)
    }
}
