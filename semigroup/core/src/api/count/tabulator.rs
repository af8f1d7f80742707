//! Makes a table of semigroups that are handed over one by one.

use super::Count;
use crate::engine::Settings;
use crate::job::question::{Question, RowCounts};
use crate::job::{Answer, Breakdown, Column, Extreme, Findings, Matches, Request, Results};
use crate::job::{TableOptions, Tabulation, View};
use crate::language::{Datum, Expression, Subject};
use crate::model::numerical::{Examined, NumericalSemigroup};
use crate::{Error, engine::Tally, error::refuse_if};
use std::{collections::BTreeMap, sync::Arc};

/// So many rows may be told apart by the caller's own values.
const MAX_GROUPS: usize = 1_000_000;

/// It serves a file, and Python's functions, whose values are further columns.
pub struct Tabulator {
    request: Request,
    view: View,
    question: Arc<Question>,
    further: Vec<Column>,
    /// By the values of the further columns.
    groups: BTreeMap<Vec<Datum>, RowCounts>,
    kept: Vec<NumericalSemigroup>,
    seen: u64,
}

impl Count {
    /// What makes this count's table from the matches of [`listed`](Self::listed), with further
    /// columns that have these headings.
    #[doc(hidden)]
    pub fn tabulator(&self, headings: Vec<String>) -> Result<Tabulator, Error> {
        let (request, view) = self.request_and_view()?;
        refuse_if(
            self.options.dimension.or(self.options.table.sample).is_some(),
            "a function in a table does not go with dimension or sample; use an expression, or \
             Counter on what semigroups() or sample() gives",
        )?;
        Tabulator::new(Request { filter: None, ..request }, view, headings)
    }

    /// The count whose list has each semigroup of this one's table.
    #[doc(hidden)]
    pub fn listed(&self) -> Result<Self, Error> {
        let genera = Question::of_any(&self.request_and_view()?.0).genera;
        Ok(self.clone().with(|options| {
            options.table = TableOptions::default();
            options.matching.selection.genus = genera.map(Into::into);
        }))
    }

    fn request_and_view(&self) -> Result<(Request, View), Error> {
        if self.has_file() { Request::of_file(&self.options) } else { Request::new(&self.options) }
    }
}

impl Tabulator {
    pub(super) fn new(request: Request, view: View, headings: Vec<String>) -> Result<Self, Error> {
        let question = Arc::new(Question::of_given(&request));
        question.check_ranges()?;
        let column =
            |(number, heading)| Column { heading, expression: Expression::placeholder(number) };
        let further: Vec<_> = headings.into_iter().enumerate().map(column).collect();
        let view = view.with_columns(&further);
        view.check(&request)?;
        let (groups, kept) = Default::default();
        Ok(Self { request, view, question, further, groups, kept, seen: 0 })
    }

    /// Takes the next semigroup, with a value for each further column, and says whether it matches.
    ///
    /// # Errors
    /// If an expression has no value for it, or the table grows past the limits.
    pub fn add(
        &mut self,
        semigroup: &NumericalSemigroup,
        values: Vec<Datum>,
    ) -> Result<bool, Error> {
        assert_eq!(values.len(), self.further.len(), "each further column needs a value");
        let counts =
            self.groups.entry(values).or_insert_with(|| RowCounts::new(self.question.clone()));
        self.seen += 1;
        // Its place and its generators, each in four parts with the highest first.
        let numbers =
            || [self.seen].into_iter().chain(semigroup.minimal_generators().iter().copied());
        let find = || {
            numbers().flat_map(|number| [48, 32, 16, 0].map(|at| (number >> at) as u16)).collect()
        };
        let holds =
            counts.add(Subject::One(&Examined::new(semigroup)), find).map_err(Error::usage)?;
        if counts.has_many_counters() {
            self.question.check_size(counts.fold()?)?;
        }
        if holds && self.kept.len() < self.request.keep {
            self.kept.push(semigroup.clone());
        }
        if self.groups.len() > MAX_GROUPS {
            return Err(Error::usage(format!(
                "the table has more than {MAX_GROUPS} rows, which is the limit"
            )));
        }
        Ok(holds)
    }

    /// # Errors
    /// If the table is past the limits.
    pub fn answer(self) -> Result<Answer, Error> {
        let Self { request, view, question, further, groups, kept, .. } = self;
        let mut layout = question.layout.clone();
        layout.columns = Breakdown::of_columns([layout.columns.columns(), &further].concat())?;
        let mut all = Tabulation::new(layout);
        for (values, mut counts) in groups {
            let tally: &Tally = counts.fold()?;
            question.check_size(tally)?;
            all.extend(&question.tabulate(tally), &values);
        }
        let first = move |most| kept.iter().take(most).cloned().collect();
        let results = Results {
            findings: Findings::Counts(all),
            matches: (request.keep > 0).then(|| Matches::new(request.keep, first)),
            request,
            job: None,
            witnesses: Box::new(|best: &[(&[Datum], &Extreme)], _: &Settings| {
                Ok(generators_in(&best[0].1.place))
            }),
        };
        Answer::new(results, view, &Settings::new())
    }
}

fn generators_in(find: &[u16]) -> Datum {
    let number =
        |parts: &[u16]| parts.iter().fold(0, |number: u64, &part| number << 16 | u64::from(part));
    Datum::integers(find.chunks(4).skip(1).map(number))
}
