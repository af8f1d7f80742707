//! Branches on the hard positions of [windows](super::window), a vector of states at a time. Most
//! of the time goes here.

use super::super::{classes::Class, kernel::add};
use super::stack::Stack;
use super::terms::{KEY_MASK, Terms};
use super::twin_terms::TwinTerms;
use super::window::{Evaluated, WINDOW, Window, WindowState};
use crate::engine::simd::{Isa, Lanes, Mask, Simd, Vectorized};

/// How many states are stepped at a time: enough that stores have landed before they are read.
const BLOCK: usize = 256;
/// The most states that arrive at a time.
pub(super) const INTAKE: usize = 512;
/// A state 2 * BLOCK places up the stack has at least one open low position fewer.
const CAPACITY: usize = INTAKE + 2 * BLOCK * (WINDOW as usize + 2);

/// A call of its own keeps the loops' constants in registers.
struct NarrowCall<'a, const OVERLAP: bool, const TWINS: bool> {
    narrow: &'a mut NarrowStage,
    window: &'a Window,
    count: usize,
    least: usize,
}

impl<const OVERLAP: bool, const TWINS: bool> Vectorized for NarrowCall<'_, OVERLAP, TWINS> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self) {
        let Self { narrow, window: &window, mut count, least } = self;
        loop {
            narrow.admit::<I::U32, OVERLAP, TWINS>(&window, count);
            if narrow.len < least {
                return;
            }
            count = narrow.step::<I::U32, OVERLAP, TWINS>(&window);
        }
    }
}

pub(super) struct NarrowStage {
    simd: Simd,
    /// States that have given their own term, each after the hard positions that it has left.
    stack: Stack<u32, CAPACITY, 5>,
    len: usize,
    /// New states, for `run`.
    pub arrivals: Stack<u32, { INTAKE + 16 }, 4>,
    indices: Box<[u32; INTAKE + 16]>,
    pub terms: Terms,
    /// For the terms that may have twins.
    rows: TwinTerms,
}

impl NarrowStage {
    pub fn new(simd: Simd) -> Self {
        Self {
            simd,
            stack: Stack::new(),
            len: 0,
            arrivals: Stack::new(),
            indices: Box::new([0; INTAKE + 16]),
            terms: Terms::new(),
            rows: TwinTerms::default(),
        }
    }

    /// Must come before any state of the class that may have twins.
    pub fn expect_twins(&mut self, class: Class) {
        self.rows.prepare(class);
    }

    /// The sum of the terms since the last call, up to x^budget.
    pub fn take_counts(&mut self, class: Class) -> Vec<u128> {
        let mut counts = self.terms.expand(class);
        add(&mut counts, &self.rows.take_counts());
        counts
    }

    /// Takes in `count` arrivals, and steps until less than a block is left, or with
    /// `to_the_end`, nothing.
    #[inline(always)]
    pub fn run<const TWINS: bool>(&mut self, window: &Window, count: usize, to_the_end: bool) {
        let (simd, least) = (self.simd, if to_the_end { 1 } else { BLOCK });
        if window.multiplicity < WINDOW {
            simd.dispatch(NarrowCall::<true, TWINS> { narrow: self, window, count, least });
        } else {
            simd.dispatch(NarrowCall::<false, TWINS> { narrow: self, window, count, least });
        }
    }

    /// Tallies the arrivals' own terms, and stacks those that lead to others.
    #[inline(always)]
    fn admit<V: Lanes<Word = u32>, const OVERLAP: bool, const TWINS: bool>(
        &mut self,
        window: &Window,
        count: usize,
    ) {
        let mut arrivals = self.arrivals.columns().without_last(!TWINS);
        let mut stack = self.stack.columns().without_last(!TWINS);
        let (indices, mut len) = (&mut *self.indices, self.len);
        if TWINS {
            self.rows.make_room(INTAKE);
        }
        let (terms, mut rows) = (&mut self.terms, self.rows.counter());
        let mut tally =
            |indices: &[u32]| if TWINS { rows.add_each(indices) } else { terms.add_each(indices) };
        arrivals.store(count, filler::<V>());
        let (mut at, mut tallied) = (0, 0);
        while at < count {
            let Evaluated { index, state, hard } =
                window.evaluate::<V, OVERLAP, TWINS>(arrivals.load(at));
            index.store(&mut indices[at..]);
            stack.push(&mut len, stacked(hard, state), hard.is_nonzero());
            // Indices that have landed keep the scalar units busy while the vectors wait on each other.
            if at >= 2 * V::COUNT {
                tally(&indices[tallied..][..V::COUNT]);
                tallied += V::COUNT;
            }
            at += V::COUNT;
        }
        tally(&indices[tallied..count]);
        self.len = len;
    }

    /// Each state of the top block gives up its lowest hard position, and the state that chooses
    /// it arrives if the budget allows. Returns how many did.
    #[inline(always)]
    fn step<V: Lanes<Word = u32>, const OVERLAP: bool, const TWINS: bool>(
        &mut self,
        window: &Window,
    ) -> usize {
        let mut arrivals = self.arrivals.columns().without_last(!TWINS);
        let mut stack = self.stack.columns().without_last(!TWINS);
        let (start, end) = (self.len.saturating_sub(BLOCK).next_multiple_of(V::COUNT), self.len);
        stack.store(end, stacked(V::small(0), filler::<V>()));
        let (mut at, mut kept, mut count, mut affordable) = (start, start, 0, 0);
        while at < end {
            let [hard, state @ ..] = stack.load::<V>(at);
            let others = hard & (hard - V::small(1));
            let left_out = window.leave_out::<V, OVERLAP>(state, hard ^ others);
            stack.push(&mut kept, stacked(others, left_out), others.is_nonzero());

            let chosen @ [_, _, tag, _] =
                window.choose::<V, OVERLAP, TWINS>(left_out, hard ^ others);
            arrivals.push(&mut count, chosen, window.affords(tag, u32::from(!TWINS)));
            affordable += window.affords(tag, 0).count();
            at += V::COUNT;
        }
        self.len = kept;
        if !TWINS {
            // With no twins, a state that has spent the whole budget is one semigroup.
            self.terms.add(window.budget * window.strides.chosen, (affordable - count) as u64);
        }
        count
    }
}

#[inline(always)]
fn stacked<V>(hard: V, [lows, highs, tag, twins]: WindowState<V>) -> [V; 5] {
    [hard, lows, highs, tag, twins]
}

/// Fills up the last vector of a pass: states with no position, which are over the budget.
#[inline(always)]
fn filler<V: Lanes>() -> WindowState<V> {
    let room_for_one_more_stride = 128;
    [V::small(0), V::small(0), V::small(KEY_MASK - room_for_one_more_stride), V::small(0)]
}
