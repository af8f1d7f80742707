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

use super::super::classes::Class;
use super::super::subclass::{Subclass, up_to};
use super::stack::Stack;
use super::terms::{KEY_BITS, Strides, Terms};
use crate::simd::{Isa, Lanes, Mask, Simd, Vectorized};

pub(super) const WINDOW: u32 = 32;
/// A state is `[lows, highs, tag]`. The tag has the term's index so far in its low bits, and
/// above them the members in which the states of a batch differ.
pub(super) const OWN_MEMBER_BITS: u32 = 32 - KEY_BITS;

const KEY_MASK: u32 = (1 << KEY_BITS) - 1;

/// How many states are stepped at a time: enough that stores have landed before they are read.
const BLOCK: usize = 256;
/// The most states that arrive at a time.
pub(super) const INTAKE: usize = 512;
/// A state 2 * BLOCK places up the stack has at least one open low position fewer.
const CAPACITY: usize = INTAKE + 2 * BLOCK * (WINDOW as usize + 2);

/// How many shared members are checked against the highs. A position that reaches further ones
/// is almost always hard anyway.
const CHECKED: usize = 7;

/// The lowest position in the window.
pub(in crate::halves) fn window_base(class: Class) -> u32 {
    (class.last_low() + 1).saturating_sub(WINDOW)
}

/// What the states of one batch share.
#[derive(Clone, Copy)]
pub(super) struct Window {
    /// The position of bit 0 of `lows`.
    pub base: u32,
    /// The bit of a tag that stands for the lowest candidate.
    pub own_at: u32,
    /// How far a tag's members lie above their place in `members`.
    own_lift: u32,
    multiplicity: u32,
    /// Bit d is set if m + d is a member for every state.
    members: u32,
    /// The first such d after 0. If there are too few, 32 fills the rest.
    offsets: [u32; CHECKED],
    /// The low positions from which other members reach. They all count as hard.
    doubtful: u32,
    strides: Strides,
    budget: u32,
}

impl Window {
    /// `first_own` is the lowest candidate, or h + 1.
    #[inline(always)]
    pub fn new(node: &Subclass, first_own: u32) -> Self {
        let class = node.class;
        let (multiplicity, budget, strides) =
            (class.multiplicity, class.budget, Strides::of(class));
        let base = window_base(class);
        let members = (node.members >> multiplicity) as u32;
        let mut unchecked = members & !1;
        let mut offsets = [0; CHECKED];
        for offset in &mut offsets {
            *offset = unchecked.trailing_zeros();
            unchecked &= unchecked.wrapping_sub(1);
        }
        let own_offset = first_own - multiplicity;
        let first_unchecked = own_offset.min(unchecked.trailing_zeros());
        let doubtful = (up_to(class.last_low()) >> base >> first_unchecked) as u32;
        let own_at = own_offset.max(KEY_BITS);
        let own_lift = own_at - own_offset;
        Self { base, own_at, own_lift, multiplicity, members, offsets, doubtful, strides, budget }
    }

    /// The positions that force one besides y + m, as far as the checked members show.
    #[inline(always)]
    fn forcing<V: Lanes>(&self, highs: V) -> V {
        let mut forcing = V::small(0);
        for offset in self.offsets {
            forcing = forcing | highs.shr_all(offset);
        }
        forcing
    }

    /// The bits of `highs` that stand for the same positions as these bits of `lows`.
    #[inline(always)]
    fn as_highs<V: Lanes, const OVERLAP: bool>(&self, lows: V) -> V {
        if OVERLAP { lows.shr_all(self.multiplicity) } else { V::small(0) }
    }

    #[inline(always)]
    fn as_lows<V: Lanes, const OVERLAP: bool>(&self, highs: V) -> V {
        if OVERLAP { highs.shl_all(self.multiplicity) } else { V::small(0) }
    }

    /// Whether the term's index so far leaves `cost` of the budget.
    #[inline(always)]
    fn affords<V: Lanes>(&self, tag: V, cost: u32) -> V::Mask {
        let limit = (self.budget + 1).saturating_sub(cost) * self.strides.chosen;
        (tag & V::small(KEY_MASK)).less(V::small(limit))
    }

    /// The index of the state's own term, and whether the state leads to others.
    #[inline(always)]
    fn evaluate<V: Lanes, const OVERLAP: bool>(&self, [lows, highs, tag]: [V; 3]) -> (V, V::Mask) {
        let forcing = self.forcing(highs);
        let hard = lows & (forcing | V::small(self.doubtful));
        let easy = lows ^ hard;
        let pairs = easy & highs;
        // A position that is in both windows is counted among the highs, and only if it is free.
        let twice = self.as_highs::<V, OVERLAP>(hard | pairs) & highs
            | self.as_lows::<V, OVERLAP>(V::small(!0)) & !highs;
        let free = (easy ^ highs) & !twice;
        let index = (tag & V::small(KEY_MASK))
            + free.count_ones()
            + pairs.count_ones().mul_low(V::small(self.strides.pair));
        // A hard position takes two of the budget, unless it is only in doubt and forces nothing.
        let within_reach = V::select(self.affords(tag, 2), hard, hard & !(forcing | highs));
        (index, within_reach.is_nonzero() & self.affords(tag, 1))
    }
}

