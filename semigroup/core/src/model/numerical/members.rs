//! Members by their number, and Apéry sets of members other than the multiplicity.

use super::build::MAX_MULTIPLICITY;
use super::{NumericalSemigroup, SemigroupError};
use crate::model::invariant::Semigroup;
use std::{cmp::Reverse, collections::BinaryHeap};

impl NumericalSemigroup {
    /// The member numbered `index`, where 0 is number 0. `None` if it does not fit in 64 bits.
    ///
    /// ```
    /// # use gapcount::numerical::NumericalSemigroup;
    /// let nuggets = NumericalSemigroup::from_generators(&[6, 9, 20])?;
    /// assert_eq!([0, 1, 2, 3].map(|i| nuggets.member(i).unwrap()), [0, 6, 9, 12]);
    /// # Ok::<(), gapcount::numerical::SemigroupError>(())
    /// ```
    pub fn member(&self, index: u64) -> Option<u64> {
        if index >= self.rank() {
            return index.checked_add(self.genus);
        }
        let m = self.multiplicity();
        let members_up_to = |x: u64| -> u64 {
            self.apery.iter().filter_map(|&least| Some(x.checked_sub(least)? / m + 1)).sum()
        };
        let (mut low, mut high) = (index, self.conductor.min(index.saturating_mul(m)));
        while low < high {
            let middle = low.midpoint(high);
            if members_up_to(middle) > index { high = middle } else { low = middle + 1 }
        }
        Some(low)
    }

    /// The members from `start` on, ascending, as far as 64 bits hold them.
    pub fn members_from(&self, start: u64) -> impl Iterator<Item = u64> + use<> {
        let m = self.multiplicity();
        // The next member of each class.
        let first = |&least: &u64| {
            least.checked_add(start.saturating_sub(least).checked_next_multiple_of(m)?)
        };
        let mut next: BinaryHeap<_> = self.apery.iter().filter_map(first).map(Reverse).collect();
        std::iter::from_fn(move || {
            let Reverse(member) = next.pop()?;
            next.extend(member.checked_add(m).map(Reverse));
            Some(member)
        })
    }

    /// The Apéry set of a positive member: entry i is the least member congruent to i modulo it.
    ///
    /// # Errors
    ///
    /// If `member` is 0, a gap, or above 10^7.
    pub fn apery_of(&self, member: u64) -> Result<Vec<u64>, SemigroupError> {
        apery_of(self, member)
    }
}

pub(crate) fn apery_of(s: &dyn Semigroup, member: u64) -> Result<Vec<u64>, SemigroupError> {
    check_member(s, member)?;
    match member {
        0 => Err(SemigroupError::Invalid("0 has no Apéry set; give a positive member".into())),
        1..=MAX_MULTIPLICITY => Ok(least_by_residue(&s.apery(), member)),
        _ => Err(SemigroupError::TooLarge(format!(
            "the Apéry set of {member} is longer than the limit of 10^7"
        ))),
    }
}

pub(super) fn check_member(s: &dyn Semigroup, number: u64) -> Result<(), SemigroupError> {
    if s.contains(number) { Ok(()) } else { Err(SemigroupError::NotAMember(number)) }
}

/// From the least member of each class modulo one positive member, those modulo another.
pub(super) fn least_by_residue(least: &[u64], member: u64) -> Vec<u64> {
    let modulus = least.len();
    let back = modulus - (member % modulus as u64) as usize;
    let mut result = vec![0; member as usize];
    for (&first, &before) in least.iter().zip(least.iter().cycle().skip(back)) {
        // From `before + member` on, a number of this class is a member plus `member`.
        for x in (first..before + member).step_by(modulus) {
            result[(x % member) as usize] = x;
        }
    }
    result
}
