//! How long a job would take.
//!
//! Sampling gives the job's total guessed cost. Short timed runs, at places drawn in proportion
//! to that cost, give the factor from guessed time to real time on this machine. They are
//! timed in CPU time, since estimates are often made on a busy login node.

use super::interruption::{is_interrupted, unless_interrupted};
use super::{AnyCountedTree, Path, Runner, Settings, sample::spread};
use crate::{Error, error::refuse_if};
use cpu_time::ThreadTime;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, mpsc, mpsc::RecvTimeoutError};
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
    // A node whose cost is guessed far too low would not end in time by itself.
    let (is_late, late) =
        (&AtomicBool::new(false), settings.until(Instant::now() + time.mul_f64(1.1)));
    let ((end, ended), mut outcome) = (mpsc::channel::<()>(), Err(Error::cancelled()));
    std::thread::scope(|scope| {
        scope.spawn(move || {
            while ended.recv_timeout(Duration::from_millis(20)) == Err(RecvTimeoutError::Timeout) {
                is_late.store(late.is_cancelled(), Relaxed);
            }
        });
        let _end = end;
        unless_interrupted(is_late, || outcome = timed_estimate(tree, settings, time));
    });
    settings.check_cancelled().and(outcome)
}

/// It expects to be interrupted, and then goes by what it has.
fn timed_estimate(
    tree: Arc<dyn AnyCountedTree>,
    settings: &Settings,
    time: Duration,
) -> Result<Estimate, Error> {
    let (began, mut runner) = (Instant::now(), tree.clone().runner(settings.simd));
    let until = |share: f64| settings.until(began + time.mul_f64(share));
    // A job that ends within its share of the time is timed whole, whatever is guessed of it.
    let (mut spent, mut reached) = (Duration::ZERO, Some(Vec::new()));
    let mut run_on = |runner: &mut Runner, share: f64| -> Result<Option<Estimate>, Error> {
        let started = ThreadTime::now();
        let probed =
            runner.probe(reached.clone().unwrap_or_default(), f64::INFINITY, &until(share));
        spent += started.elapsed();
        settings.check_cancelled()?;
        if !is_interrupted() {
            reached = probed?.1;
        }
        Ok(reached
            .is_none()
            .then_some(Estimate { core_seconds: spent.as_secs_f64(), relative_error: 0.0 }))
    };
    if let Some(whole) = run_on(&mut runner, 0.1_f64.min(0.2 / time.as_secs_f64()))? {
        return Ok(whole);
    }
    let least_cost = tree.least_cost((400.0 * time.as_secs_f64()).clamp(48.0, 20_000.0) as usize);
    let (cost, mut places) = largest_survey(&*tree, &until(0.9), began + time / 2);
    settings.check_cancelled()?;
    if least_cost > 3.0 * cost {
        // The survey has missed most of the work, so its places say nothing.
        places.clear();
    }
    if (cost < PROBE_COST * 25.0 || places.is_empty())
        && let Some(whole) = run_on(&mut runner, if places.is_empty() { 1.0 } else { 0.7 })?
    {
        return Ok(whole);
    }
    if places.is_empty() && least_cost > 0.0 {
        let core_seconds = spent.as_secs_f64().max(least_cost / 1e9);
        return Ok(Estimate { core_seconds, relative_error: 1.0 });
    }
    refuse_if(
        places.is_empty(),
        "at this size the work lies in too few branches for a sample to find in this time, so there \
     is no estimate; give it more --seconds, or estimate two smaller jobs and go by their ratio",
    )?;
    let cumulative = places.iter().scan(0.0, |sum, (_, share)| {
        *sum += share;
        Some(*sum)
    });
    let cumulative: Vec<f64> = cumulative.collect();
    let mut factors = Vec::new();
    while factors.len() < 2 || began.elapsed() < time {
        settings.check_cancelled()?;
        settings.report(began.elapsed().div_duration_f64(time));
        let spot = (0.5 + spread(factors.len())).fract();
        let place = cumulative.partition_point(|&sum| sum < spot).min(places.len() - 1);
        let started = ThreadTime::now();
        let probed = runner.probe(places[place].0.clone(), PROBE_COST, &until(1.0));
        let guessed = if is_interrupted() { PROBE_COST } else { probed?.0 };
        factors.push(started.elapsed().as_secs_f64() / guessed.max(1.0));
    }
    let count = factors.len() as f64;
    let mean = factors.iter().sum::<f64>() / count;
    let variance = factors.iter().map(|f| (f - mean) * (f - mean)).sum::<f64>() / (count - 1.0);
    // What was run from the start did not reach the end.
    let core_seconds = spent.as_secs_f64().max(mean * cost);
    Ok(Estimate { core_seconds, relative_error: (variance / count).sqrt() / mean })
}

/// Takes ever larger surveys while the next is likely to end by `soon`, and gives the last.
fn largest_survey(
    tree: &dyn AnyCountedTree,
    settings: &Settings,
    soon: Instant,
) -> (f64, Vec<(Path, f64)>) {
    const MOST_POINTS: usize = 262_144;
    let (mut size, mut survey) = (256, (0.0, Vec::new()));
    loop {
        let started = Instant::now();
        let Ok(larger) = tree.survey(size, settings) else { return survey };
        survey = larger;
        let room =
            soon.saturating_duration_since(Instant::now()).div_duration_f64(started.elapsed());
        let next = MOST_POINTS.min((size as f64 * (0.7 * room).min(16.0)) as usize);
        if next < 2 * size {
            return survey;
        }
        size = next;
    }
}

/// A guess from a sample of this size, with nothing timed.
pub(crate) fn guessed_core_seconds(tree: &dyn AnyCountedTree, size: usize) -> f64 {
    let sampled = tree.survey(size, &Settings::new()).map_or(0.0, |(cost, _)| cost);
    sampled.max(tree.least_cost(size / 5)) / 1e9
}

/// Two significant digits, which is all that an estimate has.
pub fn rounded(value: f64) -> String {
    let short = format!("{value:.1e}");
    match short.parse::<f64>() {
        Ok(value) if (1e-4..1e9).contains(&value) => value.to_string(),
        _ => short,
    }
}
