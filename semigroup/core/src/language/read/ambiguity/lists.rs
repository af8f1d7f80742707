//! Python's lists, where a reader would see an interval, a set or a sumset.

use super::{Checked, source::Source};
use crate::language::fraction::{Exact, Fraction};
use crate::language::plain::constant;
use crate::language::read::mistake::{Mistake, quoted};
use crate::language::read::typing;
use crate::language::syntax::{
    Algebraic, Clause, Collection, Form, Node, Operator, Relation, Type,
};
use crate::model::invariant::{Invariant::*, ValueType};

fn is_list(node: &Node) -> bool {
    node.type_.collection() == Some(Collection::List)
}

/// Whether the interval from `first` to `last` may hold a value of `sought` besides its ends.
pub(super) fn could_be_interval(sought: &Node, first: &Node, last: &Node) -> bool {
    sought.type_.is_number() && !has_nothing_between(first, last, sought.type_.is_integer())
}

fn has_nothing_between(first: &Node, last: &Node, only_integers: bool) -> bool {
    let (Some(first), Some(last)) = (constant(first), constant(last)) else { return false };
    let is_next = first.integer_value().is_some() && first.plus(Fraction::ONE) == Some(last);
    last <= first || only_integers && is_next
}

/// The ends of `[a, b]` or `(a, b)`. A comma after b shows that it is a list.
fn ends<'a>(source: &Source, list: &'a Node) -> Option<(&'a Node, &'a Node)> {
    let Form::Items(items) = &list.form else { return None };
    let [first, last] = &items[..] else { return None };
    (is_list(list) && first.type_.is_number() && !source.is_followed_by(last, ","))
        .then_some((first, last))
}

pub(super) fn check_interval(source: &Source, node: &Node) -> Checked {
    let refuse = |list: &Node, two: String, all: String| {
        let (name, two, all) = (quoted(source.typed(list)), quoted(&two), quoted(&all));
        let message = format!(
            "{name} could be two values or an interval; write {two} for the two, or {all} for the \
             closed interval"
        );
        Err(Mistake::at(list.place.clone(), message))
    };
    for (sought, relation, list) in node.links().filter(|link| link.1.is_membership()) {
        if let Some((first, last)) = ends(source, list)
            && could_be_interval(sought, first, last)
        {
            let (sought, not) =
                (source.typed(sought), if relation == Relation::In { "" } else { "not " });
            let two = format!("{sought} {not}in {{{first}, {last}}}");
            return refuse(list, two, format!("{not}{first} <= {sought} <= {last}"));
        }
    }
    let Form::Comprehension(_, clauses) = &node.form else { return Ok(()) };
    for clause in clauses {
        if let Clause::For(_, list) = clause
            && let Some((first, last)) = ends(source, list)
            && !has_nothing_between(first, last, true)
        {
            return refuse(
                list,
                format!("[{first}, {last},]"),
                format!("range({first}, {last} + 1)"),
            );
        }
    }
    Ok(())
}

/// Refuses `[F / 2]` and `(F, m)` as columns, which look like an integer part and a gcd.
pub(super) fn check_column(source: &Source, root: &Node) -> Checked {
    match &root.form {
        Form::Items(items) if items.len() == 1 || source.is_bracketed(root) => {
            typing::number(root).map(drop)
        }
        _ => Ok(()),
    }
}

pub(super) fn check_comparison(_: &Source, node: &Node) -> Checked {
    let is_written_out = |list: &Node| matches!(list.form, Form::Items(_));
    node.links().filter(|(left, ..)| is_list(left)).try_for_each(|(left, relation, right)| {
        match relation {
            Relation::In | Relation::NotIn => Ok(()),
            Relation::Equal | Relation::Unequal => {
                check_order(left, right).and(check_order(right, left))
            }
            _ if is_written_out(left) && is_written_out(right) => Ok(()),
            _ => {
                let sign = relation.symbol();
                let message = format!(
                    "`{sign}` would order these lists as a dictionary does; for inclusion write \
                     `set(A) {sign} set(B)`, and for that order `[A] {sign} [B]`"
                );
                Err(Mistake::at(node.place.clone(), message))
            }
        }
    })
}

/// Refuses written items in an order that the named list never has.
pub(super) fn check_order(named: &Node, written: &Node) -> Checked {
    let (invariant, Form::Items(items)) = (named.as_invariant(), &written.form) else {
        return Ok(());
    };
    let (ascends, is_by_residue) = match named.form {
        Form::Invariant(name, _) => (name.value_type() == ValueType::Ascending, name == Apery),
        Form::Algebra(name, ..) => (name != Algebraic::AperyOf, name == Algebraic::AperyOf),
        _ => return Ok(()),
    };
    let order = if ascends {
        let ends_in_frobenius = matches!(invariant, Some(Gaps | PseudoFrobenius | SpecialGaps));
        let descends = items.windows(2).any(|pair| {
            constant(&pair[0]).zip(constant(&pair[1])).is_some_and(|(first, next)| first > next)
                || ends_in_frobenius && pair[0].as_invariant() == Some(Frobenius)
                || invariant == Some(Generators) && pair[1].as_invariant() == Some(Multiplicity)
        });
        descends.then_some("ascends")
    } else {
        let is_misplaced = |(residue, item)| {
            let value = constant(item).and_then(Fraction::integer_value);
            value.is_some_and(|value| value.rem_euclid(items.len() as i128) != residue)
        };
        (is_by_residue && (0..).zip(items).any(is_misplaced)).then_some("goes by residue")
    };
    order.map_or(Ok(()), |order| {
        let message = format!(
            "`{named}` {order}, so it is never this list; for any order, compare `set({named})` \
             with `{{...}}`"
        );
        Err(Mistake::at(written.place.clone(), message))
    })
}

pub(super) fn check_arithmetic(source: &Source, node: &Node) -> Checked {
    let Form::Arithmetic(operator, left, right) = &node.form else { return Ok(()) };
    let is_built = |list: &Node| {
        matches!(list.form, Form::Items(_) | Form::Comprehension(..) | Form::Arithmetic(..))
    };
    let message = match operator {
        // A definition for any ideal may be given S.
        Operator::Multiply
            if [left, right].iter().any(|own| own.as_invariant() == Some(Members)) =>
        {
            "`n * S` would add up n copies of S, which is S again; x is n times a member if \
             `x / n in S`, and the sums of n positive members are `n * M`"
        }
        _ if node.type_.is_number() || node.type_.is_ideal() => return Ok(()),
        Operator::Add
            if source.is_generalized && node.type_.item().is_some_and(Type::is_number) =>
        {
            "`+` would join these points end to end; their sum is `[x[i] + y[i] for i in range(d)]`"
        }
        Operator::Add
            if left.to_string() == right.to_string() || !is_built(left) && !is_built(right) =>
        {
            "`+` would join these lists end to end; the sumset is `{a + b for a in A for b in B}`, \
             and to join them write `A + [x for x in B]`"
        }
        Operator::Subtract if left.to_string() == right.to_string() => {
            "`-` would take a set away from itself; its differences are `{a - b for a in A for b in A}`"
        }
        _ => return Ok(()),
    };
    Err(Mistake::at(node.place.clone(), message))
}
