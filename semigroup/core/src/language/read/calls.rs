//! Builds the nodes of function calls, if their arguments fit.

use super::mistake::Mistake;
use super::typing::{Built, item, misfit, number, stored};
use crate::language::syntax::Function::{self, *};
use crate::language::syntax::{Collection, Form, Node, Number, Place, Type};

pub(super) fn usage(function: Function) -> &'static str {
    match function {
        Len => "one list, as in `len(gaps)`",
        Sum => "one list, as in `sum(gaps)` or `sum(x^2 for x in gaps)`",
        Min => "one list or ideal, or two or more numbers",
        Max | Gcd => "one list, or two or more numbers",
        Abs | Floor | Ceil => "one number",
        Any | All => "one list, such as `(x + 1 in S for x in generators)`",
        Range => "one to three numbers, as in `range(start, stop, step)`",
        Binomial => "two numbers, as in `binomial(e, 2)`",
        Set | Sorted => "one list",
    }
}

/// The sort of the numbers in a list.
pub(super) fn sort_within(list: &Node) -> Result<Number, Mistake> {
    match item(list)? {
        Type::Number(sort) => Ok(*sort),
        _ => Err(misfit(list, "a list of numbers", "take one number from each inner list")),
    }
}

pub(super) fn call(function: Function, mut arguments: Vec<Node>, place: Place) -> Built {
    let sort_of_all =
        || arguments.iter().try_fold(Number::Integer, |sort, next| Ok(number(next)?.max(sort)));
    let many = |collection, item: &Type| Type::Many(collection, Box::new(item.clone()));
    let type_ = match (function, &arguments[..]) {
        (Len, [list]) => stored(list).map(|()| Type::INTEGER)?,
        (Min, [ideal]) if ideal.type_.is_ideal() => Type::INTEGER,
        (Sum | Min | Max, [list]) => Type::Number(sort_within(list)?.max(Number::Integer)),
        (Gcd, [list]) => sort_within(list).map(|_| Type::INTEGER)?,
        (Any | All, [list]) => sort_within(list).map(|_| Type::TRUTH)?,
        (Min | Max, [_, _, ..]) | (Abs, [_]) => Type::Number(sort_of_all()?),
        (Gcd, [_, _, ..]) | (Floor | Ceil, [_]) | (Binomial, [_, _]) => {
            sort_of_all().map(|_| Type::INTEGER)?
        }
        (Range, [_] | [_, _] | [_, _, _]) => {
            sort_of_all().map(|_| many(Collection::List, &Type::INTEGER))?
        }
        (Set, [list]) => many(Collection::Set, item(list)?),
        (Sorted, [list]) => many(Collection::List, item(list)?),
        _ => {
            let (name, usage) = (function.name(), usage(function));
            return Err(Mistake::at(place, format!("`{name}` takes {usage}")));
        }
    };
    if function == Set && arguments[0].type_.collection() == Some(Collection::Generator) {
        return Ok(Node { type_, place, ..arguments.remove(0) });
    }
    Ok(Node::new(Form::Call(function, arguments), type_, place))
}
