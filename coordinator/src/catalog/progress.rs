//! The figures of any job, whether it runs or not.

use std::time::Duration;

use anyhow::Result;
use gapcount_proto::wire::{JobEntry, Progress};
use tokio::time::timeout;

use super::entry::{hindrance, stage, stored_monitor, with_stage};
use super::{Catalog, Role};
use crate::monitor::Monitor;
use crate::store::JobRow;

/// `status` and monitors must get an answer while the database is busy or away.
const TIME_TO_READ: Duration = Duration::from_secs(3);

impl Catalog {
    /// With no ID: the job of `start`, or else the first in the queue that is not done, or else the
    /// one started last.
    pub fn find(&self, id: Option<&str>) -> Option<JobEntry> {
        let mut entries = self.job_list().jobs;
        let place_of = |id: &str| entries.iter().position(|entry| entry.id == id);
        let place = match (id, self.role()) {
            (Some(id), _) => place_of(id),
            (None, Role::OneJob(own)) => place_of(own),
            (None, _) => {
                let queue = self.queue();
                let mut places = queue.iter().filter_map(|row| place_of(&row.name()));
                let first = places.find(|&place| entries[place].stage != stage::DONE);
                first.or(entries.len().checked_sub(1))
            }
        };
        Some(entries.swap_remove(place?))
    }

    /// `None` if there is no such job.
    pub async fn monitor(&self, id: Option<&str>) -> Result<Option<Monitor>> {
        let Some(entry) = self.find(id) else { return Ok(None) };
        let by = Some(entry.by.clone()).filter(|by| !by.is_empty());
        Ok(self.monitor_of(&entry).await?.inspect(|monitor| monitor.figures().by = by))
    }

    async fn monitor_of(&self, entry: &JobEntry) -> Result<Option<Monitor>> {
        if let Some(job) = self.running().into_iter().find(|job| job.row.options == entry.job) {
            return Ok(Some(job.monitor));
        }
        let row = self.state().rows.iter().find(|(row, _)| row.options == entry.job).cloned();
        let Some((row, _)) = row else { return Ok(None) };
        let monitor = match self.kept(&row) {
            Some(monitor) => monitor,
            // In a task that a dropped request cannot cancel midway.
            None => tokio::spawn(self.clone().read_monitor(row)).await??,
        };
        let mut figures = monitor.figures();
        if entry.stage != stage::DONE {
            figures.waiting = hindrance(entry).or_else(|| Some(self.why_queued().to_owned()));
        } else if !figures.is_done {
            figures.finish();
        }
        drop(figures);
        Ok(Some(monitor))
    }

    fn kept(&self, row: &JobRow) -> Option<Monitor> {
        let (_, monitor) = self.state().kept.iter().find(|(run, _)| *run == row.run).cloned()?;
        self.keep(row, monitor.clone());
        Some(monitor)
    }

    async fn read_monitor(self, row: JobRow) -> Result<Monitor> {
        let mut store = self.store.lock().await?;
        // Many requests may have waited for the same one.
        if let Some(monitor) = self.kept(&row) {
            return Ok(monitor);
        }
        let monitor = stored_monitor(&mut store.database, &row, self.database()).await?;
        self.keep(&row, monitor.clone());
        Ok(monitor)
    }

    fn why_queued(&self) -> &'static str {
        match self.is_queue() {
            true => "the job is queued behind others",
            false => "the job is queued, for the next `coordinator serve`",
        }
    }

    /// With no ID there is always an answer, even for an empty queue.
    pub async fn progress(&self, id: Option<&str>) -> Result<Option<Progress>> {
        let entry = self.find(id);
        let read = async |entry| {
            let monitor = self.monitor_of(entry).await?;
            Ok(monitor.map(|monitor| with_stage(monitor.progress(), entry)))
        };
        if id.is_some() {
            let Some(entry) = &entry else { return Ok(None) };
            return read(entry).await;
        }
        let mut progress = match &entry {
            Some(entry) => match timeout(TIME_TO_READ, read(entry)).await {
                Ok(Ok(Some(progress))) => progress,
                _ => self.outline(entry, "its figures cannot be read just now"),
            },
            None => {
                let (state, stage) = ("done".to_owned(), stage::DONE.to_owned());
                self.outline(
                    &JobEntry { state, stage, ..JobEntry::default() },
                    "the queue is empty",
                )
            }
        };
        if let Some(crew) = self.job_list().crew.filter(|_| progress.stage != stage::RUNNING) {
            (progress.workers, progress.threads) = (crew.workers, crew.threads);
        }
        Ok(Some(progress))
    }

    fn outline(&self, entry: &JobEntry, why: &str) -> Progress {
        let progress = Progress {
            state: entry.state.clone(),
            job: entry.job.clone(),
            fraction_done: entry.fraction_done,
            partial_count: "0".to_owned(),
            waiting: hindrance(entry).or(Some(why.to_owned())),
            live: true,
            database: self.database().to_owned(),
            ..Progress::default()
        };
        with_stage(progress, entry)
    }
}
