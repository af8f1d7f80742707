//! Plans a question on one of the algorithms, and runs it.

use super::algorithms::{
    FAMILIES, FEW_GENERATORS, FORCED, FamilyAlgorithm, GENERATORS, KUNZ, forced,
};
use super::forced::demanded_frobenius;
use super::ranges::{ClosedRange, InvariantRanges};
use super::reporter::{ClassCounts, QuestionNeeds, Reporter};
use super::{bounds::FilterBounds, branch::VISIT_COST, kunz::MAX_MULTIPLICITY};
use super::{roots::FamilyNode, tasks::FamilyTree};
use crate::engine::{AnyCountedTree, Task};
use crate::job::question::{Collector, Enumeration, Question, QuestionJob};
use crate::job::{Draft, JobKind, Refusal, Request, Selection, Span, Subject};
use crate::model::invariant::Invariant;
use crate::routes::walk::tree::{MAX_GENUS, Walk};
use crate::{Error, engine::simd::Simd, language::Demand, language::Expression};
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
    plan_on_a_family(request, &question, FamilyAlgorithm::count_or_visit)
}

pub(super) fn plan_family(request: &Request) -> Result<Draft, Refusal> {
    let mut question = question_of(request)?;
    question.keeps_by_gaps_alone = keeps_irreducibles_of_a_genus(&question);
    plan_on_a_family(request, &question, FamilyAlgorithm::count_or_visit)
}

pub(super) fn plan_family_walk(request: &Request) -> Result<Draft, Refusal> {
    plan_on_a_family(request, &question_of(request)?, FamilyAlgorithm::visit)
}

/// Whether the route `family` visits nothing for it, so that `family-walk` differs from that.
pub(super) fn counts_a_family(request: &Request) -> bool {
    let counts = |algorithm: &FamilyAlgorithm| {
        let rest = Question::new(request)?.given(algorithm.family?)?;
        Some(QuestionNeeds::of(&rest.counted(), algorithm.implied()).only_counts)
    };
    FAMILIES.iter().find_map(counts) == Some(true)
}

fn plan_on_a_family(
    request: &Request,
    question: &Question,
    bind: fn(&FamilyAlgorithm, Question) -> (Question, FamilyTree),
) -> Result<Draft, Refusal> {
    let mut refusal = Refusal::unfit("needs a family, such as --where arf, within its limits");
    for algorithm in FAMILIES {
        let Some(rest) = algorithm.family.and_then(|family| question.given(family)) else {
            continue;
        };
        if question.largest_generators.is_some() && algorithm.limits.largest_generator.is_none() {
            continue;
        }
        match algorithm.check_limits(question) {
            Ok(()) => return Ok(draft(request, bind(algorithm, rest))),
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
    if !QuestionNeeds::of(&question.clone().counted(), KUNZ.implied()).only_counts {
        return Err(Refusal::unfit(
            "counts by the genus, the multiplicity and the Frobenius number only",
        ));
    }
    KUNZ.check_limits(&question)?;
    Ok(draft(request, KUNZ.count_or_visit(question)))
}

pub(super) fn plan_generators(request: &Request) -> Result<Draft, Refusal> {
    let question = question_of(request)?;
    if !is_narrow(&question) && question.largest_generators.is_none() {
        let needs =
            format!("needs --largest-generator, or --multiplicity of at most {MAX_MULTIPLICITY}");
        return Err(Refusal::unfit(needs));
    }
    GENERATORS.check_limits(&question)?;
    Ok(draft(request, GENERATORS.count_or_visit(question)))
}

/// The most generators that a match can have, if the filter bounds them.
pub(super) fn most_generators(question: &Question) -> Option<u32> {
    let is_by_gaps = question.largest_generators.is_none() && !question.filter.is_empty();
    is_by_gaps.then(|| FilterBounds::most_generators(question))?
}

pub(super) fn plan_few_generators(request: &Request) -> Result<Draft, Refusal> {
    let question = question_of(request)?;
    if most_generators(&question).is_none() {
        return Err(Refusal::unfit(
            "needs --genus or --frobenius, and a bound such as --where 'e <= 4'",
        ));
    }
    FEW_GENERATORS.check_limits(&question)?;
    Ok(draft(request, FEW_GENERATORS.visit(question)))
}

pub(super) fn plan_forced(request: &Request) -> Result<Draft, Refusal> {
    let question = question_of(request)?;
    let demands = question.demands();
    let frobenius =
        question.frobenius.as_ref().map(|range| *range.end()).or(demanded_frobenius(&demands));
    let settles = demands.iter().any(|demand| *demand != Demand::Irreducible);
    let Some(frobenius) = frobenius.filter(|_| settles && question.largest_generators.is_none())
    else {
        return Err(Refusal::unfit(
            "needs `pseudo_frobenius == [...]` in --where, or --frobenius and a condition such as `12 in S`",
        ));
    };
    let most = FORCED.limits.frobenius;
    if frobenius > most || question.check_limits(most, most).is_err() {
        return Err(Refusal::unfit(format!("goes to F = {most}")));
    }
    let (question, tree) = FORCED.visit(question);
    Ok(draft(request, (question, FamilyTree { roots: forced(demands), ..tree })))
}

fn draft(request: &Request, (question, tree): (Question, FamilyTree)) -> Draft {
    Draft::new(request.clone(), QuestionJob::new(question, tree))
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

    /// It counts by classes if that will do. `question` is within the limits, and without the
    /// family's condition.
    fn count_or_visit(&self, question: Question) -> (Question, FamilyTree) {
        let counted = question.clone().counted();
        match QuestionNeeds::of(&counted, self.implied()) {
            needs if needs.only_counts => self.bind(counted, needs),
            _ => self.visit(question),
        }
    }

    fn visit(&self, question: Question) -> (Question, FamilyTree) {
        let mut needs = QuestionNeeds::of(&question, self.implied());
        needs.only_counts = false;
        self.bind(question, needs)
    }

    fn bind(&self, question: Question, needs: QuestionNeeds) -> (Question, FamilyTree) {
        let largest_generators = question.largest_generators.as_ref().map(interval);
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
        (question, tree)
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
        let (question, tree) = self.algorithm.count_or_visit(Question::of_any(&request));
        let job = Arc::new(QuestionJob::new(question, tree));
        let tally = job.clone().runner(simd).run_to_end(&Task::whole())?;
        if job.findings(&tally)?.total()? != expected {
            return Err(Error::failure(format!("F = {FROBENIUS} differs from the plain walk")));
        }
        Ok(())
    }

    fn explain(&self) -> String {
        match self.algorithm.family.map(Invariant::name) {
            Some(family) => format!("every match must be {family}, so it {}", self.algorithm.how),
            None => self.algorithm.how.into(),
        }
    }
}
