//! The usual kernel. It follows the tree of lower halves down to light nodes, and counts each by
//! the method that suits it.

use super::cost::{cost, is_within, margin};
use super::joint::{JointKernel, Partial};
use super::kernel::ClassKernel;
use super::tuned::{Busiest, LIGHT_COST, Sparseness, TunedKernel, perhaps_hard, window_base};
use super::two_gaps::{TwoGapsKernel, gain};
use super::{classes::Class, subclass::Subclass};
use crate::engine::simd::Simd;
use std::cell::LazyCell;

/// The gain is a guess, so a smaller one is not worth the risk.
const LEAST_GAIN: f64 = 1.25;

pub(super) struct MixedKernel {
    simd: Simd,
    /// It lends its tuned kernel and its joint search to the other methods.
    two_gaps: TwoGapsKernel,
    /// Small jobs never need its memory.
    busiest: LazyCell<Busiest>,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum KernelChoice {
    Joint,
    TwoGaps,
    /// The tuned kernel lists the lower halves, and hands on the sparse ones.
    Listing,
}

impl KernelChoice {
    pub fn of(node: &Subclass) -> Self {
        if node.class.budget == 0 && node.candidates != 0 {
            Self::Joint
        } else if gain(node) >= LEAST_GAIN {
            Self::TwoGaps
        } else {
            Self::Listing
        }
    }
}

/// About how many times faster the node is for handing over its sparse lower halves. That grows
/// with the terms of one, and is capped since not all are handed over.
fn relief(node: &Subclass) -> f64 {
    let sparsest = Subclass { candidates: 0, ..*node };
    if perhaps_hard(node).is_none() || Sparseness::of(&sparsest).is_none() {
        return 1.0;
    }
    let typical =
        cost(&sparsest, window_base(node.class)) / f64::from(node.candidates.count_ones() + 1);
    let most = if node.candidates == 0 { 1024.0 } else { 32.0 };
    (typical / 4e3).sqrt().clamp(1.0, most)
}

impl MixedKernel {
    fn count_by_listing(&mut self, node: &Subclass) {
        let TwoGapsKernel { tuned, joint } = &mut self.two_gaps;
        for (half, sparseness) in tuned.count_dense(node) {
            match sparseness {
                Sparseness::Tangled if self.busiest.accept(&half) => {}
                Sparseness::Tangled if TunedKernel::is_light(&half) => tuned.count(&half),
                _ => joint.count_half(&half),
            }
        }
        if let Some(busiest) = LazyCell::get_mut(&mut self.busiest) {
            busiest.count(self.simd, node.class);
        }
    }
}

impl ClassKernel for MixedKernel {
    type Node = Subclass;

    const SELF_TEST_GENUS: u32 = TunedKernel::SELF_TEST_GENUS;

    fn new(simd: Simd) -> Self {
        Self { simd, two_gaps: TwoGapsKernel::new(simd), busiest: LazyCell::new(Busiest::new) }
    }

    fn cost(node: &Subclass) -> f64 {
        match KernelChoice::of(node) {
            KernelChoice::Joint => JointKernel::cost(&Partial::of(node)),
            KernelChoice::TwoGaps => TwoGapsKernel::cost(node),
            KernelChoice::Listing => TunedKernel::cost(node) / relief(node),
        }
    }

    fn is_light(node: &Subclass) -> bool {
        match KernelChoice::of(node) {
            KernelChoice::Joint => JointKernel::is_light(&Partial::of(node)),
            KernelChoice::TwoGaps => TwoGapsKernel::is_light(node),
            KernelChoice::Listing => {
                // The margin is for sparse lower halves, which are handed on.
                let most = LIGHT_COST * margin(node.class) * relief(node);
                is_within(node, window_base(node.class), most)
            }
        }
    }

    fn count(&mut self, node: &Subclass) {
        match KernelChoice::of(node) {
            KernelChoice::Joint => self.two_gaps.joint.count(&Partial::of(node)),
            KernelChoice::TwoGaps => self.two_gaps.count(node),
            KernelChoice::Listing => self.count_by_listing(node),
        }
    }

    fn take_counts(&mut self, class: Class) -> Vec<u128> {
        let mut counts = self.two_gaps.take_counts(class);
        if let Some(busiest) = LazyCell::get_mut(&mut self.busiest) {
            busiest.add_to(&mut counts);
        }
        counts
    }

    fn passes_own_test(simd: Simd) -> bool {
        let (half, mut mixed) = (tangled_half(), Self::new(simd));
        mixed.count(&half);
        let counts = mixed.take_counts(half.class);
        mixed.two_gaps.joint.count_half(&half);
        counts == mixed.take_counts(half.class)
    }
}

/// A lower half for [`Busiest`].
pub(super) fn tangled_half() -> Subclass {
    let root = Subclass::root(Class { multiplicity: 32, frobenius: 123, budget: 40 });
    let half = [33, 35].into_iter().try_fold(root, |half, member| half.with_generator(member));
    Subclass { candidates: 0, ..half.expect("no sum of these is F") }
}
