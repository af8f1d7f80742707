//! The values in the keys of a table, on their way between Python and Rust.

use crate::convert::{Outcome, integer, items, refusal, wrong_type};
use gapcount::Datum;
use pyo3::types::{PyFrozenSet, PyList, PySet, PyTuple};
use pyo3::{IntoPyObjectExt, prelude::*};

/// A list may hold itself.
const MAX_DEPTH: usize = 16;
const NAME: &str = "the value of a function in by";

/// An int, a Fraction, a string, or a tuple of those.
pub fn key_of<'py>(py: Python<'py>, value: &Datum) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Datum::Number(number) if number.is_integer() => number.numer().into_bound_py_any(py),
        Datum::Number(number) => {
            py.import("fractions")?.getattr("Fraction")?.call1(number.into_raw())
        }
        Datum::List(items) => {
            let items = items.iter().map(|item| key_of(py, item));
            Ok(PyTuple::new(py, items.collect::<PyResult<Vec<_>>>()?)?.into_any())
        }
        _ => value.to_string().into_bound_py_any(py),
    }
}

/// The inverse. A truth value becomes 0 or 1, and a set its items in ascending order.
pub fn datum_of(value: &Bound<PyAny>) -> Outcome<Datum> {
    nested(value, MAX_DEPTH)
}

fn nested(value: &Bound<PyAny>, depth: usize) -> Outcome<Datum> {
    let number = |above: i64, below: i64| Datum::Number((above.into(), below.into()).into());
    let is_set = value.is_instance_of::<PySet>() || value.is_instance_of::<PyFrozenSet>();
    if let Ok(holds) = value.extract::<bool>() {
        Ok(number(holds.into(), 1))
    } else if let Ok(whole) = value.extract() {
        Ok(number(whole, 1))
    } else if value.hasattr("denominator")? {
        // Sage's numbers have methods where Python's have attributes.
        let part = |name| {
            let part = value.getattr(name)?;
            integer(NAME, &if part.is_callable() { part.call0()? } else { part })
        };
        match (part("numerator")?, part("denominator")?) {
            (_, 0) => Err(refusal(format!("{NAME} has the denominator 0"))),
            (above, below) => Ok(number(above, below)),
        }
    } else if let Ok(text) = value.extract() {
        Ok(Datum::Text(text))
    } else if !is_set && !value.is_instance_of::<PyTuple>() && !value.is_instance_of::<PyList>() {
        Err(wrong_type(NAME, "an int, a Fraction, a string, or a list of those", value))
    } else if depth == 0 {
        Err(refusal(format!("{NAME} may nest lists {MAX_DEPTH} deep, and no deeper")))
    } else {
        let mut items = items(NAME, value, |item| nested(item, depth - 1))?;
        if is_set {
            items.sort();
        }
        Ok(Datum::List(items))
    }
}
