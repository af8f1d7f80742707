//! A job: a request, bound to one tree that answers it, and all that can be done with it whatever
//! its kind. Nothing here knows any particular kind.

mod answer;
mod breakdown;
mod check;
mod combined;
mod comparison;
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

use crate::engine::{self, Estimate, Runner, Settings, Shard, Tally, Task, WeightedTask};
use crate::language::Datum;
use crate::output::report::{Format, check_pivot};
use crate::{Error, engine::simd::Simd, error::refuse_if};
use std::{io::Write, sync::Arc, sync::OnceLock, time::Duration};
use witness::WitnessSearch;

/// A job that is guessed to need more is warned about.
const MANY_CORE_HOURS: f64 = 1000.0;
/// Finding the draws counts some parts again.
const COUNTS_PER_SAMPLE: f64 = 1.7;
const HOURS_PER_YEAR: f64 = 365.25 * 24.0;

/// A count or a search. Cloning is cheap.
#[derive(Clone)]
pub struct Job {
    identity: Arc<Identity>,
    kind: Arc<dyn JobKind>,
    search: Arc<WitnessSearch>,
    guess: Arc<OnceLock<f64>>,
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
        let (search, guess) = (WitnessSearch::new(first_match).into(), Arc::default());
        Ok(Self { identity: identity.into(), kind, search, guess })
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

    /// Samples the job for about `time` on one thread.
    pub fn estimate(&self, simd: Simd, time: Duration) -> Result<Estimate, Error> {
        self.estimate_with(&Settings::new().simd(simd), time)
    }

    pub(crate) fn estimate_with(
        &self,
        settings: &Settings,
        time: Duration,
    ) -> Result<Estimate, Error> {
        let Some(count) = self.kind.preparation() else {
            return engine::estimate(self.kind.clone(), settings, time);
        };
        let mut estimate = engine::estimate(count, settings, time)?;
        estimate.core_seconds *= COUNTS_PER_SAMPLE;
        estimate.core_seconds += engine::guessed_core_seconds(&*self.kind);
        Ok(estimate)
    }

    /// A quick guess, which is the same on every machine.
    pub fn guessed_core_seconds(&self) -> f64 {
        *self.guess.get_or_init(|| {
            let count =
                self.kind.preparation().map_or(0.0, |own| engine::guessed_core_seconds(&*own));
            COUNTS_PER_SAMPLE * count + engine::guessed_core_seconds(&*self.kind)
        })
    }

    /// What to tell the user before a job that would take very long.
    pub fn warning(&self) -> Option<String> {
        let hours = self.guessed_core_seconds() / 3600.0;
        let cost = match hours / HOURS_PER_YEAR {
            years if years >= 100.0 => {
                format!("{} years of one core's time", engine::rounded(years))
            }
            _ => format!("{} core-hours", engine::rounded(hours)),
        };
        let advice = self.kind.advice().unwrap_or("`semigroup estimate` measures it");
        (hours >= MANY_CORE_HOURS).then(|| format!("this job needs very roughly {cost}; {advice}"))
    }

    /// Whether a task of this job could have produced the tally. It tests each kept match again,
    /// which the methods that read a sum do not, so ask it of every tally that comes from outside.
    pub fn admits(&self, tally: &Tally) -> bool {
        self.kind.admits(tally) && self.kind.admits_matches(tally)
    }

    /// The same without testing the matches and witnesses, for one of many tallies whose sum will be
    /// [admitted](Self::admits).
    pub fn admits_counts(&self, tally: &Tally) -> bool {
        self.kind.admits(tally)
    }

    /// The error for a tally that is not [admitted](Self::admits).
    pub(crate) fn foreign_tally(&self) -> Error {
        Error::failure(format!("the counts are not those of {}", self.id()))
    }

    /// Refuses a sum of tallies that has outgrown the job's limits.
    pub fn check_size(&self, sum: &Tally) -> Result<(), Error> {
        self.kind.check_size(sum)
    }

    /// The error of a [`Failure`](engine::Failure) that someone reports, if it is real.
    pub fn confirm(&self, witness: &[u16]) -> Option<Error> {
        self.kind.confirm(witness)
    }

    /// The number that was asked for, or the number of finds.
    pub fn total(&self, raw: &Tally) -> Result<u128, Error> {
        self.findings(raw)?.total()
    }

    /// The same for an unfinished job. It never falls as tallies are added.
    pub fn total_so_far(&self, raw: &Tally) -> Result<u128, Error> {
        self.kind.signed_total(raw).map_or_else(|| self.total(raw), Ok)
    }

