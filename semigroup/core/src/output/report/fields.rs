//! The invariants by which a plain count can be broken down.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Field {
    Genus,
    Multiplicity,
    Frobenius,
    EmbeddingDimension,
    Type,
}

impl Field {
    /// In the order of the output's columns.
    const ALL: [Self; 5] =
        [Self::Genus, Self::Multiplicity, Self::Frobenius, Self::EmbeddingDimension, Self::Type];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|field| field.name() == name)
    }

    pub fn name(self) -> &'static str {
        ["genus", "multiplicity", "frobenius", "embedding_dimension", "type"][self as usize]
    }
}

/// A set of fields.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Fields(u8);

impl Fields {
    pub const fn of(fields: &[Field]) -> Self {
        match fields {
            [] => Self(0),
            [first, rest @ ..] => Self(Self::of(rest).0 | 1 << *first as u8),
        }
    }

    pub fn contains(self, field: Field) -> bool {
        self.0 >> field as u8 & 1 == 1
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(crate) fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(crate) fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn iter(self) -> impl Iterator<Item = Field> {
        Field::ALL.into_iter().filter(move |&field| self.contains(field))
    }
}
