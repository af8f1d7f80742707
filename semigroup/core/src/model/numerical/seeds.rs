//! The table of seeds and the two bit streams of the seeds algorithm.

use super::build::wrap;
use super::{NumericalSemigroup, SemigroupError};
use crate::model::invariant::{LISTED, definition::Class};

const MAX_LEFT_CLASSES: usize = 50_000;

/// Which integers are seeds of which order (Bras-Amorós and Fernández-González).
///
/// For members 0 = λ_0 < λ_1 < ... and conductor c, row p has λ_(p+1) - λ_p entries. Entry j says
/// whether c + j is a seed of order p: whether c + j + λ_p is no sum of two members below c.
///
/// ```
/// # use gapcount::numerical::NumericalSemigroup;
/// let table = "3,8,10".parse::<NumericalSemigroup>()?.seed_table()?;
/// let rows: Vec<&[bool]> = table.rows().collect();
/// assert_eq!(rows, [&[true, false, true][..], &[true, false, true], &[true, true]]);
/// # Ok::<(), gapcount::numerical::SemigroupError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SeedTable {
    gaps: Vec<bool>,
    seeds: Vec<bool>,
}

impl SeedTable {
    /// The rows, from order 0. There is one for each member below the conductor.
    pub fn rows(&self) -> impl Iterator<Item = &[bool]> + Clone {
        let mut rest = self.seeds.as_slice();
        self.gaps
            .split_inclusive(|&is_gap| !is_gap)
            .filter_map(move |row| rest.split_off(..row.len()))
    }

    /// The stream G of c bits: bit i says whether i + 1 is a gap.
    pub fn gap_bits(&self) -> &[bool] {
        &self.gaps
    }

    /// The stream S of c bits: the rows one after another.
    pub fn seed_bits(&self) -> &[bool] {
        &self.seeds
    }
}

impl NumericalSemigroup {
    /// The table of seeds, which has as many entries as the conductor.
    ///
    /// # Errors
    ///
    /// If the conductor exceeds 10^8, or more than 50,000 Apéry elements lie below it.
    pub fn seed_table(&self) -> Result<SeedTable, SemigroupError> {
        let (multiplicity, conductor) = (self.multiplicity(), self.conductor);
        LISTED.check("seed_table", Class::of(self))?;
        // The members below c of one class run from its Apéry element to within m of c.
        let left_classes = self.apery.iter().zip(0..).filter(|&(&least, _)| least < conductor);
        let runs: Vec<(usize, u64, u64)> = left_classes
            .map(|(&least, class)| {
                (class, least, conductor - 1 - (conductor - 1 - least) % multiplicity)
            })
            .collect();
        if runs.len() > MAX_LEFT_CLASSES {
            return Err(SemigroupError::TooLarge(format!(
                "the table of seeds is limited to {MAX_LEFT_CLASSES} Apéry elements below the conductor"
            )));
        }
        // Two runs add up to a run that ends within 2m of 2c, so the sums in a class leave no hole.
        let mut sums = vec![(u64::MAX, 0); self.apery.len()];
        for (place, (class, least, greatest)) in runs.iter().enumerate() {
            for (other, other_least, other_greatest) in &runs[place..] {
                let (start, end) = &mut sums[wrap(class + other, self.apery.len())];
                *start = (least + other_least).min(*start);
                *end = (greatest + other_greatest).max(*end);
            }
        }
        let is_seed = |sum: u64| {
            let (start, end) = sums[(sum % multiplicity) as usize];
            !(start..=end).contains(&sum)
        };
        Ok(SeedTable {
            gaps: (1..=conductor).map(|number| !self.contains(number)).collect(),
            seeds: (conductor..2 * conductor).map(is_seed).collect(),
        })
    }
}
