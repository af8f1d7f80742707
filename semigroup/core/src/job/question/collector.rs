//! One thread's evaluation of a question, and what it has found so far.

use super::evaluator::{CompiledRow, RawRow, plain_row};
use super::row_counts::{REJECTED, RowCounts};
use super::{memo::Memo, terms::Question};
use crate::Error;
use crate::engine::{Failure, Tally};
use crate::language::{Cell, Expression, Subject};
use crate::model::invariant::{Invariant, Packed, Semigroup};
use crate::output::report::{LineFormat, Lines};
use std::{cmp::Ordering, sync::Arc};

const MANY_BYTES: usize = 1 << 20;

/// What some semigroups share. A value that the question does not read may be anything.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct ClassOf {
    pub genus: i64,
    pub multiplicity: i64,
    pub frobenius: i64,
    pub largest_generator: i64,
}

pub(crate) struct Collector {
    question: Arc<Question>,
    compiled: CompiledRow,
    memo: Option<Memo>,
    tuples: Vec<u64>,
    counts: RowCounts,
    /// For a minimum or a maximum: the first packed semigroup of each counter, or else the default.
    firsts: Vec<Packed>,
    /// For a list: its format, how many lines are wanted at most, and those so far.
    list: Option<(LineFormat, usize, Lines)>,
    /// Matches that wait to be put in order, and the first among their batches that fails.
    unsettled: Vec<Packed>,
    failing: Option<Packed>,
    failure: Option<Failure>,
}

/// The order of a list, which is that of [`Question::find`], for semigroups of one goal. A count's
/// goal may hold Frobenius numbers that a list takes one after another.
fn list_order(question: &Question) -> impl Fn(&Packed, &Packed) -> Ordering + Copy + use<> {
    order(question.is_ordered_by_frobenius() && !question.keeps_by_gaps_alone)
}

fn order(by_frobenius: bool) -> impl Fn(&Packed, &Packed) -> Ordering + Copy {
    move |a, b| {
        if by_frobenius && a.gaps.leading_zeros() != b.gaps.leading_zeros() {
            return a.gaps.cmp(&b.gaps);
        }
        let differing = a.gaps ^ b.gaps;
        let least = differing & differing.wrapping_neg();
        (a.gaps & least).cmp(&(b.gaps & least))
    }
}

/// Whether all that the question names may be computed for every semigroup. A costly invariant
/// must not be, if a condition could have spared it.
fn may_read_ahead(question: &Question) -> bool {
    let reads = question.reads();
    let is_name = |expression: &Expression| expression.as_invariant().is_some();
    reads.nanoseconds() == 0.0
        || reads.iter().count() == 1
        || question.filter.is_empty() && question.expressions().all(is_name)
}

impl Collector {
    pub fn new(question: Arc<Question>) -> Self {
        Self {
            compiled: CompiledRow::new(&question),
            memo: Memo::new(question.reads()).filter(|_| may_read_ahead(&question)),
            counts: RowCounts::new(question.clone()),
            question,
            tuples: Vec::new(),
            firsts: Vec::new(),
            list: None,
            unsettled: Vec::new(),
            failing: None,
            failure: None,
        }
    }

    pub(super) fn for_list(question: Arc<Question>, format: LineFormat, most: usize) -> Self {
        Self { list: Some((format, most, Lines::default())), ..Self::new(question) }
    }

    /// Whether nothing that is visited now can matter.
    pub fn is_over(&self) -> bool {
        self.failure.is_some()
            || self.list.as_ref().is_some_and(|(_, most, lines)| lines.count() >= *most)
    }

    /// Takes one semigroup. For a list they must come in its order.
    pub fn visit(&mut self, semigroup: &impl Semigroup) {
        if self.is_over() {
            return;
        }
        match self.counts.add(Subject::One(semigroup), || self.question.find(semigroup)) {
            Ok(holds) => _ = holds && self.record(semigroup),
            Err(cause) => self.failure = Some(self.question.failure(semigroup, &cause)),
        }
    }

