//! The fields of `semigroup info`, which are also the attributes of a semigroup in Python: the
//! invariants and the details together.

use super::SemigroupError;
use super::details::{DETAILS, Detail, DetailValue};
use super::examined::{AttributeValue, Examined};
use crate::model::invariant::{Cost, Invariant, InvariantValue, ValueType};
#[cfg(test)]
use crate::model::invariant::{LISTED, Limit};
use std::sync::LazyLock;

/// Something that can be asked of one semigroup by name.
#[derive(Clone, Copy)]
pub struct Attribute(pub(super) Origin);

#[derive(Clone, Copy)]
pub(super) enum Origin {
    Invariant(Invariant),
    Detail(&'static Detail),
}

impl Attribute {
    /// In the order in which `info` prints them.
    pub fn all() -> &'static [Self] {
        static ALL: LazyLock<Vec<Attribute>> = LazyLock::new(|| {
            let mut all = Vec::new();
            for invariant in Invariant::ALL {
                let details = DETAILS.iter().filter(|detail| detail.before == invariant);
                all.extend(details.map(Origin::Detail));
                all.extend(
                    (invariant != Invariant::Members).then_some(Origin::Invariant(invariant)),
                );
            }
            all.into_iter().map(Attribute).collect()
        });
        &ALL
    }

    /// The attribute with this name or short name.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().iter().copied().find(|found| found.names().any(|own| own == name))
    }

    pub fn invariant(self) -> Option<Invariant> {
        if let Origin::Invariant(invariant) = self.0 { Some(invariant) } else { None }
    }

    pub fn name(self) -> &'static str {
        match self.0 {
            Origin::Invariant(invariant) => invariant.name(),
            Origin::Detail(detail) => detail.name,
        }
    }

    /// Its name, and then its short name if it has one.
    pub fn names(self) -> impl Iterator<Item = &'static str> {
        [self.name()].into_iter().chain(self.invariant().and_then(Invariant::short_name))
    }

    /// The name as it is written in a sentence.
    pub fn label(self) -> String {
        match self.0 {
            Origin::Invariant(invariant) => invariant.label(),
            Origin::Detail(detail) => detail.label.into(),
        }
    }

    pub fn description(self) -> &'static str {
        match self.0 {
            Origin::Invariant(invariant) => invariant.description(),
            Origin::Detail(detail) => detail.description,
        }
    }

    /// Whether it is true or false.
    pub fn is_property(self) -> bool {
        self.invariant().is_some_and(|invariant| invariant.value_type() == ValueType::Truth)
    }

    pub fn cost(self) -> Cost {
        match self.0 {
            Origin::Invariant(invariant) => invariant.cost(),
            Origin::Detail(_) if self.needs_seeds() => Cost::GrowsWithGenus,
            Origin::Detail(_) => Cost::Quick,
        }
    }

    fn needs_seeds(self) -> bool {
        use DetailValue::{SeedBits, SeedRows};
        matches!(self.0, Origin::Detail(Detail { value: SeedBits(_) | SeedRows, .. }))
    }

    #[cfg(test)]
    pub(super) fn limit(self) -> Option<Limit> {
        self.invariant().map_or(self.needs_seeds().then_some(LISTED), Invariant::limit)
    }

    pub fn value<'a>(self, examined: &'a Examined) -> Result<AttributeValue<'a>, SemigroupError> {
        let semigroup = examined.semigroup;
        Ok(match self.0 {
            Origin::Invariant(invariant) => match invariant.value(examined)? {
                InvariantValue::Number(number) => AttributeValue::Number(number),
                InvariantValue::Fraction(above, below) => AttributeValue::Fraction(above, below),
                InvariantValue::Pairs(pairs) => AttributeValue::Pairs(pairs),
                InvariantValue::Truth(holds) => AttributeValue::Truth(holds),
                InvariantValue::List(items) => AttributeValue::Numbers(items),
                InvariantValue::Semigroup => AttributeValue::Relative(Some(semigroup.clone())),
            },
            Origin::Detail(detail) => match detail.value {
                DetailValue::Count(of) => AttributeValue::Number(of(semigroup) as i128),
                DetailValue::Numbers(of) => {
                    AttributeValue::Numbers(Box::new(of(semigroup).into_iter().map(|x| x as i64)))
                }
                DetailValue::Word(of) => AttributeValue::Text(of(semigroup).into()),
                DetailValue::Texts(of) => AttributeValue::Texts(of(semigroup)),
                DetailValue::Relative(of) => AttributeValue::Relative(Some(of(semigroup))),
                DetailValue::RelativeIfAny(of) => AttributeValue::Relative(of(semigroup)),
                DetailValue::SeedBits(of) => AttributeValue::Text(digits(of(examined.seeds()?))),
                DetailValue::SeedRows => AttributeValue::Seeds(examined.seeds()?),
            },
        })
    }
}

impl PartialEq for Attribute {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

/// Bits as a string of 0 and 1.
pub fn digits(bits: &[bool]) -> String {
    bits.iter().map(|&bit| if bit { '1' } else { '0' }).collect()
}
