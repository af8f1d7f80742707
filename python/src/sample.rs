//! Uniform samples.

use crate::convert::{Outcome, list_of, refusal};
use crate::{machine::Machine, numerical::Semigroup};
use gapcount::{Sample, Span, cluster::DefinitionOptions};
use pyo3::prelude::*;
use pyo3::types::PyList;
use std::path::PathBuf;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Options {
    genus: Option<u32>,
    frobenius: Option<u32>,
    /// As the command takes it.
    multiplicity: Option<String>,
    irreducible: bool,
    filters: Vec<String>,
    define: Vec<String>,
    definitions: Vec<PathBuf>,
    size: usize,
    seed: u64,
}

#[pyfunction]
pub fn sample<'py>(
    py: Python<'py>,
    options: Options,
    machine: Machine,
) -> Outcome<Bound<'py, PyList>> {
    let mut sample = match (options.genus, options.frobenius) {
        (Some(genus), frobenius) => {
            frobenius.into_iter().fold(Sample::of_genus(genus), Sample::frobenius)
        }
        (None, Some(frobenius)) => Sample::of_frobenius(frobenius),
        (None, None) => return Err(refusal("give genus, frobenius or both")),
    };
    let multiplicity = options.multiplicity.as_deref().map(str::parse::<Span>).transpose()?;
    sample = multiplicity.into_iter().fold(sample, Sample::multiplicity);
    sample = options.filters.iter().map(String::as_str).fold(sample, Sample::filter);
    let mut definitions = DefinitionOptions::default();
    (definitions.define, definitions.definitions) = (options.define, options.definitions);
    sample = sample.with_definitions(definitions);
    if options.irreducible {
        sample = sample.irreducible();
    }
    let drawn =
        machine.run(move |settings| sample.seed(options.seed).draw_with(options.size, settings))?;
    list_of(py, drawn.into_iter().map(Semigroup))
}
