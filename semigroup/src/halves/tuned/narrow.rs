//! The last 32 low positions, in 32-bit lanes. Most of the time goes here.
//!
//! A low position y <= w = h - m forces only positions from y + m on. So once the low positions
//! below some base are decided, two windows hold all that still matters: bit k of `lows` is the
//! position base + k, and bit k of `highs` is base + m + k. If m < 32 they overlap.
//!
//! Call an open low y *hard* if it forces some position besides y + m. If no hard position is
//! chosen, what is left falls apart into pairs {y, y + m} and free positions, which is one term.
//! Every other choice has a lowest hard position. So a state gives its own term as soon as it is
//! made, and then one new state for each of its hard positions in turn. Calling an easy position
//! hard is still right, as long as every position that forces a hard one is hard.

use super::super::node::{Node, positions, up_to};
use super::stack::Stack;
use super::terms::{KEY_BITS, Strides, Terms};
use crate::simd::{Lanes, Mask};

pub(super) const WINDOW: u32 = 32;
/// A state is `[lows, highs, tag]`. The tag has the term's index so far in its low bits, and
/// above them the members in which the states of a batch differ.
pub(super) const OWN_MEMBER_BITS: u32 = 32 - KEY_BITS;

/// How many states are stepped at a time: enough that stores have landed before they are read.
const BLOCK: usize = 512;
/// The most states that arrive at a time.
pub(super) const INTAKE: usize = 1024;
/// A state 2 * BLOCK places up the stack has at least one open low position fewer.
const CAPACITY: usize = INTAKE + 2 * BLOCK * (WINDOW as usize + 2);

/// What the states of one batch share.
pub(super) struct Window {
    /// The position of bit 0 of `lows`.
    pub base: u32,
    /// The position of the lowest member that a tag can hold.
    first_own: u32,
    multiplicity: u32,
    /// Bit d is set if m + d is a member for every state.
    members: u32,
    /// The same d, without 0 and those that cannot reach from a low position of the batch.
    offsets: [u32; WINDOW as usize],
    offset_count: usize,
    /// The low positions from which a state's own members reach. They all count as hard.
    doubtful: u32,
    strides: Strides,
    budget: u32,
}

impl Window {
    /// `first_own` is the lowest candidate, or h + 1.
    #[inline(always)]
    pub fn new(node: &Node, first_own: u32) -> Self {
        let class = node.class;
        let base = (class.last_low() + 1).saturating_sub(WINDOW);
        let doubtful = (up_to(class.half().saturating_sub(first_own)) >> base) as u32;
        let members = (node.members >> class.multiplicity) as u32;
        let lows = ((node.open & up_to(class.last_low())) >> base) as u32 & !doubtful;
        let reach = (class.last_low() + 1 - base).saturating_sub(lows.trailing_zeros());
        let (mut offsets, mut offset_count) = ([0; WINDOW as usize], 0);
        for offset in positions(u128::from(members & !1) & ((1 << reach) - 1)) {
            offsets[offset_count] = offset;
            offset_count += 1;
        }
        let (multiplicity, budget, strides) =
            (class.multiplicity, class.budget, Strides::of(class));
        Self {
            base,
            first_own,
            multiplicity,
            members,
            offsets,
            offset_count,
            doubtful,
            strides,
            budget,
        }
    }

    #[inline(always)]
    fn hard<V: Lanes>(&self, lows: V, highs: V) -> V {
        let mut forcing = V::small(self.doubtful);
        for &offset in &self.offsets[..self.offset_count] {
            forcing = forcing | highs.shr(V::small(offset));
        }
        forcing & lows
    }

