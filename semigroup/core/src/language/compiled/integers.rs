//! Compiles integers and truth values.

use super::arithmetic::{div_mod, gcd};
use super::compiler::Compiler;
use super::linear::Linear;
use super::sink::Sink;
use super::state::{Code, Int};
use crate::language::fraction::binomial;
use crate::language::plain::{self, Subject};
use crate::language::syntax::{Form, Function, Node, Operator, Relation, Type};
use crate::model::invariant::Semigroup;

fn binary(
    left: Int,
    right: Int,
    apply: impl Fn(i64, i64) -> Option<i64> + Send + Sync + 'static,
) -> Int {
    Int::of(move |state| apply(left.get(state)?, right.get(state)?))
}

impl Compiler {
    /// Gives up at run time if the value is a proper fraction.
    pub fn integer(&mut self, node: &Node) -> Option<Int> {
        if !node.type_.is_integer() {
            let value = self.fraction(node)?;
            return Some(Int::of(move |state| {
                let (numerator, denominator) = value(state)?;
                div_mod(numerator, denominator)
                    .filter(|(_, rest)| *rest == 0)
                    .map(|(whole, _)| whole)
            }));
        }
        match Linear::of(node) {
            Linear { terms, .. }
                if terms.first().is_some_and(|term| std::ptr::eq(term.1, node)) =>
            {
                self.term(node)
            }
            sum => self.sum(&sum),
        }
    }

    /// A number that is 0 just when the node's value is.
    pub fn truth(&mut self, node: &Node) -> Option<Int> {
        if node.type_.is_integer() {
            return self.integer(node);
        }
        let value = self.fraction(node)?;
        Some(Int::of(move |state| Some(value(state)?.0)))
    }

    pub fn sum(&mut self, sum: &Linear) -> Option<Int> {
        let (mut simple, mut used, mut others) = ([(0, 0); 2], 0, Vec::new());
        for &(factor, node) in &sum.terms {
            match self.register_of(node).filter(|_| used < simple.len()) {
                Some(register) => (simple[used], used) = ((factor as i32, register), used + 1),
                None => others.push((factor, self.term(node)?)),
            }
        }
        let start = Int::Simple(sum.constant, simple);
        Some(match &others[..] {
            [] => start,
            [(1, only)] if start.as_constant() == Some(0) => only.clone(),
            _ => Int::of(move |state| {
                let start = start.get(state)?;
                others.iter().try_fold(start, |total, (factor, term)| {
                    total.checked_add(factor.checked_mul(term.get(state)?)?)
                })
            }),
        })
    }

    /// An integer that is no sum of multiples.
    fn term(&mut self, node: &Node) -> Option<Int> {
        if let Some(register) = self.register_of(node) {
            return Some(Int::Simple(0, [(1, register), (0, 0)]));
        }
        self.once(
            node,
            |compiler| &mut compiler.integers,
            |compiler| {
                if !compiler.is_worth_keeping(node) {
                    return compiler.operation(node).or_else(|| left_to_plain(node));
                }
                compiler.is_in_loop = false;
                let value = compiler.term(node);
                compiler.is_in_loop = true;
                let (value, site, kept) = (value?, compiler.new_site(), compiler.new_register()?);
                Some(Int::of(move |state| {
                    if !state.is_stamped(site) {
                        *state.register(kept) = value.get(state)?;
                        state.stamp(site);
                    }
                    Some(*state.register(kept))
                }))
            },
        )
    }

    fn operation(&mut self, node: &Node) -> Option<Int> {
        Some(match &node.form {
            Form::Literal(value) => Int::constant((*value).try_into().ok()?),
            &Form::Invariant(invariant, _) => {
                Int::of(move |state| invariant.of_packed(&state.semigroup))
            }
            Form::Arithmetic(operator, left, right)
                if left.type_.is_integer() && right.type_.is_integer() =>
            {
                let (left, right) = (self.integer(left)?, self.integer(right)?);
                match operator {
                    Operator::Add => binary(left, right, i64::checked_add),
                    Operator::Subtract => binary(left, right, i64::checked_sub),
                    Operator::Multiply => binary(left, right, i64::checked_mul),
                    Operator::FloorDivide => binary(left, right, |x, y| Some(div_mod(x, y)?.0)),
                    Operator::Modulo => binary(left, right, |x, y| Some(div_mod(x, y)?.1)),
                    Operator::Power => {
                        binary(left, right, |x, y| x.checked_pow(y.try_into().ok()?))
                    }
                    Operator::Divide => return None,
                }
            }
            Form::Arithmetic(Operator::FloorDivide, left, right) => {
                self.floor_of_quotient(left, right)?
            }
            Form::Compare(first, links) => {
                let lefts = [&**first].into_iter().chain(links.iter().map(|(_, node)| node));
                let tests = lefts
                    .zip(links)
                    .map(|(left, (relation, right))| self.relation(left, *relation, right));
                connected(false, tests.collect::<Option<_>>()?)
            }
            Form::Not(operand) => {
                let operand = self.truth(operand)?;
                Int::of(move |state| Some((operand.get(state)? == 0).into()))
            }
            Form::Logic(connective, operands) => {
                let operands = operands.iter().map(|operand| self.integer(operand));
                connected(connective.decider(), operands.collect::<Option<_>>()?)
            }
            Form::Choice(parts) => {
                let condition = self.truth(&parts[0])?;
                let branches = [self.integer(&parts[1])?, self.integer(&parts[2])?];
                Int::of(move |state| branches[usize::from(condition.get(state)? == 0)].get(state))
            }
            Form::Index(list, index) => self.item(list, index)?,
            Form::Call(function, arguments) => self.call(*function, arguments)?,
            Form::Algebra(function, _, arguments) => {
                self.algebraic_integer(*function, &arguments[0])?
            }
            _ => return None,
        })
    }

