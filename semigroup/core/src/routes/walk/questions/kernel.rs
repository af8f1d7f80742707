//! Lists the semigroups of small branches, with one branch in each lane of a vector.
//!
//! A pass takes a block off a stack of branches, and decides the lowest hole of each both ways, as
//! [`Goal::fork`] does. There is no loop over children to mispredict. Sets are one or two words,
//! with bit x for the integer x, and a branch moves to one word once its holes are below 64.

use super::lanes::{BranchLanes, HoleRules, PAIRS_AT, SETS};
use crate::engine::bits::{below, positions};
use crate::engine::simd::rows::{Rows, store};
use crate::engine::simd::stream::Lanes64;
use crate::engine::simd::{Isa, Mask, Simd, Vectorized};
use crate::job::question::Collector;
use crate::model::invariant::Packed;
use crate::routes::walk::tree::goal::{Branch, Goal};

const BLOCK: usize = 256;
/// A branch two blocks up the stack has a hole fewer, and there are fewer than 128. The odd end
/// keeps the columns off each other's cache sets.
const STACK_ROWS: usize = 2 * BLOCK * 130 + 72;
const BLOCK_ROWS: usize = BLOCK + 24;

pub(super) struct QuestionKernel {
    simd: Simd,
    needs_pseudo_frobenius: bool,
    goal: Goal,
    multiplicity: usize,
    /// Branches of one word, and of two.
    stacks: [Rows<STACK_ROWS>; 2],
    /// The branches of a pass in which the hole was removed.
    removed: Rows<BLOCK_ROWS>,
    /// The gaps, generators and pseudo-Frobenius numbers of the semigroups that a pass reached.
    reached: Rows<BLOCK_ROWS>,
    leaves: Vec<Packed>,
}

impl QuestionKernel {
    pub fn new(simd: Simd, needs_pseudo_frobenius: bool) -> Self {
        Self {
            simd,
            needs_pseudo_frobenius,
            goal: Goal { genus: None, frobenius: None, multiplicities: (0, 0) },
            multiplicity: 0,
            stacks: [1, 2].map(|words| Rows::new(SETS * words + 1)),
            removed: Rows::new(SETS * 2 + 1),
            reached: Rows::new(3 * 2),
            leaves: Vec::new(),
        }
    }

    /// For all branches until the next `finish`.
    pub fn aim_at(&mut self, goal: &Goal, multiplicity: usize) {
        (self.goal, self.multiplicity) = (*goal, multiplicity);
    }

    /// Takes a branch that has not reached the goal, if it fits.
    pub fn try_push(&mut self, branch: &Branch, collector: &mut Collector) -> bool {
        let prefix = &branch.prefix;
        let end = prefix.limit.min(self.goal.end() + self.multiplicity);
        let last_hole = prefix.last_hole(end).unwrap_or(0);
        // A pass adds a generator to the monoid up to three times.
        if last_hole >= 128.min(4 * prefix.cursor) {
            return false;
        }
        let monoid = prefix.monoid.wide_window(0) | !below(end as u32);
        let gaps = !monoid & below(prefix.cursor as u32);
        let generators = prefix.generators.wide_window(0);
        let pseudo_frobenius = positions(generators).fold(gaps, |found, x| found & !(gaps >> x));
        let words = if last_hole < 64 { 1 } else { 2 };
        let reversed = gaps.reverse_bits() >> (128 - 64 * words);
        let sets = [monoid, !monoid ^ gaps, generators, pseudo_frobenius, reversed];

        let to_come = self.goal.genus.map_or(0, |genus| genus - prefix.genus) as u64;
        let pairs = self.goal.spare_pairs(branch).unwrap_or(128) as u64;
        let sets = sets
            .into_iter()
            .flat_map(|set| [set as u64, (set >> 64) as u64].into_iter().take(words));
        self.stacks[words - 1].push(sets.chain([to_come | pairs << PAIRS_AT]));
        self.run(BLOCK, collector);
        true
    }

    pub fn push_leaf(&mut self, semigroup: Packed) {
        self.leaves.push(semigroup);
    }

    /// Gives the collector all that is left, and settles it.
    pub fn finish(&mut self, collector: &mut Collector) {
        self.run(1, collector);
        collector.settle();
    }