    /// The index of the state's own term, and whether the state leads to others.
    #[inline(always)]
    fn evaluate<V: Lanes>(&self, [lows, highs, tag]: [V; 3]) -> (V, V::Mask) {
        let hard = self.hard(lows, highs);
        let easy = lows & !hard;
        let pairs = easy & highs;
        let free_highs = highs & !(pairs | (hard | pairs).shr(V::small(self.multiplicity)));
        let not_also_high = V::small(!u32::MAX.unbounded_shl(self.multiplicity));
        let free = free_highs | (easy & !highs & not_also_high);
        let key = tag & V::small((1 << KEY_BITS) - 1);
        let index =
            key + free.count_ones() + pairs.count_ones().mul_low(V::small(self.strides.pair));
        // A position that is hard takes two of the budget, and one in doubt perhaps only one.
        let affords = |cost: u32| (self.budget + 1).saturating_sub(cost) * self.strides.chosen;
        let in_doubt =
            (hard & V::small(self.doubtful)).is_nonzero() & key.less(V::small(affords(1)));
        (index, hard.is_nonzero() & key.less(V::small(affords(2))) | in_doubt)
    }
}

pub(super) struct Narrow {
    pub stack: Stack<u32, CAPACITY>,
    /// How many states wait on the stack. Each has given its own term and has a hard position.
    pub len: usize,
    indices: Box<[u32; INTAKE + 16]>,
    pub terms: Terms,
}

impl Narrow {
    pub fn new() -> Self {
        let indices = Box::new([0; INTAKE + 16]);
        Self { stack: Stack::new(), len: 0, indices, terms: Terms::new() }
    }

    /// Takes in the `count` new states that have been written just above the stack.
    #[inline(always)]
    pub fn admit<V: Lanes<Word = u32>>(&mut self, window: &Window, count: usize) {
        let mut columns = self.stack.columns();
        let (start, mut kept) = (self.len, self.len);
        for at in (0..count).step_by(V::COUNT) {
            let state = columns.load::<V>(start + at);
            let (index, goes_on) = window.evaluate(state);
            index.store(&mut self.indices[at..]);
            columns.push(&mut kept, state, goes_on & V::first(count - at));
        }
        self.len = kept;
        self.tally(count);
    }

    /// Steps until less than a block is left, or with `to_the_end`, nothing.
    #[inline(always)]
    pub fn run<V: Lanes<Word = u32>>(&mut self, window: &Window, to_the_end: bool) {
        while self.len >= if to_the_end { 1 } else { BLOCK } {
            self.step::<V>(window);
        }
    }

    /// Each state of the top block gives up its lowest hard position to a new state.
    #[inline(always)]
    fn step<V: Lanes<Word = u32>>(&mut self, window: &Window) {
        let (zero, one) = (V::small(0), V::small(1));
        let multiplicity = V::small(window.multiplicity);
        let own_offset = V::small(window.first_own - window.multiplicity);
        let stride = V::small(window.strides.chosen);
        let over_budget = V::small(window.strides.pair);

        let mut columns = self.stack.columns();
        let (start, end) = (self.len.saturating_sub(BLOCK), self.len);
        // New states go a whole vector past the end, where no store of a kept state reaches.
        let first_new = end + V::COUNT;
        let (mut kept, mut new, mut term_count) = (start, first_new, 0);
        for at in (start..end).step_by(V::COUNT) {
            let present = V::first(end - at);
            let [lows, highs, tag] = columns.load::<V>(at);
            let hard = window.hard(lows, highs);
            let lowest = hard & (zero - hard);
            let (lows, highs) = (lows ^ lowest, highs & !lowest.shr(multiplicity));
            columns.push(&mut kept, [lows, highs, tag], present & !hard.equals(lowest));

            let members = V::small(window.members) | tag.shr(V::small(KEY_BITS)).shl(own_offset);
            let forced = members.mul_low(lowest) & highs;
            let tag = tag + (forced.count_ones() + one).mul_low(stride);
            let state = [lows & !forced.shl(multiplicity), highs ^ forced, tag];
            let affordable = present & (tag & V::small((1 << KEY_BITS) - 1)).less(over_budget);
            let (index, goes_on) = window.evaluate(state);
            index.compress(affordable).store(&mut self.indices[term_count..]);
            term_count += affordable.count();
            columns.push(&mut new, state, present & goes_on);
        }
        self.len = columns.close(kept..first_new, new);
        self.tally(term_count);
    }

    #[inline(always)]
    fn tally(&mut self, count: usize) {
        let terms = &mut self.terms;
        for &index in &self.indices[..count] {
            terms.add(index, 1);
        }
    }
}
