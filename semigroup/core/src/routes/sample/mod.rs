//! The route of `--sample`, which asks a question of uniform draws. `docs/methods/sampling.md` has
//! the method.
//!
//! `draws` counts the semigroups and finds the draws, and `tasks` shares out the asking.

mod draws;
mod tasks;

use crate::engine::{AnyCountedTree, Settings, Tally, Task};
use crate::job::question::Question;
use crate::job::{Breakdown, Choice, Comparison, Draft, Findings, JobKind, Layout, PlainSelection};
use crate::job::{Refusal, Request, Route, Sampling, Selection, Span, Subject, Tabulation};
use crate::language::{Datum, Expression};
use crate::model::numerical::NumericalSemigroup;
use crate::{Error, engine::simd::Simd, error::refuse_if, routes::halves};
use draws::Draws;
use std::sync::{Arc, atomic::Ordering::Relaxed};
use tasks::{POPULATIONS, ROWS, SampleTree, key_of};

pub(crate) const SAMPLE: &str = "sample";
/// Each takes a count of its own.
const MAX_GOALS: usize = 1000;

pub(crate) const ROUTES: &[Route] = &[Route {
    name: SAMPLE,
    version: 1,
    summary: "With --sample: ask uniform draws, found from a count by lower halves",
    choice: Choice::Automatic,
    plan: |request| Ok(Draft::new(request.clone(), tree(request)?)),
}];

fn tree(request: &Request) -> Result<SampleTree, Refusal> {
    let (Some(sampling), Some(question)) = (request.sample, Question::new(request)) else {
        return Err(Refusal::unfit("needs --sample"));
    };
    refuse_if(
        question.largest_generators.is_some(),
        "--sample draws by --genus or --frobenius; give one of those too",
    )?;
    let selection = request.subject.selection();
    let last = |span: Option<Span>| span.map(Span::last);
    let (genus, frobenius) = (last(selection.genus), last(selection.frobenius));
    let whole =
        PlainSelection { genus, frobenius, multiplicity: None, irreducible: selection.irreducible };
    halves::check_limits(whole).map_err(|error| error.within("a sample"))?;

    let each = |range: Option<std::ops::RangeInclusive<u32>>| {
        range.map_or(vec![None], |range| range.take(MAX_GOALS + 1).map(Some).collect())
    };
    let (genera, numbers) = (each(question.genera.clone()), each(question.frobenius.clone()));
    let multiplicities = each(selection.multiplicity.map(Span::values));
    refuse_if(
        genera.len() * numbers.len() * multiplicities.len() > MAX_GOALS,
        format!(
            "--sample draws for each value of the ranges, and takes {MAX_GOALS} of those; narrow them"
        ),
    )?;
    let mut goals = Vec::new();
    for &genus in &genera {
        for &frobenius in &numbers {
            let goal = |&multiplicity| PlainSelection { genus, frobenius, multiplicity, ..whole };
            goals.extend(multiplicities.iter().map(goal));
        }
    }
    let all = Request::of(Subject::Numerical(Selection { largest_generator: None, ..selection }));
    let count = (halves::ROUTES[0].plan)(&all)?.kind;
    Ok(SampleTree::new(question, Draws::new(sampling, goals), count))
}

impl JobKind for SampleTree {
    fn admits(&self, tally: &Tally) -> bool {
        let (rows, populations) = (tally.part(ROWS), tally.part(POPULATIONS));
        let is_goal = |key: &[u16]| {
            self.draws
                .goals
                .iter()
                .any(|&goal| key_of(goal).into_iter().eq(key.iter().map(|&item| u32::from(item))))
        };
        rows.len() + populations.len() == tally.len()
            && self.question.admits(&rows)
            && populations.has_only_small_keys(is_goal)
    }

    fn admits_matches(&self, tally: &Tally) -> bool {
        self.question.admits_matches(&tally.part(ROWS))
    }

    fn findings(&self, raw: &Tally) -> Result<Findings, Error> {
        let mut counts = self.question.tabulate(&raw.part(ROWS));
        for (key, count) in raw.part(POPULATIONS).iter() {
            counts.populations.insert([0, 1, 2].map(|place| key[place] as u32), count);
        }
        let (ranges, statistics) = (self.question.ranges(), self.question.layout.statistics.all());
        counts
            .value_bounds
            .extend(statistics.iter().map(|own| own.expression.value_bounds(&ranges)));
        Ok(Findings::Counts(counts))
    }

    fn signed_total(&self, _: &Tally) -> Option<u128> {
        Some(0)
    }

    fn matches(&self, raw: &Tally, most: usize) -> Vec<NumericalSemigroup> {
        self.question.semigroups(raw.finds().take(most))
    }

    fn preparation(&self) -> Option<Arc<dyn JobKind>> {
        Some(self.count.clone())
    }

    fn allow_threads(&self, threads: usize) {
        self.threads.store(threads, Relaxed);
    }

    /// Only the last goal is prepared. It is the largest, and a shard may need no other.
    fn prepare(&self, settings: &Settings) -> Result<(), Error> {
        self.draws.round(self.draws.goals.len() - 1, 0, settings).map(drop)
    }

    /// What is drawn from is counted exactly, and so has published values.
    fn compare_published(&self, findings: &Findings) -> Result<Comparison, Error> {
        let (Findings::Counts(counts), asked) = (findings, &self.question.layout.asked) else {
            return Ok(Comparison::default());
        };
        let columns = Breakdown::of([asked[0].0]);
        let mut totals =
            Tabulation::new(Layout { columns, asked: asked.clone(), ..Layout::default() });
        for (&[genus, frobenius, _], &count) in &counts.populations {
            totals.add_count([Datum::integer(genus.max(frobenius))], count);
        }
        Comparison::of_totals(&totals, self.question.is_of_irreducibles())
    }

    /// The count faces published values, and every draw must have the genus that was asked for.
    fn self_test(&self, simd: Simd) -> Result<(), Error> {
        const DRAWS: u32 = 100;
        let selection = Selection { genus: Some(24.into()), ..Selection::default() };
        let request = Request {
            filter: Some(Expression::parse("g == 24")?),
            sample: Some(Sampling { draws: DRAWS, seed: 0 }),
            ..Request::of(Subject::Numerical(selection))
        };
        let small =
            Arc::new(tree(&request).map_err(|_| Error::failure("the route refuses a small job"))?);
        small.allow_threads(1);
        let findings = small.findings(&small.clone().runner(simd).run_to_end(&Task::whole())?)?;
        let is_right =
            small.compare_published(&findings)?.matched == 1 && findings.total()? == DRAWS.into();
        is_right.then_some(()).ok_or_else(|| Error::failure("the draws of genus 24 are wrong"))
    }

    fn explain(&self) -> String {
        "it counts the semigroups by lower halves, draws from those, and asks each draw".into()
    }
}
