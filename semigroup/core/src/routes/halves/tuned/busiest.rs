//! Counts [sparse](super::sparse) lower halves by splitting on their busiest positions.
//!
//! The open positions of a lower half form a [graph](super::graph).
//! Any position splits the count in two: it is chosen along with all that it forces, or it
//! is left out along with all that force it. Taking the one with the most neighbours soon leaves
//! only paths of at most four positions. Their polynomials are known, and those of parts that do
//! not touch multiply, so such a graph is one [term](super::path_terms).

use super::super::classes::Class;
use super::super::subclass::Subclass;
use super::graph::{ForcingGraph, OFFSET_BITS};
use super::path_terms::{self, PathTerms};
use super::stack::Stack;
use crate::engine::bits::{positions, up_to};
use crate::engine::simd::{Isa, Lanes, Mask, Simd, Vectorized};

/// Besides 0, which every lower half has.
const MOST_OFFSETS: usize = (u64::BITS / OFFSET_BITS) as usize;

/// `[lows, highs, offsets, key]`, where the key is that of the term so far.
type GraphState<V> = [V; 4];

const BLOCK: usize = 128;
/// A state 2 * BLOCK places up the stack has at least one open position fewer.
const CAPACITY: usize = 2 * BLOCK * (128 + 3);

pub(in crate::routes::halves) struct Busiest {
    /// Lower halves that wait, by how many offsets they have.
    waiting: [Vec<GraphState<u64>>; MOST_OFFSETS + 1],
    stack: Stack<u64, CAPACITY, 4>,
    keys: Box<[u64; BLOCK + 16]>,
    path_terms: PathTerms,
}

impl Busiest {
    pub fn new() -> Self {
        let (stack, keys) = (Stack::new(), Box::new([0; BLOCK + 16]));
        Self { waiting: Default::default(), stack, keys, path_terms: PathTerms::new() }
    }

    /// Takes a settled lower half, if its words and its offsets fit a state.
    pub fn accept(&mut self, half: &Subclass) -> bool {
        let (multiplicity, last_low) = (half.class.multiplicity, half.class.last_low());
        let (lows, highs) = (half.open & up_to(last_low), half.open >> multiplicity);
        let (mut offsets, mut count) = (0, 0);
        for offset in positions(half.members >> multiplicity & !1) {
            if highs >> offset & lows != 0 {
                (offsets, count) = (offsets << OFFSET_BITS | u64::from(offset), count + 1);
            }
        }
        let fits = last_low < u64::BITS && count <= MOST_OFFSETS;
        if fits {
            let between = half.open & !lows & up_to(multiplicity - 1);
            let key = path_terms::key(half.chosen, half.free + between.count_ones());
            self.waiting[count].push([lows as u64, highs as u64, offsets, key]);
        }
        fits
    }

    /// Counts all that it has accepted, which is of this class.
    pub fn count(&mut self, simd: Simd, class: Class) {
        simd.dispatch((self, class));
    }

    /// Moves what it has counted to a polynomial that ends at x^budget.
    pub fn add_to(&mut self, counts: &mut [u128]) {
        self.path_terms.add_to(counts);
    }

    #[inline(always)]
    fn run<V: Lanes<Word = u64>>(&mut self, class: Class) {
        for offset_count in 0..=MOST_OFFSETS {
            let mut len = 0;
            loop {
                while len < BLOCK
                    && let Some(half) = self.waiting[offset_count].pop()
                {
                    self.stack.columns().set(len, half);
                    len += 1;
                }
                if len == 0 {
                    break;
                }
                len = self.step::<V>(class, offset_count, len);
            }
        }
    }

    /// Replaces each state of the top block by its term or its parts, and returns the new length.
    #[inline(always)]
    fn step<V: Lanes<Word = u64>>(
        &mut self,
        class: Class,
        offset_count: usize,
        end: usize,
    ) -> usize {
        let (mut stack, keys) = (self.stack.columns(), &mut *self.keys);
        let (start, first_new) = (end.saturating_sub(BLOCK), end + V::COUNT);
        let (mut kept, mut new, mut terms, mut spent) = (start, first_new, 0, 0);
        let budget = V::small(class.budget);
        for at in (start..end).step_by(V::COUNT) {
            let [lows, highs, offsets, key] = stack.load::<V>(at);
            let graph =
                ForcingGraph { lows, highs, offsets, offset_count, overlap: class.multiplicity };
            let left = budget - (key & V::small(path_terms::CHOSEN_MASK));
            let verdict = graph.examine(left);
            let in_use = V::first(end - at);
            let is_term = in_use & (verdict.low | verdict.high).is_zero();
            (key + verdict.term).store_compressed(is_term, &mut keys[terms..]);
            terms += is_term.count();

            let (low, high) = graph.in_both(verdict.low, verdict.high);
            let (forced, forcing) = graph.neighbours(low, high);
            let (out_lows, out_highs) = graph.in_both(low | forcing, high);
            let (in_lows, in_highs) = graph.in_both(low, high | forced);
            let goes_on = in_use & !is_term;
            stack.push(&mut kept, [lows ^ out_lows, highs ^ out_highs, offsets, key], goes_on);

            let cost = forced.count_ones() + V::small(1);
            let may_choose = goes_on & !verdict.only_drops;
            let chosen = [lows ^ in_lows, highs ^ in_highs, offsets, key + cost];
            stack.push(&mut new, chosen, may_choose & cost.less(left));
            // A state that has spent the whole budget is one semigroup, whatever is still open.
            spent += (may_choose & cost.equals(left)).count();
        }
        let len = stack.close(kept..first_new, new);
        self.path_terms.add_each(&keys[..terms], class.budget);
        self.path_terms.add_spent(spent as u64);
        len
    }
}

impl Vectorized for (&mut Busiest, Class) {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self) {
        self.0.run::<I::U64>(self.1);
    }
}
