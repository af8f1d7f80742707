//! The routes with a tree of their own, far smaller than the semigroup tree: the families, small
//! multiplicities, few generators, the largest generator, and given members or gaps.
//! `docs/methods/families.md` has the methods.
//!
//! Each such tree is a [`FamilyBranch`](branch::FamilyBranch). `algorithms` says which one serves
//! which question, and `tasks` puts its branches under one root for the engine.

mod algorithms;
mod arf;
mod bounds;
mod branch;
mod few_generators;
mod forced;
mod generators;
mod gluing;
mod halves;
mod kunz;
mod member;
mod ranges;
mod reporter;
mod roots;
mod route;
mod saturated;
mod tasks;
#[cfg(test)]
mod tests;

use crate::job::question::Question;
use crate::job::{Choice, Request, Route};
use crate::routes::walk::tree::{MAX_GENUS, most_frobenius};

const FAMILY: Route = Route {
    name: "family",
    version: 1,
    summary: "Build only the members of a family that --where names",
    choice: Choice::FirstWhen(is_beyond_halves),
    plan: route::plan_family,
};

pub(crate) const ROUTES: &[Route] = &[
    Route { version: 2, plan: route::plan_family_in_list_order, ..FAMILY },
    FAMILY,
    Route {
        name: "family-walk",
        version: 1,
        summary: "Visit each member of that family, even where a count would do",
        choice: Choice::IfFaster(route::counts_a_family),
        plan: route::plan_family_walk,
    },
    Route {
        name: "forced",
        version: 1,
        summary: "Start from the members, gaps or pseudo-Frobenius numbers that --where gives",
        choice: Choice::FirstWhen(|request| {
            is_beyond_walk(request) || gives_pseudo_frobenius(request)
        }),
        plan: route::plan_forced,
    },
    Route {
        name: "kunz",
        version: 1,
        summary: "Count a small --multiplicity at any genus, in Kunz coordinates",
        choice: Choice::FirstWhen(is_beyond_halves),
        plan: route::plan_kunz,
    },
    Route {
        name: "few-generators",
        version: 1,
        summary: "Choose the generators one by one, where --where allows only a few",
        choice: Choice::FirstWhen(|request| {
            reads_more_than_class(request)
                && (is_beyond_walk(request) || has_very_few_generators(request))
        }),
        plan: route::plan_few_generators,
    },
    Route {
        name: "generators",
        version: 1,
        summary: "Visit by --largest-generator, or a small --multiplicity at any genus",
        choice: Choice::FirstWhen(is_beyond_walk),
        plan: route::plan_generators,
    },
];

fn is_beyond_halves(request: &Request) -> bool {
    Question::new(request).is_some_and(|question| !crate::routes::halves::answers(&question))
}

fn gives_pseudo_frobenius(request: &Request) -> bool {
    Question::new(request).is_some_and(|own| forced::demanded_frobenius(&own.demands()).is_some())
}

/// If not, only the multiplicity bounds the generators, and `--multiplicity` is far faster.
fn reads_more_than_class(request: &Request) -> bool {
    request.filter.as_ref().is_some_and(|filter| !filter.reads().follows_from_class())
}

fn has_very_few_generators(request: &Request) -> bool {
    Question::new(request)
        .and_then(|own| route::most_generators(&own))
        .is_some_and(|most| most <= 4)
        && is_beyond_halves(request)
}

/// The walk knows more ways to cut branches, so it keeps a filter for as far as it reaches.
fn is_beyond_walk(request: &Request) -> bool {
    Question::new(request).is_some_and(|question| {
        let frobenius = most_frobenius(question.genera.is_some());
        match question.largest_generators {
            Some(_) => !crate::routes::halves::answers(&question),
            None if question.filter.is_empty() => !crate::routes::halves::reaches(&question),
            None => question.check_limits(MAX_GENUS, frobenius).is_err(),
        }
    })
}
