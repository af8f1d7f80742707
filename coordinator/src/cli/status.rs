//! `coordinator status`.

use std::io::{self, IsTerminal};
use std::time::Duration;

use anyhow::{Result, bail, ensure};
use gapcount::cluster::{Job, job_name};
use gapcount_proto::wire::{self, JobEntry, Progress};

use super::choice::{JobChoice, StoredJobOptions};
use super::output::print;
use super::source::{Source, SourceOptions, answer, choose};
use crate::catalog::{entry, hindrance, stage, stored_monitor, with_stage};
use crate::display::{percent, rate, time};
use crate::ledger::Ledger;
use crate::monitor::Monitor;
use crate::store::{Database, JobRow};

const CLEAR_SCREEN: &str = "\x1b[H\x1b[J";

/// Show how far a job is. With no job named, the one that runs, or else the one started last
#[derive(clap::Args)]
#[command(after_help = "Examples:
  coordinator status --watch
  coordinator status genus-90-algorithm-halves --json")]
pub struct Arguments {
    #[command(flatten)]
    job: StoredJobOptions,
    #[command(flatten)]
    source: SourceOptions,
    /// Print one JSON object, as GET /api/progress does
    #[arg(long)]
    json: bool,
    /// Show it again every second, until the job is done. With no job named, until the queue is
    #[arg(long)]
    watch: bool,
}

pub async fn run(arguments: Arguments) -> Result<()> {
    let (source, choice) = (arguments.source.source()?, JobChoice::new(&arguments.job)?);
    let redraws = arguments.watch && !arguments.json && io::stdout().is_terminal();
    let mut last: Option<Progress> = None;
    loop {
        let (progress, queue) = match ask(&source, &choice).await? {
            Some(answer) => answer,
            None => match last.filter(|last| last.database != source.location.to_string()) {
                Some(last) if has_finished(&source, &last) => return Ok(()),
                Some(last) => (unanswered(last), None),
                None => (read(&source, &choice).await?, None),
            },
        };
        let text = if arguments.json {
            serde_json::to_string(&progress)? + "\n"
        } else {
            describe(&progress, queue)
        };
        print(&format!("{}{text}", if redraws { CLEAR_SCREEN } else { "" }))?;
        if !arguments.watch || progress.state == "done" {
            return Ok(());
        }
        if [stage::STOPPED, stage::FAILED].contains(&&*progress.stage) {
            bail!(progress.waiting.unwrap_or(progress.stage));
        }
        // Reading a database is dearer than asking, and holds up a coordinator that is starting.
        tokio::time::sleep(Duration::from_secs(if progress.live { 1 } else { 5 })).await;
        last = Some(progress);
    }
}

/// A coordinator's answer, with a line on its queue if it serves one.
async fn ask(source: &Source, choice: &JobChoice) -> Result<Option<(Progress, Option<String>)>> {
    let Some((mut client, current)) = source.coordinator().await else { return Ok(None) };
    if !choice.is_named() {
        let list = answer(client.list_jobs(wire::ListJobsRequest {}).await).ok();
        let queue = list.filter(|list| list.crew.is_some()).map(|list| summary(&list.jobs));
        return Ok(Some((current, queue)));
    }
    let asking = async {
        let JobEntry { id, job, .. } = choose(&mut client, choice).await?;
        let progress = answer(client.get_progress(wire::GetProgressRequest { id }).await)?;
        ensure!(
            progress.job == job,
            "the coordinator is of an older release, and shows only its own job"
        );
        Ok(Some((progress, None)))
    };
    match asking.await {
        // It has ended between two questions.
        Err(_) if source.coordinator().await.is_none() => Ok(None),
        answer => answer,
    }
}

fn summary(jobs: &[JobEntry]) -> String {
    let count = |stage| (jobs.iter().filter(|job| job.stage == stage).count(), stage);
    let counts =
        [stage::RUNNING, stage::QUEUED, stage::STOPPED, stage::FAILED, stage::DONE].map(count);
    let told = counts.iter().filter(|&&(count, stage)| count > 0 || stage == stage::QUEUED);
    told.map(|(count, stage)| format!("{count} {stage}")).collect::<Vec<_>>().join(", ")
}

