//! What a guard or a familiar form tells beyond plain intervals.

use super::interval::Interval;
use super::survey::{Named, Survey};
use super::value_bounds::ValueBounds;
use crate::language::fraction::Exact;
use crate::language::syntax::{Clause, Form, Function, Node, Relation};
use crate::model::invariant::Bounds;
use crate::model::invariant::Invariant::{self, *};

impl Survey<'_> {
    /// Narrows the names in `condition`, given its truth value. The caller forgets that later.
    pub fn assume(&mut self, condition: &Node, holds: bool) {
        if !self.heeds_guards {
            return;
        }
        match &condition.form {
            Form::Not(operand) => self.assume(operand, !holds),
            Form::Logic(connective, operands) if holds != connective.decider() => {
                operands.iter().for_each(|operand| self.assume(operand, holds));
            }
            Form::Compare(first, links) if holds || links.len() == 1 => {
                let mut left = &**first;
                for (relation, right) in links {
                    if left.type_.is_number() && right.type_.is_number() {
                        let relation = if holds { *relation } else { relation.negated() };
                        self.narrow(left, relation, Some(right));
                        self.narrow(right, relation.mirrored(), Some(left));
                    }
                    left = right;
                }
            }
            _ => self.narrow(
                condition,
                if holds { Relation::Unequal } else { Relation::Equal },
                None,
            ),
        }
    }

    /// Uses that `node` is so related to `other`, or to 0.
    fn narrow(&mut self, node: &Node, relation: Relation, other: Option<&Node>) {
        let name = match (&node.form, self.counted(node)) {
            (Form::Variable(variable), _) => Named::Variable(variable.slot),
            (_, Some(invariant)) => Named::Invariant(invariant),
            _ => return,
        };
        // These were surveyed already, so they cost nothing more, and guards inside them can rest.
        let repeats = std::mem::take(&mut self.repeats);
        let before = (std::mem::take(&mut self.heeds_guards), self.may_fail, self.may_be_too_long);
        let own = self.number(node);
        let other = other.map_or(Interval::integers(0, 0), |other| self.number(other));
        (self.heeds_guards, self.may_fail, self.may_be_too_long) = before;
        self.repeats = repeats;

        let (mut low, mut high) = (own.low.rounded_down(), own.high.rounded_up());
        let (least, most) = (other.low, other.high);
        match relation {
            Relation::Equal => {
                (low, high) = (low.max(least.rounded_up()), high.min(most.rounded_down()))
            }
            Relation::Less => high = high.min(most.rounded_up().saturating_sub(1)),
            Relation::AtMost => high = high.min(most.rounded_down()),
            Relation::Greater => low = low.max(least.rounded_down().saturating_add(1)),
            Relation::AtLeast => low = low.max(least.rounded_up()),
            _ if least == most && least == own.low => low = low.saturating_add(1),
            _ if least == most && least == own.high => high = high.saturating_sub(1),
            _ => {}
        }
        let ceiling = match relation {
            Relation::Less if other.is_integer() => other.ceiling_raised(-1),
            Relation::AtMost => other.ceiling,
            _ => None,
        };
        if own.is_integer() && low <= high {
            let narrowed =
                Interval { ceiling: ceiling.or(own.ceiling), ..Interval::integers(low, high) };
            self.known.push((name, ValueBounds::from(narrowed)));
        }
    }

    /// The number that `node` names, perhaps as the length of a list.
    pub fn counted(&self, node: &Node) -> Option<Invariant> {
        match &node.form {
            Form::Call(Function::Len, arguments) => {
                let (measure, more) = arguments[0].as_invariant()?.length()?;
                (more == 0).then_some(measure)
            }
            _ => node.as_invariant(),
        }
    }

    /// How often `for x in generators if x < F` comes round, and its like.
    pub fn generators_counted(&self, clauses: &[Clause]) -> Option<Bounds> {
        let [Clause::For(variable, list), Clause::If(condition)] = clauses else { return None };
        let Form::Compare(first, links) = &condition.form else { return None };
        let (Form::Variable(compared), [(relation, limit)]) = (&first.form, &links[..]) else {
            return None;
        };
        if list.as_invariant() != Some(Generators) || compared.slot != variable.slot {
            return None;
        }
        match (relation, limit.as_invariant()?) {
            (Relation::Less, Frobenius | Conductor) | (Relation::AtMost, Frobenius) => {
                Some(self.ranges.left_generators())
            }
            (Relation::AtLeast, Frobenius | Conductor) | (Relation::Greater, Frobenius) => {
                Some(self.ranges.bounds(Children))
            }
            _ => None,
        }
    }
}
