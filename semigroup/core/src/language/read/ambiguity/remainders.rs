//! Congruences. `F = 1 mod 3` would compare F with the remainder of 1, and so say that F is 1.

use super::Checked;
use super::source::{Source, enclosed};
use crate::language::fraction::Fraction;
use crate::language::plain::constant;
use crate::language::read::mistake::{Mistake, quoted};
use crate::language::syntax::{Form, Node, Operator, Relation};

pub(super) fn check(source: &Source, node: &Node) -> Checked {
    node.links().try_for_each(|(left, relation, right)| match (relation, &right.form) {
        (Relation::Equal | Relation::Unequal, _) => {
            check_congruence(source, left, relation, right)?;
            check_residue(left, relation, right)?;
            check_residue(right, relation, left)
        }
        (Relation::In | Relation::NotIn, Form::Items(items)) => {
            let relation =
                if relation == Relation::In { Relation::Equal } else { Relation::Unequal };
            items.iter().try_for_each(|item| {
                check_congruence(source, left, relation, item)?;
                check_residue(left, relation, item)
            })
        }
        _ => Ok(()),
    })
}

/// The dividend of a remainder that no brackets inside `node` enclose.
fn open_dividend<'a>(source: &Source, node: &'a Node) -> Option<&'a Node> {
    match &node.form {
        Form::Arithmetic(Operator::Modulo, dividend, _) => Some(dividend),
        Form::Arithmetic(_, left, right) => [left, right]
            .into_iter()
            .filter(|operand| !source.is_bracketed(operand))
            .find_map(|operand| open_dividend(source, operand)),
        _ => None,
    }
}

fn check_congruence(source: &Source, left: &Node, relation: Relation, right: &Node) -> Checked {
    let (Some(dividend), Form::Arithmetic(_, first, last)) =
        (open_dividend(source, right), &right.form)
    else {
        return Ok(());
    };
    let is_congruence = constant(dividend).is_some()
        || source.is_followed_by(dividend, "mod") && !source.is_bracketed(right);
    // With a residue on the left, both readings agree. `check_residue` sees to a constant's size.
    let is_residue = left.operands(Operator::Modulo).is_some()
        || constant(left).is_some_and(|value| value == Fraction::ZERO || constant(last).is_some());
    if !is_congruence || is_residue {
        return Ok(());
    }
    let sign = source.sign_after(dividend);
    let (residue, modulus) =
        (&source.text[first.place.start..sign.start], &source.text[sign.end..last.place.end]);
    let message = format!(
        "{} takes the remainder of the right side alone; for a congruence, write {}. To compare \
         with a remainder, put that on the left",
        quoted(&source.text[sign]),
        congruence(source.typed(left), relation, residue.trim(), modulus.trim())
    );
    Err(Mistake::at(right.place.clone(), message))
}

/// Refuses a constant that a remainder can never be.
pub(super) fn check_residue(remainder: &Node, relation: Relation, other: &Node) -> Checked {
    let (Some((dividend, divisor)), Some(value)) =
        (remainder.operands(Operator::Modulo), constant(other))
    else {
        return Ok(());
    };
    let is_impossible = match constant(divisor) {
        Some(modulus) => modulus > Fraction::ZERO && !(Fraction::ZERO..modulus).contains(&value),
        None => value < Fraction::ZERO && !matches!(divisor.form, Form::Negate(_)),
    };
    if !is_impossible {
        return Ok(());
    }
    let message = format!(
        "a remainder is at least 0 and below its modulus, so it is never {value}; for a congruence, \
         write {}",
        congruence(&dividend.to_string(), relation, &value.to_string(), &divisor.to_string())
    );
    Err(Mistake::at(other.place.clone(), message))
}

/// How to say that `value` is congruent to `residue`, in backticks.
fn congruence(value: &str, relation: Relation, residue: &str, modulus: &str) -> String {
    let (sign, divisor) = (relation.symbol(), enclosed(modulus));
    let direct =
        |residue: i128| quoted(&format!("{} % {divisor} {sign} {residue}", enclosed(value)));
    let shifted = |shift: String| quoted(&format!("({value} {shift}) % {divisor} {sign} 0"));
    match (residue.parse::<i128>(), modulus.parse::<i128>()) {
        (Ok(residue), Ok(modulus @ 1..)) => direct(residue.rem_euclid(modulus)),
        (Ok(0), _) => direct(0),
        (Ok(residue @ ..0), _) => shifted(format!("+ {}", residue.unsigned_abs())),
        (Ok(residue), _) => format!(
            "{}, which is {} if the modulus is above {residue}",
            shifted(format!("- {residue}")),
            direct(residue)
        ),
        (Err(_), _) => shifted(format!("- {}", enclosed(residue))),
    }
}