    /// Takes semigroups in any order, far faster. All that come before the next [`settle`] belong
    /// to one goal, and follow on in the list. Their generators must be given.
    ///
    /// [`settle`]: Self::settle
    #[inline(always)]
    pub fn visit_packed(&mut self, batch: &[Packed]) {
        let collects = self.question.lists || self.question.keep > 0;
        let witnesses =
            self.question.keeps_witnesses().then(|| self.question.is_ordered_by_frobenius());
        let Some(mut memo) = self.memo.take() else {
            for semigroup in batch {
                let index = self.classify(semigroup).unwrap_or(REJECTED);
                self.count(index, semigroup, collects, witnesses);
            }
            return;
        };
        let mut tuples = std::mem::take(&mut self.tuples);
        memo.tuples(batch, &mut tuples);
        let mut place = 0;
        loop {
            if !collects && witnesses.is_none() {
                place += memo.count_known(&tuples[place..], &mut self.counts.counters);
            }
            let Some((&tuple, semigroup)) = tuples.get(place).zip(batch.get(place)) else { break };
            place += 1;
            let slot = memo.slot(tuple);
            if slot.0 != tuple {
                let Some(index) = self.classify(semigroup) else { continue };
                *slot = (tuple, index);
            }
            self.count(slot.1, semigroup, collects, witnesses);
        }
        (self.memo, self.tuples) = (Some(memo), tuples);
    }

    /// If witnesses are kept, `witnesses` says whether a list goes by Frobenius number. All the
    /// semigroups of a counter have one goal, since each range is a column.
    #[inline(always)]
    fn count(&mut self, index: u32, semigroup: &Packed, collects: bool, witnesses: Option<bool>) {
        self.counts.counters[index as usize] += 1;
        if let Some(by_frobenius) = witnesses {
            if self.firsts.len() <= index as usize {
                self.firsts.resize(self.counts.counters.len(), Packed::default());
            }
            let first = &mut self.firsts[index as usize];
            if first.gaps == 0 || order(by_frobenius)(semigroup, first).is_lt() {
                *first = *semigroup;
            }
        }
        if collects && index != REJECTED {
            self.unsettled.push(*semigroup);
        }
    }

    /// The index of the semigroup's counter, or `None` if it or an earlier one fails.
    #[inline(never)]
    fn classify(&mut self, semigroup: &Packed) -> Option<u32> {
        if self
            .failing
            .is_some_and(|failing| list_order(&self.question)(&failing, semigroup).is_lt())
        {
            return None;
        }
        let outcome = match self.compiled.evaluate(semigroup, &mut self.counts.row) {
            Some(holds) => Ok(holds),
            None => plain_row(&self.question, Subject::One(semigroup), &mut self.counts.row),
        };
        let holds = outcome.map_err(|_| self.failing = Some(*semigroup)).ok()?;
        Some(if holds { self.counts.counter_of_row() } else { REJECTED })
    }

    /// Lists or keeps the matches among the packed semigroups since the last call.
    pub fn settle(&mut self) {
        let mut matches = std::mem::take(&mut self.unsettled);
        let list_order = list_order(&self.question);
        if let Some(failing) = &self.failing {
            matches.retain(|semigroup| list_order(semigroup, failing).is_lt());
        }
        let wanted = self.list.as_ref().map_or(self.question.keep, |(_, most, _)| *most);
        if matches.len() > wanted {
            matches.select_nth_unstable_by(wanted, list_order);
            matches.truncate(wanted);
        }
        matches.sort_unstable_by(list_order);
        if self.failure.is_none() {
            // Once one is too late to be kept, so are the others.
            matches.iter().all(|semigroup| self.record(semigroup));
        }
        matches.clear();
        self.unsettled = matches;
        if let Some(failing) = self.failing.take() {
            self.visit(&failing);
        }
    }

