//! Counts the ways to finish a partial semigroup, by how many positions are chosen.

use super::super::{kernel::add, subclass::Subclass};
use super::irreducible;
use super::pairs::{Component, PairGraph};
use super::partial::Partial;
use super::triples::NextSplit;
use crate::engine::bits::Word;
use crate::engine::simd::{Isa, Simd, Vectorized};

pub(in crate::routes::halves) struct JointSearch {
    simd: Simd,
    /// A stack of polynomials, each cut off at the budget that its node has left. The first is
    /// the sum of all that was counted.
    coefficients: Vec<u128>,
    part: Box<Component>,
}

/// A polynomial on the stack, whose first coefficient is for this many chosen positions.
#[derive(Clone, Copy)]
struct StackedSum {
    start: usize,
    chosen: u32,
    /// What is added to it is first multiplied by this power of 1 + x.
    free: u32,
}

impl JointSearch {
    pub fn new(simd: Simd) -> Self {
        Self { simd, coefficients: Vec::new(), part: Box::new(Component::new()) }
    }

    pub fn count<W: Word>(&mut self, partial: &Partial<W>) {
        self.coefficients.resize(partial.class.budget as usize + 1, 0);
        if partial.class.budget == 0 {
            return add(&mut self.coefficients, &[irreducible::count(self.simd, partial)]);
        }
        self.add(StackedSum { start: 0, chosen: 0, free: 0 }, *partial, None);
    }

    pub fn count_half(&mut self, half: &Subclass) {
        self.coefficients.resize(half.class.budget as usize + 1, 0);
        let partial = Partial::of_half(half);
        let sum =
            StackedSum { start: half.chosen as usize, chosen: partial.chosen(), free: half.free };
        self.add(sum, partial, Some(half.open));
    }

    /// What was counted since the last call, all of one class, by the number of chosen positions.
    pub fn take_counts(&mut self) -> Vec<u128> {
        std::mem::take(&mut self.coefficients)
    }

    /// Each level is dispatched anew, since a recursive function cannot be inlined.
    #[inline(always)]
    fn add<W: Word>(&mut self, sum: StackedSum, partial: Partial<W>, part: Option<W>) {
        self.simd.dispatch(AddCall { search: self, sum, partial, part });
    }

    /// Adds the ways to end the positions in `scope`, which are in no triple.
    #[inline(always)]
    fn add_graph<W: Word>(&mut self, sum: StackedSum, partial: &Partial<W>, scope: W) {
        let (start, room) = (self.coefficients.len(), partial.left() as usize + 1);
        self.coefficients.resize(start + room, 0);
        self.coefficients[start] = 1;
        let graph = PairGraph::new(partial, scope);
        let (mut sources, mut alone, mut len) = (graph.sources(), scope, 1);
        while let Some(root) = sources.positions().next() {
            let nodes = self.part.grow(&graph, root);
            (sources, alone) = (sources.without_lowest() & !nodes, alone & !nodes);
            if nodes.is_empty() {
                continue;
            }
            let factor = StackedSum { start: start + room, chosen: partial.chosen(), free: 0 };
            self.coefficients.resize(factor.start + room.min(nodes.len() as usize + 1), 0);
            if !self.part.sum_up(&graph, nodes, &mut self.coefficients[factor.start..]) {
                for side in partial.split(self.part.pivot(&graph)) {
                    self.add(factor, side, Some(nodes));
                }
            }
            let (product, coefficients) = self.coefficients[start..].split_at_mut(room);
            len = multiply(product, len, coefficients);
            self.coefficients.truncate(factor.start);
        }

        // A position that is alone is chosen, or else ends in one or two other ways.
        let (sums, product) = self.coefficients.split_at_mut(start);
        let three_ways = (graph.lows & graph.highs & alone).len();
        for index in 0..((graph.lows | graph.highs) & alone).len() + sum.free {
            len = room.min(len + 1);
            let mut lower = 0;
            for coefficient in &mut product[..len] {
                let unchosen = *coefficient + if index < three_ways { *coefficient } else { 0 };
                lower = std::mem::replace(coefficient, unchosen + lower);
            }
        }
        let totals = &mut sums[sum.start + (partial.chosen() - sum.chosen) as usize..];
        add(totals, &product[..len]);
        self.coefficients.truncate(start);
    }
}

struct AddCall<'a, W> {
    search: &'a mut JointSearch,
    sum: StackedSum,
    partial: Partial<W>,
    /// The positions to count, if they are only a part of a graph.
    part: Option<W>,
}

impl<W: Word> Vectorized for AddCall<'_, W> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self) {
        let Self { search, sum, mut partial, part } = self;
        while part.is_none()
            && let NextSplit::Decide(integer) = partial.next()
        {
            let [without, with] = partial.split(integer);
            search.add(sum, with, None);
            partial = without;
        }
        if partial.is_possible() {
            search.add_graph(sum, &partial, part.unwrap_or(partial.all()));
        }
    }
}

/// Multiplies a polynomial of `len` coefficients as far as there is room, and returns the new length.
///
/// No product overflows: each counts sets of positions in a class that the route's limits admit.
#[inline(always)]
fn multiply(product: &mut [u128], len: usize, factor: &[u128]) -> usize {
    let new_len = product.len().min(len + factor.len() - 1);
    for power in (0..new_len).rev() {
        product[power] =
            factor.iter().zip(product[..=power].iter().rev()).map(|(a, b)| a * b).sum();
    }
    new_len
}
