//! How long a job would take.
//!
//! Sampling gives the job's total guessed cost. Short timed runs, at places drawn in proportion
//! to that cost, give the factor from guessed time to real time on this machine. They are
//! timed in CPU time, since estimates are often made on a busy login node.

use super::Job;
use crate::simd::Simd;
use cpu_time::ThreadTime;
use std::time::{Duration, Instant};

/// The guessed nanoseconds of one timed run.
const PROBE_COST: f64 = 4e6;
const SECONDS_PER_YEAR: f64 = 365.25 * 86_400.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Estimate {
    /// The time that one core like this one would take.
    pub core_seconds: f64,
    /// The standard error that the timed runs leave, as a share of `core_seconds`.
    pub relative_error: f64,
}

impl Job {
    /// Samples the job for about `time` on one thread.
    pub fn estimate(&self, simd: Simd, time: Duration) -> Estimate {
        let began = Instant::now();
        let size = (time.as_secs_f64() * 8192.0).clamp(1024.0, 262_144.0) as usize;
        let (cost, places) = self.engine.survey(size);
        let mut runner = self.runner(simd);
        if cost < PROBE_COST * 25.0 || places.is_empty() {
            let started = ThreadTime::now();
            let limit = time.max(Duration::from_secs(1));
            if runner.run(&crate::engine::Task::whole(), || began.elapsed() > limit).rest.is_none()
            {
                return Estimate {
                    core_seconds: started.elapsed().as_secs_f64(),
                    relative_error: 0.0,
                };
            }
        }
        let cumulative = places.iter().scan(0.0, |sum, (_, share)| {
            *sum += share;
            Some(*sum)
        });
        let cumulative: Vec<f64> = cumulative.collect();
        let mut factors = Vec::new();
        while factors.len() < 16 || began.elapsed() < time {
            // Multiples of the golden ratio cover the job evenly however few there are.
            let spot = (0.5 + factors.len() as f64 * 0.618_033_988_749_895).fract();
            let place = cumulative.partition_point(|&sum| sum < spot).min(places.len() - 1);
            let started = ThreadTime::now();
            let guessed = runner.probe(places[place].0.clone(), PROBE_COST);
            factors.push(started.elapsed().as_secs_f64() / guessed);
        }
        let count = factors.len() as f64;
        let mean = factors.iter().sum::<f64>() / count;
        let variance = factors.iter().map(|f| (f - mean) * (f - mean)).sum::<f64>() / (count - 1.0);
        Estimate { core_seconds: mean * cost, relative_error: (variance / count).sqrt() / mean }
    }

    /// What to tell the user before a tree walk that would take years.
    pub fn warning(&self) -> Option<String> {
        if !self.spec.algorithm.is_tree_walk() {
            return None;
        }
        let years = self.engine.survey(1024).0 / 1e9 / SECONDS_PER_YEAR;
        (years >= 1.0).then(|| {
            let figure = rounded(years);
            format!(
                "this tree walk needs years of one core's time (roughly {figure}); \
                 --algorithm halves gives the same counts by genus, multiplicity and Frobenius \
                 number far sooner"
            )
        })
    }
}

/// Two significant digits, which is all that an estimate has.
pub(crate) fn rounded(value: f64) -> String {
    let short = format!("{value:.1e}");
    match short.parse::<f64>() {
        Ok(value) if (1e-4..1e9).contains(&value) => value.to_string(),
        _ => short,
    }
}
