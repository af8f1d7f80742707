//! The names that a question can use.

/// Something that every numerical semigroup has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Invariant {
    Genus,
    Multiplicity,
    Frobenius,
    Conductor,
    Depth,
    EmbeddingDimension,
    Type,
    Rank,
    WilfNumber,
    EliahouNumber,
    Weight,
    EvenGaps,
    OrdinarizationNumber,
    Children,
    LargestGenerator,
    Symmetric,
    PseudoSymmetric,
    Irreducible,
    AlmostSymmetric,
    MaxEmbeddingDimension,
    Arf,
    Saturated,
    Acute,
    Buchweitz,
    CompleteIntersection,
    Free,
    Telescopic,
    Generators,
    Gaps,
    PseudoFrobenius,
    SpecialGaps,
    SmallElements,
    Apery,
    Kunz,
    /// `S`, the semigroup itself.
    Members,
}

/// What sort of value an invariant has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Number,
    Truth,
    List,
    Semigroup,
}

use Invariant::*;

/// In the order of the enum.
const TABLE: [(Invariant, &str, Option<&str>, Kind); 35] = [
    (Genus, "genus", Some("g"), Kind::Number),
    (Multiplicity, "multiplicity", Some("m"), Kind::Number),
    (Frobenius, "frobenius", Some("F"), Kind::Number),
    (Conductor, "conductor", Some("c"), Kind::Number),
    (Depth, "depth", Some("q"), Kind::Number),
    (EmbeddingDimension, "embedding_dimension", Some("e"), Kind::Number),
    (Type, "type", Some("t"), Kind::Number),
    (Rank, "rank", Some("k"), Kind::Number),
    (WilfNumber, "wilf_number", None, Kind::Number),
    (EliahouNumber, "eliahou_number", None, Kind::Number),
    (Weight, "weight", None, Kind::Number),
    (EvenGaps, "even_gaps", None, Kind::Number),
    (OrdinarizationNumber, "ordinarization_number", None, Kind::Number),
    (Children, "children", None, Kind::Number),
    (LargestGenerator, "largest_generator", None, Kind::Number),
    (Symmetric, "symmetric", None, Kind::Truth),
    (PseudoSymmetric, "pseudo_symmetric", None, Kind::Truth),
    (Irreducible, "irreducible", None, Kind::Truth),
    (AlmostSymmetric, "almost_symmetric", None, Kind::Truth),
    (MaxEmbeddingDimension, "max_embedding_dimension", None, Kind::Truth),
    (Arf, "arf", None, Kind::Truth),
    (Saturated, "saturated", None, Kind::Truth),
    (Acute, "acute", None, Kind::Truth),
    (Buchweitz, "buchweitz", None, Kind::Truth),
    (CompleteIntersection, "complete_intersection", None, Kind::Truth),
    (Free, "free", None, Kind::Truth),
    (Telescopic, "telescopic", None, Kind::Truth),
    (Generators, "generators", None, Kind::List),
    (Gaps, "gaps", None, Kind::List),
    (PseudoFrobenius, "pseudo_frobenius", None, Kind::List),
    (SpecialGaps, "special_gaps", None, Kind::List),
    (SmallElements, "small_elements", None, Kind::List),
    (Apery, "apery", None, Kind::List),
    (Kunz, "kunz", None, Kind::List),
    (Members, "S", None, Kind::Semigroup),
];

impl Invariant {
    pub const ALL: [Self; TABLE.len()] = {
        let mut all = [Genus; TABLE.len()];
        let mut place = 0;
        while place < all.len() {
            all[place] = TABLE[place].0;
            assert!(all[place] as usize == place);
            place += 1;
        }
        all
    };

    pub fn name(self) -> &'static str {
        TABLE[self as usize].1
    }

    pub fn short_name(self) -> Option<&'static str> {
        TABLE[self as usize].2
    }

    /// The invariant with this name or short name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|found| found.name() == name || found.short_name() == Some(name))
    }

    pub fn kind(self) -> Kind {
        TABLE[self as usize].3
    }

    /// Whether it is a number or a truth value.
    pub fn is_scalar(self) -> bool {
        matches!(self.kind(), Kind::Number | Kind::Truth)
    }
}
