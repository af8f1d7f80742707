//! Guesses the time that the joint search takes on a node.
//!
//! The weights are a least-squares fit of the logarithm of the work, on 1,600 nodes with F from 110
//! to 245 and budgets to 27. A typical guess is off by a factor of 4, and none was 50 times too low.

use super::super::cost::power_of_two;
use super::partial::Partial;
use super::triples::NextSplit;
use crate::engine::bits::Word;

const LEAST_NANOSECONDS: f64 = 1e3;

pub(super) fn cost<W: Word>(mut node: Partial<W>) -> f64 {
    if matches!(node.next(), NextSplit::Impossible) {
        return LEAST_NANOSECONDS;
    }
    let (triples, lows, highs) = (node.triples(), node.open_low(), node.open_high());
    let decided_by =
        |a| ((node.not_high & !W::ONE) << a & highs | node.adding_to_a_gap(a) & lows).len();
    let edges = f64::from(lows.positions().map(decided_by).sum::<u32>());
    let (by_low, by_high) = (f64::from(triples.by_low.len()), f64::from(triples.by_high.len()));
    let ease = f64::from(node.left().min(16)).sqrt();
    let size = 0.11 * by_low + 0.171 * f64::from(lows.len()) - 0.41 * edges.sqrt();
    let by_budget = ease * (0.85 + 0.074 * (by_low * by_high).sqrt());
    LEAST_NANOSECONDS + power_of_two(12.1 + size + by_budget)
}
