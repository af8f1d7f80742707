//! The inner loops of the counting walks, with one node in each lane of a vector.
//!
//! A walk by recursion loses most of its time to mispredicted loops over children. Here each level
//! of the tree has a queue of nodes. A pass takes a batch of them, makes the first child of each,
//! queues those children a level down, and puts back the nodes that have more. A full queue is
//! served before the one above it, which keeps the memory as small as in a depth-first walk.

mod algorithm;
mod detail;
mod offspring;
mod queue;
mod rgd;
mod seeds;
#[cfg(test)]
mod tests;
mod totals;
mod unleaved;

pub(super) use {algorithm::ClassicAlgorithm, rgd::Rgd, seeds::Seeds, unleaved::Unleaved};

use super::bounds::WalkBounds;
use crate::engine::Tally;
use crate::engine::simd::stream::Lanes64;
use crate::engine::simd::{Isa, Simd, Vectorized};
use crate::routes::walk::tree::{prefix::Prefix, size};
use algorithm::{FirstMembers, PassPosition, columns};
use detail::{STRUCTURE_COLUMNS, TallyCache};
use queue::{BATCH, LevelQueue, Pass};
use std::marker::PhantomData;
use totals::GenusTotals;

/// The guessed nanoseconds of work that may wait in the queues, which a task must finish to stop.
const MOST_QUEUED: f64 = 1e7;
const NANOSECONDS_PER_DETAILED_NODE: f64 = 2.0;
const NANOSECONDS_PER_NODE_WITH_STRUCTURE: f64 = 6.0;
/// How much longer streams of two words take.
const WIDE_FACTOR: f64 = 1.7;

/// One thread's queues and counts.
pub(super) struct ClassicKernel<M> {
    bounds: WalkBounds,
    simd: Simd,
    /// That of everything in the queues. Its multiplicity is also that of `totals`.
    first_members: FirstMembers,
    /// For streams of one word and of two, by the number of levels below.
    queues: [Vec<LevelQueue>; 2],
    queued_cost: f64,
    totals: GenusTotals,
    cells: TallyCache,
    tally: Tally,
    method: PhantomData<fn() -> M>,
}

impl<M: ClassicAlgorithm> ClassicKernel<M> {
    pub fn new(bounds: WalkBounds, simd: Simd) -> Self {
        Self {
            bounds,
            simd,
            first_members: FirstMembers { multiplicity: 0, jump: 0 },
            queues: [Vec::new(), Vec::new()],
            queued_cost: 0.0,
            totals: GenusTotals::new(),
            cells: TallyCache::new(),
            tally: Tally::default(),
            method: PhantomData,
        }
    }

    /// The guessed nanoseconds that `count_subtree` takes.
    pub fn cost(bounds: &WalkBounds, node: &Prefix) -> f64 {
        let every_node = || size::descendants(node, bounds.end, bounds.genus - node.genus);
        let width = if M::words(node, bounds) == Some(1) { 1.0 } else { WIDE_FACTOR };
        match (bounds.needs_structure(), bounds.is_detailed()) {
            (true, _) => NANOSECONDS_PER_NODE_WITH_STRUCTURE * every_node(),
            (_, true) => NANOSECONDS_PER_DETAILED_NODE * width * every_node(),
            _ => width * M::cost(node, bounds),
        }
    }

    /// Counts the node's own semigroup.
    pub fn count_single(&mut self, node: &Prefix) {
        self.bounds.tally_own(node, &mut self.tally);
    }

    /// Counts or queues a semigroup with at least three left elements, and its descendants.
    pub fn count_subtree(&mut self, node: &Prefix, cost: f64) {
        self.enqueue(node);
        self.queued_cost += cost;
        if self.queued_cost > MOST_QUEUED {
            self.empty_queues();
        }
    }

