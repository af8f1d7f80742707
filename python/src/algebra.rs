//! The operators of a `NumericalSemigroup`, and its factorizations, ideals and oversemigroups.

use crate::background::compute;
use crate::convert::{Outcome, integer, items, list_of, refusal, whole};
use crate::ideal::{self, Ideal, Operator, apply};
use crate::numerical::{LIGHT_LENGTH, Semigroup, examine};
use gapcount::numerical::{NumericalSemigroup, SemigroupError};
use pyo3::exceptions::{PyIndexError, PyOverflowError};
use pyo3::types::{PyList, PySlice, PyTuple};
use pyo3::{IntoPyObjectExt, basic::CompareOp, prelude::*};

/// The most members in a slice.
const MAX_SLICE: u64 = 50_000_000;

/// Work whose time does not follow from the multiplicity alone.
fn examine_long<T: Send + 'static>(
    semigroup: &Bound<Semigroup>,
    is_light: bool,
    work: impl FnOnce(&NumericalSemigroup) -> Result<T, SemigroupError> + Send + 'static,
) -> Outcome<T> {
    let shared = semigroup.clone().unbind();
    compute(semigroup.py(), is_light, move || Ok(work(&shared.get().0)?))
}

/// A function of one member, whose time is at most that member times the number of generators.
fn of_member<T: Send + 'static>(
    semigroup: &Bound<Semigroup>,
    n: &Bound<PyAny>,
    function: fn(&NumericalSemigroup, u64) -> Result<T, SemigroupError>,
) -> Outcome<T> {
    let n = whole("a member", n, 0, u64::MAX)?;
    let s = &semigroup.get().0;
    let work = n.max(s.multiplicity()).saturating_mul(s.embedding_dimension() as u64);
    examine_long(semigroup, work <= 100 * LIGHT_LENGTH, move |s| function(s, n))
}

struct Tuple(Vec<u64>);

impl<'py> IntoPyObject<'py> for Tuple {
    type Target = PyTuple;
    type Output = Bound<'py, PyTuple>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        PyTuple::new(py, self.0)
    }
}

fn place(value: &Bound<PyAny>) -> Outcome<u64> {
    if value.hasattr("__index__")? && value.lt(0)? {
        return Err(PyIndexError::new_err("a semigroup has no last member; count from 0").into());
    }
    whole("the number of a member", value, 0, u64::MAX)
}

fn slice<'py>(this: &Bound<'py, Semigroup>, slice: &Bound<PySlice>) -> Outcome<Bound<'py, PyList>> {
    let part = |name| -> Outcome<Option<u64>> {
        Some(slice.getattr(name)?).filter(|part| !part.is_none()).map(|x| place(&x)).transpose()
    };
    let step = slice.getattr("step")?;
    let step = if step.is_none() { 1 } else { whole("the step", &step, 1, u64::MAX)? };
    let start = part("start")?.unwrap_or(0);
    let length = part("stop")?.map(|stop| stop.saturating_sub(start));
    let Some(length @ ..=MAX_SLICE) = length else {
        return Err(refusal("a slice needs an end within 5 * 10^7 of its start"));
    };
    let first = member(this, start)?;
    let is_light = this.get().0.conductor().max(length) <= LIGHT_LENGTH;
    let members = examine_long(this, is_light, move |s| {
        Ok(s.members_from(first).take(length as usize).step_by(step as usize).collect::<Vec<_>>())
    })?;
    list_of(this.py(), members)
}

fn member(this: &Bound<Semigroup>, index: u64) -> Outcome<u64> {
    let member = examine_long(this, ideal::is_light(&this.get().0), move |s| Ok(s.member(index)))?;
    let member = member.filter(|&member| member <= u64::MAX - MAX_SLICE);
    Ok(member.ok_or_else(|| PyOverflowError::new_err("that member does not fit in 64 bits"))?)
}

/// An operation on two semigroups.
fn combined(
    left: &Bound<Semigroup>,
    right: &Bound<Semigroup>,
    operation: fn(
        &NumericalSemigroup,
        &NumericalSemigroup,
    ) -> Result<NumericalSemigroup, SemigroupError>,
) -> Outcome<Py<PyAny>> {
    let is_light = left.get().0.conductor().max(right.get().0.conductor()) <= LIGHT_LENGTH / 10;
    let right = right.clone().unbind();
    let result = examine_long(left, is_light, move |left| operation(left, &right.get().0))?;
    Ok(Semigroup(result).into_py_any(left.py())?)
}

