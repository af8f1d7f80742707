//! The values of one semigroup's fields.

use super::field::Field;
use gapcount_core::Error;
use gapcount_core::model::invariant::Kind;
use gapcount_core::model::numerical::{NumericalSemigroup, SeedTable};
use gapcount_core::output::report::{Entry, Value};
use std::cell::OnceCell;

pub(super) struct Summary<'a> {
    semigroup: &'a NumericalSemigroup,
    pseudo_frobenius: OnceCell<Vec<i64>>,
    seeds: Option<SeedTable>,
    /// `None` where the test would take too long.
    buchweitz: Option<bool>,
}

impl<'a> Summary<'a> {
    /// Whatever is refused of `fields` is refused here, before anything is printed. A test that is
    /// out of reach is refused only if it was `asked` for by name.
    pub fn new(
        semigroup: &'a NumericalSemigroup,
        fields: &[Field],
        asked: bool,
    ) -> Result<Self, Error> {
        if fields.iter().any(|field| field.grows_with_genus()) {
            semigroup.check_listable()?;
        }
        let needs_seeds = fields.iter().any(|field| field.needs_seeds());
        let seeds = needs_seeds.then(|| semigroup.seed_table()).transpose()?;
        let buchweitz = fields.contains(&Field::Buchweitz).then(|| semigroup.is_buchweitz());
        let buchweitz = if asked { buchweitz.transpose()? } else { buchweitz.and_then(Result::ok) };
        Ok(Self { semigroup, pseudo_frobenius: OnceCell::new(), seeds, buchweitz })
    }

    pub fn entry(&self, field: Field) -> Entry<'_> {
        let semigroup = self.semigroup;
        let pseudo_frobenius =
            || self.pseudo_frobenius.get_or_init(|| semigroup.pseudo_frobenius());
        let seeds = || self.seeds.as_ref().expect("the table is made whenever a field needs it");
        match field {
            Field::MinimalGenerators => {
                Entry::numbers(semigroup.minimal_generators().iter().copied())
            }
            Field::Type => Entry::number(pseudo_frobenius().len() as i128),
            Field::PseudoFrobenius => Entry::numbers(pseudo_frobenius().iter().copied()),
            Field::SpecialGaps => Entry::numbers(semigroup.special_among(pseudo_frobenius())),
            Field::Symmetry if semigroup.is_symmetric() => word("symmetric"),
            Field::Symmetry if semigroup.is_pseudo_symmetric() => word("pseudo-symmetric"),
            Field::Symmetry => word("none"),
            Field::Families => Entry::many(
                semigroup.families().into_iter().map(|family| Value::Text(family.to_string())),
            ),
            Field::AperySet => {
                let mut ascending = semigroup.apery_set().to_vec();
                ascending.sort_unstable();
                Entry::numbers(ascending)
            }
            Field::Gaps => Entry::numbers(semigroup.gaps()),
            Field::LeftGenerators => Entry::numbers(semigroup.left_generators().iter().copied()),
            Field::RightGenerators => Entry::numbers(semigroup.right_generators().iter().copied()),
            Field::StrongGenerators => Entry::numbers(semigroup.strong_generators()),
            Field::Parent => {
                semigroup.parent().as_ref().map_or(Entry::One(Value::Missing), generators)
            }
            Field::RightGeneratorsDescendant => {
                generators(&semigroup.right_generators_descendant())
            }
            Field::Children => Entry::number(semigroup.child_count() as i128),
            Field::Grandchildren => Entry::number(semigroup.grandchild_count() as i128),
            Field::GreatGrandchildren => Entry::number(semigroup.great_grandchild_count() as i128),
            Field::GapBits => Entry::One(digits(seeds().gap_bits())),
            Field::SeedBits => Entry::One(digits(seeds().seed_bits())),
            Field::SeedTable => Entry::many(seeds().rows().map(digits)),
            Field::SmallElements => Entry::numbers(semigroup.small_elements()),
            Field::Buchweitz => Entry::One(self.buchweitz.map_or(Value::Missing, Value::Flag)),
            // The type is the slowest part of this, and is at hand.
            Field::AlmostSymmetric => {
                let type_ = pseudo_frobenius().len() as u64;
                Entry::One(Value::Flag(2 * semigroup.genus() + 1 == semigroup.conductor() + type_))
            }
            _ => {
                const UNLIMITED: &str = "the invariants that have a limit are matched above";
                let invariant = field.invariant().expect("the other fields are invariants");
                match invariant.kind() {
                    Kind::List => Entry::numbers(invariant.list_of(semigroup).expect(UNLIMITED)),
                    Kind::Truth => {
                        Entry::One(Value::Flag(invariant.of(semigroup).expect(UNLIMITED) != 0))
                    }
                    _ => Entry::number(invariant.of(semigroup).expect(UNLIMITED)),
                }
            }
        }
    }
}

fn word(word: &str) -> Entry<'static> {
    Entry::One(Value::Text(word.into()))
}

fn generators(relative: &NumericalSemigroup) -> Entry<'static> {
    Entry::numbers(relative.minimal_generators().to_vec())
}

fn digits(bits: &[bool]) -> Value {
    Value::Text(bits.iter().map(|&bit| if bit { '1' } else { '0' }).collect())
}
