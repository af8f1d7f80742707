//! From what a job found to what a caller gets.

use super::tabulation::Extreme;
use super::{Breakdown, Request, Subject, Tabulation, View, matches::Matches, not_counted_by};
use crate::engine::Settings;
use crate::language::{Datum, Role, split_heading, split_list};
use crate::model::numerical::NumericalSemigroup;
use crate::output::report::{self, Format, Interval, LineFormat, Mark, Row, Sheet, Table, Value};
use crate::{Error, error::refuse_if};
use serde_json::{Map, Value as Json, json};
use std::{fmt, panic::AssertUnwindSafe, sync::Arc};

/// What a sum of tallies means.
#[expect(clippy::large_enum_variant, reason = "a job has only one at a time")]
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

/// As [`FindWitness`](super::summary::FindWitness), with the settings of a search.
pub(crate) type Witnesses =
    dyn Fn(&[(&[Datum], &Extreme)], &Settings) -> Result<Datum, Error> + Send + Sync;

/// All that a count has found, from which any of its tables is made.
pub(crate) struct Results {
    pub request: Request,
    pub findings: Findings,
    /// The first matches, if any were to be kept.
    pub matches: Option<Matches>,
    /// The identity of its job, unless it is of a file.
    pub job: Option<String>,
    pub witnesses: Box<Witnesses>,
}

impl fmt::Debug for Results {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Results").field("job", &self.job).finish_non_exhaustive()
    }
}

/// The result of a [`Count`](crate::Count).
#[derive(Debug, Clone)]
pub struct Answer {
    /// Nothing in it changes but caches, so a panic leaves nothing half done.
    results: Arc<AssertUnwindSafe<Results>>,
    view: View,
    total: u128,
    estimate: Option<Interval>,
    table: Table,
    /// The table's columns.
    shown: Breakdown,
    semigroup_count: usize,
    pub(crate) remarks: Vec<String>,
    mark: Option<Mark>,
}

impl Answer {
    pub(crate) fn new(results: Results, view: View, settings: &Settings) -> Result<Self, Error> {
        Self::of_shared(Arc::new(AssertUnwindSafe(results)), view, settings)
    }

    fn of_shared(
        results: Arc<AssertUnwindSafe<Results>>,
        view: View,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let (request, by, total) = (&results.request, view.breakdown()?, results.findings.total()?);
        let mark =
            request.sample.map(|sample| Mark::Sample { draws: sample.draws, seed: sample.seed });
        let (mut remarks, mut estimate) = (Vec::new(), None);
        let ((table, shown), semigroup_count) = match &results.findings {
            Findings::Counts(counts) => {
                let witness = |best: &[(&[Datum], &Extreme)]| (results.witnesses)(best, settings);
                let table = counts.table(by.as_ref(), view.statistics(request), &witness)?;
                estimate = counts.estimate(&Breakdown::default(), &[], total);
                if table.0.rows.is_empty() {
                    let what = if mark.is_some() { "draw" } else { "semigroup" };
                    remarks.push(format!("no {what} fits, so the table has no rows"));
                }
                if request.is_of_one_high_genus() && table.0.rows.len() == 1 {
                    let genus = request.genus().unwrap_or(0);
                    remarks.push(format!(
                        "the lower genera take far longer; --genus 0..{genus} gives them too"
                    ));
                }
                if mark.is_some() && request.statistics.extremes().next().is_some() {
                    remarks.push("a minimum or a maximum is only that of the draws".into());
                }
                let kept = match (counts.grand_total(), &results.matches) {
                    (_, None) => 0,
                    // A semigroup may be drawn twice.
                    (_, Some(matches)) if mark.is_some() => matches.all().len(),
                    (Some(all), _) if all <= request.keep as u128 => all as usize,
                    (all, _) => {
                        remarks.push(remark_on_kept(request.keep, all));
                        request.keep
                    }
                };
                (table, kept)
            }
            Findings::Search(finds) => {
                refuse_if(by.is_some(), "a search lists its finds, so leave --by out")?;
                (Default::default(), finds.semigroups.len())
            }
        };
        Ok(Self { results, view, total, estimate, table, shown, semigroup_count, remarks, mark })
    }

    /// The same count, broken down by a comma list of expressions of its columns.
    ///
    /// ```
    /// let answer = gapcount::Count::of_genus(4).by("e, t").run()?.by("e - t")?;
    /// assert_eq!(answer.render(gapcount::Format::Csv), "e - t,count\n1,6\n2,1\n");
    /// # Ok::<(), gapcount::Error>(())
    /// ```
    ///
    /// # Errors
    /// If an expression has a mistake, reads what the columns do not fix, or fails in some row.
    pub fn by(&self, expressions: &str) -> Result<Self, Error> {
        let request = &self.results.request;
        let view = self.view.cut_by(expressions, request, request.vocabulary())?;
        view.check(request)?;
        Self::of_shared(self.results.clone(), view, &Settings::new())
    }

    /// For each of a comma list of expressions or headings, its place among the
    /// [`columns`](Self::columns). Those need not be in the order in which they were asked for.
    ///
    /// ```
    /// let answer = gapcount::Count::of_genus(1..=4).by("e - t, m").run()?;
    /// assert_eq!(answer.columns(), ["genus", "m", "e - t"]);
    /// assert_eq!(answer.places("e-t, multiplicity")?, [2, 1]);
    /// assert!(answer.places("weight").is_err());
    /// # Ok::<(), gapcount::Error>(())
    /// ```
    ///
    /// # Errors
    /// If an expression has a mistake, or is no column.
    pub fn places(&self, expressions: &str) -> Result<Vec<usize>, Error> {
        let place = |item: &str| {
            let (text, name) = split_heading(item).map_err(Error::usage)?;
            let heading = name.unwrap_or(text).split_whitespace();
            let typed = self
                .view
                .columns()
                .iter()
                .find(|own| own.heading.split_whitespace().eq(heading.clone()));
            let expression = match typed {
                Some(column) => column.expression.clone(),
                None => self.results.request.vocabulary().stored(text, Role::Column)?,
            };
            let place = self.shown.columns().iter().position(|own| own.expression == expression);
            place.ok_or_else(|| not_counted_by(text))
        };
        split_list(expressions).into_iter().map(place).collect()
    }

