//! `gapcount.RelativeIdeal`, and the operators that it shares with a semigroup.

use crate::background::compute;
use crate::convert::{Outcome, integer, list_of, membership, whole, wrong_type};
use crate::numerical::{LIGHT_LENGTH, Semigroup};
use gapcount::numerical::{NumericalSemigroup, RelativeIdeal, SemigroupError};
use pyo3::basic::CompareOp;
use pyo3::types::{PyList, PyTuple};
use pyo3::{IntoPyObjectExt, exceptions::PyTypeError, prelude::*};
use std::hash::{DefaultHasher, Hash, Hasher};

/// Up to this multiplicity, an operation on two ideals takes a few milliseconds at most.
const LIGHT_MULTIPLICITY: u64 = 1024;

/// A set I of integers that has a least element, and holds I + S for its semigroup S.
///
/// `s.ideal([...])`, `s.M` and `s.K` make one. `I + J` is the sums, `I - J` the x with x + J
/// inside I, `n * I` the sum of n copies, and `I + n` a shift. `&` and `|` are the intersection and
/// the union, and `<=` is inclusion. The semigroup itself may stand for either ideal.
///
/// >>> s = NumericalSemigroup([3, 7, 8])
/// >>> trace = s.K + (s - s.K)
/// >>> trace
/// NumericalSemigroup([3, 7, 8]).ideal([6, 7, 8])
/// >>> s.difference(trace), 7 in trace, trace <= s.M
/// ([0, 3], True, True)
#[pyclass(frozen, name = "RelativeIdeal", module = "gapcount")]
pub struct Ideal(pub RelativeIdeal);

#[derive(Clone, Copy)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Intersection,
    Union,
}

/// An ideal, or a semigroup as an ideal of itself.
fn as_ideal(value: &Bound<PyAny>) -> Option<RelativeIdeal> {
    let of_semigroup = || Some(value.cast::<Semigroup>().ok()?.get().0.as_ideal());
    value.cast::<Ideal>().map(|ideal| ideal.get().0.clone()).ok().or_else(of_semigroup)
}

pub fn is_light(semigroup: &NumericalSemigroup) -> bool {
    semigroup.multiplicity() <= LIGHT_MULTIPLICITY
}

/// Something about an ideal, which Ctrl-C need not wait for.
fn examine<T: Send + 'static>(
    py: Python,
    ideal: RelativeIdeal,
    work: impl FnOnce(&RelativeIdeal) -> Result<T, SemigroupError> + Send + 'static,
) -> Outcome<T> {
    compute(py, is_light(ideal.semigroup()), move || Ok(work(&ideal)?))
}

/// `NotImplemented` unless `left` is an ideal, and `right` is something that the operator takes.
pub fn apply(left: &Bound<PyAny>, operator: Operator, right: &Bound<PyAny>) -> Outcome<Py<PyAny>> {
    use Operator::*;
    let py = left.py();
    let Some(left) = as_ideal(left) else { return Ok(py.NotImplemented()) };
    let result = match (operator, as_ideal(right)) {
        (Add, Some(right)) => examine(py, left, move |left| left.sum(&right))?,
        (Subtract, Some(right)) => examine(py, left, move |left| left.minus(&right))?,
        (Intersection, Some(right)) => left.intersection(&right)?,
        (Union, Some(right)) => left.union(&right)?,
        (Add | Subtract | Multiply, None) if right.hasattr("__index__")? => match operator {
            Add => left.shifted(integer("a shift", right)?)?,
            Subtract => left.shifted(integer("a shift", right)?.saturating_neg())?,
            _ => {
                let count = whole("the number of copies", right, 0, u64::MAX)?;
                let is_light = count <= 8 && is_light(left.semigroup());
                compute(py, is_light, move || Ok(left.multiple(count)?))?
            }
        },
        _ => return Ok(py.NotImplemented()),
    };
    Ok(Ideal(result).into_py_any(py)?)
}

fn argument(value: &Bound<PyAny>) -> Outcome<RelativeIdeal> {
    as_ideal(value).ok_or_else(|| wrong_type("the argument", "an ideal or its semigroup", value))
}

pub fn difference<'py>(
    left: &Bound<'py, PyAny>,
    right: &Bound<'py, PyAny>,
) -> Outcome<Bound<'py, PyList>> {
    let (py, left, right) = (left.py(), argument(left)?, argument(right)?);
    let is_light = right.conductor() - left.min() <= LIGHT_LENGTH as i64;
    list_of(py, compute(py, is_light, move || Ok(left.difference(&right)?))?)
}

/// Compares two sets by inclusion, given a test of whether the first lies within the second.
pub fn compare<T: PartialEq>(
    left: &T,
    operator: CompareOp,
    right: &T,
    is_subset: impl Fn(&T, &T) -> Result<bool, SemigroupError>,
) -> Outcome<bool> {
    Ok(match operator {
        CompareOp::Eq => left == right,
        CompareOp::Ne => left != right,
        CompareOp::Le => is_subset(left, right)?,
        CompareOp::Ge => is_subset(right, left)?,
        CompareOp::Lt => is_subset(left, right)? && left != right,
        CompareOp::Gt => is_subset(right, left)? && left != right,
    })
}

