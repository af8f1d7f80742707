//! Rows whose counts have signs, for a route that adds and subtracts sets of semigroups.
//!
//! Such a tally has only sums. A key is that of a sum, or that of a row and then [`COUNT`]. A row
//! may stand for no semigroup, and cancel only in the whole job.

use super::evaluator::{RawRow, plain_key, plain_row};
use super::terms::{MAX_KEYS, Question};
use crate::engine::{Failure, Tally};
use crate::job::{Findings, Moment};
use crate::language::{Cell, Datum, Expression, Subject};
use crate::{Error, model::invariant::Semigroup};
use std::sync::Arc;

const COUNT: i64 = 0;

pub(crate) struct SignedRows {
    question: Arc<Question>,
    row: RawRow,
    tally: Tally,
    error: Option<Error>,
}

impl SignedRows {
    /// The question must have [`summand_bits`](Question::summand_bits).
    pub fn new(question: Arc<Question>) -> Self {
        Self { question, row: RawRow::new(), tally: Tally::default(), error: None }
    }

    /// Adds the semigroups of a cell `count` times.
    pub fn add_cell(&mut self, cell: &Cell, count: i128) {
        self.add(Subject::Cell(cell), count);
    }

    pub fn add_semigroup(&mut self, semigroup: &impl Semigroup) {
        self.add(Subject::One(semigroup), 1);
    }

    /// No expression fails on a semigroup, so a cell on which one does is empty, and every task may
    /// leave it out.
    fn add(&mut self, subject: Subject, count: i128) {
        if plain_row(&self.question, subject, &mut self.row) != Ok(true) {
            return;
        }
        let (key, operands) = self.question.split_row(&self.row);
        let (length, summands) = (key.len(), self.question.summands(operands).collect::<Vec<_>>());
        self.row.truncate(length);
        self.add_sum(COUNT, 0, Some(count));
        for (moment, (numerator, denominator)) in summands.into_iter().enumerate() {
            self.add_sum(denominator, moment, numerator.checked_mul(count));
        }
    }

    /// The same where the cell does not fix the expression of the [one sum](Question::only_sum).
    /// One [atom](Expression::atoms) of that gains `sum`.
    pub fn add_atom(&mut self, cell: &Cell, count: i128, atom: usize, sum: i128) {
        if plain_key(&self.question, Subject::Cell(cell), &mut self.row) != Ok(true) {
            return;
        }
        let summed = self.question.only_sum().expect("only one sum has atoms");
        let Some([constant, coefficient]) = summed.constant_and_coefficient(cell, atom) else {
            return self.overflow();
        };
        self.add_sum(COUNT, 0, Some(count));
        for (fraction, times) in [(constant, count), (coefficient, sum)] {
            match i64::try_from(*fraction.denom()) {
                Ok(denominator) => {
                    self.add_sum(denominator, 0, fraction.numer().checked_mul(times))
                }
                Err(_) => self.overflow(),
            }
        }
    }

    fn add_sum(&mut self, denominator: i64, moment: usize, term: Option<i128>) {
        let length = self.row.len();
        self.row.extend(Question::end_of_sum_key(denominator, moment));
        if term.is_none_or(|term| term != 0 && self.tally.try_add_sum(&self.row, term).is_err()) {
            self.overflow();
        }
        self.row.truncate(length);
    }

    /// Fails the job, for a sum that would pass 128 bits.
    pub fn overflow(&mut self) {
        self.error = Some(Error::sum_overflow());
    }

    /// Whether it holds as much as one result should.
    pub fn is_full(&self) -> bool {
        self.error.is_some() || self.tally.len() > MAX_KEYS / 10
    }

    /// All that was added since the last call.
    pub fn drain(&mut self) -> Result<Tally, Failure> {
        let tally = std::mem::take(&mut self.tally);
        self.error.take().map_or(Ok(tally), |error| Err(Failure { error, witness: Vec::new() }))
    }
}

impl Question {
    /// A bound on the bits of what one semigroup adds to a sum, or 0 if there is none. `None` unless
    /// every column is a number, and bounds show that no expression fails, or passes 64 bits, on a
    /// semigroup that it is asked of.
    pub fn summand_bits(&self) -> Option<u32> {
        let (filter, ranges) = (Expression::all(self.filter.clone()), self.ranges());
        let bits =
            |value: &Expression| value.bits_where(&filter, &ranges).filter(|&bits| bits < 64);
        let is_safe = !filter.outlook(&ranges).may_fail
            && self.columns().all(|column| column.is_number() && bits(column).is_some());
        let widen = |most: u32, (moment, _): &(Moment, _)| {
            Some(most.max(bits(&moment.expression)? << u32::from(moment.is_square)))
        };
        self.moments.iter().try_fold(0, widen).filter(|_| is_safe)
    }

    /// As [`admits`](Self::admits), for a signed tally.
    pub fn admits_signed(&self, tally: &Tally) -> bool {
        let is_end = |end: &[i64]| end == [COUNT] || self.decode_end_of_sum(end).is_some();
        let is_key = |key| self.decode(key).is_some_and(|(_, end)| is_end(end));
        tally.len() == tally.sums().len() && tally.sums().all(|(key, _)| is_key(key))
    }

    pub fn check_signed_size(&self, sum: &Tally) -> Result<(), Error> {
        if sum.len() <= MAX_KEYS {
            return Ok(());
        }
        let rows = sum.sums().filter(|(key, _)| key.last() == Some(&COUNT)).count();
        Self::check_numbers(rows, sum.len() - rows)
    }

    /// What the admitted signed tally of a whole job means.
    pub fn signed_findings(&self, signed: &Tally) -> Result<Findings, Error> {
        let uncancelled = || {
            Error::failure(
                "the terms of the job do not cancel as they must, so the result is withheld; \
                 suspect the hardware, and count again with --simd portable, or run `coordinator verify \
                 --recount all`",
            )
        };
        let mut tally = Tally::default();
        for (key, sum) in signed.sums() {
            match key.split_last() {
                Some((&COUNT, row)) => {
                    tally.try_add(row, sum.try_into().map_err(|_| uncancelled())?)
                }
                _ => tally.try_add_sum(key, sum),
            }?;
        }
        if self.admits(&tally) { Ok(self.findings(&tally)) } else { Err(uncancelled()) }
    }

    /// What some tasks add to the total. Terms cancel within each class, so that is a true count
    /// if the filter reads only the class. Otherwise it is 0.
    pub fn signed_total_so_far(&self, signed: &Tally) -> u128 {
        if !self.filter.iter().all(|condition| condition.reads().follows_from_class()) {
            return 0;
        }
        let is_in_total = |key: &[i64]| match self.decode(key) {
            Some((values, &[COUNT])) => {
                let mut columns = self.layout.columns.columns().iter().zip(values);
                columns.all(|(column, value)| {
                    let last = self.layout.asked_values_in(column).map(|values| *values.end());
                    last.is_none_or(|last| value == Datum::integer(last))
                })
            }
            _ => false,
        };
        let counts = signed.sums().filter(|(key, _)| is_in_total(key));
        counts.fold(0, |sum: i128, (_, count)| sum.wrapping_add(count)).try_into().unwrap_or(0)
    }
}
