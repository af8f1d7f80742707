//! Goes through the semigroups of one Frobenius number that have some given members, gaps or
//! pseudo-Frobenius numbers. Each decision is followed by all that it forces, so few are left.
//!
//! A step is the least open integer that is made a member, after the open ones before it are made
//! gaps. So what the rules force is part of the stored format.

use super::branch::{FamilyBranch, LAST, power};
use super::{member::AperySet, ranges::InvariantRanges, reporter::Reporter};
use crate::{engine::Step, language::Demand};
use std::sync::Arc;

pub(super) const MAX_FROBENIUS: u32 = 2000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Open,
    Member,
    Gap,
}

use Status::*;

#[derive(Clone)]
pub(super) struct ForcedBranch {
    /// Of each integer from 0 to F.
    statuses: Vec<Status>,
    /// All of them, or none if they are not known.
    pseudo_frobenius: Arc<[usize]>,
    multiplicity: usize,
    genus: Option<usize>,
}

/// The Frobenius number that the demands fix, if they do.
pub(super) fn demanded_frobenius(demands: &[Demand]) -> Option<u32> {
    demands.iter().find_map(|demand| match demand {
        Demand::PseudoFrobeniusNumbers(numbers) => numbers.iter().copied().max(),
        _ => None,
    })
}

impl ForcedBranch {
    pub fn root(goal: &InvariantRanges, multiplicity: u32, demands: &[Demand]) -> Option<Self> {
        let (given, demanded) =
            (goal.frobenius.map(|range| range.last), demanded_frobenius(demands));
        let frobenius =
            given.or(demanded).filter(|&own| demanded.is_none_or(|other| own == other))?;
        let (frobenius, multiplicity) = (frobenius as usize, multiplicity as usize);
        let mut decided: Vec<_> = (1..multiplicity).map(|gap| (gap, Gap)).collect();
        decided.extend([(frobenius, Gap), (multiplicity, Member)]);
        let mut pseudo_frobenius = Vec::new();
        for demand in demands {
            match demand {
                Demand::Member(x) => decided.push((*x as usize, Member)),
                Demand::Gap(x) => decided.push((*x as usize, Gap)),
                Demand::PseudoFrobeniusNumbers(numbers) => {
                    pseudo_frobenius = numbers.iter().map(|&number| number as usize).collect();
                }
                Demand::Irreducible if demanded.is_some() => {}
                Demand::Irreducible if frobenius % 2 == 0 => {
                    pseudo_frobenius = vec![frobenius / 2, frobenius]
                }
                Demand::Irreducible => pseudo_frobenius = vec![frobenius],
            }
        }
        decided.extend(pseudo_frobenius.iter().map(|&number| (number, Gap)));
        let mut statuses = vec![Open; frobenius + 1];
        statuses[0] = Member;
        let (pseudo_frobenius, genus) =
            (pseudo_frobenius.into(), goal.genus.map(|range| range.last as usize));
        let mut root = Self { statuses, pseudo_frobenius, multiplicity, genus };
        // The quick test first, since most multiplicities fail it.
        let is_below =
            |&(x, status): &(usize, Status)| status == Member && (1..multiplicity).contains(&x);
        (!decided.iter().any(is_below)).then_some(())?;
        root.decide(decided).map(|()| root)
    }

    fn status(&self, x: usize) -> Status {
        self.statuses.get(x).copied().unwrap_or(Member)
    }

    /// Takes these decisions and all that follow. `None` if no semigroup has them.
    fn decide(&mut self, mut pending: Vec<(usize, Status)>) -> Option<()> {
        while !pending.is_empty() {
            while let Some((x, status)) = pending.pop() {
                match self.status(x) {
                    Open => self.set(x, status, &mut pending),
                    known => (known == status).then_some(())?,
                }
            }
            self.heed_pseudo_frobenius(&mut pending);
        }
        self.can_reach_genus().then_some(())
    }

