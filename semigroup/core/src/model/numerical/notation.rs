//! From what was read to a semigroup, for each of the things that a list may hold.

use super::{NumericalSemigroup, SemigroupError};
use crate::model::input::{self, List, ListKind, Options};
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
        Self::from_text(text, None, None)
    }
}

fn invalid(reason: impl ToString) -> SemigroupError {
    SemigroupError::Invalid(reason.to_string())
}

impl NumericalSemigroup {
    /// Reads any form that `semigroup info` does. `kind` says what the numbers are, where the text
    /// does not, and `from` adds every integer from there on.
    ///
    /// ```
    /// # use gapcount::numerical::{ListKind, NumericalSemigroup};
    /// let semigroup = NumericalSemigroup::from_text("1 2 4 7", Some(ListKind::Gaps), None)?;
    /// assert_eq!(semigroup.minimal_generators(), [3, 5]);
    /// assert!("1 2 4 7".parse::<NumericalSemigroup>().is_err());
    /// # Ok::<(), gapcount::numerical::SemigroupError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the text is not understood, could mean two things, or gives no semigroup.
    pub fn from_text(
        text: &str,
        kind: Option<ListKind>,
        from: Option<u64>,
    ) -> Result<Self, SemigroupError> {
        let mut list =
            input::numbers(input::or_empty(text), &Options::of(kind)).map_err(invalid)?;
        list.from = list.from.into_iter().chain(from).min();
        Self::from_list(list)
    }

    /// The semigroup with these Kunz coordinates: how many gaps each residue from 1 to m - 1 has.
    /// Here m is one more than their number. It is the multiplicity, unless a coordinate is 0.
    ///
    /// ```
    /// # use gapcount::numerical::NumericalSemigroup;
    /// assert_eq!(NumericalSemigroup::from_kunz(&[3, 2, 4])?.minimal_generators(), [4, 10, 13, 19]);
    /// # Ok::<(), gapcount::numerical::SemigroupError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If they break one of Kunz's inequalities, or past the limits of
    /// [`from_generators`](Self::from_generators).
    pub fn from_kunz(coordinates: &[u64]) -> Result<Self, SemigroupError> {
        let modulus = coordinates.len() as u64 + 1;
        let element = |(residue, k): (u64, &u64)| k.checked_mul(modulus)?.checked_add(residue);
        let elements: Option<Vec<u64>> = (1..).zip(coordinates).map(element).collect();
        let elements = elements.ok_or_else(|| {
            SemigroupError::TooLarge(
                "the conductor is above the limit of 10^18; use smaller coordinates".into(),
            )
        })?;
        match generated_by_apery(&elements, modulus)? {
            (semigroup, None) => Ok(semigroup),
            (_, Some(element)) => Err(invalid(format!(
                "these are not Kunz coordinates, because the others make {} a member, and coordinate \
                 {} says that it is a gap; lower that coordinate",
                element - modulus,
                element % modulus
            ))),
        }
    }

    /// Builds what was read. Numbers that do not say what they are count as generators, unless
    /// they look like another list.
    #[doc(hidden)]
    pub fn from_list(list: List) -> Result<Self, SemigroupError> {
        let modulus = match list.kind {
            Some(ListKind::Apery) => Some(list.numbers.len() as u64),
            Some(ListKind::Kunz) => Some(list.numbers.len() as u64 + 1),
            _ => None,
        };
        if let Some((said, found)) = list.modulus.zip(modulus).filter(|pair| pair.0 != pair.1) {
            return Err(invalid(format!(
                "the label has the modulus {said}, but the list's length is that for {found}; \
                 correct one of them"
            )));
        }
        let semigroup = Self::of_kind(list.numbers, list.kind, list.from)?;
        for (name, said, found) in [
            ("multiplicity", list.multiplicity, semigroup.multiplicity()),
            ("conductor", list.conductor, semigroup.conductor),
        ] {
            if let Some(said) = said.filter(|&said| said != found) {
                return Err(invalid(format!(
                    "the {name} is given as {said}, but that of the list is {found}; choose the \
                     list's columns with --columns, and call a column that adds a tail `from`"
                )));
            }
        }
        Ok(semigroup)
    }

    fn of_kind(
        mut values: Vec<u64>,
        kind: Option<ListKind>,
        from: Option<u64>,
    ) -> Result<Self, SemigroupError> {
        let generate = |generators: &[u64]| match from {
            Some(from) => Self::from_generators_and_tail(generators, from),
            None => Self::from_generators(generators),
        };
        let unlabelled = |number: u64, other: &str, label: &str| {
            Err(invalid(format!(
                "the list has a {number}, so it may be {other} and not generators; write {label} or \
                 `generators:` before it, or say what a file holds with --holds"
            )))
        };
        let whole = match kind {
            None if values.contains(&0) => {
                return unlabelled(0, "members", "`small elements:`, `apery:`");
            }
            None if values.contains(&1) && values.len() > 1 => {
                return unlabelled(1, "gaps or Kunz coordinates", "`gaps:`, `kunz:`");
            }
            None | Some(ListKind::Generators) => return generate(&values),
            Some(ListKind::Gaps) => {
                values.retain(|&gap| from.is_none_or(|from| gap < from));
                return Self::from_gaps(&values);
            }
            Some(ListKind::Interval) => return generate(&interval_generators(&values)?),
            Some(ListKind::Modular) => {
                return generate(&modular_generators(&[&values[..], &[1]].concat())?);
            }
            Some(ListKind::ProportionallyModular) => {
                return generate(&modular_generators(&values)?);
            }
            Some(ListKind::Kunz) => Self::from_kunz(&values)?,
            Some(ListKind::SmallElements) => from_small_elements(values)?,
            Some(ListKind::Apery) => from_apery_list(&values)?,
            Some(ListKind::FundamentalGaps) => from_fundamental_gaps(&values)?,
        };
        if from.is_some() { generate(&whole.generators) } else { Ok(whole) }
    }
}

/// What `elements` and `modulus` generate, and an element that is not the least of its class there.
fn generated_by_apery(
    elements: &[u64],
    modulus: u64,
) -> Result<(NumericalSemigroup, Option<u64>), SemigroupError> {
    let semigroup = NumericalSemigroup::from_generators(&[elements, &[modulus]].concat())?;
    let is_too_high = |&element: &u64| element >= modulus && semigroup.contains(element - modulus);
    let too_high = elements.iter().copied().find(is_too_high);
    Ok((semigroup, too_high))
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
    match generated_by_apery(list, modulus)? {
        (_, Some(element)) => Err(invalid(format!(
            "this is not an Apéry list, because its sums reach {}, which is below {element} in its \
             class; lower that entry",
            element - modulus
        ))),
        (semigroup, None) => Ok(semigroup),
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
