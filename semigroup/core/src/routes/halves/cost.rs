//! Guesses the time that the tuned kernel takes on a node: its lower halves, times the terms of each.
//!
//! The constants are a least-squares fit of the logarithm of the work, on nodes of every size
//! sampled from jobs of genus 66 to 118. A typical guess is off by a factor of 2.
//! `cargo bench --bench cost_model` fits them again. They place the cuts between shards.

use super::classes::Class;
use super::subclass::Subclass;
use crate::engine::bits::{positions, up_to};

pub(super) const BATCH_NANOSECONDS: f64 = 400.0;

/// The factors in `exponent`, which is linear in them.
pub(super) const WEIGHTS: [f64; 11] =
    [0.940, -0.438, -0.334, 1.45, 0.745, 0.411, -0.109, 0.165, 0.142, 0.7, -2.0];

/// A kernel takes a pair {y, y + m} without branching only if y is at least `first_pair`.
#[inline(always)]
pub(super) fn cost(node: &Subclass, first_pair: u32) -> f64 {
    guess(node, first_pair, f64::MIN)
}

/// Unlike `cost`, this never counts on candidates to close positions: with a small m, that fails
/// by far.
pub(super) fn cautious_cost(node: &Subclass, first_pair: u32) -> f64 {
    margin(node.class) * guess(node, first_pair, 0.0)
}

/// The guesses that are most too low are for sparse lower halves with a large budget.
pub(super) fn margin(class: Class) -> f64 {
    if class.budget > 32 { 8.0 } else { 1.0 }
}

/// Whether the node is safely within `nanoseconds`, even if its candidates do not exclude each other.
pub(super) fn is_within(node: &Subclass, first_pair: u32, nanoseconds: f64) -> bool {
    node.candidates.count_ones() <= 24 && cautious_cost(node, first_pair) <= nanoseconds
}

#[inline(always)]
fn guess(node: &Subclass, first_pair: u32, least_growth: f64) -> f64 {
    BATCH_NANOSECONDS + power_of_two(exponent(node, first_pair, least_growth, WEIGHTS))
}

/// The base-2 logarithm of the work. Each hard position adds at least `least_growth`.
#[inline(always)]
pub(super) fn exponent(
    node: &Subclass,
    first_pair: u32,
    least_growth: f64,
    weights: [f64; 11],
) -> f64 {
    let class = node.class;
    let candidates_to = |last: u32| f64::from((node.candidates & up_to(last)).count_ones());
    let candidates = candidates_to(class.half());
    // Low candidates are in more sums that could make F, so fewer sets of them are lower halves.
    let halves = weights[0] * candidates
        + weights[1] * candidates_to((class.frobenius - class.multiplicity) / 2)
        + weights[2] * candidates_to(class.frobenius / 3);

    // Each low position counts by how easily the budget affords it.
    let left = class.budget - node.chosen;
    let (mut hard, mut hard_by_degree, mut may_turn_hard) = (0.0, 0.0, 0.0);
    for low in positions(node.open & up_to(class.last_low())) {
        let forced = node.members << low & node.open;
        let degree = forced.count_ones();
        let ease = f64::from(left.saturating_sub(degree)) / f64::from(left + degree).max(1.0);
        if forced >> low >> class.multiplicity > u128::from(low >= first_pair) {
            hard += ease * ease;
            hard_by_degree += ease * ease / f64::from(degree);
        } else if node.candidates << low & node.open != 0 {
            may_turn_hard += ease * ease;
        }
    }
    let terms = weights[3]
        + weights[4] * f64::from(left.min(24)).sqrt()
        + hard * (weights[5] + weights[6] * candidates.sqrt()).max(least_growth)
        + weights[7] * hard_by_degree * f64::sqrt(hard)
        + weights[8] * may_turn_hard;
    // Tiny budgets are cheaper, and deep classes make smaller batches.
    let depth = f64::from(class.frobenius) / f64::from(class.multiplicity);
    let bias = weights[9] * (depth - 3.8).clamp(0.0, 3.0) + weights[10] / f64::from(left + 1);
    halves + terms + bias
}

/// 2^exponent to within 6%, and the same on every machine.
#[inline(always)]
pub(super) fn power_of_two(exponent: f64) -> f64 {
    f64::from_bits(((exponent.clamp(0.0, 200.0) + 1023.0) * (1u64 << 52) as f64) as u64)
}
