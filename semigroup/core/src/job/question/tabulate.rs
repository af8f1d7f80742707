//! From a question's tally to its table.

use super::evaluator::{Row as RawRow, row_of};
use super::terms::{MAX_KEYS, Question, with_ranges};
use crate::job::{Breakdown, Column, Comparison, Span};
use crate::model::invariant::Invariant;
use crate::model::numerical::NumericalSemigroup;
use crate::output::report::{Mean, Number, Row, Table, not_counted_by};
use crate::{Error, engine::Tally, error::refuse_if};
use num_rational::{BigRational, Rational64};
use std::collections::BTreeMap;

/// A mean's sum is kept apart for each denominator.
const MAX_SUMS: usize = 4 * MAX_KEYS;

impl Question {
    /// The values of a key's columns, and the items after them. `None` if it is no key of this
    /// question.
    fn decode<'a>(&self, mut key: &'a [i64]) -> Option<(Vec<Number>, &'a [i64])> {
        let mut value = |column: &Column| {
            let numerator = *key.split_off_first()?;
            let denominator =
                if column.expression.is_integer() { 1 } else { *key.split_off_first()? };
            let is_reduced =
                denominator > 0 && num_integer::gcd(numerator % denominator, denominator) == 1;
            let is_asked = self
                .asked_values(column)
                .is_none_or(|(first, last)| (first..=last).contains(&numerator));
            (is_reduced && is_asked).then(|| Number(Rational64::new_raw(numerator, denominator)))
        };
        let values = self.columns.columns().iter().map(&mut value).collect::<Option<_>>()?;
        Some((values, key))
    }

    /// The first and the last value of a column that an option fixes.
    fn asked_values(&self, column: &Column) -> Option<(i64, i64)> {
        let invariant = column.expression.as_invariant()?;
        let (_, span) = self.selection.spans().find(|(given, _)| *given == invariant)?;
        let first = self.genera.as_ref().filter(|_| invariant == Invariant::Genus);
        Some((first.map_or(span.first(), |genera| *genera.start()).into(), span.last().into()))
    }

    /// Whether a task of this question could have produced the tally, whatever its finds are.
    pub fn admits(&self, tally: &Tally) -> bool {
        let is_key = |key| self.decode(key).is_some_and(|(_, rest)| rest.is_empty());
        let is_sum = |key: &[i64]| {
            key.split_last()
                .is_some_and(|(&denominator, key)| denominator > 0 && tally.get(key) > 0)
        };
        let counted = tally.iter().fold(0, |sum: u128, (_, count)| sum.saturating_add(count));
        tally.iter().all(|(key, _)| is_key(key))
            && tally.sums().all(|(key, _)| self.mean.is_some() && is_sum(key))
            && tally.finds().len() as u128 == counted.min(self.keep as u128)
            && (tally.finds().len() == 0 || tally.most_finds() == self.keep)
    }

    pub fn is_match(&self, find: &[u16]) -> bool {
        self.semigroup(find).is_some_and(|s| row_of(self, &s, &mut RawRow::new()) == Ok(true))
    }

    pub fn check_size(&self, sum: &Tally) -> Result<(), Error> {
        refuse_if(
            sum.iter().len() > MAX_KEYS,
            format!(
                "the breakdown has more than {MAX_KEYS} rows, which is the limit; use fewer or \
                 coarser columns in --by, or narrow it with --where"
            ),
        )?;
        refuse_if(
            sum.sums().len() > MAX_SUMS,
            format!(
                "the values for --mean have more than {MAX_SUMS} different denominators in all the \
                 rows, which is the limit; round them, as with floor(1000 * x)"
            ),
        )
    }

    /// The semigroups of some finds.
    pub fn semigroups<'a>(
        &self,
        finds: impl Iterator<Item = &'a [u16]>,
    ) -> Vec<NumericalSemigroup> {
        finds.filter_map(|find| self.semigroup(find)).collect()
    }

    /// The error of a failure with this witness, if it is real.
    pub fn confirm(&self, witness: &[u16]) -> Option<Error> {
        self.error_on(&self.semigroup(witness)?)
    }

    /// The count at the last value of each range.
    pub fn total(&self, tally: &Tally) -> Result<u128, Error> {
        Ok(self.sum_by(tally, &[])?.into_values().next().map_or(0, |(count, _)| count))
    }

    /// Counts and sums by the columns at `places`. Of an option's values that these leave out, only
    /// the last is taken.
    fn sum_by(&self, tally: &Tally, places: &[usize]) -> Result<Sums, Error> {
        let columns = self.columns.columns().iter().enumerate();
        let hidden = columns.filter(|(place, _)| !places.contains(place));
        let lasts: Vec<_> =
            hidden.filter_map(|(place, c)| Some((place, self.asked_values(c)?.1))).collect();
        let row = |key| {
            let (values, rest) = self.decode(key)?;
            let is_last = lasts.iter().all(|&(place, last)| values[place] == last.into());
            is_last.then(|| (places.iter().map(|&place| values[place]).collect::<Vec<_>>(), rest))
        };
        let mut sums = Sums::new();
        for (key, count) in tally.iter() {
            if let Some((values, _)) = row(key) {
                let (sum, _) = sums.entry(values).or_default();
                *sum = sum.checked_add(count).ok_or_else(Error::overflow)?;
            }
        }
        for (key, numerator) in tally.sums() {
            if let Some((values, &[denominator])) = row(key) {
                sums.entry(values).or_default().1.push((numerator, denominator));
            }
        }
        Ok(sums)
    }

    /// The table by `by`, or by the question's own breakdown.
    pub fn table(&self, tally: &Tally, by: Option<&Breakdown>) -> Result<Table, Error> {
        let by = by.unwrap_or(&self.by);
        let shown = with_ranges(self.selection, by);
        let place = |column: &Column| {
            let place =
                self.columns.columns().iter().position(|own| own.expression == column.expression);
            place.ok_or_else(|| not_counted_by(&column.heading))
        };
        let mut sums =
            self.sum_by(tally, &shown.columns().iter().map(place).collect::<Result<Vec<_>, _>>()?)?;
        let mut columns: Vec<String> = shown.columns().iter().map(|c| c.heading.clone()).collect();
        if by.is_empty() {
            // Each line that was asked for is printed, even with a count of 0.
            let mut lines = vec![Vec::new()];
            for (first, last) in shown.columns().iter().filter_map(|c| self.asked_values(c)) {
                let extend = |line: Vec<Number>| {
                    (first..=last).map(move |value| [&line[..], &[value.into()]].concat())
                };
                lines = lines.into_iter().flat_map(extend).collect();
            }
            for line in lines {
                sums.entry(line).or_default();
            }
        }
        if let Some((goal, span)) = self.selection.spans().next().filter(|_| shown.is_empty()) {
            columns.push(goal.name().into());
            let line = vec![i64::from(Span::last(span)).into()];
            sums = sums.into_values().map(|sum| (line.clone(), sum)).collect();
        }
        let row = |(values, (count, terms)): (_, (u128, Vec<_>))| {
            let mean = self.mean.as_ref().filter(|_| count > 0).map(|_| mean_of(&terms, count));
            Row { values, count, mean }
        };
        Ok(Table {
            columns,
            rows: sums.into_iter().map(row).collect(),
            has_mean: self.mean.is_some(),
        })
    }

    /// Without a filter, the totals of a question are published values.
    pub fn compare_published(&self, tally: &Tally) -> Result<Comparison, Error> {
        let mut comparison = Comparison::default();
        let mut spans = self.selection.spans();
        let (Some((goal, span)), None, true) = (spans.next(), spans.next(), self.is_unfiltered)
        else {
            return Ok(comparison);
        };
        let place = self.columns.place_of(goal);
        let sums = self.sum_by(tally, place.as_slice())?;
        let first = self.genera.as_ref().map_or(span.first(), |genera| *genera.start());
        for (value, published) in Comparison::published(goal, self.selection.irreducible) {
            if (first..=span.last()).contains(&value) {
                let line: Vec<Number> = place.iter().map(|_| i64::from(value).into()).collect();
                let ours = sums.get(&line).map_or(0, |(count, _)| *count);
                comparison.check(format!("{} {value}", goal.name()), ours, published);
            }
        }
        Ok(comparison)
    }
}

/// For each row its count, and the terms of its sum as numerators and denominators.
type Sums = BTreeMap<Vec<Number>, (u128, Vec<(i128, i64)>)>;

fn mean_of(terms: &[(i128, i64)], count: u128) -> Mean {
    // Halving keeps the denominators of a long sum small for most of the way.
    fn sum(terms: &[(i128, i64)]) -> BigRational {
        match *terms {
            [] => BigRational::default(),
            [(numerator, denominator)] => BigRational::new(numerator.into(), denominator.into()),
            _ => sum(&terms[..terms.len() / 2]) + sum(&terms[terms.len() / 2..]),
        }
    }
    Mean(Box::new(sum(terms) / BigRational::from_integer(count.into())))
}