    pub fn drain(&mut self) -> Tally {
        self.empty_queues();
        self.totals.hand_over(self.first_members.multiplicity, &self.bounds, &mut self.tally);
        self.cells.hand_over(&self.bounds, &mut self.tally);
        std::mem::take(&mut self.tally)
    }

    fn enqueue(&mut self, node: &Prefix) {
        let bounds = self.bounds;
        self.count_single(node);
        if bounds.children(node).next().is_none() {
            return;
        }
        let Some(words) = M::words(node, &bounds) else {
            return bounds.children(node).for_each(|child| self.enqueue(&child));
        };
        // Beside a structure a second word costs little, and one width halves the code to compile.
        let words = if bounds.needs_structure() { 2 } else { words };
        self.switch_to(FirstMembers::of(node));

        let streams = M::streams(node, &bounds);
        let stream_words = streams
            .into_iter()
            .flat_map(|stream| [stream as u64, (stream >> 64) as u64].into_iter().take(words));
        let siblings = [node.cursor as u64].into_iter().chain(stream_words);
        let structure = bounds.needs_structure().then(|| detail::structure_row(node));
        let row = siblings.take(columns::<M>(words)).chain(structure.into_iter().flatten());

        let levels = bounds.genus - node.genus;
        let queues = &mut self.queues[words - 1];
        let width = columns::<M>(words) + usize::from(bounds.needs_structure()) * STRUCTURE_COLUMNS;
        queues.resize_with(queues.len().max(levels + 1), || LevelQueue::new(width));
        queues[levels].push(row);
        self.serve(words, levels, BATCH);
    }

    fn switch_to(&mut self, first_members: FirstMembers) {
        if first_members != self.first_members {
            self.empty_queues();
        }
        if first_members.multiplicity != self.first_members.multiplicity {
            self.totals.hand_over(self.first_members.multiplicity, &self.bounds, &mut self.tally);
        }
        self.first_members = first_members;
    }

    fn empty_queues(&mut self) {
        for words in [1, 2] {
            for levels in (1..self.queues[words - 1].len()).rev() {
                self.serve(words, levels, 1);
            }
        }
        self.queued_cost = 0.0;
    }

    /// Runs passes until a queue holds fewer than `least` nodes, and none below it is full.
    fn serve(&mut self, words: usize, levels: usize, least: usize) {
        while self.queues[words - 1][levels].len >= least {
            match words {
                1 => self.simd.dispatch(OnePass::<M, 1> { counter: self, levels }),
                _ => self.simd.dispatch(OnePass::<M, 2> { counter: self, levels }),
            }
            self.serve(words, levels - 1, BATCH);
        }
    }

    #[inline(always)]
    fn pass<L: Lanes64, const WORDS: usize>(&mut self, levels: usize) {
        let Self { bounds, queues, totals, cells, tally, .. } = self;
        let place = PassPosition {
            first_members: self.first_members,
            genus: bounds.genus - levels,
            levels,
        };
        let (lower, upper) = queues[WORDS - 1].split_at_mut(levels);
        let (own, below, columns) = (&mut upper[0], &mut lower[levels - 1], columns::<M>(WORDS));
        if WORDS == 2 && bounds.needs_structure() {
            let pass = Pass::new(own, below, columns + STRUCTURE_COLUMNS);
            detail::count::<M, L, WORDS, true>(pass, place, bounds, cells, tally);
        } else if bounds.is_detailed() {
            let pass = Pass::new(own, below, columns);
            detail::count::<M, L, WORDS, false>(pass, place, bounds, cells, tally);
        } else {
            M::count::<L, WORDS>(Pass::new(own, below, columns), place, totals);
        }
    }
}

struct OnePass<'a, M, const WORDS: usize> {
    counter: &'a mut ClassicKernel<M>,
    levels: usize,
}

impl<M: ClassicAlgorithm, const WORDS: usize> Vectorized for OnePass<'_, M, WORDS> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self) {
        self.counter.pass::<I::U64, WORDS>(self.levels);
    }
}
