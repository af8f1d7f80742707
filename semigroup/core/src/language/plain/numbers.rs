//! Evaluates the parts that are numbers.

use super::fault::{Cause, Fault};
use super::machine::Machine;
use super::value::Value;
use crate::language::fraction::{Exact, Fraction, binomial, whole};
use crate::language::syntax::{
    Algebraic, Collection, Form, Function, Node, Operator, Relation, Type,
};
use num_integer::Integer;
use num_traits::Zero;

pub(super) fn apply(
    operator: Operator,
    left: Fraction,
    right: Fraction,
) -> Result<Fraction, Cause> {
    match operator {
        Operator::Add => left.plus(right),
        Operator::Subtract => left.minus(right),
        Operator::Multiply => left.times(right),
        Operator::Power if left.is_zero() && right < Fraction::ZERO => {
            return Err(Cause::DivisionByZero);
        }
        Operator::Power => left.power(right.integer_value().ok_or(Cause::NotAnInteger(right))?),
        _ if right.is_zero() => return Err(Cause::DivisionByZero),
        Operator::Divide => left.over(right),
        Operator::FloorDivide => left.div_mod(right).map(|(quotient, _)| quotient),
        Operator::Modulo => left.div_mod(right).map(|(_, remainder)| remainder),
    }
    .ok_or(Cause::Overflow)
}

fn truth(holds: bool) -> Fraction {
    whole(holds.into())
}

fn integer(value: Fraction, node: &Node) -> Result<i128, Fault> {
    value.integer_value().ok_or_else(|| Cause::NotAnInteger(value).at(node))
}

