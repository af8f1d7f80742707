//! The result of a count, or of merging its parts.

use crate::background::compute;
use crate::convert::{Outcome, choice, list_of};
use crate::numerical::Semigroup;
use gapcount::{Merger, Row};
use pyo3::prelude::*;
use pyo3::types::PyList;
use std::{path::PathBuf, sync::Arc};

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

    /// For each row: its values as numerators and denominators, its count, and its mean as text.
    fn rows<'py>(&self, py: Python<'py>) -> Outcome<Bound<'py, PyList>> {
        let plain = |row: &Row| {
            let values = row.values.iter().map(|value| (value.numerator(), value.denominator()));
            (values.collect::<Vec<_>>(), row.count, row.mean.as_ref().map(ToString::to_string))
        };
        list_of(py, self.0.rows().iter().map(plain))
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
