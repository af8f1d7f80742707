//! Finds the conditions that settle single integers, so that a route can start from those.

use super::expression::Expression;
use super::fraction::Exact;
use super::plain::constant;
use super::syntax::{Clause, Form, Function, Node, Relation};
use crate::model::invariant::Invariant::{self, *};

/// Something that holds for every semigroup that meets a condition.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Demand {
    Member(u32),
    Gap(u32),
    /// All of them, in any order.
    PseudoFrobeniusNumbers(Vec<u32>),
    Irreducible,
}

fn natural(node: &Node) -> Option<u32> {
    constant(node)?.integer_value()?.try_into().ok()
}

fn naturals(list: &Node) -> Option<Vec<u32>> {
    if let Form::Items(items) = &list.form { items.iter().map(natural).collect() } else { None }
}

/// The invariant in `list` or `set(list)`.
fn named(node: &Node) -> Option<Invariant> {
    match &node.form {
        Form::Call(Function::Set, arguments) => arguments[0].as_invariant(),
        _ => node.as_invariant(),
    }
}

/// What `x relation list` demands of a natural number x.
fn of_test(relation: Relation, list: &Node) -> Option<fn(u32) -> Demand> {
    match (relation, named(list)?) {
        (Relation::In, Members | Generators | SmallElements) | (Relation::NotIn, Gaps) => {
            Some(Demand::Member)
        }
        (Relation::In, Gaps | SpecialGaps | PseudoFrobenius) | (Relation::NotIn, Members) => {
            Some(Demand::Gap)
        }
        _ => None,
    }
}

fn of_link(left: &Node, relation: Relation, right: &Node) -> Option<Vec<Demand>> {
    if relation != Relation::Equal {
        return Some(vec![of_test(relation, right)?(natural(left)?)]);
    }
    let (list, written) = if named(left).is_some() { (left, right) } else { (right, left) };
    match named(list)? {
        PseudoFrobenius => Some(vec![Demand::PseudoFrobeniusNumbers(naturals(written)?)]),
        Type => (natural(written)? == 1).then(|| vec![Demand::Irreducible]),
        _ => Some(naturals(written)?.into_iter().map(of_test(Relation::In, list)?).collect()),
    }
}

/// For `all(x in S for x in [...])` and its like.
fn of_all(generator: &Node) -> Option<Vec<Demand>> {
    let Form::Comprehension(test, clauses) = &generator.form else { return None };
    let ([Clause::For(variable, list)], [(x, relation, set)]) =
        (&clauses[..], &test.links().collect::<Vec<_>>()[..])
    else {
        return None;
    };
    let demand = of_test(*relation, set).filter(|_| x.as_slot() == Some(variable.slot))?;
    Some(naturals(list)?.into_iter().map(demand).collect())
}

impl Expression {
    /// What a condition's form shows that it demands. Released trees branch on the integers that
    /// these leave open, so a new form needs a new version of the route `forced`.
    pub fn demands(&self) -> Vec<Demand> {
        match &self.root.form {
            Form::Invariant(Symmetric | PseudoSymmetric | Irreducible, _) => {
                vec![Demand::Irreducible]
            }
            Form::Call(Function::All, arguments) => of_all(&arguments[0]).unwrap_or_default(),
            _ => self
                .root
                .links()
                .filter_map(|(left, own, right)| of_link(left, own, right))
                .flatten()
                .collect(),
        }
    }
}