impl Machine<'_> {
    pub fn number(&mut self, node: &Node) -> Result<Fraction, Fault> {
        self.spend(1, node)?;
        Ok(match &node.form {
            Form::Literal(value) => (*value).into(),
            Form::Invariant(invariant, _) => self.invariant(*invariant, node)?.number(),
            Form::Generalized(invariant, _) => self.generalized_invariant(*invariant).number(),
            Form::Variable(variable) => self.variables[variable.slot].number(),
            Form::Negate(operand) => {
                self.number(operand)?.negated().ok_or_else(|| Cause::Overflow.at(node))?
            }
            Form::Arithmetic(operator, left, right) => {
                apply(*operator, self.number(left)?, self.number(right)?).map_err(|cause| {
                    match cause {
                        Cause::NotAnInteger(_) => cause.at(right),
                        _ => cause.at(node),
                    }
                })?
            }
            Form::Compare(first, links) => truth(self.chain(first, links)?),
            Form::Not(operand) => truth(self.number(operand)?.is_zero()),
            Form::Logic(connective, operands) => {
                let mut value = Fraction::ZERO;
                for operand in operands {
                    value = self.number(operand)?;
                    if value.is_zero() != connective.decider() {
                        break;
                    }
                }
                value
            }
            Form::Choice(parts) => self.chosen(parts).and_then(|branch| self.number(branch))?,
            Form::Index(list, index) => self.item(node, list, index)?.number(),
            Form::Call(function, arguments) => self.call(node, *function, arguments)?,
            Form::Algebra(function, _, arguments) => {
                self.algebraic_integer(node, *function, &arguments[0])?.into()
            }
            Form::Items(_) | Form::Comprehension(..) | Form::Slice(..) => {
                unreachable!("the types were checked")
            }
        })
    }

    pub fn integer(&mut self, node: &Node) -> Result<i128, Fault> {
        integer(self.number(node)?, node)
    }

    pub fn chosen<'n>(&mut self, parts: &'n [Node; 3]) -> Result<&'n Node, Fault> {
        let [condition, then, otherwise] = parts;
        Ok(if self.number(condition)?.is_zero() { otherwise } else { then })
    }

    fn chain(&mut self, first: &Node, links: &[(Relation, Node)]) -> Result<bool, Fault> {
        let mut left = self.value(first)?;
        for (relation, node) in links {
            // A test of membership in `S` or in a generator needs no value, and ends its chain.
            if node.type_ == Type::Semigroup && relation.is_membership() {
                let x = left.number().integer_value().filter(|&x| x >= 0);
                let is_member = |x| u64::try_from(x).map_or(true, |x| self.is_member(x));
                return Ok(x.is_some_and(is_member) == (*relation == Relation::In));
            }
            if node.type_ == Type::Points {
                return Ok(self.has_point(left.items(), node)? == (*relation == Relation::In));
            }
            if node.type_.collection() == Some(Collection::Generator) {
                let is_absent = self.each(node, &mut |machine, item| {
                    machine.spend(item.size(), node).map(|()| item != left)
                })?;
                return Ok(is_absent == (*relation == Relation::NotIn));
            }
            let right = self.value(node)?;
            self.spend(right.size() - 1, node)?;
            if let Value::Ideal(_) = left {
                self.spend_on_table(node)?;
            }
            if !holds(*relation, &left, &right, node.type_.collection() == Some(Collection::Set)) {
                return Ok(false);
            }
            left = right;
        }
        Ok(true)
    }

    fn call(
        &mut self,
        node: &Node,
        function: Function,
        arguments: &[Node],
    ) -> Result<Fraction, Fault> {
        let overflow = || Cause::Overflow.at(node);
        let first = &arguments[0];
        Ok(match function {
            Function::Len if let Form::Algebra(Algebraic::Difference, _, ideals) = &first.form => {
                self.difference_length(first, ideals)?.into()
            }
            Function::Min if first.type_.is_ideal() => {
                self.spend_on_table(node)?;
                i128::from(self.ideal(first)?.min_element()).into()
            }
            Function::Len => (self.list(first)?.values.len() as i128).into(),
            Function::Abs => match self.number(first)? {
                value if *value.numer() < 0 => value.negated().ok_or_else(overflow)?,
                value => value,
            },
            Function::Floor => self.number(first)?.rounded_down().into(),
            Function::Ceil => self.number(first)?.rounded_up().into(),
            Function::Binomial => binomial(self.integer(first)?, self.integer(&arguments[1])?)
                .ok_or_else(overflow)?
                .into(),
            Function::Any => truth(!self.each(first, &mut |_, item| Ok(item.number().is_zero()))?),
            Function::All => truth(self.each(first, &mut |_, item| Ok(!item.number().is_zero()))?),
            Function::Sum | Function::Min | Function::Max | Function::Gcd => {
                self.fold(node, function, arguments)?
            }
            Function::Range | Function::Set | Function::Sorted => {
                unreachable!("the types were checked")
            }
        })
    }

    /// Combines the items of one list, or several numbers.
    fn fold(
        &mut self,
        node: &Node,
        function: Function,
        arguments: &[Node],
    ) -> Result<Fraction, Fault> {
        let mut total = matches!(function, Function::Sum | Function::Gcd).then_some(Fraction::ZERO);
        let mut include = |next: Fraction, source: &Node| {
            let before = total.unwrap_or(next);
            let after = match function {
                Function::Sum => before.plus(next),
                Function::Min => Some(before.min(next)),
                Function::Max => Some(before.max(next)),
                _ => {
                    let size = integer(next, source)?.unsigned_abs();
                    i128::try_from(size.gcd(&before.rounded_down().unsigned_abs()))
                        .ok()
                        .map(Fraction::from)
                }
            };
            total = Some(after.ok_or_else(|| Cause::Overflow.at(node))?);
            Ok(true)
        };
        if let [list] = arguments {
            let source = if let Form::Comprehension(item, _) = &list.form { item } else { list };
            self.each(list, &mut |_, item| include(item.number(), source))?;
        } else {
            for argument in arguments {
                include(self.number(argument)?, argument)?;
            }
        }
        total.ok_or_else(|| Cause::EmptyList.at(node))
    }
}

fn holds(relation: Relation, left: &Value, right: &Value, right_is_set: bool) -> bool {
    match (left, right) {
        (Value::Ideal(left), Value::Ideal(right)) => {
            return relation.accepts_inclusions(left.is_subset(right), right.is_subset(left));
        }
        (_, Value::Ideal(ideal)) => {
            let is_inside = left.number().integer_value().is_some_and(|x| ideal.contains(x));
            return is_inside == (relation == Relation::In);
        }
        _ => {}
    }
    if relation.is_membership() {
        return right.items().values.contains(left) == (relation == Relation::In);
    }
    if !right_is_set || matches!(relation, Relation::Equal | Relation::Unequal) {
        return relation.accepts(left.cmp(right));
    }
    // Sets are ordered by inclusion.
    let (left, right) = (&left.items().values, &right.items().values);
    let (small, large) = if left.len() <= right.len() { (left, right) } else { (right, left) };
    relation.accepts(left.len().cmp(&right.len()))
        && small.iter().all(|item| large.binary_search(item).is_ok())
}
