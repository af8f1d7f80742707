//! Counts by genus, for one multiplicity.

use super::queue::PickedBuffer;
use crate::engine::Tally;
use crate::routes::walk::classic::bounds::{MAX_GENUS, WalkBounds};

/// A stream has up to 128 ones.
const SIZES: usize = 129;

pub(in crate::routes::walk::classic) struct GenusTotals {
    /// The formulas for the last levels may reach three past the job's genus, where they are void.
    by_genus: [u128; MAX_GENUS as usize + 4],
    pub(super) subsets: BinomialSum,
    pub(super) rooms: [PickedBuffer; 2],
}

/// Entry \[k]\[n] says how often any k of n generators can be removed to reach the job's genus.
/// It gains one for a node that was visited, so it would take centuries to overflow.
pub(super) struct BinomialSum(Vec<[u64; SIZES]>);

impl BinomialSum {
    /// Adds binomial(n, `chosen`), for each n of `sizes`.
    pub fn add(&mut self, sizes: &[u64], chosen: usize) {
        if self.0.len() <= chosen {
            self.0.resize(chosen + 1, [0; SIZES]);
        }
        let times = &mut self.0[chosen];
        sizes.iter().for_each(|&size| times[size as usize] += 1);
    }

    fn take_sum(&mut self) -> u128 {
        let mut binomials = [1u128; SIZES];
        let mut total = 0u128;
        for times in self.0.drain(..) {
            let mut sum = 0;
            for (times, binomial) in times.into_iter().zip(&mut binomials) {
                total = total.strict_add(binomial.strict_mul(times.into()));
                // binomial(n, k + 1) is the sum of binomial(j, k) over j < n. With n at most 129 it
                // is below 2^126.
                sum += std::mem::replace(binomial, sum);
            }
        }
        total
    }
}

impl GenusTotals {
    pub(super) fn new() -> Self {
        Self { by_genus: [0; _], subsets: BinomialSum(Vec::new()), rooms: [[0; _]; 2] }
    }

    /// One pass takes 256 nodes, each with fewer than 2^22 descendants in the levels that formulas
    /// cover. So its sums fit 64 bits, and 2^64 passes would be needed to overflow these.
    #[inline(always)]
    pub(super) fn add(&mut self, genus: usize, count: u64) {
        self.by_genus[genus] += u128::from(count);
    }

    /// Moves everything to the tally.
    pub(super) fn hand_over(
        &mut self,
        multiplicity: usize,
        bounds: &WalkBounds,
        tally: &mut Tally,
    ) {
        self.by_genus[bounds.genus] =
            self.by_genus[bounds.genus].strict_add(self.subsets.take_sum());
        for genus in bounds.first_genus..=bounds.genus {
            if self.by_genus[genus] > 0 {
                tally.add(&[multiplicity as i64, genus as i64], self.by_genus[genus]);
            }
        }
        self.by_genus.fill(0);
    }
}
