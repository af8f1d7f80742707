//! From what a job found to what a caller gets.

use super::{Breakdown, Comparison, matches::Matches};
use crate::model::numerical::NumericalSemigroup;
use crate::output::report::{self, Counts, Format, LineFormat, Mark, Row, Sheet, Table, Value};
use crate::{Error, engine::Tally, error::refuse_if, output::report::not_counted_by};
use serde_json::{Map, Value as Json};
use std::{borrow::Cow, sync::Arc};

/// What a sum of tallies means.
pub enum Findings<'a> {
    /// Those of a plain count.
    Counts(Counts),
    /// Those of a question: a tally with a key for each row.
    Rows(Arc<dyn Tabulate>, Cow<'a, Tally>),
    Search(Finds),
}

/// Reads a question's tally.
pub trait Tabulate {
    fn total(&self, tally: &Tally) -> Result<u128, Error>;
    fn table(&self, tally: &Tally, by: Option<&Breakdown>) -> Result<Table, Error>;
    fn compare_published(&self, tally: &Tally) -> Result<Comparison, Error>;
}

/// All that a search found.
#[derive(Debug, Clone)]
pub struct Finds {
    pub semigroups: Vec<NumericalSemigroup>,
    /// One row for each.
    pub sheet: Sheet,
    /// The same for reading, which `Format::Text` prints.
    pub text: String,
    /// What follows from them, once the job is complete.
    pub verdict: String,
}

impl Findings<'_> {
    /// The number that was asked for, or the number of finds. It never falls as tallies are added.
    pub fn total(&self) -> Result<u128, Error> {
        match self {
            Self::Counts(counts) => counts.total(counts.genus),
            Self::Rows(question, tally) => question.total(tally),
            Self::Search(finds) => Ok(finds.semigroups.len() as u128),
        }
    }

    pub fn compare_rows(&self) -> Result<Comparison, Error> {
        match self {
            Self::Rows(question, tally) => question.compare_published(tally),
            Self::Counts(_) | Self::Search(_) => Ok(Comparison::default()),
        }
    }
}

/// The result of a [`Count`](crate::Count).
#[derive(Debug, Clone)]
pub struct Answer {
    /// The entries that JSON begins with.
    about: Map<String, Json>,
    total: u128,
    table: Table,
    /// Whether the second column was typed first.
    is_swapped: bool,
    search: Option<Finds>,
    /// The first matches, if any were to be kept.
    matches: Option<Matches>,
    pub(super) remarks: Vec<String>,
    mark: Option<Mark>,
}

impl Answer {
    pub(super) fn new(
        findings: Findings,
        by: Option<&str>,
        matches: Option<Matches>,
        mut about: Map<String, Json>,
    ) -> Result<Self, Error> {
        let is_swapped = by.is_some_and(Breakdown::is_swapped);
        let by: Option<Breakdown> = by.map(str::parse).transpose()?;
        let total = findings.total()?;
        about.insert("count".into(), total.to_string().into());
        let (table, search) = match findings {
            Findings::Counts(counts) => (table_of_counts(&counts, by)?, None),
            Findings::Rows(question, tally) => (question.table(&tally, by.as_ref())?, None),
            Findings::Search(finds) => {
                refuse_if(by.is_some(), "a search lists its finds, so leave --by out")?;
                (Table::default(), Some(finds))
            }
        };
        let is_empty = search.is_none() && table.rows.is_empty();
        let remarks = is_empty.then(|| "no semigroup fits, so the table has no rows".into());
        Ok(Self {
            about,
            total,
            table,
            is_swapped,
            search,
            matches,
            remarks: remarks.into_iter().collect(),
            mark: None,
        })
    }

    /// The number that was asked for: that of the last genus, or the last value of each range, if
    /// there are several. For a search it is the number of finds.
    pub fn total(&self) -> u128 {
        self.total
    }

    /// The headings of the values in each row.
    pub fn columns(&self) -> &[String] {
        &self.table.columns
    }

