//! The values that the plain evaluator passes around.

use crate::language::{datum::Datum, fraction::Fraction, syntax::Type};
use crate::model::numerical::IdealTable;
use std::rc::Rc;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Value {
    Number(Fraction),
    Many(Rc<Items>),
    Ideal(Rc<IdealTable>),
}

/// A list, or a set in ascending order.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Items {
    pub values: Vec<Value>,
    /// The number of items, with those of the lists inside.
    pub size: u64,
}

impl Value {
    pub fn list(values: impl IntoIterator<Item = Self>) -> Self {
        let values: Vec<_> = values.into_iter().collect();
        Self::Many(Rc::new(Items { size: values.iter().map(Self::size).sum(), values }))
    }

    pub fn of_datum(datum: &Datum) -> Self {
        match datum {
            Datum::Truth(holds) => Self::Number(i128::from(*holds).into()),
            Datum::Number(number) => Self::Number(*number),
            // No expression can name a column of texts.
            Datum::Text(_) => Self::list([]),
            Datum::List(items) => Self::list(items.iter().map(Self::of_datum)),
            Datum::Ideal(least) => Self::Ideal(IdealTable { least: least.clone() }.into()),
        }
    }

    pub fn to_datum(&self, type_: &Type) -> Datum {
        match (self, type_.item()) {
            (Self::Many(items), Some(item)) => {
                Datum::List(items.values.iter().map(|value| value.to_datum(item)).collect())
            }
            (Self::Ideal(ideal), _) => Datum::Ideal(ideal.least.clone()),
            _ if *type_ == Type::TRUTH => Datum::Truth(self.number() != Fraction::ZERO),
            _ => Datum::Number(self.number()),
        }
    }

    /// What it adds to the size of a list.
    pub fn size(&self) -> u64 {
        match self {
            Self::Number(_) | Self::Ideal(_) => 1,
            Self::Many(items) => 1 + items.size,
        }
    }

    pub fn number(&self) -> Fraction {
        let Self::Number(number) = self else { unreachable!("the types were checked") };
        *number
    }

    pub fn items(&self) -> &Rc<Items> {
        let Self::Many(items) = self else { unreachable!("the types were checked") };
        items
    }
}

/// The length of Python's `range`, for a step other than 0.
pub(in crate::language) fn range_length(start: i128, stop: i128, step: i128) -> u128 {
    let is_empty = if step > 0 { stop <= start } else { start <= stop };
    if is_empty { 0 } else { stop.abs_diff(start).div_ceil(step.unsigned_abs()) }
}

/// The places that Python's slice takes from a list, for a step other than 0.
pub(in crate::language) fn slice_places(
    length: usize,
    [start, stop]: [Option<i128>; 2],
    step: i128,
) -> impl Iterator<Item = usize> {
    let length = length as i128;
    let (first, last) = if step > 0 { (0, length) } else { (length - 1, -1) };
    let inside = |place: i128| {
        (if place < 0 { place + length } else { place }).clamp(first.min(last), first.max(last))
    };
    let (start, stop) = (start.map_or(first, inside), stop.map_or(last, inside));
    (0..range_length(start, stop, step) as i128).map(move |count| (start + count * step) as usize)
}
