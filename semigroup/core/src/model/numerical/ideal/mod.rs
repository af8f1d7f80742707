//! Relative ideals of one semigroup.

mod table;
#[cfg(test)]
mod tests;

pub(crate) use table::IdealTable;

use super::work::{Work, check_stored};
use super::{NumericalSemigroup, SemigroupError};
use std::{fmt, sync::Arc};

/// A set I of integers that has a least element, and holds I + S for its semigroup S.
///
/// Two are equal if they have the same elements. It displays as its generators and its semigroup,
/// as in `{0, 1} + <3, 7, 8>`.
///
/// ```
/// use gapcount::numerical::NumericalSemigroup;
///
/// let semigroup = NumericalSemigroup::from_generators(&[3, 7, 8])?;
/// let (s, k) = (semigroup.as_ideal(), semigroup.canonical_ideal());
/// let trace = k.sum(&s.minus(&k)?)?;
/// assert_eq!(s.difference(&trace)?, [0, 3]);
/// # Ok::<(), gapcount::numerical::SemigroupError>(())
/// ```
///
/// # Errors
///
/// An operation fails if its two ideals belong to different semigroups, if the least element of
/// its result is further than 2·10^18 from 0, or if it takes more than 2·10^9 operations. It takes
/// about the multiplicity times the number of generators of the semigroup and the ideals.
#[derive(Clone)]
pub struct RelativeIdeal {
    semigroup: Arc<NumericalSemigroup>,
    table: IdealTable,
}

impl NumericalSemigroup {
    /// The relative ideal that these integers generate. They may be negative.
    ///
    /// # Errors
    ///
    /// If there are none, or past the limits of a [`RelativeIdeal`].
    pub fn ideal(&self, generators: &[i64]) -> Result<RelativeIdeal, SemigroupError> {
        let generators: Vec<i128> = generators.iter().map(|&x| x.into()).collect();
        Ok(self.owning(IdealTable::generated(self, &generators, &mut Work::default())?))
    }

    /// The semigroup as an ideal of itself.
    pub fn as_ideal(&self) -> RelativeIdeal {
        self.owning(IdealTable::of_semigroup(self))
    }

    /// The positive members.
    pub fn maximal_ideal(&self) -> RelativeIdeal {
        self.owning(IdealTable::maximal(self))
    }

    /// The F - x for which x is no member.
    pub fn canonical_ideal(&self) -> RelativeIdeal {
        self.owning(IdealTable::canonical(self))
    }

    fn owning(&self, table: IdealTable) -> RelativeIdeal {
        RelativeIdeal { semigroup: Arc::new(self.clone()), table }
    }
}

impl RelativeIdeal {
    /// The semigroup of which it is an ideal.
    pub fn semigroup(&self) -> &NumericalSemigroup {
        &self.semigroup
    }

    /// Whether `number` is an element.
    pub fn contains(&self, number: i64) -> bool {
        self.table.contains(number.into())
    }

    /// The least element.
    pub fn min(&self) -> i64 {
        self.table.min_element()
    }

    /// The least integer from which all are elements.
    pub fn conductor(&self) -> i64 {
        self.table.conductor()
    }

    /// The elements up to the conductor, ascending. It fails if there are more than 5·10^7.
    pub fn small_elements(&self) -> Result<Vec<i64>, SemigroupError> {
        self.listed_outside(&self.table.beyond_conductor())
    }

    /// The minimal generators, ascending.
    pub fn generators(&self) -> Result<Vec<i64>, SemigroupError> {
        self.table.generators(self.semigroup(), &mut Work::default())
    }

    /// I + J, the sums of an element of each.
    pub fn sum(&self, other: &Self) -> Result<Self, SemigroupError> {
        let other = self.table_of(other)?;
        Ok(self.with(self.table.sum(other, self.semigroup(), &mut Work::default())?))
    }