    /// A sum of members is a member, and so is a pseudo-Frobenius number plus a positive member.
    fn set(&mut self, x: usize, status: Status, pending: &mut Vec<(usize, Status)>) {
        self.statuses[x] = status;
        let mut follow =
            |y: usize, status| pending.extend((self.status(y) != status).then_some((y, status)));
        for (other, &known) in self.statuses.iter().enumerate().skip(1) {
            match (status, known) {
                (Member, Member) => follow(x + other, Member),
                (Member, Gap) if other > x => follow(other - x, Gap),
                (Gap, Member) if other < x => follow(x - other, Gap),
                _ => {}
            }
        }
        for &number in self.pseudo_frobenius.iter() {
            match status {
                Member => follow(x + number, Member),
                _ if number < x => follow(x - number, Gap),
                _ => {}
            }
        }
        if status == Gap {
            for divisor in (2..=x.isqrt()).filter(|&divisor| x.is_multiple_of(divisor)) {
                [divisor, x / divisor].into_iter().for_each(|own| follow(own, Gap));
            }
        }
    }

    /// An integer x is a gap exactly if f - x is a member for some pseudo-Frobenius number f.
    fn heed_pseudo_frobenius(&self, pending: &mut Vec<(usize, Status)>) {
        let undecided = (1..self.statuses.len()).filter(|&x| self.statuses[x] != Member);
        for x in undecided.filter(|_| !self.pseudo_frobenius.is_empty()) {
            let partners = self.pseudo_frobenius.iter().filter_map(|number| number.checked_sub(x));
            let mut partners = partners.filter(|&partner| self.status(partner) != Gap);
            match (partners.next(), partners.next()) {
                (None, _) => pending.push((x, Member)),
                (Some(only), None) if self.statuses[x] == Gap && self.status(only) == Open => {
                    pending.push((only, Member));
                }
                _ => {}
            }
        }
    }

    fn count(&self, status: Status) -> usize {
        self.statuses.iter().filter(|&&own| own == status).count()
    }

    /// Of x and F - x, at least one is a gap.
    fn can_reach_genus(&self) -> bool {
        self.genus.is_none_or(|genus| {
            let pairs = self.statuses.iter().zip(self.statuses.iter().rev());
            let open_pairs = pairs.filter(|&pair| pair == (&Open, &Open)).count() / 2;
            (self.count(Gap) + open_pairs..=self.count(Gap) + self.count(Open)).contains(&genus)
        })
    }

    fn first_open(&self) -> Option<usize> {
        self.statuses.iter().position(|&status| status == Open)
    }
}

impl FamilyBranch for ForcedBranch {
    fn children(&self, child: &mut impl FnMut(Step, Self)) {
        let mut rest = self.clone();
        while let Some(x) = rest.first_open() {
            let mut with_it = rest.clone();
            if with_it.decide(vec![(x, Member)]).is_some() {
                child(x as Step, with_it);
            }
            if rest.decide(vec![(x, Gap)]).is_none() {
                return;
            }
            if rest.first_open().is_none() {
                return child(LAST, rest);
            }
        }
    }

    fn cost(&self) -> f64 {
        let growth = if self.pseudo_frobenius.is_empty() { 1.45 } else { 1.15 };
        (1500.0 + 20.0 * self.statuses.len() as f64)
            * power(growth, self.count(Open).min(400) as u32)
    }

    fn is_light(&self) -> bool {
        self.count(Open) <= 10
    }

    fn report(&self, report: &mut Reporter) {
        if self.first_open().is_some() {
            return self.children(&mut |_, child: Self| child.report(report));
        }
        let least = |residue: usize| {
            (residue..).step_by(self.multiplicity).find(|&x| self.status(x) == Member).unwrap_or(0)
                as u32
        };
        report.visit(&AperySet(&(0..self.multiplicity).map(least).collect::<Vec<_>>()));
    }
}
