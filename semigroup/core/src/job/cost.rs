//! How long a job would take.

use super::Job;
use crate::engine::{self, Estimate, Settings};
use crate::{Error, engine::simd::Simd};
use std::time::Duration;

/// A job that is guessed to need more is warned about.
const MANY_CORE_HOURS: f64 = 1000.0;
/// Finding the draws counts some parts again.
const COUNTS_PER_SAMPLE: f64 = 1.7;
const SMALL_SAMPLE: usize = 256;
/// A small sample can miss most of a huge job, which has the time for a larger one.
const HUGE_SECONDS: f64 = 2e5;
const LARGE_SAMPLE: usize = 4096;
/// Guesses are rough, so a job counts as faster only if it is guessed to be this many times so.
const CLEARLY_FASTER: f64 = 1.5;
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
        estimate.core_seconds += engine::guessed_core_seconds(&*self.kind, SMALL_SAMPLE);
        Ok(estimate)
    }

    /// A quick guess, which is the same on every machine.
    pub fn guessed_core_seconds(&self) -> f64 {
        *self.guesses[0].get_or_init(|| self.guess(SMALL_SAMPLE))
    }

    fn closer_guess(&self) -> f64 {
        match self.guessed_core_seconds() {
            HUGE_SECONDS.. => *self.guesses[1].get_or_init(|| self.guess(LARGE_SAMPLE)),
            seconds => seconds,
        }
    }

    fn guess(&self, size: usize) -> f64 {
        let count = self.kind.preparation().map(|own| engine::guessed_core_seconds(&*own, size));
        COUNTS_PER_SAMPLE * count.unwrap_or(0.0) + engine::guessed_core_seconds(&*self.kind, size)
    }

    pub(crate) fn is_clearly_faster_than(&self, other: &Self) -> bool {
        let guesses = [self, other].map(Self::guessed_core_seconds);
        let is_close = guesses[0] < 1e3 * guesses[1] && guesses[1] < 1e3 * guesses[0];
        let [own, other] = if is_close { [self, other].map(Self::closer_guess) } else { guesses };
        CLEARLY_FASTER * own < other
    }

    /// What to tell the user before a job that would take very long.
    pub fn warning(&self) -> Option<String> {
        let hours = self.closer_guess() / 3600.0;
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
