//! A job: a request, bound to one tree that answers it, and all that can be done with it whatever
//! its kind. Nothing here knows any particular kind.

mod answer;
mod breakdown;
mod check;
mod combined;
mod comparison;
mod cost;
mod definitions;
mod identity;
mod intervals;
mod kind;
mod layout;
mod matches;
mod options;
mod published;
pub(crate) mod question;
mod request;
mod span;
mod statistics;
mod summary;
mod tabulation;
mod tallies;
mod view;
mod witness;

pub use answer::{Answer, Cells};
pub(crate) use answer::{Findings, Finds, Results};
pub(crate) use breakdown::{Breakdown, Column, LEADING_COLUMNS, not_counted_by};
pub(crate) use combined::Combined;
pub use comparison::Comparison;
pub(crate) use identity::Identity;
pub use identity::job_name;
pub(crate) use kind::{Choice, Draft, JobKind, ListOptions, Refusal, Route};
pub(crate) use layout::Layout;
pub(crate) use matches::Matches;
pub use options::{CountOptions, DefinitionOptions, FileOptions, MatchOptions, SearchTarget};
pub use options::{Selection, TableOptions};
pub(crate) use published::{check_small_job, published_rows};
pub(crate) use request::{PlainSelection, Reach, Request, Sampling, Subject};
pub use span::{Span, whole_number};
pub(crate) use statistics::{Moment, Statistic, Statistics};
pub(crate) use tabulation::{Extreme, Tabulation};
pub(crate) use view::View;
pub(crate) use witness::FirstMatch;

use crate::engine::{self, Runner, Settings, Shard, Tally, Task, WeightedTask};
use crate::{Error, engine::simd::Simd};
use std::{io::Write, sync::Arc, sync::OnceLock, time::Duration};
use witness::WitnessSearch;

/// A count or a search. Cloning is cheap.
#[derive(Clone)]
pub struct Job {
    identity: Arc<Identity>,
    kind: Arc<dyn JobKind>,
    search: Arc<WitnessSearch>,
    /// Its cost by a small sample, and by a large one.
    guesses: Arc<[OnceLock<f64>; 2]>,
}

impl Job {
    /// The job by which one route answers a request. `first_match` finds the witnesses that it
    /// does not visit.
    pub(crate) fn by_route(
        route: &Route,
        request: &Request,
        first_match: FirstMatch,
    ) -> Result<Self, Refusal> {
        let Draft { request, kind } = (route.plan)(request)?;
        let identity = Identity { request, algorithm: route.name.into(), version: route.version };
        let (search, guesses) = (WitnessSearch::new(first_match).into(), Arc::default());
        Ok(Self { identity: identity.into(), kind, search, guesses })
    }

    /// The job's identity, such as `--genus 78 --algorithm halves`.
    pub fn id(&self) -> String {
        self.identity.to_string()
    }

    pub fn algorithm(&self) -> &str {
        &self.identity.algorithm
    }

    pub fn genus(&self) -> Option<u32> {
        self.identity.request.genus()
    }

    pub fn frobenius(&self) -> Option<u32> {
        self.identity.request.frobenius()
    }

    /// Whether it keeps its first matches.
    pub fn keeps(&self) -> bool {
        self.identity.request.keep > 0
    }

    /// Whether its answer has semigroups: the finds of a search, or matches.
    pub fn has_semigroups(&self) -> bool {
        self.keeps() || matches!(self.identity.request.subject, Subject::Eliahou { .. })
    }

    /// Whether its numbers are estimates.
    pub fn is_sampled(&self) -> bool {
        self.identity.request.sample.is_some()
    }

    /// Whether its tallies may hold sums.
    pub fn has_sums(&self) -> bool {
        self.needs_all_tasks() || !self.identity.request.statistics.moments(false).is_empty()
    }

    /// Whether it asks for a minimum or a maximum.
    pub fn has_extremes(&self) -> bool {
        self.identity.request.statistics.extremes().next().is_some()
    }

    /// Writes the matches, for a request that lists, and says how many.
    pub(crate) fn list(
        &self,
        options: ListOptions,
        settings: &Settings,
        out: &mut (dyn Write + Send),
    ) -> Result<usize, Error> {
        self.kind.list(options, settings, out)
    }

    pub(crate) fn request(&self) -> &Request {
        &self.identity.request
    }

    /// How it counts, and why that serves.
    pub(crate) fn method(&self) -> String {
        self.kind.explain()
    }

