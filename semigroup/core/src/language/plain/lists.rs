//! Evaluates the parts that are lists, sets and generators.

use super::fault::{Cause, Fault};
use super::machine::Machine;
use super::value::{Items, Value, range_length, slice_places};
use crate::language::fraction::Fraction;
use crate::language::limits::MAX_ITEMS;
use crate::language::syntax::{Clause, Collection, Form, Function, Node, Operator};
use num_traits::Zero;
use std::{collections::BTreeSet, rc::Rc};

/// Takes the next item, and says whether to go on.
type Sink<'s, 'a> = &'s mut dyn FnMut(&mut Machine<'a>, Value) -> Result<bool, Fault>;

impl<'a> Machine<'a> {
    pub fn value(&mut self, node: &Node) -> Result<Value, Fault> {
        if node.type_.is_number() {
            self.number(node).map(Value::Number)
        } else if node.type_.is_ideal() {
            self.ideal(node).map(Value::Ideal)
        } else {
            self.list(node).map(Value::Many)
        }
    }

    pub fn list(&mut self, node: &Node) -> Result<Rc<Items>, Fault> {
        self.spend(1, node)?;
        let mut items = Items::default();
        match &node.form {
            Form::Invariant(invariant, _) => {
                return Ok(self.invariant(*invariant, node)?.items().clone());
            }
            Form::Generalized(invariant, _) => {
                return Ok(self.generalized_invariant(*invariant).items().clone());
            }
            Form::Variable(variable) => return Ok(self.variables[variable.slot].items().clone()),
            Form::Choice(parts) => return self.chosen(parts).and_then(|branch| self.list(branch)),
            Form::Index(list, index) => return Ok(self.item(node, list, index)?.items().clone()),
            _ if node.type_.collection() == Some(Collection::Set) => {
                let mut distinct = BTreeSet::new();
                self.produce(node, &mut |machine, item| {
                    machine.spend(item.size(), node)?;
                    if distinct.insert(item.clone()) {
                        machine.make_room(&mut items.size, &item, node)?;
                    }
                    Ok(true)
                })?;
                items.values.extend(distinct);
            }
            _ => {
                self.produce(node, &mut |machine, item| {
                    machine.make_room(&mut items.size, &item, node)?;
                    items.values.push(item);
                    Ok(true)
                })?;
                if let Form::Call(Function::Sorted, _) = node.form {
                    items.values.sort_unstable();
                }
            }
        }
        Ok(Rc::new(items))
    }

    pub fn item(&mut self, node: &Node, list: &Node, index: &Node) -> Result<Value, Fault> {
        let (items, index) = (self.list(list)?, self.integer(index)?);
        let length = items.values.len();
        let place = usize::try_from(if index < 0 { index + length as i128 } else { index });
        let item = place.ok().and_then(|place| items.values.get(place));
        item.cloned().ok_or_else(|| Cause::NoSuchItem { index, length }.at(node))
    }

    /// Loops over a list, a set or a generator, and says whether it came to the end.
    pub fn each(&mut self, node: &Node, sink: Sink<'_, 'a>) -> Result<bool, Fault> {
        let sink: Sink =
            &mut |machine, item| machine.spend(1, node).and_then(|()| sink(machine, item));
        let is_range = matches!(node.form, Form::Call(Function::Range, _));
        if is_range || node.type_.collection() == Some(Collection::Generator) {
            return self.produce(node, sink);
        }
        let items = self.list(node)?;
        self.feed(items.values.iter().cloned(), sink)
    }

    fn feed(
        &mut self,
        items: impl Iterator<Item = Value>,
        sink: Sink<'_, 'a>,
    ) -> Result<bool, Fault> {
        for item in items {
            if !sink(self, item)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Hands over the items of a new collection as they arise.
    fn produce(&mut self, node: &Node, sink: Sink<'_, 'a>) -> Result<bool, Fault> {
        match &node.form {
            Form::Comprehension(item, clauses) => self.run(item, clauses, sink),
            Form::Items(items) => {
                for item in items {
                    self.value(item).and_then(|value| sink(self, value))?;
                }
                Ok(true)
            }
            Form::Arithmetic(operator, left, right) => {
                let (left, right) = (self.list(left)?, self.list(right)?);
                if *operator == Operator::Add {
                    return self.feed(left.values.iter().chain(&right.values).cloned(), sink);
                }
                self.spend(left.size, node)?;
                let rest =
                    left.values.iter().filter(|item| right.values.binary_search(item).is_err());
                self.feed(rest.cloned(), sink)
            }
            Form::Slice(list, parts) => {
                let items = self.list(list)?;
                let mut part =
                    |place: usize| parts[place].as_ref().map(|part| self.integer(part)).transpose();
                let (ends, step) = ([part(0)?, part(1)?], part(2)?.unwrap_or(1));
                if step == 0 {
                    return Err(Cause::ZeroStep.at(node));
                }
                let places = slice_places(items.values.len(), ends, step);
                self.feed(places.map(|place| items.values[place].clone()), sink)
            }
            Form::Call(Function::Range, arguments) => {
                let mut parts = [0, 0, 1];
                for (part, argument) in
                    parts[usize::from(arguments.len() == 1)..].iter_mut().zip(arguments)
                {
                    *part = self.integer(argument)?;
                }
                let [start, stop, step] = parts;
                if step == 0 {
                    return Err(Cause::ZeroStep.at(node));
                }
                let length = range_length(start, stop, step);
                if length > MAX_ITEMS.into() {
                    return Err(Cause::TooManyItems.at(node));
                }
                let numbers = std::iter::successors(Some(start), |number| number.checked_add(step));
                self.feed(
                    numbers.take(length as usize).map(|number| Value::Number(number.into())),
                    sink,
                )
            }
            Form::Algebra(function, _, arguments) => {
                let items = self.algebraic_items(node, *function, arguments)?;
                self.feed(items.into_iter(), sink)
            }
            Form::Call(_, arguments) => self.each(&arguments[0], sink),
            _ => unreachable!("the types were checked"),
        }
    }

    fn run(&mut self, item: &Node, clauses: &[Clause], sink: Sink<'_, 'a>) -> Result<bool, Fault> {
        match clauses {
            [] => self.value(item).and_then(|value| sink(self, value)),
            [Clause::If(condition), rest @ ..] => {
                Ok(self.number(condition)?.is_zero() || self.run(item, rest, sink)?)
            }
            [Clause::For(variable, list), rest @ ..] => {
                let slots = self.variables.len().max(variable.slot + 1);
                self.variables.resize(slots, Value::Number(Fraction::ZERO));
                self.each(list, &mut |machine, value| {
                    machine.variables[variable.slot] = value;
                    machine.run(item, rest, sink)
                })
            }
        }
    }
}
