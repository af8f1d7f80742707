//! The kernel that checks the others: it follows the tree to every leaf, with no shortcut.

use super::cost::{cost, is_within};
use super::subclass::Subclass;
use super::{classes::Class, kernel::ClassKernel};
use crate::engine::bits::up_to;
use crate::engine::simd::Simd;

/// Than the tuned kernel would be, if it branched on every pair as this one does.
const TIMES_SLOWER: f64 = 30.0;

#[derive(Default)]
pub(super) struct PlainKernel {
    /// `terms[f][s]` counts the leaves that stand for x^s (1 + x)^f. Each leaf is visited, so a
    /// counter would take centuries to overflow.
    terms: Vec<Vec<u64>>,
}

impl ClassKernel for PlainKernel {
    type Node = Subclass;

    const SELF_TEST_GENUS: u32 = 22;

    fn new(_: Simd) -> Self {
        Self::default()
    }

    fn cost(node: &Subclass) -> f64 {
        TIMES_SLOWER * cost(node, u32::MAX)
    }

    fn is_light(node: &Subclass) -> bool {
        // At most 2^20 leaves.
        (node.candidates | node.open & up_to(node.class.last_low())).count_ones() <= 20
            || is_within(node, u32::MAX, 1e6 / TIMES_SLOWER)
    }

    fn count(&mut self, node: &Subclass) {
        let mut is_leaf = true;
        node.children(|_, child| {
            is_leaf = false;
            self.count(&child);
        });
        if is_leaf {
            let free = (node.free + node.open.count_ones()) as usize;
            if self.terms.len() <= free {
                self.terms.resize(free + 1, vec![0; node.class.budget as usize + 1]);
            }
            self.terms[free][node.chosen as usize] += 1;
        }
    }

    fn take_counts(&mut self, class: Class) -> Vec<u128> {
        let mut sum = vec![0u128; class.budget as usize + 1];
        // Horner's rule in (1 + x).
        for terms in self.terms.drain(..).rev() {
            for size in (0..sum.len()).rev() {
                let lower = size.checked_sub(1).map_or(0, |lower| sum[lower]);
                sum[size] = sum[size].strict_add(lower).strict_add(terms[size].into());
            }
        }
        sum
    }
}
