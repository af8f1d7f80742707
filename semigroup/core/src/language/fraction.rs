//! Exact numbers. Every operation that can overflow says so.
//!
//! `Ratio` would not serve: it takes greatest common divisors even to add two integers, which most
//! values are, and it has no checked remainder or power.

use num_integer::Integer;
use num_rational::Ratio;
use std::{cmp::Ordering, fmt};

/// In lowest terms, with a positive denominator.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Fraction {
    numerator: i128,
    denominator: i128,
}

impl Fraction {
    pub const ZERO: Self = Self::whole(0);
    pub const ONE: Self = Self::whole(1);

    pub const fn whole(numerator: i128) -> Self {
        Self { numerator, denominator: 1 }
    }

    /// `None` if the denominator is 0, or the result does not fit.
    pub fn new(numerator: i128, denominator: i128) -> Option<Self> {
        match denominator {
            0 => None,
            1 => Some(Self::whole(numerator)),
            ..0 => Self::new(numerator.checked_neg()?, denominator.checked_neg()?),
            _ => {
                let common = numerator.unsigned_abs().gcd(&denominator.unsigned_abs()) as i128;
                Some(Self { numerator: numerator / common, denominator: denominator / common })
            }
        }
    }

    pub fn numerator(self) -> i128 {
        self.numerator
    }

    pub fn denominator(self) -> i128 {
        self.denominator
    }

    pub fn numer(&self) -> &i128 {
        &self.numerator
    }

    pub fn denom(&self) -> &i128 {
        &self.denominator
    }

    pub fn is_zero(self) -> bool {
        self.numerator == 0
    }

    pub fn to_integer(self) -> Option<i128> {
        (self.denominator == 1).then_some(self.numerator)
    }

    pub fn floor(self) -> i128 {
        self.to_integer().unwrap_or_else(|| self.numerator.div_euclid(self.denominator))
    }

    pub fn ceil(self) -> i128 {
        self.to_integer().unwrap_or_else(|| self.floor() + 1)
    }

    pub fn checked_neg(self) -> Option<Self> {
        Some(Self { numerator: self.numerator.checked_neg()?, ..self })
    }

    pub fn checked_abs(self) -> Option<Self> {
        Some(Self { numerator: self.numerator.checked_abs()?, ..self })
    }

    /// Both numerators over the least common denominator, and that.
    #[inline]
    fn aligned(self, other: Self) -> Option<(i128, i128, i128)> {
        if self.denominator == other.denominator {
            return Some((self.numerator, other.numerator, self.denominator));
        }
        let common = self.denominator.gcd(&other.denominator);
        let (own, others) = (other.denominator / common, self.denominator / common);
        Some((
            self.numerator.checked_mul(own)?,
            other.numerator.checked_mul(others)?,
            self.denominator.checked_mul(own)?,
        ))
    }

    pub fn checked_add(self, other: Self) -> Option<Self> {
        let (left, right, denominator) = self.aligned(other)?;
        Self::new(left.checked_add(right)?, denominator)
    }

    pub fn checked_sub(self, other: Self) -> Option<Self> {
        let (left, right, denominator) = self.aligned(other)?;
        Self::new(left.checked_sub(right)?, denominator)
    }

    pub fn checked_mul(self, other: Self) -> Option<Self> {
        let numerator = self.numerator.checked_mul(other.numerator)?;
        Self::new(numerator, self.denominator.checked_mul(other.denominator)?)
    }

    pub fn checked_div(self, other: Self) -> Option<Self> {
        let (left, right, _) = self.aligned(other)?;
        Self::new(left, right)
    }

    /// Python's `//` and `%`: the quotient is rounded down, so the remainder has the divisor's sign.
    pub fn checked_div_mod(self, other: Self) -> Option<(Self, Self)> {
        let (left, right, denominator) = self.aligned(other)?;
        left.checked_div(right)?;
        let (quotient, remainder) = left.div_mod_floor(&right);
        Some((Self::whole(quotient), Self::new(remainder, denominator)?))
    }

    pub fn checked_pow(self, exponent: i128) -> Option<Self> {
        let base = if exponent < 0 { Self::new(self.denominator, self.numerator)? } else { self };
        // Past 128, only 0, 1 and -1 survive, and for them the parity decides.
        let size = exponent.unsigned_abs();
        let size = size.min(128 + size % 2) as u32;
        Some(Self {
            numerator: base.numerator.checked_pow(size)?,
            denominator: base.denominator.checked_pow(size)?,
        })
    }
}

/// n(n - 1)...(n - k + 1)/k! for any integer n, and 0 for a negative k, if that fits.
pub(super) fn binomial(n: i128, k: i128) -> Option<i128> {
    if k < 0 || (0..k).contains(&n) {
        return Some(0);
    }
    if n < 0 {
        let size = binomial((k - 1).checked_sub(n)?, k)?;
        return Some(if k.is_odd() { -size } else { size });
    }
    (1..=k.min(n - k)).try_fold(1, |product: i128, step| {
        let common = product.gcd(&step);
        (product / common).checked_mul((n - step + 1) / (step / common))
    })
}

impl Ord for Fraction {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if self.denominator == other.denominator {
            return self.numerator.cmp(&other.numerator);
        }
        let ratio = |x: &Self| Ratio::new_raw(x.numerator, x.denominator);
        ratio(self).cmp(&ratio(other))
    }
}

impl PartialOrd for Fraction {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<i128> for Fraction {
    fn from(value: i128) -> Self {
        Self::whole(value)
    }
}

impl From<i64> for Fraction {
    fn from(value: i64) -> Self {
        Self::whole(value.into())
    }
}

impl From<bool> for Fraction {
    fn from(value: bool) -> Self {
        Self::whole(value.into())
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_integer() {
            Some(whole) => write!(f, "{whole}"),
            None => write!(f, "{}/{}", self.numerator, self.denominator),
        }
    }
}

impl fmt::Debug for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
