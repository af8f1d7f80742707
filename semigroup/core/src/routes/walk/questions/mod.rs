//! The route that can answer any question: it visits every semigroup, less the branches that the
//! filter rules out. `docs/methods/questions.md` has the method.
//!
//! Its tasks are those of a [`GoalTree`]. `cuts` bounds the invariants of a branch, and `guess` says
//! what those leave. `kernel` and
//! `lanes` go through small branches with vectors, `numbers` does so faster for a question that
//! reads only a few numbers, and `walker` chooses among them.

mod cuts;
mod guess;
mod kernel;
mod lanes;
mod numbers;
#[cfg(test)]
mod tests;
mod walker;

use crate::engine::{AnyCountedTree, Step, Task};
use crate::job::question::{Collector, Enumeration, Question, QuestionJob};
use crate::job::{Choice, Draft, Refusal, Request, Route, Selection, Subject, check_small_job};
use crate::model::invariant::{Invariant, Reads};
use crate::routes::walk::tree::goal::{Branch, Goal, MAX_GENUS, most_frobenius};
use crate::routes::walk::tree::tasks::{GoalTree, GoalTreeNode, Workload};
use crate::{Error, engine::simd::Simd, error::refuse_if};
use cuts::FilterCuts;
use kernel::QuestionKernel;
use numbers::NumberKernel;
use std::sync::Arc;
use walker::BranchWalker;

pub(crate) const WALK: &str = "walk";
pub(crate) const FULL_WALK: &str = "full-walk";

pub(crate) const ROUTES: &[Route] = &[
    Route {
        name: WALK,
        version: 1,
        summary: "Visit every semigroup, but cut the branches that --where rules out",
        choice: Choice::Automatic,
        plan: |request| plan(request, true),
    },
    Route {
        name: FULL_WALK,
        version: 1,
        summary: "Visit every semigroup, as a check",
        choice: Choice::Named,
        plan: |request| plan(request, false),
    },
];

fn plan(request: &Request, may_cut: bool) -> Result<Draft, Refusal> {
    let question = Question::new(request).ok_or(Refusal::unfit("visits numerical semigroups"))?;
    if question.largest_generators.is_some() {
        return Err(Refusal::unfit("needs --genus or --frobenius"));
    }
    let (question, tree) = QuestionWalk::tree(question, may_cut)?;
    Ok(Draft::new(request.clone(), QuestionJob::new(question, tree)))
}

/// How the branches are walked for one question.
struct QuestionWalk {
    cuts: FilterCuts,
    needs_pseudo_frobenius: bool,
    /// What the question reads, if the kernel for numbers suits it.
    numbers: Option<Reads>,
    /// A list with no filter needs no speed but that of printing, and the order comes free.
    goes_one_by_one: bool,
}

impl QuestionWalk {
    /// With what is left of the question, once the goals have taken their part.
    fn tree(question: Question, may_cut: bool) -> Result<(Question, GoalTree<Self>), Error> {
        let most_frobenius = most_frobenius(question.genera.is_some());
        question.check_limits(MAX_GENUS, most_frobenius).map_err(|error| {
            Error::usage(format!(
                "{error}. A small --multiplicity, or a family in --where, goes further if no \
                 --algorithm is named"
            ))
        })?;
        let irreducible = question.given(Invariant::Irreducible);
        let irreducible = irreducible.filter(|_| question.is_ordered_by_frobenius());
        let goals = goals(&question, irreducible.is_some());
        refuse_if(
            goals.len() >= Step::MAX.into(),
            "the two ranges are too long together; narrow one",
        )?;
        let question = irreducible.unwrap_or(question);
        let workload = Self {
            cuts: FilterCuts::new(&question, may_cut),
            needs_pseudo_frobenius: question.lists || question.reads().needs_pseudo_frobenius(),
            numbers: NumberKernel::suits(&question).then(|| question.reads()),
            goes_one_by_one: question.lists && question.filter.is_empty(),
        };
        Ok((question, GoalTree { goals, workload }))
    }
}

