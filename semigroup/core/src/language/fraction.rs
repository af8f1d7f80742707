//! Exact numbers, with arithmetic that says when it overflows.

use num_integer::Integer;
use num_rational::Ratio;
use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, CheckedSub};

pub type Fraction = Ratio<i128>;

pub(super) const fn whole(value: i128) -> Fraction {
    Ratio::new_raw(value, 1)
}

/// The checked operations that `Ratio` lacks, and shortcuts for integers in those that it has: it
/// takes greatest common divisors even of denominators that are 1, as most are.
pub(super) trait Exact: Sized {
    fn integer_value(self) -> Option<i128>;
    /// `Ratio::floor` and `Ratio::ceil` can overflow on the way.
    fn rounded_down(self) -> i128;
    fn rounded_up(self) -> i128;
    fn negated(self) -> Option<Self>;
    fn plus(self, other: Self) -> Option<Self>;
    fn minus(self, other: Self) -> Option<Self>;
    fn times(self, other: Self) -> Option<Self>;
    fn over(self, other: Self) -> Option<Self>;
    /// Python's `//` and `%`: the quotient is rounded down, so the remainder has the divisor's sign.
    fn div_mod(self, other: Self) -> Option<(Self, Self)>;
    fn power(self, exponent: i128) -> Option<Self>;
}

#[inline(always)]
fn either(
    (left, right): (Fraction, Fraction),
    of_integers: fn(i128, i128) -> Option<i128>,
    of_fractions: fn(&Fraction, &Fraction) -> Option<Fraction>,
) -> Option<Fraction> {
    match left.integer_value().zip(right.integer_value()) {
        Some((left, right)) => of_integers(left, right).map(whole),
        None => of_fractions(&left, &right),
    }
}

impl Exact for Fraction {
    #[inline]
    fn integer_value(self) -> Option<i128> {
        self.is_integer().then_some(*self.numer())
    }

    #[inline]
    fn rounded_down(self) -> i128 {
        self.integer_value().unwrap_or_else(|| self.numer().div_euclid(*self.denom()))
    }

    #[inline]
    fn rounded_up(self) -> i128 {
        self.integer_value().unwrap_or_else(|| self.rounded_down() + 1)
    }

    fn negated(self) -> Option<Self> {
        Some(Self::new_raw(self.numer().checked_neg()?, *self.denom()))
    }

    #[inline]
    fn plus(self, other: Self) -> Option<Self> {
        either((self, other), i128::checked_add, Self::checked_add)
    }

    #[inline]
    fn minus(self, other: Self) -> Option<Self> {
        either((self, other), i128::checked_sub, Self::checked_sub)
    }

    #[inline]
    fn times(self, other: Self) -> Option<Self> {
        either((self, other), i128::checked_mul, Self::checked_mul)
    }

    fn over(self, other: Self) -> Option<Self> {
        // `checked_div` would take the gcd of 0 and the divisor's numerator, which overflows at -2^127.
        if self == Self::ZERO && other != Self::ZERO {
            Some(self)
        } else {
            self.checked_div(&other)
        }
    }

    fn div_mod(self, other: Self) -> Option<(Self, Self)> {
        if let Some((left, right)) = self.integer_value().zip(other.integer_value()) {
            let (quotient, remainder) =
                left.checked_div(right).map(|_| left.div_mod_floor(&right))?;
            return Some((whole(quotient), whole(remainder)));
        }
        let common = self.denom().gcd(other.denom());
        let (own, others) = (other.denom() / common, self.denom() / common);
        let (left, right) = (own.checked_mul(*self.numer())?, others.checked_mul(*other.numer())?);
        let (quotient, remainder) = whole(left).div_mod(whole(right))?;
        Some((quotient, Self::new(*remainder.numer(), own.checked_mul(*self.denom())?)))
    }

    fn power(self, exponent: i128) -> Option<Self> {
        let base = if exponent < 0 { Self::ONE.over(self)? } else { self };
        // Past 128, only 0, 1 and -1 survive, and for them the parity decides.
        let size = exponent.unsigned_abs();
        let size = size.min(128 + size % 2) as u32;
        Some(Self::new_raw(base.numer().checked_pow(size)?, base.denom().checked_pow(size)?))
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

#[cfg(test)]
mod tests {
    use super::*;
    use num_rational::BigRational;

    #[test]
    fn at_the_ends_of_the_range_a_result_is_exact_or_refused() {
        let numerators =
            [i128::MIN, -i128::MAX, -(1 << 64), -6, -1, 0, 1, 2, 9, 1 << 126, i128::MAX];
        let over = |numerator| [1, 2, 3, 1 << 64, i128::MAX].map(|n| Fraction::new(numerator, n));
        let values: Vec<_> = numerators.into_iter().flat_map(over).collect();
        let big = |x: Fraction| BigRational::new_raw((*x.numer()).into(), (*x.denom()).into());
        let mut exact = 0;
        for (&x, &y) in values.iter().flat_map(|x| values.iter().map(move |y| (x, y))) {
            let (a, b) = (big(x), big(y));
            assert_eq!(
                [x.rounded_down(), x.rounded_up()].map(whole).map(big),
                [a.floor(), a.ceil()]
            );
            let quotient = (y != Fraction::ZERO).then(|| &a / &b);
            let floor = quotient.as_ref().map(BigRational::floor);
            for (found, expected) in [
                (x.plus(y), Some(&a + &b)),
                (x.minus(y), Some(&a - &b)),
                (x.times(y), Some(&a * &b)),
                (x.over(y), quotient),
                (x.div_mod(y).map(|both| both.0), floor.clone()),
                (x.div_mod(y).map(|both| both.1), floor.map(|floor| &a - floor * &b)),
                (x.power(-1), (x != Fraction::ZERO).then(|| a.recip())),
            ] {
                let Some(found) = found else { continue };
                let expected = expected.map(BigRational::into_raw);
                assert_eq!(Some(big(found).into_raw()), expected, "{x} and {y}");
                exact += 1;
            }
        }
        assert!(exact > 5000, "{exact}");
    }
}
