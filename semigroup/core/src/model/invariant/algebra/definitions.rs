//! The definitions that the table calls: their limits, their easy cases, and what they share.

use super::apery_table::AperyTable;
use super::presentation::{components, find_presentation};
use super::tangent_cone::find_tangent_cone;
use super::{catenary, cyclotomic, delta, huneke_wiegand, primality, trace};
use crate::model::invariant::definition::Class;
use crate::model::invariant::kept::{Kept, Presentation, TangentCone};
use crate::model::invariant::work::{Factor::*, Stop, WorkLimit};
use crate::model::invariant::{gluing, semigroup::Semigroup};
use num_integer::Integer;
use std::cell::OnceCell;

/// For work that adds each generator to each element of the Apéry set.
pub(crate) const APERY_SUMS: WorkLimit =
    WorkLimit { factors: &[Multiplicity, EmbeddingDimension], power_of_ten: 8 };
/// For work that does so with the Apéry set of each generator.
pub(crate) const EVERY_APERY_SET: WorkLimit = WorkLimit {
    factors: &[LargestGenerator, EmbeddingDimension, EmbeddingDimension],
    power_of_ten: 10,
};
/// For work that shifts the Apéry set by each generator of the canonical ideal.
pub(crate) const CANONICAL_SUMS: WorkLimit =
    WorkLimit { factors: &[Multiplicity, Type], power_of_ten: 10 };
/// For work that goes through the Apéry set for each integer up to the conductor.
pub(crate) const APERY_PASSES: WorkLimit =
    WorkLimit { factors: &[Multiplicity, Conductor], power_of_ten: 11 };

/// What the semigroup keeps in that place, or else what `compute` gives.
fn shared<T: Clone>(
    s: &(impl Semigroup + ?Sized),
    place: fn(&Kept) -> &OnceCell<T>,
    limit: WorkLimit,
    compute: impl FnOnce(&AperyTable) -> Result<T, Stop>,
) -> Result<T, Stop> {
    let place = s.kept().map(place);
    if let Some(value) = place.and_then(OnceCell::get) {
        return Ok(value.clone());
    }
    limit.check(s)?;
    let value = compute(&AperyTable::of(s))?;
    Ok(match place {
        Some(place) => place.get_or_init(|| value).clone(),
        None => value,
    })
}

pub(crate) fn presentation(s: &(impl Semigroup + ?Sized)) -> Result<Presentation, Stop> {
    shared(s, |kept| &kept.presentation, APERY_SUMS, find_presentation)
}

pub(crate) fn catenary_degree(s: &(impl Semigroup + ?Sized)) -> Result<u64, Stop> {
    let betti_elements = presentation(s)?.betti_elements;
    catenary::degree(&AperyTable::of(s), &betti_elements)
}

/// A Betti element, and the generators in each component of its graph.
pub(crate) type BettiGraph = (u64, Vec<Vec<u64>>);

pub(crate) fn betti_graphs(s: &(impl Semigroup + ?Sized)) -> Result<Vec<BettiGraph>, Stop> {
    let (betti_elements, table) = (presentation(s)?.betti_elements, AperyTable::of(s));
    let graph = |element| Ok((element, components(&table, element, |_| true)?));
    betti_elements.into_iter().map(graph).collect()
}

pub(crate) fn omega_primality(s: &(impl Semigroup + ?Sized)) -> Result<u64, Stop> {
    shared(s, |kept| &kept.omega_primality, EVERY_APERY_SET, primality::omega)
}

pub(crate) fn tame_degree(s: &(impl Semigroup + ?Sized)) -> Result<u64, Stop> {
    if s.conductor() == 0 {
        return Ok(0);
    }
    let omega = omega_primality(s)?;
    primality::tame_degree(&AperyTable::of(s), omega)
}

pub(crate) fn delta_set(s: &(impl Semigroup + ?Sized)) -> Result<Vec<u64>, Stop> {
    APERY_SUMS.check(s)?;
    delta::set(&AperyTable::of(s))
}

/// The numerator and the denominator, in lowest terms.
pub(crate) fn elasticity(s: &(impl Semigroup + ?Sized)) -> (u64, u64) {
    let (largest, least) = (s.largest_generator(), s.multiplicity());
    let common = largest.gcd(&least);
    (largest / common, least / common)
}

pub(crate) fn tangent_cone(s: &(impl Semigroup + ?Sized)) -> Result<TangentCone, Stop> {
    let is_symmetric = Class::of(s).is_symmetric();
    shared(s, |kept| &kept.tangent_cone, APERY_SUMS, |table| find_tangent_cone(table, is_symmetric))
}

pub(crate) fn has_gorenstein_cone(s: &(impl Semigroup + ?Sized)) -> Result<bool, Stop> {
    Ok(Class::of(s).is_symmetric() && tangent_cone(s)?.is_gorenstein)
}

pub(crate) fn residue(s: &(impl Semigroup + ?Sized)) -> Result<u64, Stop> {
    let compute = |table: &AperyTable| trace::residue(table, &s.pseudo_frobenius());
    shared(s, |kept| &kept.residue, CANONICAL_SUMS, compute)
}

/// A complete intersection passes (García-Sánchez and Leamer, J. Algebra 391). A small one is tested
/// all the same, so that a search rests on the definition alone.
pub(crate) fn is_huneke_wiegand(s: &(impl Semigroup + ?Sized)) -> Result<bool, Stop> {
    const ALWAYS_TESTED: u64 = 50_000;
    if !Class::of(s).is_symmetric()
        || s.conductor() > ALWAYS_TESTED && gluing::is_complete_intersection(s)
    {
        return Ok(true);
    }
    APERY_PASSES.check(s)?;
    huneke_wiegand::holds(&AperyTable::of(s))
}

/// The polynomial of a cyclotomic semigroup reads the same backwards, which makes it symmetric.
/// That of a complete intersection is a quotient of products of factors 1 - x^n.
pub(crate) fn is_cyclotomic(s: &(impl Semigroup + ?Sized)) -> Result<bool, Stop> {
    if !Class::of(s).is_symmetric() {
        return Ok(false);
    }
    if gluing::is_complete_intersection(s) {
        return Ok(true);
    }
    APERY_PASSES.check(s)?;
    cyclotomic::holds(&AperyTable::of(s))
}

/// The covers of the order on the nonzero elements of the Apéry set, by their residues.
pub(crate) fn kunz_poset(
    s: &(impl Semigroup + ?Sized),
) -> Result<impl Iterator<Item = [u64; 2]>, Stop> {
    APERY_SUMS.check(s)?;
    let table = AperyTable::of(s);
    Ok((1..table.multiplicity).flat_map(move |lower| {
        let sums = table.generators.iter().map(|generator| table.apery[lower as usize] + generator);
        let covers = sums.filter(|&sum| table.apery[table.residue(sum)] == sum);
        let mut pairs: Vec<_> = covers.map(|sum| [lower, sum % table.multiplicity]).collect();
        pairs.sort_unstable();
        pairs
    }))
}
