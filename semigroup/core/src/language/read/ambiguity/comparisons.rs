//! Comparisons that chain, or that set unlike things side by side.

use super::{Checked, source::Source};
use crate::language::plain::constant;
use crate::language::read::mistake::{Mistake, quoted};
use crate::language::syntax::{Form, Node, Operator, Relation, Type};

const CHAIN: &str =
    "this would be read as one chain, in which each value is compared with the next";

pub(super) fn check_chain(source: &Source, node: &Node) -> Checked {
    use Relation::*;
    let links: Vec<_> = node.links().collect();
    let [_, inner @ .., _] = &links[..] else { return Ok(()) };
    let count = |sought: &[Relation]| links.iter().filter(|link| sought.contains(&link.1)).count();
    let is_truth = |side: &Node| side.type_ == Type::TRUTH;
    let joins_conditions = links.iter().any(|(left, _, right)| is_truth(left) != is_truth(right))
        || inner.iter().any(|(left, relation, right)| {
            matches!(relation, Equal | Unequal) && constant(left).or(constant(right)).is_some()
        });
    let has_wedge = links[1..].iter().any(|(middle, ..)| {
        let power = middle.operands(Operator::Power).filter(|_| !source.is_bracketed(middle));
        power.is_some_and(|(base, _)| source.is_spaced_after(base))
    });
    let cure = if count(&[Unequal]) > 1 {
        "for values that all differ, write `len({a, b, c}) == 3`, and else join two comparisons with `and`"
    } else if has_wedge {
        "`^` is a power, so write it without spaces, or join two conditions with `and`"
    } else if joins_conditions || count(&[Less, AtMost]) > 0 && count(&[Greater, AtLeast]) > 0 {
        "to compare conditions, put each in brackets, and else join the comparisons with `and`"
    } else {
        return Ok(());
    };
    Err(Mistake::at(node.place.clone(), format!("{CHAIN}; {cure}")))
}

pub(super) fn check_sides(_: &Source, node: &Node) -> Checked {
    let links = node.links().filter(|(_, relation, _)| !relation.is_membership());
    links
        .flat_map(|(left, relation, right)| [(left, relation, right), (right, relation, left)])
        .try_for_each(|(side, relation, other)| check_side(side, relation, other))
}

pub(super) fn check_side(side: &Node, relation: Relation, other: &Node) -> Checked {
    let is_bit = matches!(other.form, Form::Literal(0 | 1));
    let is_fraction = constant(other).is_some_and(|value| !value.is_integer());
    let (name, other_name) = (|| quoted(&side.to_string()), || quoted(&other.to_string()));
    let message = if side.type_ == Type::TRUTH && other.type_ != Type::TRUTH && !is_bit {
        format!(
            "{} is true or false, but it is compared with the number {}; join conditions with \
             `and`, or write `(1 if p else 0)` for a number",
            name(),
            other_name()
        )
    } else if side.type_.is_integer()
        && is_fraction
        && matches!(relation, Relation::Equal | Relation::Unequal)
    {
        format!(
            "{} is an integer, so it is never {}; for one of two values, write `x in {{a, b}}`",
            name(),
            other_name()
        )
    } else {
        return Ok(());
    };
    Err(Mistake::at(side.place.clone(), message))
}

/// Refuses `k = e - t` as a column, where it looks like a name for one.
pub(super) fn check_naming(source: &Source, root: &Node) -> Checked {
    match root.links().next() {
        Some((name, _, value))
            if name.as_invariant().is_some()
                && source.is_followed_by(name, "=")
                && constant(value).is_none() =>
        {
            let value = quoted(source.typed(value));
            let message = format!(
                "`=` gives no name; write {value} alone or with `as NAME` after it, or `==` for \
                 whether the two are equal"
            );
            Err(Mistake::at(source.sign_after(name), message))
        }
        _ => Ok(()),
    }
}
