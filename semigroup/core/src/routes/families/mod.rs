//! The routes with a tree of their own, far smaller than the semigroup tree: the families, small
//! multiplicities and the largest generator. `docs/methods/families.md` has the methods.
//!
//! Each such tree is a [`FamilyBranch`](branch::FamilyBranch). `algorithms` says which one serves
//! which question, and `tasks` puts its branches under one root for the engine.

mod algorithms;
mod arf;
mod bounds;
mod branch;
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
    choice: Choice::When(is_beyond_halves),
    plan: route::plan_family,
};

pub(crate) const ROUTES: &[Route] = &[
    Route { version: 2, plan: route::plan_family_in_list_order, ..FAMILY },
    FAMILY,
    Route {
        name: "kunz",
        version: 1,
        summary: "Count a small --multiplicity at any genus, in Kunz coordinates",
        choice: Choice::When(is_beyond_halves),
        plan: route::plan_kunz,
    },
    Route {
        name: "generators",
        version: 1,
        summary: "Visit by --largest-generator, or a small --multiplicity at any genus",
        choice: Choice::When(is_beyond_walk),
        plan: route::plan_generators,
    },
];

fn is_beyond_halves(request: &Request) -> bool {
    Question::new(request).is_some_and(|question| !crate::routes::halves::answers(&question))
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