#[pymethods]
impl Semigroup {
    /// Each way to write the member `n`, as a coefficient for each minimal generator, sorted.
    fn factorizations<'py>(
        this: &Bound<'py, Self>,
        n: &Bound<PyAny>,
    ) -> Outcome<Bound<'py, PyList>> {
        let n = whole("a member", n, 0, u64::MAX)?;
        // No coefficient is above n divided by its generator.
        let s = &this.get().0;
        let choices = s.minimal_generators()[1..].iter().map(|generator| n / generator + 1);
        let is_light = ideal::is_light(s) && choices.fold(1, u64::saturating_mul) <= LIGHT_LENGTH;
        let all = examine_long(this, is_light, move |s| s.factorizations(n))?;
        list_of(this.py(), all.into_iter().map(Tuple))
    }

    /// The lengths of the factorizations of the member `n`, ascending.
    fn lengths<'py>(this: &Bound<'py, Self>, n: &Bound<PyAny>) -> Outcome<Bound<'py, PyList>> {
        list_of(this.py(), of_member(this, n, NumericalSemigroup::lengths)?)
    }

    /// The length of the longest factorization of the member `n`.
    fn order(this: &Bound<Self>, n: &Bound<PyAny>) -> Outcome<u64> {
        of_member(this, n, NumericalSemigroup::order)
    }

    /// How many factorizations the member `n` has.
    fn denumerant(this: &Bound<Self>, n: &Bound<PyAny>) -> Outcome<u128> {
        of_member(this, n, NumericalSemigroup::denumerant)
    }

    /// The Apéry set of the member `n`: item i is the least member congruent to i modulo `n`.
    fn apery_of<'py>(this: &Bound<'py, Self>, n: &Bound<PyAny>) -> Outcome<Bound<'py, PyList>> {
        list_of(this.py(), of_member(this, n, NumericalSemigroup::apery_of)?)
    }

    /// A least list of pairs of factorizations from which all equalities between factorizations
    /// follow, in the order of their values.
    fn minimal_presentation<'py>(this: &Bound<'py, Self>) -> Outcome<Bound<'py, PyList>> {
        let is_light = ideal::is_light(&this.get().0) && this.get().0.embedding_dimension() <= 32;
        let relations = examine_long(this, is_light, NumericalSemigroup::minimal_presentation)?;
        list_of(this.py(), relations.into_iter().map(|[left, right]| (Tuple(left), Tuple(right))))
    }

    /// The least Arf semigroup that holds it.
    fn arf_closure(this: &Bound<Self>) -> Outcome<Self> {
        examine(this, |s| Ok(Self(s.arf_closure())))
    }

    /// Every semigroup that holds it, from N to itself: by genus, and then by their generators.
    fn oversemigroups<'py>(this: &Bound<'py, Self>) -> Outcome<Bound<'py, PyList>> {
        let is_light = this.get().0.genus() <= 12;
        let all = examine_long(this, is_light, NumericalSemigroup::oversemigroups)?;
        list_of(this.py(), all.into_iter().map(Self))
    }

    /// The relative ideal that these integers generate. They may be negative.
    fn ideal(this: &Bound<Self>, generators: &Bound<PyAny>) -> Outcome<Ideal> {
        let generators = items("the generators", generators, |x| integer("a generator", x))?;
        let is_light = ideal::is_light(&this.get().0) && generators.len() as u64 <= LIGHT_LENGTH;
        examine_long(this, is_light, move |s| s.ideal(&generators)).map(Ideal)
    }

    /// The ideal of the positive members.
    #[getter]
    fn maximal_ideal(&self) -> Ideal {
        Ideal(self.0.maximal_ideal())
    }

    /// The ideal of the positive members.
    #[getter(M)]
    fn short_maximal_ideal(&self) -> Ideal {
        self.maximal_ideal()
    }

    /// The relative ideal of the F - x for which x is no member.
    #[getter]
    fn canonical_ideal(&self) -> Ideal {
        Ideal(self.0.canonical_ideal())
    }

    /// The relative ideal of the F - x for which x is no member.
    #[getter(K)]
    fn short_canonical_ideal(&self) -> Ideal {
        self.canonical_ideal()
    }

    /// The list of its members that one of its ideals lacks, ascending.
    fn difference<'py>(
        this: &Bound<'py, Self>,
        other: &Bound<'py, PyAny>,
    ) -> Outcome<Bound<'py, PyList>> {
        ideal::difference(this, other)
    }

    fn __getitem__(this: &Bound<Self>, index: &Bound<PyAny>) -> Outcome<Py<PyAny>> {
        Ok(match index.cast::<PySlice>() {
            Ok(part) => slice(this, part)?.into_any().unbind(),
            Err(_) => member(this, place(index)?)?.into_py_any(this.py())?,
        })
    }

    fn __truediv__(this: &Bound<Self>, divisor: &Bound<PyAny>) -> Outcome<Self> {
        let divisor = whole("the divisor", divisor, 1, u64::MAX)?;
        let is_light = ideal::is_light(&this.get().0);
        examine_long(this, is_light, move |s| s.quotient(divisor)).map(Self)
    }

    fn __and__(this: &Bound<Self>, other: &Bound<PyAny>) -> Outcome<Py<PyAny>> {
        match other.cast::<Self>() {
            Ok(other) => combined(this, other, NumericalSemigroup::intersection),
            Err(_) => apply(this, Operator::Intersection, other),
        }
    }

    fn __add__(this: &Bound<Self>, other: &Bound<PyAny>) -> Outcome<Py<PyAny>> {
        match other.cast::<Self>() {
            Ok(other) => combined(this, other, NumericalSemigroup::sum),
            Err(_) => apply(this, Operator::Add, other),
        }
    }

    fn __radd__(this: &Bound<Self>, other: &Bound<PyAny>) -> Outcome<Py<PyAny>> {
        apply(this, Operator::Add, other)
    }

    fn __sub__(this: &Bound<Self>, other: &Bound<PyAny>) -> Outcome<Py<PyAny>> {
        apply(this, Operator::Subtract, other)
    }

    fn __richcmp__(&self, other: &Bound<PyAny>, operator: CompareOp) -> Outcome<Py<PyAny>> {
        let py = other.py();
        let Ok(other) = other.cast::<Self>() else { return Ok(py.NotImplemented()) };
        let holds = ideal::compare(&self.0, operator, &other.get().0, |s, u| Ok(s.is_subset(u)))?;
        Ok(holds.into_py_any(py)?)
    }

    fn __hash__(&self) -> u64 {
        ideal::hash_of(&self.0)
    }
}
