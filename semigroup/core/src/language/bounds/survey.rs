//! Goes through an expression as the plain evaluator does, with bounds in place of values.

use super::interval::Interval;
use super::ranges::Ranges;
use super::value_bounds::ValueBounds;
use crate::language::limits::{MAX_ITEMS, STEPS_TO_STORE};
use crate::language::syntax::{
    Clause, Collection, Connective, Form, Node, Operator, Relation, Type,
};
use crate::model::invariant::Bounds;
use crate::model::invariant::{Invariant, Known};

/// Something that has a name in an expression.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Named {
    Invariant(Invariant),
    Variable(usize),
}

pub(super) struct Survey<'a> {
    /// Settled.
    pub ranges: &'a Ranges,
    /// Whether to use that `e > 2` holds in what follows `e > 2 and`.
    pub heeds_guards: bool,
    /// The variables in sight, and what guards have narrowed. The last entry for a name counts.
    pub known: Vec<(Named, ValueBounds)>,
    /// How often the present part may be evaluated.
    pub repeats: u64,
    pub steps: u64,
    pub may_fail: bool,
    /// Whether a list may pass its limit. Then `may_fail` is set too.
    pub may_be_too_long: bool,
}

impl<'a> Survey<'a> {
    pub fn new(ranges: &'a Ranges, heeds_guards: bool) -> Self {
        let known = Vec::new();
        Self {
            ranges,
            heeds_guards,
            known,
            repeats: 1,
            steps: 0,
            may_fail: false,
            may_be_too_long: false,
        }
    }

    pub fn spend(&mut self, steps: u64) {
        self.steps = self.steps.saturating_add(steps.saturating_mul(self.repeats));
    }

    pub fn or_fail(&mut self, result: Option<Interval>) -> Interval {
        self.may_fail |= result.is_none();
        result.unwrap_or(Interval::ANY)
    }

    fn lookup(&self, name: Named) -> Option<&ValueBounds> {
        self.known.iter().rfind(|(known, _)| *known == name).map(|(_, value)| value)
    }

    pub fn bounds(&self, invariant: Invariant) -> Bounds {
        let narrowed = self.lookup(Named::Invariant(invariant)).map(|value| value.numbers.bounds());
        let bounds = narrowed.unwrap_or_else(|| self.ranges.bounds(invariant));
        // No semigroup fits empty bounds, so any bounds are true.
        Bounds::new(bounds.low, bounds.high.max(bounds.low))
    }

    fn heed_limit(&mut self, invariant: Invariant) {
        if let Some(limit) = invariant.limit() {
            let [m, c] = [Invariant::Multiplicity, Invariant::Conductor].map(|x| self.bounds(x));
            self.may_fail |= limit.may_be_passed(&Known { m, c, ..self.ranges.known() });
        }
    }

    /// The numbers in the value of a whole expression, which may be a list.
    pub fn whole(&mut self, root: &Node) -> Interval {
        if root.type_.is_number() { self.number(root) } else { self.value(root).numbers }
    }

    pub fn number(&mut self, node: &Node) -> Interval {
        self.spend(1);
        match &node.form {
            Form::Literal(value) => Interval::integers(*value, *value),
            Form::Invariant(invariant, _) => {
                self.heed_limit(*invariant);
                let around = self.bounds(*invariant).into();
                if node.type_.is_integer() {
                    return Interval { ceiling: Some((*invariant, 0)), ..around };
                }
                let denominator = self.bounds(Invariant::Multiplicity).high.max(2).into();
                Interval { denominator, ..around }
            }
            Form::Variable(variable) => self.variable(variable.slot).numbers,
            Form::Negate(operand) => {
                let negated = self.number(operand).negated();
                self.or_fail(negated)
            }
            Form::Arithmetic(operator, left, right) => {
                let result = self.number(left).apply(*operator, &self.number(right));
                if *operator == Operator::Subtract
                    && self.counted(left) == Some(Invariant::EmbeddingDimension)
                    && right.as_invariant() == Some(Invariant::Children)
                {
                    return self.ranges.left_generators().into();
                }
                self.or_fail(result)
            }
            Form::Compare(first, links) => self.chain(first, links),
            Form::Not(operand) => {
                let operand = self.number(operand);
                Interval::truth(!operand.may_be(true), operand.may_be(false))
            }
            Form::Logic(connective, operands) => self.logic(*connective, operands),
            Form::Call(function, arguments) => self.call(*function, arguments),
            Form::Algebra(function, _, arguments) => {
                self.algebraic_integer(*function, &arguments[0])
            }
            _ => self.value(node).numbers,
        }
    }

