//! Evaluates ideals and factorizations, on a semigroup of any size.

use super::fault::{Cause, Fault};
use super::machine::Machine;
use super::value::Value;
use crate::language::fraction::Exact;
use crate::language::limits::{MAX_ITEMS, WORK_PER_STEP};
use crate::language::syntax::{Algebraic, Form, Node, Operator};
use crate::model::invariant::Semigroup;
use crate::model::numerical::{IdealTable, SemigroupError, Work, apery_of, factorization};
use std::rc::Rc;

impl Machine<'_> {
    /// One that depends on no variable is computed once, however often a loop asks.
    pub fn ideal(&mut self, node: &Node) -> Result<Rc<IdealTable>, Fault> {
        self.spend(1, node)?;
        let place = std::ptr::from_ref(node);
        let is_new = match self.ideals.get(&place) {
            Some(Some(ideal)) => return Ok(ideal.clone()),
            seen => seen.is_none(),
        };
        self.spend_on_table(node)?;
        let ideal = match &node.form {
            Form::Choice(parts) => self.chosen(parts).and_then(|branch| self.ideal(branch))?,
            Form::Arithmetic(operator, left, right) => {
                self.ideal_arithmetic(node, *operator, left, right)?.into()
            }
            Form::Algebra(function, _, arguments) => {
                self.ideal_call(node, *function, arguments)?.into()
            }
            _ => IdealTable::of_semigroup(self.semigroup()).into(),
        };
        if is_new {
            self.ideals.insert(place, node.is_closed().then(|| ideal.clone()));
        }
        Ok(ideal)
    }

    /// Accounts for one pass over the table of an ideal.
    pub fn spend_on_table(&mut self, node: &Node) -> Result<(), Fault> {
        self.spend(self.semigroup().multiplicity(), node)
    }

    fn computed<T>(
        &mut self,
        node: &Node,
        compute: impl FnOnce(&dyn Semigroup, &mut Work) -> Result<T, SemigroupError>,
    ) -> Result<T, Fault> {
        let mut work = Work::default();
        let value = compute(self.semigroup(), &mut work);
        let value = value.map_err(|error| Cause::from(error).at(node))?;
        self.spend(work.done() / WORK_PER_STEP, node).map(|()| value)
    }

    fn ideal_arithmetic(
        &mut self,
        node: &Node,
        operator: Operator,
        left: &Node,
        right: &Node,
    ) -> Result<IdealTable, Fault> {
        let (ideal, number) = match (left.type_.is_ideal(), right.type_.is_ideal()) {
            (true, true) => {
                let (left, right) = (self.ideal(left)?, self.ideal(right)?);
                return self.computed(node, |s, work| match operator {
                    Operator::Add => left.sum(&right, s, work),
                    _ => left.minus(&right, s, work),
                });
            }
            (true, false) => (self.ideal(left)?, self.integer(right)?),
            _ => self.integer(left).and_then(|number| Ok((self.ideal(right)?, number)))?,
        };
        if operator == Operator::Multiply && number < 0 {
            return Err(Cause::NegativeCopies(number).at(node));
        }
        self.computed(node, |s, work| match operator {
            Operator::Add => ideal.shifted(number),
            Operator::Subtract => ideal.shifted(number.saturating_neg()),
            _ => ideal.multiple(number.unsigned_abs(), s, work),
        })
    }

    fn ideal_call(
        &mut self,
        node: &Node,
        function: Algebraic,
        arguments: &[Node],
    ) -> Result<IdealTable, Fault> {
        match function {
            Algebraic::MaximalIdeal => Ok(IdealTable::maximal(self.semigroup())),
            Algebraic::CanonicalIdeal => Ok(IdealTable::canonical(self.semigroup())),
            Algebraic::Ideal => {
                let (list, mut generators) = (&arguments[0], Vec::new());
                let mut size = 0;
                self.each(list, &mut |machine, item| {
                    machine.make_room(&mut size, &item, list)?;
                    let number = item.number();
                    let integer = number.integer_value();
                    generators.push(integer.ok_or_else(|| Cause::NotAnInteger(number).at(list))?);
                    Ok(true)
                })?;
                if generators.is_empty() {
                    return Err(Cause::EmptyList.at(node));
                }
                self.computed(node, |s, work| IdealTable::generated(s, &generators, work))
            }
            _ => {
                let (left, right) = (self.ideal(&arguments[0])?, self.ideal(&arguments[1])?);
                self.computed(node, |_, _| match function {
                    Algebraic::Union => Ok(left.union(&right)),
                    _ => left.intersection(&right),
                })
            }
        }
    }

    /// The argument of `call`, unless it is outside the natural numbers of 64 bits.
    fn natural(&mut self, call: &Node, argument: &Node) -> Result<u64, Fault> {
        match self.integer(argument)? {
            number @ ..0 => Err(Cause::NotAMember(number).at(call)),
            number => number.try_into().map_err(|_| {
                Cause::Refused("takes a member below 2^64; use a smaller one".into()).at(call)
            }),
        }
    }

    /// `order` or `denumerant`.
    pub fn algebraic_integer(
        &mut self,
        node: &Node,
        function: Algebraic,
        argument: &Node,
    ) -> Result<i128, Fault> {
        let member = self.natural(node, argument)?;
        let value = self.computed(node, |s, work| match function {
            Algebraic::Order => factorization::order(s, member, work).map(u128::from),
            _ => factorization::denumerant(s, member, work),
        })?;
        value.try_into().map_err(|_| Cause::Overflow.at(node))
    }

    pub fn algebraic_items(
        &mut self,
        node: &Node,
        function: Algebraic,
        arguments: &[Node],
    ) -> Result<Vec<Value>, Fault> {
        match function {
            Algebraic::Difference => {
                let (left, right) = (self.ideal(&arguments[0])?, self.ideal(&arguments[1])?);
                self.spend_on_table(node)?;
                check_length(left.count_outside(&right), node)?;
                values(left.outside(&right), node)
            }
            Algebraic::GeneratorsOf => {
                let ideal = self.ideal(&arguments[0])?;
                values(self.computed(node, |s, work| ideal.generators(s, work))?, node)
            }
            Algebraic::Lengths => {
                let member = self.natural(node, &arguments[0])?;
                values(
                    self.computed(node, |s, work| factorization::lengths(s, member, work))?,
                    node,
                )
            }
            _ => {
                let member = self.natural(node, &arguments[0])?;
                check_length(member.into(), node)?;
                values(self.computed(node, |s, _| apery_of(s, member))?, node)
            }
        }
    }

    /// The length of `difference(I, J)`, which needs no list.
    pub fn difference_length(&mut self, node: &Node, ideals: &[Node]) -> Result<i128, Fault> {
        let (left, right) = (self.ideal(&ideals[0])?, self.ideal(&ideals[1])?);
        self.spend_on_table(node).map(|()| left.count_outside(&right) as i128)
    }
}

fn check_length(length: u128, node: &Node) -> Result<(), Fault> {
    if length > MAX_ITEMS.into() { Err(Cause::TooManyItems.at(node)) } else { Ok(()) }
}

fn values(numbers: Vec<impl Into<i128>>, node: &Node) -> Result<Vec<Value>, Fault> {
    check_length(numbers.len() as u128, node)?;
    Ok(numbers.into_iter().map(|number| Value::Number(number.into().into())).collect())
}
