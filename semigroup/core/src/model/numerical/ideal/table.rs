//! A relative ideal as its least element in each class modulo the multiplicity m. So an operation
//! takes m times a number of generators, however large the conductor is.

use crate::model::invariant::Semigroup;
use crate::model::numerical::SemigroupError;
use crate::model::numerical::work::Work;
use std::fmt;

/// With more elements below its conductor, an ideal is shown by its table.
const MAX_SHOWN: u128 = 1_000_000;

type Outcome<T> = Result<T, SemigroupError>;

/// It does not know its semigroup: the operations that need that are given its generators.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct IdealTable {
    pub least: Vec<i64>,
}

fn too_far() -> SemigroupError {
    SemigroupError::TooLarge(
        "the least element of an ideal must lie between -2 * 10^18 and 2 * 10^18".into(),
    )
}

impl IdealTable {
    /// How far from 0 the least element may be. The sum of two entries then fits in 63 bits.
    pub const MAX_LEAST: i64 = 2_000_000_000_000_000_000;

    pub fn of_semigroup(s: &dyn Semigroup) -> Self {
        Self { least: s.apery().iter().map(|&element| element as i64).collect() }
    }

    pub fn maximal(s: &dyn Semigroup) -> Self {
        let mut ideal = Self::of_semigroup(s);
        ideal.least[0] = ideal.modulus();
        ideal
    }

    /// The F - x with x no member.
    pub fn canonical(s: &dyn Semigroup) -> Self {
        let mut ideal = Self::of_semigroup(s);
        let top = s.conductor() as i64 - 1 + ideal.modulus();
        let class_of_top = ideal.class(top);
        ideal.least.reverse();
        ideal.least.rotate_right(class_of_top + 1);
        ideal.least.iter_mut().for_each(|element| *element = top - *element);
        ideal
    }

    /// `generators` may be unsorted, repeated or redundant.
    pub fn generated(s: &dyn Semigroup, generators: &[i128], work: &mut Work) -> Outcome<Self> {
        let Some(&first) = generators.iter().min() else {
            return Err(SemigroupError::Invalid("an ideal needs at least one generator".into()));
        };
        let principal = Self::of_semigroup(s).shifted(first)?;
        let (mut ideal, mut ascending) = (principal.clone(), generators.to_vec());
        ascending.sort_unstable();
        for generator in ascending {
            if !ideal.contains(generator) {
                work.spend(ideal.least.len() as u64)?;
                principal.combine_shifted((generator - first) as i64, &mut ideal.least, i64::min);
            }
        }
        Ok(ideal)
    }

    pub fn modulus(&self) -> i64 {
        self.least.len() as i64
    }

    fn class(&self, x: i64) -> usize {
        x.rem_euclid(self.modulus()) as usize
    }

    pub fn contains(&self, x: i128) -> bool {
        i64::try_from(x).map_or(x > 0, |x| x >= self.least[self.class(x)])
    }

    pub fn min_element(&self) -> i64 {
        self.least.iter().fold(i64::MAX, |least, &x| x.min(least))
    }

    /// The least integer from which it has them all.
    pub fn conductor(&self) -> i64 {
        self.least.iter().fold(i64::MIN, |largest, &x| x.max(largest)) + 1 - self.modulus()
    }

    /// The ideal of all integers above its conductor.
    pub fn beyond_conductor(&self) -> Self {
        let (start, m) = (self.conductor() + 1, self.modulus());
        Self { least: (0..m).map(|residue| start + (residue - start).rem_euclid(m)).collect() }
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        self.least.iter().zip(&other.least).all(|(own, others)| own >= others)
    }

    pub fn intersection(&self, other: &Self) -> Outcome<Self> {
        Self::checked(self.least.iter().zip(&other.least).map(|(&x, &y)| x.max(y)).collect())
    }

    pub fn union(&self, other: &Self) -> Self {
        Self { least: self.least.iter().zip(&other.least).map(|(&x, &y)| x.min(y)).collect() }
    }

    /// How many of its elements `other` lacks.
    pub fn count_outside(&self, other: &Self) -> u128 {
        let in_class = |(own, others): (&i64, &i64)| (others - own).max(0) / self.modulus();
        self.least.iter().zip(&other.least).map(|pair| in_class(pair) as u128).sum()
    }

    /// Those elements, ascending.
    pub fn outside(&self, other: &Self) -> Vec<i64> {
        let in_class = |(&own, &others)| (own..others).step_by(self.least.len());
        let mut elements: Vec<i64> =
            self.least.iter().zip(&other.least).flat_map(in_class).collect();
        elements.sort_unstable();
        elements
    }

