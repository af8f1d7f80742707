//! The tuned count, which builds almost no semigroup.
//!
//! A set is a set of gaps exactly when every split x + y of one of its points has a summand in it.
//!
//! 1. The *staircase* of a semigroup is the set of gaps with no nonzero member below them. Its
//!    corners are members. Permuting the axes permutes the staircases, so only those whose axes are
//!    sorted are visited, each with a weight (`sorted`).
//! 2. An undecided point is *free* when each of its splits already holds a gap, and *constrained*
//!    otherwise. Free points may be gaps or not in any combination, so the semigroups that have no
//!    constrained gap are one term x^s (1 + x)^f: s gaps so far, and f free points (`terms`).
//! 3. Any other semigroup has a least constrained gap. Each of its open splits needs one more gap
//!    among the free points, which may free later points in turn (`decisions`, and `search` at speed).
//!
//! Every branch of step 3 spends two gaps or more, so the walk grows far more slowly than the count.

mod cost;
mod decisions;
mod search;
mod sorted;
mod terms;

use super::universe::Universe;
use super::{LIGHT, RankCounter};
use crate::engine::Step;
use decisions::{Clauses, Decisions, Undecided};
use sorted::SortedStaircase;
use std::sync::Arc;

pub(super) struct Staircases {
    universe: Universe,
    every_point: Arc<[Undecided]>,
}

pub(super) enum StaircaseNode {
    /// The semigroups whose staircase grows from this one.
    Growing(SortedStaircase),
    /// Some of the semigroups with one staircase.
    Deciding(Decisions),
}

impl RankCounter for Staircases {
    type Node = StaircaseNode;
    type Scratch = search::Scratch;

    fn new(universe: Universe) -> Self {
        let every_point =
            universe.after(0).map(|point| Undecided { point, is_free: false }).collect();
        Self { universe, every_point }
    }

    fn root(&self) -> StaircaseNode {
        StaircaseNode::Growing(SortedStaircase::new(&self.universe))
    }

    fn children(&self, node: &StaircaseNode, child: &mut dyn FnMut(Step, StaircaseNode)) {
        match node {
            StaircaseNode::Growing(shape) => {
                if let Some(weight) = shape.weight(&self.universe) {
                    child(
                        0,
                        StaircaseNode::Deciding(Decisions::new(shape, weight, &self.every_point)),
                    );
                }
                shape.grow(&self.universe, &mut |step, shape| {
                    child(step, StaircaseNode::Growing(shape))
                });
            }
            StaircaseNode::Deciding(decisions) => {
                decisions.children(&self.universe, &mut |step, next| {
                    child(step, StaircaseNode::Deciding(next))
                });
            }
        }
    }

    fn cost(&self, node: &StaircaseNode) -> f64 {
        match node {
            StaircaseNode::Growing(shape) => cost::of_shape(&self.universe, shape),
            StaircaseNode::Deciding(decisions) => cost::of_decisions(&self.universe, decisions),
        }
    }

    fn is_light(&self, node: &StaircaseNode) -> bool {
        matches!(node, StaircaseNode::Deciding(_)) && self.cost(node) < LIGHT
    }

    fn count(&self, scratch: &mut search::Scratch, node: &StaircaseNode, counts: &mut [u128]) {
        // A growing node comes here only if it has no children, and then it is empty.
        if let StaircaseNode::Deciding(decisions) = node {
            let clauses = Clauses::new(&self.universe, decisions);
            let terms = search::walk(&self.universe, &clauses, scratch);
            let by_extra_gaps = terms.expand(decisions.staircase_size);
            for (count, extra) in counts[decisions.gaps.len()..].iter_mut().zip(by_extra_gaps) {
                *count = count.strict_add(decisions.weight.strict_mul(extra));
            }
        }
    }
}
