//! Which fields are printed for a semigroup, and in what form.

use super::field::Field;
use super::summary::Summary;
use super::text::{NAME_WIDTH, Text};
use clap::ValueEnum;
use gapcount_core::Error;
use gapcount_core::model::numerical::NumericalSemigroup;
use gapcount_core::output::report::{Entry, Value, write_object};
use std::io::{self, Write};

/// Above this conductor, fields that grow with the genus or are slow are shown only on request.
const LARGE_CONDUCTOR: u64 = 10_000;
/// What a line of text has room for.
const BRIEF: [Field; 6] = [
    Field::MinimalGenerators,
    Field::Multiplicity,
    Field::Frobenius,
    Field::Genus,
    Field::EmbeddingDimension,
    Field::Type,
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    /// A line for each field.
    Page,
    /// Text, with a line for each semigroup.
    Line,
    Csv,
    Json,
}

pub(super) struct Printer {
    pub layout: Layout,
    pub only: Vec<Field>,
    pub full: bool,
    /// The numbers of `--contains`.
    pub candidates: Option<Vec<u64>>,
}

impl Printer {
    /// Rows have the same fields whatever the semigroup, in the order in which they were named.
    fn fields(&self, is_large: bool) -> Vec<Field> {
        let all = Field::value_variants().iter().copied();
        let is_row = matches!(self.layout, Layout::Line | Layout::Csv);
        let is_usual = |field: &Field| match self.layout {
            Layout::Page if field.is_repeat() => false,
            _ if self.full => true,
            Layout::Line => BRIEF.contains(field),
            Layout::Csv => !field.grows_with_genus(),
            _ => !is_large || !(field.grows_with_genus() || *field == Field::Buchweitz),
        };
        match self.only[..] {
            [] => all.filter(is_usual).collect(),
            _ if is_row => self.only.clone(),
            _ => all.filter(|field| self.only.contains(field)).collect(),
        }
    }

    fn memberships(&self, semigroup: &NumericalSemigroup) -> Vec<(&'static str, Entry<'static>)> {
        let Some(candidates) = &self.candidates else { return Vec::new() };
        let (members, others): (Vec<u64>, Vec<u64>) =
            candidates.iter().partition(|&&number| semigroup.contains(number));
        vec![("members", Entry::numbers(members)), ("non_members", Entry::numbers(others))]
    }

    pub fn write_header(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.layout != Layout::Csv {
            return Ok(());
        }
        let names: Vec<_> = self.fields(false).into_iter().map(Field::name).collect();
        let more = if self.candidates.is_some() { ",members,non_members" } else { "" };
        writeln!(out, "{}{more}", names.join(","))
    }

    pub fn write(&self, semigroup: &NumericalSemigroup, out: &mut dyn Write) -> Result<(), Error> {
        let fields = self.fields(semigroup.conductor() > LARGE_CONDUCTOR);
        let summary = Summary::new(semigroup, &fields, !self.only.is_empty())?;
        let memberships = self.memberships(semigroup);
        if self.layout == Layout::Page {
            return Ok(self.write_page(&summary, &fields, memberships, out)?);
        }
        let entries = fields.iter().map(|&field| (field.name(), summary.entry(field)));
        let entries = entries.chain(memberships);
        if self.layout == Layout::Json {
            write_object(out, entries)?;
        } else {
            self.write_row(entries, out)?;
        }
        Ok(writeln!(out)?)
    }

    fn write_row<'a>(
        &self,
        entries: impl Iterator<Item = (&'static str, Entry<'a>)>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let is_csv = self.layout == Layout::Csv;
        let (between_entries, between_values) = if is_csv { (",", " ") } else { (" ", ",") };
        for (place, (name, entry)) in entries.enumerate() {
            write!(out, "{}", if place == 0 { "" } else { between_entries })?;
            if !is_csv && self.only.is_empty() {
                write!(out, "{name}=")?;
            }
            match entry {
                Entry::One(value) if is_csv => write!(out, "{}", value.csv())?,
                Entry::One(value) => write!(out, "{value}")?,
                // The names of families hold commas, and are the only values here that need quotes.
                Entry::Many(names) if is_csv && name == Field::Families.name() => {
                    let names: Vec<String> = names.map(|name| name.text()).collect();
                    write!(out, "{}", Value::Text(names.join(" ")).csv())?;
                }
                Entry::Many(mut values) => {
                    match values.next() {
                        Some(first) => write!(out, "{first}")?,
                        None if !is_csv => write!(out, "{}", Value::Missing)?,
                        // Readers of CSV pass over an empty line.
                        None if self.only.len() == 1 => write!(out, "[]")?,
                        None => {}
                    }
                    values.try_for_each(|value| write!(out, "{between_values}{value}"))?;
                }
            }
        }
        Ok(())
    }

    fn write_page(
        &self,
        summary: &Summary,
        fields: &[Field],
        memberships: Vec<(&str, Entry)>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let whole = self.full || !self.only.is_empty();
        let mut text = Text { out, whole, shortened: false };
        let share_a_line = |a: &Field, b: &Field| !whole && a.is_property() && b.is_property();
        for group in fields.chunk_by(share_a_line) {
            if let &[field] = group {
                write!(text.out, "{:NAME_WIDTH$}", field.label())?;
                text.entry(field, summary.entry(field))?;
            } else {
                let holds = |&&field: &&Field| {
                    matches!(summary.entry(field), Entry::One(Value::Flag(true)))
                };
                write!(text.out, "{:NAME_WIDTH$}", "properties")?;
                text.whole_list(group.iter().filter(holds).map(|field| field.label()))?;
            }
            writeln!(text.out)?;
        }
        for (name, entry) in memberships {
            write!(text.out, "{:NAME_WIDTH$}", name.replace('_', "-"))?;
            if let Entry::Many(numbers) = entry {
                text.whole_list(numbers)?;
            }
            writeln!(text.out)?;
        }
        if !whole && !fields.contains(&Field::Gaps) {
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
