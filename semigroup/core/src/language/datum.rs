//! The value of an expression, and its form in the key of a tally.

use super::fraction::Fraction;
use super::syntax::Type;
use crate::model::numerical::IdealTable;
use std::fmt;

/// The value of an expression. It prints as `true`, `7/3`, `3 5 7` or `(0,1) (2,0)`, an empty
/// list as `[]`, and an ideal as `{0, 3, 5, ->}`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Datum {
    /// The value of a condition. In a table it is the number 0 or 1.
    Truth(bool),
    /// An integer or a fraction, in lowest terms.
    Number(Fraction),
    /// A list, or a set in ascending order.
    List(Vec<Datum>),
    /// A relative ideal: entry i is its least element congruent to i modulo the multiplicity.
    Ideal(Vec<i64>),
    /// Only a Python function gives this, as the value of a column.
    Text(String),
}

impl Datum {
    pub(crate) fn integer(value: impl Into<i128>) -> Self {
        Self::Number(Fraction::from_integer(value.into()))
    }

    pub(crate) fn integers(values: impl IntoIterator<Item: Into<i128>>) -> Self {
        Self::List(values.into_iter().map(Self::integer).collect())
    }

    /// Appends it to a key: a list as its length and its items, and a number as its numerator and,
    /// unless the type is that of integers, its denominator. `None` if a number passes 64 bits.
    pub(super) fn put_in(&self, key: &mut Vec<i64>, type_: &Type) -> Option<()> {
        match self {
            Self::Text(_) => return None,
            Self::Truth(holds) => key.push((*holds).into()),
            Self::Number(number) => {
                key.push((*number.numer()).try_into().ok()?);
                if !type_.is_integer() {
                    key.push((*number.denom()).try_into().ok()?);
                }
            }
            Self::Ideal(_) => unreachable!("an ideal is no column"),
            Self::List(items) => {
                key.push(items.len() as i64);
                items.iter().try_for_each(|item| item.put_in(key, type_.item()?))?;
            }
        }
        Some(())
    }

    /// The inverse of `put_in`, with truth values as numbers.
    pub(super) fn take_from(key: &mut &[i64], type_: &Type) -> Option<Self> {
        let first = *key.split_off_first()?;
        if let Some(item) = type_.item() {
            let items = (0..u64::try_from(first).ok()?).map(|_| Self::take_from(key, item));
            return items.collect::<Option<_>>().map(Self::List);
        }
        let denominator = if type_.is_integer() { 1 } else { *key.split_off_first()? };
        let is_reduced = denominator > 0 && num_integer::gcd(first % denominator, denominator) == 1;
        is_reduced.then(|| Self::Number(Fraction::new_raw(first.into(), denominator.into())))
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, is_inner: bool) -> fmt::Result {
        let items = match self {
            Self::Truth(holds) => return write!(f, "{holds}"),
            Self::Number(number) => return write!(f, "{number}"),
            Self::Ideal(least) => return write!(f, "{}", IdealTable { least: least.clone() }),
            Self::Text(text) => return f.write_str(text),
            Self::List(items) => items,
        };
        let [open, between, close] = match is_inner {
            true => ["(", ",", ")"],
            false if items.is_empty() => ["[", "", "]"],
            false => ["", " ", ""],
        };
        f.write_str(open)?;
        for (place, item) in items.iter().enumerate() {
            f.write_str(if place == 0 { "" } else { between })?;
            item.write(f, true)?;
        }
        f.write_str(close)
    }
}

impl fmt::Display for Datum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, false)
    }
}
