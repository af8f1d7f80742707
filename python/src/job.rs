//! A count, and each thing that can be done with it.

use crate::background;
use crate::convert::{Outcome, choice, refusal};
use crate::{answer::Answer, machine::Machine, stream::Stream};
use gapcount::{Count, Error, List, Settings, Shard, Span};
use pyo3::prelude::*;
use std::time::Duration;

/// What `gapcount._options` makes of the keywords. A span is written as the command takes it.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Options {
    genus: Option<String>,
    frobenius: Option<String>,
    multiplicity: Option<String>,
    largest_generator: Option<String>,
    irreducible: bool,
    filters: Vec<String>,
    by: Option<String>,
    mean: Option<String>,
    keep: usize,
    algorithm: Option<String>,
    dimension: Option<u32>,
    order: Option<String>,
    search: Option<String>,
    conductor: Option<u32>,
    below: Option<i32>,
}

fn span(option: &str, text: Option<String>) -> Outcome<Option<Span>> {
    let parse = |text: String| {
        text.parse()
            .map_err(|error| refusal(format!("invalid value '{text}' for {option}: {error}")))
    };
    text.map(parse).transpose()
}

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
    fn new(options: Options) -> Outcome<Self> {
        let mut count = match (span("genus", options.genus)?, options.conductor) {
            (Some(_), Some(_)) => return Err(refusal("give genus or conductor, not both")),
            (Some(genus), None) => Count::of_genus(genus),
            (None, conductor) => conductor.map_or_else(Count::default, Count::of_conductor),
        };
        count = span("frobenius", options.frobenius)?.into_iter().fold(count, Count::frobenius);
        count = span("multiplicity", options.multiplicity)?
            .into_iter()
            .fold(count, Count::multiplicity);
        let largest = span("largest_generator", options.largest_generator)?;
        count = largest.into_iter().fold(count, Count::largest_generator);
        count = options.filters.iter().map(String::as_str).fold(count, Count::filter);
        count = options.by.as_deref().into_iter().fold(count, Count::by);
        count = options.mean.as_deref().into_iter().fold(count, Count::mean);
        count = options.algorithm.as_deref().into_iter().fold(count, Count::algorithm);
        count = options.dimension.into_iter().fold(count, Count::dimension);
        count = options.below.into_iter().fold(count, Count::below);
        if let Some(order) = options.order {
            count = count.order(choice("order", &order)?);
        }
        if options.irreducible {
            count = count.irreducible();
        }
        match options.search.as_deref() {
            Some("eliahou") => count = count.eliahou(),
            Some(other) => {
                return Err(refusal(format!("there is no search {other:?}; choose eliahou")));
            }
            None => {}
        }
        Ok(Self(count.keep(options.keep)))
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
        machine: Machine,
    ) -> Outcome<Stream> {
        let list = self.0.clone().list().shard(Shard::new(shard.0, shard.1)?);
        Stream::numerical(first.into_iter().fold(list, List::first), machine.settings()?)
    }
}
