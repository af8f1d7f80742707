//! Compiles the body of an innermost loop to work on all the items at once, so that the cost of
//! calling a closure is paid for each operation and not for each item.

use super::arithmetic::{div_mod, gcd};
use super::compiler::{Compiler, is_light};
use super::lanes::LoopColumn;
use super::linear::Linear;
use super::state::State;
use crate::language::syntax::{Connective, Form, Function, Node, Operator, Relation, Type};

/// Takes the variables' values, leaves its own in the first of the other columns, and may use the
/// rest of them.
pub(super) type Operation =
    Box<dyn Fn(&mut State, &[LoopColumn], &mut [LoopColumn]) -> Option<()> + Send + Sync>;

/// Enough spare columns for this node.
pub(super) fn columns_needed(node: &Node) -> usize {
    3 * node.nesting
}

fn varies(node: &Node, slots: &[usize]) -> bool {
    slots.iter().any(|&slot| node.mentions(slot))
}

fn operation(
    run: impl Fn(&mut State, &[LoopColumn], &mut [LoopColumn]) -> Option<()> + Send + Sync + 'static,
) -> Option<Operation> {
    Some(Box::new(run))
}

fn unary(
    operand: Operation,
    apply: impl Fn(&mut State, &mut LoopColumn) -> Option<()> + Send + Sync + 'static,
) -> Option<Operation> {
    operation(move |state, x, columns| {
        operand(state, x, columns).and_then(|()| apply(state, &mut columns[0]))
    })
}

fn binary(
    left: Operation,
    right: Operation,
    apply: impl Fn(&mut LoopColumn, &LoopColumn) -> Option<()> + Send + Sync + 'static,
) -> Option<Operation> {
    operation(move |state, x, columns| {
        left(state, x, columns)?;
        let (result, rest) = columns.split_first_mut()?;
        right(state, x, rest)?;
        apply(result, &rest[0])
    })
}

fn add(total: &mut LoopColumn, factor: i64, term: &LoopColumn) -> Option<()> {
    let bound = total.bound + factor.abs() * term.bound;
    match factor {
        1 => total.combine(term, bound, i32::wrapping_add),
        -1 => total.combine(term, bound, i32::wrapping_sub),
        _ => total.combine(term, bound, |x, y| x.wrapping_add(y.wrapping_mul(factor as i32))),
    }
}

/// For an operation that may give up on some lane.
fn each_pair(
    left: &mut LoopColumn,
    right: &LoopColumn,
    apply: impl Fn(i64, i64) -> Option<i64>,
) -> Option<()> {
    let mut is_whole = true;
    left.combine(right, left.bound.max(right.bound), |x, y| {
        apply(x.into(), y.into()).unwrap_or_else(|| std::mem::take(&mut is_whole).into()) as i32
    })?;
    is_whole.then_some(())
}

/// Python's `//` or `%` by one number, as a product with its reciprocal.
#[inline(always)]
fn divide(column: &mut LoopColumn, divisor: i64, is_remainder: bool) -> Option<()> {
    if !(1..1 << 15).contains(&divisor) || column.bound >= 1 << 15 {
        return None;
    }
    // Rounding down commutes with x -> -1 - x. The product is exact for numbers of 15 bits.
    let (divisor, reciprocal) = (divisor as i32, u64::from((1_u32 << 31).div_ceil(divisor as u32)));
    let quotient = |x: i32| ((u64::from((x ^ x >> 31) as u32) * reciprocal) >> 31) as i32 ^ x >> 31;
    match is_remainder {
        true => column.map(divisor.into(), |x| x - quotient(x) * divisor),
        false => column.map(column.bound, quotient),
    }
}

impl Compiler {
    /// An integer that may depend on the variables in `slots`, each of which has a column.
    pub fn column(&mut self, node: &Node, slots: &[usize]) -> Option<Operation> {
        node.type_.is_integer().then_some(())?;
        self.column_sum(Linear::of(node), slots)
    }

