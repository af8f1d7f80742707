//! Builds the nodes of operators, if their operands' types fit.

use super::mistake::{Mistake, quoted};
use crate::language::plain;
use crate::language::syntax::{
    Collection, Connective, Form, Node, Number, Operator, Place, Relation, Type,
};
use crate::model::invariant::{Invariant, ValueType};

pub(super) type Built = Result<Node, Mistake>;

fn between(first: &Node, last: &Node) -> Place {
    first.place.start..last.place.end
}

fn described(type_: &Type) -> &'static str {
    match type_ {
        Type::Number(_) => "a number",
        Type::Many(Collection::List, item) if !item.is_number() => "a list of lists",
        Type::Many(Collection::List, _) => "a list",
        Type::Many(Collection::Set, item) if !item.is_number() => "a set of lists",
        Type::Many(Collection::Set, _) => "a set",
        Type::Many(Collection::Generator, item) if !item.is_number() => "a generator of lists",
        Type::Many(Collection::Generator, _) => "a generator expression",
        Type::Semigroup | Type::Points => "the semigroup",
        Type::Ideal => "an ideal",
    }
}

/// Says that `node` is not the `wanted` thing.
pub(super) fn misfit(node: &Node, wanted: &str, cure: &str) -> Mistake {
    let cure = match node.type_ {
        Type::Semigroup => "test `x in S`, or use `small_elements`, its members from 0 to c",
        Type::Ideal => {
            "test `x in I`, or take `min(I)`, `generators_of(I)` or the list `difference(I, J)`"
        }
        Type::Points => "test a point, as in `[1, 0] in S`",
        _ => cure,
    };
    let (name, found) = (quoted(&node.to_string()), described(&node.type_));
    Mistake::at(node.place.clone(), format!("{name} is {found}, but {wanted} belongs here; {cure}"))
}

pub(super) fn number(node: &Node) -> Result<Number, Mistake> {
    let cure = match node.type_ {
        Type::Number(sort) => return Ok(sort),
        _ if matches!(&node.form, Form::Items(items) if items.len() == 1) => {
            "only round brackets group, as in `2^(g - 1)`, and the integer part is `floor(x)`"
        }
        Type::Many(Collection::List, _) if matches!(&node.form, Form::Items(items) if items.len() == 2) => {
            "the greatest common divisor is `gcd(a, b)`, and one of two values is `x in {a, b}`"
        }
        Type::Many(Collection::Generator, _) => "put `sum`, `any`, `all`, `min` or `max` before it",
        Type::Many(Collection::Set, _) => "take its `len(...)`, `sum(...)` or `max(...)`",
        _ => "take its `len(...)`, `sum(...)` or `max(...)`, or one item with `[0]`",
    };
    Err(misfit(node, "a number", cure))
}

/// The type of the items of something to loop over.
pub(super) fn item(node: &Node) -> Result<&Type, Mistake> {
    let cure = match node.as_invariant() {
        Some(Invariant::EvenGaps) => "the list is `[x for x in gaps if x % 2 == 0]`",
        Some(Invariant::Children) => "the list is `[x for x in generators if x > F]`",
        _ => "use one such as `gaps`, `[1, 2]` or `range(n)`",
    };
    node.type_.item().ok_or_else(|| misfit(node, "a list", cure))
}

/// A list or a set, which unlike a generator is there all at once.
pub(super) fn stored(node: &Node) -> Result<(), Mistake> {
    item(node)?;
    match node.type_.collection() {
        Some(Collection::Generator) => Err(misfit(node, "a list", "put it in square brackets")),
        _ => Ok(()),
    }
}

/// What a list or a set can hold.
pub(super) fn storable(node: &Node) -> Result<(), Mistake> {
    match node.type_ {
        Type::Number(_) | Type::Many(Collection::List, _) => Ok(()),
        _ => Err(misfit(node, "a number or a list", "make it a list with `sorted(...)`")),
    }
}

fn join(first: &Type, second: &Type) -> Option<Type> {
    match (first, second) {
        (Type::Number(first), Type::Number(second)) => Some(Type::Number(*first.max(second))),
        _ if first.is_ideal() && second.is_ideal() => Some(Type::Ideal),
        (Type::Many(collection, first), Type::Many(other, second))
            if collection == other && *collection != Collection::Generator =>
        {
            Some(Type::Many(*collection, Box::new(join(first, second)?)))
        }
        _ => None,
    }
}

