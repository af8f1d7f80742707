//! Counts under the values of a job's columns, and the tables that are summed from them. Every
//! count ends here, plain or with a question, whatever its route and its tally keys.

use super::{Breakdown, Column};
use crate::Error;
use crate::model::invariant::Invariant;
use crate::output::report::{Mean, Number, Row, Table};
use num_rational::BigRational;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// The columns that a job counts by, and which of them its tables show.
#[derive(Debug, Clone, Default)]
pub(crate) struct Layout {
    pub columns: Breakdown,
    /// The values that options ask for, with the goals first. Some of these are no columns.
    pub asked: Vec<(Invariant, RangeInclusive<u32>)>,
    /// The columns of the options that are ranges, which join every breakdown.
    pub ranges: Breakdown,
    /// The breakdown of a table for which none is named.
    pub by: Breakdown,
    /// If that is empty too: the columns in which each asked value has a row, even with a count of 0.
    pub lines: Breakdown,
    pub has_mean: bool,
}

impl Layout {
    /// That of a plain count, which needs `genera` or `frobenius`. The columns must be in the order
    /// in which they are printed, and begin with the genus.
    pub fn of_plain_count(
        columns: impl IntoIterator<Item = Invariant>,
        genera: Option<RangeInclusive<u32>>,
        frobenius: Option<u32>,
    ) -> Self {
        let lines = Breakdown::of(genera.is_some().then_some(Invariant::Genus));
        let genera = genera.map(|genera| (Invariant::Genus, genera));
        let frobenius = frobenius.map(|only| (Invariant::Frobenius, only..=only));
        let asked = genera.into_iter().chain(frobenius).collect();
        Self { columns: Breakdown::of(columns), asked, lines, ..Self::default() }
    }

    pub fn asked_values(&self, invariant: Invariant) -> Option<&RangeInclusive<u32>> {
        self.asked.iter().find(|(given, _)| *given == invariant).map(|(_, values)| values)
    }

    pub fn asked_values_in(&self, column: &Column) -> Option<&RangeInclusive<u32>> {
        self.asked_values(column.expression.as_invariant()?)
    }
}

/// The numerator and the denominator of one term of a mean's sum.
type Term = (i128, i64);
/// For each row of a table its count, and the terms of its sum.
type Sums = BTreeMap<Vec<Number>, (u128, Vec<Term>)>;

/// Items under the values of all the columns. The same values may come more than once.
struct Entries<Item> {
    /// Those of each item, one after another.
    values: Vec<Number>,
    items: Vec<Item>,
}

impl<Item: Copy> Entries<Item> {
    const NONE: Self = Self { values: Vec::new(), items: Vec::new() };

    fn push(&mut self, values: impl IntoIterator<Item = Number>, item: Item) {
        self.values.extend(values);
        self.items.push(item);
    }

    fn iter(&self) -> impl Iterator<Item = (&[Number], Item)> {
        let width = self.values.len().checked_div(self.items.len()).unwrap_or(0);
        let entry = move |(place, &item)| (&self.values[place * width..][..width], item);
        self.items.iter().enumerate().map(entry)
    }
}

/// Exactly the semigroups that a job asks for, by the values of its columns.
pub(crate) struct Tabulation {
    pub layout: Layout,
    counts: Entries<u128>,
    terms: Entries<Term>,
}

impl Tabulation {
    pub fn new(layout: Layout) -> Self {
        Self { layout, counts: Entries::NONE, terms: Entries::NONE }
    }

    /// Adds `count` semigroups, with one value for each column.
    pub fn add(&mut self, values: impl IntoIterator<Item: Into<Number>>, count: u128) {
        if count > 0 {
            self.counts.push(values.into_iter().map(Into::into), count);
        }
    }

    /// Adds to the sum of the mean's expression over the semigroups with these values.
    pub fn add_term(&mut self, values: Vec<Number>, numerator: i128, denominator: i64) {
        self.terms.push(values, (numerator, denominator));
    }

    /// The count at the last value that each option asks for.
    pub fn total(&self) -> Result<u128, Error> {
        Ok(self.shown_sums(&[])?.into_values().next().map_or(0, |(count, _)| count))
    }

    /// The count over all the values that the options ask for, if it fits.
    pub fn grand_total(&self) -> Option<u128> {
        self.counts.items.iter().copied().try_fold(0, u128::checked_add)
    }

