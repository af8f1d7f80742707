//! The joint search, which decides members and gaps together and lists no lower halves.
//!
//! Each sum a + b = s rules out that a and b are members and s is a gap. The search splits on the
//! integer that is in the most sums of three undecided ones, until none is left ([`triples`]).
//! The other sums each join two positions, and that graph falls into parts ([`pairs`]).
//! With no budget, [`irreducible`] does the same in fewer steps.

mod cost;
mod double;
mod irreducible;
mod pairs;
mod partial;
mod peeling;
mod search;
mod triples;

pub(super) use double::Double;
pub(super) use partial::Partial;

use super::classes::Class;
use super::kernel::{ClassKernel, ClassNode};
use super::subclass::Subclass;
use crate::engine::bits::Word;
use crate::{engine::Step, engine::simd::Simd};
use search::JointSearch;
use std::marker::PhantomData;
use triples::NextSplit;

/// Guessed nanoseconds. The guess would have to be a hundred times too low to delay a stop.
const LIGHT_COST: f64 = 4e6;

/// `W` has a bit for each position. The tree is the same for either width.
pub(super) struct JointKernel<W>(JointSearch, PhantomData<W>);

impl<W: Word> ClassKernel for JointKernel<W> {
    type Node = Partial<W>;

    const SELF_TEST_GENUS: u32 = 28;
    const METHOD: &str = "a joint search of members and gaps";

    fn new(simd: Simd) -> Self {
        Self(JointSearch::new(simd), PhantomData)
    }

    fn cost(node: &Partial<W>) -> f64 {
        cost::cost(*node)
    }

    fn is_light(node: &Partial<W>) -> bool {
        Self::cost(node) <= LIGHT_COST
    }

    fn count(&mut self, node: &Partial<W>) {
        self.0.count(node);
    }

    fn take_counts(&mut self, _: Class) -> Vec<u128> {
        self.0.take_counts()
    }
}

impl<W: Word> ClassNode for Partial<W> {
    fn root(class: Class) -> Self {
        Self::root(class)
    }

    fn class(&self) -> Class {
        self.class
    }

    /// Step 0 makes the next integer a gap, and step 1 a member.
    fn children(&self, mut child: impl FnMut(Step, Self)) {
        let mut settled = *self;
        if let NextSplit::Decide(integer) = settled.next() {
            let sides = (0..).zip(settled.split(integer));
            sides.filter(|(_, side)| side.is_possible()).for_each(|(step, side)| child(step, side));
        }
    }
}

impl JointKernel<u128> {
    /// Counts a settled lower half, which may have decided some positions.
    pub fn count_half(&mut self, half: &Subclass) {
        self.0.count_half(half);
    }
}
