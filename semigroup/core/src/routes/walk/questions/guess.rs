//! Guesses the cost of a walk whose filter cuts most of its branches.
//!
//! The engine's sample follows the branches with the most semigroups, and a cut may end them all.
//! This one gives the small branches a fair chance too, and counts the tests on the way.

use super::cuts::{FilterCuts, SMALLEST_TESTED};
use crate::routes::walk::tree::goal::{Branch, Goal};

const NANOSECONDS_TO_TEST: f64 = 500.0;

/// A branch that stands for `weight` like it.
struct Particle<'a> {
    goal: &'a Goal,
    branch: Branch,
    weight: f64,
    /// In proportion to its chance to stay.
    worth: f64,
}

/// In nanoseconds. It is the same on every machine, since a square root is rounded exactly.
pub(super) fn cost_with_cuts(goals: &[Goal], cuts: &FilterCuts, population: usize) -> f64 {
    let every = goals.len().div_ceil(population).max(1);
    let roots = goals
        .iter()
        .rev()
        .step_by(every)
        .flat_map(|goal| goal.roots().into_iter().map(move |root| (goal, root, every as f64)));
    let (mut next, mut cost, mut filled) = (Vec::from_iter(roots), 0.0, 0.5);
    while !next.is_empty() {
        let mut particles = Vec::new();
        for (goal, branch, weight) in next.drain(..) {
            cost += weight * NANOSECONDS_TO_TEST;
            let most = goal.most_semigroups(&branch);
            if !cuts.may_want(goal, &branch) {
                continue;
            } else if goal.is_reached(&branch) || most <= SMALLEST_TESTED {
                cost += weight * cuts.cost_of_one * most.sqrt();
            } else {
                let worth = weight * most.sqrt().sqrt().sqrt();
                particles.push(Particle { goal, branch, weight, worth });
            }
        }
        let quantum = particles.iter().map(|own| own.worth).sum::<f64>() / population as f64;
        for Particle { goal, branch, weight, worth } in particles {
            let chance = (worth / quantum).min(1.0);
            filled += chance;
            if filled >= 1.0 {
                filled -= 1.0;
                next.extend(
                    goal.decide(&branch)
                        .into_iter()
                        .flatten()
                        .map(|own| (goal, own, weight / chance)),
                );
            }
        }
    }
    cost
}
