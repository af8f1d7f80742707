//! Builds the nodes of ideals and factorizations, if their operands' types fit.

use super::calls::sort_within;
use super::mistake::Mistake;
use super::typing::{Built, misfit, number};
use crate::language::syntax::Algebraic::{self, *};
use crate::language::syntax::{Collection, Form, Node, Operator, Place, Type};

pub(super) fn usage(function: Algebraic) -> &'static str {
    match function {
        MaximalIdeal | CanonicalIdeal => "nothing",
        Ideal => "one list of generators, as in `ideal([0, 3])`",
        Intersection | Union | Difference => "two ideals, such as `S` and `2 * M`",
        GeneratorsOf => "one ideal, as in `generators_of(K)`",
        Lengths | Order | Denumerant | AperyOf => "one member of the semigroup, such as `c + m`",
    }
}

/// `name` is its canonical name here.
pub(super) fn call(
    function: Algebraic,
    name: &'static str,
    arguments: Vec<Node>,
    place: Place,
) -> Built {
    let integers = || Type::Many(Collection::List, Box::new(Type::INTEGER));
    let both = |cure| arguments.iter().try_for_each(|argument| ideal(argument, cure));
    let type_ = match (function, &arguments[..]) {
        (MaximalIdeal | CanonicalIdeal, []) => Type::Ideal,
        (Ideal, [list]) if list.type_.item().is_some() => sort_within(list).map(|_| Type::Ideal)?,
        (Intersection, [_, _]) => {
            both("for lists and sets, write `[x for x in A if x in B]`").map(|()| Type::Ideal)?
        }
        (Union, [_, _]) => {
            both("for lists, write `{x for L in [A, B] for x in L}`").map(|()| Type::Ideal)?
        }
        (Difference, [_, _]) => {
            both("for lists and sets, write `set(A) - set(B)`").map(|()| integers())?
        }
        (GeneratorsOf, [only]) => ideal(only, MAKE_ONE).map(|()| integers())?,
        (Lengths | AperyOf, [member]) if member.type_.is_number() => integers(),
        (Order | Denumerant, [member]) if member.type_.is_number() => Type::INTEGER,
        _ => return Err(Mistake::at(place, format!("`{name}` takes {}", usage(function)))),
    };
    Ok(Node::new(Form::Algebra(function, name, arguments), type_, place))
}

const MAKE_ONE: &str = "`ideal([0, 3])` is the one that those integers generate";

fn ideal(node: &Node, cure: &str) -> Result<(), Mistake> {
    if node.type_.is_ideal() { Ok(()) } else { Err(misfit(node, "an ideal", cure)) }
}

/// Arithmetic in which an operand is an ideal.
pub(super) fn arithmetic(operator: Operator, left: Node, right: Node) -> Built {
    let place = left.place.start..right.place.end;
    let other = if left.type_.is_ideal() { &right } else { &left };
    let refusal = match operator {
        Operator::Subtract if left.type_.is_number() => Some(
            "an ideal cannot be taken from a number; the ideal of the F - x with x not in S is `K`",
        ),
        Operator::Add | Operator::Subtract if !other.type_.is_number() => {
            let cure = "write `ideal(...)` around it for the ideal that it generates; the members \
                        other than 0 are `M`";
            ideal(other, cure).map(|()| None)?
        }
        Operator::Add | Operator::Subtract => None,
        Operator::Multiply if other.type_.is_ideal() => {
            Some("what is a product of ideals in a ring is their sum here; write `I + J`")
        }
        Operator::Multiply => number(other).map(|_| None)?,
        Operator::Power => Some("an ideal has no powers; the sum of n copies of I is `n * I`"),
        _ => Some(
            "ideals cannot be divided; the x with x + J inside I are `I - J`, and x is in the \
             quotient of S by d if `d * x in S`",
        ),
    };
    if let Some(message) = refusal {
        return Err(Mistake::at(place, message));
    }
    Ok(Node::new(Form::Arithmetic(operator, Box::new(left), Box::new(right)), Type::Ideal, place))
}
