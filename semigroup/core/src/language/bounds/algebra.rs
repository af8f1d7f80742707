//! Bounds on ideals and factorizations. An ideal is known by bounds on its least element, since it
//! has every integer from that plus the conductor on.

use super::interval::Interval;
use super::survey::Survey;
use super::value_bounds::ValueBounds;
use crate::language::fraction::Exact;
use crate::language::limits::{STEPS_TO_STORE, WORK_PER_STEP};
use crate::language::syntax::{Algebraic, Form, Node, Operator};
use crate::model::invariant::{Bounds, Invariant};
use crate::model::numerical::{IdealTable, factorization};

/// The partitions of this number are fewer than 2^127, and so are its factorizations.
const SURELY_COUNTED: i64 = 1200;

impl Survey<'_> {
    fn most(&self, invariant: Invariant) -> i64 {
        self.bounds(invariant).high.max(0)
    }

    /// The factors multiply to a bound on some work of the model.
    fn spend_work(&mut self, factors: &[i64]) {
        let work = factors.iter().fold(1_u64, |work, &x| work.saturating_mul(x.max(0) as u64));
        self.spend(work / WORK_PER_STEP + 1);
    }

    /// Bounds on the least element.
    pub fn ideal(&mut self, node: &Node) -> Interval {
        let (m, c) = (self.most(Invariant::Multiplicity), self.most(Invariant::Conductor));
        // One pass makes its table, and one reads it.
        self.spend((m as u64).saturating_mul(2).saturating_add(1));
        let raised = |least: Interval| least.apply(Operator::Add, &Bounds::new(0, c).into());
        let least = match &node.form {
            Form::Choice(parts) => Some(self.choice(parts).numbers),
            Form::Arithmetic(operator, left, right) => {
                let [x, y] = [left, right].map(|operand| match operand.type_.is_ideal() {
                    true => self.ideal(operand),
                    false => self.integer(operand),
                });
                let least = x.apply(*operator, &y);
                if *operator == Operator::Multiply {
                    let count = if left.type_.is_ideal() { y } else { x }.bounds();
                    self.may_fail |= count.low < 0;
                    self.spend_work(&[
                        m,
                        m.saturating_add(4),
                        count.high.clamp(0, m).saturating_add(1),
                    ]);
                    least
                } else if left.type_.is_ideal() && right.type_.is_ideal() {
                    self.spend_work(&[m, m, 3]);
                    if *operator == Operator::Add { least } else { least.and_then(raised) }
                } else {
                    least
                }
            }
            Form::Algebra(Algebraic::MaximalIdeal, ..) => {
                Some(self.bounds(Invariant::Multiplicity).into())
            }
            Form::Algebra(Algebraic::Ideal, _, arguments) => {
                let list = self.value(&arguments[0]);
                self.spend(list.size().saturating_mul(STEPS_TO_STORE + 1));
                self.spend_work(&[m, m]);
                self.limit(list.size());
                Some(list.numbers).filter(|items| items.is_integer() && list.length.low > 0)
            }
            Form::Algebra(function @ (Algebraic::Union | Algebraic::Intersection), _, ideals) => {
                let either = self.ideal(&ideals[0]).hull(&self.ideal(&ideals[1]));
                if *function == Algebraic::Union { Some(either) } else { raised(either) }
            }
            _ => Some(Interval::integers(0, 0)),
        };
        // Past this the evaluation fails, so what follows may assume it.
        let limit = i128::from(IdealTable::MAX_LEAST);
        let least = self.or_fail(least);
        let (low, high) = (least.low.rounded_down(), least.high.rounded_up());
        self.may_fail |= low < -limit || high > limit;
        Interval::integers(low.clamp(-limit, limit), high.clamp(-limit, limit))
    }

    /// Bounds on the argument, where it is a member.
    fn member(&mut self, argument: &Node) -> Bounds {
        let member = self.integer(argument).bounds();
        self.may_fail |= self.ranges.membership(member).low == 0;
        Bounds::new(member.low.max(0), member.high.max(0))
    }

    /// The same for one whose factorizations are looked at.
    fn factored(&mut self, argument: &Node) -> Bounds {
        let (member, e) = (self.member(argument), self.most(Invariant::EmbeddingDimension));
        if member.high >= factorization::ALWAYS_BY_TABLE as i64 {
            self.spend(u64::MAX);
        }
        self.spend_work(&[(member * 2 + 64).high, e.saturating_add(2)]);
        member
    }

    fn lengths(&self, member: Bounds) -> Interval {
        // A saturated bound may stand for any member of 64 bits.
        let most = if member.high == i64::MAX { u64::MAX.into() } else { i128::from(member.high) };
        let least_multiplicity = self.bounds(Invariant::Multiplicity).low.max(1);
        Interval::integers(0, most / i128::from(least_multiplicity))
    }

    /// `order` or `denumerant`.
    pub fn algebraic_integer(&mut self, function: Algebraic, argument: &Node) -> Interval {
        let member = self.factored(argument);
        if function == Algebraic::Order {
            return self.lengths(member);
        }
        self.may_fail |= member.high > SURELY_COUNTED;
        Interval::integers(1, if member.high < 127 { 1 << member.high } else { i128::MAX })
    }

    pub fn algebraic_list(&mut self, function: Algebraic, arguments: &[Node]) -> ValueBounds {
        let (m, c) = (self.most(Invariant::Multiplicity), self.most(Invariant::Conductor));
        let (first, conductor) = (&arguments[0], i128::from(c));
        match function {
            Algebraic::Difference => {
                let low = self.ideal(first).low.rounded_down();
                let end = (self.ideal(&arguments[1]).high.rounded_up() + conductor).max(low);
                let length = Bounds::new(0, (end - low).try_into().unwrap_or(i64::MAX));
                ValueBounds::flat(Interval::integers(low, end), length)
            }
            Algebraic::GeneratorsOf => {
                let least = self.ideal(first);
                self.spend_work(&[m, m]);
                let high = least.high.rounded_up() + conductor;
                let numbers = Interval::integers(least.low.rounded_down(), high);
                ValueBounds::flat(numbers, Bounds::new(1, m.max(1)))
            }
            Algebraic::Lengths => {
                let member = self.factored(first);
                let lengths = self.lengths(member);
                ValueBounds::flat(lengths, Bounds::new(1, lengths.bounds().high.max(1)))
            }
            _ => {
                let member = self.member(first);
                self.may_fail |= member.low == 0;
                let numbers = Interval::integers(0, conductor + i128::from(member.high));
                ValueBounds::flat(numbers, Bounds::new(member.low.max(1), member.high.max(1)))
            }
        }
    }
}