/// The type that covers `wanted` and that of `node`.
fn alike(wanted: &Type, node: &Node) -> Result<Type, Mistake> {
    if wanted.is_number() {
        number(node)?;
    }
    let cure = match (wanted.collection(), node.type_.collection()) {
        (Some(Collection::Set), Some(Collection::List | Collection::Generator)) => {
            "write `set(...)` around it"
        }
        (Some(Collection::List), Some(Collection::Set | Collection::Generator)) => {
            "write `sorted(...)` around it"
        }
        (None, Some(_)) if wanted.is_ideal() => {
            "write `ideal(...)` around it, or test its items with `all(x in I for x in ...)`"
        }
        _ => "make the two alike",
    };
    let name = if wanted.is_ideal() { "an ideal" } else { described(wanted) };
    join(wanted, &node.type_).ok_or_else(|| misfit(node, name, cure))
}

/// The type that covers two operands. Beside a number, it is the other that is at fault.
fn common(left: &Node, right: &Node) -> Result<Type, Mistake> {
    if right.type_.is_number() {
        number(left)?;
    } else if right.type_.is_ideal() && !left.type_.is_number() {
        return alike(&right.type_, left);
    } else if !left.type_.is_number() && !left.type_.is_ideal() {
        stored(left)?;
    }
    alike(&left.type_, right)
}

pub(super) fn invariant(invariant: Invariant, name: &'static str, place: Place) -> Node {
    let type_ = match invariant.value_type() {
        ValueType::Natural | ValueType::Integer => Type::INTEGER,
        ValueType::Fraction => Type::Number(Number::Fraction),
        ValueType::Truth => Type::TRUTH,
        ValueType::Pairs => {
            let pair = Type::Many(Collection::List, Box::new(Type::INTEGER));
            Type::Many(Collection::List, Box::new(pair))
        }
        ValueType::Ascending | ValueType::List => {
            Type::Many(Collection::List, Box::new(Type::INTEGER))
        }
        ValueType::Semigroup => Type::Semigroup,
    };
    Node::new(Form::Invariant(invariant, name), type_, place)
}

pub(super) fn negate(operand: Node, place: Place) -> Built {
    let sort = number(&operand)?.max(Number::Integer);
    Ok(Node::new(Form::Negate(Box::new(operand)), Type::Number(sort), place))
}

pub(super) fn not(mut operand: Node, place: Place) -> Built {
    number(&operand)?;
    if let Form::Compare(_, links) = &mut operand.form
        && let [(relation @ Relation::In, _)] = &mut links[..]
    {
        *relation = Relation::NotIn;
        return Ok(Node { place, ..operand });
    }
    Ok(Node::new(Form::Not(Box::new(operand)), Type::TRUTH, place))
}

pub(super) fn arithmetic(operator: Operator, left: Node, right: Node) -> Built {
    let type_ = match (operator, left.type_.collection()) {
        (Operator::Add, Some(Collection::List)) | (Operator::Subtract, Some(Collection::Set)) => {
            common(&left, &right)?
        }
        (Operator::Add, Some(Collection::Set)) if !right.type_.is_number() => {
            let cure = "the sumset is `{a + b for a in A for b in B}`";
            return Err(misfit(&left, "a number", cure));
        }
        (Operator::Subtract, Some(Collection::List)) if !right.type_.is_number() => {
            return Err(misfit(&left, "a set", "write `set(...) - set(...)`"));
        }
        _ => {
            let (first, second) = (number(&left)?, number(&right)?);
            Type::Number(match operator {
                Operator::Divide => Number::Fraction,
                Operator::FloorDivide => Number::Integer,
                Operator::Power => power(first, &right)?,
                _ => first.max(second).max(Number::Integer),
            })
        }
    };
    let place = between(&left, &right);
    Ok(Node::new(Form::Arithmetic(operator, Box::new(left), Box::new(right)), type_, place))
}

