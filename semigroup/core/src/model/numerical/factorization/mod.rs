//! The ways to write a member as a sum of the minimal generators.

mod denumerant;
mod lengths;
mod presentation;
mod search;
#[cfg(test)]
mod tests;

pub(crate) use denumerant::denumerant;
pub(crate) use lengths::{lengths, order};

use super::members::check_member;
use super::work::{Work, check_stored};
use super::{NumericalSemigroup, SemigroupError};
use crate::model::invariant::Semigroup;
use search::Search;

const MAX_FACTORIZATIONS: usize = 5_000_000;
/// Below this, a member's order, lengths and denumerant take work in proportion to it at most.
pub(crate) const ALWAYS_BY_TABLE: u64 = denumerant::MAX_DEGREE;

fn generators_up_to(s: &dyn Semigroup, bound: u64) -> Vec<u64> {
    s.generators().iter().copied().take_while(|&generator| generator <= bound).collect()
}

impl NumericalSemigroup {
    /// Each way to write `member`, as a coefficient for each minimal generator. They are in
    /// lexicographic order.
    ///
    /// ```
    /// # use gapcount::numerical::NumericalSemigroup;
    /// let nuggets = NumericalSemigroup::from_generators(&[6, 9, 20])?;
    /// assert_eq!(nuggets.factorizations(38)?, [[0, 2, 1], [3, 0, 1]]);
    /// assert_eq!(nuggets.lengths(60)?, [3, 7, 8, 9, 10]);
    /// assert_eq!((nuggets.order(60)?, nuggets.denumerant(60)?), (10, 5));
    /// # Ok::<(), gapcount::numerical::SemigroupError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it is a gap, or the result would hold more than 5·10^6 factorizations or 5·10^7
    /// coefficients.
    pub fn factorizations(&self, member: u64) -> Result<Vec<Vec<u64>>, SemigroupError> {
        check_member(self, member)?;
        let search = Search::new(self, member, &mut Work::default())?;
        let (dimension, mut count) = (self.generators.len(), 0);
        search.each(&mut Work::default(), &mut |_| {
            count += 1;
            if count > MAX_FACTORIZATIONS {
                return Err(SemigroupError::TooLarge(format!(
                    "{member} has more than the limit of 5 * 10^6 factorizations; `denumerant` and \
                     `lengths` need no list"
                )));
            }
            check_stored("the list of factorizations", (count * dimension) as u64)
        })?;
        let mut all = Vec::with_capacity(count);
        search.each(&mut Work::default(), &mut |coefficients| {
            let mut factorization = vec![0; dimension];
            factorization[..coefficients.len()].copy_from_slice(coefficients);
            all.push(factorization);
            Ok(())
        })?;
        all.sort_unstable();
        Ok(all)
    }

    /// How many generators each factorization of `member` has: ascending, and each length once.
    ///
    /// # Errors
    ///
    /// If it is a gap, or past the limits on work and memory, which the message names.
    pub fn lengths(&self, member: u64) -> Result<Vec<u64>, SemigroupError> {
        lengths(self, member, &mut Work::default())
    }

    /// The length of the longest factorization of `member`.
    ///
    /// # Errors
    ///
    /// As for [`lengths`](Self::lengths).
    pub fn order(&self, member: u64) -> Result<u64, SemigroupError> {
        order(self, member, &mut Work::default())
    }

    /// How many factorizations `member` has.
    ///
    /// # Errors
    ///
    /// If it is a gap, if the result passes 128 bits, or if the member is above 2·10^7 and the
    /// generators up to it add up to more than 10^7.
    pub fn denumerant(&self, member: u64) -> Result<u128, SemigroupError> {
        denumerant(self, member, &mut Work::default())
    }
}
