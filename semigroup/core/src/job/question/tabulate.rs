//! Reads a question's tally.

use super::evaluator::{RawRow, plain_row};
use super::terms::{MAX_KEYS, Question};
use crate::engine::Tally;
use crate::job::tabulation::{Extreme, SoughtClass, Term};
use crate::job::{Comparison, Findings, Tabulation};
use crate::language::{Datum, Subject};
use crate::model::{invariant::Invariant, numerical::NumericalSemigroup};
use crate::{Error, error::refuse_if};
use num_traits::ToPrimitive;

/// A sum is kept apart for each denominator.
const MAX_SUMS: usize = 4 * MAX_KEYS;

fn whole(value: &Datum) -> Option<u32> {
    if let Datum::Number(number) = value { number.numer().to_u32() } else { None }
}

impl Question {
    /// The values of a key's columns, and the items after them. `None` if it is no key of this
    /// question.
    pub(super) fn decode<'a>(&self, mut key: &'a [i64]) -> Option<(Vec<Datum>, &'a [i64])> {
        let values: Vec<_> =
            self.columns().map(|own| own.take_from_key(&mut key)).collect::<Option<_>>()?;
        let is_asked = |(column, value)| {
            let asked = self.layout.asked_values_in(column);
            asked.is_none_or(|asked| whole(value).is_some_and(|value| asked.contains(&value)))
        };
        self.layout.columns.columns().iter().zip(&values).all(is_asked).then_some((values, key))
    }

    /// The denominator and the moment that end the key of a sum, if it is one of this question.
    pub(super) fn decode_end_of_sum(&self, end: &[i64]) -> Option<(i64, usize)> {
        let (denominator, moment) = match *end {
            [denominator] => (denominator, 0),
            [denominator, moment] if moment > 0 => (denominator, moment as usize),
            _ => return None,
        };
        (denominator > 0 && moment < self.moments.len()).then_some((denominator, moment))
    }

    /// Whether a task of this question could have produced the tally, whatever its finds and its
    /// witnesses are.
    pub fn admits(&self, tally: &Tally) -> bool {
        let is_key = |key| self.decode(key).is_some_and(|(_, rest)| rest.is_empty());
        let has_row = |key: &[i64], is_end: &dyn Fn(&[i64]) -> bool| {
            let end = self.decode(key).map(|(_, end)| end).filter(|end| is_end(end));
            end.is_some_and(|end| tally.get(&key[..key.len() - end.len()]) > 0)
        };
        let is_sum = |end: &[i64]| self.decode_end_of_sum(end).is_some();
        let is_extreme = |end: &[i64]| self.extremes.iter().any(|&(own, _)| end == [own as i64]);
        let counted = tally.iter().fold(0, |sum: u128, (_, count)| sum.saturating_add(count));
        let (kept, most) = (tally.finds().len() as u128, counted.min(self.keep as u128));
        tally.iter().all(|(key, _)| is_key(key))
            && tally.sums().all(|(key, _)| has_row(key, &is_sum))
            && tally.minima().all(|(key, _)| has_row(key, &is_extreme))
            && tally.minima().len() == tally.iter().len() * self.extremes.len()
            // A semigroup may be drawn twice.
            && (kept == most || self.layout.sample.is_some() && (1..most).contains(&kept))
            && (kept == 0 || tally.most_finds() == self.keep)
    }

    /// Whether the kept matches of an admitted tally are matches, and its witnesses have their values.
    pub fn admits_matches(&self, tally: &Tally) -> bool {
        let is_match = |own: NumericalSemigroup| {
            plain_row(self, Subject::One(&own), &mut RawRow::new()) == Ok(true)
        };
        tally.finds().all(|find| self.semigroup(find).is_some_and(is_match))
            && self.admits_witnesses(tally, |find, test| {
                self.semigroup(find).is_some_and(|semigroup| test(Subject::One(&semigroup)))
            })
    }

    /// The same for the witnesses alone. `on` applies a test to the semigroup of a find, if it has one.
    pub fn admits_witnesses(
        &self,
        tally: &Tally,
        on: impl Fn(&[u16], &dyn Fn(Subject) -> bool) -> bool,
    ) -> bool {
        tally.minima().all(|(key, least)| {
            on(&least.witness, &|semigroup| {
                let (mut row, mut own) = (RawRow::new(), Tally::default());
                if plain_row(self, semigroup, &mut row) == Ok(true) {
                    self.offer_extremes(&mut own, &row, Vec::new);
                }
                own.minima().any(|(other, found)| other == key && found.value == least.value)
            })
        })
    }

    pub fn check_size(&self, sum: &Tally) -> Result<(), Error> {
        Self::check_numbers(sum.iter().len(), sum.sums().len())
    }

    pub(super) fn check_numbers(rows: usize, sums: usize) -> Result<(), Error> {
        refuse_if(
            rows > MAX_KEYS,
            format!(
                "the breakdown has more than {MAX_KEYS} rows, which is the limit; use fewer or \
                 coarser columns in --by, or narrow it with --where"
            ),
        )?;
        refuse_if(
            sums > MAX_SUMS,
            format!(
                "the values for --mean and --variance have more than {MAX_SUMS} different denominators in all the \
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

    /// What an admitted tally means.
    pub fn findings(&self, tally: &Tally) -> Findings {
        Findings::Counts(self.tabulate(tally))
    }

    pub fn tabulate(&self, tally: &Tally) -> Tabulation {
        let mut counts = Tabulation::new(self.layout.clone());
        let split = |key| {
            let (mut values, end) = self.decode(key).expect("the tally is admitted");
            let hidden = values.split_off(values.len() - self.hidden.len());
            (values, hidden, end)
        };
        for (key, count) in tally.iter() {
            let (values, hidden, _) = split(key);
            self.extremes_in(&hidden).for_each(|own| counts.add_extreme(values.clone(), own));
            counts.add_count(values, count);
        }
        for (key, numerator) in tally.sums() {
            let (values, _, end) = split(key);
            let (denominator, moment) = self.decode_end_of_sum(end).expect("the tally is admitted");
            counts.add_term(values, Term { moment, numerator, denominator });
        }
        for (key, least) in tally.minima() {
            let ((values, _, end), place) = (split(key), least.witness.clone());
            let statistic = end[0] as usize;
            counts.add_extreme(
                values,
                Extreme { statistic, value: least.value, place, sought: None },
            );
        }
        counts
    }

    /// The candidates for the minima and maxima that the values of the hidden columns give.
    fn extremes_in(&self, hidden: &[Datum]) -> impl Iterator<Item = Extreme> {
        let known = |invariant| {
            let place = self.hidden.iter().rposition(|own| own.as_invariant() == Some(invariant));
            place.and_then(|place| whole(&hidden[place]))
        };
        let (genus, frobenius) = (known(Invariant::Genus), known(Invariant::Frobenius));
        let multiplicity = known(Invariant::Multiplicity).unwrap_or(0);
        let first = frobenius.filter(|_| self.is_ordered_by_frobenius()).unwrap_or(0);
        // With no genus or Frobenius number as the goal, a list goes by the largest generator alone.
        let [genus, frobenius] =
            [genus, frobenius].map(|own| own.filter(|_| self.largest_generators.is_none()));
        self.layout.statistics.extremes().zip(hidden).filter_map(move |((statistic, _), value)| {
            let Datum::Number(value) = value else { return None };
            Some(Extreme {
                statistic,
                value: self.signed_for(statistic, *value),
                place: vec![first as u16, multiplicity as u16],
                sought: Some(SoughtClass { multiplicity, genus, frobenius }),
            })
        })
    }

    /// Without a filter, the totals of a question are published values.
    pub fn compare_published(&self, findings: &Findings) -> Result<Comparison, Error> {
        match findings {
            Findings::Counts(counts) if self.is_unfiltered => {
                Comparison::of_totals(counts, self.selection.irreducible)
            }
            _ => Ok(Comparison::default()),
        }
    }
}
