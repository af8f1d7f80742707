//! A coordinator's jobs: those that run, and those that are only stored. Workers are routed by it,
//! and gRPC and HTTP answer from it. The list is kept in memory, since nobody else writes to the
//! database, so that it can be shown while the database is busy or away.

mod entry;
mod progress;

use std::collections::{BTreeMap, HashSet, VecDeque};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use anyhow::Result;
use gapcount::cluster::Job;
use gapcount_proto::wire::{self, JobEntry};
use tokio::sync::{Notify, mpsc, watch};
use tokio_util::sync::CancellationToken;

use crate::messages::Event;
use crate::monitor::Monitor;
use crate::scheduler::SessionId;
use crate::store::{JobRow, SharedStore};
pub use entry::{entry, hindrance, sort_for_people, stage, stored_monitor, with_stage};

/// Of jobs that do not run. Each holds its job's whole tally.
const MOST_KEPT_MONITORS: usize = 8;

#[derive(Clone, Default, PartialEq)]
pub enum Role {
    /// `start`, for the job with this ID.
    OneJob(String),
    /// `serve`.
    Queue,
    /// A command that has opened the database for a moment.
    #[default]
    Command,
}

#[derive(Default)]
pub struct CatalogSettings {
    pub role: Role,
    /// Without credentials.
    pub database: String,
    pub lease: Duration,
    pub worker_command: String,
}

#[derive(Clone)]
pub struct RunningJob {
    pub job: Job,
    pub row: JobRow,
    pub monitor: Monitor,
    /// For its workers' sessions.
    pub entrance: mpsc::Sender<Event>,
    /// Makes it collect its workers' partial work, and end.
    pub halt: CancellationToken,
    /// Cancelled once all its ordinary work has gone out.
    pub tail: CancellationToken,
}

#[derive(Clone)]
pub struct Catalog {
    settings: Arc<CatalogSettings>,
    pub store: SharedStore,
    /// In the order of the queue.
    running: watch::Sender<Vec<RunningJob>>,
    /// Tells the queue that there may be a job to take up.
    pub changed: Arc<Notify>,
    state: Arc<Mutex<State>>,
}

#[derive(Default)]
struct State {
    rows: Vec<(JobRow, f64)>,
    /// By run, the one used last at the back.
    kept: VecDeque<(String, Monitor)>,
    crew: BTreeMap<SessionId, (String, u32)>,
    /// The IDs of queued jobs that a worker has asked for by name.
    wanted: HashSet<String>,
}

