//! Guesses of nanoseconds, fitted to timings in dimensions 1 to 9. They steer the division of work
//! and never a count.

use super::super::universe::Universe;
use super::{decisions::Decisions, sorted::SortedStaircase};

/// Setting up a walk.
const SET_UP: f64 = 2000.0;

fn power(base: f64, exponent: usize) -> f64 {
    std::iter::repeat_n(base, exponent).product()
}

/// The walk of a whole staircase. Square roots are exact to the last bit on every machine.
fn of_walk(dimension: usize, staircase_size: usize, slack: usize, unused_axes: usize) -> f64 {
    let (dimension, size) = (dimension as f64, (staircase_size + 1) as f64);
    let growth = 0.93 * (dimension * dimension.sqrt() * size).sqrt().sqrt();
    150.0 * dimension * power(growth, slack) * power(2.2, unused_axes)
}

pub(super) fn of_decisions(universe: &Universe, decisions: &Decisions) -> f64 {
    let unused_axes = universe.unused_axes(&decisions.gaps).count_ones() as usize;
    let budget = universe.genus - decisions.gaps.len() - decisions.pending.len();
    if budget == 0 {
        return SET_UP / 8.0;
    }
    let walk =
        of_walk(universe.dimension, decisions.staircase_size, budget - unused_axes, unused_axes);
    let share = (decisions.candidates as f64 / (32 * universe.dimension) as f64).min(1.0);
    SET_UP + walk * share * share * power(2.0, decisions.pending.len())
}

pub(super) fn of_shape(universe: &Universe, shape: &SortedStaircase) -> f64 {
    let (dimension, slack) = (universe.dimension, shape.slack(universe));
    let unused_axes = shape.lengths.iter().filter(|&&length| length == 0).count();
    let is_open = |&&corner: &&u16| corner > shape.last && universe.below(corner).len() > 1;
    let choices = shape.corners.iter().filter(is_open).count() + dimension - shape.lengths.len();
    let (mut total, mut shapes) = (0.0, 1.0);
    for added in 0..=slack {
        let walk = of_walk(dimension, shape.gaps.len() + added, slack - added, unused_axes);
        total += shapes * (SET_UP + walk);
        shapes *= (choices + added) as f64 / (added + 1) as f64;
    }
    total
}
