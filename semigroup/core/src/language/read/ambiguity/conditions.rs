//! Numbers in the place of conditions. In Python `e == 3 or 4` always holds, because 4 is true.

use super::source::Source;
use super::{Checked, lists};
use crate::language::read::mistake::{Mistake, quoted};
use crate::language::syntax::{Clause, Connective, Form, Function, Node, Operator, Relation, Type};

pub(super) fn check(_: &Source, node: &Node) -> Checked {
    match &node.form {
        Form::Logic(connective, operands) => check_operands(*connective, operands),
        Form::Not(operand) => check_condition(operand),
        Form::Choice(parts) => check_condition(&parts[0]),
        Form::Comprehension(_, clauses) => clauses.iter().try_for_each(|clause| match clause {
            Clause::If(condition) => check_condition(condition),
            Clause::For(..) => Ok(()),
        }),
        Form::Call(Function::Any | Function::All, arguments) => check_items(&arguments[0]),
        Form::Compare(..) => {
            node.links().try_for_each(|(left, relation, right)| match &right.form {
                Form::Logic(Connective::Or, values) if right.type_ != Type::TRUTH => {
                    let cure = membership(left, relation, values.iter().collect());
                    cure.map_or(Ok(()), |cure| Err(not_a_condition(right, &cure)))
                }
                _ => Ok(()),
            })
        }
        _ => Ok(()),
    }
}

/// For the whole of a filter.
pub(super) fn check_whole(root: &Node) -> Checked {
    if root.as_invariant().is_none() || root.type_ == Type::TRUTH {
        return check_condition(root);
    }
    let cure = format!(
        "compare it, as in `{root} > 0`. In a shell, put the condition in quotes, or `<` and `>` \
         cut it short"
    );
    Err(not_a_condition(root, &cure))
}

fn not_a_condition(number: &Node, cure: &str) -> Mistake {
    let name = quoted(&number.to_string());
    Mistake::at(
        number.place.clone(),
        format!("{name} is a number, but a condition belongs here; {cure}"),
    )
}

/// A connective is left to the check of its own operands.
fn is_number(node: &Node) -> bool {
    node.type_ != Type::TRUTH && !matches!(node.form, Form::Logic(..))
}

fn comparisons_with_zero(number: &Node) -> String {
    let [zero, other] = ["==", "!="].map(|sign| match number.form {
        Form::Choice(_) => quoted(&format!("({number}) {sign} 0")),
        _ => quoted(&format!("{number} {sign} 0")),
    });
    format!("compare it, as in {zero} or {other}")
}

fn check_condition(node: &Node) -> Checked {
    if is_number(node) { Err(not_a_condition(node, &comparisons_with_zero(node))) } else { Ok(()) }
}

fn check_items(list: &Node) -> Checked {
    match &list.form {
        Form::Comprehension(item, _) => check_condition(item),
        Form::Items(items) => items.iter().try_for_each(check_condition),
        _ if list.type_.item() == Some(&Type::TRUTH) => Ok(()),
        _ => Err(Mistake::at(
            list.place.clone(),
            "`any` and `all` take conditions, and these are numbers; compare each, as in \
             `all(x > 0 for x in kunz)`",
        )),
    }
}

fn check_operands(connective: Connective, operands: &[Node]) -> Checked {
    let Some(place) = operands.iter().position(is_number) else { return Ok(()) };
    let number = &operands[place];
    let before = operands[..place].last().and_then(|before| before.links().last());
    let as_list = before.and_then(|(left, relation, right)| {
        let others = operands[place..].iter().take_while(|operand| is_number(operand));
        let is_choice = connective == Connective::Or || relation == Relation::Unequal;
        membership(left, relation, [right].into_iter().chain(others).collect())
            .filter(|_| is_choice)
    });
    let cure = as_list.unwrap_or_else(|| {
        let word = connective.symbol();
        format!("each side of `{word}` needs a comparison of its own, as in `e > 3 {word} t > 3`")
    });
    Err(not_a_condition(number, &cure))
}

/// The cure for a comparison with several values at once.
fn membership(left: &Node, relation: Relation, values: Vec<&Node>) -> Option<String> {
    let word = match relation {
        Relation::Equal => "in",
        Relation::Unequal => "not in",
        _ => return None,
    };
    // In `F = 1 or 2 mod 3`, the modulus belongs to both values.
    let mut has_modulus = false;
    for value in &values {
        value.visit(&mut |node| has_modulus |= node.operands(Operator::Modulo).is_some());
    }
    let items = values.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
    let list = match values[..] {
        [first, last] if lists::could_be_interval(left, first, last) => format!("{{{items}}}"),
        _ => format!("[{items}]"),
    };
    (!has_modulus).then(|| format!("write {}", quoted(&format!("{left} {word} {list}"))))
}
