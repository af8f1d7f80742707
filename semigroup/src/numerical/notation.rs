//! From what was read to a semigroup, for each of the things that a list may hold.

use super::{NumericalSemigroup, SemigroupError};
use crate::input::{self, Content, InputError, Numbers, Rows};
use num_integer::Integer;
use std::str::FromStr;

/// Bounds the gaps that small elements or fundamental gaps stand for, which are written out.
const MAX_GAP: u64 = 10_000_000;
/// Keeps products of two terms of an interval's ends, and small multiples of those, in 127 bits.
const MAX_TERM: u64 = 1_000_000_000_000_000_000;
const MAX_INTERVAL_GENERATORS: usize = 5_000_000;

impl FromStr for NumericalSemigroup {
    type Err = SemigroupError;

    fn from_str(text: &str) -> Result<Self, SemigroupError> {
        Self::from_numbers(input::numbers(text).map_err(invalid)?)
    }
}

fn invalid(reason: impl ToString) -> SemigroupError {
    SemigroupError::Invalid(reason.to_string())
}

impl NumericalSemigroup {
    /// Builds what was read. Numbers that do not say what they are count as generators.
    pub(crate) fn from_numbers(numbers: Numbers) -> Result<Self, SemigroupError> {
        let Numbers { mut values, from, content, rows } = numbers;
        let generate = |generators: &[u64]| match from {
            Some(from) => Self::from_generators_and_tail(generators, from),
            None => Self::from_generators(generators),
        };
        let whole = match content {
            None | Some(Content::Generators) => {
                let semigroup = generate(&values)?;
                let is_minimal = |value: &u64| semigroup.generators.binary_search(value).is_ok();
                if rows == Rows::Doubtful && !values.iter().all(is_minimal) {
                    return Err(invalid(InputError::several()));
                }
                return Ok(semigroup);
            }
            Some(Content::Gaps) => {
                values.retain(|&gap| from.is_none_or(|from| gap < from));
                return Self::from_gaps(&values);
            }
            Some(Content::Interval) => return generate(&interval_generators(&values)?),
            Some(Content::Modular) => {
                return generate(&modular_generators(&[&values[..], &[1]].concat())?);
            }
            Some(Content::ProportionallyModular) => return generate(&modular_generators(&values)?),
            Some(Content::SmallElements) => from_small_elements(values)?,
            Some(Content::Apery) => from_apery_list(&values)?,
            Some(Content::FundamentalGaps) => from_fundamental_gaps(&values)?,
        };
        if from.is_some() { generate(&whole.generators) } else { Ok(whole) }
    }
}

/// Whether each number up to the largest of `values` is one of them.
fn marks(values: &[u64], what: &str) -> Result<Vec<bool>, SemigroupError> {
    let largest = values.iter().copied().max().unwrap_or(0);
    if largest > MAX_GAP {
        return Err(SemigroupError::TooLarge(format!(
            "{what} are read up to 10^7, and {largest} is above that; give the generators"
        )));
    }
    let mut marks = vec![false; largest as usize + 1];
    values.iter().for_each(|&value| marks[value as usize] = true);
    Ok(marks)
}

fn from_small_elements(members: Vec<u64>) -> Result<NumericalSemigroup, SemigroupError> {
    if members.is_empty() {
        return Err(invalid("there are no small elements; give some, such as {0,4,6,8,->}"));
    }
    let is_member = marks(&members, "small elements")?;
    let gaps: Vec<u64> = (1..is_member.len() as u64).filter(|&x| !is_member[x as usize]).collect();
    NumericalSemigroup::from_gaps(&gaps).map_err(|error| match error {
        SemigroupError::SumIsGap(first, second) => invalid(format!(
            "these are not the members of a semigroup, because {} = {first} + {second} is missing; \
             add it, or write generators as <14,22,23>|56",
            first + second
        )),
        other => other,
    })
}