pub fn hash_of(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

#[pymethods]
impl Ideal {
    /// The semigroup of which it is an ideal.
    #[getter]
    fn semigroup(&self) -> Semigroup {
        Semigroup(self.0.semigroup().clone())
    }

    /// The minimal generators, ascending.
    #[getter]
    fn generators(&self, py: Python) -> Outcome<Vec<i64>> {
        examine(py, self.0.clone(), RelativeIdeal::generators)
    }

    /// The least element.
    #[getter]
    fn min(&self) -> i64 {
        self.0.min()
    }

    /// The least integer from which all are elements.
    #[getter]
    fn conductor(&self) -> i64 {
        self.0.conductor()
    }

    /// The elements up to the conductor, ascending.
    #[getter]
    fn small_elements<'py>(&self, py: Python<'py>) -> Outcome<Bound<'py, PyList>> {
        let ideal = self.0.clone();
        let is_light = ideal.semigroup().conductor() <= LIGHT_LENGTH;
        list_of(py, compute(py, is_light, move || Ok(ideal.small_elements()?))?)
    }

    /// The elements of both, as `&` gives them.
    fn intersection(&self, other: &Bound<PyAny>) -> Outcome<Self> {
        Ok(Self(self.0.intersection(&argument(other)?)?))
    }

    /// The elements of either, as `|` gives them.
    fn union(&self, other: &Bound<PyAny>) -> Outcome<Self> {
        Ok(Self(self.0.union(&argument(other)?)?))
    }

    /// The list of its elements that `other` lacks, ascending.
    fn difference<'py>(
        this: &Bound<'py, Self>,
        other: &Bound<'py, PyAny>,
    ) -> Outcome<Bound<'py, PyList>> {
        difference(this, other)
    }

    /// The same set as a `NumericalSemigroup`, if it is one.
    fn to_semigroup(&self, py: Python) -> Outcome<Semigroup> {
        examine(py, self.0.clone(), RelativeIdeal::to_semigroup).map(Semigroup)
    }

    fn __add__(this: &Bound<Self>, other: &Bound<PyAny>) -> Outcome<Py<PyAny>> {
        apply(this, Operator::Add, other)
    }

    fn __radd__(this: &Bound<Self>, other: &Bound<PyAny>) -> Outcome<Py<PyAny>> {
        apply(this, Operator::Add, other)
    }

    fn __sub__(this: &Bound<Self>, other: &Bound<PyAny>) -> Outcome<Py<PyAny>> {
        apply(this, Operator::Subtract, other)
    }

    fn __mul__(this: &Bound<Self>, other: &Bound<PyAny>) -> Outcome<Py<PyAny>> {
        apply(this, Operator::Multiply, other)
    }

    fn __rmul__(this: &Bound<Self>, other: &Bound<PyAny>) -> Outcome<Py<PyAny>> {
        apply(this, Operator::Multiply, other)
    }

    fn __and__(this: &Bound<Self>, other: &Bound<PyAny>) -> Outcome<Py<PyAny>> {
        apply(this, Operator::Intersection, other)
    }

    fn __or__(this: &Bound<Self>, other: &Bound<PyAny>) -> Outcome<Py<PyAny>> {
        apply(this, Operator::Union, other)
    }

    fn __ror__(this: &Bound<Self>, other: &Bound<PyAny>) -> Outcome<Py<PyAny>> {
        apply(this, Operator::Union, other)
    }

    fn __richcmp__(&self, other: &Bound<PyAny>, operator: CompareOp) -> Outcome<Py<PyAny>> {
        let py = other.py();
        let Some(other) = as_ideal(other) else { return Ok(py.NotImplemented()) };
        Ok(compare(&self.0, operator, &other, RelativeIdeal::is_subset)?.into_py_any(py)?)
    }

    /// Equal sets have equal hashes, whether they are ideals or semigroups.
    fn __hash__(&self, py: Python) -> Outcome<u64> {
        examine(py, self.0.clone(), |ideal| match ideal.to_semigroup() {
            Err(SemigroupError::Invalid(_)) => {
                let first = (ideal.min()..).take(256).filter(|&x| ideal.contains(x));
                Ok(hash_of((Vec::from_iter(first), ideal.conductor())))
            }
            semigroup => semigroup.map(hash_of),
        })
    }

    fn __contains__(&self, value: &Bound<PyAny>) -> PyResult<bool> {
        membership(value, |number| self.0.contains(number))
    }

    fn __iter__(&self) -> PyResult<Py<PyAny>> {
        Err(PyTypeError::new_err(
            "an ideal has infinitely many elements; use its `min`, `small_elements` or `generators`",
        ))
    }

    /// Saved pickles depend on this form.
    fn __reduce__<'py>(&self, py: Python<'py>) -> Outcome<Bound<'py, PyTuple>> {
        let make = Bound::new(py, self.semigroup())?.getattr("ideal")?;
        Ok((make, (self.generators(py)?,)).into_pyobject(py)?)
    }

    fn __repr__(&self, py: Python) -> Outcome<String> {
        let semigroup = self.0.semigroup().minimal_generators();
        Ok(format!("NumericalSemigroup({semigroup:?}).ideal({:?})", self.generators(py)?))
    }

    fn __str__(&self, py: Python) -> Outcome<String> {
        examine(py, self.0.clone(), |ideal| Ok(ideal.to_string()))
    }
}
