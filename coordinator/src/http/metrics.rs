//! `/metrics`, for Prometheus. The count itself is left out, since a metric is a float.

use std::sync::atomic::AtomicU64;

use axum::Extension;
use axum::extract::{Query, State};
use axum::http::header::CONTENT_TYPE;
use axum::response::IntoResponse;
use gapcount_proto::wire::{JobEntry, Progress};
use prometheus_client::encoding::text::encode;
use prometheus_client::metrics::counter::ConstCounter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::{ConstGauge, Gauge};
use prometheus_client::registry::Registry;

use super::guard::MaySeeAll;
use super::request::{Choice, Chosen, Refusal, current_progress};
use crate::catalog::{Catalog, stage};
use crate::monitor::WorkerStatus;

const MEDIA_TYPE: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";

type Labelled = Family<[(&'static str, String); 1], Gauge<f64, AtomicU64>>;

pub async fn scrape(
    State(catalog): State<Catalog>,
    Extension(MaySeeAll(may_see_all)): Extension<MaySeeAll>,
    Query(Choice { job }): Query<Choice>,
) -> Result<impl IntoResponse, Refusal> {
    let (progress, workers) = match Chosen::find(&catalog, job.as_deref()).await {
        Ok(Chosen { monitor, .. }) => {
            let workers = monitor.figures().workers.clone();
            (monitor.progress_without_count(), workers)
        }
        Err(refusal) if job.is_some() => return Err(refusal),
        Err(_) => (current_progress(&catalog).await, Vec::new()),
    };
    let mut registry = Registry::with_prefix("gapcount");
    add_job(&mut registry, &progress);
    if may_see_all {
        add_question(&mut registry, &progress);
        add_hosts(&mut registry, &workers);
    }
    if catalog.is_queue() {
        add_queue(&mut registry, &catalog.entries());
    }
    let mut text = String::new();
    encode(&mut text, &registry).expect("a String takes any write");
    Ok(([(CONTENT_TYPE, MEDIA_TYPE)], text))
}

fn add_question(registry: &mut Registry, progress: &Progress) {
    // Prometheus keeps the label `job` for itself.
    let info = Labelled::default();
    info.get_or_create(&[("options", progress.job.clone())]).set(1.0);
    registry.register("job_info", "The job, in the label", info);
}

fn add_job(registry: &mut Registry, progress: &Progress) {
    let gauges = [
        ("done", "1 once the job is done", f64::from(progress.state == "done")),
        ("waiting", "1 while the run stands still", f64::from(progress.waiting.is_some())),
        ("progress_ratio", "The part of the work that is committed", progress.fraction_done),
        ("tasks_open", "Tasks still to count", progress.tasks_open as f64),
        ("tasks_set_aside", "Tasks that keep failing", progress.tasks_set_aside as f64),
        ("checks_open", "Double checks still to count", progress.checks_open as f64),
        ("findings", "Disagreements that double checks settled", progress.findings.len() as f64),
        ("workers", "Connected workers", progress.workers.into()),
        ("threads", "Threads of the connected workers", progress.threads.into()),
    ];
    let time_left = progress.eta_seconds.map(|left| ("eta_seconds", "Time left, if known", left));
    for (name, help, value) in gauges.into_iter().chain(time_left) {
        registry.register(name, help, ConstGauge::new(value));
    }

    let counters = [
        ("tasks_done", "Committed results", progress.tasks_done as f64),
        ("checks_passed", "Double checks that agreed", progress.checks_passed as f64),
        ("cpu_seconds", "CPU time of the committed work", progress.cpu_seconds),
    ];
    for (name, help, value) in counters {
        registry.register(name, help, ConstCounter::new(value));
    }
}

fn add_queue(registry: &mut Registry, entries: &[JobEntry]) {
    let jobs = Labelled::default();
    for name in [stage::QUEUED, stage::RUNNING, stage::STOPPED, stage::FAILED, stage::DONE] {
        let count = entries.iter().filter(|entry| entry.stage == name).count();
        jobs.get_or_create(&[("stage", name.to_owned())]).set(count as f64);
    }
    registry.register("jobs", "The stored jobs in each stage", jobs);
}

/// Workers come and go, and several may share a host, so the series are the hosts'.
fn add_hosts(registry: &mut Registry, workers: &[WorkerStatus]) {
    let [threads, speed, silence] = std::array::from_fn(|_| Labelled::default());
    for worker in workers {
        let host = [("host", worker.host.clone())];
        threads.get_or_create(&host).inc_by(worker.threads.into());
        speed.get_or_create(&host).inc_by(worker.fraction_per_second);
        let longest = silence.get_or_create(&host);
        longest.set(longest.get().max(worker.seconds_since_contact));
    }
    registry.register("host_threads", "Threads of a host's workers", threads);
    registry.register("host_progress_per_second", "The part of the job counted each second", speed);
    registry.register("host_silence_seconds", "The longest silence of a host's workers", silence);
}
