//! The table of families: for each its limits, and which tree serves which question.

use super::arf::{ArfHead, ArfTail};
use super::few_generators::FewGenerators;
use super::forced::{self, ForcedBranch};
use super::gluing::{self, GluingBranch, GluingRule};
use super::halves::{self, CountedBranch, HalvesFamily, ListedBranch};
use super::ranges::{ClosedRange, InvariantRanges};
use super::roots::{RootGrouping, Roots};
use super::saturated::{SaturatedChain, SaturatedCounts};
use super::{
    generators::GeneratorBranch, kunz::KunzBranch, reporter::ImpliedInvariants,
    reporter::QuestionNeeds,
};
use crate::language::Demand;
use crate::model::invariant::Invariant::{self, *};

#[derive(Clone, Copy)]
pub(super) struct FamilyAlgorithm {
    /// The condition that its semigroups meet, if it does not supply them all.
    pub family: Option<Invariant>,
    pub limits: AlgorithmLimits,
    pub roots: fn(&InvariantRanges, QuestionNeeds) -> Roots,
    /// For `--explain`. With a family, it goes on from "so it".
    pub how: &'static str,
}

#[derive(Clone, Copy)]
pub(super) struct AlgorithmLimits {
    pub genus: u32,
    pub frobenius: u32,
    /// `None` if it cannot go by the largest generator.
    pub largest_generator: Option<u32>,
}

impl AlgorithmLimits {
    const fn of_frobenius(frobenius: u32) -> Self {
        Self { genus: frobenius.div_ceil(2), frobenius, largest_generator: None }
    }

    const fn of_all(limit: u32) -> Self {
        Self { genus: limit, frobenius: limit, largest_generator: Some(limit) }
    }
}

impl FamilyAlgorithm {
    pub fn implied(&self) -> ImpliedInvariants {
        match self.family {
            None => ImpliedInvariants::Nothing,
            Some(Saturated | Arf | MaxEmbeddingDimension) => ImpliedInvariants::Dimension,
            Some(_) => ImpliedInvariants::Type,
        }
    }
}

const GLUED: AlgorithmLimits = AlgorithmLimits::of_frobenius(gluing::MAX_FROBENIUS);
const HALVED: AlgorithmLimits = AlgorithmLimits::of_frobenius(halves::MAX_FROBENIUS);
const MAXIMAL: AlgorithmLimits =
    AlgorithmLimits { largest_generator: Some(halves::MAX_FROBENIUS), ..HALVED };
/// Steps and stored generators have 16 bits, and generators up to n leave gaps up to n^2.
const DEEP: AlgorithmLimits =
    AlgorithmLimits { genus: 10_000, frobenius: 20_000, largest_generator: Some(240) };

const GLUES: &str = "builds just those, by gluing smaller ones";
const LISTS_HALVES: &str = "builds just those, from their lower halves";

/// Of two that a question names, the earlier has fewer members, and is taken.
pub(super) const FAMILIES: &[FamilyAlgorithm] = &[
    family(Telescopic, GLUED, |_, _| glued(GluingRule::Telescopic), GLUES),
    family(Free, GLUED, |_, _| glued(GluingRule::Free), GLUES),
    family(CompleteIntersection, GLUED, |_, _| glued(GluingRule::CompleteIntersection), GLUES),
    family(
        Saturated,
        AlgorithmLimits::of_all(2000),
        saturated,
        "builds just those, as chains of divisors",
    ),
    family(Arf, AlgorithmLimits::of_all(1000), arf, "builds just those, as multiplicity sequences"),
    family(Symmetric, HALVED, |_, needs| halved(HalvesFamily::Symmetric, needs), LISTS_HALVES),
    family(
        PseudoSymmetric,
        HALVED,
        |_, needs| halved(HalvesFamily::PseudoSymmetric, needs),
        LISTS_HALVES,
    ),
    family(Irreducible, HALVED, |_, needs| halved(HalvesFamily::Irreducible, needs), LISTS_HALVES),
    family(
        AlmostSymmetric,
        HALVED,
        |_, needs| halved(HalvesFamily::AlmostSymmetric, needs),
        LISTS_HALVES,
    ),
    family(
        MaxEmbeddingDimension,
        MAXIMAL,
        |_, needs| halved(HalvesFamily::Maximal, needs),
        LISTS_HALVES,
    ),
];

