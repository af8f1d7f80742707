//! The routes that count generalized numerical semigroups by genus. `staircase` is the fast one,
//! and `tree` and `ordinarization` check it. `questions` asks anything of each semigroup.
//! `docs/methods/generalized.md` has the methods.
//!
//! The gaps of a semigroup use some r of the d axes, and r, its *rank*, is at most its genus. So
//! the number of genus g is the sum over r of binomial(d, r) n(g, r), where n(g, r) counts the
//! semigroups of N^r that use every axis. A [`RankCounter`] counts those, and no walk has more
//! dimensions than the genus.
//!
//! A path begins with the rank, and a tally key is `[rank, genus]`.

mod kind;
mod ordinarization;
mod published;
mod questions;
mod staircase;
#[cfg(test)]
mod tests;
mod tree;
mod universe;
mod visited;

pub(crate) use kind::ROUTES;

use crate::engine::simd::Simd;
use crate::engine::{CountedTree, Failure, Step, Tally, Tree};
use crate::model::generalized::Order;
use std::sync::OnceLock;
use universe::{Axes, Universe};

/// The splits of a point that still need a gap must fit one 64-bit word.
const MAX_GENUS: usize = 60;
/// The number of a point is a step of a path.
const MAX_POINTS: u64 = 60_000;
/// A node is light below this guess, in nanoseconds.
const LIGHT: f64 = 4e6;

/// A way to count the semigroups of a universe whose gaps use every axis.
trait RankCounter: Send + Sync + 'static {
    type Node;
    /// One thread's working memory.
    type Scratch: Default + Send;

    fn new(universe: Universe) -> Self;
    fn root(&self) -> Self::Node;
    /// As in [`Tree::children`].
    fn children(&self, node: &Self::Node, child: &mut dyn FnMut(Step, Self::Node));
    fn cost(&self, node: &Self::Node) -> f64;
    fn is_light(&self, node: &Self::Node) -> bool {
        self.cost(node) < LIGHT
    }
    /// Adds a light or childless node to `counts`, by genus. A method that adds one for each
    /// semigroup it visits cannot overflow them, and any other must check its sums.
    fn count(&self, scratch: &mut Self::Scratch, node: &Self::Node, counts: &mut [u128]);
}

/// The limit on the genus: points and axes must fit their words, and the count its 128 bits.
pub(crate) fn greatest_genus(dimension: u32) -> usize {
    let fits = |genus: &usize| {
        let rank = (dimension as usize).min(*genus);
        let count: f64 = (0..*genus).map(|_| growth(dimension as usize)).product();
        rank <= Axes::BITS as usize
            && Universe::size(rank, *genus) <= MAX_POINTS
            && count < (1u128 << 120) as f64
    };
    (1..=MAX_GENUS).take_while(fits).count()
}

/// No known count of genus g is above the g-th power of this.
fn growth(dimension: usize) -> f64 {
    1.25 * dimension as f64 + 0.5
}

/// A guess of the number of nodes `depth` levels below a node with `children` children, in a tree
/// whose levels grow by `growth` in the long run. With a growth of 1 it is a binomial.
fn descendants(children: usize, depth: usize, growth: f64) -> f64 {
    (0..depth).map(|level| (children as f64 + level as f64 * growth) / (level + 1) as f64).product()
}

/// binomial(`dimension`, `rank`) times `count`.
pub(crate) fn embeddings(dimension: u32, rank: u32, count: u128) -> Option<u128> {
    let mut choices: u128 = 1;
    for taken in 0..rank {
        choices =
            choices.checked_mul(dimension.saturating_sub(taken).into())? / u128::from(taken + 1);
    }
    choices.checked_mul(count)
}

struct ByRank<M> {
    dimension: u32,
    genus: usize,
    order: Order,
    /// For each rank from 1. Reading a finished job's result needs none of them.
    methods: Vec<OnceLock<M>>,
}

/// All the semigroups, or some of those of one rank.
enum RankNode<M: RankCounter> {
    Root,
    /// N^d itself, the one semigroup of rank 0.
    NoGaps,
    Within {
        rank: usize,
        node: M::Node,
    },
}

impl<M: RankCounter> ByRank<M> {
    fn new(dimension: u32, genus: usize, order: Order) -> Self {
        let methods = (0..genus.min(dimension as usize)).map(|_| OnceLock::new()).collect();
        Self { dimension, genus, order, methods }
    }

    fn method(&self, rank: usize) -> &M {
        self.methods[rank - 1].get_or_init(|| M::new(Universe::new(rank, self.genus, self.order)))
    }
}

impl<M: RankCounter> Tree for ByRank<M> {
    type Node = RankNode<M>;

    fn root(&self) -> RankNode<M> {
        RankNode::Root
    }

    fn children(&self, node: &RankNode<M>, children: &mut Vec<(Step, RankNode<M>)>) {
        match *node {
            RankNode::Root => {
                children.push((0, RankNode::NoGaps));
                children.extend((1..=self.methods.len()).map(|rank| {
                    (rank as Step, RankNode::Within { rank, node: self.method(rank).root() })
                }));
            }
            RankNode::NoGaps => {}
            RankNode::Within { rank, ref node } => {
                self.method(rank).children(node, &mut |step, node| {
                    children.push((step, RankNode::Within { rank, node }));
                })
            }
        }
    }

    fn cost(&self, node: &RankNode<M>) -> f64 {
        match node {
            RankNode::Root | RankNode::NoGaps => 1.0,
            RankNode::Within { rank, node } => self.method(*rank).cost(node),
        }
    }

    fn is_light(&self, node: &RankNode<M>) -> bool {
        match node {
            RankNode::Root => false,
            RankNode::NoGaps => true,
            RankNode::Within { rank, node } => self.method(*rank).is_light(node),
        }
    }
}

impl<M: RankCounter> CountedTree for ByRank<M> {
    /// With the counts by rank and genus.
    type Kernel = (M::Scratch, Vec<Vec<u128>>);

    fn kernel(&self, _: Simd) -> Self::Kernel {
        (M::Scratch::default(), vec![vec![0; self.genus + 1]; self.methods.len() + 1])
    }

    fn count(&self, (scratch, counts): &mut Self::Kernel, node: &RankNode<M>) {
        match node {
            RankNode::Root => unreachable!("the root is heavy and has children"),
            RankNode::NoGaps => counts[0][0] += 1,
            RankNode::Within { rank, node } => {
                self.method(*rank).count(scratch, node, &mut counts[*rank])
            }
        }
    }

    fn drain(&self, (_, counts): &mut Self::Kernel) -> Result<Tally, Failure> {
        let mut tally = Tally::default();
        for (rank, by_genus) in (0..).zip(counts) {
            for (genus, count) in (0..).zip(by_genus) {
                tally.add(&[rank, genus], std::mem::take(count));
            }
        }
        Ok(tally)
    }
}
