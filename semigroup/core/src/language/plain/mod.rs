//! The plain evaluator, which says what an expression means. Every fault comes from here.

mod algebra;
mod cell;
mod fault;
mod lists;
mod machine;
mod numbers;
mod value;

pub(crate) use cell::Cell;
pub(crate) use fault::Fault;
pub(crate) use machine::Subject;
pub(super) use value::{range_length, slice_places};

use super::datum::Datum;
use super::fraction::{Exact, Fraction};
use super::syntax::{Form, Node, Operator};
use machine::Machine;
use value::Value;

pub(super) fn evaluate(root: &Node, subject: Subject) -> Result<Fraction, Fault> {
    Machine::new(subject).number(root)
}

pub(super) fn evaluate_datum(root: &Node, subject: Subject) -> Result<Datum, Fault> {
    Ok(Machine::new(subject).value(root)?.to_datum(&root.type_))
}

/// The value of an expression that reads no semigroup, but variables from `first_slot` on.
pub(super) fn evaluate_with(
    root: &Node,
    first_slot: usize,
    values: &[Datum],
) -> Result<Datum, Fault> {
    let nothing = Cell::of_class(0, 0, 0);
    let mut machine = Machine::new(Subject::Cell(&nothing));
    machine.variables.resize(first_slot, Value::Number(Fraction::ZERO));
    machine.variables.extend(values.iter().map(Value::of_datum));
    Ok(machine.value(root)?.to_datum(&root.type_))
}

/// `None` where the evaluator fails.
pub(super) fn apply(operator: Operator, left: Fraction, right: Fraction) -> Option<Fraction> {
    numbers::apply(operator, left, right).ok()
}

/// The value of arithmetic on literals alone, if it has one.
pub(super) fn constant(node: &Node) -> Option<Fraction> {
    match &node.form {
        Form::Literal(value) => Some((*value).into()),
        Form::Negate(operand) => constant(operand)?.negated(),
        Form::Arithmetic(operator, left, right) => {
            apply(*operator, constant(left)?, constant(right)?)
        }
        _ => None,
    }
}

#[cfg(test)]
pub(super) fn steps_taken(root: &Node, semigroup: &dyn crate::model::invariant::Semigroup) -> u64 {
    let mut machine = Machine::new(Subject::One(semigroup));
    _ = machine.number(root);
    machine.steps
}
