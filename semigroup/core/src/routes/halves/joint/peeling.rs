//! Counts the ways to put each position of a graph in or out, for an
//! [irreducible](super::irreducible) semigroup.
//!
//! An edge says that its ends are not both in, or else that the higher is in if the lower is. Each
//! position has a weight for either way. One with a single neighbour is peeled off into that
//! neighbour's weights, and when none is left to peel, the busiest is split on. The members and the
//! gaps are closed, so all that a split decides is next to its position.
//!
//! No product overflows: each counts sets of positions in a class that the route's limits admit.

use crate::engine::bits::Word;
use crate::engine::simd::{Isa, Simd, Vectorized};

const IN: usize = 0;
const OUT: usize = 1;
const MOST_POSITIONS: usize = 256;

/// By position. The place after the last is the neighbour of those that have none.
type Weights = [[u128; 2]; MOST_POSITIONS + 1];

#[derive(Clone, Copy)]
pub(super) struct Edges<W> {
    /// The neighbours that are out if the position is in.
    pub excluded: W,
    pub all: W,
}

pub(super) struct Peeling<W> {
    simd: Simd,
    edges: [Edges<W>; MOST_POSITIONS],
    /// For each split that is under way.
    weights: Vec<Weights>,
}

/// The remainder changes no position, and is cheaper than a check.
#[inline(always)]
fn place(position: u32) -> usize {
    position as usize % MOST_POSITIONS
}

impl<W: Word> Peeling<W> {
    pub fn new(simd: Simd) -> Self {
        let edges = [Edges { excluded: W::NONE, all: W::NONE }; MOST_POSITIONS];
        Self { simd, edges, weights: vec![[[0; 2]; _]] }
    }

    #[inline(always)]
    pub fn set(&mut self, position: u32, edges: Edges<W>) {
        self.edges[place(position)] = edges;
        self.weights[0][place(position)] = [1, 1];
    }

    /// Of the graph on `open`, with the weights of this depth, which it uses up.
    #[inline(always)]
    pub fn count(&mut self, open: W, depth: usize) -> u128 {
        self.simd.dispatch(CountCall { peeling: self, open, depth })
    }

    /// Returns the product for the parts that it peels away whole.
    #[inline(always)]
    fn peel(&mut self, open: &mut W, depth: usize) -> u128 {
        let (weights, nowhere) = (&mut self.weights[depth], W::NONE.lowest() as usize);
        weights[nowhere] = [0, 1];
        let mut waiting = *open;
        while let Some(p) = waiting.positions().next() {
            waiting = waiting.without_lowest();
            let (edges, [inside, outside]) = (&self.edges[place(p)], weights[place(p)]);
            let neighbour = edges.all & *open;
            if neighbour.without_lowest().is_empty() {
                let (q, either) = (neighbour.lowest(), inside + outside);
                let excludes = (neighbour & !edges.excluded).is_empty();
                let if_in = if q > p { either } else { inside };
                weights[q as usize][IN] *= if excludes { outside } else { if_in };
                weights[q as usize][OUT] *= if excludes | (q < p) { either } else { outside };
                (*open, waiting) = (*open & !W::only(p), waiting | neighbour);
            }
        }
        weights[nowhere][OUT]
    }

    /// Also copies the weights to the next depth.
    #[inline(always)]
    fn busiest(&mut self, open: W, depth: usize) -> u32 {
        if self.weights.len() == depth + 1 {
            self.weights.push([[0; 2]; _]);
        }
        let (weights, deeper) = self.weights[depth..].split_at_mut(1);
        let mut best = 0;
        for p in open.positions() {
            deeper[0][place(p)] = weights[0][place(p)];
            best = best.max((self.edges[place(p)].all & open).len() << 8 | p);
        }
        best & 0xff
    }

    /// The connected part that holds `root`.
    #[inline(always)]
    fn part(&self, open: W, root: u32) -> W {
        let (mut part, mut front) = (W::NONE, W::only(root));
        while !front.is_empty() {
            part |= front;
            let next = front.positions().fold(W::NONE, |all, p| all | self.edges[place(p)].all);
            front = next & open & !part;
        }
        part
    }

    #[inline(always)]
    fn weight(&self, positions: W, way: usize, depth: usize) -> u128 {
        positions.positions().map(|p| self.weights[depth][place(p)][way]).product()
    }
}

struct CountCall<'a, W> {
    peeling: &'a mut Peeling<W>,
    open: W,
    depth: usize,
}

impl<W: Word> Vectorized for CountCall<'_, W> {
    type Output = u128;

    #[inline(always)]
    fn run<I: Isa>(self) -> u128 {
        /// Smaller graphs seldom fall apart.
        const LEAST_TO_PART: u32 = 16;
        let Self { peeling, mut open, depth } = self;
        let (mut count, mut factor) = (0, 1);
        loop {
            factor *= peeling.peel(&mut open, depth);
            if open.is_empty() {
                return count + factor;
            }
            let p = peeling.busiest(open, depth);
            let part = if open.len() < LEAST_TO_PART { open } else { peeling.part(open, p) };
            if part != open {
                factor *= peeling.count(part, depth + 1);
                open &= !part;
                continue;
            }
            let Edges { excluded, all } = peeling.edges[place(p)];
            let (excluded, apart) = (excluded & open, all & !excluded & open);
            let (above, below) =
                (apart & !W::up_to(p) | W::only(p), apart & W::up_to(p) | W::only(p));
            let decided = peeling.weight(above, IN, depth) * peeling.weight(excluded, OUT, depth);
            count += factor * decided * peeling.count(open & !(above | excluded), depth + 1);
            factor *= peeling.weight(below, OUT, depth);
            open &= !below;
        }
    }
}
