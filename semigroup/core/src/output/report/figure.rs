//! The numbers in a table: values, exact means, estimates, and the statistics of a row.

use super::Value;
use crate::language::Datum;
use crate::model::numerical::NumericalSemigroup;
use num_integer::Integer;
use num_rational::{BigRational, Ratio, Rational64};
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

    /// A number that fits 64 bits, or the length of a list, or else 0.
    pub(crate) fn of(datum: &Datum) -> Self {
        match datum {
            Datum::Number(own)
                if let (Some(above), Some(below)) =
                    (own.numer().to_i64(), own.denom().to_i64()) =>
            {
                Self(Rational64::new_raw(above, below))
            }
            Datum::Truth(holds) => i64::from(*holds).into(),
            Datum::List(items) => (items.len() as i64).into(),
            _ => 0.into(),
        }
    }

    pub(super) fn datum(self) -> Datum {
        Datum::Number(Ratio::new_raw(self.numerator().into(), self.denominator().into()))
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

/// An exact mean or variance. It prints as `-2` or `7/3`, however many digits that takes.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Mean(pub(crate) Box<BigRational>);

impl Mean {
    /// The nearest float.
    pub fn to_f64(&self) -> f64 {
        self.0.to_f64().unwrap_or(f64::NAN)
    }

    /// To six decimal places, or six digits if that is more. A tie goes to the even digit.
    pub(super) fn decimal(&self) -> String {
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

/// An estimate from a sample, with the ends of its 95% confidence interval.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Interval {
    /// The estimate itself.
    pub estimate: f64,
    /// The lower end, which is negative infinity if the draws give none.
    pub low: f64,
    /// The upper end, likewise.
    pub high: f64,
}

impl PartialEq for Interval {
    fn eq(&self, other: &Self) -> bool {
        let bits = |own: &Self| [own.estimate, own.low, own.high].map(f64::to_bits);
        bits(self) == bits(other)
    }
}

impl Eq for Interval {}

/// What a statistic works out from the values of an expression.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Measure {
    Mean,
    Variance,
    Min,
    Max,
}

impl Measure {
    /// In the order of their columns.
    pub const ALL: [Self; 4] = [Self::Mean, Self::Variance, Self::Min, Self::Max];

    /// That of its option too.
    pub fn name(self) -> &'static str {
        ["mean", "variance", "min", "max"][self as usize]
    }

    pub fn is_extreme(self) -> bool {
        matches!(self, Self::Min | Self::Max)
    }
}

/// The value of one statistic in one row.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Figure {
    /// A mean or a variance.
    Exact(Mean),
    /// The same from a sample. A variance has no interval, so its ends are infinite.
    Estimated(Interval),
    /// A minimum or a maximum.
    Extreme {
        /// The least or the greatest value.
        value: Number,
        /// The minimal generators of the first semigroup of the row that has it, in the order of a list.
        witness: Datum,
    },
}

impl Figure {
    /// The witness of a minimum or a maximum, if it is a numerical semigroup.
    pub fn semigroup(&self) -> Option<NumericalSemigroup> {
        let Self::Extreme { witness: Datum::List(items), .. } = self else { return None };
        let generator = |item: &Datum| match item {
            Datum::Number(number) => number.to_u64(),
            _ => None,
        };
        let generators: Vec<u64> = items.iter().map(generator).collect::<Option<_>>()?;
        NumericalSemigroup::from_generators(&generators).ok()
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
