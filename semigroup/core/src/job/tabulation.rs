//! Counts and sums under the values of a job's columns, and their totals by other columns. Every
//! count ends here, plain or with a question, whatever its route and its tally keys.

use super::{Column, Layout, Moment, not_counted_by};
use crate::Error;
use crate::language::{Datum, Derived, Expression, Fraction};
use crate::model::invariant::Invariant;
use std::collections::BTreeMap;

/// A part of one of the layout's [moments](super::Statistics::moments).
#[derive(Clone, Copy)]
pub(crate) struct Term {
    pub moment: usize,
    pub numerator: i128,
    /// For a sum of squares, its square is meant.
    pub denominator: i64,
}

/// A candidate for a minimum or a maximum.
#[derive(Clone)]
pub(crate) struct Extreme {
    pub statistic: usize,
    /// Negated for a maximum, so that the least is always the best.
    pub value: Fraction,
    /// The place of its witness in the order of a list. If that is still sought, just the start.
    pub place: Vec<u16>,
    pub sought: Option<SoughtClass>,
}

/// Where the counts show a witness to be.
#[derive(Clone, Copy)]
pub(crate) struct SoughtClass {
    pub multiplicity: u32,
    pub genus: Option<u32>,
    pub frobenius: Option<u32>,
}

/// All that is known of one row of a table.
#[derive(Default)]
pub(super) struct RowSums<'a> {
    pub count: u128,
    pub terms: Vec<Term>,
    /// For each minimum or maximum, the candidates that tie for it, each with its stored values.
    pub extremes: BTreeMap<usize, Vec<(&'a [Datum], &'a Extreme)>>,
}

pub(super) type Sums<'a> = BTreeMap<Vec<Datum>, RowSums<'a>>;

/// How a column of a table follows from those of the job.
pub(super) enum Source {
    Column(usize),
    /// With the values of the options that are no columns, which come after those.
    Derived(Expression, Derived, Vec<Datum>),
}

/// Items under the values of all the columns. The same values may come more than once.
struct Entries<Item> {
    /// Those of each item, one after another.
    values: Vec<Datum>,
    items: Vec<Item>,
}

impl<Item> Entries<Item> {
    const NONE: Self = Self { values: Vec::new(), items: Vec::new() };

    fn push(&mut self, values: impl IntoIterator<Item = Datum>, item: Item) {
        self.values.extend(values);
        self.items.push(item);
    }

    fn iter(&self) -> impl Iterator<Item = (&[Datum], &Item)> {
        let width = self.values.len().checked_div(self.items.len()).unwrap_or(0);
        let entry = move |(place, item)| (&self.values[place * width..][..width], item);
        self.items.iter().enumerate().map(entry)
    }
}

/// Exactly the semigroups that a job asks for, or draws, by the values of its columns.
pub(crate) struct Tabulation {
    pub layout: Layout,
    counts: Entries<u128>,
    terms: Entries<Term>,
    extremes: Entries<Extreme>,
    /// For a sample: how many semigroups each genus, Frobenius number and multiplicity has, with 0
    /// for one that is not given.
    pub populations: BTreeMap<[u32; 3], u128>,
    /// For a sample: the least and the greatest value that each statistic's expression can have.
    pub value_bounds: Vec<Option<[Fraction; 2]>>,
}

impl Tabulation {
    pub fn new(layout: Layout) -> Self {
        let (counts, terms, extremes) = (Entries::NONE, Entries::NONE, Entries::NONE);
        let (populations, value_bounds) = Default::default();
        Self { layout, counts, terms, extremes, populations, value_bounds }
    }

    /// Adds `count` semigroups, with one integer for each column.
    pub fn add(&mut self, values: impl IntoIterator<Item = i64>, count: u128) {
        self.add_count(values.into_iter().map(Datum::integer), count);
    }

    pub fn add_count(&mut self, values: impl IntoIterator<Item = Datum>, count: u128) {
        if count > 0 {
            self.counts.push(values, count);
        }
    }

    pub fn add_term(&mut self, values: Vec<Datum>, term: Term) {
        self.terms.push(values, term);
    }

    pub fn add_extreme(&mut self, values: Vec<Datum>, extreme: Extreme) {
        self.extremes.push(values, extreme);
    }

    pub fn moments(&self) -> Vec<Moment> {
        self.layout.statistics.moments(self.layout.sample.is_some())
    }

    /// Joins `parts`, which count the same rows and share out the statistics of `layout`. `None` if
    /// their counts differ.
    pub fn joined(layout: Layout, parts: Vec<Self>) -> Option<Self> {
        let all: Vec<_> = (0..layout.columns.columns().len()).map(Source::Column).collect();
        let counts = |part: &Self| {
            let sums = part.sums(&all, |_| true).ok()?;
            Some(sums.into_iter().map(|(values, sums)| (values, sums.count)).collect::<Vec<_>>())
        };
        let first = counts(parts.first()?)?;
        parts[1..].iter().all(|part| counts(part).as_ref() == Some(&first)).then_some(())?;
        let mut whole = Self::new(layout);
        first.into_iter().for_each(|(values, count)| whole.add_count(values, count));
        let (moments, statistics) = (whole.moments(), whole.layout.statistics.clone());
        for part in parts {
            let (own_moments, own_statistics) = (part.moments(), part.layout.statistics.all());
            for (values, term) in part.terms.iter() {
                let moment = moments.iter().position(|own| *own == own_moments[term.moment])?;
                whole.add_term(values.to_vec(), Term { moment, ..*term });
            }
            for (values, extreme) in part.extremes.iter() {
                let sought = &own_statistics[extreme.statistic];
                let statistic = statistics.all().iter().position(|own| own == sought)?;
                whole.add_extreme(values.to_vec(), Extreme { statistic, ..extreme.clone() });
            }
        }
        Some(whole)
    }

