//! Counts under the values that they are broken down by.

use super::{Format, Sheet, Value};
use num_integer::Integer;
use num_rational::{BigRational, Rational64};
use num_traits::{Signed, ToPrimitive, Zero};
use std::fmt;

const DECIMAL_PLACES: usize = 6;

/// An exact value of an invariant or an expression. It prints as `-2` or `7/3`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Number(pub(crate) Rational64);

impl Number {
    /// In lowest terms.
    pub fn numerator(self) -> i64 {
        *self.0.numer()
    }

    /// Positive, and 1 for an integer.
    pub fn denominator(self) -> i64 {
        *self.0.denom()
    }

    pub(super) fn value(self) -> Value {
        match self.denominator() {
            1 => Value::Number(self.numerator().into()),
            _ => Value::Fraction(self.to_string()),
        }
    }
}

impl From<i64> for Number {
    fn from(integer: i64) -> Self {
        Self(integer.into())
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// An exact mean. It prints as `-2` or `7/3`, however many digits that takes.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Mean(pub(crate) Box<BigRational>);

impl Mean {
    /// The nearest float.
    pub fn to_f64(&self) -> f64 {
        self.0.to_f64().unwrap_or(f64::NAN)
    }

    /// To six decimal places, or six digits if that is more. A tie goes to the even digit.
    fn decimal(&self) -> String {
        let (mut scaled, denominator) = (self.0.numer().abs(), self.0.denom());
        let mut places = DECIMAL_PLACES;
        while !scaled.is_zero() && &scaled * 10 <= *denominator {
            scaled *= 10;
            places += 1;
        }
        scaled *= 10_u32.pow(DECIMAL_PLACES as u32);
        let (mut digits, remainder) = scaled.div_rem(denominator);
        let twice = &remainder + &remainder;
        if twice > *denominator || twice == *denominator && digits.is_odd() {
            digits += 1;
        }
        let digits = format!("{digits:0width$}", width = places + 1);
        let (whole, decimals) = digits.split_at(digits.len() - places);
        format!("{}{whole}.{decimals}", if self.0.is_negative() { "-" } else { "" })
    }
}

impl fmt::Display for Mean {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// How many semigroups share some values.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// One for each of the answer's [columns](crate::Answer::columns).
    pub values: Vec<Number>,
    /// How many semigroups have them.
    pub count: u128,
    /// The mean that was [asked for](crate::Count::mean), unless the count is 0.
    pub mean: Option<Mean>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Table {
    pub columns: Vec<String>,
    /// By ascending values.
    pub rows: Vec<Row>,
    pub has_mean: bool,
}

impl Table {
    pub fn sheet(&self, format: Format) -> Sheet {
        let cells = |row: &Row| {
            let mut cells: Vec<Value> = row.values.iter().map(|number| number.value()).collect();
            cells.push(Value::Count(row.count));
            match &row.mean {
                Some(mean) if format == Format::Text => {
                    cells.extend([Value::Fraction(mean.to_string()), Value::Text(mean.decimal())]);
                }
                Some(mean) => cells.push(Value::Fraction(mean.to_string())),
                None if format == Format::Text => {}
                None => cells.extend(self.has_mean.then_some(Value::Missing)),
            }
            cells
        };
        let last = ["count"].into_iter().chain(self.has_mean.then_some("mean")).map(String::from);
        let columns = self.columns.iter().cloned().chain(last).collect();
        Sheet { columns, rows: self.rows.iter().map(cells).collect() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_decimal_is_the_exact_value_rounded() {
        for (fraction, decimal) in [
            ("0", "0.000000"),
            ("-7/3", "-2.333333"),
            ("2/3", "0.666667"),
            ("1/10", "0.1000000"),
            ("-1/700", "-0.00142857"),
            ("19999999/10000000", "2.000000"),
            ("129/128", "1.007812"),
            ("131/128", "1.023438"),
            ("13835058055282163713/3", "4611686018427387904.333333"),
        ] {
            assert_eq!(Mean(Box::new(fraction.parse().unwrap())).decimal(), decimal);
        }
    }
}
