//! From generators or gaps to the Apéry set, within stated limits.

use super::{NumericalSemigroup, SemigroupError};
use num_integer::gcd;

/// Bounds the memory: a few tables of this many words.
pub(super) const MAX_MULTIPLICITY: u64 = 10_000_000;
/// Bounds the time, which is the multiplicity times the number of generators.
pub(super) const MAX_WORK: u64 = 1_000_000_000;
/// Keeps the sum of a few Apéry elements within 63 bits.
const MAX_CONDUCTOR: u64 = 1_000_000_000_000_000_000;
pub(super) const UNREACHED: u64 = u64::MAX;

impl NumericalSemigroup {
    /// The least semigroup that holds `generators`, which may be unsorted, repeated or redundant.
    ///
    /// # Errors
    ///
    /// If their gcd is not 1, the multiplicity exceeds 10^7, the multiplicity times the number of
    /// generators exceeds 10^9, or the conductor exceeds 10^18.
    pub fn from_generators(generators: &[u64]) -> Result<Self, SemigroupError> {
        Self::from_small_generators(generators).map_or_else(|| Self::generate(generators, None), Ok)
    }

    /// The least semigroup that holds `generators` and every integer from `from` on.
    ///
    /// ```
    /// # use gapcount::numerical::NumericalSemigroup;
    /// let semigroup = NumericalSemigroup::from_generators_and_tail(&[4, 6], 9)?;
    /// assert_eq!(semigroup.minimal_generators(), [4, 6, 9, 11]);
    /// # Ok::<(), gapcount::numerical::SemigroupError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Past the limits of [`from_generators`](Self::from_generators).
    pub fn from_generators_and_tail(generators: &[u64], from: u64) -> Result<Self, SemigroupError> {
        Self::generate(generators, Some(from.max(1)))
    }

    /// The semigroup with exactly these gaps, which may be unsorted or repeated.
    ///
    /// ```
    /// # use gapcount::numerical::{NumericalSemigroup, SemigroupError};
    /// assert_eq!(NumericalSemigroup::from_gaps(&[1, 2, 4, 7])?.minimal_generators(), [3, 5]);
    /// assert_eq!(NumericalSemigroup::from_gaps(&[1, 3, 4]), Err(SemigroupError::SumIsGap(2, 2)));
    /// # Ok::<(), SemigroupError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there is no such semigroup, or past the limits of
    /// [`from_generators`](Self::from_generators).
    pub fn from_gaps(gaps: &[u64]) -> Result<Self, SemigroupError> {
        let gaps = sorted_set(gaps.to_vec());
        if gaps.first() == Some(&0) {
            return Err(SemigroupError::ZeroGap);
        }
        let multiplicity =
            gaps.iter().zip(1..).take_while(|&(&gap, place)| gap == place).count() as u64 + 1;
        check_multiplicity(multiplicity)?;
        let mut apery: Vec<u64> = (0..multiplicity).collect();
        for gap in gaps {
            let least = &mut apery[(gap % multiplicity) as usize];
            if gap != *least {
                // The class's gaps must be its first numbers. Else one of them lies a multiple
                // of the multiplicity above a member.
                return Err(SemigroupError::SumIsGap(multiplicity, gap - multiplicity));
            }
            *least += multiplicity;
        }
        Self::from_apery(apery, MAX_WORK)
    }

    fn generate(generators: &[u64], from: Option<u64>) -> Result<Self, SemigroupError> {
        let below_tail =
            |&generator: &u64| generator > 0 && from.is_none_or(|from| generator < from);
        let mut candidates = sorted_set(generators.iter().copied().filter(below_tail).collect());
        let multiplicity =
            candidates.first().copied().or(from).ok_or(SemigroupError::NoGenerators)?;
        let divisor = candidates.iter().fold(0, |divisor, &generator| gcd(generator, divisor));
        if from.is_none() && divisor != 1 {
            return Err(SemigroupError::CommonDivisor(divisor));
        }
        check_multiplicity(multiplicity)?;
        let classes = multiplicity as usize;
        // A run of m consecutive generators is a tail, which costs nothing.
        let run = candidates
            .windows(classes)
            .position(|run| run[classes - 1] - run[0] == multiplicity - 1);
        let from = run.map(|start| candidates[start]).or(from);
        candidates.truncate(run.unwrap_or(candidates.len()));
        let mut seen = vec![false; classes];
        candidates.retain(|generator| {
            !std::mem::replace(&mut seen[(generator % multiplicity) as usize], true)
        });
        check_work(multiplicity, candidates.len(), MAX_WORK)?;

        let mut apery = vec![UNREACHED; classes];
        apery[0] = 0;
        // With one in every class they may be the Apéry set already, which is quicker to check
        // than to build. A tail lies above them all, and so adds nothing.
        if candidates.len() == classes && candidates[classes - 1] < MAX_CONDUCTOR {
            let mut table = apery.clone();
            candidates[1..]
                .iter()
                .for_each(|&least| table[(least % multiplicity) as usize] = least);
            if let Ok(semigroup) = Self::from_apery(table, MAX_WORK) {
                return Ok(semigroup);
            }
        }
        let mut minimal = vec![multiplicity];
        for generator in candidates {
            if generator < apery[(generator % multiplicity) as usize] {
                add_generator(&mut apery, generator);
                minimal.push(generator);
            }
        }
        if let Some(from) = from {
            for member in from..from.saturating_add(multiplicity) {
                let least = &mut apery[(member % multiplicity) as usize];
                if member < *least {
                    *least = member;
                    minimal.push(member);
                }
            }
        }
        if apery.iter().any(|&element| element >= MAX_CONDUCTOR + multiplicity) {
            return Err(SemigroupError::TooLarge(
                "the conductor is above the limit of 10^18; use smaller generators".into(),
            ));
        }
        Ok(Self::assemble(apery, minimal))
    }

