//! The three programs, which the package's scripts run in their own process.

use crate::convert::{Outcome, refusal};
use pyo3::prelude::*;
use std::{ffi::OsString, path::PathBuf, process::ExitCode};

/// Runs a program to its end, and returns its exit status.
#[pyfunction]
pub fn run_program(
    py: Python,
    name: &str,
    interpreter: PathBuf,
    arguments: Vec<OsString>,
) -> Outcome<u8> {
    let main: fn() -> ExitCode = match name {
        "semigroup" => gapcount::cli::main,
        "coordinator" => gapcount_coordinator::main,
        "worker" => || gapcount_worker::main(None),
        _ => return Err(refusal(format!("there is no program {name:?}"))),
    };
    gapcount::cluster::run_as_script(interpreter, arguments);
    // After a panic, which has printed its message, a Rust program exits with 101.
    let code = py.detach(|| std::panic::catch_unwind(main).unwrap_or(ExitCode::from(101)));
    // An `ExitCode` can be compared, but not read.
    Ok((0..=u8::MAX).find(|&status| ExitCode::from(status) == code).unwrap_or(1))
}

/// The version and a checksum of this module.
#[pyfunction]
pub fn build(py: Python) -> String {
    py.detach(gapcount::cluster::build)
}
