//! What a kind of job supplies.

use super::{Comparison, Findings, Request};
use crate::engine::{AnyCountedTree, Settings, Shard, Tally};
use crate::language::Datum;
use crate::{
    Error, engine::simd::Simd, model::numerical::NumericalSemigroup, output::report::LineFormat,
};
use std::{io::Write, sync::Arc};

/// A [`CountedTree`](crate::engine::CountedTree) that knows what its tallies mean.
pub(crate) trait JobKind: AnyCountedTree {
    /// Whether a task of this job could have produced the tally's keys and counts. It is asked at
    /// every reading of a sum.
    fn admits(&self, tally: &Tally) -> bool;

    /// Whether the kept matches of an admitted tally are matches, which may take long to see.
    fn admits_matches(&self, _: &Tally) -> bool {
        true
    }

    /// Turns a sum of admitted tallies into what the user asked for. It is also called on the sum
    /// of an unfinished job, unless there is a [`signed_total`](Self::signed_total).
    fn findings(&self, raw: &Tally) -> Result<Findings, Error>;

    /// For a job in which only the whole sum has rows, as when its tallies have signs: what an
    /// unfinished sum is known to add to the total.
    fn signed_total(&self, _raw: &Tally) -> Option<u128> {
        None
    }

    /// The first matches of a question, up to `most`, which is no more than it keeps.
    fn matches(&self, _raw: &Tally, _most: usize) -> Vec<NumericalSemigroup> {
        Vec::new()
    }

    /// The minimal generators of the witness of a minimum or a maximum in an admitted tally.
    fn generators(&self, find: &[u16]) -> Datum {
        Datum::integers(generators_in(find).iter().copied())
    }

    /// A count that each process makes for itself before it can run any task.
    fn preparation(&self) -> Option<Arc<dyn JobKind>> {
        None
    }

    /// Says how many threads that count may take. If it has not been made when a task needs it,
    /// it is made then.
    fn allow_threads(&self, _: usize) {}

    /// Makes that count now.
    fn prepare(&self, _: &Settings) -> Result<(), Error> {
        Ok(())
    }

    /// Writes the matches of a request that [`lists`](Request::lists), and says how many.
    fn list(
        &self,
        _: ListOptions,
        _: &Settings,
        _: &mut (dyn Write + Send),
    ) -> Result<usize, Error> {
        unreachable!("a route that cannot list is unfit for a request that lists")
    }

    /// Sets a finished job's findings against the published values that they cover.
    fn compare_published(&self, findings: &Findings) -> Result<Comparison, Error>;

    /// Runs the kernel on small cases with known answers, in a fraction of a second.
    fn self_test(&self, simd: Simd) -> Result<(), Error>;

    /// How it counts, and why that serves, for `--explain`.
    fn explain(&self) -> String;

    /// Whether paths begin with the multiplicity and the Frobenius number.
    fn has_classes(&self) -> bool {
        false
    }

    /// The first class that was asked for among those that follow from this walked one.
    fn class_served(&self, walked: (u32, u32)) -> (u32, u32) {
        walked
    }

    /// What the work of one class is on, in words that end with its m and F.
    fn class_meaning(&self) -> &'static str {
        "the semigroups with one multiplicity m and one Frobenius number F"
    }

    /// What to try instead, if the job would take very long.
    fn advice(&self) -> Option<&'static str> {
        None
    }

    /// The error of a [`Failure`](crate::engine::Failure) with this witness, if there is one.
    fn confirm(&self, _witness: &[u16]) -> Option<Error> {
        None
    }
}

/// A numerical semigroup's place in a list is two goals, its generators, and an end.
pub(super) fn generators_in(find: &[u16]) -> &[u16] {
    find.get(2..find.len().saturating_sub(1)).unwrap_or_default()
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct ListOptions {
    pub format: LineFormat,
    /// The list ends after this many.
    pub first: usize,
    pub shard: Shard,
}

/// One version of one tree, as the planner sees it.
///
/// Stored jobs are opened by name and version, so a change to a tree or its tally keys is a new
/// route with a higher version, and the old one stays.
#[derive(Clone, Copy)]
pub(crate) struct Route {
    /// What `--algorithm` calls it.
    pub name: &'static str,
    pub version: u32,
    /// One line for `--help`.
    pub summary: &'static str,
    pub choice: Choice,
    pub plan: fn(&Request) -> Result<Draft, Refusal>,
}

/// When the planner considers a route.
#[derive(Clone, Copy)]
pub(crate) enum Choice {
    /// When it is named, or nothing is. Once released so, a route stays so, or the command that
    /// began a stored job would no longer find it.
    Automatic,
    /// When it is named, or nothing is and the request passes this test, which may only widen.
    When(fn(&Request) -> bool),
    /// As `When`. Otherwise it is taken too, if it is guessed to be clearly the fastest.
    FirstWhen(fn(&Request) -> bool),
    /// When it is named, or the request passes this test and it is guessed to be clearly the fastest.
    IfFaster(fn(&Request) -> bool),
    /// Only when it is named.
    Named,
}

/// A route's offer to answer a request.
pub(crate) struct Draft {
    /// The request, less whatever does not change the tallies. Planning it again gives the same.
    pub request: Request,
    pub kind: Arc<dyn JobKind>,
}

impl Draft {
    pub fn new(request: Request, kind: impl JobKind + 'static) -> Self {
        Self { request, kind: Arc::new(kind) }
    }
}

pub(crate) enum Refusal {
    /// Another route may serve. The text goes on from this one's name: "needs --genus".
    Unfit(String),
    /// No later route is tried.
    Final(Error),
}

impl Refusal {
    pub fn unfit(reason: impl Into<String>) -> Self {
        Self::Unfit(reason.into())
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::Final(error)
    }
}
