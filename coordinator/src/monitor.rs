//! What a run shows of itself. It shows committed work only, and never asks the database.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use gapcount::cluster::{Comparison, Job, Tally};
use gapcount_proto::wire::Progress;
use serde::Serialize;

use crate::ledger::Ledger;
use crate::records::{Host, fraction};
use crate::scheduler::{Time, Worker};
use crate::speed::{Reading, Speeds};
use crate::time_left::thread_seconds_left;

/// When the history is this long, every other sample goes and the interval doubles.
const MOST_SAMPLES: usize = 600;
/// Adding up more counts than this would hold the run up.
const LARGE_TALLY: usize = 50_000;
const LONGEST_REST: Duration = Duration::from_secs(60);

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Sample {
    /// Since this coordinator started.
    pub seconds: f32,
    pub fraction_done: f32,
    pub fraction_per_second: f32,
    pub tasks_done: u64,
    pub threads: u32,
}

#[derive(Clone, Debug, Serialize)]
pub struct WorkerStatus {
    pub host: String,
    pub build: String,
    pub simd: String,
    pub threads: u32,
    pub tasks_done: u64,
    /// The part of the job that it has lately counted each second.
    pub fraction_per_second: f64,
    pub seconds_since_contact: f64,
}

/// What a reader of a finished job's answer should know.
#[derive(Clone, Default)]
pub struct Review {
    pub comparison: Comparison,
    /// What the answer can be broken down by.
    pub fields: Vec<String>,
}

#[derive(Clone)]
pub struct Monitor {
    job: Job,
    database: Arc<str>,
    figures: Arc<Mutex<Figures>>,
    count_without_work: Arc<OnceLock<u128>>,
    review: Arc<OnceLock<Review>>,
}

pub struct Figures {
    pub ledger: Ledger,
    pub workers: Vec<WorkerStatus>,
    /// Why the database cannot be written.
    pub paused: Option<String>,
    /// Why else the run stands still.
    pub waiting: Option<String>,
    pub is_done: bool,
    /// When a dashboard last looked.
    pub watched: Option<Instant>,
    /// The thread seconds of the whole job, by sampling it here.
    pub estimate: Option<f64>,
    /// The breakdown that the user asked for, which need not be part of the job.
    pub by: Option<String>,
    started: Instant,
    speeds: Speeds,
    history: Vec<Sample>,
    seconds_between_samples: f64,
    /// The total so far, and when it may be worked out again.
    partial_count: Option<(String, Instant)>,
}

impl Monitor {
    pub fn new(job: Job, database: String, ledger: Ledger) -> Self {
        let figures = Figures {
            ledger,
            workers: Vec::new(),
            paused: None,
            waiting: None,
            is_done: false,
            watched: None,
            estimate: None,
            by: None,
            started: Instant::now(),
            speeds: Speeds::default(),
            history: Vec::new(),
            seconds_between_samples: 1.0,
            partial_count: None,
        };
        Self {
            job,
            database: database.into(),
            figures: Arc::new(figures.into()),
            count_without_work: Arc::default(),
            review: Arc::default(),
        }
    }

    pub fn job(&self) -> &Job {
        &self.job
    }

    pub fn figures(&self) -> MutexGuard<'_, Figures> {
        self.figures.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Everything but the partial count, which is the one figure that takes time.
    pub fn progress_without_count(&self) -> Progress {
        let figures = self.figures();
        let Ledger { sums, findings, .. } = &figures.ledger;
        Progress {
            state: if figures.is_done { "done" } else { "running" }.to_owned(),
            job: self.job.id(),
            genus: self.job.genus(),
            frobenius: self.job.frobenius(),
            fraction_done: figures.fraction_done(),
            eta_seconds: figures.seconds_left(),
            tasks_done: sums.tasks_done,
            tasks_open: figures.ledger.tasks_open,
            tasks_set_aside: figures.ledger.set_aside.len() as u64,
            workers: figures.workers.len() as u32,
            threads: figures.threads(),
            partial_count: String::new(),
            cpu_seconds: sums.cpu_microseconds as f64 / 1e6,
            fraction_per_second: figures.rate(),
            checks_passed: sums.checks_passed,
            checks_open: figures.ledger.checks_open,
            findings: findings.iter().map(ToString::to_string).collect(),
            waiting: figures.paused.clone().or_else(|| figures.waiting.clone()),
            live: true,
            database: self.database.to_string(),
            ..Progress::default()
        }
    }

    pub fn progress(&self) -> Progress {
        let pace = self.progress_without_count();
        Progress { partial_count: self.partial_count(), ..pace }
    }

