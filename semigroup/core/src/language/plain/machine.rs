//! The state of one evaluation.

use super::cell::Cell;
use super::fault::{Cause, Fault};
use super::value::{Items, Value};
use crate::engine::is_interrupted;
use crate::language::fraction::Exact;
use crate::language::fraction::Fraction;
use crate::language::limits::{MAX_ITEMS, MAX_STEPS, STEPS_TO_STORE, UNINTERRUPTED_STEPS};
use crate::language::syntax::Node;
use crate::model::generalized::invariant::{
    GeneralizedInvariant, GeneralizedSubject, GeneralizedValue,
};
use crate::model::invariant::{Invariant, InvariantValue, Semigroup};
use crate::model::numerical::IdealTable;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// What an expression is evaluated on.
#[derive(Clone, Copy)]
pub(crate) enum Subject<'a> {
    One(&'a dyn Semigroup),
    Cell(&'a Cell<'a>),
    Generalized(&'a dyn GeneralizedSubject),
}

pub(super) struct Machine<'a> {
    subject: Subject<'a>,
    /// The invariants met so far, so that a loop does not compute one again.
    known: Vec<(Invariant, Value)>,
    /// The ideals met so far, each with its value if that depends on no variable.
    pub ideals: FxHashMap<*const Node, Option<Rc<IdealTable>>>,
    /// By slot.
    pub variables: Vec<Value>,
    pub steps: u64,
    /// Past this many steps, it looks whether it may go on.
    allowed_steps: u64,
}

impl<'a> Machine<'a> {
    pub fn new(subject: Subject<'a>) -> Self {
        Self {
            subject,
            known: Vec::new(),
            ideals: FxHashMap::default(),
            variables: Vec::new(),
            steps: 0,
            allowed_steps: 0,
        }
    }

    pub fn is_member(&self, x: u64) -> bool {
        match self.subject {
            Subject::One(semigroup) => semigroup.contains(x),
            Subject::Cell(cell) => cell.gaps.iter().all(|&gap| u64::from(gap) != x),
            Subject::Generalized(_) => unreachable!("the types were checked"),
        }
    }

    pub fn semigroup(&self) -> &'a dyn Semigroup {
        let Subject::One(semigroup) = self.subject else {
            unreachable!("what reads ideals or factorizations is given one numerical semigroup")
        };
        semigroup
    }

    fn generalized(&self) -> &'a dyn GeneralizedSubject {
        let Subject::Generalized(semigroup) = self.subject else {
            unreachable!("the text was read for this kind of semigroup")
        };
        semigroup
    }

    /// Whether a generalized semigroup has the point that is the value of `node`.
    pub fn has_point(&self, point: &Items, node: &Node) -> Result<bool, Fault> {
        let (semigroup, length) = (self.generalized(), point.values.len());
        if length != semigroup.dimension() {
            return Err(Cause::NotAPoint { length, dimension: semigroup.dimension() }.at(node));
        }
        let natural = |value: &Value| {
            let integer = value.number().integer_value().filter(|&x| x >= 0)?;
            Some(u64::try_from(integer).unwrap_or(u64::MAX))
        };
        let point: Option<Vec<u64>> = point.values.iter().map(natural).collect();
        Ok(point.is_some_and(|point| semigroup.contains(&point)))
    }

    pub fn generalized_invariant(&self, invariant: GeneralizedInvariant) -> Value {
        let number = |value: i128| Value::Number(value.into());
        let point = |point: &[u64]| Value::list(point.iter().map(|&x| number(x.into())));
        match self.generalized().value(invariant) {
            GeneralizedValue::Number(value) => number(value.into()),
            GeneralizedValue::Point(only) => point(only),
            GeneralizedValue::Points(points) => Value::list(points.into_iter().map(point)),
        }
    }

    pub fn spend(&mut self, steps: u64, node: &Node) -> Result<(), Fault> {
        self.steps += steps;
        if self.steps > self.allowed_steps { self.allow_more_steps(node) } else { Ok(()) }
    }

    #[cold]
    fn allow_more_steps(&mut self, node: &Node) -> Result<(), Fault> {
        if self.steps > MAX_STEPS {
            return Err(Cause::TooManySteps.at(node));
        }
        self.allowed_steps = MAX_STEPS.min(self.steps + UNINTERRUPTED_STEPS);
        if is_interrupted() { Err(Cause::Interrupted.at(node)) } else { Ok(()) }
    }

    /// Accounts for one more item of a list that has `size` so far.
    pub fn make_room(&mut self, size: &mut u64, item: &Value, node: &Node) -> Result<(), Fault> {
        *size += item.size();
        if *size > MAX_ITEMS {
            return Err(Cause::TooManyItems.at(node));
        }
        self.spend(STEPS_TO_STORE * item.size(), node)
    }

    pub fn invariant(&mut self, invariant: Invariant, node: &Node) -> Result<Value, Fault> {
        let semigroup = match self.subject {
            Subject::One(semigroup) => semigroup,
            Subject::Cell(cell) => return Ok(cell.value(invariant)),
            // The genus is the one invariant that the two kinds share.
            Subject::Generalized(own) => return Ok(Value::Number((own.genus() as i128).into())),
        };
        if let Some((_, value)) = self.known.iter().find(|(known, _)| *known == invariant) {
            return Ok(value.clone());
        }
        let value = compute(invariant, semigroup).map_err(|cause| cause.at(node))?;
        self.known.push((invariant, value.clone()));
        Ok(value)
    }
}

fn compute(invariant: Invariant, semigroup: &dyn Semigroup) -> Result<Value, Cause> {
    if let Some((measure, more)) = invariant.length()
        && measure.follows_from_class()
        && measure.of(semigroup).is_ok_and(|length| length + i128::from(more) > MAX_ITEMS.into())
    {
        return Err(Cause::TooManyItems);
    }
    let number = |number: i128| Value::Number(number.into());
    let items: Box<dyn Iterator<Item = Value>> =
        match invariant.value(semigroup).map_err(Cause::TooLarge)? {
            InvariantValue::Number(value) => return Ok(number(value)),
            InvariantValue::Truth(holds) => return Ok(number(holds.into())),
            InvariantValue::Fraction(above, below) => {
                return Ok(Value::Number(Fraction::new_raw(above.into(), below.into())));
            }
            InvariantValue::List(items) => Box::new(items.map(|item| number(item.into()))),
            InvariantValue::Pairs(pairs) => Box::new(pairs.map(|pair| {
                let values = pair.map(|item| number(item.into())).into();
                Value::Many(Rc::new(Items { values, size: 2 }))
            })),
            InvariantValue::Semigroup => unreachable!("the types were checked"),
        };
    let values: Vec<_> = items.take(MAX_ITEMS as usize + 1).collect();
    match values.iter().map(Value::size).sum() {
        size @ ..=MAX_ITEMS => Ok(Value::Many(Rc::new(Items { values, size }))),
        _ => Err(Cause::TooManyItems),
    }
}
