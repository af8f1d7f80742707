//! What each way of counting a class supplies.

use super::classes::Class;
use crate::{engine::Step, engine::simd::Simd};

/// Some of the semigroups of one class. Its tree is part of the stored format.
pub(super) trait ClassNode: Sized {
    /// The whole class. F is above 2m and no multiple of m.
    fn root(class: Class) -> Self;
    fn class(&self) -> Class;
    /// As [`Tree::children`](crate::engine::Tree::children).
    fn children(&self, child: impl FnMut(Step, Self));
}

/// Counts nodes, one class at a time.
pub(super) trait ClassKernel: Send + 'static {
    type Node: ClassNode;

    /// A genus that it counts in a fraction of a second.
    const SELF_TEST_GENUS: u32;
    /// What it counts by, for `--explain`.
    const METHOD: &str = "lower halves";

    fn new(simd: Simd) -> Self;
    /// As [`Tree::cost`](crate::engine::Tree::cost).
    fn cost(node: &Self::Node) -> f64;
    /// As [`Tree::is_light`](crate::engine::Tree::is_light).
    fn is_light(node: &Self::Node) -> bool;
    fn count(&mut self, node: &Self::Node);
    /// What was counted since the last call, all of this class, by the number of chosen positions.
    fn take_counts(&mut self, class: Class) -> Vec<u128>;

    /// Whether it is right on work that no job small enough for a self-test has.
    fn passes_own_test(_: Simd) -> bool {
        true
    }
}

/// Adds counts by the number of chosen positions, as far as both go.
#[inline(always)]
pub(super) fn add(sums: &mut [u128], counts: &[u128]) {
    sums.iter_mut().zip(counts).for_each(|(sum, &count)| *sum = sum.strict_add(count));
}
