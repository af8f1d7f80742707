//! Submitting, stopping and deleting. The same code serves a call to a coordinator, and a command
//! that has opened the database itself.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use gapcount::cluster::{Job, Tally};
use gapcount_program::usage;
use gapcount_proto::wire::{Change, SubmitRequest};
use tokio::sync::Mutex;

use crate::catalog::Catalog;
use crate::run::plan;
use crate::state_directory::retract_finish;
use crate::store::JobRow;

#[derive(Clone)]
pub struct QueueEditor {
    pub catalog: Catalog,
    pub(super) access_file: PathBuf,
    /// Held while a job is changed or taken up, so that only one of those happens at a time.
    pub(super) change_lock: Arc<Mutex<()>>,
}

impl QueueEditor {
    pub fn new(catalog: Catalog, access_file: PathBuf) -> Self {
        Self { catalog, access_file, change_lock: Arc::default() }
    }

    /// The first of the identities that is stored, or else the first of all.
    pub async fn submit(&self, SubmitRequest { jobs, by }: &SubmitRequest) -> Result<Change> {
        let (row, is_new) = self.find_or_create(jobs).await?;
        let _turn = self.change_lock.lock().await;
        let mut row = self.row(&row.options).await?;
        if let Some(by) = by {
            self.set_breakdown(&mut row, by).await?;
        }
        let is_change = is_new || !(row.is_finished || row.is_in_queue());
        if is_change {
            self.enqueue(&row).await?;
        }
        self.report(&row, is_new, is_change).await
    }

    /// Refuses one that the job's counts do not resolve.
    pub(super) async fn set_breakdown(&self, row: &mut JobRow, by: &str) -> Result<()> {
        if !by.is_empty() {
            row.job()?.answer(&Tally::default(), Some(by)).map_err(usage)?;
        }
        self.catalog.store.lock().await?.set_breakdown(row, by).await
    }

    pub(super) async fn enqueue(&self, row: &JobRow) -> Result<()> {
        self.catalog.store.lock().await?.enqueue(row).await?;
        retract_finish(&self.access_file, row);
        Ok(())
    }

    pub async fn stop(&self, identity: &str) -> Result<Change> {
        let _turn = self.change_lock.lock().await;
        let row = self.row(identity).await?;
        if row.is_in_queue() {
            self.catalog.store.lock().await?.mark_stopped(&row).await?;
            self.halt(&row).await;
        }
        self.report(&row, false, row.is_in_queue()).await
    }

    pub async fn delete(&self, identity: &str) -> Result<Change> {
        let _turn = self.change_lock.lock().await;
        let row = self.row(identity).await?;
        let job = self.catalog.refresh_job(identity, false).await?;
        self.set_aside(&row).await?;
        self.catalog.store.lock().await?.delete_job(&row).await?;
        self.catalog.forget(&row);
        retract_finish(&self.access_file, &row);
        Ok(Change { job, ..self.report(&row, false, true).await? })
    }

    async fn find(&self, identities: &[String]) -> Result<Option<JobRow>> {
        let mut store = self.catalog.store.lock().await?;
        for identity in identities {
            if let Some(row) = store.database.find_job(identity).await? {
                return Ok(Some(row));
            }
        }
        Ok(None)
    }

    pub(super) async fn row(&self, identity: &str) -> Result<JobRow> {
        self.find(&[identity.to_owned()]).await?.context("the database holds no such job")
    }

    /// True for a new job. The planning holds up nothing else.
    pub(super) async fn find_or_create(&self, identities: &[String]) -> Result<(JobRow, bool)> {
        if let Some(row) = self.find(identities).await? {
            return Ok((row, false));
        }
        let job = job_of(identities.first().ok_or_else(|| usage("name a job"))?)?;
        let plan = plan(&job, &self.catalog.store).await?;
        let mut store = self.catalog.store.lock().await?;
        match store.database.find_job(&job.id()).await? {
            Some(row) => Ok((row, false)),
            None => Ok((store.create_job(&job, plan).await?, true)),
        }
    }

    /// Returns once the workers' partial work is stored.
    async fn halt(&self, row: &JobRow) {
        let Some(job) = self.catalog.running().into_iter().find(|job| job.row.id == row.id) else {
            return;
        };
        job.halt.cancel();
        // `start` ends with its job, and has to answer before that.
        if self.catalog.is_queue() {
            let mut running = self.catalog.watch_running();
            let _ =
                running.wait_for(|running| running.iter().all(|job| job.row.id != row.id)).await;
        }
    }

    /// Keeps a job from running for as long as `change_lock` is held.
    pub(super) async fn set_aside(&self, row: &JobRow) -> Result<()> {
        let is_running = self.catalog.running().iter().any(|job| job.row.id == row.id);
        ensure!(
            !is_running || self.catalog.is_queue(),
            "`coordinator start` is running this job; stop that first"
        );
        self.halt(row).await;
        Ok(())
    }

    /// `is_untouched` says that nothing of the job is counted yet.
    pub(super) async fn report(
        &self,
        row: &JobRow,
        is_untouched: bool,
        is_change: bool,
    ) -> Result<Change> {
        let job = self.catalog.refresh_job(&row.options, is_untouched).await;
        self.catalog.changed.notify_one();
        let (database, store) = (self.catalog.database().to_owned(), self.catalog.store.id.clone());
        Ok(Change { job: job?, is_change, database, store: Some(store) })
    }
}

pub(super) fn job_of(identity: &str) -> Result<Job> {
    Job::from_id(identity).map_err(|error| {
        usage(format!("{error}; install the same release here and on the coordinator"))
    })
}