    fn variable(&self, slot: usize) -> ValueBounds {
        *self.lookup(Named::Variable(slot)).expect("a variable is used inside its loop")
    }

    fn logic(&mut self, connective: Connective, operands: &[Node]) -> Interval {
        let (decider, outer) = (connective.decider(), self.known.len());
        let mut outcomes: Option<Interval> = None;
        for (place, operand) in operands.iter().enumerate() {
            let value = self.number(operand);
            let is_last = place + 1 == operands.len();
            if is_last || value.may_be(decider) {
                let outcome = match (is_last, decider) {
                    (false, false) => Interval::integers(0, 0),
                    (false, true) if operand.type_ == Type::TRUTH => Interval::integers(1, 1),
                    _ => value,
                };
                outcomes = Some(outcomes.map_or(outcome, |earlier| earlier.hull(&outcome)));
            }
            if is_last || !value.may_be(!decider) {
                break;
            }
            self.assume(operand, !decider);
        }
        self.known.truncate(outer);
        outcomes.expect("a value is true or false")
    }

    fn chain(&mut self, first: &Node, links: &[(Relation, Node)]) -> Interval {
        let (mut left, mut is_number) = (self.value(first), first.type_.is_number());
        let mut must = true;
        for (relation, node) in links {
            let right = if relation.is_membership() && node.type_ == Type::Semigroup {
                self.spend(1);
                Interval::ANY.into()
            } else {
                self.value(node)
            };
            self.spend(right.size().saturating_mul(2));
            let (x, y) = (&left.numbers, &right.numbers);
            let holds = if relation.is_membership() {
                let inside =
                    if is_number { self.membership(x, node, &right) } else { Bounds::new(0, 1) };
                if *relation == Relation::In { inside } else { Bounds::exactly(1) - inside }
            } else if is_number {
                Bounds::truth(!x.may_relate(relation.negated(), y), x.may_relate(*relation, y))
            } else {
                Bounds::truth(
                    false,
                    *relation != Relation::Equal || left.length.equals(right.length).high == 1,
                )
            };
            if holds.high == 0 {
                return Interval::integers(0, 0);
            }
            must &= holds.low == 1;
            (left, is_number) = (right, node.type_.is_number());
        }
        Interval::truth(must, true)
    }

    fn membership(&self, x: &Interval, node: &Node, items: &ValueBounds) -> Bounds {
        let in_semigroup = || self.ranges.membership(x.bounds());
        let (must, may) = match node.as_invariant() {
            Some(Invariant::Members) => (in_semigroup().low == 1, in_semigroup().high == 1),
            Some(Invariant::Gaps) => {
                (in_semigroup().high == 0 && x.bounds().low > 0, in_semigroup().low == 0)
            }
            _ if node.type_.is_ideal() => (false, x.may_relate(Relation::AtLeast, &items.numbers)),
            _ => (false, items.length.high > 0 && x.may_relate(Relation::Equal, &items.numbers)),
        };
        Bounds::truth(must && x.is_integer(), may)
    }

