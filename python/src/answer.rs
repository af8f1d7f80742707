//! The result of a count, or of merging its parts.

use crate::background::compute;
use crate::convert::{Outcome, choice, list_of};
use crate::{datum::key_of, numerical::Semigroup};
use gapcount::cluster::Cells;
use gapcount::{Figure, Interval, Merger, Row};
use pyo3::types::PyList;
use pyo3::{IntoPyObjectExt, prelude::*};
use std::{path::PathBuf, sync::Arc};

fn ends(interval: Interval) -> (f64, f64, f64) {
    (interval.estimate, interval.low, interval.high)
}

/// An exact figure as text, an estimate as three floats, or an extreme as its value and generators.
fn plain_figure<'py>(py: Python<'py>, figure: &Figure) -> PyResult<Bound<'py, PyAny>> {
    match figure {
        Figure::Exact(mean) => mean.to_string().into_bound_py_any(py),
        Figure::Estimated(interval) => ends(*interval).into_bound_py_any(py),
        Figure::Extreme { value, witness } => {
            (value.to_string(), key_of(py, witness)?).into_bound_py_any(py)
        }
        _ => unreachable!("the package is built with its library"),
    }
}

#[pyclass(frozen, module = "gapcount._native")]
pub struct Answer(Arc<gapcount::Answer>);

impl From<gapcount::Answer> for Answer {
    fn from(answer: gapcount::Answer) -> Self {
        Self(answer.into())
    }
}

#[pymethods]
impl Answer {
    fn total(&self) -> u128 {
        self.0.total()
    }

    fn columns(&self) -> &[String] {
        self.0.columns()
    }

    fn places(&self, py: Python, expressions: String) -> Outcome<Vec<usize>> {
        let answer = self.0.clone();
        compute(py, false, move || Ok(answer.places(&expressions)?))
    }

    /// The headings that CSV has after those of the values, but for the decimals.
    fn further_columns(&self) -> Vec<String> {
        Cells::of(&self.0, 0).columns.split_off(self.0.columns().len())
    }

    /// The option and the heading of each statistic.
    fn statistics(&self) -> Vec<(&str, &str)> {
        self.0.measures().into_iter().zip(self.0.statistics()).collect()
    }

    /// For each row: its values, its count, a sample's estimate of that, and its statistics.
    fn rows<'py>(&self, py: Python<'py>) -> Outcome<Bound<'py, PyList>> {
        let plain = |row: &Row| {
            py.check_signals()?;
            let values = (0..row.values.len()).map(|column| key_of(py, &row.value(column)));
            let figures = row.statistics.iter().map(|figure| plain_figure(py, figure));
            let values = values.collect::<PyResult<Vec<_>>>()?;
            Ok((values, row.count, row.estimate.map(ends), figures.collect::<PyResult<Vec<_>>>()?))
        };
        list_of(py, self.0.rows().iter().map(plain).collect::<PyResult<Vec<_>>>()?)
    }

    fn by(&self, py: Python, expressions: String) -> Outcome<Self> {
        let answer = self.0.clone();
        compute(py, false, move || Ok(answer.by(&expressions)?.into()))
    }

    fn semigroups<'py>(&self, py: Python<'py>) -> Outcome<Bound<'py, PyList>> {
        // The first call builds them, which may take seconds.
        let answer = self.0.clone();
        compute(py, false, move || Ok(answer.semigroups().len()))?;
        list_of(py, self.0.semigroups().iter().cloned().map(Semigroup))
    }

    fn verdict(&self) -> Option<&str> {
        self.0.verdict()
    }

    fn remarks(&self) -> &[String] {
        self.0.remarks()
    }

    fn render(&self, py: Python, format: &str, pivot: bool) -> Outcome<String> {
        let (answer, format) = (self.0.clone(), choice("format", format)?);
        compute(py, false, move || {
            Ok(if pivot { answer.render_pivot(format)? } else { answer.render(format) })
        })
    }
}

/// Adds up the parts in `sources`. Each is a name and a text, or else the path of a file.
#[pyfunction]
pub fn merge(
    py: Python,
    sources: Vec<(PathBuf, Option<String>)>,
    by: Option<String>,
) -> Outcome<Answer> {
    compute(py, false, move || {
        let mut merger = Merger::default();
        for (name, text) in sources {
            match text {
                Some(text) => merger.read(&name.display().to_string(), &text)?,
                None => merger.read_file(&name)?,
            }
        }
        Ok(by.map_or_else(|| merger.answer(), |by| merger.answer_by(&by))?.into())
    })
}
