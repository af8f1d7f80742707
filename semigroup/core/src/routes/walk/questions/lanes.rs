//! A branch in each lane of a vector, and what deciding its lowest hole does.
//!
//! When x is removed, the pseudo-Frobenius numbers become x and those p for which x - p is a gap.
//! So the gaps are also kept in reverse.

use crate::engine::simd::Mask;
use crate::engine::simd::rows::store;
use crate::engine::simd::stream::{Lanes64, Stream};
use crate::routes::walk::tree::goal::Goal;

/// The sets of a branch, in the order of their columns. One more column, the last, has the counters.
pub(super) const SETS: usize = 5;
/// The counters: how many gaps are still to come, and from this bit on, how many pairs x and F - x
/// may still both be gaps. Neither is above 512, and the word is negative when the second is.
pub(super) const PAIRS_AT: u32 = 32;

#[derive(Clone, Copy)]
pub(super) struct BranchLanes<L, const WORDS: usize> {
    /// With every integer that is too large to be a generator.
    monoid: Stream<L, WORDS>,
    pub holes: Stream<L, WORDS>,
    generators: Stream<L, WORDS>,
    pseudo_frobenius: Stream<L, WORDS>,
    /// Bit 64 WORDS - 1 - x says that x is a gap.
    reversed: Stream<L, WORDS>,
    counters: L,
}

impl<L: Lanes64, const WORDS: usize> BranchLanes<L, WORDS> {
    #[inline(always)]
    pub fn load<const ROWS: usize>(columns: &[[u64; ROWS]], row: usize) -> Self {
        let mut sets = [Stream::<L, WORDS>::zero(); SETS];
        for column in 0..SETS * WORDS {
            sets[column / WORDS].0[column % WORDS] = L::load(&columns[column][row..]);
        }
        let [monoid, holes, generators, pseudo_frobenius, reversed] = sets;
        let counters = L::load(&columns[SETS * WORDS][row..]);
        Self { monoid, holes, generators, pseudo_frobenius, reversed, counters }
    }

    #[inline(always)]
    pub fn append<const ROWS: usize>(
        self,
        mask: L::Mask,
        columns: &mut [[u64; ROWS]],
        len: &mut usize,
    ) {
        let sets = [self.monoid, self.holes, self.generators, self.pseudo_frobenius, self.reversed];
        store(&sets, mask, columns, *len);
        self.counters.store_compressed(mask, &mut columns[SETS * WORDS][*len..]);
        *len += mask.count();
    }

    /// The same in one word, for branches with no hole beyond it.
    #[inline(always)]
    pub fn narrowed(self) -> BranchLanes<L, 1> {
        BranchLanes {
            monoid: Stream([self.monoid.0[0]]),
            holes: Stream([self.holes.0[0]]),
            generators: Stream([self.generators.0[0]]),
            pseudo_frobenius: Stream([self.pseudo_frobenius.0[0]]),
            reversed: Stream([self.reversed.0[WORDS - 1]]),
            counters: self.counters,
        }
    }
}

/// What deciding a hole does, for one goal.
pub(super) struct HoleRules<L, const WORDS: usize> {
    multiplicity: L,
    frobenius: Option<L>,
    /// What a gap takes off the counters.
    one_gap: L,
    /// The holes that may become gaps.
    removable: Stream<L, WORDS>,
    /// F, or nothing.
    must_remove: Stream<L, WORDS>,
    needs_pseudo_frobenius: bool,
}

impl<L: Lanes64, const WORDS: usize> HoleRules<L, WORDS> {
    const TOP: usize = 64 * WORDS - 1;

    #[inline(always)]
    pub fn new(goal: &Goal, multiplicity: usize, needs_pseudo_frobenius: bool) -> Self {
        let frobenius = L::of(goal.frobenius.unwrap_or(0));
        Self {
            multiplicity: L::of(multiplicity),
            frobenius: goal.frobenius.and(Some(frobenius)),
            one_gap: L::of(goal.genus.is_some().into()),
            removable: Stream::lowest(L::of(goal.end())),
            must_remove: Stream::pattern_at(goal.frobenius.is_some().into(), frobenius),
            needs_pseudo_frobenius,
        }
    }

    /// With whether the genus has room for it, and whether it has reached the goal.
    #[inline(always)]
    pub fn remove(
        &self,
        parent: BranchLanes<L, WORDS>,
        hole: L,
    ) -> (BranchLanes<L, WORDS>, L::Mask, L::Mask) {
        let (bit, from_top) = (Stream::pattern_at(1, hole), L::of(Self::TOP) - hole);
        let mut child = BranchLanes {
            holes: parent.holes ^ bit,
            reversed: parent.reversed | Stream::pattern_at(1, from_top),
            counters: parent.counters - self.one_gap,
            ..parent
        };
        if self.needs_pseudo_frobenius {
            child.pseudo_frobenius = parent.pseudo_frobenius & parent.reversed.down(from_top) | bit;
        }
        let Some(frobenius) = self.frobenius else {
            return (child, L::first(L::COUNT), Self::to_come(child).is_zero());
        };
        let pairs_up = !(parent.reversed.down(L::of(Self::TOP) - frobenius) & bit).is_zero();
        child.counters = child.counters - L::of(1 << PAIRS_AT).keep(pairs_up);
        (child, child.counters.shr_all(63).is_zero(), hole.equals(frobenius))
    }

    /// With whether the goal is still in reach.
    #[inline(always)]
    pub fn keep(&self, parent: BranchLanes<L, WORDS>, hole: L) -> (BranchLanes<L, WORDS>, L::Mask) {
        let once = parent.monoid | parent.monoid.up(hole);
        let monoid = once | once.up(hole + hole);
        let generators = parent.generators | Stream::pattern_at(1, hole);
        let child = BranchLanes { monoid, holes: parent.holes & !monoid, generators, ..parent };
        let has_enough = !(child.holes & self.removable).count_ones().less(Self::to_come(child));
        (child, has_enough & (monoid & self.must_remove).is_zero())
    }

    #[inline(always)]
    fn to_come(branches: BranchLanes<L, WORDS>) -> L {
        branches.counters & L::of((1 << PAIRS_AT) - 1)
    }

    /// The gaps, generators and pseudo-Frobenius numbers of branches that have reached the goal.
    #[inline(always)]
    pub fn semigroups(&self, leaf: BranchLanes<L, WORDS>, frobenius: L) -> [Stream<L, WORDS>; 3] {
        let right_generators =
            leaf.holes & Stream::lowest(frobenius + self.multiplicity + L::of(1));
        [!(leaf.monoid | leaf.holes), leaf.generators | right_generators, leaf.pseudo_frobenius]
    }
}
