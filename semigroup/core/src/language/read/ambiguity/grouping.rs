//! Arithmetic that a reader would group, or understand, otherwise than Python does.

use super::{Checked, source::Source};
use crate::language::plain::constant;
use crate::language::read::mistake::{Mistake, quoted};
use crate::language::syntax::Operator::{self, *};
use crate::language::syntax::{Form, Node, Type};

pub(super) fn check(source: &Source, node: &Node) -> Checked {
    let Form::Arithmetic(operator, left, right) = &node.form else { return Ok(()) };
    let open = |operand| open_operation(source, operand);
    let message = match (*operator, &left.form, &right.form) {
        (Power, ..) if left.type_ == Type::TRUTH => {
            "`^` is a power; between conditions, write `and`, or `!=` for exactly one of the two".into()
        }
        (Subtract, Form::Literal(first), Form::Literal(last)) if 0 < *first && first < last => format!(
            "this is a difference, and no range; write `{first} <= x <= {last}`, or `{}`",
            first - last
        ),
        (Divide, ..) if let Some((Power, _, exponent)) = open(left)
            && matches!(exponent.form, Form::Literal(1)) =>
        {
            "only the 1 is the exponent, and there are no roots; raise both sides to a power, as in `e^2 > m`".into()
        }
        // In `a + b mod n`, the modulus is written after all that it applies to.
        (Add | Subtract, ..) if let Some((Modulo, dividend, divisor)) = open(right)
            && (source.is_followed_by(dividend, "mod") || constant(dividend).is_some()) =>
        {
            both_groupings(source, [left, dividend, divisor])
        }
        _ if let Some((inner, first, middle)) = open(left)
            && takes_too_little(source, inner, first, *operator, left) =>
        {
            both_groupings(source, [first, middle, right])
        }
        _ => return Ok(()),
    };
    Err(Mistake::at(node.place.clone(), message))
}

/// The operator and the operands of arithmetic that is not in brackets.
fn open_operation<'a>(source: &Source, node: &'a Node) -> Option<(Operator, &'a Node, &'a Node)> {
    match &node.form {
        Form::Arithmetic(operator, left, right) if !source.is_bracketed(node) => {
            Some((*operator, left, right))
        }
        _ => None,
    }
}

/// Whether a divisor looks longer than it is, as in `F mod m + 1` or `F / 2*m`. `division` is the
/// left operand of `outer`, and has the operator `inner` after its `dividend`.
fn takes_too_little(
    source: &Source,
    inner: Operator,
    dividend: &Node,
    outer: Operator,
    division: &Node,
) -> bool {
    let spacing_misleads = source.is_spaced_after(dividend) && !source.is_spaced_after(division);
    match (inner, outer) {
        (Modulo, Modulo) => false,
        (Modulo, _) => source.is_followed_by(dividend, "mod") || spacing_misleads,
        (Divide | FloorDivide, Multiply) => spacing_misleads,
        _ => false,
    }
}

fn both_groupings(source: &Source, [first, middle, last]: [&Node; 3]) -> String {
    let between = |start: usize, end: usize| &source.text[start..end];
    let (start, end) = (first.place.start, last.place.end);
    let front = format!("({}){}", between(start, middle.place.end), between(middle.place.end, end));
    let back =
        format!("{}({})", between(start, middle.place.start), between(middle.place.start, end));
    format!("this can be read in two ways; write {} or {}", quoted(&front), quoted(&back))
}
