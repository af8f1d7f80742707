//! Plans a question on one of the algorithms, and runs it.

use super::algorithms::{FAMILIES, FamilyAlgorithm, GENERATORS, KUNZ};
use super::ranges::{ClosedRange, InvariantRanges};
use super::reporter::{ClassCounts, QuestionNeeds, Reporter};
use super::{bounds::FilterBounds, branch::VISIT_COST, kunz::MAX_MULTIPLICITY};
use super::{roots::FamilyNode, tasks::FamilyTree};
use crate::engine::{AnyCountedTree, Task};
use crate::job::question::{Collector, Enumeration, Question, QuestionJob};
use crate::job::{Draft, JobKind, Refusal, Request, Selection, Span, Subject};
use crate::model::invariant::Invariant;
use crate::routes::walk::tree::{MAX_GENUS, Walk};
use crate::{Error, engine::simd::Simd, language::Expression};
use std::{ops::RangeInclusive, sync::Arc};

fn question_of(request: &Request) -> Result<Question, Refusal> {
    Question::new(request).ok_or(Refusal::unfit("is for numerical semigroups"))
}

fn is_narrow(question: &Question) -> bool {
    *question.multiplicities.end() <= MAX_MULTIPLICITY
}

/// Version 1 keeps matches of such a question that need not be the first of its list.
fn keeps_irreducibles_of_a_genus(question: &Question) -> bool {
    question.keep > 0 && question.is_of_irreducibles() && question.genera.is_some()
}

/// Version 2 takes only the questions on which it differs, so other jobs keep their IDs.
pub(super) fn plan_family_in_list_order(request: &Request) -> Result<Draft, Refusal> {
    let question = question_of(request)?;
    if !keeps_irreducibles_of_a_genus(&question) {
        return Err(Refusal::unfit("counts that as in its first version"));
    }
    plan_on_a_family(request, &question)
}

pub(super) fn plan_family(request: &Request) -> Result<Draft, Refusal> {
    let mut question = question_of(request)?;
    question.keeps_by_gaps_alone = keeps_irreducibles_of_a_genus(&question);
    plan_on_a_family(request, &question)
}

fn plan_on_a_family(request: &Request, question: &Question) -> Result<Draft, Refusal> {
    let mut refusal = Refusal::unfit("needs a family, such as --where arf, within its limits");
    for algorithm in FAMILIES {
        let Some(rest) = algorithm.family.and_then(|family| question.given(family)) else {
            continue;
        };
        if question.largest_generators.is_some() && algorithm.limits.largest_generator.is_none() {
            continue;
        }
        match algorithm.check_limits(question) {
            Ok(()) => return Ok(Draft::new(request.clone(), algorithm.ask(rest))),
            // Else a later route may reach further.
            Err(error) if algorithm.limits.genus > MAX_GENUS && !is_narrow(question) => {
                refusal = error.into();
            }
            Err(_) => {}
        }
    }
    Err(refusal)
}

pub(super) fn plan_kunz(request: &Request) -> Result<Draft, Refusal> {
    let question = question_of(request)?;
    if !is_narrow(&question) {
        return Err(Refusal::unfit(format!("needs --multiplicity, of at most {MAX_MULTIPLICITY}")));
    }
    if !QuestionNeeds::of(&question, KUNZ.implied()).only_counts {
        return Err(Refusal::unfit(
            "counts by the genus, the multiplicity and the Frobenius number only",
        ));
    }
    KUNZ.check_limits(&question)?;
    Ok(Draft::new(request.clone(), KUNZ.ask(question)))
}

pub(super) fn plan_generators(request: &Request) -> Result<Draft, Refusal> {
    let question = question_of(request)?;
    if !is_narrow(&question) && question.largest_generators.is_none() {
        let needs =
            format!("needs --largest-generator, or --multiplicity of at most {MAX_MULTIPLICITY}");
        return Err(Refusal::unfit(needs));
    }
    GENERATORS.check_limits(&question)?;
    Ok(Draft::new(request.clone(), GENERATORS.ask(question)))
}

fn interval(range: &RangeInclusive<u32>) -> ClosedRange {
    ClosedRange::new(*range.start(), *range.end())
}

