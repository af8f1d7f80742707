//! Compiles fractions: a numerator and a positive denominator, not always in lowest terms.
//!
//! No operation on two that fit in 64 bits overflows the plain evaluator's 128.

use super::arithmetic::{div_mod, gcd};
use super::compiler::Compiler;
use super::sink::Sink;
use super::state::{Code, Int, code};
use crate::language::syntax::{Form, Function, Node, Operator, Relation};
use crate::model::invariant::InvariantValue;
use std::cmp::Ordering;

pub(super) type Pair = (i64, i64);

#[inline(always)]
fn order(left: Pair, right: Pair) -> Ordering {
    (i128::from(left.0) * i128::from(right.1)).cmp(&(i128::from(right.0) * i128::from(left.1)))
}

#[inline(always)]
fn quotient(numerator: i64, denominator: i64) -> Option<Pair> {
    match denominator {
        0 => None,
        ..0 => Some((numerator.checked_neg()?, denominator.checked_neg()?)),
        _ => Some((numerator, denominator)),
    }
}

#[inline(always)]
fn apply(operator: Operator, (a, b): Pair, (c, d): Pair) -> Option<Pair> {
    let aligned = || {
        if b == d {
            Some((a, c, b))
        } else {
            Some((a.checked_mul(d)?, c.checked_mul(b)?, b.checked_mul(d)?))
        }
    };
    match operator {
        Operator::Multiply => Some((a.checked_mul(c)?, b.checked_mul(d)?)),
        Operator::Add => aligned().and_then(|(x, y, both)| Some((x.checked_add(y)?, both))),
        Operator::Subtract => aligned().and_then(|(x, y, both)| Some((x.checked_sub(y)?, both))),
        Operator::Divide => aligned().and_then(|(x, y, _)| quotient(x, y)),
        Operator::FloorDivide => aligned().and_then(|(x, y, _)| Some((div_mod(x, y)?.0, 1))),
        Operator::Modulo => aligned().and_then(|(x, y, both)| Some((div_mod(x, y)?.1, both))),
        Operator::Power => {
            let (exponent, 0) = div_mod(c, d)? else { return None };
            let (a, b) = if exponent < 0 { quotient(b, a)? } else { (a, b) };
            let size = exponent.unsigned_abs().try_into().ok()?;
            Some((a.checked_pow(size)?, b.checked_pow(size)?))
        }
    }
}

/// One more item of a sum, a least or a greatest. A denominator of 0 stands for no item yet.
pub(super) fn fold(function: Function, total: Pair, next: Pair) -> Option<Pair> {
    match function {
        _ if total.1 == 0 => Some(next),
        Function::Sum => apply(Operator::Add, total, next).or_else(|| {
            let lowest = |(numerator, denominator): Pair| {
                gcd(numerator, denominator).map(|common| (numerator / common, denominator / common))
            };
            apply(Operator::Add, lowest(total)?, lowest(next)?)
        }),
        _ => Some(if order(next, total).is_lt() == (function == Function::Min) {
            next
        } else {
            total
        }),
    }
}

impl Compiler {
    pub fn fraction(&mut self, node: &Node) -> Option<Code<Pair>> {
        if node.type_.is_integer() {
            let value = self.integer(node)?;
            return Some(code(move |state| Some((value.get(state)?, 1))));
        }
        self.once(
            node,
            |compiler| &mut compiler.fractions,
            |compiler| compiler.fraction_operation(node),
        )
    }

    fn fractions(&mut self, nodes: &[Node]) -> Option<Vec<Code<Pair>>> {
        nodes.iter().map(|node| self.fraction(node)).collect()
    }

    fn fraction_operation(&mut self, node: &Node) -> Option<Code<Pair>> {
        Some(match &node.form {
            &Form::Invariant(invariant, _) => {
                code(move |state| match invariant.value(&state.semigroup).ok()? {
                    InvariantValue::Fraction(above, below) => Some((above as i64, below as i64)),
                    _ => None,
                })
            }
            Form::Arithmetic(Operator::Divide, left, right)
                if left.type_.is_integer() && right.type_.is_integer() =>
            {
                let (left, right) = (self.integer(left)?, self.integer(right)?);
                code(move |state| quotient(left.get(state)?, right.get(state)?))
            }
            &Form::Arithmetic(operator, ref left, ref right) => {
                let (left, right) = (self.fraction(left)?, self.fraction(right)?);
                code(move |state| apply(operator, left(state)?, right(state)?))
            }
            Form::Negate(operand) => {
                let operand = self.fraction(operand)?;
                code(move |state| operand(state).and_then(|(a, b)| Some((a.checked_neg()?, b))))
            }
            Form::Logic(connective, operands) => {
                let (decider, operands) = (connective.decider(), self.fractions(operands)?);
                code(move |state| {
                    let mut value = (0, 1);
                    for operand in &operands {
                        value = operand(state)?;
                        if (value.0 != 0) == decider {
                            break;
                        }
                    }
                    Some(value)
                })
            }
            Form::Choice(parts) => {
                let (condition, branches) = (self.truth(&parts[0])?, self.fractions(&parts[1..])?);
                code(move |state| branches[usize::from(condition.get(state)? == 0)](state))
            }
            Form::Call(Function::Abs, arguments) => {
                let operand = self.fraction(&arguments[0])?;
                code(move |state| operand(state).and_then(|(a, b)| Some((a.checked_abs()?, b))))
            }
            &Form::Call(function, ref arguments) if arguments.len() > 1 => {
                let arguments = self.fractions(arguments)?;
                code(move |state| {
                    arguments
                        .iter()
                        .try_fold((0, 0), |total, next| fold(function, total, next(state)?))
                })
            }
            &Form::Call(function, ref arguments) => {
                let total = [self.new_register()?, self.new_register()?];
                let run = self.feed(&arguments[0], Sink::FoldFractions(function, total))?;
                code(move |state| {
                    (*state.register(total[0]), *state.register(total[1])) =
                        (0, (function == Function::Sum).into());
                    run(state)?;
                    Some((*state.register(total[0]), *state.register(total[1])))
                        .filter(|total| total.1 != 0)
                })
            }
            _ => return None,
        })
    }

    pub fn fraction_relation(
        &mut self,
        left: &Node,
        relation: Relation,
        right: &Node,
    ) -> Option<Int> {
        let (left, right) = (self.fraction(left)?, self.fraction(right)?);
        Some(Int::of(move |state| {
            Some(relation.accepts(order(left(state)?, right(state)?)).into())
        }))
    }

    pub fn floor_of_quotient(&mut self, left: &Node, right: &Node) -> Option<Int> {
        let (left, right) = (self.fraction(left)?, self.fraction(right)?);
        Some(Int::of(move |state| {
            Some(apply(Operator::FloorDivide, left(state)?, right(state)?)?.0)
        }))
    }

    pub fn rounded(&mut self, node: &Node, is_upward: bool) -> Option<Int> {
        let value = self.fraction(node)?;
        Some(Int::of(move |state| {
            let (whole, rest) = value(state).and_then(|(a, b)| div_mod(a, b))?;
            Some(whole + i64::from(is_upward && rest != 0))
        }))
    }

    /// The value if it is an integer, and otherwise one that no list or semigroup has.
    pub fn whole_or_absent(&mut self, node: &Node) -> Option<Int> {
        let value = self.fraction(node)?;
        Some(Int::of(move |state| {
            let (whole, rest) = value(state).and_then(|(a, b)| div_mod(a, b))?;
            Some(if rest == 0 { whole } else { i64::MIN })
        }))
    }
}
