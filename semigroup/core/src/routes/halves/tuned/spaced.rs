//! The first stage for a [second gap](super::spacing): its generators, one at a time.

use super::super::subclass::Subclass;
use super::spacing::Spacing;
use super::wide::Scope;
use super::{Tuned, batch};
use crate::engine::simd::{Isa, Vectorized};

impl Tuned {
    /// Counts the semigroups of a node whose second gap is F - `distance`. The node has decided
    /// no position from half of that gap on, and `generators` are its own.
    pub fn count_spaced(&mut self, node: &Subclass, generators: u128, distance: u32) {
        self.narrow.expect_twins(node.class);
        self.simd.dispatch(Spaced { tuned: self, node, generators, distance });
    }
}

struct Spaced<'a> {
    tuned: &'a mut Tuned,
    node: &'a Subclass,
    generators: u128,
    distance: u32,
}

impl Vectorized for Spaced<'_> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self) {
        let Self { tuned: Tuned { pending, wide, narrow, .. }, node, generators, distance } = self;
        let spacing = Spacing::new(node.class, distance);
        let Some(root) = spacing.root(generators) else { return };
        pending.push(Subclass { candidates: root.candidates & node.candidates, ..root });
        // A larger batch has more positions in doubt, which matters if the budget affords them.
        let most_in_batch = (24u32.saturating_sub(node.class.budget)).clamp(7, 13);
        while let Some(node) = pending.pop() {
            if batch::fits(&node) && node.candidates.count_ones() <= most_in_batch {
                wide.count::<I>(&node, Scope::Spaced(&spacing), narrow);
                continue;
            }
            let without = Subclass { candidates: node.candidates & (node.candidates - 1), ..node };
            if spacing.may_afford(&without) {
                pending.push(without);
            }
            if let Some(with) = node.with_generator(node.candidates.trailing_zeros()) {
                pending.extend(spacing.admit(with));
            }
        }
    }
}
