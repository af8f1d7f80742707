//! How a stored job is listed and described, with a coordinator or without.

use std::time::{Duration, UNIX_EPOCH};

use anyhow::Result;
use gapcount_proto::wire::{JobEntry, Progress};

use crate::monitor::Monitor;
use crate::store::{Database, JobRow};

/// The end of the year 9999, past which a time has no text.
const LATEST_TIME: u64 = 253_402_300_799_000;

/// The values of `JobEntry::stage`.
pub mod stage {
    pub const QUEUED: &str = "queued";
    pub const RUNNING: &str = "running";
    pub const STOPPED: &str = "stopped";
    pub const FAILED: &str = "failed";
    pub const DONE: &str = "done";
}

/// As if it did not run now.
pub fn entry(row: &JobRow, fraction_done: f64) -> JobEntry {
    let created = UNIX_EPOCH + Duration::from_millis(row.created.min(LATEST_TIME));
    let stage = match row {
        JobRow { is_finished: true, .. } => stage::DONE,
        JobRow { is_stopped: true, .. } => stage::STOPPED,
        _ if row.is_in_queue() => stage::QUEUED,
        _ => stage::FAILED,
    };
    JobEntry {
        id: row.name(),
        job: row.options.clone(),
        state: if row.is_finished { "done" } else { "running" }.to_owned(),
        created: humantime::format_rfc3339_seconds(created).to_string(),
        fraction_done,
        stage: stage.to_owned(),
        failure: if stage == stage::FAILED { row.failure.clone() } else { String::new() },
        submitted: row.submitted,
        by: row.by.clone(),
    }
}

/// Moves the jobs that have been submitted and wait to the end, in their turn.
pub fn sort_for_people(entries: &mut [JobEntry]) {
    entries.sort_by_key(|entry| if entry.stage == stage::QUEUED { entry.submitted } else { 0 });
}

/// Why a job stands still, if it is not in the queue.
pub fn hindrance(entry: &JobEntry) -> Option<String> {
    match &*entry.stage {
        stage::STOPPED => {
            Some(format!("the job is stopped; `coordinator submit {}` resumes it", entry.id))
        }
        stage::FAILED => Some(entry.failure.clone()),
        _ => None,
    }
}

/// It is waiting only if its rows show that it can have no result.
pub async fn stored_monitor(database: &mut Database, row: &JobRow, name: &str) -> Result<Monitor> {
    let job = row.job()?;
    let (_, ledger) = database.load(row, &job).await?;
    let failure = database.failure(row, &job, &ledger.sums).await?;
    let monitor = Monitor::new(job, name.to_owned(), ledger);
    monitor.figures().waiting = failure.map(|why| why.cause);
    if row.is_finished {
        monitor.figures().finish();
    }
    Ok(monitor)
}

pub fn with_stage(progress: Progress, entry: &JobEntry) -> Progress {
    let stage = if progress.state == "done" { stage::DONE } else { &entry.stage };
    Progress { id: entry.id.clone(), stage: stage.to_owned(), ..progress }
}
