//! `/api/snapshot` and `/api/classes`: how the run stands, as the page shows it.

use std::collections::BTreeMap;
use std::time::{Instant, UNIX_EPOCH};

use axum::Json;
use axum::extract::{Query, State};
use gapcount::cluster::Job;
use gapcount_program::recent_warnings;
use gapcount_proto::wire::{JobEntry, Progress};
use serde::Serialize;
use tokio::task::block_in_place;

use super::request::{Choice, Chosen};
use crate::catalog::Catalog;
use crate::ledger::{Class, Ledger};
use crate::monitor::{Review, Sample, WorkerStatus};
use crate::records::{Share, fraction};

#[derive(Serialize)]
pub struct Snapshot {
    #[serde(flatten)]
    job: Option<JobSnapshot>,
    /// Why there is no job, unless the queue is empty.
    absence: Option<String>,
    queue: Option<Queue>,
    worker_command: String,
    lease_seconds: f64,
    /// Those of this job, and those that concern no one job.
    warnings: Vec<Warning>,
}

#[derive(Serialize)]
struct Queue {
    jobs: Vec<JobEntry>,
    workers: usize,
    threads: u32,
}

#[derive(Serialize)]
struct JobSnapshot {
    /// The findings of double checks are here.
    progress: Progress,
    /// The part of the count that takes no task, in decimal.
    count_without_work: String,
    has_semigroups: bool,
    /// The breakdown to show first.
    by: Option<String>,
    history: Vec<Sample>,
    workers: Vec<WorkerStatus>,
    /// Those that have counted any of the job, whether or not they are still here.
    hosts: Vec<HostStatus>,
    /// A sentence for each task that was set aside.
    set_aside: Vec<String>,
    /// Once the job is done: what its answer can be broken down by.
    fields: Vec<String>,
    /// Once it is done: how many published values it matches, and a sentence for each that differs.
    published_matched: usize,
    published_disputed: Vec<String>,
}

#[derive(Serialize)]
struct Warning {
    text: String,
    times: u64,
    unix_seconds: u64,
}

#[derive(Serialize)]
struct HostStatus {
    host: String,
    build: String,
    simd: String,
    tasks_done: u64,
    fraction_counted: f64,
    cpu_seconds: f64,
}

#[derive(Serialize)]
pub struct ClassMap {
    meaning: &'static str,
    classes: Vec<ClassStatus>,
}

/// The work of one class, as fractions of the whole job.
#[derive(Serialize)]
struct ClassStatus {
    multiplicity: u32,
    frobenius: u32,
    total: f32,
    done: f32,
}

pub async fn snapshot(
    State(catalog): State<Catalog>,
    Query(Choice { job }): Query<Choice>,
) -> Json<Snapshot> {
    let chosen = Chosen::find(&catalog, job.as_deref()).await;
    let queue = catalog.is_queue().then(|| {
        let crew = catalog.crew();
        let threads = crew.iter().map(|(_, threads)| threads).sum();
        Queue { jobs: catalog.entries(), workers: crew.len(), threads }
    });
    let is_idle = job.is_none() && queue.as_ref().is_some_and(|queue| queue.jobs.is_empty());
    let shown_id = chosen.as_ref().ok().map(|chosen| &chosen.entry.id);
    let mut warnings = recent_warnings();
    warnings.retain(|warning| warning.job.is_none() || warning.job.as_ref() == shown_id);
    let warnings = warnings.into_iter().map(|warning| Warning {
        unix_seconds: warning.last_time.duration_since(UNIX_EPOCH).unwrap_or_default().as_secs(),
        text: warning.text,
        times: warning.times,
    });
    Json(Snapshot {
        job: chosen.as_ref().ok().map(|chosen| block_in_place(|| of_job(chosen))),
        absence: chosen.err().filter(|_| !is_idle).map(|(_, cause)| cause),
        queue,
        worker_command: catalog.worker_command().to_owned(),
        lease_seconds: catalog.lease().as_secs_f64(),
        warnings: warnings.collect(),
    })
}

pub async fn class_map(Chosen { monitor, .. }: Chosen) -> Json<ClassMap> {
    let classes = classes(monitor.job(), &monitor.figures().ledger);
    Json(ClassMap { meaning: monitor.job().class_meaning(), classes })
}

fn of_job(chosen: &Chosen) -> JobSnapshot {
    let (monitor, job, progress) = (&chosen.monitor, chosen.monitor.job(), chosen.progress());
    let count_without_work = monitor.count_without_work().to_string();
    let review =
        if progress.state == "done" { monitor.review().clone() } else { Review::default() };
    let mut figures = monitor.figures();
    figures.watched = Some(Instant::now());
    JobSnapshot {
        progress,
        count_without_work,
        has_semigroups: job.has_semigroups(),
        by: figures.by.clone(),
        history: figures.history().to_vec(),
        workers: figures.workers.clone(),
        hosts: hosts(&figures.ledger),
        set_aside: figures.ledger.set_aside.values().cloned().collect(),
        fields: review.fields,
        published_matched: review.comparison.matched,
        published_disputed: review.comparison.disputed,
    }
}

/// A host has an entry for each build and instruction set that it has counted with.
fn hosts(ledger: &Ledger) -> Vec<HostStatus> {
    let statuses = ledger.credits().map(|(machine, credit)| HostStatus {
        host: machine.host.to_string(),
        build: machine.build.clone(),
        simd: machine.simd.clone(),
        tasks_done: credit.tasks_done,
        fraction_counted: fraction(credit.share_done),
        cpu_seconds: credit.cpu_microseconds as f64 / 1e6,
    });
    statuses.collect()
}

fn classes(job: &Job, ledger: &Ledger) -> Vec<ClassStatus> {
    let mut shares: BTreeMap<Class, (Share, Share)> = BTreeMap::new();
    for (&class, &open) in &ledger.open_by_class {
        shares.entry(job.class_served(class)).or_default().0 += open;
    }
    for (&multiplicity, row) in &ledger.sums.done_by_class {
        for (&frobenius, &done) in row {
            shares.entry(job.class_served((multiplicity, frobenius))).or_default().1 += done;
        }
    }
    let status = |((multiplicity, frobenius), (open, done))| ClassStatus {
        multiplicity,
        frobenius,
        total: fraction(open + done) as f32,
        done: fraction(done) as f32,
    };
    shares.into_iter().map(status).collect()
}
