//! The semigroups that hold a given one.

use super::work::Work;
use super::{NumericalSemigroup, SemigroupError};

const MAX_COUNT: usize = 1_000_000;

impl NumericalSemigroup {
    /// Every semigroup that holds it, from N to itself: by genus, and then by their generators.
    ///
    /// ```
    /// # use gapcount::numerical::NumericalSemigroup;
    /// let all = NumericalSemigroup::from_generators(&[3, 5, 7])?.oversemigroups()?;
    /// assert_eq!(format!("{all:?}"), "[<1>, <2, 3>, <3, 4, 5>, <3, 5, 7>]");
    /// # Ok::<(), gapcount::numerical::SemigroupError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there are more than a million.
    pub fn oversemigroups(&self) -> Result<Vec<Self>, SemigroupError> {
        let too_many = || {
            SemigroupError::TooLarge("there are more than the limit of 10^6 oversemigroups".into())
        };
        // There is one of each smaller genus, and one for each set of numbers between m/2 and m.
        let m = self.multiplicity();
        if self.genus >= MAX_COUNT as u64 || (m - 1) / 2 > MAX_COUNT.ilog2().into() {
            return Err(too_many());
        }
        // Each is reached once, by adding its new members in descending order.
        let (mut found, mut open) = (Vec::new(), vec![(self.clone(), u64::MAX)]);
        let mut work = Work::default();
        while let Some((semigroup, last_added)) = open.pop() {
            for gap in semigroup.special_gaps().into_iter().take_while(|&gap| gap < last_added) {
                let mut least = semigroup.apery.clone();
                least[(gap % semigroup.multiplicity()) as usize] = gap;
                open.push((Self::from_least_members(least)?, gap));
            }
            work.spend(m * m)?;
            found.push(semigroup);
            if found.len() + open.len() > MAX_COUNT {
                return Err(too_many());
            }
        }
        found.sort_unstable_by(|a, b| (a.genus, &a.generators).cmp(&(b.genus, &b.generators)));
        Ok(found)
    }
}
