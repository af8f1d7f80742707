//! The value of an expression of the language of questions, for one semigroup.

use crate::background::compute;
use crate::convert::{Outcome, items, list_of, wrong_type};
use crate::ideal::Ideal;
use crate::numerical::Semigroup;
use gapcount::{Datum, Formula};
use pyo3::{IntoPyObjectExt, exceptions::PyRuntimeError, prelude::*};

fn text_of(name: &str, value: &Bound<PyAny>) -> Outcome<String> {
    value.extract().map_err(|_| wrong_type(name, "a string", value))
}

fn to_python<'py>(semigroup: &Bound<'py, Semigroup>, value: Datum) -> Outcome<Bound<'py, PyAny>> {
    let py = semigroup.py();
    Ok(match value {
        Datum::Truth(holds) => holds.into_bound_py_any(py)?,
        Datum::Number(number) if number.is_integer() => number.numer().into_bound_py_any(py)?,
        Datum::Number(number) => {
            py.import("fractions")?.getattr("Fraction")?.call1(number.into_raw())?
        }
        Datum::List(items) => {
            let items = items.into_iter().map(|item| to_python(semigroup, item));
            list_of(py, items.collect::<Outcome<Vec<_>>>()?)?.into_any()
        }
        Datum::Ideal(least) => {
            let shared = semigroup.clone().unbind();
            let ideal = compute(py, false, move || Ok(shared.get().0.ideal(&least)?))?;
            Ideal(ideal).into_bound_py_any(py)?
        }
        _ => return Err(PyRuntimeError::new_err(format!("{value} has no form in Python")).into()),
    })
}

#[pymethods]
impl Semigroup {
    /// The value of an expression of the language of questions: a bool, an int, a Fraction, a list
    /// or an ideal. `define` is one definition or several, as `--define` takes them.
    #[pyo3(signature = (text, *, define = None))]
    fn evaluate<'py>(
        this: &Bound<'py, Self>,
        text: &Bound<PyAny>,
        define: Option<&Bound<PyAny>>,
    ) -> Outcome<Bound<'py, PyAny>> {
        let text = text_of("the expression", text)?;
        let definitions = match define {
            None => Vec::new(),
            Some(define) if let Ok(only) = define.extract() => vec![only],
            Some(define) => items("define", define, |text| text_of("a definition", text))?,
        };
        let shared = this.clone().unbind();
        let work = move || Ok(Formula::new(&text, &definitions)?.evaluate(&shared.get().0)?);
        to_python(this, compute(this.py(), false, work)?)
    }
}
