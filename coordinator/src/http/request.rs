//! What the routes have in common: the job that a request is about, and how to refuse one.

use axum::extract::{FromRequestParts, Query};
use axum::http::StatusCode;
use axum::http::request::Parts;
use gapcount::Answer;
use gapcount_program::describe;
use serde::Deserialize;
use tokio::sync::Semaphore;
use tokio::task::block_in_place;

use crate::catalog::Catalog;
use crate::monitor::Monitor;

/// An answer of a million rows takes seconds and hundreds of megabytes, so they take turns.
static TURNS: Semaphore = Semaphore::const_new(2);

pub type Refusal = (StatusCode, String);

pub fn refuse(cause: impl ToString) -> Refusal {
    (StatusCode::BAD_REQUEST, cause.to_string())
}

/// The job that `?job=ID` names, or else the current one.
pub struct Chosen(pub Monitor);

#[derive(Deserialize)]
struct Choice {
    job: Option<String>,
}

impl FromRequestParts<Catalog> for Chosen {
    type Rejection = Refusal;

    async fn from_request_parts(parts: &mut Parts, catalog: &Catalog) -> Result<Self, Refusal> {
        let Query(Choice { job }) = Query::try_from_uri(&parts.uri).map_err(refuse)?;
        let found = catalog.monitor(job.as_deref()).await;
        let found = found.map_err(|error| (StatusCode::SERVICE_UNAVAILABLE, describe(&error)))?;
        let missing = "this coordinator has no such job; `coordinator jobs` lists the IDs";
        found.map(Self).ok_or((StatusCode::NOT_FOUND, missing.to_owned()))
    }
}

/// How far a job was when its answer was taken.
#[derive(Clone, Copy)]
pub enum Standing {
    Final,
    Partial { fraction_done: f64 },
}

/// Works on a job's answer so far, without holding up the workers' connections.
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
        let tally = figures.ledger.sums.tally.clone();
        drop(figures);
        work(monitor.job().answer(&tally, by)?, standing)
    })
    .map_err(refuse)
}
