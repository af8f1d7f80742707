//! How long a job would take.
//!
//! Sampling gives the job's total guessed cost. Short timed runs, at places drawn in proportion
//! to that cost, give the factor from guessed time to real time on this machine. They are
//! timed in CPU time, since estimates are often made on a busy login node.

use super::{AnyCountedTree, Settings, Task, sample::spread};
use crate::{Error, error::refuse_if};
use cpu_time::ThreadTime;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// The guessed nanoseconds of one timed run.
const PROBE_COST: f64 = 4e6;

/// How long a count would take.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The time that one core like this one would take.
    pub core_seconds: f64,
    /// The standard error that the timed runs leave, as a share of `core_seconds`.
    pub relative_error: f64,
}

/// Samples the job for about `time` on one thread.
pub(crate) fn estimate(
    tree: Arc<dyn AnyCountedTree>,
    settings: &Settings,
    time: Duration,
) -> Result<Estimate, Error> {
    let began = Instant::now();
    let size = (time.as_secs_f64() * 8192.0).clamp(1024.0, 262_144.0) as usize;
    let (cost, places) = tree.survey(size, settings)?;
    let mut runner = tree.runner(settings.simd);
    if cost < PROBE_COST * 25.0 || places.is_empty() {
        let started = ThreadTime::now();
        let limit =
            Duration::from_secs(1).max(if places.is_empty() { Duration::ZERO } else { time });
        let deadline = Instant::now() + limit;
        let stop = || settings.is_cancelled() || Instant::now() > deadline;
        if runner.run(&Task::whole(), stop)?.rest.is_none() {
            return Ok(Estimate {
                core_seconds: started.elapsed().as_secs_f64(),
                relative_error: 0.0,
            });
        }
        settings.check_cancelled()?;
        refuse_if(
            places.is_empty(),
            "at this size the work lies in too few branches for a sample to find, so there is no \
             estimate; estimate two smaller jobs, and go by their ratio",
        )?;
    }
    let cumulative = places.iter().scan(0.0, |sum, (_, share)| {
        *sum += share;
        Some(*sum)
    });
    let cumulative: Vec<f64> = cumulative.collect();
    let mut factors = Vec::new();
    while factors.len() < 16 || began.elapsed() < time {
        settings.check_cancelled()?;
        settings.report(began.elapsed().div_duration_f64(time));
        let spot = (0.5 + spread(factors.len())).fract();
        let place = cumulative.partition_point(|&sum| sum < spot).min(places.len() - 1);
        let started = ThreadTime::now();
        let guessed = runner.probe(places[place].0.clone(), PROBE_COST)?;
        factors.push(started.elapsed().as_secs_f64() / guessed);
    }
    let count = factors.len() as f64;
    let mean = factors.iter().sum::<f64>() / count;
    let variance = factors.iter().map(|f| (f - mean) * (f - mean)).sum::<f64>() / (count - 1.0);
    Ok(Estimate { core_seconds: mean * cost, relative_error: (variance / count).sqrt() / mean })
}

/// A quick guess, with nothing timed.
pub(crate) fn guessed_core_seconds(tree: &dyn AnyCountedTree) -> f64 {
    let guess = |size| tree.survey(size, &Settings::new()).map_or(0.0, |(cost, _)| cost / 1e9);
    // A small sample can miss most of a huge job, which has the time for a larger one.
    Some(guess(256)).filter(|&seconds| seconds < 2e5).unwrap_or_else(|| guess(4096))
}

/// Two significant digits, which is all that an estimate has.
pub fn rounded(value: f64) -> String {
    let short = format!("{value:.1e}");
    match short.parse::<f64>() {
        Ok(value) if (1e-4..1e9).contains(&value) => value.to_string(),
        _ => short,
    }
}
