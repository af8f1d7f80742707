//! Counts the semigroups of small branches by a few numbers, and builds none of them.
//!
//! The passes are those of the [general kernel](super::kernel), but a branch needs far fewer words.
//! Its generators and the sum of its gaps are counters. Its holes are one word, which slides up with
//! the *origin*, the hole that was decided last. A semigroup ends as a key with its numbers.

use crate::engine::KeyCounts;
use crate::engine::bits::{below, positions};
use crate::engine::simd::rows::Rows;
use crate::engine::simd::stream::{Lanes64, Stream};
use crate::engine::simd::{Isa, Mask, Simd, Vectorized};
use crate::job::question::{Collector, Question};
use crate::language::Cell;
use crate::model::invariant::{Invariant, Reads};
use crate::routes::walk::tree::goal::{Branch, Goal};

const BLOCK: usize = 256;
/// A branch two blocks up the stack has a hole fewer. The odd end keeps the columns off each
/// other's cache sets.
const STACK_ROWS: usize = 2 * BLOCK * 67 + 72;
const BLOCK_ROWS: usize = BLOCK + 24;
const SMALL_KEYS: usize = 1 << 14;
const MANY_KEYS: usize = 1 << 16;

/// The words of a branch. Bit d of the holes says that the origin plus d is one, and bit d of the
/// *distances* that the origin less d is a pseudo-Frobenius number.
const COUNTERS: usize = 0;
const HOLES: usize = 1;
const GAPS: usize = 2;
const DISTANCES: usize = 3;
const HIGH_GAPS: usize = 4;
const HIGH_DISTANCES: usize = 5;

/// How many of those a branch needs: without the type, with it once no distance can reach 64, and
/// before that.
const WITHOUT_TYPE: usize = 3;
const NARROW: usize = 4;
const WORDS: usize = 6;

/// Where each counter begins. A key has the Frobenius number in the origin's place.
const TYPE_AT: u32 = 0;
const LEFT_AT: u32 = 7;
const GAP_SUM_AT: u32 = 14;
const RIGHT_AT: u32 = 28;
const EVEN_AT: u32 = 35;
const GENUS_AT: u32 = 42;
const ORIGIN_AT: u32 = 49;
/// How many pairs x and F - x may still both be gaps. The word is negative when this is.
const PAIRS_AT: u32 = 56;
const SEVEN_BITS: u64 = 127;
const FOURTEEN_BITS: u64 = (1 << 14) - 1;

pub(super) struct NumberKernel {
    simd: Simd,
    reads: Reads,
    goal: Goal,
    multiplicity: usize,
    /// Every branch begins in the first. Those that have become narrow move to the second.
    stack: Rows<STACK_ROWS>,
    narrow: Rows<STACK_ROWS>,
    /// The branches of a pass in which the hole was removed.
    removed: Rows<BLOCK_ROWS>,
    keys: Box<[u64; BLOCK_ROWS]>,
    counts: KeyCounts,
    /// These take its place if keys differ in 14 bits alone: by e and t, or by the weight.
    small_counts: Box<[u64; SMALL_KEYS]>,
}

impl NumberKernel {
    /// Whether it has all that the question reads, and no semigroup has to be named.
    pub fn suits(question: &Question) -> bool {
        let sums = Reads::of(&[Invariant::Weight, Invariant::EvenGaps]);
        let numbers = Cell::OF_GENERATORS | Cell::OF_TYPE | sums;
        question.reads().iter().all(|read| read.follows_from_class() || numbers.contains(read))
            && !question.lists
            && question.keep == 0
            && !question.keeps_witnesses()
            && question.summand_bits().is_some()
    }

