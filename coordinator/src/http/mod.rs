//! The read-only HTTP side.

use axum::extract::{Query, State};
use axum::http::StatusCode;
use axum::routing::get;
use axum::{Json, Router};
use clap::ValueEnum;
use gapcount::cluster::Format;
use gapcount_proto::wire::Progress;
use serde::Deserialize;
use tokio::net::TcpListener;

use crate::monitor::{Monitor, Snapshot};

pub async fn serve(listener: TcpListener, monitor: Monitor) {
    let router = Router::new()
        .route("/api/progress", get(progress))
        .route("/api/snapshot", get(snapshot))
        .route("/api/result", get(result))
        .with_state(monitor);
    if let Err(error) = axum::serve(listener, router).await {
        tracing::warn!("the HTTP server has stopped: {error}");
    }
}

async fn progress(State(monitor): State<Monitor>) -> Json<Progress> {
    Json(monitor.progress())
}

async fn snapshot(State(monitor): State<Monitor>) -> Json<Snapshot> {
    Json(monitor.snapshot())
}

#[derive(Deserialize)]
struct ResultQuery {
    format: Option<String>,
    by: Option<String>,
}

async fn result(
    State(monitor): State<Monitor>,
    Query(query): Query<ResultQuery>,
) -> Result<String, (StatusCode, String)> {
    let refuse = |cause: &dyn ToString| (StatusCode::BAD_REQUEST, cause.to_string());
    let format = Format::from_str(query.format.as_deref().unwrap_or("text"), true)
        .map_err(|_| refuse(&"the formats are text, csv, json and latex"))?;
    let by = query.by.map(|by| by.parse()).transpose().map_err(|error| refuse(&error))?;
    match monitor.result(by, format).map_err(|error| refuse(&error))? {
        Some(report) => Ok(report.text),
        None => Err((StatusCode::CONFLICT, "the job is not done yet".to_owned())),
    }
}
