//! Which lower halves have too many terms for the narrow stage.
//!
//! One with a few members leaves most positions open, and its terms double with each hard one.
//! The bounds here were found by timing, and never change a count.

use super::super::subclass::Subclass;
use crate::engine::bits::{positions, up_to};

/// A slower step pays only for a lower half with this many hard positions,
pub(super) const LEAST_HARD: u32 = 19;
/// of which the budget affords this many of average cost.
const LEAST_AFFORDED: u32 = 7;

/// The positions that may be hard in the node's lower halves, if any of those may be sparse.
#[inline(always)]
pub(in crate::routes::halves) fn perhaps_hard(node: &Subclass) -> Option<u128> {
    let (class, left) = (node.class, node.class.budget - node.chosen);
    let second = (node.members & (node.members - 1) | node.candidates).trailing_zeros();
    let lows = up_to(class.half()).unbounded_shr(second) & node.open;
    (left > 2 * LEAST_AFFORDED && lows.count_ones() >= LEAST_HARD).then_some(lows)
}

pub(in crate::routes::halves) type SparseHalf = (Subclass, Sparseness);

/// The look of a sparse lower half's graph.
pub(in crate::routes::halves) enum Sparseness {
    /// Splits on its [busiest](super::busiest) positions soon leave short paths.
    Tangled,
    /// It has long paths or chains, which the joint search sums up with no split.
    Stringy,
}

impl Sparseness {
    /// Of a settled lower half, or `None` if the narrow stage is best.
    #[inline(always)]
    pub fn of(half: &Subclass) -> Option<Self> {
        let (mut hard, mut edges) = (0, 0);
        for member in positions(half.members & (half.members - 1)) {
            let forcing = half.open >> member & half.open;
            (hard, edges) = (hard | forcing, edges + forcing.count_ones());
        }
        let paired = (hard & half.open >> half.class.multiplicity).count_ones();
        let (hard, left) = (hard.count_ones(), half.class.budget - half.chosen);
        let cost_of_all = hard + edges + paired;
        let has_chains = half.class.frobenius > 6 * half.class.multiplicity;
        if hard < LEAST_HARD || left * hard < LEAST_AFFORDED * cost_of_all {
            None
        } else if has_chains || 5 * cost_of_all <= 16 * hard {
            Some(Self::Stringy)
        } else {
            Some(Self::Tangled)
        }
    }
}