    /// Whether its rows mean nothing until it is finished.
    pub fn needs_all_tasks(&self) -> bool {
        self.kind.signed_total(&Tally::default()).is_some()
    }

    /// Refuses such a job.
    pub fn check_partial_rows(&self) -> Result<(), Error> {
        let cause = match self.is_sampled() {
            true => "this job's intervals hold only for all of its draws",
            false => "this job adds and subtracts terms that cancel only at its end",
        };
        refuse_if(
            self.needs_all_tasks(),
            format!("{cause}, so it has no rows until it is finished"),
        )
    }

    /// What a sum of tallies says. `view` is a `--by`, or all that a count
    /// [stores of its table](crate::Count::view). For an unfinished job,
    /// [check](Self::check_partial_rows) first.
    pub fn answer(&self, raw: &Tally, view: Option<&str>) -> Result<Answer, Error> {
        self.answer_from(self.findings(raw)?, raw, view, &Settings::new())
    }

    /// The view that has the headings of a `stored` one, and the columns that a user has typed.
    /// Those may be expressions of the job's columns, and may use their names.
    pub fn view_by(
        &self,
        by: &str,
        stored: Option<&str>,
        definitions: &DefinitionOptions,
    ) -> Result<Option<String>, Error> {
        let request = self.request();
        let stored = View::stored(stored.filter(|text| !text.is_empty()), &request.vocabulary())?;
        let view = stored.cut_by(
            by,
            request,
            definitions.vocabulary(request.subject.is_generalized())?,
        )?;
        view.check(request).map(|()| view.text(request))
    }

    /// Refuses to lay this view of the job out as a matrix, if that cannot be done.
    pub fn check_pivot(&self, view: Option<&str>, format: Format) -> Result<(), Error> {
        let has_statistics = self.is_sampled() || !self.request().statistics.is_empty();
        check_pivot(self.answer(&Tally::default(), view)?.columns().len(), has_statistics, format)
    }

    /// The names that [`answer`](Self::answer) takes in `by`, if there is a choice.
    pub fn fields(&self) -> Vec<String> {
        let names = match self.findings(&Tally::default()) {
            Ok(Findings::Counts(counts)) => counts.layout.columns.respelled().headings(),
            Ok(Findings::Search(_)) | Err(_) => Vec::new(),
        };
        if names.len() > 1 { names } else { Vec::new() }
    }

    /// A finished job's answer, unless it contradicts a published value.
    pub(crate) fn checked_answer(
        &self,
        raw: &Tally,
        view: Option<&str>,
        settings: &Settings,
    ) -> Result<Answer, Error> {
        let findings = self.findings(raw)?;
        let comparison = self.kind.compare_published(&findings)?;
        if let Some(mismatch) = comparison.mismatches.first() {
            return Err(Error::failure(format!(
                "the result contradicts a published value, so it is withheld ({mismatch}); \
                 suspect the hardware or the input, and count again with --simd portable"
            )));
        }
        let mut answer = self.answer_from(findings, raw, view, settings)?;
        answer.remarks.extend(comparison.disputed);
        Ok(answer)
    }

    pub fn compare_published(&self, raw: &Tally) -> Result<Comparison, Error> {
        self.kind.compare_published(&self.findings(raw)?)
    }

    fn findings(&self, raw: &Tally) -> Result<Findings, Error> {
        if !self.kind.admits(raw) {
            return Err(self.foreign_tally());
        }
        self.kind.findings(raw)
    }

    fn answer_from(
        &self,
        findings: Findings,
        raw: &Tally,
        view: Option<&str>,
        settings: &Settings,
    ) -> Result<Answer, Error> {
        let (job, request) = (self.clone(), self.request().clone());
        let matches = self.keeps().then(|| {
            let (kind, finds) = (self.kind.clone(), raw.only_finds());
            Matches::new(request.keep, move |most| kind.matches(&finds, most))
        });
        let witnesses =
            Box::new(move |best: &[(&[Datum], &Extreme)], settings: &Settings| match best[0].1 {
                Extreme { sought: None, place, .. } => Ok(job.kind.generators(place)),
                _ => job.search.first_of(job.request(), best, settings),
            });
        let view = View::stored(view, &request.vocabulary())?;
        Answer::new(
            Results { request, findings, matches, job: Some(self.id()), witnesses },
            view,
            settings,
        )
    }
}

impl std::fmt::Debug for Job {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Job({})", self.id())
    }
}
