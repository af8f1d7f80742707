//! How this machine is used for a call.

use crate::background;
use crate::convert::Outcome;
use gapcount::{Error, Settings};
use pyo3::prelude::*;

/// The attributes of a `gapcount._machine.Machine`.
#[derive(FromPyObject)]
pub struct Machine<'py> {
    threads: usize,
    simd: String,
    tick: Bound<'py, PyAny>,
}

impl Machine<'_> {
    pub fn settings(&self) -> Outcome<Settings<'static>> {
        Ok(Settings::new().threads(self.threads).simd(self.simd.parse()?))
    }

    /// Waits for `work`, and reports its progress.
    pub fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Settings) -> Result<T, Error> + Send + 'static,
    ) -> Outcome<T> {
        let work = |settings: &Settings| Ok(work(settings)?);
        background::run(self.tick.py(), self.settings()?, Some(&self.tick), work)
    }
}

#[pyfunction]
pub fn default_threads() -> usize {
    gapcount::cluster::default_threads()
}