    /// Finds the generators among the least members of the classes, and checks that those are
    /// closed under addition. It is enough to add each generator to each of them.
    pub(super) fn from_apery(apery: Vec<u64>, max_work: u64) -> Result<Self, SemigroupError> {
        let classes = apery.len();
        let mut ascending: Vec<(u64, usize)> = apery.iter().copied().zip(0..).skip(1).collect();
        ascending.sort_unstable();
        let largest = ascending.last().map_or(0, |&(element, _)| element);
        let mut is_sum = vec![false; classes];
        let mut generators = vec![classes as u64];
        for (place, &(generator, class)) in ascending.iter().enumerate() {
            if is_sum[class] {
                continue;
            }
            generators.push(generator);
            if 2 * generator <= largest {
                check_work(classes as u64, generators.len(), max_work)?;
            }
            // Sums with smaller elements were tried with the generators of those.
            for &(element, other) in
                ascending[place..].iter().take_while(|(element, _)| generator + element <= largest)
            {
                let target = wrap(class + other, classes);
                if generator + element < apery[target] {
                    return Err(SemigroupError::SumIsGap(generator, element));
                }
                is_sum[target] |= generator + element == apery[target];
            }
        }
        Ok(Self::assemble(apery, generators))
    }

    pub(super) fn assemble(apery: Vec<u64>, generators: Vec<u64>) -> Self {
        let multiplicity = apery.len() as u64;
        let conductor =
            apery.iter().fold(0, |largest, &element| element.max(largest)) + 1 - multiplicity;
        let genus = apery.iter().map(|element| element / multiplicity).sum();
        Self { apery, generators, conductor, genus }
    }
}

/// Lowers the table by one more generator (Böcker and Lipták's round robin). Adding it moves the
/// classes in cycles, and a cycle's least entry cannot fall, so one lap from there settles it.
pub(super) fn add_generator(apery: &mut [u64], generator: u64) {
    let classes = apery.len();
    let step = (generator % classes as u64) as usize;
    let cycles = gcd(classes, step);
    for cycle in 0..cycles {
        let members = (cycle..classes).step_by(cycles);
        let mut class =
            if cycle == 0 { 0 } else { members.min_by_key(|&class| apery[class]).unwrap_or(cycle) };
        let mut element = apery[class];
        for _ in 1..classes / cycles {
            class = wrap(class + step, classes);
            element = element.saturating_add(generator).min(apery[class]);
            apery[class] = element;
        }
    }
}

/// `sum` modulo `classes`, for a sum of two residues.
pub(super) fn wrap(sum: usize, classes: usize) -> usize {
    if sum >= classes { sum - classes } else { sum }
}

fn sorted_set(mut numbers: Vec<u64>) -> Vec<u64> {
    numbers.sort_unstable();
    numbers.dedup();
    numbers
}

fn check_multiplicity(multiplicity: u64) -> Result<(), SemigroupError> {
    if multiplicity > MAX_MULTIPLICITY {
        return Err(SemigroupError::TooLarge(format!(
            "the multiplicity {multiplicity} is above the limit of {MAX_MULTIPLICITY}; use a smaller least generator"
        )));
    }
    Ok(())
}

fn check_work(multiplicity: u64, generators: usize, max_work: u64) -> Result<(), SemigroupError> {
    if multiplicity * generators as u64 > max_work {
        return Err(SemigroupError::TooLarge(format!(
            "the multiplicity times the number of generators is above the limit of 10^9; \
             with multiplicity {multiplicity} use at most {} generators",
            max_work / multiplicity
        )));
    }
    Ok(())
}