    pub fn value(&mut self, node: &Node) -> ValueBounds {
        self.spend(1);
        let made = match &node.form {
            _ if node.type_.is_ideal() => return self.ideal(node).into(),
            Form::Choice(parts) => return self.choice(parts),
            Form::Index(list, index) => {
                let (list, index) = (self.value(list), self.number(index));
                self.may_fail |= !list.has_place(&index);
                return list.item();
            }
            _ if node.type_.is_number() => return self.number(node).into(),
            Form::Variable(variable) => return self.variable(variable.slot),
            Form::Invariant(list, _) => {
                self.heed_limit(*list);
                let value =
                    ValueBounds::of_list(*list, self.ranges, |invariant| self.bounds(invariant));
                self.limit(value.size());
                return value;
            }
            Form::Items(items) => {
                let hull =
                    items.iter().map(|item| self.value(item)).reduce(|all, next| all.hull(&next));
                let is_flat = node.type_.item().is_some_and(Type::is_number);
                let item = hull.unwrap_or(Interval::integers(0, 0).into());
                ValueBounds::list_of(&item, is_flat, Bounds::exactly(items.len() as i64))
            }
            Form::Comprehension(item, clauses) => self.comprehension(item, clauses),
            Form::Arithmetic(operator, left, right) => {
                let (left, right) = (self.value(left), self.value(right));
                match operator {
                    Operator::Add => left.hull(&right).with_length(left.length + right.length),
                    _ => left.with_length(Bounds::new(0, left.length.high)),
                }
            }
            Form::Slice(list, parts) => self.slice(list, parts),
            Form::Call(function, arguments) => self.listing_call(*function, arguments),
            Form::Algebra(function, _, arguments) => self.algebraic_list(*function, arguments),
            _ => unreachable!("the types were checked"),
        };
        self.store(node, made)
    }

    pub fn limit(&mut self, size: u64) {
        self.may_be_too_long |= size > MAX_ITEMS;
        self.may_fail |= size > MAX_ITEMS;
    }

    /// Accounts for a new collection, and drops the repeats of a set.
    fn store(&mut self, node: &Node, mut made: ValueBounds) -> ValueBounds {
        self.spend(made.size().saturating_mul(2));
        match node.type_.collection() {
            Some(Collection::Generator) => return made,
            Some(Collection::Set) => {
                let are_integers =
                    node.type_.item().is_some_and(Type::is_number) && made.numbers.is_integer();
                let bounds = made.numbers.bounds();
                let distinct = if are_integers { (bounds - bounds.low + 1).high } else { i64::MAX };
                let is_exact = bounds.high < i64::MAX && bounds.low > -i64::MAX;
                let most = made.length.high.min(if is_exact { distinct } else { i64::MAX });
                made = made.with_length(Bounds::new(made.length.low.min(1), most));
            }
            _ => {}
        }
        self.spend(made.size().saturating_mul(STEPS_TO_STORE));
        self.limit(made.size());
        made
    }

    pub fn choice(&mut self, [condition, then, otherwise]: &[Node; 3]) -> ValueBounds {
        let (truth, outer) = (self.number(condition), self.known.len());
        let branches = [(true, then), (false, otherwise)].into_iter();
        let outcomes = branches.filter(|&(holds, _)| truth.may_be(holds)).map(|(holds, branch)| {
            self.assume(condition, holds);
            let outcome = self.value(branch);
            self.known.truncate(outer);
            outcome
        });
        outcomes.reduce(|first, second| first.hull(&second)).expect("a value is true or false")
    }

    fn comprehension(&mut self, item: &Node, clauses: &[Clause]) -> ValueBounds {
        let (outer, repeats) = (self.known.len(), self.repeats);
        let (mut length, mut measure) = (Bounds::exactly(1), None);
        for clause in clauses {
            match clause {
                Clause::For(variable, list) => {
                    let list = self.value(list);
                    (length, measure) = (length * list.length, list.measure);
                    self.repeats = self.repeats.saturating_mul(list.length.high as u64);
                    self.spend(1);
                    self.known.push((Named::Variable(variable.slot), list.item()));
                }
                Clause::If(condition) => {
                    let truth = self.number(condition);
                    length = length * Bounds::truth(!truth.may_be(false), truth.may_be(true));
                    self.assume(condition, true);
                }
            }
        }
        let length = self.generators_counted(clauses).unwrap_or(length);
        let value = ValueBounds::list_of(&self.value(item), item.type_.is_number(), length);
        self.known.truncate(outer);
        self.repeats = repeats;
        ValueBounds { measure: measure.filter(|_| clauses.len() == 1), ..value }
    }
}
