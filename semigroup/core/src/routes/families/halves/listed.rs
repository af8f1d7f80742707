//! The tree of a list, in one order for all the Frobenius numbers of a goal. A step is the next
//! member.

use super::partial::{HalvesFamily, PartialSemigroup, subsets};
use super::visit::visit;
use crate::engine::Step;
use crate::routes::families::branch::{FamilyBranch, VISIT_COST, power};
use crate::routes::families::ranges::InvariantRanges;
use crate::routes::families::reporter::Reporter;

/// The semigroups that agree up to a member, in one part for each Frobenius number.
pub(in crate::routes::families) struct ListedBranch {
    parts: Vec<PartialSemigroup>,
    member: u32,
}

impl ListedBranch {
    /// Without the ordinary semigroup.
    pub fn root(family: HalvesFamily, goal: &InvariantRanges, multiplicity: u32) -> Option<Self> {
        let part = |frobenius| PartialSemigroup::root(family, goal, multiplicity, frobenius);
        let parts: Vec<PartialSemigroup> =
            goal.frobenius_numbers().values().filter_map(part).collect();
        let member = if family == HalvesFamily::Maximal { 0 } else { multiplicity };
        (!parts.is_empty()).then_some(Self { parts, member })
    }
}

/// With `wary` it does not count on positions to exclude each other as they usually do.
fn work(part: &PartialSemigroup, wary: bool) -> f64 {
    let growth = match (part.family, wary) {
        (HalvesFamily::AlmostSymmetric, false) => 1.35,
        (HalvesFamily::AlmostSymmetric, true) => 1.65,
        (_, false) => 1.6,
        (_, true) => 1.8,
    };
    // A candidate that becomes a generator is not open, and closes others.
    let open = part.half.open.count_ones() - part.half.candidates.count_ones() * 3 / 4;
    let left = part.sizes.last - part.chosen.count_ones();
    part.lower_halves(wary) * (100.0 + VISIT_COST * power(growth, open).min(subsets(open, left)))
}

impl FamilyBranch for ListedBranch {
    fn children(&self, child: &mut impl FnMut(Step, Self)) {
        if self.parts.iter().all(|part| part.frobenius() < self.member) {
            return;
        }
        let (mut lacking, mut member) = (self.parts.clone(), self.member);
        while !lacking.is_empty() {
            member += 1;
            let parts: Vec<PartialSemigroup> =
                lacking.iter().filter_map(|p| p.with_member(member)).collect();
            if !parts.is_empty() {
                child(member as Step, Self { parts, member });
            }
            lacking.retain_mut(|part| part.with_gap(member).map(|next| *part = next).is_some());
        }
    }

    fn cost(&self) -> f64 {
        self.parts.iter().map(|part| work(part, false)).sum()
    }

    fn is_light(&self) -> bool {
        self.parts.iter().map(|part| work(part, true)).sum::<f64>() < 4e6
    }

    fn report(&self, report: &mut Reporter) {
        visit(&self.parts, report);
    }
}
