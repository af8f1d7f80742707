//! Counts the semigroups of small branches by a few numbers, and builds none of them.
//!
//! The passes are those of the [general kernel](super::kernel), but a branch needs far fewer words.
//! Its generators and the sum of its gaps are counters. Its holes are one word, which slides up with
//! the *origin*, the hole that was decided last. A semigroup ends as a key with its numbers.

mod layout;
mod rules;

use crate::engine::KeyCounts;
use crate::engine::bits::{below, positions};
use crate::engine::simd::rows::Rows;
use crate::engine::simd::stream::Lanes64;
use crate::engine::simd::{Isa, Mask, Simd, Vectorized};
use crate::job::question::{Collector, Question};
use crate::language::Cell;
use crate::model::invariant::{Invariant, Reads};
use crate::routes::walk::tree::goal::{Branch, Goal};
use layout::*;
use rules::{NumberRules, at_lowest_hole};

const BLOCK: usize = 256;
/// A branch two blocks up the stack has a hole fewer. The odd end keeps the columns off each
/// other's cache sets.
const STACK_ROWS: usize = 2 * BLOCK * 67 + 72;
const BLOCK_ROWS: usize = BLOCK + 24;
const MANY_KEYS: usize = 1 << 16;

pub(super) struct NumberKernel {
    simd: Simd,
    layout: KeyLayout,
    goal: Goal,
    multiplicity: usize,
    /// Every branch begins in the first. Those that have become narrow move to the second.
    stack: Rows<STACK_ROWS>,
    narrow: Rows<STACK_ROWS>,
    /// The branches of a pass in which the hole was removed.
    removed: Rows<BLOCK_ROWS>,
    keys: Box<[u64; BLOCK_ROWS]>,
    counts: KeyCounts,
    /// These take its place if keys differ in 14 adjacent bits alone, as by e and t.
    small_counts: Box<[u64; SMALL_KEYS]>,
}

impl NumberKernel {
    /// Whether it has all that the question reads, and no semigroup has to be named.
    pub fn suits(question: &Question) -> bool {
        let sums = Reads::of(&[Invariant::Weight, Invariant::EvenGaps]);
        // Having both would take two more copies of the pass.
        let has_type = question.reads().intersects(Cell::OF_TYPE);
        let either = if has_type { Cell::OF_TYPE } else { Cell::OF_LARGEST_GENERATOR };
        let numbers = Cell::OF_GENERATORS | sums | either;
        question.reads().iter().all(|read| read.follows_from_class() || numbers.contains(read))
            && !question.lists
            && question.keep == 0
            && !question.keeps_witnesses()
            && question.summand_bits().is_some()
    }

    pub fn new(simd: Simd, reads: Reads) -> Self {
        Self {
            simd,
            layout: KeyLayout::new(reads),
            goal: Goal { genus: None, frobenius: None, multiplicities: (0, 0) },
            multiplicity: 0,
            stack: Rows::new(WORDS),
            narrow: Rows::new(NARROW),
            removed: Rows::new(WORDS),
            keys: Box::new([0; BLOCK_ROWS]),
            counts: KeyCounts::new(),
            small_counts: vec![0; SMALL_KEYS].try_into().expect("the size is right"),
        }
    }

    /// For all branches until the next call. Those of one aim share their passes.
    pub fn aim_at(&mut self, goal: &Goal, multiplicity: usize, collector: &mut Collector) {
        let aim = |goal: &Goal, multiplicity| (goal.genus, goal.frobenius, multiplicity);
        if aim(goal, multiplicity) != aim(&self.goal, self.multiplicity)
            || self.counts.len() > MANY_KEYS
        {
            self.flush(collector);
        }
        (self.goal, self.multiplicity) = (*goal, multiplicity);
    }

    /// Takes a branch that has not reached the goal, if it fits.
    pub fn try_push(&mut self, branch: &Branch) -> bool {
        let prefix = &branch.prefix;
        let (origin, end) =
            (prefix.cursor - 1, prefix.limit.min(self.goal.end() + self.multiplicity));
        // A pass adds a generator to the monoid up to four times.
        if prefix.last_hole(end).unwrap_or(0) >= 128.min(origin + 64).min(5 * prefix.cursor) {
            return false;
        }
        let absent = !prefix.monoid.wide_window(0) & below(end as u32);
        let (gaps, generators) =
            (absent & below(prefix.cursor as u32), prefix.generators.wide_window(0));
        let pseudo_frobenius = positions(generators).fold(gaps, |found, x| found & !(gaps >> x));
        let distances = pseudo_frobenius.reverse_bits() >> (127 - origin);
        let counters = [
            (positions(gaps).sum::<u32>() as usize, GAP_SUM_AT),
            (generators.count_ones() as usize, LEFT_AT),
            (generators.checked_ilog2().unwrap_or(0) as usize, LAST_LEFT_AT),
            ((gaps & (u128::MAX / 3)).count_ones() as usize, EVEN_AT),
            (prefix.genus, GENUS_AT),
            (origin, ORIGIN_AT),
            (self.goal.spare_pairs(branch).unwrap_or(127).min(127), PAIRS_AT),
        ];
        let counters = counters.into_iter().map(|(count, at)| (count as u64) << at).sum();
        let sets = [(absent ^ gaps) >> origin, gaps, distances, gaps >> 64, distances >> 64];
        self.stack.push([counters].into_iter().chain(sets.map(|set| set as u64)));
        if self.stack.len >= BLOCK {
            self.simd.dispatch(PassesCall { kernel: self, least: BLOCK });
        }
        true
    }

