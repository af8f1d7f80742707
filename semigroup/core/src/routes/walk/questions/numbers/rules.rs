//! What deciding a hole does to the words of a branch, in every lane at once.

use super::layout::*;
use crate::engine::bits::below;
use crate::engine::simd::stream::{Lanes64, Stream};
use crate::routes::walk::tree::goal::Goal;

#[inline(always)]
fn counter<L: Lanes64>(branches: [L; WORDS], at: u32) -> L {
    branches[COUNTERS].shr_all(at) & L::splat(SEVEN_BITS)
}

/// Moves the origin to the lowest hole, which is then no longer one.
#[inline(always)]
pub(super) fn at_lowest_hole<L: Lanes64>(mut branches: [L; WORDS]) -> [L; WORDS] {
    let step = branches[HOLES].trailing_zeros();
    branches[COUNTERS] = branches[COUNTERS] + step.shl_all(ORIGIN_AT);
    branches[HOLES] = branches[HOLES].shr(step) & L::splat(!1);
    let [low, high] = [branches[DISTANCES], branches[HIGH_DISTANCES]];
    branches[DISTANCES] = low.shl(step);
    branches[HIGH_DISTANCES] = high.shl(step) | low.shr(L::of(64) - step);
    branches
}

/// What deciding the origin does, for one goal.
pub(super) struct NumberRules<L> {
    genus: Option<L>,
    frobenius: Option<L>,
    /// A bound above every gap.
    end: L,
    /// Those of a semigroup's generators that a key counts, and where.
    right: L,
    one_right: u32,
    read: L,
    /// The holes of a semigroup that are generators.
    generators: L,
}

impl<L: Lanes64> NumberRules<L> {
    #[inline(always)]
    pub fn new(goal: &Goal, multiplicity: usize, layout: KeyLayout) -> Self {
        let generators = below(multiplicity as u32 + 1) as u64;
        Self {
            genus: goal.genus.and(Some(L::of(goal.genus.unwrap_or(0)))),
            frobenius: goal.frobenius.and(Some(L::of(goal.frobenius.unwrap_or(0)))),
            end: L::of(goal.end()),
            right: L::splat(layout.right_at.map_or(0, |_| generators)),
            one_right: layout.right_at.unwrap_or(0),
            read: L::splat(layout.counters),
            generators: L::splat(generators),
        }
    }

    /// With whether the genus has room for it, and whether it has reached the goal.
    #[inline(always)]
    pub fn remove(&self, parent: [L; WORDS]) -> ([L; WORDS], L::Mask, L::Mask) {
        let (mut child, x) = (parent, counter(parent, ORIGIN_AT));
        let gained = x.shl_all(GAP_SUM_AT) + (!x & L::of(1)).shl_all(EVEN_AT);
        child[COUNTERS] = child[COUNTERS] + gained + L::splat(1 << GENUS_AT);
        // The pseudo-Frobenius numbers become x, and those p for which x - p is a gap.
        child[DISTANCES] = child[DISTANCES] & parent[GAPS] | L::of(1);
        child[HIGH_DISTANCES] = child[HIGH_DISTANCES] & parent[HIGH_GAPS];
        child[GAPS] = child[GAPS] | L::of(1).shl(x);
        child[HIGH_GAPS] = child[HIGH_GAPS] | L::of(1).shl(x - L::of(64));
        let Some(frobenius) = self.frobenius else {
            let genus = self.genus.unwrap_or(x);
            return (child, L::first(L::COUNT), counter(child, GENUS_AT).equals(genus));
        };
        let pairs_up = parent[GAPS].shr(frobenius - x) & L::of(1);
        child[COUNTERS] = child[COUNTERS] - pairs_up.shl_all(PAIRS_AT);
        (child, child[COUNTERS].shr_all(63).is_zero(), x.equals(frobenius))
    }

    /// With whether the goal is still in reach.
    #[inline(always)]
    pub fn keep<const LARGEST: bool>(&self, parent: [L; WORDS]) -> ([L; WORDS], L::Mask) {
        let (mut child, x) = (parent, counter(parent, ORIGIN_AT));
        let monoid = !(parent[GAPS] | parent[HOLES].shl(x));
        let once = monoid | monoid.shl(x);
        child[HOLES] = parent[HOLES] & !(once | once.shl(x + x));
        child[COUNTERS] = child[COUNTERS] + L::splat(1 << LEFT_AT);
        if LARGEST {
            let others = child[COUNTERS] & L::splat(!(SEVEN_BITS << LAST_LEFT_AT));
            child[COUNTERS] = others | x.shl_all(LAST_LEFT_AT);
        }
        let mut is_in_reach = L::first(L::COUNT);
        if let Some(genus) = self.genus {
            is_in_reach =
                !(counter(child, GENUS_AT) + self.removable(child).count_ones()).less(genus);
        }
        if let Some(frobenius) = self.frobenius {
            is_in_reach = is_in_reach & (child[HOLES].shr(frobenius - x) & L::of(1)).is_nonzero();
        }
        (child, is_in_reach)
    }

    /// Whether every distance stays below 64, up to the last hole that may be removed.
    #[inline(always)]
    pub fn is_narrow(&self, branches: [L; WORDS]) -> L::Mask {
        let room = self.removable(branches).reversed().trailing_zeros() + L::of(1);
        (branches[DISTANCES].shr(room) | branches[HIGH_DISTANCES]).is_zero()
    }

    #[inline(always)]
    fn removable(&self, branches: [L; WORDS]) -> L {
        branches[HOLES] & Stream::<L, 1>::lowest(self.end - counter(branches, ORIGIN_AT)).0[0]
    }

    /// That of a branch that has reached the goal.
    #[inline(always)]
    pub fn key<const USED: usize, const LARGEST: bool>(&self, leaf: [L; WORDS]) -> L {
        let right = (leaf[HOLES] & self.right).count_ones().shl_all(self.one_right);
        let t = match USED {
            WITHOUT_TYPE => L::of(0),
            NARROW => leaf[DISTANCES].count_ones(),
            _ => leaf[DISTANCES].count_ones() + leaf[HIGH_DISTANCES].count_ones(),
        };
        let largest = if LARGEST { self.largest_generator(leaf) } else { L::of(0) };
        (leaf[COUNTERS] & self.read) + right + t + largest.shl_all(LARGEST_AT)
    }

    #[inline(always)]
    fn largest_generator(&self, leaf: [L; WORDS]) -> L {
        let right = leaf[HOLES] & self.generators;
        let last_right = counter(leaf, ORIGIN_AT) + L::of(63) - right.reversed().trailing_zeros();
        L::select(right.is_zero(), counter(leaf, LAST_LEFT_AT), last_right)
    }
}