    fn column_sum(&mut self, mut sum: Linear, slots: &[usize]) -> Option<Operation> {
        let factors = slots.iter().map(|&slot| sum.take(slot));
        let mut multiples: Vec<(i64, usize)> = factors.zip(0..).filter(|&(k, _)| k != 0).collect();
        let varying = sum.terms.extract_if(.., |term| varies(term.1, slots));
        let varying = varying.map(|(factor, node)| Some((factor, self.column_term(node, slots)?)));
        let mut terms: Vec<(i64, Operation)> = varying.collect::<Option<_>>()?;
        let rest = self.sum(&sum)?;
        // A term with nothing to multiply or add can be left where it arises.
        let first_term =
            terms.iter().position(|term| term.0 == 1).filter(|_| rest.as_constant() == Some(0));
        let start = match first_term {
            Some(place) => terms.remove(place).1,
            None => {
                let (k, variable) = multiples.pop().unwrap_or((0, 0));
                operation(move |state, x, columns| {
                    let (x, a) = (&x[variable], i32::try_from(rest.get(state)?).ok()?);
                    let bound = k.abs() * x.bound + i64::from(a).abs();
                    match k {
                        1 => columns[0].set(x, bound, |x| x.wrapping_add(a)),
                        _ => columns[0].set(x, bound, |x| x.wrapping_mul(k as i32).wrapping_add(a)),
                    }
                })?
            }
        };
        if terms.is_empty() && multiples.is_empty() {
            return Some(start);
        }
        operation(move |state, x, columns| {
            start(state, x, columns)?;
            let (total, spare) = columns.split_first_mut()?;
            multiples.iter().try_for_each(|&(k, variable)| add(total, k, &x[variable]))?;
            terms.iter().try_for_each(|(factor, term)| {
                term(state, x, spare).and_then(|()| add(total, *factor, &spare[0]))
            })
        })
    }

    fn column_term(&mut self, node: &Node, slots: &[usize]) -> Option<Operation> {
        match &node.form {
            Form::Arithmetic(operator, left, right) => {
                self.column_arithmetic(*operator, left, right, slots)
            }
            Form::Not(operand) => {
                unary(self.column(operand, slots)?, |_, x| x.map(1, |x| (x == 0).into()))
            }
            Form::Compare(first, links) => match &links[..] {
                [(relation, right)] => self.column_relation(first, *relation, right, slots),
                // Here and below, every lane takes every branch.
                [(relation, middle), (other, last)] if is_light(last) && middle.nesting <= 3 => {
                    binary(
                        self.column_relation(first, *relation, middle, slots)?,
                        self.column_relation(middle, *other, last, slots)?,
                        |x, y| x.combine(y, 1, |x, y| x & y),
                    )
                }
                _ => None,
            },
            Form::Logic(connective, operands) if operands[1..].iter().all(is_light) => self
                .column_fold(operands, slots, |all, next| match connective {
                    Connective::And => binary(all, next, |x, y| {
                        x.combine(y, y.bound, |x, y| if x == 0 { 0 } else { y })
                    }),
                    Connective::Or => binary(all, next, |x, y| {
                        x.combine(y, x.bound.max(y.bound), |x, y| if x == 0 { y } else { x })
                    }),
                }),
            Form::Choice(parts) if parts[1..].iter().all(is_light) => {
                let [condition, then, otherwise] =
                    parts.each_ref().map(|part| self.column(part, slots));
                let parts = [condition?, then?, otherwise?];
                operation(move |state, x, columns| {
                    (0..3).try_for_each(|place| parts[place](state, x, &mut columns[place..]))?;
                    let [condition, then, otherwise, ..] = columns else { return None };
                    let bound = then.bound.max(otherwise.bound);
                    then.combine(otherwise, 0, |x, y| x ^ y)?;
                    condition.combine(
                        then,
                        0,
                        |holds, change| if holds == 0 { 0 } else { change },
                    )?;
                    condition.combine(otherwise, bound, |change, y| change ^ y)
                })
            }
            Form::Index(list, index) if !varies(list, slots) => {
                let list = self.list(list)?;
                unary(self.column(index, slots)?, move |state, places| {
                    places.look_up(list.get(state)?)
                })
            }
            Form::Call(Function::Abs, arguments) => {
                unary(self.column(&arguments[0], slots)?, |_, x| x.map(x.bound, i32::wrapping_abs))
            }
            Form::Call(function, arguments) if arguments.len() > 1 => {
                self.column_fold(arguments, slots, |all, next| match function {
                    Function::Min => {
                        binary(all, next, |x, y| x.combine(y, x.bound.max(y.bound), i32::min))
                    }
                    Function::Max => {
                        binary(all, next, |x, y| x.combine(y, x.bound.max(y.bound), i32::max))
                    }
                    Function::Gcd => binary(all, next, |x, y| each_pair(x, y, gcd)),
                    _ => None,
                })
            }
            _ => None,
        }
    }

