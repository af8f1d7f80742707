//! A table of the semigroups that Python's functions have passed, by the values that they gave.

use crate::background::compute;
use crate::convert::Outcome;
use crate::{answer::Answer, datum::datum_of, numerical::Semigroup};
use gapcount::{Datum, numerical::NumericalSemigroup};
use pyo3::prelude::*;

/// So many semigroups share one start of a thread.
const BATCH: usize = 1024;

#[pyclass(module = "gapcount._native")]
pub struct Tabulator {
    /// `None` once it has failed or answered.
    table: Option<gapcount::cluster::Tabulator>,
    waiting: Vec<(NumericalSemigroup, Vec<Datum>)>,
}

impl From<gapcount::cluster::Tabulator> for Tabulator {
    fn from(table: gapcount::cluster::Tabulator) -> Self {
        Self { table: Some(table), waiting: Vec::new() }
    }
}

impl Tabulator {
    fn add_waiting(&mut self, py: Python) -> Outcome<gapcount::cluster::Tabulator> {
        let mut table = self.table.take().expect("it is not used after an error or its answer");
        let waiting = std::mem::take(&mut self.waiting);
        compute(py, false, move || {
            for (semigroup, values) in waiting {
                table.add(&semigroup, values)?;
            }
            Ok(table)
        })
    }
}

#[pymethods]
impl Tabulator {
    fn add(&mut self, semigroup: &Bound<Semigroup>, values: Vec<Bound<PyAny>>) -> Outcome<()> {
        let values = values.iter().map(datum_of).collect::<Outcome<_>>()?;
        self.waiting.push((semigroup.get().0.clone(), values));
        if self.waiting.len() == BATCH {
            self.table = Some(self.add_waiting(semigroup.py())?);
        }
        Ok(())
    }

    fn answer(&mut self, py: Python) -> Outcome<Answer> {
        let table = self.add_waiting(py)?;
        compute(py, false, move || Ok(table.answer()?.into()))
    }
}
