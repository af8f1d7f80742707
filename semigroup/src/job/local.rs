//! Runs a job on the threads of this process.

use super::Job;
use crate::engine::{Part, Pool, Tally};
use crate::{Error, simd::Simd};
use std::time::{Duration, Instant};

/// A part runs at least this long before it is split, since a split takes time too.
const LEAST_SLICE: Duration = Duration::from_millis(20);
/// And at most this long, so that progress is reported.
const LONGEST_SLICE: Duration = Duration::from_secs(5);
const PARTS_PER_SPLIT: usize = 4;

/// One thread for each core that the process is allowed.
pub fn default_threads() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

impl Job {
    /// The sum of the tallies of the whole job.
    pub fn count_whole(&self, simd: Simd, threads: usize) -> Result<Tally, Error> {
        self.count_parts(self.plan(), simd, threads, &|_| {})
    }

    /// The sum of the tallies of `parts`. `progress` is told each share as it is done.
    pub fn count_parts(
        &self,
        parts: Vec<Part>,
        simd: Simd,
        threads: usize,
        progress: &(dyn Fn(f64) + Sync),
    ) -> Result<Tally, Error> {
        let sums = Pool::run(parts, threads, |pool| {
            let mut runner = self.runner(simd);
            let mut sum = Tally::default();
            while let Some(part) = pool.take() {
                let began = Instant::now();
                let mut calls = 0u32;
                let slice = runner.run(&part.task, || {
                    calls = calls.wrapping_add(1);
                    match pool.is_hungry() {
                        true => began.elapsed() > LEAST_SLICE,
                        false => calls.is_multiple_of(64) && began.elapsed() > LONGEST_SLICE,
                    }
                });
                sum.merge(&slice.tally)?;
                let mut pieces = Vec::new();
                if let Some(rest) = slice.rest {
                    pieces = self.split(&rest.task, PARTS_PER_SPLIT);
                    pieces.iter_mut().for_each(|piece| piece.share *= rest.share * part.share);
                }
                progress(part.share - pieces.iter().map(|piece| piece.share).sum::<f64>());
                pool.finish(pieces);
            }
            Ok::<_, Error>(sum)
        });
        let mut total = Tally::default();
        sums.into_iter().try_for_each(|sum| total.merge(&sum?))?;
        Ok(total)
    }
}
