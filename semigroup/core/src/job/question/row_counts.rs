//! The rows of the matches that one thread has seen, on their way into a tally.

use super::evaluator::{RawRow, plain_row};
use super::terms::Question;
use crate::language::{Fraction, Subject};
use crate::{Error, engine::Tally, output::report::Measure};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// With this many rows, a tally is large enough to hand over.
const MANY_ROWS: usize = 50_000;
/// The index of the counter for all that does not match.
pub(super) const REJECTED: u32 = 0;

pub(crate) struct RowCounts {
    question: Arc<Question>,
    /// That of the semigroup in hand.
    pub(super) row: RawRow,
    /// The index of each row's counter. A counter gains one at a time, so it cannot overflow.
    rows: FxHashMap<RawRow, u32>,
    pub(super) counters: Vec<u64>,
    pub(super) tally: Tally,
}

impl RowCounts {
    pub fn new(question: Arc<Question>) -> Self {
        let (row, rows, tally) = Default::default();
        Self { question, row, rows, counters: vec![0], tally }
    }

    /// Takes one semigroup, and says whether it matches. `find` gives its place in the list. An
    /// error is the cause alone.
    pub fn add(&mut self, semigroup: Subject, find: impl Fn() -> Vec<u16>) -> Result<bool, String> {
        let holds = plain_row(&self.question, semigroup, &mut self.row)?;
        if holds {
            let index = self.counter_of_row();
            self.counters[index as usize] += 1;
            self.question.offer_extremes(&mut self.tally, &self.row, find);
        }
        Ok(holds)
    }

    pub(super) fn counter_of_row(&mut self) -> u32 {
        // With no columns there is one row.
        if self.row.is_empty() && self.counters.len() > 1 {
            return 1;
        }
        self.rows.get(&self.row).copied().unwrap_or_else(|| {
            self.counters.push(0);
            self.rows.insert(self.row.clone(), self.counters.len() as u32 - 1);
            self.counters.len() as u32 - 1
        })
    }

    /// Whether it holds as much as one result should.
    pub fn is_full(&self) -> bool {
        let tally = &self.tally;
        self.counters.len() + tally.len() - tally.finds().len() > MANY_ROWS
    }

    /// Whether to [`fold`](Self::fold). With statistics, the counters can be far more than the keys.
    pub fn has_many_counters(&self) -> bool {
        self.counters.len() > MANY_ROWS / 2
    }

    /// Moves the counters into the tally, and gives that.
    pub fn fold(&mut self) -> Result<&mut Tally, Error> {
        self.fold_with(|_| None::<fn() -> Vec<u16>>).map(|()| &mut self.tally)
    }

    /// The same. `first` gives the first semigroup of a counter, if that was not [added](Self::add).
    pub(super) fn fold_with<Find: Fn() -> Vec<u16>>(
        &mut self,
        first: impl Fn(u32) -> Option<Find>,
    ) -> Result<(), Error> {
        let counters = std::mem::replace(&mut self.counters, vec![0]);
        self.rows.drain().try_for_each(|(row, index)| {
            if let Some(find) = first(index) {
                self.question.offer_extremes(&mut self.tally, &row, find);
            }
            self.question.add_row(&mut self.tally, &row, counters[index as usize].into())
        })
    }
}

impl Question {
    /// The end of the key of a sum.
    pub(super) fn end_of_sum_key(denominator: i64, moment: usize) -> impl Iterator<Item = i64> {
        [denominator].into_iter().chain((moment > 0).then_some(moment as i64))
    }

    /// What each semigroup of a row adds to each sum: a numerator, and the denominator in its key.
    pub(super) fn summands(&self, operands: &[[i64; 2]]) -> impl Iterator<Item = (i128, i64)> {
        self.moments.iter().map(move |(moment, operand)| {
            let [numerator, denominator] = operands[*operand];
            (i128::from(numerator).pow(1 + u32::from(moment.is_square)), denominator)
        })
    }

    pub(super) fn add_row(&self, tally: &mut Tally, row: &[i64], count: u128) -> Result<(), Error> {
        let (key, operands) = self.split_row(row);
        for (moment, (numerator, denominator)) in self.summands(operands).enumerate() {
            let sum = i128::try_from(count).ok().and_then(|count| count.checked_mul(numerator));
            let key = key.iter().copied().chain(Self::end_of_sum_key(denominator, moment));
            tally.try_add_sum(&key.collect::<Vec<_>>(), sum.ok_or_else(Error::sum_overflow)?)?;
        }
        tally.try_add(key, count)
    }

    /// The value of a minimum, or the negated value of a maximum.
    pub(super) fn signed_for(&self, statistic: usize, value: Fraction) -> Fraction {
        if self.layout.statistics.all()[statistic].measure == Measure::Max { -value } else { value }
    }

    pub(super) fn offer_extremes(
        &self,
        tally: &mut Tally,
        row: &[i64],
        find: impl Fn() -> Vec<u16>,
    ) {
        let (key, operands) = self.split_row(row);
        for &(statistic, operand) in &self.extremes {
            let [numerator, denominator] = operands[operand].map(i128::from);
            let value = self.signed_for(statistic, Fraction::new_raw(numerator, denominator));
            tally.offer_minimum(&[key, &[statistic as i64]].concat(), value, &find);
        }
    }
}