    fn relation(&mut self, left: &Node, relation: Relation, right: &Node) -> Option<Int> {
        if left.type_.is_ideal() {
            return self.ideal_relation(left, relation, right);
        }
        if !left.type_.is_number() {
            return if relation.is_membership() {
                None
            } else {
                self.list_relation(left, relation, right)
            };
        }
        if relation.is_membership() {
            return self.membership(left, relation == Relation::In, right);
        }
        if left.type_.is_integer() && right.type_.is_integer() {
            let (left, right) = (self.integer(left)?, self.integer(right)?);
            return Some(binary(left, right, move |x, y| Some(relation.accepts(x.cmp(&y)).into())));
        }
        self.fraction_relation(left, relation, right)
    }

    fn membership(&mut self, left: &Node, wanted: bool, right: &Node) -> Option<Int> {
        let x =
            if left.type_.is_integer() { self.integer(left)? } else { self.whole_or_absent(left)? };
        if right.type_ == Type::Semigroup {
            return Some(Int::of(move |state| {
                let x = x.get(state)?;
                Some(((x >= 0 && state.semigroup.contains(x as u64)) == wanted).into())
            }));
        }
        if right.type_ == Type::Ideal {
            let ideal = self.ideal(right)?;
            return Some(Int::of(move |state| {
                let x = x.get(state)?;
                Some((ideal.get(state)?.contains(x) == wanted).into())
            }));
        }
        let (set, list, site) = (self.quick_wide(right), self.list(right)?, self.new_site());
        Some(Int::of(move |state| {
            let x = x.get(state)?;
            let found = match set.as_ref().and_then(|set| state.attempt(site, &**set)) {
                Some(set) => set.has(x),
                None => list.get(state)?.iter().any(|&item| i64::from(item) == x),
            };
            Some((found == wanted).into())
        }))
    }

    fn call(&mut self, function: Function, arguments: &[Node]) -> Option<Int> {
        let first = &arguments[0];
        Some(match function {
            Function::Len => self.length(first)?,
            Function::Any | Function::All => {
                let decider = function == Function::Any;
                let run = self.feed(first, Sink::Until(decider))?;
                Int::of(move |state| Some((run(state)? != decider).into()))
            }
            Function::Min if first.type_.is_ideal() => {
                let ideal = self.ideal(first)?;
                Int::of(move |state| Some(ideal.get(state)?.least))
            }
            _ if !first.type_.is_number() => {
                self.folded(function, |compiler, sink| compiler.feed(first, sink))?
            }
            Function::Floor | Function::Ceil => self.rounded(first, function == Function::Ceil)?,
            Function::Abs => {
                let value = self.integer(first)?;
                Int::of(move |state| value.get(state)?.checked_abs())
            }
            _ if arguments.len() > MAX_ARGUMENTS => return None,
            _ => {
                let mut all = self.integer(first)?;
                for argument in &arguments[1..] {
                    let next = self.integer(argument)?;
                    all = match function {
                        Function::Min => binary(all, next, |x, y| Some(x.min(y))),
                        Function::Max => binary(all, next, |x, y| Some(x.max(y))),
                        Function::Gcd => binary(all, next, gcd),
                        _ => {
                            binary(all, next, |n, k| binomial(n.into(), k.into())?.try_into().ok())
                        }
                    };
                }
                all
            }
        })
    }

    /// The sum, least, greatest or gcd of what a loop gives.
    pub fn folded(
        &mut self,
        function: Function,
        compile: impl FnOnce(&mut Self, Sink) -> Option<Code<bool>>,
    ) -> Option<Int> {
        let total = self.new_register()?;
        let run = compile(self, Sink::Fold(function, total))?;
        let start = match function {
            Function::Min => i64::MAX,
            Function::Max => i64::MIN,
            _ => 0,
        };
        Some(Int::of(move |state| {
            *state.register(total) = start;
            run(state)?;
            // An empty list has no least or greatest item.
            Some(*state.register(total)).filter(|&total| start == 0 || total != start)
        }))
    }
}

/// Each argument is one more closure deep.
const MAX_ARGUMENTS: usize = 50;

/// Python's `and` or `or`: the first operand whose truth value is `decider`, or else the last.
fn connected(decider: bool, mut operands: Vec<Int>) -> Int {
    let last = operands.pop().expect("there is an operand");
    if operands.is_empty() {
        return last;
    }
    Int::of(move |state| {
        for operand in &operands {
            let value = operand.get(state)?;
            if (value != 0) == decider {
                return Some(value);
            }
        }
        last.get(state)
    })
}

/// A part that has no fast form, such as a list of lists, need not slow down the others.
fn left_to_plain(node: &Node) -> Option<Int> {
    let part = node.is_closed().then(|| node.clone())?;
    Some(Int::of(move |state| {
        let value = plain::evaluate(&part, Subject::One(&state.semigroup)).ok()?;
        (*value.numer()).try_into().ok()
    }))
}
