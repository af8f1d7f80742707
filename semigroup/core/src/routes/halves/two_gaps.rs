//! The count by the two largest gaps, which lists no lower half of the class itself.
//!
//! Below F, a semigroup has a next gap F - y, and y <= m since F - m is a gap. For each y the
//! [tuned kernel](super::tuned) lists the lower halves of that smaller number, and sums up in
//! closed form the y/2 positions that it so saves. If y is too large for a node, because the node has
//! decided a position above half of F - y, the [joint search](super::joint) takes all such y at once.

use super::cost::{cautious_cost, power_of_two};
use super::joint::{JointKernel, Partial};
use super::kernel::{ClassKernel, add};
use super::tuned::{MOST_DISTANCE, TunedKernel, window_base};
use super::{classes::Class, subclass::Subclass};
use crate::engine::simd::Simd;

/// Guessed nanoseconds. Small nodes leave much to the joint search, so light ones are large.
const LIGHT_COST: f64 = 4e6;
const MOST_CANDIDATES: u32 = 34;
/// Each y takes a batch at least.
const LEAST_NANOSECONDS: f64 = 1e4;

/// About how many times faster this is than listing the node's lower halves, or else 1. The
/// numbers were found by timing, and never change a count.
pub(super) fn gain(node: &Subclass) -> f64 {
    let Class { multiplicity, frobenius, budget } = node.class;
    let [multiplicity, frobenius, budget] = [multiplicity, frobenius, budget].map(f64::from);
    // A deep class has fewer lower halves, and so less to gain.
    let size = frobenius - 13.0 * (frobenius / multiplicity - 3.4).clamp(0.0, 4.0);
    let past_even =
        (size - 78.0 - 11.0 * budget).min(6.0 * (f64::from(node.candidates.count_ones()) - 11.0));
    power_of_two(past_even / (8.0 + 4.5 * budget))
}

pub(super) struct TwoGapsKernel {
    pub tuned: TunedKernel,
    pub joint: JointKernel<u128>,
}

impl ClassKernel for TwoGapsKernel {
    type Node = Subclass;

    const SELF_TEST_GENUS: u32 = 36;
    const METHOD: &str = "the two largest gaps";

    fn new(simd: Simd) -> Self {
        Self { tuned: TunedKernel::new(simd), joint: JointKernel::new(simd) }
    }

    fn cost(node: &Subclass) -> f64 {
        LEAST_NANOSECONDS + TunedKernel::cost(node) / gain(node)
    }

    fn is_light(node: &Subclass) -> bool {
        node.candidates.count_ones() <= MOST_CANDIDATES
            && cautious_cost(node, window_base(node.class)) <= LIGHT_COST * gain(node)
    }

    fn count(&mut self, node: &Subclass) {
        if node.candidates == 0 {
            return self.joint.count_half(node);
        }
        let (class, generators) = (node.class, node.generators());
        let last_decided = (generators | node.open & !node.candidates).ilog2();
        let most = (class.frobenius - 2 * last_decided - 1).min(MOST_DISTANCE);
        for distance in 1..=most.min(class.multiplicity) {
            self.tuned.count_spaced(node, generators, distance);
        }
        if most < class.multiplicity {
            self.joint.count(&Partial::of(node).with_no_gap_within(most));
        }
    }

    fn take_counts(&mut self, class: Class) -> Vec<u128> {
        let mut counts = self.tuned.take_counts(class);
        add(&mut counts, &self.joint.take_counts(class));
        counts
    }
}
