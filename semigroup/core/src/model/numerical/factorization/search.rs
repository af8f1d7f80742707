//! Goes through the factorizations of a member, and enters no branch that has none.

use crate::model::invariant::Semigroup;
use crate::model::numerical::SemigroupError;
use crate::model::numerical::build::{UNREACHED, add_generator};
use crate::model::numerical::work::{Work, check_stored};
use num_integer::gcd;

/// Trying a coefficient takes a division and a look far off in a table. It counts as this much.
const WORK_TO_TRY: u64 = 16;

/// Böcker and Lipták's tables of residues.
pub(super) struct Search {
    member: u64,
    /// Those up to the member, and the multiplicity in any case.
    generators: Vec<u64>,
    /// For each generator after the first: the least sum of earlier ones in each class modulo m.
    tables: Vec<Vec<u64>>,
}

impl Search {
    pub fn new(s: &dyn Semigroup, member: u64, work: &mut Work) -> Result<Self, SemigroupError> {
        let m = s.multiplicity();
        let generators = super::generators_up_to(s, member.max(m));
        check_stored("the tables for factorizations", m * (generators.len() as u64 - 1))?;
        let mut tables: Vec<Vec<u64>> = Vec::new();
        for &earlier in &generators[..generators.len() - 1] {
            work.spend(m)?;
            let mut table = tables.last().cloned().unwrap_or_else(|| vec![UNREACHED; m as usize]);
            table[0] = 0;
            if earlier != m {
                add_generator(&mut table, earlier);
            }
            tables.push(table);
        }
        Ok(Self { member, generators, tables })
    }

    /// Shows `visit` the coefficients of each, without those of the generators above the member.
    pub fn each(
        &self,
        work: &mut Work,
        visit: &mut dyn FnMut(&[u64]) -> Result<(), SemigroupError>,
    ) -> Result<(), SemigroupError> {
        let count = self.generators.len();
        let mut coefficients = vec![0; count];
        // `rest` is the member less the terms above `place`.
        let (mut place, mut rest, mut previous) = (count - 1, self.member, None);
        loop {
            if place == 0 {
                coefficients[0] = rest / self.generators[0];
                visit(&coefficients)?;
            } else if let Some(next) = self.next_coefficient(place, rest, previous, work)? {
                coefficients[place] = next;
                (rest, place, previous) = (rest - next * self.generators[place], place - 1, None);
                continue;
            }
            place += 1;
            let Some(&coefficient) = coefficients.get(place) else { return Ok(()) };
            (rest, previous) = (rest + coefficient * self.generators[place], Some(coefficient));
        }
    }

    /// The next coefficient that leaves a sum of earlier generators. Coefficients that differ by
    /// `period` leave the same class, so they are taken together until they leave too little.
    fn next_coefficient(
        &self,
        place: usize,
        rest: u64,
        previous: Option<u64>,
        work: &mut Work,
    ) -> Result<Option<u64>, SemigroupError> {
        let (m, generator) = (self.generators[0], self.generators[place]);
        let (period, most) = (m / gcd(m, generator), rest / generator);
        let fits = |coefficient: u64| {
            let left = rest - coefficient * generator;
            let least = self.tables[place - 1][(left % m) as usize];
            least != UNREACHED && left >= least
        };
        work.spend(WORK_TO_TRY)?;
        if let Some(next) = previous.map(|previous| previous + period)
            && next <= most
            && fits(next)
        {
            return Ok(Some(next));
        }
        let (start, end) = (previous.map_or(0, |last| last % period + 1), period.min(most + 1));
        let found = (start..end).find(|&coefficient| fits(coefficient));
        work.spend(WORK_TO_TRY * found.unwrap_or(end).saturating_sub(start))?;
        Ok(found)
    }
}
