//! The tuned kernel, in three stages.
//!
//! This file decides generators one at a time, until those left are near h. [`wide`] then decides
//! the rest for a whole batch of lower halves at once, and [`narrow`] counts each one's choices.

mod busiest;
mod graph;
mod narrow;
mod shapes;
mod sparse;
mod stack;
mod terms;
mod wide;

pub(super) use busiest::Busiest;
pub(super) use narrow::window_base;
pub(super) use sparse::{Sparseness, perhaps_hard};

use super::subclass::{Subclass, positions, up_to};
use super::{classes::Class, kernel::Kernel};
use crate::simd::{Isa, Simd, Vectorized};

/// Guessed nanoseconds. The guess would have to be some hundred times too low to delay a stop.
pub(super) const LIGHT_COST: f64 = 5e5;
/// A larger batch has more candidates, and so more positions in doubt; a smaller one idles lanes.
const BATCH_COST: f64 = 5e4;

pub(super) struct Tuned {
    simd: Simd,
    pending: Vec<Subclass>,
    wide: wide::Wide,
    narrow: narrow::Narrow,
    /// If there is a list, [`sparse`] lower halves are put in it and not counted.
    sparse: Option<Vec<Subclass>>,
}

impl Tuned {
    /// Counts the node but for its sparse lower halves, which it returns.
    pub fn count_dense(&mut self, node: &Subclass) -> Vec<Subclass> {
        self.sparse = Some(Vec::new());
        self.count(node);
        self.sparse.take().unwrap_or_default()
    }
}

impl Kernel for Tuned {
    type Node = Subclass;

    const SELF_TEST_GENUS: u32 = 40;

    fn new(simd: Simd) -> Self {
        let (wide, narrow) = (wide::Wide::new(), narrow::Narrow::new(simd));
        Self { simd, pending: Vec::new(), wide, narrow, sparse: None }
    }

    #[inline(always)]
    fn cost(node: &Subclass) -> f64 {
        super::cost::cost(node, window_base(node.class))
    }

    fn is_light(node: &Subclass) -> bool {
        super::cost::is_within(node, window_base(node.class), LIGHT_COST)
    }

    fn count(&mut self, node: &Subclass) {
        self.pending.push(*node);
        self.simd.dispatch(self);
    }

    fn take_counts(&mut self, class: Class) -> Vec<u128> {
        self.narrow.terms.expand(class)
    }
}

impl Vectorized for &mut Tuned {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self) {
        while let Some(node) = self.pending.pop() {
            if node.candidates == 0
                && let Some(sparse) = &mut self.sparse
                && Sparseness::of(&node).is_some()
            {
                sparse.push(node);
            } else if wide::fits(&node)
                && (node.candidates == 0 || Tuned::cost(&node) <= BATCH_COST)
            {
                let node = without_unaffordable(node);
                self.wide.count::<I>(&node, &mut self.narrow, self.sparse.as_mut());
            } else {
                let candidates = node.candidates & (node.candidates - 1);
                self.pending.push(Subclass { candidates, ..node });
                self.pending.extend(node.with_generator(node.candidates.trailing_zeros()));
            }
        }
    }
}

/// Drops the low positions that force too many others for the budget.
///
/// Only positions that are no candidates are counted. A later generator can close one of those,
/// but then it closes the position that forces it too. A position that forces a dropped one
/// forces all that the dropped one does, so it is dropped as well.
#[inline(always)]
fn without_unaffordable(node: Subclass) -> Subclass {
    let (settled, left) = (node.open & !node.candidates, node.class.budget - node.chosen);
    let mut open = node.open;
    for low in positions(node.open & up_to(node.class.last_low())) {
        open ^= u128::from((node.members << low & settled).count_ones() >= left) << low;
    }
    Subclass { open, ..node }
}
