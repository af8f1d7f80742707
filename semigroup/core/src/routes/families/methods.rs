//! The table of families: for each its limits, and which tree serves which question.

use super::arf::{Head, Tail};
use super::forest::{Roots, Sharing};
use super::gluing::{self, Gluing, Gluings};
use super::halves::{self, Counted, Listed, Shape};
use super::saturated::{Chain, Row};
use super::scope::{Interval, Scope};
use super::{generators::Generators, kunz::Kunz, report::Implied, report::Needs};
use crate::model::invariant::Invariant::{self, *};

#[derive(Clone, Copy)]
pub(super) struct Method {
    /// The condition that its semigroups meet, if it does not supply them all.
    pub family: Option<Invariant>,
    pub limits: Limits,
    pub roots: fn(&Scope, Needs) -> Roots,
    /// For `--explain`. It goes on from "so it".
    pub how: &'static str,
}

#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub genus: u32,
    pub frobenius: u32,
    /// `None` if it cannot go by the largest generator.
    pub largest_generator: Option<u32>,
}

impl Limits {
    const fn of_frobenius(frobenius: u32) -> Self {
        Self { genus: frobenius.div_ceil(2), frobenius, largest_generator: None }
    }

    const fn of_all(limit: u32) -> Self {
        Self { genus: limit, frobenius: limit, largest_generator: Some(limit) }
    }
}

impl Method {
    pub fn implied(&self) -> Implied {
        match self.family {
            None => Implied::Nothing,
            Some(Saturated | Arf | MaxEmbeddingDimension) => Implied::Dimension,
            Some(_) => Implied::Type,
        }
    }
}

const GLUED: Limits = Limits::of_frobenius(gluing::MAX_FROBENIUS);
const HALVED: Limits = Limits::of_frobenius(halves::MAX_FROBENIUS);
const MAXIMAL: Limits = Limits { largest_generator: Some(halves::MAX_FROBENIUS), ..HALVED };
/// Steps and stored generators have 16 bits, and generators up to n leave gaps up to n^2.
const DEEP: Limits = Limits { genus: 10_000, frobenius: 20_000, largest_generator: Some(240) };

const GLUES: &str = "builds just those, by gluing smaller ones";
const LISTS_HALVES: &str = "builds just those, from their lower halves";

/// Of two that a question names, the earlier has fewer members, and is taken.
pub(super) const FAMILIES: &[Method] = &[
    family(Telescopic, GLUED, |_, _| glued(Gluing::Telescopic), GLUES),
    family(Free, GLUED, |_, _| glued(Gluing::Free), GLUES),
    family(CompleteIntersection, GLUED, |_, _| glued(Gluing::CompleteIntersection), GLUES),
    family(Saturated, Limits::of_all(2000), saturated, "builds just those, as chains of divisors"),
    family(Arf, Limits::of_all(1000), arf, "builds just those, as multiplicity sequences"),
    family(Symmetric, HALVED, |_, needs| halved(Shape::Symmetric, needs), LISTS_HALVES),
    family(PseudoSymmetric, HALVED, |_, needs| halved(Shape::PseudoSymmetric, needs), LISTS_HALVES),
    family(Irreducible, HALVED, |_, needs| halved(Shape::Irreducible, needs), LISTS_HALVES),
    family(AlmostSymmetric, HALVED, |_, needs| halved(Shape::AlmostSymmetric, needs), LISTS_HALVES),
    family(MaxEmbeddingDimension, MAXIMAL, |_, needs| halved(Shape::Maximal, needs), LISTS_HALVES),
];

pub(super) const KUNZ: Method = Method {
    family: None,
    limits: Limits { largest_generator: None, ..DEEP },
    roots: |scope, needs| {
        let reads_other = reads_other(scope, needs);
        Roots::new(Sharing::None, NATURALS, move |goal, m| Kunz::root(goal, m, reads_other))
    },
    how: "counts the lattice points of their Kunz coordinates",
};

pub(super) const GENERATORS: Method = Method {
    family: None,
    limits: DEEP,
    roots: |_, _| Roots::new(Sharing::None, NATURALS, Generators::root),
    how: "visits each semigroup by choosing its generators, from the least up",
};

const NATURALS: Interval = Interval::only(1);
const EVERY_ORDINARY: Interval = Interval::new(1, u32::MAX);

const fn family(
    family: Invariant,
    limits: Limits,
    roots: fn(&Scope, Needs) -> Roots,
    how: &'static str,
) -> Method {
    Method { family: Some(family), limits, roots, how }
}

/// Whether the genus or the Frobenius number is read, and not given.
fn reads_other(scope: &Scope, needs: Needs) -> bool {
    needs.genus && scope.genus.is_none() || needs.frobenius && scope.frobenius.is_none()
}

fn glued(gluing: Gluing) -> Roots {
    Roots::new(Sharing::None, NATURALS, move |goal, m| Gluings::root(gluing, goal, m))
}

fn saturated(scope: &Scope, needs: Needs) -> Roots {
    let has_one_bound = scope.genus.is_some() != scope.frobenius.is_some();
    if needs.only_counts && has_one_bound && !reads_other(scope, needs) {
        return Roots::new(Sharing::Goals, EVERY_ORDINARY, Row::root);
    }
    Roots::new(Sharing::None, EVERY_ORDINARY, |goal, m| Chain::root(&goal.of_maximal(m)?, m))
}

fn arf(_: &Scope, needs: Needs) -> Roots {
    if needs.only_counts {
        return Roots::new(Sharing::All, NATURALS, |scope, _| Some(Tail::root(scope)));
    }
    Roots::new(Sharing::None, NATURALS, |goal, m| Head::root(&goal.of_maximal(m)?, m))
}

fn halved(shape: Shape, needs: Needs) -> Roots {
    let ordinary = match shape {
        Shape::Symmetric => Interval::new(1, 2),
        Shape::PseudoSymmetric => Interval::only(3),
        Shape::Irreducible => Interval::new(1, 3),
        Shape::AlmostSymmetric | Shape::Maximal => EVERY_ORDINARY,
    };
    if needs.only_counts {
        return Roots::new(Sharing::Genera, ordinary, move |scope, m| {
            Counted::root(shape, scope, m)
        });
    }
    // Of these shapes, only maximal embedding dimension is asked for a largest generator.
    Roots::new(Sharing::None, ordinary, move |goal, m| Listed::root(shape, &goal.of_maximal(m)?, m))
}