    pub fn shifted(&self, shift: i128) -> Outcome<Self> {
        if shift.saturating_add(self.min_element().into()).unsigned_abs() > Self::MAX_LEAST as u128
        {
            return Err(too_far());
        }
        let mut least: Vec<i64> = self.least.iter().map(|x| x + shift as i64).collect();
        least.rotate_right(self.class(shift as i64));
        Ok(Self { least })
    }

    /// The elements that are no other element plus a member, ascending.
    pub fn generators(&self, s: &dyn Semigroup, work: &mut Work) -> Outcome<Vec<i64>> {
        let spread = self.conductor() + self.modulus() - self.min_element();
        let steps = s.generators();
        let steps = steps[1..].iter().map(|&step| step as i64).take_while(|&step| step < spread);
        let sums = self.fold_shifts(&Vec::from_iter(steps), i64::MAX, i64::min, work)?;
        let entries = self.least.iter().zip(sums);
        let mut generators: Vec<i64> =
            entries.filter_map(|(&x, sum)| (x < sum).then_some(x)).collect();
        generators.sort_unstable();
        Ok(generators)
    }

    pub fn sum(&self, other: &Self, s: &dyn Semigroup, work: &mut Work) -> Outcome<Self> {
        let (own, others) = (self.generators(s, work)?, other.generators(s, work)?);
        if own.len() < others.len() {
            other.union_of_shifts(&own, work)
        } else {
            self.union_of_shifts(&others, work)
        }
    }

    /// The x with x + `other` inside it.
    pub fn minus(&self, other: &Self, s: &dyn Semigroup, work: &mut Work) -> Outcome<Self> {
        let shifts: Vec<i64> = other.generators(s, work)?.iter().map(|x| -x).collect();
        Self::checked(self.fold_shifts(&shifts, i64::MIN, i64::max, work)?)
    }

    /// The sum of `count` copies, which for none is the semigroup.
    pub fn multiple(&self, count: u128, s: &dyn Semigroup, work: &mut Work) -> Outcome<Self> {
        let first = self.min_element();
        let shift = i128::try_from(count).unwrap_or(i128::MAX).saturating_mul(first.into());
        // With the least element moved to 0 the multiples grow, and for fewer than m rounds.
        let steps: Vec<i64> = self.generators(s, work)?.iter().map(|x| x - first).collect();
        let mut total = Self::of_semigroup(s);
        for _ in 0..count {
            // Making, checking and comparing the new table are passes too.
            work.spend(4 * self.least.len() as u64)?;
            let next = total.union_of_shifts(&steps, work)?;
            if next == total {
                break;
            }
            total = next;
        }
        total.shifted(shift)
    }

    fn checked(least: Vec<i64>) -> Outcome<Self> {
        let ideal = Self { least };
        if ideal.min_element().abs() > Self::MAX_LEAST { Err(too_far()) } else { Ok(ideal) }
    }

    fn union_of_shifts(&self, shifts: &[i64], work: &mut Work) -> Outcome<Self> {
        Self::checked(self.fold_shifts(shifts, i64::MAX, i64::min, work)?)
    }

    /// Combines the tables of the shifted ideals, class by class.
    fn fold_shifts(
        &self,
        shifts: &[i64],
        start: i64,
        combine: impl Fn(i64, i64) -> i64,
        work: &mut Work,
    ) -> Outcome<Vec<i64>> {
        let classes = self.least.len();
        work.foresee(classes as u64 * shifts.len() as u64)?;
        let mut result = vec![start; classes];
        for &shift in shifts {
            work.spend(classes as u64)?;
            self.combine_shifted(shift, &mut result, &combine);
        }
        Ok(result)
    }

    fn combine_shifted(&self, shift: i64, table: &mut [i64], combine: impl Fn(i64, i64) -> i64) {
        let (wrapped, rest) = table.split_at_mut(self.class(shift));
        let (first, last) = self.least.split_at(rest.len());
        for (targets, sources) in [(rest, first), (wrapped, last)] {
            for (target, source) in targets.iter_mut().zip(sources) {
                *target = combine(*target, source + shift);
            }
        }
    }
}

/// Its elements up to the conductor, as in `{0, 3, 5, ->}`. If they are too many, its table and the
/// multiples of m, as in `{0, 5, 7} + <3>`.
impl fmt::Display for IdealTable {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joined =
            |numbers: &[i64]| Vec::from_iter(numbers.iter().map(i64::to_string)).join(", ");
        let tail = self.beyond_conductor();
        match self.count_outside(&tail) {
            ..=MAX_SHOWN => write!(formatter, "{{{}, ->}}", joined(&self.outside(&tail))),
            _ => {
                let mut least = self.least.clone();
                least.sort_unstable();
                write!(formatter, "{{{}}} + <{}>", joined(&least), self.modulus())
            }
        }
    }
}