/// A call of its own keeps the loops' constants in registers.
struct Run<'a, const OVERLAP: bool> {
    narrow: &'a mut Narrow,
    window: &'a Window,
    count: usize,
    least: usize,
}

impl<const OVERLAP: bool> Vectorized for Run<'_, OVERLAP> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self) {
        let window = *self.window;
        self.narrow.run_down_to::<I::U32, OVERLAP>(&window, self.count, self.least);
    }
}

pub(super) struct Narrow {
    simd: Simd,
    /// States that have given their own term and have a hard position.
    stack: Stack<u32, CAPACITY>,
    len: usize,
    /// New states, for `run`.
    pub arrivals: Stack<u32, { INTAKE + 16 }>,
    indices: Box<[u32; INTAKE + 16]>,
    pub terms: Terms,
}

impl Narrow {
    pub fn new(simd: Simd) -> Self {
        let indices = Box::new([0; INTAKE + 16]);
        Self {
            simd,
            stack: Stack::new(),
            len: 0,
            arrivals: Stack::new(),
            indices,
            terms: Terms::new(),
        }
    }

    /// Takes in `count` arrivals, and steps until less than a block is left, or with
    /// `to_the_end`, nothing.
    #[inline(always)]
    pub fn run(&mut self, window: &Window, count: usize, to_the_end: bool) {
        let (simd, least) = (self.simd, if to_the_end { 1 } else { BLOCK });
        if window.multiplicity < WINDOW {
            simd.dispatch(Run::<true> { narrow: self, window, count, least });
        } else {
            simd.dispatch(Run::<false> { narrow: self, window, count, least });
        }
    }

    #[inline(always)]
    fn run_down_to<V: Lanes<Word = u32>, const OVERLAP: bool>(
        &mut self,
        window: &Window,
        mut count: usize,
        least: usize,
    ) {
        loop {
            self.admit::<V, OVERLAP>(window, count);
            if self.len < least {
                return;
            }
            count = self.step::<V, OVERLAP>(window);
        }
    }

    /// Tallies the arrivals' own terms, and stacks those that lead to others.
    #[inline(always)]
    fn admit<V: Lanes<Word = u32>, const OVERLAP: bool>(&mut self, window: &Window, count: usize) {
        let (mut arrivals, mut stack) = (self.arrivals.columns(), self.stack.columns());
        let (indices, mut len) = (&mut *self.indices, self.len);
        arrivals.store(count, filler::<V>());
        let mut at = 0;
        while at < count {
            let state = arrivals.load::<V>(at);
            let (index, goes_on) = window.evaluate::<V, OVERLAP>(state);
            index.store(&mut indices[at..]);
            stack.push(&mut len, state, goes_on);
            at += V::COUNT;
        }
        self.len = len;
        self.terms.add_each(&indices[..count]);
    }

    /// Each state of the top block gives up its lowest hard position, and the state that chooses
    /// it arrives if some budget is left. Returns how many did.
    #[inline(always)]
    fn step<V: Lanes<Word = u32>, const OVERLAP: bool>(&mut self, window: &Window) -> usize {
        let own_lift = window.own_lift;
        let stride = V::small(window.strides.chosen);
        let (mut arrivals, mut stack) = (self.arrivals.columns(), self.stack.columns());
        let (start, end) = (self.len.saturating_sub(BLOCK).next_multiple_of(V::COUNT), self.len);
        stack.store(end, filler::<V>());
        let (mut at, mut kept, mut count, mut affordable) = (start, start, 0, 0);
        while at < end {
            let [lows, highs, tag] = stack.load::<V>(at);
            let hard = lows & (window.forcing(highs) | V::small(window.doubtful));
            let lowest = hard & (V::small(0) - hard);
            let (lows, highs) = (lows ^ lowest, highs & !window.as_highs::<V, OVERLAP>(lowest));
            stack.push(&mut kept, [lows, highs, tag], !hard.equals(lowest));

            let own = tag.shr_all(own_lift) & V::small(!KEY_MASK >> own_lift);
            let forced = (V::small(window.members) | own).mul_low(lowest) & highs;
            // The index does not carry into the members: chosen and free positions are distinct
            // ones among h < 128, so it is below 128 strides of at most 128.
            let tag = tag + stride + forced.count_ones().mul_low(stride);
            let state = [lows & !window.as_lows::<V, OVERLAP>(forced), highs ^ forced, tag];
            arrivals.push(&mut count, state, window.affords(tag, 1));
            affordable += window.affords(tag, 0).count();
            at += V::COUNT;
        }
        self.len = kept;
        // A state that has spent the whole budget is one semigroup, whatever is still open.
        let spent = window.budget * window.strides.chosen;
        self.terms.add(spent, (affordable - count) as u64);
        count
    }
}

/// Fills up the last vector of a pass: states with no position, which have spent the budget.
#[inline(always)]
fn filler<V: Lanes>() -> [V; 3] {
    let room_for_one_more_stride = 128;
    [V::small(0), V::small(0), V::small(KEY_MASK - room_for_one_more_stride)]
}