    /// Whether the match went into the list, or among those kept.
    fn record(&mut self, semigroup: &impl Semigroup) -> bool {
        match (&mut self.list, self.question.keep) {
            (Some((format, _, lines)), _) => {
                lines.push(*format, semigroup);
                true
            }
            (None, 0) => false,
            (None, keep) => self.counts.tally.offer(&self.question.find(semigroup), keep),
        }
    }

    /// Takes `count` semigroups at once, if the question [`takes_classes`](Question::takes_classes).
    pub fn add_class(&mut self, class: ClassOf, count: u128) {
        let outcome = self.question.row_of_class(class, &mut self.counts.row);
        self.add_outcome(outcome, count);
    }

    /// The same for `count` semigroups that agree with `model` in all that the question reads.
    pub fn add_alike(&mut self, model: &impl Semigroup, count: u128) {
        let outcome = plain_row(&self.question, Subject::One(model), &mut self.counts.row);
        self.add_outcome(outcome, count);
    }

    /// The same for a cell that holds all that the question reads. No expression may fail.
    pub fn add_cell(&mut self, cell: &Cell, count: u128) {
        let outcome = plain_row(&self.question, Subject::Cell(cell), &mut self.counts.row);
        self.add_outcome(outcome, count);
    }

    fn add_outcome(&mut self, outcome: Result<bool, String>, count: u128) {
        let added = outcome.map_err(Error::usage).and_then(|holds| match holds {
            true => self.question.add_row(&mut self.counts.tally, &self.counts.row, count),
            false => Ok(()),
        });
        if let Err(error) = added {
            self.failure.get_or_insert(Failure { error, witness: Vec::new() });
        }
    }

    /// Whether it holds as much as one result, or one piece of a list, should.
    pub fn is_full(&self) -> bool {
        self.is_over()
            || self.counts.is_full()
            || self.list.as_ref().is_some_and(|(.., lines)| lines.size() > MANY_BYTES)
    }

    /// Moves the counters into the tally if they are many.
    pub fn tidy(&mut self) {
        if self.counts.has_many_counters() {
            self.fold_counters();
        }
    }

    fn fold_counters(&mut self) {
        // With no counter but that of the rejected, nothing that is remembered goes out of date.
        if self.counts.counters.len() == 1 {
            return;
        }
        let (question, firsts) = (&self.question, &self.firsts);
        let first = |index: u32| {
            firsts.get(index as usize).filter(|own| own.gaps != 0).map(|own| || question.find(own))
        };
        if let Err(error) = self.counts.fold_with(first) {
            self.failure.get_or_insert(Failure { error, witness: Vec::new() });
        }
        self.firsts.clear();
        self.memo.iter_mut().for_each(Memo::forget);
    }

    /// All that was counted since the last call.
    pub fn drain(&mut self) -> Result<Tally, Failure> {
        self.fold_counters();
        let tally = std::mem::take(&mut self.counts.tally);
        self.failure.take().map_or(Ok(tally), Err)
    }

    /// The lines since the last call, and the failure that came after them, if any.
    pub(super) fn take_lines(&mut self) -> (Lines, Option<Failure>) {
        let lines = self.list.as_mut().map(|(.., lines)| std::mem::take(lines));
        (lines.unwrap_or_default(), self.failure.take())
    }
}

impl Question {
    /// Whether a class matches, and if so its row. An error is the cause alone.
    pub fn row_of_class(&self, class: ClassOf, row: &mut RawRow) -> Result<bool, String> {
        let values = &[(Invariant::LargestGenerator, class.largest_generator)];
        let cell =
            Cell { values, ..Cell::of_class(class.genus, class.multiplicity, class.frobenius) };
        plain_row(self, Subject::Cell(&cell), row)
    }

    /// The error that an expression has on a semigroup, if any.
    pub fn error_on(&self, semigroup: &impl Semigroup) -> Option<Error> {
        let cause = plain_row(self, Subject::One(semigroup), &mut RawRow::new()).err()?;
        Some(self.failure(semigroup, &cause).error)
    }
}
