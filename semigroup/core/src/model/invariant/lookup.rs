//! What the table says of an invariant, with the default for each field that its entry leaves out.

use super::bounds::{Bounds, Known};
use super::definition::Class;
use super::limit::{Limit, TooLarge};
use super::packed::Packed;
use super::semigroup::Semigroup;
use super::table::{Definition, Invariant, TABLE};
use super::value::{Cost, InvariantValue, ValueType};
use super::work::Stop;

impl Invariant {
    const fn entry(self) -> &'static Definition {
        &TABLE[self as usize]
    }

    pub fn name(self) -> &'static str {
        self.entry().name
    }

    pub fn short_name(self) -> Option<&'static str> {
        self.entry().short
    }

    /// The invariant with this name or short name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|found| found.name() == name || found.short_name() == Some(name))
    }

    /// The name as it is written in a sentence.
    pub fn label(self) -> String {
        self.entry().label.map_or_else(|| self.name().replace('_', " "), str::to_owned)
    }

    pub fn description(self) -> &'static str {
        self.entry().description
    }

    pub const fn value_type(self) -> ValueType {
        self.entry().value_type
    }

    /// Whether it is an integer or a truth value.
    pub fn is_scalar(self) -> bool {
        self.value_type().is_number() || self.value_type() == ValueType::Truth
    }

    pub fn cost(self) -> Cost {
        self.entry().cost
    }

    /// A guess of what it adds to the visit of a packed semigroup, if that is more than a few word
    /// operations.
    pub(crate) fn nanoseconds(self) -> u32 {
        self.entry().nanoseconds.unwrap_or(0)
    }

    pub(crate) fn limit(self) -> Option<Limit> {
        self.entry().limit
    }

    pub(crate) fn value<'a, S: Semigroup + ?Sized>(
        self,
        s: &'a S,
    ) -> Result<InvariantValue<'a>, TooLarge> {
        self.limit().map_or(Ok(()), |limit| limit.check(self.name(), Class::of(s)))?;
        self.defined(s).map_err(|stop| self.refusal(stop))
    }

    pub(crate) fn refusal(self, stop: Stop) -> TooLarge {
        TooLarge(stop.explain(self.name()))
    }

    /// The value of a number, or 0 or 1 for a truth value.
    pub fn of(self, s: &(impl Semigroup + ?Sized)) -> Result<i128, TooLarge> {
        match self.value(s)? {
            InvariantValue::Number(number) => Ok(number),
            InvariantValue::Truth(holds) => Ok(holds.into()),
            _ => panic!("`{}` is no number", self.name()),
        }
    }

    /// The items of a list.
    pub(crate) fn items<'a, S: Semigroup + ?Sized>(
        self,
        s: &'a S,
    ) -> Result<impl Iterator<Item = i64> + 'a, TooLarge> {
        match self.value(s)? {
            InvariantValue::List(items) => Ok(items),
            _ => panic!("`{}` is no list", self.name()),
        }
    }

    /// The value, if these three numbers of a semigroup fix it.
    #[inline]
    pub fn of_class(self, genus: i64, multiplicity: i64, frobenius: i64) -> Option<i64> {
        let [genus, multiplicity, conductor] =
            [genus, multiplicity, frobenius + 1].map(|x| x as u64);
        Some(self.entry().of_class?(Class { genus, multiplicity, conductor }))
    }

    /// Whether the genus, the multiplicity and the Frobenius number fix it.
    pub const fn follows_from_class(self) -> bool {
        self.entry().of_class.is_some()
    }

    /// Whether it may read this set of a packed semigroup: the generators or the pseudo-Frobenius
    /// numbers.
    pub(super) const fn needs(self, set: Self) -> bool {
        let Some(mut needs) = self.entry().needs else { return !self.follows_from_class() };
        while let [first, rest @ ..] = needs {
            if *first as usize == set as usize {
                return true;
            }
            needs = rest;
        }
        false
    }

    #[inline(never)]
    pub(super) fn of_packed_by_definition(self, s: &Packed) -> Option<i64> {
        self.of(s).ok()?.try_into().ok()
    }

    /// Whether [`of_packed`](Self::of_packed) has a form of its own, which always gives a value.
    pub(crate) fn has_packed_form(self) -> bool {
        self.entry().has_packed || self.follows_from_class()
    }

    pub(crate) fn packed_set(self) -> Option<fn(&Packed) -> u128> {
        self.entry().packed_set
    }

    /// Puts the items of a list into an empty vector, unless they are refused or do not fit.
    #[inline]
    pub(crate) fn packed_items(self, s: &Packed, items: &mut Vec<i32>) -> Option<()> {
        match self.entry().packed_items {
            Some(fill) => fill(s, items),
            None => {
                for item in self.items(s).ok()? {
                    items.push(item.try_into().ok()?);
                }
            }
        }
        Some(())
    }

    /// Whether it takes more than a few word operations on a packed semigroup.
    pub(crate) fn is_slow_when_packed(self) -> bool {
        let is_quick = self.has_packed_form() || self.packed_set().is_some();
        self.cost() >= Cost::Slow || self.cost() > Cost::Instant && !is_quick
    }

    /// The length of a list is exactly this invariant plus this much.
    pub(crate) fn length(self) -> Option<(Self, i64)> {
        self.entry().length
    }

    /// For a list that has no exact [`length`](Self::length).
    pub(crate) fn length_bounds(self, known: &Known) -> Bounds {
        self.entry().length_bounds.map_or(Bounds::at_least(0), |bounds| bounds(known))
    }

    /// Bounds on a number or a truth value, or on each item of a list.
    #[inline]
    pub(crate) fn bounds(self, known: &Known) -> Bounds {
        match (self.entry().bounds, self.value_type()) {
            (Some(bounds), _) => bounds(known),
            (None, ValueType::Truth) => Bounds::new(0, 1),
            (None, ValueType::Natural) => Bounds::at_least(0),
            (None, _) => Bounds::ANY,
        }
    }
}
