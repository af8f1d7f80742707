//! The last generators, and the low positions below the window, in pairs of 64-bit lanes.
//!
//! All the states of a batch decide the same position in the same pass, so what the shared
//! members do to it is one constant mask. A pass leaves each state where it is, as the case "no",
//! and appends the case "yes".
//!
//! The candidates of a batch lie above both F/3 and h - m. The first bound means that no three
//! add up to F or less, and that two close only positions below them all. The second means that
//! none generates another member. So a candidate can be added exactly when it is still open and
//! no shared member makes F with two of it.

use super::super::subclass::{Subclass, positions, up_to};
use super::narrow::{INTAKE, Narrow, OWN_MEMBER_BITS, WINDOW, Window};
use super::sparse::{LEAST_HARD, Sparseness, perhaps_hard};
use super::stack::Stack;
use super::terms::Strides;
use crate::simd::{Isa, Lanes, Mask};

/// A state is `[below, above, tag]`: the open positions below and from some split, and a tag. The
/// tag holds, from its low end, the state's own generators counted down from h, the same counted
/// up from the lowest candidate, and the number of chosen positions.
const SPAN: u32 = 28;
const SPAN_MASK: u64 = (1 << SPAN) - 1;
const CHOSEN_AT: u32 = 2 * SPAN;

/// A pass can double a block, which is then halved again.
const BLOCK: usize = INTAKE / 2;
/// Each of at most 128 passes leaves at most one block waiting.
const CAPACITY: usize = (128 + 3) * (BLOCK + 8);

/// Whether the node's candidates are near enough to h for one batch.
#[inline(always)]
pub(super) fn fits(node: &Subclass) -> bool {
    let (class, lowest) = (node.class, node.candidates.trailing_zeros());
    let last_in_window = class.half().min(class.multiplicity + WINDOW - 1);
    node.candidates == 0
        || 3 * lowest > class.frobenius
            && lowest > class.last_low()
            && lowest + SPAN > class.half()
            && lowest + OWN_MEMBER_BITS > last_in_window
}

struct Batch<'a> {
    node: &'a Subclass,
    /// The lowest candidate, or h + 1.
    first_own: u32,
    /// The position of bit 0 of `above`. No candidate is below it.
    split: u32,
}

impl Batch<'_> {
    #[inline(always)]
    fn words(&self, positions: u128) -> (u64, u64) {
        ((positions & up_to(self.split - 1)) as u64, (positions >> self.split) as u64)
    }

    #[inline(always)]
    fn splat<V: Lanes<Word = u64>>(&self, positions: u128) -> (V, V) {
        let (below, above) = self.words(positions);
        (V::splat(below), V::splat(above))
    }

    /// The lower half of a state that has decided all its generators, and nothing else.
    #[inline(always)]
    fn settled(&self, [below, above, tag]: [u64; 3]) -> Subclass {
        let own = u128::from(tag >> SPAN & SPAN_MASK).unbounded_shl(self.first_own);
        let open = u128::from(below) | u128::from(above) << self.split;
        Subclass { members: self.node.members | own, open, candidates: 0, ..*self.node }
    }

    /// The positions from `start` on. A negative shift wraps to a huge one, which gives 0.
    #[inline(always)]
    fn from<V: Lanes>(&self, start: u32, below: V, above: V) -> V {
        below.shr_all(start)
            | above.shl_all(self.split.wrapping_sub(start))
            | above.shr_all(start.wrapping_sub(self.split))
    }

    /// The two windows from `base`, the number of open positions outside them, which are free,
    /// the state's own generators, and the number of chosen positions.
    #[inline(always)]
    fn fields<V: Lanes<Word = u64>>(&self, base: u32, [below, above, tag]: [V; 3]) -> [V; 5] {
        let class = self.node.class;
        let high_base = base + class.multiplicity;
        let in_windows = up_to(class.last_low()) >> base << base | u128::MAX << high_base;
        let (outside_below, outside_above) = self.splat::<V>(!in_windows);
        [
            self.from(base, below, above),
            self.from(high_base, below, above),
            (below & outside_below).count_ones() + (above & outside_above).count_ones(),
            tag.shr_all(SPAN),
            tag.shr_all(CHOSEN_AT),
        ]
    }
}