impl Catalog {
    /// Its list is empty until it is refreshed.
    pub fn new(store: SharedStore, settings: CatalogSettings) -> Self {
        let (running, changed, state) = Default::default();
        Self { settings: settings.into(), store, running, changed, state }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn role(&self) -> &Role {
        &self.settings.role
    }

    pub fn is_queue(&self) -> bool {
        *self.role() == Role::Queue
    }

    pub fn database(&self) -> &str {
        &self.settings.database
    }

    pub fn lease(&self) -> Duration {
        self.settings.lease
    }

    /// It holds no secret.
    pub fn worker_command(&self) -> &str {
        &self.settings.worker_command
    }

    pub fn invitation(&self) -> String {
        let command = self.worker_command();
        format!("no worker is connected; add --local to count here, or run on each node: {command}")
    }

    /// Reads the list again, after a write that has changed it.
    pub async fn refresh(&self) -> Result<()> {
        let mut store = self.store.lock().await?;
        let rows = store.database.jobs_with_progress().await?;
        // Under the store's lock, so that an older list cannot replace a newer one.
        self.state().rows = rows;
        Ok(())
    }

    /// The same for a write that has changed one job, and not which was started last. It takes as
    /// long with a thousand jobs as with one.
    pub async fn refresh_job(
        &self,
        identity: &str,
        is_untouched: bool,
    ) -> Result<Option<JobEntry>> {
        let mut store = self.store.lock().await?;
        let stored = match store.database.find_job(identity).await? {
            Some(row) if is_untouched => Some((row, 0.0)),
            Some(row) => Some((row.clone(), store.database.fraction_done(&row).await?)),
            None => None,
        };
        let rows = &mut self.state().rows;
        match (rows.iter().position(|(row, _)| row.options == identity), stored.clone()) {
            (Some(place), Some(stored)) => rows[place] = stored,
            (Some(place), None) => drop(rows.remove(place)),
            (None, Some(stored)) => {
                rows.insert(rows.partition_point(|(row, _)| !row.was_started), stored)
            }
            (None, None) => {}
        }
        Ok(stored.map(|(row, fraction_done)| describe(&self.running(), row, fraction_done)))
    }

    /// Moves a job to the end of the list, as the one started last.
    pub fn note_start(&self, row: &JobRow) {
        let rows = &mut self.state().rows;
        if let Some(place) = rows.iter().position(|(listed, _)| listed.id == row.id) {
            let (_, fraction_done) = rows.remove(place);
            rows.push((JobRow { was_started: true, ..row.clone() }, fraction_done));
        }
    }

    /// The jobs in the queue, running or not, in their turn.
    pub fn queue(&self) -> Vec<JobRow> {
        let state = self.state();
        let rows = state.rows.iter().map(|(row, _)| row).filter(|row| row.is_in_queue());
        let mut queue: Vec<_> = rows.cloned().collect();
        queue.sort_by_key(|row| (row.rank(), row.id));
        queue
    }

    pub fn running(&self) -> Vec<RunningJob> {
        self.running.borrow().clone()
    }

    pub fn watch_running(&self) -> watch::Receiver<Vec<RunningJob>> {
        self.running.subscribe()
    }

    pub fn enlist(&self, job: RunningJob) {
        self.forget(&job.row);
        self.state().wanted.remove(&job.row.name());
        self.running.send_modify(|running| {
            running.push(job);
            running.sort_by_key(|job| (job.row.rank(), job.row.id));
        });
    }

    /// The job's figures stay for a while.
    pub fn withdraw(&self, row: &JobRow, monitor: Monitor) {
        monitor.figures().paused = None;
        self.keep(row, monitor);
        self.running.send_modify(|running| running.retain(|job| job.row.id != row.id));
    }

    fn keep(&self, row: &JobRow, monitor: Monitor) {
        let kept = &mut self.state().kept;
        kept.retain(|(run, _)| *run != row.run);
        kept.drain(..kept.len().saturating_sub(MOST_KEPT_MONITORS - 1));
        kept.push_back((row.run.clone(), monitor));
    }

    /// After a write that has changed the figures of a job that does not run.
    pub fn forget(&self, row: &JobRow) {
        self.state().kept.retain(|(run, _)| *run != row.run);
    }

    /// A worker will take only this job, so it may as well begin.
    pub fn want(&self, id: &str) {
        if self.state().wanted.insert(id.to_owned()) {
            self.changed.notify_one();
        }
    }

    pub fn is_wanted(&self, row: &JobRow) -> bool {
        self.state().wanted.contains(&row.name())
    }

    pub fn join_crew(&self, session: SessionId, host: &str, threads: u32) {
        self.state().crew.insert(session, (host.to_owned(), threads));
    }

    pub fn leave_crew(&self, session: SessionId) {
        self.state().crew.remove(&session);
    }

    /// The host and threads of each worker that follows the queue.
    pub fn crew(&self) -> Vec<(String, u32)> {
        self.state().crew.values().cloned().collect()
    }

    /// The one started last comes last.
    pub fn job_list(&self) -> wire::JobList {
        let (running, rows) = (self.running(), self.state().rows.clone());
        let describe = |(row, fraction_done)| describe(&running, row, fraction_done);
        let crew = self.is_queue().then(|| self.crew()).map(|crew| wire::Crew {
            workers: crew.len() as u32,
            threads: crew.iter().map(|(_, threads)| threads).sum(),
        });
        wire::JobList { jobs: rows.into_iter().map(describe).collect(), crew }
    }

    /// In the order to show.
    pub fn entries(&self) -> Vec<JobEntry> {
        let mut entries = self.job_list().jobs;
        sort_for_people(&mut entries);
        entries
    }
}

/// A job that runs has newer figures than the list.
fn describe(running: &[RunningJob], row: JobRow, fraction_done: f64) -> JobEntry {
    let Some(job) = running.iter().find(|job| job.row.run == row.run) else {
        return entry(&row, fraction_done);
    };
    let progress = job.monitor.progress_without_count();
    let row = JobRow { is_finished: progress.state == "done", ..row };
    let entry = entry(&row, progress.fraction_done);
    if row.is_in_queue() { JobEntry { stage: stage::RUNNING.into(), ..entry } } else { entry }
}