pub(super) const KUNZ: FamilyAlgorithm = FamilyAlgorithm {
    family: None,
    limits: AlgorithmLimits { largest_generator: None, ..DEEP },
    roots: |ranges, needs| {
        let reads_other = reads_other(ranges, needs);
        Roots::new(RootGrouping::None, NATURALS, move |goal, m| {
            KunzBranch::root(goal, m, reads_other)
        })
    },
    how: "the multiplicity is small, so it counts the lattice points of their Kunz coordinates",
};

pub(super) const GENERATORS: FamilyAlgorithm = FamilyAlgorithm {
    family: None,
    limits: DEEP,
    roots: |_, _| Roots::new(RootGrouping::None, NATURALS, GeneratorBranch::root),
    how: "the multiplicity is small or the largest generator is given, so it visits each semigroup \
          by choosing its generators, from the least up",
};

pub(super) const FEW_GENERATORS: FamilyAlgorithm = FamilyAlgorithm {
    family: None,
    limits: KUNZ.limits,
    roots: |_, _| Roots::new(RootGrouping::None, NATURALS, FewGenerators::root),
    how: "every match has few generators, so it chooses those, from the least up",
};

/// Its roots are those for no demand. [`forced`] gives them for a question's.
pub(super) const FORCED: FamilyAlgorithm = FamilyAlgorithm {
    family: None,
    limits: AlgorithmLimits {
        genus: forced::MAX_FROBENIUS,
        ..AlgorithmLimits::of_frobenius(forced::MAX_FROBENIUS)
    },
    roots: |_, _| forced(Vec::new()),
    how: "the filter settles some integers, so it works out what those force, and decides the rest",
};

pub(super) fn forced(demands: Vec<Demand>) -> Roots {
    Roots::new(RootGrouping::None, NATURALS, move |goal, m| ForcedBranch::root(goal, m, &demands))
}

const NATURALS: ClosedRange = ClosedRange::only(1);
const EVERY_ORDINARY: ClosedRange = ClosedRange::new(1, u32::MAX);

const fn family(
    family: Invariant,
    limits: AlgorithmLimits,
    roots: fn(&InvariantRanges, QuestionNeeds) -> Roots,
    how: &'static str,
) -> FamilyAlgorithm {
    FamilyAlgorithm { family: Some(family), limits, roots, how }
}

/// Whether the genus or the Frobenius number is read, and not given.
fn reads_other(ranges: &InvariantRanges, needs: QuestionNeeds) -> bool {
    needs.genus && ranges.genus.is_none() || needs.frobenius && ranges.frobenius.is_none()
}

fn glued(gluing: GluingRule) -> Roots {
    Roots::new(RootGrouping::None, NATURALS, move |goal, m| GluingBranch::root(gluing, goal, m))
}

fn saturated(ranges: &InvariantRanges, needs: QuestionNeeds) -> Roots {
    let has_one_bound = ranges.genus.is_some() != ranges.frobenius.is_some();
    if needs.only_counts && has_one_bound && !reads_other(ranges, needs) {
        return Roots::new(RootGrouping::Goals, EVERY_ORDINARY, SaturatedCounts::root);
    }
    Roots::new(RootGrouping::None, EVERY_ORDINARY, |goal, m| {
        SaturatedChain::root(&goal.of_maximal(m)?, m)
    })
}

fn arf(_: &InvariantRanges, needs: QuestionNeeds) -> Roots {
    if needs.only_counts {
        return Roots::new(RootGrouping::All, NATURALS, |ranges, _| Some(ArfTail::root(ranges)));
    }
    Roots::new(RootGrouping::None, NATURALS, |goal, m| ArfHead::root(&goal.of_maximal(m)?, m))
}

fn halved(family: HalvesFamily, needs: QuestionNeeds) -> Roots {
    let ordinary = match family {
        HalvesFamily::Symmetric => ClosedRange::new(1, 2),
        HalvesFamily::PseudoSymmetric => ClosedRange::only(3),
        HalvesFamily::Irreducible => ClosedRange::new(1, 3),
        HalvesFamily::AlmostSymmetric | HalvesFamily::Maximal => EVERY_ORDINARY,
    };
    if needs.only_counts {
        return Roots::new(RootGrouping::Genera, ordinary, move |ranges, m| {
            CountedBranch::root(family, ranges, m)
        });
    }
    // Of these families, only maximal embedding dimension is asked for a largest generator.
    Roots::new(RootGrouping::None, ordinary, move |goal, m| {
        ListedBranch::root(family, &goal.of_maximal(m)?, m)
    })
}
