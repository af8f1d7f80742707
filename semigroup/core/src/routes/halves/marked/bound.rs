//! The limits within which every sum of a job is exact.
//!
//! Terms are expanded modulo 2^128, so it is enough that each sum of whole nodes of the tree fits
//! 127 bits and a sign. Such a sum is at most the number of semigroups, times how often the tree
//! counts one of them with either sign, times the most that one semigroup adds to a sum.

use super::reading::{Group, Reading};
use crate::job::question::Question;

/// Positions are bits of a word, and the exponents of a term have fields of a fixed width.
const MAX_FROBENIUS: u32 = 250;
/// So far the numbers of semigroups have been counted, and are known to be below 2^(0.7 g + 4).
const COUNTED_GENUS: u32 = 106;
/// A semigroup counts once for itself, and twice for each of at most 250 children; or 3^6 times for tests.
const BITS_OF_SIGNS: u32 = 10;
/// A path flags at most 8 of 125 positions, and each flag has two signs.
const BITS_OF_FLAGS: u32 = 49;

/// A bound on the bits of the number of semigroups up to this genus.
fn bits_up_to_genus(genus: u32) -> u32 {
    // Bras-Amorós: there are at most 1 + 3 * 2^(g - 3) of genus g.
    if genus <= COUNTED_GENUS { (7 * genus).div_ceil(10) + 4 } else { genus + 2 }
}

/// An error goes on from the route's name.
pub(super) fn check(
    question: &Question,
    reading: &Reading,
    summand_bits: u32,
) -> Result<(), String> {
    let last = |range: &Option<std::ops::RangeInclusive<u32>>| range.as_ref().map(|all| *all.end());
    let (genus, frobenius) = (last(&question.genera), last(&question.frobenius));
    let multiplicity = *question.multiplicities.end();
    let further = u32::from(matches!(reading.group, Group::Generators { .. }));

    // A child's Frobenius number is at most m above its parent's.
    let widest = [
        genus.map(|genus| genus.saturating_add(further).saturating_mul(2).saturating_sub(1)),
        frobenius.map(|last| last.saturating_add(further * multiplicity.min(last))),
    ];
    if widest.into_iter().flatten().all(|widest| widest > MAX_FROBENIUS) {
        let (genus, frobenius) = (MAX_FROBENIUS / 2 - further, MAX_FROBENIUS / (1 + further));
        return Err(format!("cannot count that beyond genus {genus} and F = {frobenius}"));
    }
    // Backelin: at most 2^(F/2 + 2) have one F. With one m, each of m - 1 Kunz coordinates has
    // fewer than 2^7 values.
    let count_bits = [
        genus.map(|genus| bits_up_to_genus(genus.min(MAX_FROBENIUS))),
        frobenius.map(|frobenius| frobenius / 2 + 4),
        Some(multiplicity.saturating_mul(7)),
    ];
    let sign_bits =
        if matches!(reading.group, Group::Type) { BITS_OF_FLAGS } else { BITS_OF_SIGNS };
    let bits = count_bits.into_iter().flatten().min().unwrap_or(0) + sign_bits + summand_bits;
    match bits < i128::BITS {
        true => Ok(()),
        false => Err(format!("is exact while its sums fit 127 bits, and these may need {bits}")),
    }
}
