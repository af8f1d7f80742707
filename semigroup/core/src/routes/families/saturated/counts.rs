//! Counts the chains of one multiplicity for a whole range of goals, by dynamic programming.
//!
//! How a chain can go on from a link depends only on the link's gcd d, and on the room that is
//! left: the distance to the Frobenius number, or the number of gaps still to come. Before the next
//! multiple of d, either the room runs out or there is a link; or else that multiple is as good as
//! the link itself.

use crate::engine::Step;
use crate::routes::families::branch::FamilyBranch;
use crate::routes::families::ranges::{ClosedRange, InvariantRanges};
use crate::routes::families::reporter::Reporter;
use num_integer::gcd;

/// The saturated semigroups of one multiplicity, but the ordinary one, by genus or by Frobenius
/// number. Their counts say nothing of the other of the two.
pub(in crate::routes::families) struct SaturatedCounts {
    multiplicity: u32,
    goals: ClosedRange,
    /// The room that a member does not take: 1 by genus, and 0 by Frobenius number.
    spared: u32,
}

impl SaturatedCounts {
    /// For ranges that bound only one of the genus and the Frobenius number.
    pub fn root(ranges: &InvariantRanges, multiplicity: u32) -> Option<Self> {
        let (goals, spared) = (ranges.genus.or(ranges.frobenius)?, ranges.genus.is_some().into());
        (goals.last + spared > multiplicity).then_some(Self { multiplicity, goals, spared })
    }

    fn room(&self, goal: u32) -> usize {
        (goal + self.spared).saturating_sub(self.multiplicity) as usize
    }

    /// The number of chains for each room. Up to the limit on goals it is far below 2^64.
    fn by_room(&self) -> Vec<u64> {
        let (multiplicity, spared) = (self.multiplicity as usize, self.spared as usize);
        let length = self.room(self.goals.last) + 1;
        let mut rows = vec![Vec::new(); multiplicity + 1];
        for divisor in (2..=multiplicity).filter(|&d| multiplicity.is_multiple_of(d)) {
            let mut row: Vec<u64> =
                (0..length).map(|room| (1..divisor).contains(&room).into()).collect();
            for distance in 1..divisor.min(length) {
                let onward = &rows[gcd(divisor, distance)];
                row[distance - spared..].iter_mut().zip(onward).for_each(|(sum, n)| *sum += n);
            }
            for room in divisor..length {
                row[room] += row[room + spared - divisor];
            }
            rows[divisor] = row;
        }
        rows.swap_remove(multiplicity)
    }
}

impl FamilyBranch for SaturatedCounts {
    fn children(&self, _: &mut impl FnMut(Step, Self)) {}

    fn cost(&self) -> f64 {
        let room = self.room(self.goals.last) as f64;
        500.0 + room.min(self.multiplicity.into()) * (30.0 + room / 5.0)
    }

    fn is_light(&self) -> bool {
        true
    }

    fn report(&self, report: &mut Reporter) {
        let counts = self.by_room();
        for goal in self.goals.values() {
            report.add(goal, self.multiplicity, goal, counts[self.room(goal)].into());
        }
    }
}
