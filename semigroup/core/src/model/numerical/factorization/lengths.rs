//! The lengths of the factorizations of a member n, with none of them listed.
//!
//! Call a generator less the multiplicity m its *excess*. Then n is a sum of k generators exactly
//! if n - km is a sum of at most k positive excesses. So one table of fewest excesses decides every
//! length, and that table repeats itself from the product of the two largest excesses on.

use super::search::Search;
use crate::model::invariant::Semigroup;
use crate::model::numerical::SemigroupError;
use crate::model::numerical::members::check_member;
use crate::model::numerical::work::{MAX_STORED, Work, check_stored};
use num_integer::gcd;
use std::collections::BTreeSet;

const NO_SUM: u32 = u32::MAX / 2;

/// Ascending.
pub(crate) fn lengths(
    s: &dyn Semigroup,
    member: u64,
    work: &mut Work,
) -> Result<Vec<u64>, SemigroupError> {
    let Some(table) = Excesses::new(s, member, work)? else { return by_search(s, member, work) };
    let longest = table.longest(work)?;
    // The difference of two lengths, times m, is a multiple of the excesses' common divisor.
    let step = (table.divisor / gcd(table.divisor, table.multiplicity)).max(1);
    let candidates = (longest - table.least_length()) / step + 1;
    check_stored("the list of lengths", candidates)?;
    work.spend(candidates)?;
    let ascending = (0..candidates).rev().map(|steps| longest - steps * step);
    Ok(ascending.filter(|&length| table.has(length)).collect())
}

pub(crate) fn order(
    s: &dyn Semigroup,
    member: u64,
    work: &mut Work,
) -> Result<u64, SemigroupError> {
    match Excesses::new(s, member, work)? {
        Some(table) => table.longest(work),
        None => Ok(by_search(s, member, work)?.pop().expect("a member has a factorization")),
    }
}

/// Large generators need too long a table, but they leave a member few factorizations.
pub(super) fn by_search(
    s: &dyn Semigroup,
    member: u64,
    work: &mut Work,
) -> Result<Vec<u64>, SemigroupError> {
    let (mut lengths, mut seen) = (BTreeSet::new(), 0);
    Search::new(s, member, work)?.each(work, &mut |coefficients| {
        lengths.insert(coefficients.iter().sum());
        seen += coefficients.len() as u64;
        check_stored("the factorizations, which these large generators need for lengths,", seen)
    })?;
    Ok(lengths.into_iter().collect())
}

struct Excesses {
    member: u64,
    multiplicity: u64,
    /// Of the excesses of the generators up to the member. Both are 0 if there are none.
    largest: u64,
    divisor: u64,
    /// For each number, the fewest excesses that add up to it.
    fewest: Vec<u32>,
}

impl Excesses {
    /// `None` if the table would be too long.
    fn new(
        s: &dyn Semigroup,
        member: u64,
        work: &mut Work,
    ) -> Result<Option<Self>, SemigroupError> {
        check_member(s, member)?;
        let multiplicity = s.multiplicity();
        let generators = super::generators_up_to(s, member.max(multiplicity));
        let excesses: Vec<u64> = generators[1..].iter().map(|x| x - multiplicity).collect();
        let largest = excesses.last().copied().unwrap_or(0);
        let divisor = excesses.iter().fold(0, |divisor, &excess| gcd(divisor, excess));
        let mut table = Self { member, multiplicity, largest, divisor, fewest: Vec::new() };
        // A shortest sum has fewer than `largest` other terms, or some would add up to a multiple.
        let second = excesses.iter().rev().nth(1).copied().unwrap_or(0);
        let repeats_from = largest.saturating_mul(second + 1);
        let needed = member.saturating_sub(table.least_length().saturating_mul(multiplicity));
        let last = needed.min(repeats_from);
        if last >= MAX_STORED {
            return Ok(None);
        }
        work.foresee(last * excesses.len() as u64)?;
        table.fewest = vec![NO_SUM; last as usize + 1];
        table.fewest[0] = 0;
        for &excess in excesses.iter().take_while(|&&excess| excess <= last) {
            work.spend(last)?;
            let mut blocks = table.fewest.chunks_mut(excess as usize);
            let mut before = blocks.next().expect("the table has an entry for 0");
            for block in blocks {
                block.iter_mut().zip(&*before).for_each(|(x, less)| *x = (less + 1).min(*x));
                before = block;
            }
        }
        Ok(Some(table))
    }

    /// No factorization is shorter.
    fn least_length(&self) -> u64 {
        self.member.div_ceil(self.multiplicity + self.largest)
    }

    /// `length` must be from the least length to n/m.
    fn has(&self, length: u64) -> bool {
        let sum = self.member - length * self.multiplicity;
        let beyond = sum.saturating_sub(self.fewest.len() as u64 - 1);
        let copies = if beyond == 0 { 0 } else { beyond.div_ceil(self.largest) };
        let others = self.fewest[(sum - copies * self.largest) as usize];
        others < NO_SUM && copies + u64::from(others) <= length
    }

    fn longest(&self, work: &mut Work) -> Result<u64, SemigroupError> {
        let mut length = self.member / self.multiplicity;
        while !self.has(length) {
            work.spend(1)?;
            length -= 1;
        }
        Ok(length)
    }
}
