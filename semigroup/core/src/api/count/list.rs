//! Lists the semigroups that a count would count.

use super::{Count, file};
use crate::engine::{Settings, Shard};
use crate::job::{Job, ListOptions, Request};
use crate::model::{generalized::GeneralizedSemigroup, numerical::NumericalSemigroup};
use crate::{Error, error::refuse_if, output::report::LineFormat, routes::planner::PLANNER};
use std::io::{self, Write};
use std::ops::ControlFlow;

/// The matches of a [`Count`], searched for on every core and given in a fixed order: of two
/// semigroups, first the one that contains the least integer on which they differ. A range of
/// genera or Frobenius numbers is listed value by value.
///
/// ```
/// use gapcount::{Count, Settings};
///
/// let list = Count::of_genus(20).filter("t > e").list().first(1);
/// let first = &list.to_vec(&Settings::new())?[0];
/// assert!(first.type_() as usize > first.embedding_dimension());
/// # Ok::<(), gapcount::Error>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct List {
    count: Count,
    first: usize,
    shard: Shard,
}

impl Count {
    /// The semigroups themselves. A genus stands for that genus alone.
    pub fn list(self) -> List {
        List { count: self, first: usize::MAX, shard: Shard::WHOLE }
    }
}

impl List {
    /// Stops after the first `count`.
    pub fn first(self, count: usize) -> Self {
        Self { first: count, ..self }
    }

    /// Only one part. Every match is in exactly one, with one version of this crate.
    pub fn shard(self, shard: Shard) -> Self {
        Self { shard, ..self }
    }

    /// Writes one semigroup a line, in constant memory, and says how many.
    ///
    /// # Errors
    /// As [`Count::run_with`], or if writing fails. The lines before an error stay written.
    pub fn write(
        &self,
        format: LineFormat,
        settings: &Settings,
        mut out: impl Write + Send,
    ) -> Result<usize, Error> {
        let options = ListOptions { format, first: self.first, shard: self.shard };
        settings.interruptibly(|| match self.count.has_file() {
            true => file::list(&self.count.options, options, settings, &mut out),
            false => self.job()?.list(options, settings, &mut out),
        })
    }

    /// All of them, in memory.
    ///
    /// # Errors
    /// As [`Count::run_with`].
    pub fn to_vec(&self, settings: &Settings) -> Result<Vec<NumericalSemigroup>, Error> {
        let mut all = Vec::new();
        self.for_each_chunk(settings, |chunk| {
            all.extend(chunk);
            ControlFlow::Continue(())
        })?;
        Ok(all)
    }

    /// Hands them to `take` in order, as they are found, until it breaks. A chunk holds from 1 to
    /// 256. The search waits for `take`, so memory stays constant.
    ///
    /// ```
    /// use gapcount::{Count, Settings};
    /// use std::ops::ControlFlow;
    ///
    /// let mut seen = 0;
    /// Count::of_genus(60).list().for_each_chunk(&Settings::new(), |chunk| {
    ///     seen += chunk.len();
    ///     if seen < 1000 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    /// })?;
    /// assert!((1000..1256).contains(&seen));
    /// # Ok::<(), gapcount::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Count::run_with`]. The matches before an error are handed over.
    pub fn for_each_chunk(
        &self,
        settings: &Settings,
        take: impl FnMut(Vec<NumericalSemigroup>) -> ControlFlow<()> + Send,
    ) -> Result<(), Error> {
        refuse_if(
            self.count.options.dimension.is_some(),
            "with a dimension, use `for_each_generalized`",
        )?;
        let read = |generators: &[u64]| Ok(NumericalSemigroup::from_generators(generators)?);
        unless_broken(self.write(LineFormat::Generators, settings, Chunks(read, take)))
    }

    /// The same for a list with a [dimension](Count::dimension).
    ///
    /// # Errors
    /// As [`for_each_chunk`](Self::for_each_chunk).
    pub fn for_each_generalized(
        &self,
        settings: &Settings,
        take: impl FnMut(Vec<GeneralizedSemigroup>) -> ControlFlow<()> + Send,
    ) -> Result<(), Error> {
        let dimension =
            self.count.options.dimension.ok_or_else(|| Error::usage("give a dimension"))? as usize;
        let read = |numbers: &[u64]| {
            GeneralizedSemigroup::from_gaps(dimension, &Vec::from_iter(numbers.chunks(dimension)))
        };
        unless_broken(self.write(LineFormat::Gaps, settings, Chunks(read, take)))
    }

    /// Says how they would be found, and why.
    ///
    /// # Errors
    /// As [`Count::run`].
    pub fn explain(&self) -> Result<String, Error> {
        match self.count.has_file() {
            true => Request::of_file(&self.count.options)?
                .0
                .into_list()
                .map(|_| file::EXPLANATION.into()),
            false => Ok(self.job()?.explain()),
        }
    }

    pub(crate) fn job(&self) -> Result<Job, Error> {
        PLANNER.choose(&self.count.request()?.into_list()?, self.count.options.algorithm.as_deref())
    }
}

const CHUNK: usize = 256;

/// A break is a closed pipe.
fn unless_broken(outcome: Result<usize, Error>) -> Result<(), Error> {
    outcome.map(drop).or_else(|error| if error.is_closed_pipe() { Ok(()) } else { Err(error) })
}

/// Reads a list back, which is written in whole lines: how to read the numbers of a line, and what
/// takes the semigroups.
struct Chunks<Read, Take>(Read, Take);

impl<T, Read, Take> Write for Chunks<Read, Take>
where
    Read: Fn(&[u64]) -> Result<T, Error>,
    Take: FnMut(Vec<T>) -> ControlFlow<()>,
{
    fn write(&mut self, lines: &[u8]) -> io::Result<usize> {
        let (mut chunk, mut numbers, mut number) = (Vec::new(), Vec::new(), None);
        for (place, &byte) in lines.iter().enumerate() {
            if byte.is_ascii_digit() {
                number = Some(10 * number.unwrap_or(0) + u64::from(byte - b'0'));
                continue;
            }
            numbers.extend(number.take());
            if byte == b'\n' {
                chunk.push(self.0(&numbers).map_err(io::Error::other)?);
                numbers.clear();
                let is_due = chunk.len() == CHUNK || place + 1 == lines.len();
                if is_due && self.1(std::mem::take(&mut chunk)).is_break() {
                    return Err(io::ErrorKind::BrokenPipe.into());
                }
            }
        }
        Ok(lines.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