    /// Makes passes until each stack, and the leaves, are fewer than `least`.
    fn run(&mut self, least: usize, collector: &mut Collector) {
        if self
            .stacks
            .iter()
            .map(|stack| stack.len)
            .chain([self.leaves.len()])
            .any(|len| len >= least)
        {
            self.simd.dispatch(PassesCall { kernel: self, least, collector });
        }
    }

    #[inline(always)]
    fn pass<L: Lanes64, const WORDS: usize>(&mut self) {
        let [narrow, wide] = &mut self.stacks;
        let (stack, mut narrow) = if WORDS == 1 { (narrow, None) } else { (wide, Some(narrow)) };
        let (start, end) = (stack.len.saturating_sub(BLOCK), stack.len);
        let columns = stack.columns(SETS * WORDS + 1);
        let (removed, reached) =
            (self.removed.columns(SETS * WORDS + 1), self.reached.columns(3 * WORDS));
        let (mut kept_end, mut removed_len, mut reached_len) = (start, 0, 0);
        let rules =
            HoleRules::<L, WORDS>::new(&self.goal, self.multiplicity, self.needs_pseudo_frobenius);

        let (mut row, mut next) = (start, BranchLanes::<L, WORDS>::load(columns, start));
        while row < end {
            // Loaded only after the stores below, the next rows can be made to wait for them. The
            // narrower instruction sets have no registers to spare for loading ahead.
            let branches = match L::COUNT {
                8.. => std::mem::replace(&mut next, BranchLanes::load(columns, row + L::COUNT)),
                _ => BranchLanes::load(columns, row),
            };
            let filled = L::first(end - row);
            let hole = branches.holes.trailing_zeros();

            let (child, has_room, is_reached) = rules.remove(branches, hole);
            let (goes_on, is_reached) =
                (filled & has_room & !is_reached, filled & has_room & is_reached);
            child.append(goes_on, removed, &mut removed_len);
            store(&rules.semigroups(child, hole), is_reached, reached, reached_len);
            reached_len += is_reached.count();

            let (child, is_in_reach) = rules.keep(branches, hole);
            let mut goes_on = filled & is_in_reach;
            if let Some(narrow) = &mut narrow {
                let (fits, mut len) = (goes_on & child.holes.0[WORDS - 1].is_zero(), narrow.len);
                child.narrowed().append(fits, narrow.columns(SETS + 1), &mut len);
                (narrow.len, goes_on) = (len, goes_on & !fits);
            }
            // This overwrites only rows that have been read.
            child.append(goes_on, columns, &mut kept_end);
            row += L::COUNT;
        }
        for (column, removed) in columns.iter_mut().zip(removed) {
            column[kept_end..][..removed_len].copy_from_slice(&removed[..removed_len]);
        }
        stack.len = kept_end + removed_len;

        let set = |place: usize, row: usize| {
            let high = if WORDS == 2 { reached[place * WORDS + WORDS - 1][row] } else { 0 };
            u128::from(high) << 64 | u128::from(reached[place * WORDS][row])
        };
        let semigroup = |row| Packed {
            gaps: set(0, row),
            generators: set(1, row),
            pseudo_frobenius: set(2, row),
        };
        let start = self.leaves.len();
        self.leaves.resize(start + reached_len, Packed::default());
        for (row, leaf) in (0..BLOCK).zip(&mut self.leaves[start..]) {
            *leaf = semigroup(row);
        }
    }
}

struct PassesCall<'a> {
    kernel: &'a mut QuestionKernel,
    least: usize,
    collector: &'a mut Collector,
}

impl Vectorized for PassesCall<'_> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self) {
        let Self { kernel, least, collector } = self;
        loop {
            let [narrow, wide] = [kernel.stacks[0].len, kernel.stacks[1].len];
            let is_done = narrow < least && wide < least;
            if kernel.leaves.len() >= BLOCK / 2 || is_done {
                collector.visit_packed(&kernel.leaves);
                kernel.leaves.clear();
            }
            if is_done {
                return;
            } else if narrow >= BLOCK || wide < least {
                kernel.pass::<I::U64, 1>();
            } else {
                kernel.pass::<I::U64, 2>();
            }
        }
    }
}
