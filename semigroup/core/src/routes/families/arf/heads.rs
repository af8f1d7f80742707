//! Builds sequences from the first term on, which is the order of a list.
//!
//! A step is the next term.

use crate::engine::Step;
use crate::routes::families::branch::{FamilyBranch, VISIT_COST, power};
use crate::routes::families::reporter::Reporter;
use crate::routes::families::{member::MaximalDimension, ranges::InvariantRanges};

/// A term requires a member until the terms after it add up to it. Each such term exceeds the sum
/// of all later ones, so with terms below 2^12 there are at most this many.
const MAX_REQUIRED: usize = 12;

/// The Arf semigroups of one goal whose sequence starts with some terms.
#[derive(Clone)]
pub(in crate::routes::families) struct ArfHead {
    /// The members so far, from the multiplicity on.
    members: Vec<u32>,
    rest: RemainderGoal,
}

/// What is asked of the semigroup that is left when the members so far are taken away, and the rest
/// moved down so that the last of them becomes 0.
#[derive(Clone, Copy)]
struct RemainderGoal {
    required: RequiredMembers,
    genus: Option<u32>,
    conductor: Option<u32>,
}

/// Members that the rest must have, in descending order.
#[derive(Clone, Copy, Default)]
struct RequiredMembers {
    amounts: [u16; MAX_REQUIRED],
    len: usize,
}

impl RequiredMembers {
    fn least(&self) -> u32 {
        self.amounts[self.len - 1].into()
    }

    /// After `times` terms equal to `term`, which pass no required member other than `term` itself.
    #[inline(always)]
    fn after(&self, term: u32, times: u32) -> Self {
        let (term, paid) = (term as u16, (term * times) as u16);
        let mut left = Self::default();
        let mut own = Some(term);
        for amount in self.amounts[..self.len].iter().take_while(|&&amount| amount > paid) {
            let amount = amount - paid;
            if let Some(term) = own.take_if(|term| *term >= amount).filter(|&term| term > amount) {
                left.push(term);
            }
            left.push(amount);
        }
        own.into_iter().for_each(|term| left.push(term));
        left
    }

    fn push(&mut self, amount: u16) {
        self.amounts[self.len] = amount;
        self.len += 1;
    }
}

impl RemainderGoal {
    fn is_finished(&self) -> bool {
        self.genus == Some(0) || self.conductor == Some(0)
    }

    /// Each term that can come next, with what it leaves.
    #[inline(always)]
    fn each_term(&self, mut next: impl FnMut(u32, Self)) {
        for term in 2..=self.required.least() {
            match self.after(term) {
                Some(rest) if rest.is_possible() => next(term, rest),
                Some(_) => {}
                None => return,
            }
        }
    }

    #[inline(always)]
    fn after(&self, term: u32) -> Option<Self> {
        let spend = |budget: Option<u32>, amount| match budget {
            Some(budget) => budget.checked_sub(amount).map(Some),
            None => Some(None),
        };
        let (genus, conductor) = (spend(self.genus, term - 1)?, spend(self.conductor, term)?);
        Some(Self { required: self.required.after(term, 1), genus, conductor })
    }

    /// Whether the least Arf semigroup that has those members has enough gaps, and has the wanted
    /// Frobenius number among them. Filling its last gaps then meets either demand, so a goal with
    /// only one has no dead ends. Its sequence comes from Euclid's algorithm.
    #[inline(always)]
    fn is_possible(&self) -> bool {
        if let (Some(genus), Some(conductor)) = (self.genus, self.conductor)
            && (conductor > 2 * genus || conductor <= genus && genus > 0)
        {
            return false;
        }
        let (mut required, mut gaps, mut reached) = (self.required, 0, 0);
        let (genus, conductor) = (self.genus.unwrap_or(0), self.conductor.unwrap_or(0));
        while gaps < genus || reached < conductor {
            let term = required.least();
            let times = match required.len {
                _ if term == 1 => return false,
                1 => genus.max(conductor),
                len => u32::from(required.amounts[len - 2]) / term,
            };
            let passes_frobenius = (reached + 1..=reached + term * times).contains(&conductor);
            if passes_frobenius && (conductor - 1 - reached).is_multiple_of(term) {
                return false;
            }
            if required.len == 1 {
                break;
            }
            (gaps, reached) = (gaps + times * (term - 1), reached + times * term);
            required = required.after(term, times);
        }
        true
    }

    /// About how many gaps are still to come.
    fn size(&self) -> u32 {
        self.genus.unwrap_or(u32::MAX).min(self.conductor.unwrap_or(u32::MAX))
    }
}

impl ArfHead {
    pub fn root(goal: &InvariantRanges, multiplicity: u32) -> Option<Self> {
        let genus = goal.genus.map(|genus| genus.last);
        let conductor = goal.frobenius.map(|frobenius| frobenius.last + 1);
        let rest = RemainderGoal { required: RequiredMembers::default(), genus, conductor }
            .after(multiplicity)?;
        rest.is_possible().then(|| Self { members: vec![multiplicity], rest })
    }

    /// `has` marks the members up to `last`, of which `rank` are positive.
    fn visit(
        &self,
        rest: &RemainderGoal,
        has: &mut [bool],
        last: u32,
        rank: u32,
        report: &mut Reporter,
    ) {
        if rest.is_finished() {
            let (multiplicity, has) = (self.members[0], |x| has[x as usize]);
            return report.visit(&MaximalDimension {
                multiplicity,
                conductor: last,
                genus: last - rank,
                has,
            });
        }
        rest.each_term(|term, rest| {
            has[(last + term) as usize] = true;
            self.visit(&rest, has, last + term, rank + 1, report);
            has[(last + term) as usize] = false;
        });
    }

    fn last(&self) -> u32 {
        self.members[self.members.len() - 1]
    }
}

impl FamilyBranch for ArfHead {
    fn children(&self, child: &mut impl FnMut(Step, Self)) {
        self.rest.each_term(|term, rest| {
            let members = [&self.members[..], &[self.last() + term]].concat();
            child(term as Step, Self { members, rest });
        });
    }

    fn cost(&self) -> f64 {
        let (size, least) = (self.rest.size(), self.rest.required.least());
        let freedom = least.min(size).max(1).ilog2().min(5);
        let crowding = power(0.25, self.rest.required.len as u32 - 1);
        4.0 * VISIT_COST * (1.0 + crowding * power(f64::from(size) / 12.0, freedom))
    }

    fn is_light(&self) -> bool {
        // There are 15,000 Arf semigroups of genus 80, and fewer of any lower genus or conductor.
        self.rest.size() <= 80 || self.rest.required.least() <= 5
    }

    fn report(&self, report: &mut Reporter) {
        let mut has = vec![false; (self.last() + 2 * self.rest.size()) as usize + 1];
        self.members.iter().for_each(|&member| has[member as usize] = true);
        self.visit(&self.rest, &mut has, self.last(), self.members.len() as u32, report);
    }
}
