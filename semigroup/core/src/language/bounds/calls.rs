//! Bounds on functions and slices.

use super::interval::Interval;
use super::survey::Survey;
use super::value_bounds::ValueBounds;
use crate::language::fraction::{Exact, Fraction, binomial, whole};
use crate::language::plain::range_length;
use crate::language::syntax::{Algebraic, Form, Function, Node, Operator};
use crate::model::invariant::Bounds;

impl Survey<'_> {
    /// For a place where a proper fraction is a fault.
    pub fn integer(&mut self, node: &Node) -> Interval {
        let value = self.number(node);
        self.may_fail |= !value.is_integer();
        Interval {
            ceiling: value.ceiling,
            ..Interval::integers(value.low.rounded_down(), value.high.rounded_up())
        }
    }

    pub fn call(&mut self, function: Function, arguments: &[Node]) -> Interval {
        let first = &arguments[0];
        if first.type_.is_ideal() {
            return self.ideal(first);
        }
        if let (Function::Len, Form::Algebra(Algebraic::Difference, _, ideals)) =
            (function, &first.form)
        {
            return self.algebraic_list(Algebraic::Difference, ideals).length.into();
        }
        if !first.type_.is_number() {
            let list = self.value(first);
            self.spend(if function == Function::Len { 0 } else { list.size() });
            return self.or_fail(of_list(function, &list));
        }
        let result = match function {
            Function::Binomial => binomials(&self.integer(first), &self.integer(&arguments[1])),
            Function::Floor | Function::Ceil => {
                let round = if function == Function::Floor {
                    Fraction::rounded_down
                } else {
                    Fraction::rounded_up
                };
                let value = self.number(first);
                Some(Interval::integers(round(value.low), round(value.high)))
            }
            Function::Abs => {
                let value = self.number(first);
                value.negated().map(|negated| {
                    let low = value.low.max(negated.low).max(Fraction::ZERO);
                    Interval { low, ..value.hull(&negated) }
                })
            }
            Function::Gcd => {
                let mut all = self.number(first);
                let mut is_nonzero = !all.may_be(false);
                for argument in &arguments[1..] {
                    let next = self.number(argument);
                    (all, is_nonzero) = (all.hull(&next), is_nonzero || !next.may_be(false));
                }
                divisors(&all, is_nonzero)
            }
            _ => {
                let pick = if function == Function::Min { Fraction::min } else { Fraction::max };
                arguments.iter().map(|argument| self.number(argument)).reduce(|all, next| {
                    let hull = all.hull(&next);
                    let ceiling = if function == Function::Min {
                        all.ceiling.or(next.ceiling)
                    } else {
                        hull.ceiling
                    };
                    Interval {
                        low: pick(all.low, next.low),
                        high: pick(all.high, next.high),
                        ceiling,
                        ..hull
                    }
                })
            }
        };
        self.or_fail(result)
    }

    /// `range`, `set` or `sorted`.
    pub fn listing_call(&mut self, function: Function, arguments: &[Node]) -> ValueBounds {
        if function != Function::Range {
            return self.value(&arguments[0]);
        }
        let mut parts = [0, 0, 1].map(|part| Interval::integers(part, part));
        for (part, argument) in parts[usize::from(arguments.len() == 1)..].iter_mut().zip(arguments)
        {
            *part = self.integer(argument);
        }
        self.may_fail |= parts[2].may_be(false);
        let [start, stop, step] =
            parts.map(|part| (part.low.rounded_down(), part.high.rounded_down()));
        let length =
            |start, stop, step| range_length(start, stop, step).try_into().unwrap_or(i64::MAX);
        if step.0 > 0 {
            let numbers = Interval::integers(start.0, stop.1.saturating_sub(1).max(start.0));
            let length =
                Bounds::new(length(start.1, stop.0, step.1), length(start.0, stop.1, step.0));
            return ValueBounds::flat(
                Interval { ceiling: parts[1].ceiling_raised(-1), ..numbers },
                length,
            );
        }
        if step.1 < 0 {
            let numbers = Interval::integers(stop.0.saturating_add(1).min(start.1), start.1);
            let length =
                Bounds::new(length(start.0, stop.1, step.0), length(start.1, stop.0, step.1));
            return ValueBounds::flat(Interval { ceiling: parts[0].ceiling, ..numbers }, length);
        }
        let (low, high) = (start.0.min(stop.0), start.1.max(stop.1));
        ValueBounds::flat(Interval::integers(low, high), Bounds::new(0, length(low, high, 1)))
    }

    pub fn slice(&mut self, list: &Node, parts: &[Option<Node>; 3]) -> ValueBounds {
        let list = self.value(list);
        let [start, stop, step] =
            parts.each_ref().map(|part| part.as_ref().map(|part| self.integer(part)));
        self.may_fail |= step.is_some_and(|step| step.may_be(false));
        let whole = list.length;
        let least = match (
            start.map_or(Bounds::exactly(0), |start| start.bounds()),
            stop.map(|stop| stop.bounds()),
            step,
        ) {
            (start, None, None) if start.low >= 0 => (whole - start).low,
            (start, Some(stop), None) if start.low >= 0 && stop.high < 0 => {
                (whole + stop - start).low
            }
            (start, Some(stop), None) if start.low >= 0 && stop.low >= 0 => {
                (whole - start).low.min((stop - start).low)
            }
            _ => 0,
        };
        list.with_length(Bounds::new(least.max(0), whole.high))
    }
}

fn of_list(function: Function, list: &ValueBounds) -> Option<Interval> {
    let (items, length) = (&list.numbers, list.length);
    let (has_items, may_have_items) = (length.low > 0, length.high > 0);
    match function {
        Function::Len => Some(Interval { ceiling: list.measure, ..length.into() }),
        Function::Any => Some(Interval::truth(
            has_items && !items.may_be(false),
            may_have_items && items.may_be(true),
        )),
        Function::All => Some(Interval::truth(
            !may_have_items || !items.may_be(false),
            !has_items || items.may_be(true),
        )),
        Function::Sum => {
            // The denominators may all differ, and partial sums must fit as well.
            let common = whole(items.denominator).power(length.high.into())?.rounded_down();
            items.magnitude()?.checked_mul(common)?.checked_mul(length.high.into())?;
            let ends = Interval::integers(items.low.rounded_down(), items.high.rounded_up());
            let total = ends.apply(Operator::Multiply, &length.into())?;
            (length.high < i64::MAX).then_some(Interval { denominator: common, ..total })
        }
        Function::Gcd => divisors(items, has_items && !items.may_be(false)),
        _ => has_items.then_some(*items),
    }
}

fn divisors(numbers: &Interval, is_nonzero: bool) -> Option<Interval> {
    numbers.is_integer().then_some(Interval::integers(is_nonzero.into(), numbers.magnitude()?))
}

fn binomials(n: &Interval, k: &Interval) -> Option<Interval> {
    let (least, most, largest_k) =
        (n.low.rounded_down(), n.high.rounded_down(), k.high.rounded_down().max(0));
    if least < 0 {
        let size = binomial(n.magnitude()?.checked_add(largest_k)?, largest_k)?;
        return Some(Interval::integers(-size, size));
    }
    let low = if k.low == k.high { binomial(least, k.low.rounded_down())? } else { 0 };
    Some(Interval::integers(low, binomial(most, largest_k.min(most / 2))?))
}
