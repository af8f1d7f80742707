//! The terms in which the walk ends, and their expansion into counts.

/// Counts terms by their free points, their unused axes and the gaps that they may still spend.
#[derive(Default)]
pub(super) struct TermCounts {
    /// Indexed by those three, in that order.
    counts: Vec<u64>,
    axis_cases: usize,
    budget_cases: usize,
}

impl TermCounts {
    pub fn reset(&mut self, unused_axes: usize, budget: usize) {
        self.counts.clear();
        (self.axis_cases, self.budget_cases) = (unused_axes + 1, budget + 1);
    }

    #[inline]
    pub fn add(&mut self, free: usize, unused_axes: usize, budget: usize, count: u64) {
        let index = (free * self.axis_cases + unused_axes) * self.budget_cases + budget;
        if index >= self.counts.len() {
            self.counts.resize((free + 1) * self.axis_cases * self.budget_cases, 0);
        }
        self.counts[index] = self.counts[index].strict_add(count);
    }

    /// The number of semigroups that use every axis, by the gaps that they spend.
    ///
    /// The free points that touch an unused axis e are the k points of the staircase plus e, and
    /// at least one of them must be a gap. So a term with f free points and t unused axes is
    /// (1 + x)^(f - tk) ((1 + x)^k - 1)^t. Both powers are taken by Horner's rule.
    pub fn expand(&self, staircase_size: usize) -> Vec<u128> {
        let mut total = vec![0u128; self.budget_cases];
        for unused in (0..self.axis_cases).rev() {
            if total.iter().any(|&count| count > 0) {
                let before = total.clone();
                (0..staircase_size).for_each(|_| times_one_plus_x(&mut total));
                total.iter_mut().zip(before).for_each(|(count, before)| *count -= before);
            }
            let mut sum = vec![0u128; self.budget_cases];
            let by_free = self.counts.chunks(self.axis_cases * self.budget_cases);
            for counts in by_free.skip(unused * staircase_size).rev() {
                times_one_plus_x(&mut sum);
                let by_budget = &counts[unused * self.budget_cases..][..self.budget_cases];
                for (sum, &count) in sum.iter_mut().rev().zip(by_budget) {
                    *sum = sum.strict_add(count.into());
                }
            }
            total.iter_mut().zip(sum).for_each(|(count, sum)| *count = count.strict_add(sum));
        }
        total
    }
}

fn times_one_plus_x(polynomial: &mut [u128]) {
    for degree in (1..polynomial.len()).rev() {
        polynomial[degree] = polynomial[degree].strict_add(polynomial[degree - 1]);
    }
}
