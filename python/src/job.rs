//! A count, and each thing that can be done with it.

use crate::background;
use crate::convert::Outcome;
use crate::options::{self, Keyword};
use crate::{answer::Answer, machine::Machine, stream::Stream, tabulator::Tabulator};
use gapcount::{Count, Error, List, Settings, Shard};
use pyo3::prelude::*;
use std::{ffi::OsString, time::Duration};

/// Checks `I/N`, and gives it back without spaces.
#[pyfunction]
pub fn check_shard(text: &str) -> Outcome<String> {
    Ok(text.parse::<Shard>()?.to_string())
}

/// Waits for work that only plans a job. That may evaluate expressions, so Ctrl-C must reach it.
fn plan<T: Send + 'static>(
    py: Python,
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> Outcome<T> {
    background::run(py, Settings::new(), None, |settings| Ok(settings.interruptibly(work)?))
}

#[pyclass(frozen, module = "gapcount._native")]
pub struct Job(Count);

#[pymethods]
impl Job {
    #[new]
    fn new(words: Vec<OsString>) -> Outcome<Self> {
        Ok(Self(options::parse(words)?.into()))
    }

    #[staticmethod]
    fn options() -> Vec<Keyword> {
        options::keywords()
    }

    fn run(&self, machine: Machine) -> Outcome<Answer> {
        let count = self.0.clone();
        machine.run(move |settings| count.run_with(settings)).map(Answer::from)
    }

    /// The line that `semigroup count --shard` prints.
    fn run_shard(&self, shard: (usize, usize), machine: Machine) -> Outcome<String> {
        let (count, shard) = (self.0.clone(), Shard::new(shard.0, shard.1)?);
        machine.run(move |settings| Ok(count.run_shard(shard, settings)?.to_string()))
    }

    /// The seconds of one core, and their relative error.
    fn estimate(&self, seconds: u64, machine: Machine) -> Outcome<(f64, f64)> {
        let (count, time) = (self.0.clone(), Duration::from_secs(seconds));
        let estimate = machine.run(move |settings| count.estimate(time, settings))?;
        Ok((estimate.core_seconds, estimate.relative_error))
    }

    fn warning(&self, py: Python) -> Outcome<Option<String>> {
        let count = self.0.clone();
        plan(py, move || Ok(count.warning()))
    }

    fn explain(&self, py: Python) -> Outcome<String> {
        let count = self.0.clone();
        plan(py, move || count.explain())
    }

    fn explain_list(&self, py: Python) -> Outcome<String> {
        let list = self.0.clone().list();
        plan(py, move || list.explain())
    }

    fn stream(
        &self,
        first: Option<usize>,
        shard: (usize, usize),
        is_generalized: bool,
        machine: Machine,
    ) -> Outcome<Stream> {
        let list = self.0.clone().list().shard(Shard::new(shard.0, shard.1)?);
        let open = if is_generalized { Stream::generalized } else { Stream::numerical };
        open(first.into_iter().fold(list, List::first), machine.settings()?)
    }

    /// The job that lists this one's semigroups, and what makes its table of them, with further
    /// columns that have these headings.
    fn tabulator(&self, py: Python, headings: Vec<String>) -> Outcome<(Self, Tabulator)> {
        let count = self.0.clone();
        let (table, listed) = plan(py, move || Ok((count.tabulator(headings)?, count.listed()?)))?;
        Ok((Self(listed), table.into()))
    }
}
