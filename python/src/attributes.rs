//! The attributes of a `NumericalSemigroup`, which are made from the library's table at import.

use crate::background::compute;
use crate::convert::{Outcome, list_of, refusal};
use crate::numerical::{LIGHT_LENGTH, LIGHT_MULTIPLICITY, Semigroup};
use gapcount::numerical::{
    Attribute, AttributeValue, Cost, Examined, NumericalSemigroup, SemigroupError,
};
use pyo3::{IntoPyObjectExt, exceptions::PyAttributeError, prelude::*};

/// Up to this conductor, even the costly invariants take only milliseconds.
const LIGHT_CONDUCTOR: u64 = 128;

/// Gives the class an attribute for each name and each short name.
pub fn install(py: Python) -> PyResult<()> {
    for &attribute in Attribute::all() {
        let descriptor = Bound::new(py, Descriptor(attribute))?;
        descriptor.setattr("__doc__", attribute.description())?;
        for name in attribute.names() {
            py.get_type::<Semigroup>().setattr(name, &descriptor)?;
        }
    }
    Ok(())
}

/// A property that can only be read. Python's own `property` would add a call to each reading.
#[pyclass(frozen, dict, name = "attribute", module = "gapcount._native")]
struct Descriptor(Attribute);

#[pymethods]
impl Descriptor {
    fn __get__<'py>(
        this: &Bound<'py, Self>,
        instance: &Bound<'py, PyAny>,
        _class: &Bound<'py, PyAny>,
    ) -> Outcome<Bound<'py, PyAny>> {
        if instance.is_none() {
            return Ok(this.clone().into_any());
        }
        let attribute = this.get().0;
        let semigroup = instance.cast::<Semigroup>().map_err(PyErr::from)?;
        let (is_light, shared) =
            (is_light(attribute, &semigroup.get().0), semigroup.clone().unbind());
        let work = move || Computed::of(attribute, &shared.get().0);
        compute(this.py(), is_light, work)?.into_python(this.py())
    }

    fn __set__(&self, _instance: &Bound<PyAny>, _value: &Bound<PyAny>) -> PyResult<()> {
        Err(unchangeable(self.0))
    }

    fn __delete__(&self, _instance: &Bound<PyAny>) -> PyResult<()> {
        Err(unchangeable(self.0))
    }
}

fn unchangeable(attribute: Attribute) -> PyErr {
    PyAttributeError::new_err(format!("a semigroup's {} cannot be changed", attribute.name()))
}

/// Whether it is so quick that Ctrl-C can wait for it.
fn is_light(attribute: Attribute, semigroup: &NumericalSemigroup) -> bool {
    match attribute.cost() {
        Cost::Instant => true,
        Cost::Quick | Cost::Slow => semigroup.multiplicity() <= LIGHT_MULTIPLICITY,
        Cost::GrowsWithGenus => {
            semigroup.multiplicity() <= LIGHT_MULTIPLICITY && semigroup.conductor() <= LIGHT_LENGTH
        }
        Cost::OnRequest => semigroup.conductor() <= LIGHT_CONDUCTOR,
    }
}

/// A value that borrows nothing, and so can leave the thread that computed it.
enum Computed {
    Number(i128),
    Fraction(u64, u64),
    Truth(bool),
    Pairs(Vec<[u64; 2]>),
    Numbers(Vec<i64>),
    Text(String),
    Texts(Vec<String>),
    Relative(Option<Semigroup>),
    Rows(Vec<Vec<bool>>),
}

impl Computed {
    fn of(attribute: Attribute, semigroup: &NumericalSemigroup) -> Outcome<Self> {
        let refused = |error: SemigroupError| match attribute.cost() {
            Cost::GrowsWithGenus => refusal(format!("{error}; use `apery`, or `x in s`")),
            _ => error.into(),
        };
        Ok(match attribute.value(&Examined::new(semigroup)).map_err(refused)? {
            AttributeValue::Number(number) => Self::Number(number),
            AttributeValue::Fraction(above, below) => Self::Fraction(above, below),
            AttributeValue::Pairs(pairs) => Self::Pairs(pairs.collect()),
            AttributeValue::Truth(holds) => Self::Truth(holds),
            AttributeValue::Numbers(numbers) => Self::Numbers(numbers.collect()),
            AttributeValue::Text(text) => Self::Text(text),
            AttributeValue::Texts(texts) => Self::Texts(texts),
            AttributeValue::Relative(relative) => Self::Relative(relative.map(Semigroup)),
            AttributeValue::Seeds(table) => Self::Rows(table.rows().map(Vec::from).collect()),
        })
    }

    fn into_python(self, py: Python<'_>) -> Outcome<Bound<'_, PyAny>> {
        Ok(match self {
            // Python's stable interface makes an integer of 128 bits in several steps.
            Self::Number(number) => match i64::try_from(number) {
                Ok(narrow) => narrow.into_bound_py_any(py)?,
                Err(_) => number.into_bound_py_any(py)?,
            },
            Self::Fraction(above, below) => {
                py.import("fractions")?.getattr("Fraction")?.call1((above, below))?
            }
            Self::Pairs(pairs) => list_of(py, pairs)?.into_any(),
            Self::Truth(holds) => holds.into_bound_py_any(py)?,
            Self::Numbers(numbers) => list_of(py, numbers)?.into_any(),
            Self::Text(text) => text.into_bound_py_any(py)?,
            Self::Texts(texts) => list_of(py, texts)?.into_any(),
            Self::Relative(relative) => relative.into_bound_py_any(py)?,
            Self::Rows(rows) => list_of(py, rows)?.into_any(),
        })
    }
}