    fn search(&self) -> Option<&Finds> {
        if let Findings::Search(finds) = &self.results.findings { Some(finds) } else { None }
    }

    /// The entries that JSON begins with.
    fn about(&self) -> Map<String, Json> {
        let Results { request, job, matches, .. } = &**self.results;
        let mut about = Map::new();
        about.insert("job".into(), json!(job));
        about.insert("genus".into(), json!(request.genus()));
        about.insert("frobenius".into(), json!(request.frobenius()));
        if let Subject::Eliahou { reach, .. } = request.subject {
            about.insert(reach.term().0.into(), json!(reach.term().1));
        }
        match request.sample {
            Some(sample) => {
                about.insert("sample".into(), json!(sample.draws));
                about.insert("seed".into(), json!(sample.seed.to_string()))
            }
            None => about.insert("count".into(), self.total.to_string().into()),
        };
        if let Some(matches) = matches {
            let generators = matches.all().iter().map(NumericalSemigroup::minimal_generators);
            about.insert("matches".into(), generators.collect());
        }
        about
    }

    /// For a [sample](crate::Count::sample): about how many semigroups its [`total`](Self::total)
    /// stands for.
    pub fn estimate(&self) -> Option<Interval> {
        self.estimate
    }

    /// The headings of the [statistics](Row::statistics) in each row, such as `max(t)`.
    pub fn statistics(&self) -> Vec<&str> {
        self.table.statistics.iter().map(|(_, heading)| heading.as_str()).collect()
    }

    /// For each of those, the option that asked for it: `mean`, `variance`, `min` or `max`.
    pub fn measures(&self) -> Vec<&'static str> {
        self.table.statistics.iter().map(|(measure, _)| measure.name()).collect()
    }

    /// The number that was asked for: that of the last genus, or the last value of each range, if
    /// there are several. For a search it is the number of finds, and for a sample that of the draws
    /// that match.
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
        match self.search() {
            Some(finds) => &finds.semigroups,
            None => self.results.matches.as_ref().map_or(&[], Matches::all),
        }
    }

    /// The first `most` of the [`semigroups`](Self::semigroups). The others are not built, which
    /// saves seconds if many were kept.
    pub fn first_semigroups(&self, most: usize) -> Vec<NumericalSemigroup> {
        match &self.results.matches {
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
        self.search().map(|finds| &*finds.verdict)
    }

    /// What else a reader should know, such as a published value that is known to be wrong.
    pub fn remarks(&self) -> &[String] {
        &self.remarks
    }

    /// The text that the command prints. It ends in a newline, unless it is empty.
    pub fn render(&self, format: Format) -> String {
        let about = if format == Format::Json { self.about() } else { Map::new() };
        let mark = self.mark.as_ref();
        match self.search() {
            Some(finds) if format == Format::Text => report::comment(mark) + &finds.text,
            Some(finds) => finds.sheet.render_marked(format, about, mark),
            None => self.table.sheet(format).render_marked(format, about, mark),
        }
    }

    /// Two columns as a matrix with totals, the one that was named first going down.
    ///
    /// # Errors
    /// Unless there are two columns and only exact counts, and the format is text, CSV or LaTeX.
    pub fn render_pivot(&self, format: Format) -> Result<String, Error> {
        let is_swapped = match (self.view.columns(), self.shown.columns()) {
            ([first, _], [_, second]) => first.expression == second.expression,
            _ => false,
        };
        self.table.pivot(is_swapped, format, self.mark.as_ref())
    }

    /// The [`semigroups`](Self::semigroups), as `semigroup list` prints them.
    ///
    /// # Errors
    /// If it was no search, and none were to be kept.
    pub fn render_list(&self, format: LineFormat) -> Result<String, Error> {
        refuse_if(
            self.search().is_none() && self.results.matches.is_none(),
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

/// The first rows of an answer's table, or of a search's finds, as text. A decimal stands in the
/// cell of its fraction, after a space. A row with no statistics lacks their cells.
#[derive(Debug, Clone, Default)]
pub struct Cells {
    pub columns: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// Of the whole table.
    pub row_count: usize,
}

impl Cells {
    pub fn of(answer: &Answer, most_rows: usize) -> Self {
        let spell = |row: &Vec<Value>| {
            let cells = row.chunk_by(|_, next| matches!(next, Value::Decimal(_)));
            cells.map(|cell| cell.iter().map(Value::text).collect::<Vec<_>>().join(" ")).collect()
        };
        if let Some(Finds { sheet, .. }) = answer.search() {
            let rows = sheet.rows.iter().take(most_rows).map(spell).collect();
            return Self { columns: sheet.columns.clone(), rows, row_count: sheet.rows.len() };
        }
        let Table { columns, statistics, rows, is_sampled } = &answer.table;
        let (columns, statistics) = (columns.clone(), statistics.clone());
        let mut start = Table { columns, statistics, rows: Vec::new(), is_sampled: *is_sampled };
        // JSON has every heading but those of the decimals.
        let columns = start.sheet(Format::Json).columns;
        start.rows.extend(rows.iter().take(most_rows).cloned());
        let shown = start.sheet(Format::Text).rows.iter().map(spell).collect();
        Self { columns, rows: shown, row_count: rows.len() }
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