pub(super) struct Wide {
    stack: Stack<u64, CAPACITY>,
    /// Where each waiting block starts, and the passes that it still needs.
    waiting: Vec<(usize, u128, u128)>,
}

impl Wide {
    pub fn new() -> Self {
        Self { stack: Stack::new(), waiting: Vec::new() }
    }

    /// Counts a node that [`fits`], but for its sparse lower halves if there is a list for those.
    #[inline(always)]
    pub fn count<I: Isa>(
        &mut self,
        node: &Subclass,
        narrow: &mut Narrow,
        sparse: Option<&mut Vec<Subclass>>,
    ) {
        let first_own = node.candidates.trailing_zeros().min(node.class.half() + 1);
        let batch = Batch { node, first_own, split: first_own.min(64) };
        let window = Window::new(node, first_own);
        let (below, above) = batch.splat::<I::U64>(node.open);
        let tag = I::U64::splat(u64::from(node.chosen) << CHOSEN_AT);
        self.stack.columns().store(0, [below, above, tag]);
        // Bit p of this word is set if h - p is a member.
        let reversed = node.members.reverse_bits() >> (127 - node.class.half());

        let mut end = 1;
        let mut sparse = sparse.and_then(|sparse| Some((sparse, perhaps_hard(node)?)));
        self.waiting.push((0, node.candidates, node.open & ((1 << window.base) - 1)));
        while let Some((mut start, mut candidates, mut lows)) = self.waiting.pop() {
            while candidates | lows != 0 {
                if end - start > BLOCK {
                    self.waiting.push((start, candidates, lows));
                    start += BLOCK;
                }
                if let Some(generator) = positions(candidates).next() {
                    candidates &= candidates - 1;
                    end = self.generate::<I::U64>(&batch, reversed, generator, start, end);
                    if candidates == 0
                        && let Some((sparse, lows)) = &mut sparse
                    {
                        end = self.divert::<I::U64>(&batch, sparse, *lows, start..end);
                    }
                } else {
                    end = self.choose::<I::U64>(&batch, lows.trailing_zeros(), start, end);
                    lows &= lows - 1;
                }
            }
            if node.class.budget == 0 {
                // Nothing can be chosen, so each lower half is one semigroup.
                narrow.terms.add(0, (end - start) as u64);
            } else {
                self.hand_over::<I>(&batch, &window, start..end, narrow);
                narrow.run(&window, end - start, self.waiting.is_empty());
            }
            end = start;
        }
    }

    /// Appends, for each state that allows it, the state with one more generator.
    #[inline(always)]
    fn generate<V: Lanes<Word = u64>>(
        &mut self,
        batch: &Batch,
        reversed: u128,
        generator: u32,
        start: usize,
        end: usize,
    ) -> usize {
        let (class, members) = (batch.node.class, batch.node.members);
        let (half, from_top) = (class.half(), class.half() - generator);
        // The generator a and a member b close F - a - b, which is (h - b) + (F - h - a).
        let lift = class.frobenius - half - generator;
        let closed_by_shared = reversed << lift;
        if closed_by_shared >> generator & 1 == 1 {
            return end;
        }
        let (closed_below, closed_above) = batch.splat::<V>(closed_by_shared | 1 << generator);
        let place = generator - batch.split;
        let (_, itself) = batch.splat::<V>(1 << generator);
        let non_members_after = V::splat(((up_to(half) & !members) >> generator) as u64 & !1);
        let marks = V::splat(1 << from_top | 1 << (SPAN + generator - batch.first_own));

        let mut columns = self.stack.columns();
        let mut new = end;
        for at in (start..end).step_by(V::COUNT) {
            let [below, above, tag] = columns.load::<V>(at);
            let allowed = V::first(end - at) & (above & itself).is_nonzero();
            let (above, tag) = (above & !closed_above, tag | marks);
            let closed_by_own = (tag & V::splat(SPAN_MASK)).shl_all(lift);
            // If p + a is closed, then F - p is a member plus a, so p is closed too.
            let closed_in_turn = !above.shr_all(place) & non_members_after;
            let below = below & !(closed_below | closed_by_own | closed_in_turn);
            columns.push(&mut new, [below, above, tag], allowed);
        }
        new
    }

