//! Goes through only those symmetric semigroups that may fail the Huneke-Wiegand test.
//!
//! A gap d passes the test if some x, x + d and x + 2d are members, and one is a minimal generator.
//! Each position that is decided adds a member, on one side of F/2 or the other. So the d that have
//! no such progression only get fewer down the tree, and a branch with none left is skipped.

use super::partial::PartialSemigroup;
use crate::engine::bits::{below, up_to};
use crate::model::invariant::algebra::packed::WideGaps;

/// As [`PartialSemigroup::each_half`] for a symmetric part, less some that pass the test.
pub(super) fn each_suspect(part: PartialSemigroup, each: &mut dyn FnMut(PartialSemigroup)) {
    each_unsettled(part, &mut |half, steps| {
        let gaps = possible_gaps(&half);
        if !steps.iter().all(|&step| gaps.has_low_witness(step)) {
            each(half);
        }
    });
}

/// Takes a lower half, and the d that it has no progression for.
type Visit<'a> = &'a mut dyn FnMut(PartialSemigroup, &[u32]);

fn each_unsettled(part: PartialSemigroup, each: Visit) {
    // A larger d has the progression that starts at m.
    let steps = 1..=part.frobenius() - part.half.class.multiplicity;
    search(part, &mut Vec::from_iter(steps), each);
}

/// It may reorder `steps`, which are the d with no progression so far.
fn search(mut part: PartialSemigroup, mut steps: &mut [u32], each: Visit) {
    loop {
        let (gaps, generators) = (possible_gaps(&part), sure_generators(&part));
        let mut unsettled = 0;
        for place in 0..steps.len() {
            let is_settled = gaps.has_progression_through(generators, steps[place]);
            steps.swap(place, unsettled);
            unsettled += usize::from(!is_settled);
        }
        steps = &mut steps[..unsettled];
        if steps.is_empty() {
            return;
        } else if part.half.candidates == 0 {
            return each(part, steps);
        }
        if let Some(larger) = part.with_generator(part.half.candidates.trailing_zeros()) {
            search(larger, steps, each);
        }
        part.half.candidates &= part.half.candidates - 1;
    }
}

/// The F - p for these positions p, in 256 bits.
fn mirrored(part: &PartialSemigroup, positions: u128) -> [u128; 2] {
    let reversed = positions.reverse_bits();
    match part.frobenius().checked_sub(128) {
        None => [reversed >> (127 - part.frobenius()), 0],
        Some(more) => [reversed << more << 1, reversed >> (127 - more)],
    }
}

fn possible_gaps(part: &PartialSemigroup) -> WideGaps {
    let half = &part.half;
    let [low, high] = mirrored(part, half.members | half.candidates | 1);
    WideGaps([low | up_to(half.class.half()) & !half.members & !1, high])
}

/// The members that the lower half does not generate, as far as no further member can.
fn sure_generators(part: &PartialSemigroup) -> u128 {
    let half = &part.half;
    let least_to_come = half.candidates.trailing_zeros().min(half.class.half() + 1);
    let upper = mirrored(part, half.open & !half.candidates)[0];
    half.generators() | upper & below(half.class.multiplicity + least_to_come)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::numerical::NumericalSemigroup;
    use crate::routes::families::halves::partial::HalvesFamily;
    use crate::routes::families::ranges::{ClosedRange, InvariantRanges};

    fn root(multiplicity: u32, frobenius: u32) -> Option<PartialSemigroup> {
        let ranges = InvariantRanges {
            genus: None,
            frobenius: Some(ClosedRange::only(frobenius)),
            largest_generator: None,
            multiplicity: ClosedRange::only(multiplicity),
            most_generators: u32::MAX,
        };
        PartialSemigroup::root(HalvesFamily::Symmetric, &ranges, multiplicity, frobenius)
    }

    fn has_gap_without_progression(part: &PartialSemigroup) -> bool {
        let frobenius = part.frobenius();
        let is_low_member = |x: u32| (part.half.members | 1) >> x & 1 == 1;
        let is_gap = |&x: &u32| match 2 * x < frobenius {
            true => !is_low_member(x),
            false => is_low_member(frobenius - x),
        };
        let gaps: Vec<u64> = (1..=frobenius).filter(is_gap).map(u64::from).collect();
        let s = NumericalSemigroup::from_gaps(&gaps).unwrap();
        gaps.iter().any(|&d| {
            let generators = s.minimal_generators().iter();
            let mut starts = generators.flat_map(|a| (0..3).filter_map(|k| a.checked_sub(k * d)));
            !starts.any(|x| (0..3).all(|k| s.contains(x + k * d)))
        })
    }

    #[test]
    fn only_semigroups_with_a_progression_for_every_gap_are_skipped() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut all, mut kept, mut needed) = (0, 0, 0);
        for _ in 0..400 {
            let frobenius = 2 * rng.u32(5..128) + 1;
            let Some(mut part) = root(rng.u32(2..=frobenius / 2 + 1), frobenius) else { continue };
            let sparseness = rng.u8(2..12);
            while part.half.candidates.count_ones() > 6 {
                let next = part.half.candidates.trailing_zeros();
                let larger = part.with_member(next).filter(|_| rng.u8(..sparseness) == 0);
                part = larger.or(part.with_gap(next)).unwrap();
            }
            let mut suspects = Vec::new();
            each_unsettled(part, &mut |suspect, _| suspects.push(suspect.half.members));
            let mut suspects = suspects.into_iter().peekable();
            part.each_half(&mut |half| {
                let is_kept = suspects.next_if_eq(&half.half.members).is_some();
                let is_needed = has_gap_without_progression(&half);
                assert!(is_kept || !is_needed, "{:b} at F = {frobenius}", half.half.members);
                (all, kept, needed) = (all + 1, kept + is_kept as u32, needed + is_needed as u32);
            });
            assert_eq!(suspects.next(), None);
        }
        assert!(needed > 100 && kept < all / 2, "{needed} needed and {kept} kept of {all}");
    }

    /// The semigroup is from Pham, arXiv 2609.07615.
    #[test]
    fn the_known_counterexample_is_a_suspect() {
        let s: NumericalSemigroup = "56,57,58,63,64,70..83,87,89,90,93,95,96,97".parse().unwrap();
        let decide = |part: PartialSemigroup, x: u32| match s.contains(x.into()) {
            true => part.with_member(x),
            false => part.with_gap(x),
        };
        let part = (57..76).try_fold(root(56, 181).unwrap(), decide).unwrap();
        let half = (1..=90).filter(|&x| s.contains(x)).map(|x| 1 << x).sum();
        let mut suspects = Vec::new();
        each_suspect(part, &mut |suspect| suspects.push(suspect.half.members));
        assert!(suspects.contains(&half));
    }
}
