//! The tree of a count. A step is the next generator of the lower half; once that is settled, 0
//! leaves out the next position that branches and 1 chooses it.

use super::cases::{ChoiceCase, SettledHalf};
use super::partial::{HalvesFamily, PartialSemigroup, subsets};
use crate::engine::Step;
use crate::engine::bits::{positions, up_to};
use crate::routes::families::branch::{FamilyBranch, LAST, power};
use crate::routes::families::ranges::InvariantRanges;
use crate::routes::families::reporter::Reporter;
use num_traits::PrimInt;

/// Semigroups of one multiplicity and one Frobenius number, in a range of genera.
pub(in crate::routes::families) struct CountedBranch {
    part: PartialSemigroup,
    /// Once the lower half is settled.
    case: Option<ChoiceCase<u128>>,
}

impl CountedBranch {
    /// For ranges with one Frobenius number, without the ordinary semigroup.
    pub fn root(family: HalvesFamily, ranges: &InvariantRanges, multiplicity: u32) -> Option<Self> {
        let part = PartialSemigroup::root(family, ranges, multiplicity, ranges.frobenius?.last)?;
        Some(Self { part, case: None })
    }

    /// How many terms there are for each number of free positions, and within that for each size.
    fn terms<Word: PrimInt>(&self, width: usize) -> Vec<u64> {
        let mut terms = vec![0; width * (self.part.half.open.count_ones() as usize + 1)];
        let mut add = |part: &PartialSemigroup, case: ChoiceCase<u128>| {
            add_terms::<Word>(&SettledHalf::of(part), case.narrowed(), width, &mut terms);
        };
        match self.case {
            Some(case) => add(&self.part, case),
            None => self.part.each_half(&mut |part| add(&part, ChoiceCase::of(&part))),
        }
        terms
    }

    /// With `wary` it does not count on positions to exclude each other as they usually do.
    fn work(&self, wary: bool) -> f64 {
        let (half, class) = (&self.part.half, self.part.half.class);
        let case = self.case.unwrap_or_else(|| ChoiceCase::of(&self.part));
        let almost_symmetric = self.part.family == HalvesFamily::AlmostSymmetric;
        // A low position that is chosen, or becomes a generator, makes higher ones branch.
        let lowest = if almost_symmetric { case.open } else { half.candidates }.trailing_zeros();
        let lowest = if wary { lowest } else { lowest.max(class.frobenius / 4) };
        let open = case.open & up_to(class.half().saturating_sub(lowest).max(case.last as u32));
        let lows = (open & up_to(class.half() / 3)).count_ones();
        let (highs, size) = (open.count_ones() - lows, case.size);
        let growth = match (almost_symmetric, wary) {
            (true, false) => (1.1, 1.25),
            // Sparse halves can reach 2 for each high position, which tells only when those are many.
            (true, true) => (1.2, if class.frobenius < 128 { 1.5 } else { 1.75 }),
            (false, false) => (1.2, 1.4),
            (false, true) => (1.8, 1.8),
        };
        let cases = power(growth.0, lows) * power(growth.1, highs);
        let cases = cases.min(subsets(lows + highs, self.part.sizes.last - size));
        self.part.lower_halves(wary) * (100.0 + 10.0 * cases)
    }
}

fn add_terms<Word: PrimInt>(
    half: &SettledHalf<Word>,
    case: ChoiceCase<Word>,
    width: usize,
    terms: &mut [u64],
) {
    let mut case = case;
    while let Some(chosen) = half.split(&mut case) {
        if let Some(chosen) = chosen {
            add_terms(half, chosen, width, terms);
        }
    }
    terms[(case.free + case.open.count_ones()) as usize * width + case.size as usize] += 1;
}

impl FamilyBranch for CountedBranch {
    fn children(&self, child: &mut impl FnMut(Step, Self)) {
        if let Some(mut case) = self.case {
            if let Some(chosen) = SettledHalf::of(&self.part).split(&mut case) {
                child(0, Self { case: Some(case), ..*self });
                chosen.into_iter().for_each(|case| child(1, Self { case: Some(case), ..*self }));
            }
            return;
        }
        for generator in positions(self.part.half.candidates) {
            if let Some(part) = self.part.with_generator(generator) {
                child(generator as Step, Self { part, case: None });
            }
        }
        if let Some(part) = self.part.settled() {
            child(LAST, Self { part, case: Some(ChoiceCase::of(&part)) });
        }
    }

    fn cost(&self) -> f64 {
        1000.0 + self.work(false)
    }

    fn is_light(&self) -> bool {
        self.work(true) < 2e7
    }

    fn report(&self, report: &mut Reporter) {
        let (part, width) = (&self.part, self.part.sizes.last as usize + 1);
        let mut terms = match part.half.class.half() {
            ..64 => self.terms::<u64>(width),
            _ => self.terms::<u128>(width),
        };
        // Horner's rule in (1 + x).
        terms.truncate(terms.iter().rposition(|&n| n > 0).map_or(0, |last| last + 1));
        let mut sum = vec![0u128; width];
        for row in terms.chunks(width).rev() {
            (1..width).rev().for_each(|size| sum[size] += sum[size - 1]);
            sum.iter_mut().zip(row).for_each(|(sum, &n)| *sum += u128::from(n));
        }
        for size in part.sizes.values() {
            let (genus, frobenius) = part.genus_and_frobenius(size);
            report.add(genus, part.half.class.multiplicity, frobenius, sum[size as usize]);
        }
    }
}
