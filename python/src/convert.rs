//! Numbers, names, lists and errors, on their way between Python and Rust.

use clap::ValueEnum;
use gapcount::numerical::SemigroupError;
use pyo3::exceptions::{PyException, PyOverflowError, PyRuntimeError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyList;
use std::panic::{AssertUnwindSafe, catch_unwind};

pyo3::import_exception!(gapcount._errors, WrongType);

/// A long loop looks for Ctrl-C, and lets other threads run, after this many items.
const ITEMS_PER_PAUSE: usize = 1 << 16;
/// More than any semigroup within the limits needs. An endless iterator ends here.
const MAX_ITEMS: usize = 100_000_000;

/// A Python exception. `?` makes one from the library's errors too.
pub struct Failure(PyErr);

pub type Outcome<T> = Result<T, Failure>;

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        failure.0
    }
}

impl From<gapcount::Error> for Failure {
    fn from(error: gapcount::Error) -> Self {
        match error.is_usage() {
            true => refusal(error.to_string()),
            false => Self(PyRuntimeError::new_err(error.to_string())),
        }
    }
}

impl From<SemigroupError> for Failure {
    fn from(error: SemigroupError) -> Self {
        refusal(error.to_string())
    }
}

pub fn refusal(message: impl Into<String>) -> Failure {
    Failure(PyValueError::new_err(message.into()))
}

/// Makes a panic an ordinary exception. PyO3's own would pass through `except Exception`.
pub fn contain<T>(work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let cause = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no cause is given");
        Err(PyRuntimeError::new_err(format!("a fault in gapcount ({cause}); please report it"))
            .into())
    })
}

/// An integer of any type that has `__index__`, as NumPy's and Sage's do. Messages call it `name`.
#[pyfunction]
#[pyo3(signature = (name, value, least = 0, most = u32::MAX.into()))]
pub fn whole(name: &str, value: &Bound<PyAny>, least: u64, most: u64) -> Outcome<u64> {
    match value.extract::<u64>() {
        Ok(number) if (least..=most).contains(&number) => Ok(number),
        Err(error) if error.is_instance_of::<PyTypeError>(value.py()) => {
            Err(wrong_type(name, "a whole number", value))
        }
        Err(error) if !error.is_instance_of::<PyOverflowError>(value.py()) => Err(error.into()),
        _ if value.lt(least)? => Err(refusal(format!("{name} must be {least} or more"))),
        _ => Err(refusal(format!("{name} is above the limit: give a smaller number"))),
    }
}

pub fn whole_u32(name: &str, value: &Bound<PyAny>) -> Outcome<u32> {
    whole(name, value, 0, u32::MAX.into()).map(|number| number as u32)
}

/// The same for one that may be negative.
pub fn integer(name: &str, value: &Bound<PyAny>) -> Outcome<i64> {
    value.extract().map_err(|error: PyErr| match error {
        _ if error.is_instance_of::<PyTypeError>(value.py()) => {
            wrong_type(name, "an integer", value)
        }
        _ if error.is_instance_of::<PyOverflowError>(value.py()) => {
            refusal(format!("{name} is beyond the limit: give a number nearer to 0"))
        }
        _ => error.into(),
    })
}

/// `value in ...`, for a set that has every integer above 64 bits and none below them.
pub fn membership(value: &Bound<PyAny>, contains: impl Fn(i64) -> bool) -> PyResult<bool> {
    let py = value.py();
    let test = |integer: &Bound<PyAny>| match integer.extract::<i64>() {
        Err(error) if error.is_instance_of::<PyOverflowError>(py) => integer.gt(0),
        other => other.map(&contains),
    };
    // As in a `range`, 6.0 and Fraction(12, 2) stand for 6, and what is no number is no member.
    test(value).or_else(|_| match value.call_method0("__int__") {
        Ok(integer) => Ok(value.eq(&integer)? && test(&integer)?),
        Err(error) if error.is_instance_of::<PyException>(py) => Ok(false),
        Err(interrupt) => Err(interrupt),
    })
}

pub fn wrong_type(name: &str, wanted: &str, value: &Bound<PyAny>) -> Failure {
    let given = value.get_type().name().map_or("this".into(), |name| name.to_string());
    WrongType::new_err(format!("{name} must be {wanted}, not {given}")).into()
}

/// Reads each item of an iterable that messages call `name`.
pub fn items<'py, T>(
    name: &str,
    values: &Bound<'py, PyAny>,
    read: impl Fn(&Bound<'py, PyAny>) -> Outcome<T>,
) -> Outcome<Vec<T>> {
    let iterator = values.try_iter().map_err(|_| wrong_type(name, "a list", values))?;
    let read = |(place, value): (usize, PyResult<Bound<'py, PyAny>>)| {
        if place == MAX_ITEMS {
            return Err(refusal(format!("{name} must have at most 10^8 items")));
        }
        pause(values.py(), place)?;
        read(&value?)
    };
    iterator.enumerate().map(read).collect()
}

/// A list, which Ctrl-C can stop half made.
pub fn list_of<'py>(
    py: Python<'py>,
    items: impl IntoIterator<Item: IntoPyObject<'py>>,
) -> Outcome<Bound<'py, PyList>> {
    let list = PyList::empty(py);
    for (place, item) in items.into_iter().enumerate() {
        pause(py, place)?;
        list.append(item)?;
    }
    Ok(list)
}

fn pause(py: Python, place: usize) -> PyResult<()> {
    if !(place + 1).is_multiple_of(ITEMS_PER_PAUSE) {
        return Ok(());
    }
    py.detach(std::thread::yield_now);
    py.check_signals()
}

/// One of the values that the command's option takes.
pub fn choice<T: ValueEnum>(option: &str, name: &str) -> Outcome<T> {
    T::from_str(name, false).map_err(|_| {
        let values = T::value_variants().iter().filter_map(T::to_possible_value);
        let names: Vec<_> = values.map(|value| value.get_name().to_owned()).collect();
        refusal(format!("there is no {option} {name:?}; choose from {}", names.join(", ")))
    })
}
