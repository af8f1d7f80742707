//! Counts by genus, for one multiplicity.

use crate::job::MAX_GENUS;
use crate::{engine::Tally, tree::scope::Scope};

/// A stream has up to 128 ones.
const SIZES: usize = 129;

pub(in crate::tree) struct Totals {
    /// The formulas for the last levels may reach three past the job's genus, where they are void.
    by_genus: [u128; MAX_GENUS as usize + 4],
    /// `subsets[k][n]` times, any k of n generators can be removed to reach the job's genus.
    subsets: Vec<[u64; SIZES]>,
}

impl Totals {
    pub(super) fn new() -> Self {
        Self { by_genus: [0; _], subsets: Vec::new() }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, genus: usize, count: u64) {
        self.by_genus[genus] += u128::from(count);
    }

    /// Adds binomial(n, `chosen`) at the job's genus, for each n of `sizes`.
    pub(super) fn add_subsets(&mut self, sizes: &[u64], chosen: usize) {
        if self.subsets.len() <= chosen {
            self.subsets.resize(chosen + 1, [0; SIZES]);
        }
        let times = &mut self.subsets[chosen];
        sizes.iter().for_each(|&size| times[size as usize] += 1);
    }

    /// Moves everything to the tally.
    pub(super) fn hand_over(&mut self, multiplicity: usize, scope: &Scope, tally: &mut Tally) {
        // Each term counts semigroups of a genus of at most 128, so it is far below 2^128.
        let mut binomials = [1u128; SIZES];
        for times in self.subsets.drain(..) {
            let terms =
                times.iter().zip(&binomials).map(|(&times, &ways)| u128::from(times) * ways);
            self.by_genus[scope.genus] += terms.sum::<u128>();
            // binomial(n, k + 1) is the sum of binomial(j, k) over j < n.
            let mut sum = 0;
            for binomial in &mut binomials {
                sum += std::mem::replace(binomial, sum);
            }
        }
        for genus in scope.first_genus..=scope.genus {
            if self.by_genus[genus] > 0 {
                tally.add(&[multiplicity as u16, genus as u16], self.by_genus[genus]);
            }
        }
        self.by_genus.fill(0);
    }
}