/// The list may be in any order, and for any nonzero member: that is its length.
fn from_apery_list(list: &[u64]) -> Result<NumericalSemigroup, SemigroupError> {
    let modulus = list.len() as u64;
    let mut residues: Vec<u64> = list.iter().map(|element| element % modulus).collect();
    residues.sort_unstable();
    if !list.contains(&0) || !residues.into_iter().eq(0..modulus) {
        return Err(invalid(format!(
            "an Apéry list of {modulus} numbers holds 0 and one number of each other class modulo \
             {modulus}; correct it, or give the generators"
        )));
    }
    let semigroup = NumericalSemigroup::from_generators(&[list, &[modulus]].concat())?;
    match list.iter().find(|&&element| element >= modulus && semigroup.contains(element - modulus))
    {
        Some(element) => Err(invalid(format!(
            "this is not an Apéry list, because its sums reach {}, which is below {element} in its \
             class; lower that entry",
            element - modulus
        ))),
        None => Ok(semigroup),
    }
}

fn from_fundamental_gaps(fundamental: &[u64]) -> Result<NumericalSemigroup, SemigroupError> {
    let is_listed = marks(fundamental, "fundamental gaps")?;
    if is_listed[0] {
        return Err(SemigroupError::ZeroGap);
    }
    let divides_one = |&gap: &usize| is_listed.iter().step_by(gap).any(|&listed| listed);
    let gaps: Vec<u64> = (1..is_listed.len()).filter(divides_one).map(|gap| gap as u64).collect();
    NumericalSemigroup::from_gaps(&gaps).map_err(|error| match error {
        SemigroupError::SumIsGap(first, second) => invalid(format!(
            "these are not the fundamental gaps of a semigroup, because {} = {first} + {second} \
             divides one of them and neither summand does; correct the list",
            first + second
        )),
        other => other,
    })
}

/// The solutions of ax mod b <= cx, for c < a < b, are the semigroup of the interval from b/a to b/(a - c).
fn modular_generators(terms: &[u64]) -> Result<Vec<u64>, SemigroupError> {
    match *terms {
        [a, b, c] if b.min(c) > 0 && a % b <= c => Ok(vec![1]),
        [a, b, c] if b.min(c) > 0 => interval_generators(&[b, a % b, b, a % b - c]),
        _ => Err(invalid(
            "a modular semigroup takes the positive a and b of ax mod b <= x, and a proportionally \
             modular one the a, b and c of ax mod b <= cx",
        )),
    }
}

/// The semigroup of an interval holds the numerators of the fractions in it. As points
/// (numerator, denominator) those fill a cone, which is generated by a chain from one end to the
/// other in which neighbours have determinant 1.
fn interval_generators(terms: &[u64]) -> Result<Vec<u64>, SemigroupError> {
    type Point = (i128, i128);
    let determinant = |left: Point, right: Point| right.0 * left.1 - left.0 * right.1;
    let refusal = || invalid("an interval needs two different positive ends, as in (7/5, 5/3)");
    if terms.len() != 4 || terms.contains(&0) {
        return Err(refusal());
    }
    let too_large = |what: &str| SemigroupError::TooLarge(format!("{what}; give simpler ends"));
    if terms.iter().any(|&term| term > MAX_TERM) {
        return Err(too_large("a term of the interval is above the limit of 10^18"));
    }
    let [mut last, mut end] = [&terms[..2], &terms[2..]].map(|fraction| {
        let divisor = fraction[0].gcd(&fraction[1]);
        (i128::from(fraction[0] / divisor), i128::from(fraction[1] / divisor))
    });
    match determinant(last, end) {
        0 => return Err(refusal()),
        ..0 => (last, end) = (end, last),
        _ => {}
    }
    // Any point with determinant 1 to the left of the first will start the recurrence.
    let bezout = last.0.extended_gcd(&last.1);
    let mut before = (-bezout.y, bezout.x);
    let mut generators = vec![last.0 as u64];
    while last != end {
        if generators.len() == MAX_INTERVAL_GENERATORS {
            return Err(too_large("the interval has more than 5 million generators"));
        }
        let times = Integer::div_ceil(&determinant(before, end), &determinant(last, end));
        (before, last) = (last, (times * last.0 - before.0, times * last.1 - before.1));
        generators.push(last.0 as u64);
    }
    Ok(generators)
}