impl FamilyAlgorithm {
    fn check_limits(&self, question: &Question) -> Result<(), Error> {
        let (genus, frobenius) = (self.limits.genus, self.limits.frobenius);
        // Each of the two bounds the other, since F/2 < g <= F.
        match (&question.largest_generators, &question.genera, &question.frobenius) {
            (Some(largest), ..) => Span::from(*largest.end())
                .check("largest-generator", 1..=self.limits.largest_generator.unwrap_or(0)),
            (.., Some(given)) if *given.end() <= frobenius => {
                question.check_limits(frobenius, frobenius)
            }
            (_, Some(_), _) => question.check_limits(genus, 2 * genus - 1),
            _ => question.check_limits(genus, frobenius),
        }
    }

    /// `question` is within the limits, and without the family's condition.
    fn ask(&self, question: Question) -> QuestionJob<FamilyTree> {
        let (needs, largest_generators) = (
            QuestionNeeds::of(&question, self.implied()),
            question.largest_generators.as_ref().map(interval),
        );
        let mut ranges = InvariantRanges {
            genus: question.genera.as_ref().map(interval),
            frobenius: question.frobenius.as_ref().map(interval),
            largest_generator: largest_generators.map(|all| all.last),
            multiplicity: interval(&question.multiplicities),
            most_generators: u32::MAX,
        };
        let bounds = FilterBounds::of(&question, ranges.multiplicities().last.max(1));
        (ranges.multiplicity, ranges.most_generators) =
            (bounds.multiplicity, bounds.most_generators);
        let tree = FamilyTree {
            algorithm: *self,
            needs,
            roots: (self.roots)(&ranges, needs),
            ranges,
            largest_generators,
            by_frobenius: question.lists && question.is_ordered_by_frobenius(),
            slowdown: if needs.only_counts {
                1.0
            } else {
                // Past the width of a word, a costly invariant takes far longer than when packed.
                1.0 + (question.plain_cost() + 20.0 * question.reads().nanoseconds()) / VISIT_COST
            },
        };
        QuestionJob::new(question, tree)
    }
}

impl Enumeration for FamilyTree {
    type Scratch = ClassCounts;

    fn scratch(&self, _: Simd) -> ClassCounts {
        ClassCounts::default()
    }

    fn visit(&self, classes: &mut ClassCounts, node: &FamilyNode, collector: &mut Collector) {
        self.report(node, &mut Reporter { needs: self.needs, classes, collector });
        if classes.is_full() {
            classes.hand_over(self.needs, collector);
        }
    }

    fn flush(&self, classes: &mut ClassCounts, collector: &mut Collector) {
        classes.hand_over(self.needs, collector);
    }

    /// Faces the library's walk, filtered by the family's definition.
    fn self_test(&self, simd: Simd) -> Result<(), Error> {
        const FROBENIUS: u32 = 23;
        let is_member = |semigroup: &_| {
            self.algorithm
                .family
                .is_none_or(|family| family.of(semigroup).is_ok_and(|holds| holds == 1))
        };
        let expected = Walk::of_frobenius(FROBENIUS)?.iter().filter(is_member).count() as u128;
        let selection = Selection { frobenius: Some(FROBENIUS.into()), ..Selection::default() };
        let filter =
            (!self.needs.only_counts).then(|| Expression::parse("weight >= 0")).transpose()?;
        let request = Request { filter, ..Request::of(Subject::Numerical(selection)) };
        let job = Arc::new(self.algorithm.ask(Question::new(&request).expect("it is numerical")));
        let tally = job.clone().runner(simd).run_to_end(&Task::whole())?;
        if job.findings(&tally)?.total()? != expected {
            return Err(Error::failure(format!("F = {FROBENIUS} differs from the plain walk")));
        }
        Ok(())
    }

    fn explain(&self) -> String {
        let cause = match (self.algorithm.family.map(Invariant::name), self.largest_generators) {
            (Some(family), _) => format!("every match must be {family}"),
            (None, Some(_)) => "the largest generator is given".into(),
            (None, None) => "the multiplicity is small".into(),
        };
        format!("{cause}, so it {}", self.algorithm.how)
    }
}
