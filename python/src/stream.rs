//! Semigroups, in chunks, as a search finds them.

use crate::background::{BACKLOG, Background, Outbox};
use crate::convert::{Outcome, choice, list_of};
use crate::{generalized::Generalized, numerical::Semigroup};
use gapcount::{List, Settings, gns};
use pyo3::prelude::*;
use pyo3::types::PyList;
use std::{collections::VecDeque, sync::Arc};

/// A generalized semigroup may take milliseconds to build, so few wait for one another.
const GENERALIZED_CHUNK: usize = 16;

enum Chunk {
    Numerical(Arc<Vec<gapcount::numerical::NumericalSemigroup>>),
    Generalized(Vec<gns::GeneralizedSemigroup>),
}

/// The search runs a little ahead of its reader, until it is closed or dropped.
#[pyclass(module = "gapcount._native")]
pub struct Stream(Option<Background<Chunk>>);

impl Stream {
    pub fn numerical(list: List, settings: Settings<'static>) -> Outcome<Self> {
        Self::start(settings, move |settings, outbox| {
            // The reader copies each chunk, and the search frees it later. Were the reader to free
            // what the search allocates, the two would wait on one lock of the allocator.
            let mut lent = VecDeque::new();
            Ok(list.for_each_chunk(settings, |chunk| {
                let chunk = Arc::new(chunk);
                lent.truncate(BACKLOG + 2);
                lent.push_front(chunk.clone());
                outbox.send(Chunk::Numerical(chunk))
            })?)
        })
    }

    pub fn generalized(list: List, settings: Settings<'static>) -> Outcome<Self> {
        Self::start(settings, move |settings, outbox| {
            Ok(list
                .for_each_generalized(settings, |chunk| outbox.send(Chunk::Generalized(chunk)))?)
        })
    }

    fn start(
        settings: Settings<'static>,
        search: impl FnOnce(&Settings, &Outbox<Chunk>) -> Outcome<()> + Send + 'static,
    ) -> Outcome<Self> {
        Ok(Self(Some(Background::start(settings, search)?)))
    }
}

#[pymethods]
impl Stream {
    /// The next chunk, which is empty at the end. While it waits it calls `tick`.
    fn take<'py>(&self, tick: &Bound<'py, PyAny>) -> Outcome<Bound<'py, PyList>> {
        let py = tick.py();
        match self.0.as_ref().map_or(Ok(None), |search| search.next(py, Some(tick)))? {
            Some(Chunk::Numerical(chunk)) => list_of(py, chunk.iter().cloned().map(Semigroup)),
            Some(Chunk::Generalized(chunk)) => {
                list_of(py, chunk.into_iter().map(Generalized::from))
            }
            None => Ok(PyList::empty(py)),
        }
    }

    fn close(&mut self) {
        self.0 = None;
    }
}

#[pyfunction]
pub fn list_generalized(dimension: usize, genus: usize, order: &str) -> Outcome<Stream> {
    let mut all = gns::semigroups(dimension, genus, choice("order", order)?)?;
    Stream::start(Settings::new(), move |_, outbox| {
        loop {
            let chunk: Vec<_> = all.by_ref().take(GENERALIZED_CHUNK).collect();
            if chunk.is_empty() || outbox.send(Chunk::Generalized(chunk)).is_break() {
                return Ok(());
            }
        }
    })
}