    pub fn new(simd: Simd, reads: Reads) -> Self {
        Self {
            simd,
            reads,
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
        let at = self.small_keys_at().unwrap_or(0);
        let mut add = |key: u64, count: u64| {
            let [t, left, right, even, genus, frobenius] =
                [TYPE_AT, LEFT_AT, RIGHT_AT, EVEN_AT, GENUS_AT, ORIGIN_AT]
                    .map(|at| (key >> at & SEVEN_BITS) as i64);
            let weight = (key >> GAP_SUM_AT & FOURTEEN_BITS) as i64 - genus * (genus + 1) / 2;
            let class = Cell::of_class(genus, multiplicity, frobenius);
            let sums = [(Invariant::Weight, weight), (Invariant::EvenGaps, even)];
            let values =
                [&sums[..], &class.values_of_generators(left, right), &class.values_of_type(t)];
            collector.add_cell(&Cell { values: &values.concat(), ..class }, count.into());
        };
        self.counts.take(|key, count, _| add(key, count));
        for (key, count) in (0..).zip(self.small_counts.iter_mut()).filter(|(_, count)| **count > 0)
        {
            add(key << at | genus << GENUS_AT, std::mem::take(count));
        }
    }

    /// The bits of the counters that the question reads, and where a key counts the generators
    /// above F.
    fn key_layout(&self) -> (u64, Option<u32>) {
        use Invariant::*;
        let reads = |invariants: &[Invariant]| self.reads.intersects(Reads::of(invariants));
        let reads_generators = self.reads.intersects(Cell::OF_GENERATORS);
        let counters = [
            (true, SEVEN_BITS << GENUS_AT),
            (reads(&[Weight]), FOURTEEN_BITS << GAP_SUM_AT),
            (reads(&[EvenGaps]), SEVEN_BITS << EVEN_AT),
            (reads_generators, SEVEN_BITS << LEFT_AT),
            (Cell::needs_frobenius(self.reads), SEVEN_BITS << ORIGIN_AT),
        ];
        let right_at = if reads(&[Children, EliahouNumber]) { RIGHT_AT } else { LEFT_AT };
        let read = counters.into_iter().filter(|(is_read, _)| *is_read).map(|(_, bits)| bits).sum();
        (read, reads_generators.then_some(right_at))
    }

    /// Where the bits begin in which keys differ, if they fit `small_counts`.
    fn small_keys_at(&self) -> Option<u32> {
        let (read, right_at) = self.key_layout();
        let differing = read & !(SEVEN_BITS << GENUS_AT)
            | right_at.map_or(0, |at| SEVEN_BITS << at)
            | u64::from(self.reads.intersects(Cell::OF_TYPE)) << TYPE_AT;
        let fits = |&at: &u32| self.goal.genus.is_some() && differing & !(FOURTEEN_BITS << at) == 0;
        [TYPE_AT, GAP_SUM_AT].into_iter().find(fits)
    }

    /// Decides the lowest hole of each branch in the top block of the stack for so many words.
    #[inline(always)]
    fn pass<L: Lanes64, const USED: usize>(&mut self, rules: &NumberRules<L>) {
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
            rules.key::<USED>(child).store_compressed(is_reached, &mut self.keys[key_count..]);
            key_count += is_reached.count();

            let (child, is_in_reach) = rules.keep(branches);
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
        match rules.small_keys_at {
            Some(at) => keys
                .iter()
                .for_each(|key| self.small_counts[(key >> at) as usize % SMALL_KEYS] += 1),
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
        let (rules, has_type) =
            (NumberRules::<I::U64>::new(kernel), kernel.reads.intersects(Cell::OF_TYPE));
        while kernel.stack.len.max(kernel.narrow.len) >= least {
            if !has_type {
                kernel.pass::<_, WITHOUT_TYPE>(&rules);
            } else if kernel.narrow.len >= BLOCK || kernel.stack.len < least {
                kernel.pass::<_, NARROW>(&rules);
            } else {
                kernel.pass::<_, WORDS>(&rules);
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

#[inline(always)]
fn counter<L: Lanes64>(branches: [L; WORDS], at: u32) -> L {
    branches[COUNTERS].shr_all(at) & L::splat(SEVEN_BITS)
}

/// Moves the origin to the lowest hole, which is then no longer one.
#[inline(always)]
fn at_lowest_hole<L: Lanes64>(mut branches: [L; WORDS]) -> [L; WORDS] {
    let step = branches[HOLES].trailing_zeros();
    branches[COUNTERS] = branches[COUNTERS] + step.shl_all(ORIGIN_AT);
    branches[HOLES] = branches[HOLES].shr(step) & L::splat(!1);
    let [low, high] = [branches[DISTANCES], branches[HIGH_DISTANCES]];
    branches[DISTANCES] = low.shl(step);
    branches[HIGH_DISTANCES] = high.shl(step) | low.shr(L::of(64) - step);
    branches
}

/// What deciding the origin does, for one goal.
struct NumberRules<L> {
    genus: Option<L>,
    frobenius: Option<L>,
    /// A bound above every gap.
    end: L,
    /// The holes above F that are generators, and what each adds to a key.
    right: L,
    one_right: u32,
    read: L,
    small_keys_at: Option<u32>,
}

impl<L: Lanes64> NumberRules<L> {
    #[inline(always)]
    fn new(kernel: &NumberKernel) -> Self {
        let (goal, (read, right_at)) = (&kernel.goal, kernel.key_layout());
        Self {
            genus: goal.genus.and(Some(L::of(goal.genus.unwrap_or(0)))),
            frobenius: goal.frobenius.and(Some(L::of(goal.frobenius.unwrap_or(0)))),
            end: L::of(goal.end()),
            right: L::splat(right_at.map_or(0, |_| below(kernel.multiplicity as u32 + 1) as u64)),
            one_right: right_at.unwrap_or(0),
            read: L::splat(read),
            small_keys_at: kernel.small_keys_at(),
        }
    }

    /// With whether the genus has room for it, and whether it has reached the goal.
    #[inline(always)]
    fn remove(&self, parent: [L; WORDS]) -> ([L; WORDS], L::Mask, L::Mask) {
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
    fn keep(&self, parent: [L; WORDS]) -> ([L; WORDS], L::Mask) {
        let (mut child, x) = (parent, counter(parent, ORIGIN_AT));
        let monoid = !(parent[GAPS] | parent[HOLES].shl(x));
        let once = monoid | monoid.shl(x);
        child[HOLES] = parent[HOLES] & !(once | once.shl(x + x));
        child[COUNTERS] = child[COUNTERS] + L::splat(1 << LEFT_AT);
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
    fn is_narrow(&self, branches: [L; WORDS]) -> L::Mask {
        let room = self.removable(branches).reversed().trailing_zeros() + L::of(1);
        (branches[DISTANCES].shr(room) | branches[HIGH_DISTANCES]).is_zero()
    }

    #[inline(always)]
    fn removable(&self, branches: [L; WORDS]) -> L {
        branches[HOLES] & Stream::<L, 1>::lowest(self.end - counter(branches, ORIGIN_AT)).0[0]
    }

    /// That of a branch that has reached the goal.
    #[inline(always)]
    fn key<const USED: usize>(&self, leaf: [L; WORDS]) -> L {
        let right = (leaf[HOLES] & self.right).count_ones().shl_all(self.one_right);
        let t = match USED {
            WITHOUT_TYPE => L::of(0),
            NARROW => leaf[DISTANCES].count_ones(),
            _ => leaf[DISTANCES].count_ones() + leaf[HIGH_DISTANCES].count_ones(),
        };
        (leaf[COUNTERS] & self.read) + right + t
    }
}
