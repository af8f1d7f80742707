//! The usual kernel. It follows the tree of lower halves down to light nodes, and counts each by
//! the method that suits it: the joint search if the budget is tiny, and otherwise the tuned kernel,
//! which hands on its sparse lower halves.

use super::cost::{cost, is_within};
use super::joint::{Joint, Partial};
use super::kernel::{Kernel, add};
use super::tuned::{Busiest, LIGHT_COST, Sparseness, Tuned, perhaps_hard, window_base};
use super::{classes::Class, subclass::Subclass};
use crate::simd::Simd;
use std::cell::LazyCell;

/// By budget, the Frobenius number from which the joint search is clearly the faster: in the
/// classes with F < 3.5m, and in the deeper ones. With a larger budget it would have to decide
/// gaps before members, which this tree does not let it.
const JOINT_FROM: [[u32; 2]; 2] = [[110, 140], [140, 175]];

pub(super) struct Mixed {
    simd: Simd,
    tuned: Tuned,
    /// Small jobs never need its memory.
    busiest: LazyCell<Busiest>,
    joint: Joint<u128>,
}

/// The node as the joint search takes it, if that is the faster.
fn for_joint(node: &Subclass) -> Option<Partial<u128>> {
    let Class { multiplicity, frobenius, budget } = node.class;
    let from = JOINT_FROM.get(budget as usize)?[usize::from(2 * frobenius >= 7 * multiplicity)];
    (frobenius >= from && node.candidates != 0).then(|| Partial::of(node))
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

impl Kernel for Mixed {
    type Node = Subclass;

    const SELF_TEST_GENUS: u32 = Tuned::SELF_TEST_GENUS;

    fn new(simd: Simd) -> Self {
        Self {
            simd,
            tuned: Tuned::new(simd),
            busiest: LazyCell::new(Busiest::new),
            joint: Joint::new(simd),
        }
    }

    fn cost(node: &Subclass) -> f64 {
        for_joint(node).map_or_else(|| Tuned::cost(node) / relief(node), |node| Joint::cost(&node))
    }

    fn is_light(node: &Subclass) -> bool {
        match for_joint(node) {
            Some(node) => Joint::is_light(&node),
            None => is_within(node, window_base(node.class), LIGHT_COST * relief(node)),
        }
    }

    fn count(&mut self, node: &Subclass) {
        if let Some(node) = for_joint(node) {
            return self.joint.count(&node);
        }
        for half in self.tuned.count_dense(node) {
            match Sparseness::of(&half) {
                Some(Sparseness::Tangled) if self.busiest.accept(&half) => {}
                Some(Sparseness::Tangled) if Tuned::is_light(&half) => self.tuned.count(&half),
                _ => self.joint.count_half(&half),
            }
        }
        if let Some(busiest) = LazyCell::get_mut(&mut self.busiest) {
            busiest.count(self.simd, node.class);
        }
    }

    fn take_counts(&mut self, class: Class) -> Vec<u128> {
        let mut counts = self.tuned.take_counts(class);
        if let Some(busiest) = LazyCell::get_mut(&mut self.busiest) {
            busiest.add_to(&mut counts);
        }
        add(&mut counts, &self.joint.take_counts(class));
        counts
    }
}