    /// The count for any values of some invariants, over all the values of the other columns.
    /// An invariant that is no column must have one value in the whole job.
    pub fn counts_by<const N: usize>(
        &self,
        invariants: [Invariant; N],
    ) -> Result<impl Fn([u32; N]) -> u128, Error> {
        let places = invariants.map(|invariant| self.layout.columns.place_of(invariant));
        let sums = self.sums(&Vec::from_iter(places.into_iter().flatten()), |_| true)?;
        Ok(move |values: [u32; N]| {
            let shown = places.iter().zip(values).filter(|(place, _)| place.is_some());
            let row: Vec<_> = shown.map(|(_, value)| number(value)).collect();
            sums.get(&row).map_or(0, |(count, _)| *count)
        })
    }

    /// The table by `by`, or by the job's own breakdown.
    pub fn table(&self, by: Option<&Breakdown>) -> Result<Table, Error> {
        let layout = &self.layout;
        let by = by.unwrap_or(&layout.by);
        let shown = if by.is_empty() { layout.lines.clone() } else { by.after(&layout.ranges) };
        let places = shown.columns().iter().map(|column| layout.columns.find(column));
        let mut sums = self.shown_sums(&places.collect::<Result<Vec<_>, _>>()?)?;
        if by.is_empty() {
            for line in self.asked_lines() {
                sums.entry(line).or_default();
            }
        }
        let mut columns = shown.headings();
        // With no column, the one row is headed by the goal.
        if let Some((goal, values)) = layout.asked.first().filter(|_| shown.is_empty()) {
            columns.push(goal.name().into());
            sums = sums.into_values().map(|sum| (vec![number(*values.end())], sum)).collect();
        }
        let row = |(values, (count, terms)): (_, (u128, Vec<_>))| {
            let mean = (layout.has_mean && count > 0).then(|| mean_of(&terms, count));
            Row { values, count, mean }
        };
        Ok(Table { columns, rows: sums.into_iter().map(row).collect(), has_mean: layout.has_mean })
    }

    /// Every combination of the values that are asked for in the layout's `lines`.
    fn asked_lines(&self) -> Vec<Vec<Number>> {
        let columns = self.layout.lines.columns().iter();
        let ranges = columns.filter_map(|column| self.layout.asked_values_in(column));
        ranges.fold(vec![Vec::new()], |lines, values| {
            let extend = |line: Vec<Number>| {
                values.clone().map(move |value| [&line[..], &[number(value)]].concat())
            };
            lines.into_iter().flat_map(extend).collect()
        })
    }

    /// The sums by the columns at `places`. Of an option's values that these leave out, only the
    /// last is taken: a table with no genus column is about the last genus.
    fn shown_sums(&self, places: &[usize]) -> Result<Sums, Error> {
        let columns = self.layout.columns.columns().iter().enumerate();
        let last = |(place, column)| Some((place, *self.layout.asked_values_in(column)?.end()));
        let lasts: Vec<_> =
            columns.filter(|(place, _)| !places.contains(place)).filter_map(last).collect();
        self.sums(places, |values| lasts.iter().all(|&(place, last)| values[place] == number(last)))
    }

    fn sums(&self, places: &[usize], is_taken: impl Fn(&[Number]) -> bool) -> Result<Sums, Error> {
        let mut sums = Sums::new();
        // A plain count has some 100,000 entries for a few rows, so a row is copied only when new.
        let mut row = Vec::new();
        for (values, count) in self.counts.iter().filter(|(values, _)| is_taken(values)) {
            row.clear();
            row.extend(places.iter().map(|&place| values[place]));
            match sums.get_mut(&row) {
                Some((sum, _)) => *sum = sum.checked_add(count).ok_or_else(Error::overflow)?,
                None => drop(sums.insert(row.clone(), (count, Vec::new()))),
            }
        }
        for (values, term) in self.terms.iter().filter(|(values, _)| is_taken(values)) {
            let row = places.iter().map(|&place| values[place]).collect();
            sums.entry(row).or_default().1.push(term);
        }
        Ok(sums)
    }
}

fn number(value: u32) -> Number {
    i64::from(value).into()
}

fn mean_of(terms: &[Term], count: u128) -> Mean {
    // Halving keeps the denominators of a long sum small for most of the way.
    fn sum(terms: &[Term]) -> BigRational {
        match *terms {
            [] => BigRational::default(),
            [(numerator, denominator)] => BigRational::new(numerator.into(), denominator.into()),
            _ => sum(&terms[..terms.len() / 2]) + sum(&terms[terms.len() / 2..]),
        }
    }
    Mean(Box::new(sum(terms) / BigRational::from_integer(count.into())))
}