    /// Moves the sparse lower halves to their list, and returns the new end. In each, many of
    /// `lows` are open.
    #[inline(always)]
    fn divert<V: Lanes<Word = u64>>(
        &mut self,
        batch: &Batch,
        sparse: &mut Vec<Subclass>,
        lows: u128,
        states: std::ops::Range<usize>,
    ) -> usize {
        let (lows_below, lows_above) = batch.splat::<V>(lows);
        let (mut columns, mut end) = (self.stack.columns(), states.end);
        // From the top, so that a state that fills a hole has been seen already.
        for at in states.step_by(V::COUNT).rev() {
            let [below, above, _] = columns.load::<V>(at);
            let open = (below & lows_below).count_ones() + (above & lows_above).count_ones();
            let has_many = V::small(LEAST_HARD - 1).less(open);
            let mut lanes = (V::first(end - at) & has_many).bits();
            while let Some(lane) = lanes.checked_ilog2() {
                lanes ^= 1 << lane;
                let place = at + lane as usize;
                let half = batch.settled(columns.get(place));
                if Sparseness::of(&half).is_some() {
                    sparse.push(half);
                    end -= 1;
                    columns.set(place, columns.get(end));
                }
            }
        }
        end
    }

    /// Branches on a low position where it forces another. Elsewhere it stays open, and so free.
    #[inline(always)]
    fn choose<V: Lanes<Word = u64>>(
        &mut self,
        batch: &Batch,
        low: u32,
        start: usize,
        end: usize,
    ) -> usize {
        let (low_below, low_above) = batch.splat::<V>(1 << low);
        let (reached_below, reached_above) = batch.splat::<V>(batch.node.members << low);
        let own_shift = batch.first_own - batch.split + low;
        let over_budget = V::small(batch.node.class.budget + 1);

        let mut columns = self.stack.columns();
        // New states go a whole vector past the end, where no store of an old state reaches.
        let first_new = end + V::COUNT;
        let mut new = first_new;
        for at in (start..end).step_by(V::COUNT) {
            let [below, above, tag] = columns.load::<V>(at);
            let is_open = (below & low_below | above & low_above).is_nonzero();
            // The last generators decide this, and neighbouring states mostly share those.
            if !is_open.any() {
                continue;
            }
            let own = (tag.shr_all(SPAN) & V::splat(SPAN_MASK)).shl_all(own_shift);
            let (forced_below, forced_above) =
                (below & reached_below, above & (reached_above | own));
            let branches = is_open & (forced_below | forced_above).is_nonzero();
            let (below, above) =
                (below ^ low_below.keep(branches), above ^ low_above.keep(branches));
            columns.store(at, [below, above, tag]);

            let cost = forced_below.count_ones() + forced_above.count_ones() + V::small(1);
            // Chosen positions are distinct and below 128, so their number fits the top byte.
            let tag = tag + cost.shl_all(CHOSEN_AT);
            let affordable = tag.shr_all(CHOSEN_AT).less(over_budget);
            let state = [below ^ forced_below, above ^ forced_above, tag];
            columns.push(&mut new, state, V::first(end - at) & branches & affordable);
        }
        columns.close(end..first_new, new)
    }

    /// Writes the states' windows as the narrow stage's arrivals.
    #[inline(always)]
    fn hand_over<I: Isa>(
        &mut self,
        batch: &Batch,
        window: &Window,
        states: std::ops::Range<usize>,
        narrow: &mut Narrow,
    ) {
        let class = batch.node.class;
        let in_lows = I::U32::small((up_to(class.last_low()) >> window.base) as u32);
        let stride = I::U32::small(Strides::of(class).chosen);
        let free_before = I::U32::small(batch.node.free);

        let (columns, mut arrivals) = (self.stack.columns(), narrow.arrivals.columns());
        for done in (0..states.len()).step_by(I::U32::COUNT) {
            let at = states.start + done;
            let first = batch.fields(window.base, columns.load(at));
            let second = batch.fields(window.base, columns.load(at + I::U64::COUNT));
            let mut fields = [I::U32::small(0); 5];
            for (index, field) in fields.iter_mut().enumerate() {
                *field = I::low_halves([first[index], second[index]]);
            }
            let [lows, highs, free, own, chosen] = fields;
            let tag = own.shl_all(window.own_at) | (chosen.mul_low(stride) + free + free_before);
            arrivals.store(done, [lows & in_lows, highs, tag]);
        }
    }
}
