//! An integer expression as a sum of multiples.

use crate::language::syntax::{Form, Node, Operator};

/// With these bounds no such sum overflows on the way in the plain evaluator, nor in 64 bits where
/// its terms fit in 32.
const MAX_FACTOR: i64 = 1 << 16;
const MAX_CONSTANT: i64 = 1 << 40;

/// A term whose factor is 0 stays, because it may fail.
#[derive(Clone)]
pub(super) struct Linear<'n> {
    pub constant: i64,
    pub terms: Vec<(i64, &'n Node)>,
}

impl<'n> Linear<'n> {
    /// The node's type must be an integer.
    pub fn of(node: &'n Node) -> Self {
        let opened = match &node.form {
            Form::Literal(value) => {
                i64::try_from(*value).ok().map(|constant| Self { constant, terms: Vec::new() })
            }
            Form::Negate(operand) => Self::of(operand).times(-1),
            Form::Arithmetic(Operator::Add, left, right) => {
                Some(Self::of(left).plus(1, Self::of(right)))
            }
            Form::Arithmetic(Operator::Subtract, left, right) => {
                Some(Self::difference(left, right))
            }
            Form::Arithmetic(Operator::Multiply, left, right) => {
                match (Self::of(left), Self::of(right)) {
                    (factor, other) | (other, factor) if factor.terms.is_empty() => {
                        other.times(factor.constant)
                    }
                    _ => None,
                }
            }
            _ => None,
        };
        let is_small = |sum: &Self| {
            sum.constant.abs() <= MAX_CONSTANT
                && sum.terms.iter().all(|term| term.0.abs() <= MAX_FACTOR)
        };
        opened.filter(is_small).unwrap_or(Self { constant: 0, terms: vec![(1, node)] })
    }

    pub fn difference(left: &'n Node, right: &'n Node) -> Self {
        Self::of(left).plus(-1, Self::of(right))
    }

    fn plus(mut self, sign: i64, other: Self) -> Self {
        self.constant += sign * other.constant;
        self.terms.extend(other.terms.into_iter().map(|(factor, node)| (sign * factor, node)));
        self
    }

    fn times(mut self, factor: i64) -> Option<Self> {
        self.constant = self.constant.checked_mul(factor).filter(|&product| product > i64::MIN)?;
        self.terms.iter_mut().for_each(|term| term.0 *= factor);
        Some(self)
    }

    /// Takes out the multiples of a variable, and gives their factor.
    pub fn take(&mut self, slot: usize) -> i64 {
        let is_it = |term: &mut (i64, &Node)| term.1.as_slot() == Some(slot);
        self.terms.extract_if(.., is_it).map(|(factor, _)| factor).sum()
    }

    /// The k and the rest of kx + rest, if the rest is free of the variable x.
    pub fn split(mut self, slot: usize) -> Option<(i64, Self)> {
        let factor = self.take(slot);
        (!self.terms.iter().any(|(_, node)| node.mentions(slot))).then_some((factor, self))
    }
}