    /// Takes in all of `other`, whose columns are the first of these. The rest have the values `more`.
    pub fn extend(&mut self, other: &Self, more: &[Datum]) {
        let all = |values: &[Datum]| [values, more].concat();
        other.counts.iter().for_each(|(values, count)| self.add_count(all(values), *count));
        other.terms.iter().for_each(|(values, term)| self.add_term(all(values), *term));
        other.extremes.iter().for_each(|(values, own)| self.add_extreme(all(values), own.clone()));
    }

    /// The count at the last value that each option asks for.
    pub fn total(&self) -> Result<u128, Error> {
        Ok(self.shown_sums(&[])?.into_values().next().map_or(0, |sums| sums.count))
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
        let sources: Vec<_> = places.into_iter().flatten().map(Source::Column).collect();
        let sums = self.sums(&sources, |_| true)?;
        Ok(move |values: [u32; N]| {
            let shown = places.iter().zip(values).filter(|(place, _)| place.is_some());
            let row: Vec<_> = shown.map(|(_, value)| Datum::integer(value)).collect();
            sums.get(&row).map_or(0, |sums| sums.count)
        })
    }

    /// One of the job's columns, or an expression of them and of the options that have one value.
    pub(super) fn source(&self, column: &Column) -> Result<Source, Error> {
        let (columns, expression) = (&self.layout.columns, &column.expression);
        // As a column, the genus stands for the lower genera too.
        if columns.find(column).is_ok() || expression.as_invariant() == Some(Invariant::Genus) {
            return columns.find(column).map(Source::Column);
        }
        let fixed = self.layout.asked.iter().filter(|(own, _)| columns.place_of(*own).is_none());
        let named = |(own, values): &(Invariant, std::ops::RangeInclusive<u32>)| {
            (Column::of(*own).expression, Datum::integer(*values.end()))
        };
        let (names, values): (Vec<_>, _) = fixed.map(named).unzip();
        let known = columns.columns().iter().map(|own| &own.expression).chain(&names);
        let derived = Derived::new(expression, &known.collect::<Vec<_>>());
        let lacking = |name| {
            not_counted_by(if expression.spelling() == name { &column.heading } else { name })
        };
        Ok(Source::Derived(expression.clone(), derived.map_err(lacking)?, values))
    }

    /// The sums by some columns. Of an option's values that these leave out, only the last is
    /// taken: a table with no genus column is about the last genus.
    pub(super) fn shown_sums(&self, sources: &[Source]) -> Result<Sums<'_>, Error> {
        let is_shown =
            |place| sources.iter().any(|own| matches!(own, Source::Column(at) if *at == place));
        let columns = self.layout.columns.columns().iter().enumerate();
        let last =
            |(place, own)| Some((place, Datum::integer(*self.layout.asked_values_in(own)?.end())));
        let lasts: Vec<_> =
            columns.filter(|&(place, _)| !is_shown(place)).filter_map(last).collect();
        self.sums(sources, |values| lasts.iter().all(|(place, last)| values[*place] == *last))
    }

    fn sums(
        &self,
        sources: &[Source],
        is_taken: impl Fn(&[Datum]) -> bool,
    ) -> Result<Sums<'_>, Error> {
        let row = |values: &[Datum]| -> Result<Vec<Datum>, Error> {
            sources.iter().map(|source| self.value(source, values)).collect()
        };
        let mut sums = Sums::new();
        for (values, count) in self.counts.iter().filter(|(values, _)| is_taken(values)) {
            let sum = &mut sums.entry(row(values)?).or_default().count;
            *sum = sum.checked_add(*count).ok_or_else(Error::overflow)?;
        }
        for (values, term) in self.terms.iter().filter(|(values, _)| is_taken(values)) {
            sums.entry(row(values)?).or_default().terms.push(*term);
        }
        for (values, own) in self.extremes.iter().filter(|(values, _)| is_taken(values)) {
            let best =
                sums.entry(row(values)?).or_default().extremes.entry(own.statistic).or_default();
            let order = best
                .first()
                .map(|(_, best)| (own.value, &own.place).cmp(&(best.value, &best.place)));
            if order.is_some_and(|order| order.is_lt()) {
                best.clear();
            }
            best.extend(order.is_none_or(|order| order.is_le()).then_some((values, own)));
        }
        Ok(sums)
    }

    fn value(&self, source: &Source, values: &[Datum]) -> Result<Datum, Error> {
        let (expression, derived, fixed) = match source {
            Source::Column(place) => return Ok(values[*place].clone()),
            Source::Derived(expression, derived, fixed) => (expression, derived, fixed),
        };
        let value = derived.evaluate(&[values, fixed].concat()).map_err(|fault| fault.to_string());
        // A table holds only what a key can.
        let mut key = Vec::new();
        value.and_then(|value| expression.put_in_key(&value, &mut key)).map_err(|cause| {
            let named = self.layout.columns.columns().iter().zip(values);
            let named = named.map(|(column, value)| format!("{} = {value}", column.heading));
            Error::usage(format!(
                "for the row with {}, {cause}",
                named.collect::<Vec<_>>().join(", ")
            ))
        })?;
        Ok(expression.take_from_key(&mut &key[..]).expect("it was just put there"))
    }
}