/// In the order of a list.
fn goals(question: &Question, only_irreducible: bool) -> Vec<Goal> {
    let each = |range: &Option<std::ops::RangeInclusive<u32>>| match range.clone() {
        Some(range) => range.map(|value| Some(value as usize)).collect(),
        None => vec![None],
    };
    let multiplicities = &question.multiplicities;
    let multiplicities = (*multiplicities.start() as usize, *multiplicities.end() as usize);
    let mut goals = Vec::new();
    for genus in each(&question.genera) {
        for frobenius in each(&question.frobenius) {
            let goal = Goal { genus, frobenius, multiplicities };
            match (genus, frobenius) {
                // An irreducible semigroup has the least genus that its Frobenius number allows.
                (_, Some(f)) if only_irreducible => {
                    let least = Some(f / 2 + 1);
                    goals.extend(
                        (genus.or(least) == least).then_some(Goal { genus: least, ..goal }),
                    );
                }
                (Some(g @ 1..), None) if only_irreducible => {
                    let numbers = (2 * g - 2).max(1)..2 * g;
                    goals.extend(numbers.map(|f| Goal { frobenius: Some(f), ..goal }));
                }
                (Some(g), Some(f)) if f < g || f >= 2 * g => {}
                _ => goals.push(goal),
            }
        }
    }
    goals
}

impl Workload for QuestionWalk {
    fn cost_of_one(&self) -> f64 {
        self.cuts.cost_of_one
    }

    fn may_want(&self, goal: &Goal, branch: &Branch) -> bool {
        self.cuts.may_want(goal, branch)
    }

    fn least_cost(&self, goals: &[Goal], size: usize) -> f64 {
        if self.cuts.has_filter() { guess::cost_with_cuts(goals, &self.cuts, size) } else { 0.0 }
    }
}

impl Enumeration for GoalTree<QuestionWalk> {
    type Scratch = BranchWalker;

    fn scratch(&self, simd: Simd) -> BranchWalker {
        let QuestionWalk { needs_pseudo_frobenius, numbers, goes_one_by_one, .. } = self.workload;
        let numbers = numbers.map(|reads| NumberKernel::new(simd, reads));
        BranchWalker::new(
            QuestionKernel::new(simd, needs_pseudo_frobenius),
            numbers,
            goes_one_by_one,
        )
    }

    fn flush(&self, walker: &mut BranchWalker, collector: &mut Collector) {
        walker.flush(collector);
    }

    fn visit(&self, walker: &mut BranchWalker, node: &GoalTreeNode, collector: &mut Collector) {
        if let Some((goal, branch)) = node.branch() {
            walker.visit(goal, branch, &self.workload.cuts, collector);
        }
    }

    fn self_test(&self, simd: Simd) -> Result<(), Error> {
        let small = |genus: u32, multiplicity: Option<u32>| {
            let (genus, multiplicity) = (Some(genus.into()), multiplicity.map(Into::into));
            let subject =
                Subject::Numerical(Selection { genus, multiplicity, ..Selection::default() });
            let request = Request { by: "e,t,F,weight".parse()?, ..Request::of(subject) };
            QuestionWalk::tree(Question::new(&request).expect("it is numerical"), false)
        };
        let (question, tree) = small(18, None)?;
        check_small_job(QuestionJob::new(question, tree), simd)?;
        // No cheap published value needs the wide words or the invariants.
        let count = |goes_one_by_one, has_numbers: bool| {
            let (question, mut tree) = small(50, Some(6))?;
            tree.workload.goes_one_by_one = goes_one_by_one;
            tree.workload.numbers.take_if(|_| !has_numbers);
            let job = Arc::new(QuestionJob::new(question, tree));
            job.runner(simd).run_to_end(&Task::whole())
        };
        let plain = count(true, false)?;
        if count(false, false)? != plain || count(false, true)? != plain {
            return Err(Error::failure("genus 50 with multiplicity 6 differs from the plain walk"));
        }
        Ok(())
    }

    fn explain(&self) -> String {
        self.workload.cuts.explain()
    }
}
