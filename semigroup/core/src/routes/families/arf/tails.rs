//! Counts sequences from the last term back, for a whole range of goals at once.
//!
//! Putting a term m before the sequence of T gives 0 with m + T, and is allowed exactly when m is
//! in T. So there are no dead ends, and the first term, which has the most values, costs one
//! look-up. A step is the term before, or 0 for the sequences with just one more term.

use crate::engine::Step;
use crate::routes::families::branch::FamilyBranch;
use crate::routes::families::ranges::{ClosedRange, InvariantRanges};
use crate::routes::families::reporter::Reporter;

/// The Arf semigroups within some ranges whose sequence ends with some terms, and has more.
#[derive(Clone)]
pub(in crate::routes::families) struct ArfTail {
    genus: ClosedRange,
    conductor: ClosedRange,
    multiplicity: ClosedRange,
    /// The sums of the last 0, 1, 2, ... terms. The last is the conductor c of the tail's own
    /// semigroup, whose members up to c are c less each of these.
    sums: Vec<u32>,
    one_more: bool,
}

impl ArfTail {
    /// All within the ranges but N.
    pub fn root(ranges: &InvariantRanges) -> Self {
        let frobenius = ranges.frobenius_numbers();
        let conductor = ClosedRange::new(frobenius.first + 1, frobenius.last + 1);
        let (genus, multiplicity) = (ranges.genera(), ranges.multiplicities());
        Self { genus, conductor, multiplicity, sums: vec![0], one_more: false }
    }

    /// The conductor and the genus of the tail's own semigroup.
    fn own(&self) -> (u32, u32) {
        let terms = self.sums.len() - 1;
        (self.sums[terms], self.sums[terms] - terms as u32)
    }

    /// The largest term that fits in the ranges `times` more times.
    fn room(&self, times: u32) -> u32 {
        let (conductor, genus) = self.own();
        let by_genus = (self.genus.last - genus) / times + 1;
        by_genus.min((self.conductor.last - conductor) / times).min(self.multiplicity.last)
    }

    /// The positive members of the tail's own semigroup, ascending from index 1. N's start at 2.
    fn term(&self, index: usize) -> u32 {
        let (conductor, terms) = (self.own().0, self.sums.len() - 1);
        match terms.checked_sub(index) {
            Some(place) => conductor - self.sums[place],
            None => conductor.max(1) + (index - terms) as u32,
        }
    }

    /// `is_sum` marks `self.sums`.
    fn count(&mut self, is_sum: &mut [bool], report: &mut Reporter) {
        let (conductor, genus) = self.own();
        let least = (self.genus.first + 1).saturating_sub(genus).max(self.multiplicity.first);
        let least = least.max(self.conductor.first.saturating_sub(conductor));
        for first in least..self.room(1) + 1 {
            if is_sum[conductor.saturating_sub(first) as usize] {
                report.add(genus + first - 1, first, conductor + first - 1, 1);
            }
        }
        let room = if self.one_more { 0 } else { self.room(2) };
        for index in 1.. {
            let term = self.term(index);
            if term > room {
                break;
            }
            self.sums.push(conductor + term);
            is_sum[(conductor + term) as usize] = true;
            self.count(is_sum, report);
            is_sum[(conductor + term) as usize] = false;
            self.sums.pop();
        }
    }
}

impl FamilyBranch for ArfTail {
    fn children(&self, child: &mut impl FnMut(Step, Self)) {
        if self.one_more {
            return;
        }
        child(0, Self { one_more: true, ..self.clone() });
        for term in (1..).map(|index| self.term(index)).take_while(|&term| term <= self.room(2)) {
            let sums = [&self.sums[..], &[self.own().0 + term]].concat();
            child(term as Step, Self { sums, ..*self });
        }
    }

    /// The terms that are still to come tend to halve from the first one down. Each has about as
    /// many values as the tail has members up to its size, and any of them can be repeated.
    fn cost(&self) -> f64 {
        let goals = (self.genus.last + 1).saturating_sub(self.genus.first);
        let goals = goals.min((self.conductor.last + 1).saturating_sub(self.conductor.first));
        let (conductor, least) = (self.own().0, self.term(1));
        let (mut nodes, mut level) = (1.0, 1.0);
        let sizes = std::iter::successors(Some(self.room(2)), |size| Some(size * 3 / 5));
        for (depth, size) in (1..).zip(sizes.take_while(|&size| size >= least && !self.one_more)) {
            let sparse = self.sums.len() - self.sums.partition_point(|&sum| sum + size < conductor);
            let values = sparse as u32 + size.saturating_sub(conductor);
            level *= f64::from(values) * 1.2 / f64::from(depth);
            nodes += level;
        }
        100.0 + nodes * (10.0 + f64::from(goals.min(self.room(1))) / 2.0)
    }

    fn is_light(&self) -> bool {
        self.cost() < 1e6
    }

    fn report(&self, report: &mut Reporter) {
        let mut is_sum = vec![false; self.conductor.last as usize + 1];
        self.sums.iter().for_each(|&sum| is_sum[sum as usize] = true);
        self.clone().count(&mut is_sum, report);
    }
}
