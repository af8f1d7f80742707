//! Runs the jobs of the queue in their turn. The next begins when those before it are in their
//! tails, and a job that fails is set aside with its cause.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Result;
use gapcount::cluster::{Job, Simd};
use gapcount_program::{describe, format_time};
use tokio::task::JoinSet;
use tokio::time::sleep;
use tokio_util::sync::CancellationToken;
use tracing::Instrument;

use super::editor::QueueEditor;
use crate::catalog::RunningJob;
use crate::display::percent;
use crate::monitor::Monitor;
use crate::records::Stored;
use crate::run::{Ending, Opening, Run, StoredJob};
use crate::scheduler::Settings;
use crate::state_directory::{StateDirectory, retract_finish};
use crate::store::{CHECK_EVERY, Fatal, JobRow};

/// Each takes a stream of every worker's connection, which has eight.
const MOST_AT_ONCE: usize = 4;

#[derive(Clone)]
pub struct Runner {
    pub editor: QueueEditor,
    pub directory: Arc<StateDirectory>,
    pub settings: Settings,
    /// For the estimates of the time left.
    pub simd: Simd,
    pub idle_limit: Option<Duration>,
    pub stop: CancellationToken,
}

pub type Runs = JoinSet<Result<()>>;

impl Runner {
    /// Takes up the first job. A worker that came back before that would find its job missing from
    /// the lineup, and drop what it had counted meanwhile.
    pub async fn begin(&self) -> Result<Runs> {
        let mut runs = Runs::new();
        self.take_up_jobs(&mut runs).await.map(|()| runs)
    }

    /// Returns after a stop, with all partial work stored.
    pub async fn serve(&self, mut runs: Runs) -> Result<()> {
        let catalog = &self.editor.catalog;
        let (mut trouble, mut idle_since) = (None, None);
        while !self.stop.is_cancelled() {
            match self.take_up_jobs(&mut runs).await.map_err(Fatal::recognise) {
                Ok(()) => trouble = None,
                Err(error) if error.is::<Fatal>() => return Err(error),
                Err(error) => {
                    let cause = describe(&error);
                    if trouble.replace(cause.clone()).as_ref() != Some(&cause) {
                        tracing::warn!("the queue waits, since the database fails: {cause}");
                    }
                    catalog.store.doubt().await;
                }
            }
            let mut pause = CHECK_EVERY;
            if !runs.is_empty() || !catalog.queue().is_empty() {
                idle_since = None;
            } else {
                let since = idle_since.get_or_insert_with(|| {
                    tracing::info!("the queue is empty; add to it with `coordinator submit JOB`");
                    Instant::now()
                });
                let left = self.idle_limit.map(|limit| limit.saturating_sub(since.elapsed()));
                pause = left.unwrap_or(pause).min(pause);
                if pause.is_zero() {
                    tracing::info!("the queue has been empty for {}", format_time(since.elapsed()));
                    self.stop.cancel();
                }
            }
            tokio::select! {
                Some(run) = runs.join_next() => run??,
                () = catalog.changed.notified() => {}
                () = sleep(pause) => {}
                () = self.stop.cancelled() => {}
            }
        }
        while let Some(run) = runs.join_next().await {
            run??;
        }
        Ok(())
    }

    async fn take_up_jobs(&self, runs: &mut Runs) -> Result<()> {
        let (catalog, _turn) = (&self.editor.catalog, self.editor.change_lock.lock().await);
        catalog.store.lock().await?.check_ownership().await?;
        while let Some(next) = self.next() {
            // The list is stale if the database failed just after a write.
            let row = catalog.store.lock().await?.database.find_job(&next.options).await?;
            if let Some(row) = row.filter(JobRow::is_in_queue) {
                let span = tracing::info_span!("job", id = %row.name());
                self.take_up(row, runs).instrument(span).await?;
            } else {
                catalog.refresh().await?;
            }
        }
        Ok(())
    }

