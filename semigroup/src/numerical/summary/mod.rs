//! What `semigroup info` prints: the fields, as text or JSON.
//!
//! Long lists are streamed, and numbers may pass 64 bits, so no JSON value is built in memory.

mod field;
mod text;

pub(crate) use field::Field;

use super::{NumericalSemigroup, SeedTable, SemigroupError};
use clap::ValueEnum;
use std::fmt::Display;
use std::io::{self, Write};
use text::{NAME_WIDTH, Text, digits, write_joined};

/// Above this conductor, fields that grow with the genus are shown only on request.
const LARGE_CONDUCTOR: u64 = 10_000;

enum Value<'a> {
    Number(i128),
    /// The program's own words, which need no escaping.
    Word(&'static str),
    Words(Vec<String>),
    List(Box<dyn Iterator<Item = i64> + 'a>),
    Semigroup(Option<NumericalSemigroup>),
    Bits(&'a [bool]),
    Table(&'a SeedTable),
}

fn list<'a>(numbers: impl IntoIterator<Item = u64> + 'a) -> Value<'a> {
    Value::List(Box::new(numbers.into_iter().map(|number| number as i64)))
}

pub(crate) struct Summary<'a> {
    semigroup: &'a NumericalSemigroup,
    fields: Vec<Field>,
    whole: bool,
    pseudo_frobenius: std::cell::OnceCell<Vec<i64>>,
    seeds: Option<SeedTable>,
}

impl<'a> Summary<'a> {
    /// The fields in `only`, or all the usual ones. Whatever is refused is refused here, before
    /// anything is printed.
    pub fn new(
        semigroup: &'a NumericalSemigroup,
        only: &[Field],
        full: bool,
    ) -> Result<Self, SemigroupError> {
        let is_shown = |field: &Field| match only {
            [] => full || !field.grows_with_genus() || semigroup.conductor() <= LARGE_CONDUCTOR,
            _ => only.contains(field),
        };
        let fields: Vec<Field> = Field::value_variants().iter().copied().filter(is_shown).collect();
        if fields.contains(&Field::Gaps) {
            semigroup.check_listable()?;
        }
        let seeds = fields
            .iter()
            .any(|field| field.needs_seeds())
            .then(|| semigroup.seed_table())
            .transpose()?;
        Ok(Self {
            semigroup,
            fields,
            whole: full || !only.is_empty(),
            pseudo_frobenius: Default::default(),
            seeds,
        })
    }

    fn value(&self, field: Field) -> Value<'_> {
        let semigroup = self.semigroup;
        let pseudo_frobenius =
            || self.pseudo_frobenius.get_or_init(|| semigroup.pseudo_frobenius());
        let seeds = || self.seeds.as_ref().expect("the table is made whenever a field needs it");
        match field {
            Field::MinimalGenerators => list(semigroup.minimal_generators().iter().copied()),
            Field::Multiplicity => Value::Number(semigroup.multiplicity().into()),
            Field::Frobenius => Value::Number(semigroup.frobenius().into()),
            Field::Conductor => Value::Number(semigroup.conductor().into()),
            Field::Genus => Value::Number(semigroup.genus().into()),
            Field::EmbeddingDimension => Value::Number(semigroup.embedding_dimension() as i128),
            Field::Rank => Value::Number(semigroup.rank().into()),
            Field::Depth => Value::Number(semigroup.depth().into()),
            Field::Type => Value::Number(pseudo_frobenius().len() as i128),
            Field::PseudoFrobenius => Value::List(Box::new(pseudo_frobenius().iter().copied())),
            Field::SpecialGaps => list(semigroup.special_among(pseudo_frobenius())),
            Field::Symmetry if semigroup.is_symmetric() => Value::Word("symmetric"),
            Field::Symmetry if semigroup.is_pseudo_symmetric() => Value::Word("pseudo-symmetric"),
            Field::Symmetry => Value::Word("none"),
            Field::WilfNumber => Value::Number(semigroup.wilf_number()),
            Field::EliahouNumber => Value::Number(semigroup.eliahou_number()),
            Field::Families => {
                Value::Words(semigroup.families().iter().map(ToString::to_string).collect())
            }
            Field::AperySet => {
                let mut ascending = semigroup.apery_set().to_vec();
                ascending.sort_unstable();
                list(ascending)
            }
            Field::Gaps => list(semigroup.gaps()),
            Field::LeftGenerators => list(semigroup.left_generators().iter().copied()),
            Field::RightGenerators => list(semigroup.right_generators().iter().copied()),
            Field::StrongGenerators => list(semigroup.strong_generators()),
            Field::Parent => Value::Semigroup(semigroup.parent()),
            Field::RightGeneratorsDescendant => {
                Value::Semigroup(Some(semigroup.right_generators_descendant()))
            }
            Field::Children => Value::Number(semigroup.child_count() as i128),
            Field::Grandchildren => Value::Number(semigroup.grandchild_count() as i128),
            Field::GreatGrandchildren => Value::Number(semigroup.great_grandchild_count() as i128),
            Field::GapBits => Value::Bits(seeds().gap_bits()),
            Field::SeedBits => Value::Bits(seeds().seed_bits()),
            Field::SeedTable => Value::Table(seeds()),
        }
    }

    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        for (place, &field) in self.fields.iter().enumerate() {
            write!(out, "{}\"{}\":", if place == 0 { '{' } else { ',' }, field.name())?;
            match self.value(field) {
                Value::Number(number) => write!(out, "{number}"),
                Value::Word(word) => write!(out, "\"{word}\""),
                Value::Words(words) => {
                    write_array(out, words.iter().map(|word| format!("\"{word}\"")))
                }
                Value::List(numbers) => write_array(out, numbers),
                Value::Semigroup(Some(relative)) => write_array(out, relative.minimal_generators()),
                Value::Semigroup(None) => write!(out, "null"),
                Value::Bits(bits) => write!(out, "\"{}\"", digits(bits)),
                Value::Table(table) => {
                    write_array(out, table.rows().map(|row| format!("\"{}\"", digits(row))))
                }
            }?;
        }
        writeln!(out, "}}")
    }

    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut text = Text { out, whole: self.whole, shortened: false };
        for &field in &self.fields {
            write!(text.out, "{:NAME_WIDTH$}", field.label())?;
            match self.value(field) {
                Value::Number(number) => write!(text.out, "{number}"),
                Value::Word(word) => write!(text.out, "{word}"),
                Value::Words(words) => text.list(words, "", ""),
                Value::List(numbers) => text.list(numbers, "", ""),
                Value::Semigroup(Some(relative)) => {
                    text.list(relative.minimal_generators(), "<", ">")
                }
                Value::Semigroup(None) => write!(text.out, "none"),
                Value::Bits(bits) => text.bits(bits),
                Value::Table(table) => text.table(table),
            }?;
            writeln!(text.out)?;
        }
        if !self.whole && self.seeds.is_none() {
            writeln!(
                text.out,
                "\nGaps and seeds are left out. --full shows everything, and --only FIELDS some fields."
            )?;
        } else if text.shortened {
            writeln!(text.out, "\n--full shows the lists whole.")?;
        }
        Ok(())
    }
}

fn write_array(out: &mut dyn Write, items: impl IntoIterator<Item: Display>) -> io::Result<()> {
    write!(out, "[")?;
    write_joined(out, items, ",")?;
    write!(out, "]")
}
