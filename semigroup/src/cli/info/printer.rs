//! Which fields are printed for a semigroup, and in what form.

use super::field::{entry, pair};
use super::text::{NAME_WIDTH, Text};
use gapcount_core::Error;
use gapcount_core::model::invariant::Invariant;
use gapcount_core::model::numerical::{
    Attribute, AttributeValue, Cost, Examined, NumericalSemigroup,
};
use gapcount_core::output::report::{Entry, Value, write_object};
use std::io::{self, Write};

/// Above this conductor, fields that grow with the genus or are slow are shown only on request.
const LARGE_CONDUCTOR: u64 = 10_000;
/// What a line of text has room for.
const BRIEF: [&str; 6] =
    ["minimal_generators", "multiplicity", "frobenius", "genus", "embedding_dimension", "type"];
/// Other fields show the same numbers as these.
const REPEATS: [Invariant; 3] = [Invariant::Generators, Invariant::Apery, Invariant::LeftElements];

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
    pub only: Vec<Attribute>,
    pub full: bool,
    /// The numbers of `--contains`.
    pub candidates: Option<Vec<u64>>,
}

impl Printer {
    /// Rows have the same fields whatever the semigroup, in the order in which they were named.
    fn fields(&self, is_large: bool) -> Vec<Attribute> {
        let all = Attribute::all().iter().copied();
        let is_row = matches!(self.layout, Layout::Line | Layout::Csv);
        let is_repeat = |invariant| REPEATS.contains(&invariant);
        let is_usual = |field: &Attribute| match (self.layout, field.cost()) {
            (_, Cost::OnRequest) => false,
            (Layout::Page, _) if field.invariant().is_some_and(is_repeat) => false,
            _ if self.full => true,
            (Layout::Line, _) => BRIEF.contains(&field.name()),
            (Layout::Csv, cost) => cost != Cost::GrowsWithGenus,
            (_, cost) => !is_large || cost <= Cost::Quick,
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
        let names: Vec<_> = self.fields(false).into_iter().map(Attribute::name).collect();
        let more = if self.candidates.is_some() { ",members,non_members" } else { "" };
        writeln!(out, "{}{more}", names.join(","))
    }

    pub fn write(&self, semigroup: &NumericalSemigroup, out: &mut dyn Write) -> Result<(), Error> {
        let fields = self.fields(semigroup.conductor() > LARGE_CONDUCTOR);
        let examined = Examined::new(semigroup);
        // Refusals come before any output. A slow field that nobody named is left empty instead.
        let value = |field: Attribute| match field.value(&examined) {
            Ok(value) => Ok((field, Some(value))),
            Err(_) if self.only.is_empty() && field.cost() == Cost::Slow => Ok((field, None)),
            Err(error) => Err(Error::usage(format!("{error}; name other fields with --only"))),
        };
        let values: Vec<_> = fields.into_iter().map(value).collect::<Result<_, _>>()?;
        let memberships = self.memberships(semigroup);
        if self.layout == Layout::Page {
            return Ok(self.write_page(values, memberships, out)?);
        }
        let entries = values.into_iter().map(|(field, value)| {
            let entry = match (value, self.layout) {
                // These hold commas, and are the only values here that need quotes.
                (Some(AttributeValue::Texts(names)), Layout::Csv) => {
                    Entry::One(Value::Text(names.join(" ")))
                }
                (Some(AttributeValue::Pairs(pairs)), Layout::Csv | Layout::Line) => {
                    let pairs: Vec<_> = pairs.map(pair).collect();
                    Entry::One(Value::Text(format!("[{}]", pairs.join(","))))
                }
                (value, _) => entry(value),
            };
            (field.name(), entry)
        });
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
        mut values: Vec<(Attribute, Option<AttributeValue>)>,
        memberships: Vec<(&str, Entry)>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let whole = self.full || !self.only.is_empty();
        let mut text = Text { out, whole, shortened: false };
        let share_a_line = |(a, _): &(Attribute, _), (b, _): &(Attribute, _)| {
            !whole && a.is_property() && b.is_property()
        };
        for group in values.chunk_by_mut(share_a_line) {
            if let [(field, value)] = group {
                write!(text.out, "{:NAME_WIDTH$}", field.label())?;
                text.value(value.take())?;
            } else {
                let holding = group
                    .iter()
                    .filter(|(_, value)| matches!(value, Some(AttributeValue::Truth(true))));
                write!(text.out, "{:NAME_WIDTH$}", "properties")?;
                text.whole_list(holding.map(|(field, _)| field.label()))?;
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
        if !whole && !values.iter().any(|(field, _)| field.cost() == Cost::GrowsWithGenus) {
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
