//! The read-only HTTP side: the live page, the JSON behind it, and Prometheus metrics.

mod answer;
mod connections;
mod downloads;
mod guard;
mod metrics;
mod page;
mod request;
mod snapshot;

use axum::extract::{Query, State};
use axum::http::{HeaderValue, header};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use axum::{Extension, Json, middleware};
use serde_json::{Value, json};
use tokio::net::TcpListener;
use tower_http::compression::CompressionLayer;

use crate::catalog::Catalog;
pub use connections::Visits;
pub use guard::Guard;
use guard::MaySeeAll;
use request::{Choice, Chosen, Refusal, current_progress};

/// What `/api/progress` tells without the token. Even a job's ID gives its question away, and the
/// reason for a wait can name a counterexample.
const OPEN_FIGURES: [&str; 14] = [
    "state",
    "stage",
    "live",
    "fraction_done",
    "fraction_per_second",
    "eta_seconds",
    "cpu_seconds",
    "tasks_done",
    "tasks_open",
    "tasks_set_aside",
    "checks_passed",
    "checks_open",
    "workers",
    "threads",
];

/// Serves in the background until the process ends.
pub fn serve(
    listener: TcpListener,
    catalog: Catalog,
    guard: Guard,
    most_connections: usize,
) -> Visits {
    let router = page::router()
        .route("/api/progress", get(progress))
        .route("/api/snapshot", get(snapshot::snapshot))
        .route("/api/classes", get(snapshot::class_map))
        .route("/api/answer", get(answer::show))
        .route("/api/result", get(downloads::result))
        .route("/api/matches", get(downloads::matches))
        .route("/metrics", get(metrics::scrape))
        .layer(CompressionLayer::new())
        .layer(middleware::from_fn_with_state(guard, guard::admit))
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
        // The address holds the token.
        (header::REFERRER_POLICY, "no-referrer"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    ];
    for (name, value) in headers {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

async fn progress(
    State(catalog): State<Catalog>,
    Extension(MaySeeAll(may_see_all)): Extension<MaySeeAll>,
    Query(Choice { job }): Query<Choice>,
) -> Result<Response, Refusal> {
    let progress = match job {
        Some(id) => Chosen::find(&catalog, Some(&id)).await?.progress(),
        None => current_progress(&catalog).await,
    };
    if may_see_all {
        return Ok(Json(progress).into_response());
    }
    let all = json!(progress);
    let open = OPEN_FIGURES.into_iter().map(|name| (name, all[name].clone()));
    Ok(Json(Value::from_iter(open)).into_response())
}
