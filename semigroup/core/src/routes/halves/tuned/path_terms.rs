//! Counts terms that are products of short paths, and expands them once at the end.
//!
//! A term's key has a byte for its chosen positions, and one for the exponent of each of [`FACTORS`].

use super::super::kernel::add;
use super::products::add_products;
use crate::engine::simd::Lanes;

/// The positions of a path are by turns low and high.
const FACTORS: [&[u8]; 5] = [
    // A free position.
    &[1, 1],
    // Low, high.
    &[1, 1, 1],
    // High, low, high: any of the highs, or all three.
    &[1, 2, 1, 1],
    // Low, high, low: nothing, or the high and any of the lows.
    &[1, 1, 2, 1],
    // Low, high, low, high.
    &[1, 2, 2, 2, 1],
];

pub(super) const CHOSEN_MASK: u32 = 0xff;

pub(super) fn key(chosen: u32, free: u32) -> u64 {
    u64::from(chosen | free << 8)
}

/// Counts of positions, in a graph whose parts are paths of at most four.
pub(super) struct PathCounts<V> {
    pub free: V,
    /// The lows with one neighbour.
    pub end_lows: V,
    /// Those with two.
    pub inner_lows: V,
    pub inner_highs: V,
    /// The edges between inner positions, of which a path of four has one.
    pub inner_edges: V,
}

/// The key of the graph's term.
#[inline(always)]
pub(super) fn of_paths<V: Lanes>(path_counts: PathCounts<V>) -> V {
    let fours = path_counts.inner_edges;
    let (low_centred, high_centred) =
        (path_counts.inner_lows - fours, path_counts.inner_highs - fours);
    let pairs = path_counts.end_lows - path_counts.inner_highs - high_centred;
    path_counts.free.shl_all(8)
        | pairs.shl_all(16)
        | low_centred.shl_all(24)
        | high_centred.shl_all(32)
        | fours.shl_all(40)
}

const SLOT_BITS: u32 = 16;
/// With more keys, too many would miss their first slot.
const MOST_KEYS: usize = 1 << (SLOT_BITS - 1);
/// Makes each stored key nonzero.
const IN_USE: u64 = 1 << 63;

pub(super) struct PathTerms {
    /// Keys and their counts, by open addressing. A count gains one at a time, so it would take
    /// centuries to overflow.
    slots: Box<[[u64; 2]; 1 << SLOT_BITS]>,
    used: Vec<u32>,
    spent: u64,
    /// The terms that have left the table.
    sum: Vec<u128>,
}

impl PathTerms {
    pub fn new() -> Self {
        let slots = vec![[0; 2]; 1 << SLOT_BITS].into_boxed_slice();
        let slots = slots.try_into().expect("the size is right");
        Self { slots, used: Vec::new(), spent: 0, sum: Vec::new() }
    }

    #[inline(always)]
    pub fn add_each(&mut self, keys: &[u64], budget: u32) {
        for &key in keys {
            let key = key | IN_USE;
            let mut slot = (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - SLOT_BITS)) as usize;
            while self.slots[slot][0] != key {
                if self.slots[slot][0] == 0 {
                    self.slots[slot][0] = key;
                    self.used.push(slot as u32);
                } else {
                    slot = (slot + 1) % self.slots.len();
                }
            }
            self.slots[slot][1] += 1;
        }
        if self.used.len() > MOST_KEYS {
            self.empty_table(budget);
        }
    }

    /// Adds terms x^budget.
    #[inline(always)]
    pub fn add_spent(&mut self, count: u64) {
        self.spent += count;
    }

    /// Moves all the terms to a polynomial that ends at x^budget.
    pub fn add_to(&mut self, polynomial: &mut [u128]) {
        let budget = polynomial.len() - 1;
        self.empty_table(budget as u32);
        self.sum[budget] = self.sum[budget].strict_add(std::mem::take(&mut self.spent).into());
        add(polynomial, &std::mem::take(&mut self.sum));
    }

    fn empty_table(&mut self, budget: u32) {
        let take = |slot: u32| std::mem::take(&mut self.slots[slot as usize]);
        let terms = self.used.drain(..).map(take).collect();
        self.sum.resize(budget as usize + 1, 0);
        add_products(&mut self.sum, terms, &FACTORS);
    }
}
