//! The inner loops of the counting walks, with one node in each lane of a vector.
//!
//! A walk by recursion loses most of its time to mispredicted loops over children. Here each level
//! of the tree has a queue of nodes. A pass takes a batch of them, makes the first child of each,
//! queues those children a level down, and puts back the nodes that have more. A full queue is
//! served before the one above it, which keeps the memory as small as in a depth-first walk.

mod detail;
mod method;
mod offspring;
mod queue;
mod rgd;
mod seeds;
#[cfg(test)]
mod tests;
mod totals;
mod unleaved;

pub(super) use {method::Method, rgd::Rgd, seeds::Seeds, unleaved::Unleaved};

use super::scope::Scope;
use crate::engine::Tally;
use crate::engine::simd::stream::Lanes64;
use crate::engine::simd::{Isa, Simd, Vectorized};
use crate::routes::walk::tree::{prefix::Prefix, size};
use detail::{Cells, STRUCTURE_COLUMNS};
use method::{Place, Shape, columns};
use queue::{BATCH, Pass, Queue};
use std::marker::PhantomData;
use totals::Totals;

/// The guessed nanoseconds of work that may wait in the queues, which a task must finish to stop.
const MOST_QUEUED: f64 = 1e7;
const NANOSECONDS_PER_DETAILED_NODE: f64 = 2.0;
const NANOSECONDS_PER_NODE_WITH_STRUCTURE: f64 = 6.0;
/// How much longer streams of two words take.
const WIDE_FACTOR: f64 = 1.7;

/// One thread's queues and counts.
pub(super) struct Counter<M> {
    scope: Scope,
    simd: Simd,
    /// That of everything in the queues. Its multiplicity is also that of `totals`.
    shape: Shape,
    /// For streams of one word and of two, by the number of levels below.
    queues: [Vec<Queue>; 2],
    queued_cost: f64,
    totals: Totals,
    cells: Cells,
    tally: Tally,
    method: PhantomData<fn() -> M>,
}

impl<M: Method> Counter<M> {
    pub fn new(scope: Scope, simd: Simd) -> Self {
        Self {
            scope,
            simd,
            shape: Shape { multiplicity: 0, jump: 0 },
            queues: [Vec::new(), Vec::new()],
            queued_cost: 0.0,
            totals: Totals::new(),
            cells: Cells::new(),
            tally: Tally::default(),
            method: PhantomData,
        }
    }

    /// The guessed nanoseconds that `count_subtree` takes.
    pub fn cost(scope: &Scope, node: &Prefix) -> f64 {
        let every_node = || size::descendants(node, scope.end, scope.genus - node.genus);
        let width = if M::words(node, scope) == Some(1) { 1.0 } else { WIDE_FACTOR };
        match (scope.needs_structure(), scope.is_detailed()) {
            (true, _) => NANOSECONDS_PER_NODE_WITH_STRUCTURE * every_node(),
            (_, true) => NANOSECONDS_PER_DETAILED_NODE * width * every_node(),
            _ => width * M::cost(node, scope),
        }
    }

    /// Counts the node's own semigroup.
    pub fn count_single(&mut self, node: &Prefix) {
        self.scope.tally_own(node, &mut self.tally);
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
        self.totals.hand_over(self.shape.multiplicity, &self.scope, &mut self.tally);
        self.cells.hand_over(&self.scope, &mut self.tally);
        std::mem::take(&mut self.tally)
    }

    fn enqueue(&mut self, node: &Prefix) {
        let scope = self.scope;
        self.count_single(node);
        if scope.children(node).next().is_none() {
            return;
        }
        let Some(words) = M::words(node, &scope) else {
            return scope.children(node).for_each(|child| self.enqueue(&child));
        };
        // Beside a structure a second word costs little, and one width halves the code to compile.
        let words = if scope.needs_structure() { 2 } else { words };
        self.switch_to(Shape::of(node));

        let streams = M::streams(node, &scope);
        let stream_words = streams
            .into_iter()
            .flat_map(|stream| [stream as u64, (stream >> 64) as u64].into_iter().take(words));
        let siblings = [node.cursor as u64].into_iter().chain(stream_words);
        let structure = scope.needs_structure().then(|| detail::structure_row(node));
        let row = siblings.take(columns::<M>(words)).chain(structure.into_iter().flatten());

        let levels = scope.genus - node.genus;
        let queues = &mut self.queues[words - 1];
        let width = columns::<M>(words) + usize::from(scope.needs_structure()) * STRUCTURE_COLUMNS;
        queues.resize_with(queues.len().max(levels + 1), || Queue::new(width));
        queues[levels].push(row);
        self.serve(words, levels, BATCH);
    }

    fn switch_to(&mut self, shape: Shape) {
        if shape != self.shape {
            self.empty_queues();
        }
        if shape.multiplicity != self.shape.multiplicity {
            self.totals.hand_over(self.shape.multiplicity, &self.scope, &mut self.tally);
        }
        self.shape = shape;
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
        while self.queues[words - 1][levels].len() >= least {
            match words {
                1 => self.simd.dispatch(OnePass::<M, 1> { counter: self, levels }),
                _ => self.simd.dispatch(OnePass::<M, 2> { counter: self, levels }),
            }
            self.serve(words, levels - 1, BATCH);
        }
    }

    #[inline(always)]
    fn pass<L: Lanes64, const WORDS: usize>(&mut self, levels: usize) {
        let Self { scope, queues, totals, cells, tally, .. } = self;
        let place = Place { shape: self.shape, genus: scope.genus - levels, levels };
        let (lower, upper) = queues[WORDS - 1].split_at_mut(levels);
        let (own, below, columns) = (&mut upper[0], &mut lower[levels - 1], columns::<M>(WORDS));
        if WORDS == 2 && scope.needs_structure() {
            let pass = Pass::new(own, below, columns + STRUCTURE_COLUMNS);
            detail::count::<M, L, WORDS, true>(pass, place, scope, cells, tally);
        } else if scope.is_detailed() {
            let pass = Pass::new(own, below, columns);
            detail::count::<M, L, WORDS, false>(pass, place, scope, cells, tally);
        } else {
            M::count::<L, WORDS>(Pass::new(own, below, columns), place, totals);
        }
    }
}

struct OnePass<'a, M, const WORDS: usize> {
    counter: &'a mut Counter<M>,
    levels: usize,
}

impl<M: Method, const WORDS: usize> Vectorized for OnePass<'_, M, WORDS> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self) {
        self.counter.pass::<I::U64, WORDS>(self.levels);
    }
}