    fn next(&self) -> Option<JobRow> {
        let (catalog, running) = (&self.editor.catalog, self.editor.catalog.running());
        let is_due = |row: &JobRow| {
            let is_ahead = |job: &&RunningJob| (job.row.rank(), job.row.id) < (row.rank(), row.id);
            running.iter().filter(is_ahead).all(|job| job.tail.is_cancelled())
        };
        let waits = |row: &JobRow| running.iter().all(|job| job.row.id != row.id);
        let has_room = running.len() < MOST_AT_ONCE && !self.stop.is_cancelled();
        let mut waiting = catalog.queue().into_iter().filter(waits);
        waiting.find(|row| has_room && (is_due(row) || catalog.is_wanted(row)))
    }

    async fn take_up(&self, mut row: JobRow, runs: &mut Runs) -> Result<()> {
        let catalog = &self.editor.catalog;
        let opening = async {
            let (job, double_check) = (row.job()?, self.settings.double_check);
            let opening = Opening { double_check, ..Opening::default() };
            let opened = opening.open(&mut *catalog.store.lock().await?, &mut row, &job).await?;
            Ok::<(Job, _), anyhow::Error>((job, opened))
        };
        let (job, (stored, ledger)) = match opening.await {
            Ok((job, Ok(opened))) => (job, opened),
            Ok((_, Err(failure))) => return self.fail(&row, &failure.cause).await,
            Err(error) => return self.fail(&row, &own_fault(error)?).await,
        };
        catalog.note_start(&row);
        retract_finish(&self.editor.access_file, &row);
        let monitor = Monitor::new(job.clone(), catalog.database().to_owned(), ledger);
        let progress = monitor.progress_without_count();
        let done = percent(progress.fraction_done);
        tracing::info!("begins: {done} done, {} tasks open", progress.tasks_open);
        let stored_job = StoredJob { job, row, store: catalog.store.clone(), monitor };
        stored_job.estimate(self.simd, self.settings.double_check);
        let run =
            Run::new(stored_job.clone(), self.settings, self.stop.child_token(), catalog.clone());
        runs.spawn(self.clone().run(run, stored_job, stored).in_current_span());
        Ok(())
    }

    /// Fails only if the whole database can no longer be used.
    async fn run(self, mut run: Run, stored_job: StoredJob, stored: Stored) -> Result<()> {
        let (catalog, row) = (&self.editor.catalog, &stored_job.row);
        let ending = run.drive(stored, &self.directory).await;
        drop(run);
        let recorded = match ending {
            Ok(Ending::Done) => self.refresh(row).await.and(stored_job.tell_of_success()),
            Ok(Ending::Stopped) => {
                let done = stored_job.monitor.progress_without_count().fraction_done;
                tracing::info!("stopped at {}", percent(done));
                self.refresh(row).await
            }
            Ok(Ending::Failed(failure)) => self.fail(row, &failure.cause).await,
            Err(error) => match own_fault(error) {
                Ok(cause) => self.fail(row, &cause).await,
                Err(error) => Err(error),
            },
        };
        catalog.withdraw(row, stored_job.monitor.clone());
        match recorded.map_err(Fatal::recognise) {
            Err(error) if error.is::<Fatal>() => Err(error),
            // What could not be recorded comes about again when the job is next taken up.
            _ => Ok(()),
        }
    }

    /// A coordinator that has lost the database finds that out here too.
    async fn fail(&self, row: &JobRow, cause: &str) -> Result<()> {
        self.editor.catalog.store.lock().await?.mark_failed(row, cause).await?;
        tracing::error!("the job {} has failed, and the queue goes on: {cause}", row.name());
        self.refresh(row).await
    }

    async fn refresh(&self, row: &JobRow) -> Result<()> {
        self.editor.catalog.refresh_job(&row.options, false).await.map(drop)
    }
}

/// The cause, if the error may concern one job alone, as damaged rows or an unknown tree do.
fn own_fault(error: anyhow::Error) -> Result<String> {
    match error.downcast_ref::<Fatal>() {
        Some(Fatal::Damage(what)) => Ok(format!(
            "its rows are damaged ({what}); restore a backup, or delete it and submit it again"
        )),
        Some(Fatal::Other(cause)) => Ok(cause.clone()),
        Some(Fatal::BrokenFile(_)) | None => Err(error),
    }
}
