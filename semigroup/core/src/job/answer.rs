//! From what a job found to what a caller gets.

use super::{Breakdown, Tabulation, matches::Matches};
use crate::model::numerical::NumericalSemigroup;
use crate::output::report::{self, Format, LineFormat, Mark, Row, Sheet, Table, Value};
use crate::{Error, error::refuse_if};
use serde_json::{Map, Value as Json};

/// What a sum of tallies means.
pub(crate) enum Findings {
    Counts(Tabulation),
    Search(Finds),
}

/// All that a search found.
#[derive(Debug, Clone)]
pub(crate) struct Finds {
    pub semigroups: Vec<NumericalSemigroup>,
    /// One row for each.
    pub sheet: Sheet,
    /// The same for reading, which `Format::Text` prints.
    pub text: String,
    /// What follows from them, once the job is complete.
    pub verdict: String,
}

impl Findings {
    /// The number that was asked for, or the number of finds. It never falls as tallies are added.
    pub fn total(&self) -> Result<u128, Error> {
        match self {
            Self::Counts(counts) => counts.total(),
            Self::Search(finds) => Ok(finds.semigroups.len() as u128),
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
    semigroup_count: usize,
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
        let mut remarks = Vec::new();
        let (table, semigroup_count, search) = match findings {
            Findings::Counts(counts) => {
                let table = counts.table(by.as_ref())?;
                if table.rows.is_empty() {
                    remarks.push("no semigroup fits, so the table has no rows".into());
                }
                let keep = matches.as_ref().map_or(0, |matches| matches.keep);
                let kept = match counts.grand_total() {
                    Some(all) if all <= keep as u128 => all as usize,
                    all => {
                        remarks.extend((keep > 0).then(|| remark_on_kept(keep, all)));
                        keep
                    }
                };
                (table, kept, None)
            }
            Findings::Search(finds) => {
                refuse_if(by.is_some(), "a search lists its finds, so leave --by out")?;
                (Table::default(), finds.semigroups.len(), Some(finds))
            }
        };
        Ok(Self {
            about,
            total,
            table,
            is_swapped,
            search,
            matches,
            semigroup_count,
            remarks,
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

    /// The first `most` of the [`semigroups`](Self::semigroups). The others are not built, which
    /// saves seconds if many were kept.
    pub fn first_semigroups(&self, most: usize) -> Vec<NumericalSemigroup> {
        match &self.matches {
            Some(matches) => matches.first(most),
            None => self.semigroups().iter().take(most).cloned().collect(),
        }
    }

    /// How many [`semigroups`](Self::semigroups) it has. None is built to find that out.
    pub fn semigroup_count(&self) -> usize {
        self.semigroup_count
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

/// Says that the kept matches are only the first of `all`, which is `None` past 128 bits.
fn remark_on_kept(keep: usize, all: Option<u128>) -> String {
    let matches = all.map_or("matches".into(), |all| format!("{all} matches"));
    let (first, is) =
        if keep == 1 { ("first".into(), "is") } else { (format!("first {keep}"), "are") };
    format!("only the {first} of the {matches} {is} kept; `semigroup list` prints them all")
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

#[cfg(test)]
mod tests {
    use crate::Count;

    #[test]
    fn a_remark_says_when_only_some_matches_are_kept() {
        let remarks = |count: Count| count.run().unwrap().remarks().join("\n");
        assert_eq!(remarks(Count::of_genus(4)), "");
        assert_eq!(remarks(Count::of_genus(4).keep(7)), "");
        assert!(remarks(Count::of_genus(4).keep(6)).starts_with("only the first 6 of the 7 "));
        // The matches of every genus in the table are kept, and not just those of the last.
        let lower_too = Count::of_genus(4).by("genus, e").keep(7);
        assert!(remarks(lower_too).starts_with("only the first 7 of the 15 "));
    }

    #[test]
    fn the_first_semigroups_are_the_start_of_them_all() {
        let count = Count::of_genus(5..=7).keep(40);
        for count in [count.clone(), count.clone().filter("e > 2"), count.filter("m == 3")] {
            let answer = count.run().unwrap();
            let all = answer.semigroups();
            assert_eq!(answer.semigroup_count(), all.len());
            for most in [0, 1, 20, 41] {
                assert_eq!(answer.first_semigroups(most), all[..most.min(all.len())]);
            }
        }
    }
}