    /// The first tasks, heaviest first. They tile [`Task::whole`].
    pub fn plan(&self) -> Vec<WeightedTask> {
        self.kind.plan(&Settings::new()).expect("only cancelling fails a plan")
    }

    /// Cuts a task into at most `count` parts of about equal work, in order. It takes
    /// milliseconds, and gives the same parts on every machine.
    pub fn split(&self, task: &Task, count: usize) -> Vec<WeightedTask> {
        self.kind.split(task, count)
    }

    /// The tasks of each of `count` shards, in order.
    pub fn shards(&self, count: usize) -> Vec<Vec<Task>> {
        self.kind.shards(count, &Settings::new()).expect("only cancelling fails a plan")
    }

    /// The tasks of one shard.
    pub(crate) fn shard(&self, shard: Shard, settings: &Settings) -> Result<Vec<Task>, Error> {
        Ok(self.kind.shards(shard.count, settings)?.swap_remove(shard.index))
    }

    /// The multiplicity and Frobenius number of a planned task or a piece of one, if the job's
    /// tasks have any.
    pub fn class_of(&self, task: &Task) -> Option<(u32, u32)> {
        let pair = |path: &[u16]| Some(((*path.first()?).into(), (*path.get(1)?).into()));
        let class = || pair(task.start()).or_else(|| pair(&self.kind.first_class()?));
        self.kind.has_classes().then(class)?
    }

    /// The class that a user would say was being counted, while tasks of the `walked` one run.
    pub fn class_served(&self, walked: (u32, u32)) -> (u32, u32) {
        self.kind.class_served(walked)
    }

    /// What the work of one class is on, in words.
    pub fn class_meaning(&self) -> &'static str {
        self.kind.class_meaning()
    }

    pub fn runner(&self, simd: Simd) -> Runner {
        self.kind.clone().runner(simd)
    }

    /// Runs this job's kernel on small cases with known answers. It takes a fraction of a second.
    pub fn self_test(&self, simd: Simd) -> Result<(), Error> {
        self.kind.self_test(simd).map_err(|cause| {
            Error::failure(format!("the {simd} kernel failed its self-test: {cause}"))
        })
    }

    /// Counts the whole job here, and checks it against published values.
    pub fn run(&self, by: Option<&str>, settings: &Settings) -> Result<Answer, Error> {
        self.checked_answer(&self.count_with(settings)?, by, settings)
    }

    /// The sum of the tallies of the whole job.
    pub fn count_whole(&self, simd: Simd, threads: usize) -> Result<Tally, Error> {
        self.count_with(&Settings::new().simd(simd).threads(threads))
    }

    pub(crate) fn count_with(&self, settings: &Settings) -> Result<Tally, Error> {
        self.count_parts(engine::joined(self.kind.plan(settings)?), settings)
    }

    /// The sum of the tallies of `parts`, whose shares add up to 1.
    pub fn count_parts(
        &self,
        parts: Vec<WeightedTask>,
        settings: &Settings,
    ) -> Result<Tally, Error> {
        self.prepared(settings, |settings| engine::count_parts(self.kind.clone(), parts, settings))
    }

    /// Runs `work` after what the job must do first, if anything, with one measure of progress.
    fn prepared<T>(
        &self,
        settings: &Settings,
        work: impl FnOnce(&Settings) -> Result<T, Error>,
    ) -> Result<T, Error> {
        const SHARE: f64 = 0.9;
        if !self.is_sampled() {
            return work(settings);
        }
        self.allow_threads(settings.thread_count());
        self.kind.prepare(&settings.progress(&|done| settings.report(SHARE * done)))?;
        work(&settings.progress(&|done| settings.report(SHARE + (1.0 - SHARE) * done)))
    }

    /// Says how many threads this process has for the job. A sample begins with a count that
    /// takes them all.
    pub fn allow_threads(&self, threads: usize) {
        self.kind.allow_threads(threads);
    }

    /// The tally and the CPU time of each of `tasks`, which are in order.
    pub(crate) fn count_each(
        &self,
        tasks: &[Task],
        settings: &Settings,
    ) -> Result<Vec<(Tally, Duration)>, Error> {
        self.prepared(settings, |settings| engine::count_each(self.kind.clone(), tasks, settings))
    }
}

impl std::fmt::Debug for Job {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Job({})", self.id())
    }
}
