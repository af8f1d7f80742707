//! `gapcount._native`, on which the Python package in `../gapcount/` is built. It has no mathematics.
//!
//! `../gapcount/_native.pyi` gives the types of all that is exported here.
#![cfg(feature = "extension")]
#![allow(
    unexpected_cfgs,
    reason = "a macro of the crate inventory names a system that Rust 1.95 lacks"
)]

mod algebra;
mod answer;
mod attributes;
mod background;
mod convert;
mod datum;
mod evaluate;
mod generalized;
mod ideal;
mod job;
mod machine;
mod numerical;
mod options;
mod picture;
mod programs;
mod sample;
mod stream;
mod tabulator;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        answer::{Answer, merge},
        convert::whole,
        generalized::{Generalized, polynomial},
        ideal::Ideal,
        job::{Job, check_shard},
        machine::default_threads,
        numerical::Semigroup,
        picture::draw,
        programs::{build, run_program},
        sample::sample,
        stream::{Stream, list_generalized},
        tabulator::Tabulator,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn init(module: &pyo3::Bound<'_, pyo3::types::PyModule>) -> pyo3::PyResult<()> {
        crate::attributes::install(module.py())
    }
}
