//! Counts the terms that may have [twins](super::spacing), and expands them at the end.
//!
//! They have five exponents, and a table for all of those would be huge and nearly empty. So the
//! terms that differ only in their free positions get a row of counters when the first is met.

use super::super::classes::Class;
use super::products::add_products;
use super::terms::Strides;
use super::window::WINDOW;

/// Of an index, these low bits count the free positions.
const FREE_BITS: u32 = 7;
const COUNTERS: usize = 1 << 21;

const FACTORS: [&[u8]; 4] = [
    // A free position.
    &[1, 1],
    // A pair.
    &[1, 1, 1],
    // Two twins, of which one is charged for: either alone, or both.
    &[2, 1],
    // Two twins and a low: as before, or the low with its twin, and perhaps the other.
    &[2, 2, 1],
];

/// How many values the exponents of a pair and of twins can have.
fn extents(class: Class) -> (u32, u32) {
    (class.last_low().min(WINDOW) + 1, (class.multiplicity / 2).min(WINDOW) + 1)
}

pub(super) fn strides(class: Class) -> Strides {
    let (pairs, twins) = extents(class);
    let pair = (class.budget + 1) << FREE_BITS;
    Strides { chosen: 1 << FREE_BITS, pair, twin: pair * pairs, triple: pair * pairs * twins }
}

#[derive(Default)]
pub(super) struct TwinTerms {
    class: Option<Class>,
    /// By the index without its free positions: where its row starts, or 0 if it has none.
    starts: Vec<u32>,
    /// The places in `starts` that have a row, in the order of their rows.
    used: Vec<u32>,
    row_len: usize,
    /// A counter gains one at a time, so it would take centuries to overflow.
    counters: Vec<u64>,
    /// The terms that have left the rows.
    sum: Vec<u128>,
}

impl TwinTerms {
    /// Makes room for the terms of a class. Those of any other have been taken.
    pub fn prepare(&mut self, class: Class) {
        let (pairs, twins) = extents(class);
        let rows = (strides(class).triple >> FREE_BITS) * pairs.min(twins);
        // Zeroed memory that is never written costs nothing, which `resize` would spoil.
        if self.starts.len() < rows as usize {
            self.starts = vec![0; rows.next_power_of_two() as usize];
        }
        if self.counters.is_empty() {
            self.counters = vec![0; COUNTERS];
        }
        (self.class, self.row_len) = (Some(class), class.half() as usize + 1);
    }

    /// Makes room for this many more terms.
    #[inline(always)]
    pub fn make_room(&mut self, terms: usize) {
        if (self.used.len() + terms + 1) * self.row_len > COUNTERS {
            self.empty_rows();
        }
    }

    /// Loops hold on to this, so that the addresses stay in registers.
    #[inline(always)]
    pub fn counter(&mut self) -> TwinCounter<'_> {
        let Self { starts, used, row_len, counters, .. } = self;
        TwinCounter { starts, used, row_len: *row_len, counters }
    }

    /// The sum of the terms, up to x^budget, or nothing if there were none.
    pub fn take_counts(&mut self) -> Vec<u128> {
        self.empty_rows();
        std::mem::take(&mut self.sum)
    }

    fn empty_rows(&mut self) {
        let Some(class) = self.class.filter(|_| !self.used.is_empty()) else { return };
        let (strides, mut terms) = (strides(class), Vec::new());
        for row in self.used.drain(..) {
            let (index, start) = (row << FREE_BITS, std::mem::take(&mut self.starts[row as usize]));
            let (chosen, pairs) =
                ((index % strides.pair) >> FREE_BITS, index % strides.twin / strides.pair);
            let (twins, triples) = (index % strides.triple / strides.twin, index / strides.triple);
            let counters = &mut self.counters[start as usize..][..self.row_len];
            for (free, counter) in (0..).zip(counters).filter(|(_, counter)| **counter != 0) {
                let exponents = [chosen, free, pairs, twins - triples, triples, 0, 0, 0];
                let key = u64::from_le_bytes(exponents.map(|exponent| exponent as u8));
                terms.push([key, std::mem::take(counter)]);
            }
        }
        self.sum.resize(class.budget as usize + 1, 0);
        add_products(&mut self.sum, terms, &FACTORS);
    }
}

pub(super) struct TwinCounter<'a> {
    starts: &'a mut [u32],
    used: &'a mut Vec<u32>,
    row_len: usize,
    counters: &'a mut [u64],
}

impl TwinCounter<'_> {
    #[inline(always)]
    pub fn add_each(&mut self, indices: &[u32]) {
        for &index in indices {
            let (row, free) = (index >> FREE_BITS, index % (1 << FREE_BITS));
            let start = &mut self.starts[row as usize];
            if *start == 0 {
                *start = new_row(self.used, row, self.row_len);
            }
            self.counters[(*start + free) as usize] += 1;
        }
    }
}

#[cold]
fn new_row(used: &mut Vec<u32>, row: u32, row_len: usize) -> u32 {
    used.push(row);
    (used.len() * row_len) as u32
}

#[cfg(test)]
mod tests {
    use super::super::products::multiply;
    use super::*;
    use crate::routes::halves::kernel::add;

    #[test]
    fn more_rows_than_fit_lose_no_term() {
        let class = Class { multiplicity: 70, frobenius: 239, budget: 12 };
        let (mut rows, strides) = (TwinTerms::default(), strides(class));
        rows.prepare(class);
        let (mut random, mut expected) = (fastrand::Rng::with_seed(1), vec![0; 13]);
        let mut times_emptied = 0;
        while times_emptied < 2 {
            let (chosen, free, pairs) = (random.u32(..=12), random.u32(..40), random.u32(..=32));
            let (twins, triples) = (random.u32(..=16), random.u32(..=16));
            let index = chosen * strides.chosen + free + pairs * strides.pair;
            let before = rows.used.len();
            rows.make_room(1);
            times_emptied += u32::from(rows.used.len() < before);
            let index = index + (twins + triples) * strides.twin + triples * strides.triple;
            rows.counter().add_each(&[index]);

            let mut term = vec![0; 13 - chosen as usize];
            term[0] = 1;
            for (factor, exponent) in FACTORS.iter().zip([free, pairs, twins, triples]) {
                (0..exponent).for_each(|_| multiply(&mut term, factor));
            }
            add(&mut expected[chosen as usize..], &term);
        }
        assert_eq!(rows.take_counts(), expected);
    }
}
