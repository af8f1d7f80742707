//! The running job's rows, and the figures that are shown of them, kept in step.

use std::collections::BTreeSet;
use std::time::Duration;

use anyhow::{Result, bail, ensure};
use gapcount::cluster::{Job, Simd};
use tokio::task::spawn_blocking;

use crate::confirmation::CrossCheck;
use crate::display::time;
use crate::monitor::Monitor;
use crate::proof::prove;
use crate::records::{Batch, Host, Stored, TaskResult};
use crate::store::{Fatal, JobRow, SharedStore};
use crate::time_left::TELLING_FRACTION;

/// At a time, since their tallies are kept in memory.
const MOST_COUNTS_TO_CROSS_CHECK: usize = 400_000;
const TIME_TO_ESTIMATE: Duration = Duration::from_millis(300);

#[derive(Clone)]
pub struct StoredJob {
    pub job: Job,
    pub row: JobRow,
    pub store: SharedStore,
    pub monitor: Monitor,
}

impl StoredJob {
    /// Samples the job beside the run, for the time left.
    pub fn estimate(&self, simd: Simd, double_check: f64) {
        let (job, monitor) = (self.job.clone(), self.monitor.clone());
        if monitor.progress_without_count().fraction_done < TELLING_FRACTION {
            spawn_blocking(move || {
                let whole = job.estimate(simd, TIME_TO_ESTIMATE).ok();
                monitor.figures().estimate = whole.map(|it| it.core_seconds * (1.0 + double_check));
            });
        }
    }

    /// Logs what a job that is done has passed.
    pub fn tell_of_success(&self) -> Result<()> {
        let progress = self.monitor.progress_without_count();
        let tally = self.monitor.figures().ledger.sums.tally.clone();
        let comparison = self.job.compare_published(&tally)?;
        tracing::info!(
            "done in {} of CPU time: {} results tile the job, {} double checks passed, {} published values match",
            time(progress.cpu_seconds),
            progress.tasks_done,
            progress.checks_passed,
            comparison.matched
        );
        comparison.disputed.iter().for_each(|remark| tracing::warn!("{remark}"));
        Ok(())
    }

    pub(super) async fn commit(self, batch: Batch, with_checkpoint: bool) -> Result<()> {
        let mut store = self.store.lock().await?;
        if batch.is_empty() {
            return store.check_ownership().await;
        }
        store.commit(&self.row, &batch).await?;
        if !batch.voided.is_empty() {
            batch.findings.iter().for_each(|finding| tracing::error!("{finding}"));
            return Ok(());
        }
        batch.set_aside.iter().for_each(|(_, why)| tracing::error!("set aside: {why}"));
        self.monitor.figures().ledger.apply(&self.job, &batch)?;
        if with_checkpoint {
            let sums = self.monitor.figures().ledger.sums.clone();
            store.save_checkpoint(&self.row, &sums).await?;
        }
        Ok(())
    }

    /// After a failure, there is a `pause` first.
    pub(super) async fn reload(self, pause: Option<Duration>) -> Result<Stored> {
        tokio::time::sleep(pause.unwrap_or_default()).await;
        if pause.is_some() {
            self.store.doubt().await;
        }
        let mut store = self.store.lock().await?;
        let (stored, ledger) = store.database.load(&self.row, &self.job).await?;
        self.monitor.figures().ledger = ledger;
        Ok(stored)
    }

    /// The next results to count on another host, each with its counts so far.
    pub(super) async fn cross_checks(
        &self,
        connected: &BTreeSet<Host>,
    ) -> Result<Vec<(CrossCheck, Vec<TaskResult>)>> {
        let mut store = self.store.lock().await?;
        let database = &mut store.database;
        let (mut checks, mut size) = (Vec::new(), 0);
        for check in database.confirmations(&self.row).await?.cross_checks(connected) {
            let counts = database.counts_of(&self.row, check.result).await?;
            size += counts.iter().map(TaskResult::size).sum::<usize>();
            checks.push((check, counts));
            if size > MOST_COUNTS_TO_CROSS_CHECK {
                break;
            }
        }
        Ok(checks)
    }

    /// A total is final only once the stored rows tile the job and add up to it.
    pub async fn conclude(self) -> Result<()> {
        self.monitor.figures().waiting = Some("the stored results are being verified".to_owned());
        let mut store = self.store.lock().await?;
        let proof = prove(&mut store.database, &self.row, &self.job, drop).await?;
        ensure!(proof.problems.is_empty(), Fatal::damage(proof.problems.join("; ")));
        ensure!(
            proof.tasks_open == 0 && proof.sums == self.monitor.figures().ledger.sums,
            Fatal::damage("its rows are not those that were written")
        );
        let (job, spot_check) = (self.job.clone(), proof.spot_check);
        if let Some(cause) = spawn_blocking(move || spot_check.run(&job, Simd::best())).await? {
            bail!(Fatal::Other(format!("its total is withheld: {cause}")));
        }
        store.finish_job(&self.row, &proof.sums).await?;
        self.monitor.figures().finish();
        Ok(())
    }
}
