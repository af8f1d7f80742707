//! The read-only HTTP side: the live page, the JSON behind it, and Prometheus metrics.

mod answer;
mod compression;
mod connections;
mod downloads;
mod metrics;
mod page;
mod request;
mod snapshot;

use axum::extract::{Query, State};
use axum::http::{HeaderValue, header};
use axum::response::Response;
use axum::routing::get;
use axum::{Json, middleware};
use gapcount_proto::wire::Progress;
use tokio::net::TcpListener;

use crate::catalog::Catalog;
pub use connections::Visits;
use request::{Choice, Chosen, Refusal, current_progress};

/// Serves in the background until the process ends.
pub fn serve(listener: TcpListener, catalog: Catalog, most_connections: usize) -> Visits {
    let router = page::router()
        .route("/api/progress", get(progress))
        .route("/api/snapshot", get(snapshot::snapshot))
        .route("/api/classes", get(snapshot::class_map))
        .route("/api/answer", get(answer::show))
        .route("/api/result", get(downloads::result))
        .route("/api/matches", get(downloads::matches))
        .route("/metrics", get(metrics::scrape))
        .layer(middleware::from_fn(compression::gzip))
        .layer(middleware::map_response(add_headers))
        .with_state(catalog);
    let visits = Visits::default();
    tokio::spawn(connections::accept(listener, router, most_connections, visits.clone()));
    visits
}

async fn add_headers(mut response: Response) -> Response {
    let headers = [
        // The same address serves another job, or another release, tomorrow.
        (header::CACHE_CONTROL, "no-store"),
        // The browser then fetches nothing from elsewhere, and runs no script that is not ours.
        (header::CONTENT_SECURITY_POLICY, "default-src 'self'; base-uri 'none'"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    ];
    for (name, value) in headers {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

async fn progress(
    State(catalog): State<Catalog>,
    Query(Choice { job }): Query<Choice>,
) -> Result<Json<Progress>, Refusal> {
    Ok(Json(match job {
        Some(id) => Chosen::find(&catalog, Some(&id)).await?.progress(),
        None => current_progress(&catalog).await,
    }))
}
