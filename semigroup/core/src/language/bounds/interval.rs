//! Interval arithmetic on fractions. An operation gives `None` where the plain one might fail.

use crate::language::fraction::{Exact, Fraction, whole};
use crate::language::syntax::{Operator, Relation};
use crate::model::invariant::Bounds;
use crate::model::invariant::Invariant;

#[derive(Clone, Copy, Debug)]
pub(super) struct Interval {
    pub low: Fraction,
    pub high: Fraction,
    /// No value has a larger denominator.
    pub denominator: i128,
    /// No value exceeds this invariant plus this much. That shows `apery[i % m]` to be safe.
    pub ceiling: Option<(Invariant, i64)>,
}

impl From<Bounds> for Interval {
    fn from(bounds: Bounds) -> Self {
        Self::integers(bounds.low.into(), bounds.high.into())
    }
}

impl Interval {
    pub const ANY: Self = Self { denominator: i128::MAX, ..Self::integers(i128::MIN, i128::MAX) };

    pub const fn integers(low: i128, high: i128) -> Self {
        Self { low: whole(low), high: whole(high), denominator: 1, ceiling: None }
    }

    pub fn truth(must: bool, may: bool) -> Self {
        Self::integers(must.into(), may.into())
    }

    fn around(corners: [Option<Fraction>; 4], denominator: i128) -> Option<Self> {
        let [a, b, c, d] = [corners[0]?, corners[1]?, corners[2]?, corners[3]?];
        let (low, high) = (a.min(b).min(c).min(d), a.max(b).max(c).max(d));
        Some(Self { low, high, denominator, ceiling: None })
    }

    pub fn is_integer(&self) -> bool {
        self.denominator == 1
    }

    /// The integers around it, as far as 64 bits hold them.
    pub fn bounds(&self) -> Bounds {
        let narrow = |end: i128| end.clamp((-i64::MAX).into(), i64::MAX.into()) as i64;
        Bounds::new(narrow(self.low.rounded_down()), narrow(self.high.rounded_up()))
    }

    /// Whether some value may count as this truth value.
    pub fn may_be(&self, truth: bool) -> bool {
        match truth {
            true => *self.low.numer() != 0 || *self.high.numer() != 0,
            false => *self.low.numer() <= 0 && *self.high.numer() >= 0,
        }
    }

    pub fn hull(&self, other: &Self) -> Self {
        let ceilings = self.ceiling.zip(other.ceiling).filter(|(own, others)| own.0 == others.0);
        Self {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
            denominator: self.denominator.max(other.denominator),
            ceiling: ceilings.map(|(own, others)| own.max(others)),
        }
    }

    /// A bound on the absolute values, at least 1.
    pub fn magnitude(&self) -> Option<i128> {
        Some(
            self.low
                .rounded_down()
                .checked_abs()?
                .max(self.high.rounded_up().checked_abs()?)
                .max(1),
        )
    }

    /// A bound on the absolute values of the numerators and the denominators.
    fn height(&self) -> Option<i128> {
        self.magnitude()?.checked_mul(self.denominator)
    }

    /// The ceiling of a number that is at most `more` larger.
    pub fn ceiling_raised(&self, more: i128) -> Option<(Invariant, i64)> {
        let (invariant, offset) = self.ceiling?;
        Some((invariant, offset.checked_add(more.try_into().ok()?)?))
    }

    pub fn negated(&self) -> Option<Self> {
        self.height()?;
        Some(Self { low: self.high.negated()?, high: self.low.negated()?, ceiling: None, ..*self })
    }

    pub fn apply(&self, operator: Operator, other: &Self) -> Option<Self> {
        let are_integers = self.is_integer() && other.is_integer();
        if !are_integers {
            // This covers every product and sum on the way to the result.
            self.height()?.checked_mul(other.height()?)?.checked_mul(2)?;
        }
        let denominator = self.denominator * other.denominator;
        let corners = |operation: fn(Fraction, Fraction) -> Option<Fraction>| {
            let (low, high) = (self.low, self.high);
            [(low, other.low), (low, other.high), (high, other.low), (high, other.high)]
                .map(|(left, right)| operation(left, right))
        };
        match operator {
            Operator::Add => Some(Self {
                low: self.low.plus(other.low)?,
                high: self.high.plus(other.high)?,
                denominator,
                ceiling: self
                    .ceiling_raised(other.high.rounded_up())
                    .or(other.ceiling_raised(self.high.rounded_up())),
            }),
            Operator::Subtract => Some(Self {
                low: self.low.minus(other.high)?,
                high: self.high.minus(other.low)?,
                denominator,
                ceiling: self.ceiling_raised(other.low.rounded_down().checked_neg()?),
            }),
            Operator::Multiply => Self::around(corners(Fraction::times), denominator),
            Operator::Power => self.power(other),
            _ if other.may_be(false) => None,
            Operator::Divide => {
                self.height()?;
                Self::around(
                    corners(Fraction::over),
                    self.denominator.checked_mul(other.height()?)?,
                )
            }
            Operator::FloorDivide => {
                Self::around(corners(|left, right| Some(left.div_mod(right)?.0)), 1)
            }
            Operator::Modulo => {
                self.height()?;
                let inside = i128::from(are_integers);
                let remainders = Self { denominator, ..Self::integers(0, 0) };
                Some(if other.low < Fraction::ZERO {
                    Self { low: other.low.plus(inside.into())?, ..remainders }
                } else if self.low >= Fraction::ZERO && self.high < other.low {
                    Self { denominator, ..*self }
                } else {
                    let high = other.high.minus(inside.into())?;
                    Self { high, ceiling: other.ceiling_raised(-inside), ..remainders }
                })
            }
        }
    }

    fn power(&self, exponent: &Self) -> Option<Self> {
        let (least, most) = (exponent.low.rounded_down(), exponent.high.rounded_up());
        if !exponent.is_integer() || least < 0 && self.may_be(false) {
            return None;
        }
        let largest = most.max(least.checked_neg()?);
        let raised = |base: i128| whole(base).power(largest).map(Fraction::rounded_down);
        let height = raised(self.height()?)?;
        let denominator = if least < 0 { height } else { raised(self.denominator)? };
        let is_signed = self.low < Fraction::ZERO;
        if least < 0 && is_signed || least < most && self.low < Fraction::ONE {
            return Some(Self {
                denominator,
                ..Self::integers(if is_signed { -height } else { 0 }, height)
            });
        }
        let corners = [(self.low, least), (self.low, most), (self.high, least), (self.high, most)];
        let ends = Self::around(corners.map(|(base, exponent)| base.power(exponent)), denominator)?;
        Some(if self.may_be(false) && most > 0 {
            Self { low: ends.low.min(Fraction::ZERO), ..ends }
        } else {
            ends
        })
    }

    /// Whether the comparison may hold for some two values.
    pub fn may_relate(&self, relation: Relation, other: &Self) -> bool {
        match relation {
            Relation::Equal => self.low <= other.high && other.low <= self.high,
            Relation::Unequal => self.low != other.high || self.high != other.low,
            Relation::Less => self.low < other.high,
            Relation::AtMost => self.low <= other.high,
            _ => other.may_relate(relation.mirrored(), self),
        }
    }
}