fn power(base: Number, exponent: &Node) -> Result<Number, Mistake> {
    match &exponent.form {
        Form::Invariant(name, _)
            if matches!(name.value_type(), ValueType::Integer | ValueType::Fraction) =>
        {
            Ok(Number::Fraction)
        }
        Form::Literal(_) | Form::Invariant(..) => Ok(base.max(Number::Integer)),
        _ if plain::constant(exponent).is_some_and(|value| !value.is_integer()) => {
            let message =
                "an exponent must be an integer; raise both sides to a power, as in `e^2 > m`";
            Err(Mistake::at(exponent.place.clone(), message))
        }
        _ => Ok(Number::Fraction),
    }
}

pub(super) fn compare(first: Node, links: Vec<(Relation, Node)>) -> Built {
    let mut left = &first;
    for (place, (relation, right)) in links.iter().enumerate() {
        if !relation.is_membership() {
            common(left, right)?;
        } else if right.type_ == Type::Points {
            let is_point = left.type_.collection() == Some(Collection::List)
                && left.type_.item().is_some_and(Type::is_number);
            let cure = "write its coordinates as a list, as in `[1, 0] in S`";
            is_point.then_some(()).ok_or_else(|| misfit(left, "a point", cure))?;
        } else if right.type_.is_ideal() {
            if left.type_.is_ideal() {
                let message = "`in` tests one number; for inclusion of ideals, write `I <= J`";
                return Err(Mistake::at(between(left, right), message));
            }
            let cure = "write `all(x in S for x in ...)`";
            left.type_.is_number().then_some(()).ok_or_else(|| misfit(left, "a number", cure))?;
        } else {
            alike(item(right)?, left)?;
        }
        let compares_ideals = right.type_.is_ideal() && !relation.is_membership();
        if place + 1 < links.len() && !right.type_.is_number() && !compares_ideals {
            stored(right)?;
        }
        left = right;
    }
    let place = between(&first, left);
    Ok(Node::new(Form::Compare(Box::new(first), links), Type::TRUTH, place))
}

/// Joins two or more numbers. Brackets around the same connective change nothing, so they go.
pub(in crate::language) fn connect(connective: Connective, operands: Vec<Node>) -> Node {
    let place = between(&operands[0], &operands[operands.len() - 1]);
    let type_ = operands.iter().fold(Type::TRUTH, |type_, operand| {
        join(&type_, &operand.type_).expect("the operands are numbers")
    });
    let flattened = operands.into_iter().flat_map(|operand| match operand.form {
        Form::Logic(inner, operands) if inner == connective => operands,
        _ => vec![operand],
    });
    Node::new(Form::Logic(connective, flattened.collect()), type_, place)
}

pub(super) fn choice(then: Node, condition: Node, otherwise: Node) -> Built {
    number(&condition)?;
    let (type_, place) = (common(&then, &otherwise)?, between(&then, &otherwise));
    Ok(Node::new(Form::Choice(Box::new([condition, then, otherwise])), type_, place))
}

pub(super) fn items(collection: Collection, items: Vec<Node>, place: Place) -> Built {
    let mut type_ = items.first().map_or(Type::INTEGER, |first| first.type_.clone());
    for item in &items {
        storable(item)?;
        type_ = alike(&type_, item)?;
    }
    Ok(Node::new(Form::Items(items), Type::Many(collection, Box::new(type_)), place))
}

fn indexable(node: &Node) -> Result<&Type, Mistake> {
    stored(node)?;
    match node.type_.collection() {
        Some(Collection::Set) => Err(misfit(node, "a list", "write `sorted(...)` around it")),
        _ => item(node),
    }
}

pub(super) fn index(list: Node, index: Node, place: Place) -> Built {
    let type_ = indexable(&list)?.clone();
    number(&index)?;
    Ok(Node::new(Form::Index(Box::new(list), Box::new(index)), type_, place))
}

pub(super) fn slice(list: Node, parts: [Option<Node>; 3], place: Place) -> Built {
    indexable(&list)?;
    parts.iter().flatten().try_for_each(|part| number(part).map(drop))?;
    let type_ = list.type_.clone();
    Ok(Node::new(Form::Slice(Box::new(list), Box::new(parts)), type_, place))
}
