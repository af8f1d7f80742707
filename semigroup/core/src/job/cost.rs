//! How long a job would take.

use super::Job;
use crate::engine::{self, Estimate, Settings};
use crate::{Error, engine::simd::Simd};
use std::time::Duration;

/// A job that is guessed to need more is warned about.
const MANY_CORE_HOURS: f64 = 1000.0;
/// Finding the draws counts some parts again.
const COUNTS_PER_SAMPLE: f64 = 1.7;
const HOURS_PER_YEAR: f64 = 365.25 * 24.0;

impl Job {
    /// Samples the job for about `time` on one thread.
    pub fn estimate(&self, simd: Simd, time: Duration) -> Result<Estimate, Error> {
        self.estimate_with(&Settings::new().simd(simd), time)
    }

    pub(crate) fn estimate_with(
        &self,
        settings: &Settings,
        time: Duration,
    ) -> Result<Estimate, Error> {
        let Some(count) = self.kind.preparation() else {
            return engine::estimate(self.kind.clone(), settings, time);
        };
        let mut estimate = engine::estimate(count, settings, time)?;
        estimate.core_seconds *= COUNTS_PER_SAMPLE;
        estimate.core_seconds += engine::guessed_core_seconds(&*self.kind);
        Ok(estimate)
    }

    /// A quick guess, which is the same on every machine.
    pub fn guessed_core_seconds(&self) -> f64 {
        *self.guess.get_or_init(|| {
            let count =
                self.kind.preparation().map_or(0.0, |own| engine::guessed_core_seconds(&*own));
            COUNTS_PER_SAMPLE * count + engine::guessed_core_seconds(&*self.kind)
        })
    }

    /// What to tell the user before a job that would take very long.
    pub fn warning(&self) -> Option<String> {
        let hours = self.guessed_core_seconds() / 3600.0;
        let cost = match hours / HOURS_PER_YEAR {
            years if years >= 100.0 => {
                format!("{} years of one core's time", engine::rounded(years))
            }
            _ => format!("{} core-hours", engine::rounded(hours)),
        };
        let advice = self.kind.advice().unwrap_or("`semigroup estimate` measures it");
        (hours >= MANY_CORE_HOURS).then(|| format!("this job needs very roughly {cost}; {advice}"))
    }
}