    /// However often it is asked for, this takes about a twentieth of a core at most. That of a
    /// large table is renewed from a copy, beside the run, and so lags a little.
    fn partial_count(&self) -> String {
        let (began, mut figures) = (Instant::now(), self.figures());
        let is_large = figures.ledger.sums.tally.len() > LARGE_TALLY && !figures.is_done;
        match &mut figures.partial_count {
            Some((count, until)) if began < *until => count.clone(),
            Some((count, until)) if is_large => {
                let (count, monitor) = (count.clone(), self.clone());
                *until = began + LONGEST_REST;
                tokio::task::spawn_blocking(move || {
                    let tally = monitor.figures().ledger.sums.tally.clone();
                    let renewed = monitor.total(&tally, false, began);
                    let mut figures = monitor.figures();
                    if !figures.is_done {
                        figures.partial_count = Some(renewed);
                    }
                });
                count
            }
            _ => {
                let renewed = self.total(&figures.ledger.sums.tally, figures.is_done, began);
                figures.partial_count.insert(renewed).0.clone()
            }
        }
    }

    /// With the time until which it stands. A sample has no count, so its text is empty.
    fn total(&self, tally: &Tally, is_done: bool, began: Instant) -> (String, Instant) {
        let count = if is_done { self.job.total(tally) } else { self.job.total_so_far(tally) };
        let count =
            if self.job.is_sampled() { String::new() } else { count.unwrap_or(0).to_string() };
        (count, began + (20 * began.elapsed()).min(LONGEST_REST))
    }

    /// The part of the count that follows from formulas, and so is there before any result.
    pub fn count_without_work(&self) -> u128 {
        *self.count_without_work.get_or_init(|| self.job.total(&Tally::default()).unwrap_or(0))
    }

    /// Only for a job that is done.
    pub fn review(&self) -> &Review {
        self.review.get_or_init(|| {
            let tally = self.figures().ledger.sums.tally.clone();
            let comparison = self.job.compare_published(&tally).unwrap_or_default();
            Review { comparison, fields: self.job.fields() }
        })
    }
}

impl Figures {
    pub fn finish(&mut self) {
        (self.is_done, self.waiting, self.partial_count) = (true, None, None);
    }

    /// Takes in the workers that are connected at the scheduler's time `now`.
    pub fn observe(&mut self, workers: &[&Worker], now: Time) {
        let mut readings: BTreeMap<Host, Reading> = BTreeMap::new();
        for worker in workers {
            readings.entry(worker.machine.host.clone()).or_default().threads += worker.threads;
        }
        for (machine, credit) in self.ledger.credits() {
            if let Some(reading) = readings.get_mut(&machine.host) {
                reading.counted += fraction(credit.share_done);
            }
        }
        let seconds = self.started.elapsed().as_secs_f64();
        self.speeds.observe(seconds, readings);
        let status =
            |&&Worker { ref machine, threads, tasks_done, last_contact, .. }| WorkerStatus {
                host: machine.host.to_string(),
                build: machine.build.clone(),
                simd: machine.simd.clone(),
                threads,
                tasks_done,
                fraction_per_second: f64::from(threads) * self.speeds.of_thread(&machine.host),
                seconds_since_contact: (now - last_contact).as_secs_f64(),
            };
        self.workers = workers.iter().map(status).collect();
        self.sample(seconds);
    }

    pub fn fraction_done(&self) -> f64 {
        fraction(self.ledger.sums.share_done)
    }

    pub fn history(&self) -> &[Sample] {
        &self.history
    }

    /// Adds to the history, if it is time to.
    fn sample(&mut self, seconds: f64) {
        if self
            .history
            .last()
            .is_some_and(|last| seconds < f64::from(last.seconds) + self.seconds_between_samples)
        {
            return;
        }
        if self.history.len() >= MOST_SAMPLES {
            self.history = self.history.iter().copied().step_by(2).collect();
            self.seconds_between_samples *= 2.0;
        }
        self.history.push(Sample {
            seconds: seconds as f32,
            fraction_done: self.fraction_done() as f32,
            fraction_per_second: self.rate() as f32,
            tasks_done: self.ledger.sums.tasks_done,
            threads: self.threads(),
        });
    }

    fn threads(&self) -> u32 {
        self.workers.iter().map(|worker| worker.threads).sum()
    }

    fn rate(&self) -> f64 {
        // The sum of no floats is -0.
        self.workers.iter().fold(0.0, |sum, worker| sum + worker.fraction_per_second)
    }

    /// The threads' time for each share so far, applied to the rest and the threads now here. Unlike
    /// the recent rate, this is right at once after a restart or when workers come and go.
    fn seconds_left(&self) -> Option<f64> {
        let sums = &self.ledger.sums;
        if self.is_done {
            return Some(0.0);
        }
        let (done, spent) = (fraction(sums.share_done), sums.wall_microseconds as f64 / 1e6);
        let left = thread_seconds_left(done, spent, self.estimate)?;
        (self.threads() > 0 && self.paused.is_none()).then(|| left / f64::from(self.threads()))
    }
}