    /// The counts, by ascending values. A search has none.
    pub fn rows(&self) -> &[Row] {
        &self.table.rows
    }

    /// The semigroups that a search found, or the matches that were [kept](crate::Count::keep).
    pub fn semigroups(&self) -> &[NumericalSemigroup] {
        match &self.search {
            Some(finds) => &finds.semigroups,
            None => self.matches.as_ref().map_or(&[], Matches::all),
        }
    }

    /// What follows from a search, in a sentence or two.
    pub fn verdict(&self) -> Option<&str> {
        self.search.as_ref().map(|finds| &*finds.verdict)
    }

    /// What else a reader should know, such as a published value that is known to be wrong.
    pub fn remarks(&self) -> &[String] {
        &self.remarks
    }

    /// The text that the command prints. It ends in a newline, unless it is empty.
    pub fn render(&self, format: Format) -> String {
        let (mut about, mark) = (self.about.clone(), self.mark.as_ref());
        if let (Some(matches), Format::Json) = (&self.matches, format) {
            let generators = matches.all().iter().map(NumericalSemigroup::minimal_generators);
            about.insert("matches".into(), generators.collect());
        }
        match &self.search {
            Some(finds) if format == Format::Text => report::comment(mark) + &finds.text,
            Some(finds) => finds.sheet.render_marked(format, about, mark),
            None => self.table.sheet(format).render_marked(format, about, mark),
        }
    }

    /// Two columns as a matrix with totals, the one that was named first going down.
    ///
    /// # Errors
    /// Unless there are two columns and no mean, and the format is text, CSV or LaTeX.
    pub fn render_pivot(&self, format: Format) -> Result<String, Error> {
        match self.is_swapped {
            true => self.table.reversed().pivot(format, self.mark.as_ref()),
            false => self.table.pivot(format, self.mark.as_ref()),
        }
    }

    /// The [`semigroups`](Self::semigroups), as `semigroup list` prints them.
    ///
    /// # Errors
    /// If it was no search, and none were to be kept.
    pub fn render_list(&self, format: LineFormat) -> Result<String, Error> {
        refuse_if(
            self.search.is_none() && self.matches.is_none(),
            "this job keeps no matches; count it with --keep N, or use `semigroup list`",
        )?;
        Ok(report::render_list(self.semigroups(), format, self.mark.as_ref())?)
    }
}

impl Mark {
    /// The answer then has this mark in every format that it is rendered in.
    pub fn put_on(self, answer: Answer) -> Answer {
        Answer { mark: Some(self), ..answer }
    }
}

/// The first rows of an answer's table, or of a search's finds, as text. A mean takes two cells
/// under its one heading, the fraction and its decimal, and a row with no mean has neither.
#[derive(Debug, Clone, Default)]
pub struct Cells {
    pub columns: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// Of the whole table.
    pub row_count: usize,
}

impl Cells {
    pub fn of(answer: &Answer, most_rows: usize) -> Self {
        let read = |sheet: &Sheet, row_count| {
            let spell = |row: &Vec<Value>| row.iter().map(Value::text).collect();
            let rows = sheet.rows.iter().take(most_rows).map(spell).collect();
            Self { columns: sheet.columns.clone(), rows, row_count }
        };
        if let Some(Finds { sheet, .. }) = &answer.search {
            return read(sheet, sheet.rows.len());
        }
        let Table { columns, rows, has_mean } = &answer.table;
        let first_rows = rows.iter().take(most_rows).cloned().collect();
        let start = Table { columns: columns.clone(), rows: first_rows, has_mean: *has_mean };
        read(&start.sheet(Format::Text), rows.len())
    }
}

fn table_of_counts(counts: &Counts, by: Option<Breakdown>) -> Result<Table, Error> {
    let Some(by) = by else { return counts.table(None) };
    if let Some(missing) = by.without(counts.resolved).columns().first() {
        return Err(not_counted_by(&missing.heading));
    }
    let columns = by.columns().iter().map(|column| column.heading.clone()).collect();
    Ok(Table { columns, ..counts.table(by.fields())? })
}