    fn column_fold(
        &mut self,
        nodes: &[Node],
        slots: &[usize],
        join: impl Fn(Operation, Operation) -> Option<Operation>,
    ) -> Option<Operation> {
        // Each operand is one more closure deep.
        let first = self.column(&nodes[0], slots).filter(|_| nodes.len() <= 16)?;
        nodes[1..].iter().try_fold(first, |all, next| join(all, self.column(next, slots)?))
    }

    fn column_arithmetic(
        &mut self,
        operator: Operator,
        left: &Node,
        right: &Node,
        slots: &[usize],
    ) -> Option<Operation> {
        let left = self.column(left, slots)?;
        let is_remainder = operator == Operator::Modulo;
        match operator {
            Operator::Multiply => binary(left, self.column(right, slots)?, |x, y| {
                x.combine(y, x.bound * y.bound, i32::wrapping_mul)
            }),
            Operator::Power => match right.form {
                Form::Literal(2) => unary(left, |_, x| x.map(x.bound.pow(2), |x| x * x)),
                Form::Literal(3) => {
                    unary(left, |_, x| x.map(x.bound.checked_pow(3)?, |x| x * x * x))
                }
                _ => None,
            },
            Operator::FloorDivide | Operator::Modulo if varies(right, slots) => {
                binary(left, self.column(right, slots)?, move |x, y| {
                    each_pair(x, y, |x, y| {
                        div_mod(x, y).map(|both| if is_remainder { both.1 } else { both.0 })
                    })
                })
            }
            Operator::FloorDivide | Operator::Modulo => {
                let divisor = self.integer(right)?;
                unary(left, move |state, x| divide(x, divisor.get(state)?, is_remainder))
            }
            _ => None,
        }
    }

    fn column_relation(
        &mut self,
        left: &Node,
        relation: Relation,
        right: &Node,
        slots: &[usize],
    ) -> Option<Operation> {
        if !relation.is_membership() {
            (left.type_.is_integer() && right.type_.is_integer()).then_some(())?;
            let difference = self.column_sum(Linear::difference(left, right), slots)?;
            return unary(difference, move |_, x| match relation {
                Relation::Equal => x.map(1, |x| (x == 0).into()),
                Relation::Unequal => x.map(1, |x| (x != 0).into()),
                Relation::Less => x.map(1, |x| (x < 0).into()),
                Relation::AtMost => x.map(1, |x| (x <= 0).into()),
                Relation::Greater => x.map(1, |x| (x > 0).into()),
                _ => x.map(1, |x| (x >= 0).into()),
            });
        }
        let (left, wanted) = (self.column(left, slots)?, relation == Relation::In);
        if right.type_ == Type::Semigroup {
            return unary(left, move |state, x| {
                let gaps = state.semigroup.gaps;
                let words = [0, !gaps as u64, !(gaps >> 64) as u64, u64::MAX];
                x.map(1, |x| {
                    ((words[((x >> 6).clamp(-1, 2) + 1) as usize] >> (x & 63) & 1 == 1) == wanted)
                        .into()
                })
            });
        }
        let right = Some(right).filter(|right| !varies(right, slots))?;
        if right.type_ == Type::Ideal {
            let ideal = self.ideal(right)?;
            return unary(left, move |state, x| {
                let ideal = ideal.get(state)?;
                x.map(1, |x| (ideal.contains(x.into()) == wanted).into())
            });
        }
        let set = self.wide(right)?;
        unary(left, move |state, x| {
            let set = set(state)?;
            x.map(1, |x| (set.has(x.into()) == wanted).into())
        })
    }
}
