//! The fields, in the order in which they are printed. Those that `Summary` does not single out are
//! the invariants of the question language, by name.

use clap::ValueEnum;
use gapcount_core::model::invariant::{Invariant, Kind};
use std::sync::LazyLock;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
#[value(rename_all = "snake_case")]
pub(super) enum Field {
    MinimalGenerators,
    #[value(alias = "m")]
    Multiplicity,
    #[value(alias = "F")]
    Frobenius,
    #[value(alias = "c")]
    Conductor,
    #[value(alias = "g")]
    Genus,
    #[value(alias = "e")]
    EmbeddingDimension,
    #[value(alias = "k")]
    Rank,
    #[value(alias = "q")]
    Depth,
    #[value(alias = "t")]
    Type,
    PseudoFrobenius,
    SpecialGaps,
    Symmetry,
    WilfNumber,
    EliahouNumber,
    Families,
    Weight,
    EvenGaps,
    OrdinarizationNumber,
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
    AperySet,
    Apery,
    Kunz,
    Gaps,
    SmallElements,
    LeftGenerators,
    RightGenerators,
    StrongGenerators,
    Parent,
    RightGeneratorsDescendant,
    Children,
    Grandchildren,
    GreatGrandchildren,
    GapBits,
    SeedBits,
    SeedTable,
}

impl Field {
    pub(super) fn name(self) -> &'static str {
        static NAMES: LazyLock<Vec<String>> = LazyLock::new(|| {
            let values = Field::value_variants().iter().filter_map(Field::to_possible_value);
            values.map(|value| value.get_name().to_owned()).collect()
        });
        &NAMES[self as usize]
    }

    pub(super) fn invariant(self) -> Option<Invariant> {
        Invariant::named(self.name())
    }

    pub(super) fn is_property(self) -> bool {
        self.invariant().is_some_and(|invariant| invariant.kind() == Kind::Truth)
    }

    /// Whether another field shows the same numbers.
    pub(super) fn is_repeat(self) -> bool {
        matches!(self, Self::Generators | Self::Apery)
    }

    pub(super) fn label(self) -> String {
        match self {
            Self::Frobenius => "Frobenius number".into(),
            Self::PseudoFrobenius => "pseudo-Frobenius numbers".into(),
            Self::WilfNumber => "Wilf number".into(),
            Self::EliahouNumber => "Eliahou number".into(),
            Self::AperySet => "Apéry set".into(),
            Self::Apery => "Apéry set by residue".into(),
            Self::Kunz => "Kunz coordinates".into(),
            Self::PseudoSymmetric => "pseudo-symmetric".into(),
            Self::Arf => "Arf".into(),
            Self::Buchweitz => "Buchweitz".into(),
            Self::RightGeneratorsDescendant => "right-generators descendant".into(),
            Self::GreatGrandchildren => "great-grandchildren".into(),
            _ => self.name().replace('_', " "),
        }
    }

    pub(super) fn needs_seeds(self) -> bool {
        matches!(self, Self::GapBits | Self::SeedBits | Self::SeedTable)
    }

    pub(super) fn grows_with_genus(self) -> bool {
        matches!(self, Self::Gaps | Self::SmallElements) || self.needs_seeds()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_of_the_question_language_is_a_field() {
        for invariant in Invariant::ALL.into_iter().filter(|name| name.kind() != Kind::Semigroup) {
            for name in [invariant.name()].into_iter().chain(invariant.short_name()) {
                assert_eq!(Field::from_str(name, false).map(Field::name), Ok(invariant.name()));
            }
        }
    }
}
