//! Commits batches one at a time, beside the scheduler. While one is on its way to the disk the
//! next one grows, so the rate of results is not bound by the rate of commits.

use std::time::{Duration, Instant};

use anyhow::Result;
use tokio::task::JoinHandle;
use tracing::Instrument;

use super::stored_job::StoredJob;
use crate::messages::Intake;
use crate::records::TaskResult;
use crate::scheduler::{Receipts, Scheduler};
use crate::store::CHECK_EVERY;

/// No worker waits for a commit, so they can be rare enough to cost little.
const COMMIT_EVERY: Duration = Duration::from_millis(200);
/// The most results that a restart has to read, and the most counts in them.
const CHECKPOINT_EVERY: (usize, usize) = (50_000, 10_000_000);

pub struct Committer {
    stored_job: StoredJob,
    in_flight: Option<(JoinHandle<Result<()>>, Receipts)>,
    began: Instant,
    /// The next checkpoint is due when this many more results, or counts, have been committed.
    until_checkpoint: (usize, usize),
    /// Of the reports in the scheduler's batch.
    intake: Vec<Intake>,
}

impl Committer {
    pub fn new(stored_job: StoredJob) -> Self {
        // The first comes early, or a run that is often killed would never get one.
        let (began, until_checkpoint) = (Instant::now(), (1, 1));
        Self { stored_job, in_flight: None, began, until_checkpoint, intake: Vec::new() }
    }

    /// Keeps it until the next batch is committed.
    pub fn hold(&mut self, intake: Intake) {
        self.intake.extend(intake.map(Some));
    }

    pub fn is_idle(&self) -> bool {
        self.in_flight.is_none()
    }

    /// How long the commit in flight has taken so far.
    pub fn delay(&self) -> Duration {
        if self.is_idle() { Duration::ZERO } else { self.began.elapsed() }
    }

    /// Starts on the scheduler's batch, if it is time to.
    pub fn offer(&mut self, scheduler: &mut Scheduler, is_urgent: bool) {
        let interval = match scheduler.has_batch() {
            true if is_urgent => Duration::ZERO,
            true => COMMIT_EVERY,
            false => CHECK_EVERY,
        };
        if !self.is_idle() || self.began.elapsed() < interval {
            return;
        }
        let (batch, receipts) = scheduler.take_batch();
        let (results, counts) = &mut self.until_checkpoint;
        *results = results.saturating_sub(batch.results.len());
        *counts = counts.saturating_sub(batch.results.iter().map(TaskResult::size).sum());
        let with_checkpoint = *results == 0 || *counts == 0;
        if with_checkpoint {
            self.until_checkpoint = CHECKPOINT_EVERY;
        }
        let commit = self.stored_job.clone().commit(batch, with_checkpoint).in_current_span();
        let intake = std::mem::take(&mut self.intake);
        let task = tokio::spawn(async move {
            let _intake = intake;
            commit.await
        });
        (self.began, self.in_flight) = (Instant::now(), Some((task, receipts)));
    }

    /// The receipts of the batch in flight, once it is committed. Safe to cancel.
    pub async fn committed(&mut self) -> Result<Receipts> {
        let Some((task, _)) = &mut self.in_flight else {
            return std::future::pending().await;
        };
        let outcome = task.await;
        let (_, receipts) = self.in_flight.take().expect("it was there above");
        outcome?.map(|()| receipts)
    }
}