    /// Gives the collector all that was pushed.
    pub fn flush(&mut self, collector: &mut Collector) {
        self.simd.dispatch(PassesCall { kernel: self, least: 1 });
        let (multiplicity, genus) = (self.multiplicity as i64, self.goal.genus.unwrap_or(0) as u64);
        let small_keys = self.layout.small_keys(self.goal.genus.is_some());
        let mut add = |key: u64, count: u64| {
            let [t, left, right, even, genus, frobenius, largest] =
                [TYPE_AT, LEFT_AT, RIGHT_AT, EVEN_AT, GENUS_AT, ORIGIN_AT, LARGEST_AT]
                    .map(|at| (key >> at & SEVEN_BITS) as i64);
            let weight = (key >> GAP_SUM_AT & FOURTEEN_BITS) as i64 - genus * (genus + 1) / 2;
            let class = Cell::of_class(genus, multiplicity, frobenius);
            let counted = [
                (Invariant::Weight, weight),
                (Invariant::EvenGaps, even),
                (Invariant::LargestGenerator, largest),
            ];
            let values =
                [&counted[..], &class.values_of_generators(left, right), &class.values_of_type(t)];
            collector.add_cell(&Cell { values: &values.concat(), ..class }, count.into());
        };
        let Some((at, mask)) = small_keys else {
            return self.counts.take(|key, count, _| add(key, count));
        };
        for (key, count) in (0..=mask).zip(self.small_counts.iter_mut()) {
            if *count > 0 {
                add(key << at | genus << GENUS_AT, std::mem::take(count));
            }
        }
    }

    /// Decides the lowest hole of each branch in the top block of the stack for so many words.
    #[inline(always)]
    fn pass<L: Lanes64, const USED: usize, const LARGEST: bool>(&mut self, rules: &NumberRules<L>) {
        let (stack, mut narrow) = match USED {
            NARROW => (&mut self.narrow, None),
            WORDS => (&mut self.stack, Some(self.narrow.columns_and_len(NARROW))),
            _ => (&mut self.stack, None),
        };
        let (start, end) = (stack.len.saturating_sub(BLOCK), stack.len);
        let (columns, removed) = (stack.columns(USED), self.removed.columns(USED));
        let (mut kept_end, mut removed_len, mut key_count) = (start, 0, 0);
        let (mut row, mut next) = (start, load::<L>(columns, start));
        while row < end {
            // Loaded only after the stores below, the next rows could be made to wait for them.
            let branches = std::mem::replace(&mut next, load(columns, row + L::COUNT));
            let mut filled = L::first(end - row);
            if let Some((narrow, len)) = &mut narrow {
                let is_narrow = rules.is_narrow(branches);
                append(branches, filled & is_narrow, narrow, len);
                filled = filled & !is_narrow;
            }
            let branches = at_lowest_hole(branches);
            let (child, has_room, is_reached) = rules.remove(branches);
            append(child, filled & has_room & !is_reached, removed, &mut removed_len);
            let is_reached = filled & has_room & is_reached;
            rules
                .key::<USED, LARGEST>(child)
                .store_compressed(is_reached, &mut self.keys[key_count..]);
            key_count += is_reached.count();

            let (child, is_in_reach) = rules.keep::<LARGEST>(branches);
            // This overwrites only rows that have been read.
            append(child, filled & is_in_reach, columns, &mut kept_end);
            row += L::COUNT;
        }
        for done in (0..removed_len).step_by(L::COUNT) {
            for (column, removed) in columns.iter_mut().zip(&*removed) {
                L::load(&removed[done..]).store(&mut column[kept_end + done..]);
            }
        }
        stack.len = kept_end + removed_len;
        let keys = &self.keys[..key_count];
        match self.layout.small_keys(self.goal.genus.is_some()) {
            Some((at, mask)) => keys
                .iter()
                .for_each(|key| self.small_counts[(key >> at & mask) as usize % SMALL_KEYS] += 1),
            None => self.counts.add_each(keys.len(), |place| keys[place]),
        }
    }
}

/// Makes passes until each stack has fewer than `least` branches.
struct PassesCall<'a> {
    kernel: &'a mut NumberKernel,
    least: usize,
}

impl Vectorized for PassesCall<'_> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self) {
        let Self { kernel, least } = self;
        let rules = NumberRules::<I::U64>::new(&kernel.goal, kernel.multiplicity, kernel.layout);
        while kernel.stack.len.max(kernel.narrow.len) >= least {
            if kernel.layout.has_largest {
                kernel.pass::<_, WITHOUT_TYPE, true>(&rules);
            } else if !kernel.layout.has_type {
                kernel.pass::<_, WITHOUT_TYPE, false>(&rules);
            } else if kernel.narrow.len >= BLOCK || kernel.stack.len < least {
                kernel.pass::<_, NARROW, false>(&rules);
            } else {
                kernel.pass::<_, WORDS, false>(&rules);
            }
        }
    }
}

/// Words with no column are 0, and the compiler drops all work on them.
#[inline(always)]
fn load<L: Lanes64>(columns: &[[u64; STACK_ROWS]], row: usize) -> [L; WORDS] {
    let mut branches = [L::of(0); WORDS];
    for (word, column) in branches.iter_mut().zip(columns) {
        *word = L::load(&column[row..]);
    }
    branches
}

#[inline(always)]
fn append<L: Lanes64, const ROWS: usize>(
    branches: [L; WORDS],
    mask: L::Mask,
    columns: &mut [[u64; ROWS]],
    len: &mut usize,
) {
    for (word, column) in branches.iter().zip(columns) {
        word.store_compressed(mask, &mut column[*len..]);
    }
    *len += mask.count();
}