/// A database that was not named cannot be read once its coordinator has gone. The access file
/// still tells whether the job finished.
fn has_finished(source: &Source, last: &Progress) -> bool {
    let finished = source.access().map(|access| access.finished).unwrap_or_default();
    let has_finished = finished.iter().any(|finished| finished.job == job_name(&last.job));
    if has_finished {
        tracing::info!("the job is done; `coordinator export --database URL` prints its result");
    }
    has_finished
}

fn unanswered(last: Progress) -> Progress {
    let waiting = Some("the coordinator does not answer".to_owned());
    Progress { live: false, waiting, workers: 0, threads: 0, eta_seconds: None, ..last }
}

async fn read(source: &Source, choice: &JobChoice) -> Result<Progress> {
    if let Some(job) = source.job_in_planning().await {
        let is_meant = !choice.is_named() || choice.find([&*job].into_iter()).is_some();
        ensure!(is_meant, "the coordinator is planning another job; ask again in a moment");
        let monitor =
            Monitor::new(Job::from_id(&job)?, source.location.to_string(), Ledger::default());
        monitor.figures().waiting = Some("the coordinator is planning the job".to_owned());
        let (id, stage) = (job_name(&job), stage::RUNNING.to_owned());
        return Ok(Progress { live: false, id, stage, ..monitor.progress() });
    }
    let stored = Database::read(&source.location, async |database| {
        let row = stored_row(database, choice).await?;
        let monitor = stored_monitor(database, &row, &source.location.to_string()).await?;
        let (entry, mut progress) = (entry(&row, 0.0), monitor.progress());
        let resume = match row.submitted {
            0 => format!("resume with `coordinator start {}`", row.options),
            _ => "the job is queued, and `coordinator serve` runs it".to_owned(),
        };
        let unserved = (!row.is_finished).then(|| format!("no coordinator answers; {resume}"));
        progress.waiting = progress.waiting.or_else(|| hindrance(&entry)).or(unserved);
        Ok(Progress { live: false, ..with_stage(progress, &entry) })
    });
    match stored.await {
        Ok(progress) => Ok(progress),
        // A coordinator that was starting has the database now, and answers.
        Err(error) => ask(source, choice).await?.map(|(progress, _)| progress).ok_or(error),
    }
}

/// With no job named, the first in the queue, unless `start` ran last.
async fn stored_row(database: &mut Database, choice: &JobChoice) -> Result<JobRow> {
    let row = choice.row(database).await?;
    if choice.is_named() || row.submitted == 0 {
        return Ok(row);
    }
    let queue = database.jobs().await?.into_iter().filter(JobRow::is_in_queue);
    Ok(queue.min_by_key(JobRow::rank).unwrap_or(row))
}

fn describe(progress: &Progress, queue: Option<String>) -> String {
    let is_done = progress.state == "done";
    let Progress { tasks_done, tasks_open, tasks_set_aside, workers, threads, .. } = progress;
    let crew = ("workers", format!("{workers}, with {threads} threads"));
    let mut lines = Vec::from_iter(queue.map(|queue| ("queue", queue)));
    if progress.job.is_empty() {
        lines.extend([("state", "the queue is empty".to_owned()), crew]);
        return table(lines);
    }
    let state = match &progress.waiting {
        Some(why) if progress.stage == stage::FAILED => format!("failed: {why}"),
        Some(why) => format!("waiting: {why}"),
        None => progress.state.clone(),
    };
    let done = percent(progress.fraction_done);
    lines.extend([("job", progress.job.clone()), ("state", state), ("done", done)]);
    if let Some(seconds) = progress.eta_seconds.filter(|_| !is_done) {
        lines.push(("time left", format!("{} at {}", time(seconds), rate(progress))));
    }
    lines.extend([
        ("tasks", format!("{tasks_done} done, {tasks_open} open, {tasks_set_aside} set aside")),
        crew,
        ("CPU time", time(progress.cpu_seconds)),
        (
            "double checks",
            format!("{} passed, {} open", progress.checks_passed, progress.checks_open),
        ),
        (if is_done { "count" } else { "count so far" }, progress.partial_count.clone()),
    ]);
    lines.extend(progress.findings.iter().map(|finding| ("finding", finding.clone())));
    table(lines)
}

fn table(lines: Vec<(&str, String)>) -> String {
    lines.into_iter().map(|(label, value)| format!("{label:14} {value}\n")).collect()
}