    /// I - J, the x with x + J inside I.
    pub fn minus(&self, other: &Self) -> Result<Self, SemigroupError> {
        let other = self.table_of(other)?;
        Ok(self.with(self.table.minus(other, self.semigroup(), &mut Work::default())?))
    }

    /// The sum of `count` copies. That of none is the semigroup.
    pub fn multiple(&self, count: u64) -> Result<Self, SemigroupError> {
        Ok(self.with(self.table.multiple(count.into(), self.semigroup(), &mut Work::default())?))
    }

    /// Each element plus `shift`.
    pub fn shifted(&self, shift: i64) -> Result<Self, SemigroupError> {
        Ok(self.with(self.table.shifted(shift.into())?))
    }

    /// The elements of both.
    pub fn intersection(&self, other: &Self) -> Result<Self, SemigroupError> {
        Ok(self.with(self.table.intersection(self.table_of(other)?)?))
    }

    /// The elements of either.
    pub fn union(&self, other: &Self) -> Result<Self, SemigroupError> {
        Ok(self.with(self.table.union(self.table_of(other)?)))
    }

    /// The elements that `other` lacks, ascending. It fails if there are more than 5·10^7.
    pub fn difference(&self, other: &Self) -> Result<Vec<i64>, SemigroupError> {
        self.listed_outside(self.table_of(other)?)
    }

    /// Whether `other` has all its elements.
    pub fn is_subset(&self, other: &Self) -> Result<bool, SemigroupError> {
        Ok(self.table.is_subset(self.table_of(other)?))
    }

    /// The same set as a semigroup, as M - M is one. It fails if the set is no semigroup.
    pub fn to_semigroup(&self) -> Result<NumericalSemigroup, SemigroupError> {
        let refusal = |cause| SemigroupError::Invalid(format!("this is no semigroup: {cause}"));
        if self.min() != 0 {
            return Err(refusal(format!("its least element is {}, and not 0", self.min())));
        }
        let double = self.sum(self)?;
        if let Some(sum) = double.table.least.iter().filter(|&&sum| !self.contains(sum)).min() {
            return Err(refusal(format!("it lacks {sum}, which is a sum of two of its elements")));
        }
        NumericalSemigroup::from_least_members(self.table.least.iter().map(|&x| x as u64).collect())
    }

    fn with(&self, table: IdealTable) -> Self {
        Self { semigroup: self.semigroup.clone(), table }
    }

    fn table_of<'a>(&self, other: &'a Self) -> Result<&'a IdealTable, SemigroupError> {
        if self.semigroup != other.semigroup {
            return Err(SemigroupError::Invalid(
                "these are ideals of different semigroups; make both from the same one".into(),
            ));
        }
        Ok(&other.table)
    }

    fn listed_outside(&self, other: &IdealTable) -> Result<Vec<i64>, SemigroupError> {
        check_stored("the list", self.table.count_outside(other).try_into().unwrap_or(u64::MAX))?;
        Ok(self.table.outside(other))
    }
}

impl PartialEq for RelativeIdeal {
    fn eq(&self, other: &Self) -> bool {
        // The moduli may differ. A set holds a table's set if it has the entries, and adding the
        // table's modulus does not lead out of it.
        let holds = |set: &Self, table: &IdealTable| {
            table.least.iter().all(|&x| set.contains(x))
                && set.table.least.iter().all(|&x| set.contains(x + table.modulus()))
        };
        holds(self, &other.table) && holds(other, &self.table)
    }
}

impl Eq for RelativeIdeal {}

impl fmt::Display for RelativeIdeal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The table generates it too, should the minimal generators be past the limit.
        let generators = self.generators().unwrap_or_else(|_| self.table.least.clone());
        let generators: Vec<String> = generators.iter().map(i64::to_string).collect();
        write!(formatter, "{{{}}} + {}", generators.join(", "), self.semigroup)
    }
}

impl fmt::Debug for RelativeIdeal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
