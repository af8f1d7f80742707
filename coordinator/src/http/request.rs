//! What the routes have in common: the job that a request is about, and how to refuse one.

use std::time::Duration;

use anyhow::anyhow;
use axum::extract::{FromRequestParts, Query};
use axum::http::StatusCode;
use axum::http::request::Parts;
use gapcount::Answer;
use gapcount_program::describe;
use gapcount_proto::wire::{JobEntry, Progress};
use serde::Deserialize;
use tokio::sync::Semaphore;
use tokio::task::block_in_place;
use tokio::time::timeout;

use crate::catalog::{Catalog, Role, with_stage};
use crate::monitor::Monitor;

/// An answer of a million rows takes seconds and hundreds of megabytes, so they take turns.
static TURNS: Semaphore = Semaphore::const_new(2);
/// Less than the page waits before it takes the coordinator for lost.
const TIME_TO_READ: Duration = Duration::from_secs(5);

pub type Refusal = (StatusCode, String);

pub fn refuse(cause: impl ToString) -> Refusal {
    (StatusCode::BAD_REQUEST, cause.to_string())
}

/// The job that `?job=ID` names, or else the current one.
pub struct Chosen {
    pub entry: JobEntry,
    pub monitor: Monitor,
}

#[derive(Deserialize)]
pub struct Choice {
    pub job: Option<String>,
}

impl Chosen {
    pub async fn find(catalog: &Catalog, id: Option<&str>) -> Result<Self, Refusal> {
        let missing = || {
            let cause = "this coordinator shows no such job; `coordinator jobs` lists the IDs";
            (StatusCode::NOT_FOUND, cause.to_owned())
        };
        // `start` shows no other job of its database.
        let is_on_show =
            |entry: &JobEntry| !matches!(catalog.role(), Role::OneJob(own) if *own != entry.id);
        let entry = catalog.find(id).filter(is_on_show).ok_or_else(missing)?;
        let read = timeout(TIME_TO_READ, catalog.monitor(Some(&entry.id))).await;
        let monitor = read.unwrap_or_else(|_| Err(anyhow!("the database is busy")));
        let monitor = monitor.map_err(|error| {
            let cause = format!("the job cannot be read just now: {}", describe(&error));
            (StatusCode::SERVICE_UNAVAILABLE, cause)
        })?;
        Ok(Self { entry, monitor: monitor.ok_or_else(missing)? })
    }

    pub fn progress(&self) -> Progress {
        with_stage(self.monitor.progress(), &self.entry)
    }
}

impl FromRequestParts<Catalog> for Chosen {
    type Rejection = Refusal;

    async fn from_request_parts(parts: &mut Parts, catalog: &Catalog) -> Result<Self, Refusal> {
        let Query(Choice { job }) = Query::try_from_uri(&parts.uri).map_err(refuse)?;
        Self::find(catalog, job.as_deref()).await
    }
}

/// There is an answer even for an empty queue.
pub async fn current_progress(catalog: &Catalog) -> Progress {
    catalog.progress(None).await.ok().flatten().unwrap_or_default()
}

/// How far a job was when its answer was taken.
#[derive(Clone, Copy)]
pub enum Standing {
    Final,
    Partial { fraction_done: f64 },
}

/// Works on a job's answer so far, without holding up the workers' connections. With no `by` it has
/// the breakdown that the job was submitted with, and with an empty one the job's own.
pub async fn with_answer<T>(
    monitor: &Monitor,
    by: Option<&str>,
    work: impl FnOnce(Answer, Standing) -> Result<T, gapcount::Error>,
) -> Result<T, Refusal> {
    let _turn = TURNS.acquire().await;
    block_in_place(|| {
        let figures = monitor.figures();
        let standing = match figures.is_done {
            true => Standing::Final,
            false => Standing::Partial { fraction_done: figures.fraction_done() },
        };
        let has_rows = figures.is_done || !monitor.job().needs_all_tasks();
        let tally = if has_rows { figures.ledger.sums.tally.clone() } else { Default::default() };
        let stored = figures.by.clone();
        drop(figures);
        let view = match by {
            None => stored,
            Some("") => None,
            Some(by) => monitor.job().view_by(by, stored.as_deref(), &Default::default())?,
        };
        work(monitor.job().answer(&tally, view.as_deref())?, standing)
    })
    .map_err(refuse)
}
