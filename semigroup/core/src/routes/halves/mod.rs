//! The routes that count by lower halves, which visit no single semigroup.
//! `docs/methods/lower-halves.md` has the method and its proof.
//!
//! `classes` says which classes of one multiplicity and one Frobenius number a job needs, and
//! `tasks` makes one tree of them. A [`ClassKernel`] counts its nodes: `plain` is the simple one,
//! `tuned`, `two_gaps` and `joint` are the fast ones, and `mixed` chooses among those for each
//! node. `marked` counts by further invariants, with the same tuned kernel.

mod classes;
mod cost;
mod joint;
mod kernel;
mod largest;
mod marked;
mod mixed;
mod plain;
mod plain_count;
mod question;
mod ranking;
mod subclass;
mod tasks;
#[cfg(test)]
mod tests;
mod timing;
mod tuned;
mod two_gaps;

pub(crate) use classes::Class;
pub(crate) use marked::ROUTES as MARKED_ROUTES;
pub(crate) use ranking::{Ranking, Ranks};
pub(crate) use subclass::Subclass;
pub use timing::{COST_WEIGHTS, time_subclasses};

use crate::Error;
use crate::job::question::Question;
use crate::job::{Choice, Draft, PlainSelection, Refusal, Request, Route, Span};
use classes::COLUMNS;
use joint::JointKernel;
use kernel::ClassKernel;
use tasks::ClassTree;

const MAX_GENUS: u32 = 128;
const MAX_FROBENIUS: u32 = 255;
/// With no genus, this leaves the count a few of its 128 bits to spare.
const MAX_FROBENIUS_ALONE: u32 = 240;
/// For the joint search, whose positions can be bits of a 256-bit word.
const MAX_FROBENIUS_IRREDUCIBLE: u32 = 500;

/// It goes before the families, which would visit the irreducible semigroups one by one.
pub(crate) const JOINT_ROUTES: &[Route] = &[Route {
    name: "joint",
    version: 1,
    summary: "By a search of members and gaps together: a check, and fast for irreducibles",
    choice: Choice::When(is_wide),
    plan: plan_joint,
}];

pub(crate) const ROUTES: &[Route] = &[
    Route {
        name: "halves",
        version: 1,
        summary: "By lower halves, visiting no single semigroup, and by far the fastest",
        choice: Choice::Automatic,
        plan: plan_mixed,
    },
    Route {
        name: "listed-halves",
        version: 1,
        summary: "By lower halves, listing every one of them, as a check",
        choice: Choice::Named,
        plan: plan::<tuned::TunedKernel>,
    },
    Route {
        name: "two-gaps",
        version: 1,
        summary: "By the two largest gaps, with no term of the lower halves, as a check",
        choice: Choice::Named,
        plan: plan::<two_gaps::TwoGapsKernel>,
    },
    Route {
        name: "plain-halves",
        version: 1,
        summary: "The same method with no tuning, as a check",
        choice: Choice::Named,
        plan: plan::<plain::PlainKernel>,
    },
];

fn most_frobenius(has_genus: bool) -> u32 {
    if has_genus { MAX_FROBENIUS } else { MAX_FROBENIUS_ALONE }
}

pub(crate) fn check_limits(selection: PlainSelection) -> Result<(), Error> {
    selection.check_limits(MAX_GENUS, most_frobenius(selection.genus.is_some()))
}

/// Whether its genus and its Frobenius number are within the limits of this route.
pub(crate) fn reaches(question: &Question) -> bool {
    question.check_limits(MAX_GENUS, most_frobenius(question.genera.is_some())).is_ok()
}

/// Whether this route answers it.
pub(crate) fn answers(question: &Question) -> bool {
    let question = &question.clone().counted();
    match question.largest_generators {
        Some(_) => largest::suits(question),
        None => !question.lists && question.follows_from_class() && reaches(question),
    }
}

fn question_of(request: &Request) -> Option<Question> {
    Question::new(request).map(Question::counted)
}

/// The count that a request asks for, if it is a plain one.
fn plain_selection(request: &Request) -> Option<PlainSelection> {
    request.plain_selection().filter(|_| request.by.without(&COLUMNS).is_empty())
}

/// Whether it is a count of irreducible semigroups that only the joint search reaches.
fn is_wide(request: &Request) -> bool {
    match plain_selection(request) {
        Some(selection) => selection.irreducible && check_limits(selection).is_err(),
        // With a filter or a multiplicity, another route may go further.
        None => question_of(request).is_some_and(|question| {
            question.is_of_all_irreducibles() && question.takes_classes() && !reaches(&question)
        }),
    }
}

fn plan_mixed(request: &Request) -> Result<Draft, Refusal> {
    if is_wide(request) {
        return Err(too_far(MAX_FROBENIUS_ALONE));
    }
    plan::<mixed::MixedKernel>(request)
}

fn plan_joint(request: &Request) -> Result<Draft, Refusal> {
    type Wide = JointKernel<joint::Double>;
    let Some(question) = question_of(request).filter(|_| is_wide(request)) else {
        return plan::<JointKernel<u128>>(request);
    };
    let (genus, frobenius) = (MAX_FROBENIUS_IRREDUCIBLE / 2, MAX_FROBENIUS_IRREDUCIBLE);
    if let Some(selection) = plain_selection(request) {
        selection.check_limits(genus, frobenius)?;
        return Ok(Draft::new(request.plain(), ClassTree::<Wide, _>::of_selection(selection)));
    }
    question.check_limits(genus, frobenius)?;
    Ok(Draft::new(request.clone(), ClassTree::<Wide, _>::of_question(question)?))
}

fn too_far(most_frobenius: u32) -> Refusal {
    Refusal::unfit(format!("goes to genus {MAX_GENUS} and F = {most_frobenius}"))
}

fn plan<K: ClassKernel>(request: &Request) -> Result<Draft, Refusal> {
    let question = question_of(request).ok_or(Refusal::unfit("counts numerical semigroups"))?;
    let most_frobenius = most_frobenius(question.genera.is_some());
    if let Some(selection) = plain_selection(request) {
        check_limits(selection)?;
        return Ok(Draft::new(request.plain(), ClassTree::<K, _>::of_selection(selection)));
    }
    if let Some(last) = question.largest_generators.as_ref().map(|range| *range.end())
        && largest::suits(&question)
    {
        Span::from(last).check("largest-generator", 1..=MAX_FROBENIUS_ALONE)?;
        return Ok(Draft::new(request.clone(), ClassTree::<K, _>::of_largest(question)));
    }
    if question.lists || question.largest_generators.is_some() || !question.follows_from_class() {
        return Err(Refusal::unfit(
            "sees only the genus, the multiplicity and the Frobenius number",
        ));
    }
    match question.check_limits(MAX_GENUS, most_frobenius) {
        Ok(()) => Ok(Draft::new(request.clone(), ClassTree::<K, _>::of_question(question)?)),
        // Only a filter can make a walk of that size end.
        Err(error) if request.filter.is_none() => Err(error.into()),
        Err(_) => Err(too_far(most_frobenius)),
    }
}
