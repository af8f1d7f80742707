//! `coordinator status`.

use std::io::{self, IsTerminal};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use gapcount::cluster::{Job, job_name};
use gapcount_proto::wire::{JobEntry, Progress};

use super::choice::{JobChoice, StoredJobOptions};
use super::output::print;
use super::source::{Source, SourceOptions};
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
    /// empty. The exit code is then 1 if any job has failed
    #[arg(long)]
    watch: bool,
    /// Print only the link to the live page, with its token
    #[arg(long, conflicts_with_all = ["json", "watch"])]
    link: bool,
}

#[derive(Default)]
struct Status {
    progress: Progress,
    /// Every job, if the command is about a whole queue.
    queue: Option<Vec<JobEntry>>,
    /// The name that the database holds.
    store: String,
    page_link: Option<String>,
}

pub async fn run(arguments: Arguments) -> Result<()> {
    let (source, choice) = (arguments.source.source()?, JobChoice::new(&arguments.job)?);
    if arguments.link {
        let remote = source.reach().await.context("no coordinator answers, so there is no page")?;
        return print(&(remote.description.page_link + "\n"));
    }
    let redraws = arguments.watch && !arguments.json && io::stdout().is_terminal();
    let mut last: Option<Status> = None;
    loop {
        let status = match (ask(&source, &choice).await?, last) {
            (Some(status), _) => status,
            (None, None) => {
                // A script takes the end of a watch for the end of the queue.
                if arguments.watch && !choice.is_named() && source.job_in_planning().await.is_none()
                {
                    source.require_queues_database("none can be reached").await?;
                }
                read(&source, &choice).await?
            }
            (None, Some(last)) => match read(&source, &choice).await {
                Ok(status) if [&*status.store, ""].contains(&&*last.store) => status,
                Err(error) if is_readable(&source, &last.store).await => return Err(error),
                _ if last.queue.is_none() && has_finished(&source, &last.progress) => return Ok(()),
                _ => unanswered(last),
            },
        };
        let text = match arguments.json {
            true => serde_json::to_string(&status.progress)? + "\n",
            false => describe(&status),
        };
        print(&format!("{}{text}", if redraws { CLEAR_SCREEN } else { "" }))?;
        if !arguments.watch || status.has_ended()? {
            return Ok(());
        }
        // Reading a database is dearer than asking, and holds up a coordinator that is starting.
        tokio::time::sleep(Duration::from_secs(if status.progress.live { 1 } else { 5 })).await;
        last = Some(status);
    }
}

impl Status {
    /// An end without a result is an error. In a queue, a job that someone has stopped is none.
    fn has_ended(&self) -> Result<bool> {
        let Progress { state, stage, waiting, .. } = &self.progress;
        let Some(jobs) = &self.queue else {
            if [stage::STOPPED, stage::FAILED].contains(&&**stage) {
                bail!(waiting.as_ref().unwrap_or(stage).clone());
            }
            return Ok(state == "done");
        };
        if jobs.iter().any(|job| [stage::QUEUED, stage::RUNNING].contains(&&*job.stage)) {
            return Ok(false);
        }
        let failed: Vec<_> = jobs.iter().filter(|job| job.stage == stage::FAILED).collect();
        let Some(JobEntry { id, failure, .. }) = failed.first() else { return Ok(true) };
        bail!(
            "the queue is empty, but jobs have failed: {}. The first is {id}: {failure}",
            failed.len()
        )
    }
}

/// `None` if no coordinator answers.
async fn ask(source: &Source, choice: &JobChoice) -> Result<Option<Status>> {
    let Some(mut remote) = source.coordinator_to_watch().await else { return Ok(None) };
    let asking = async {
        let (id, queue) = match (choice.is_named(), remote.description.serves_queue) {
            (true, _) => (remote.choose(choice).await?.id, None),
            (false, true) => (String::new(), Some(remote.job_list().await?.jobs)),
            (false, false) => (String::new(), None),
        };
        let progress = remote.progress(id).await?;
        let store = remote.description.store.unwrap_or_default().name;
        Ok(Some(Status { progress, queue, store, page_link: Some(remote.description.page_link) }))
    };
    match asking.await {
        // It has ended between two questions.
        Err(_) if source.coordinator_to_watch().await.is_none() => Ok(None),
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

/// Whether the database of a watch can be read here. If so, its job has gone or is damaged.
async fn is_readable(source: &Source, store: &str) -> bool {
    store.is_empty() || source.read_database(Database::name).await.is_ok_and(|name| name == store)
}

fn unanswered(last: Status) -> Status {
    let waiting = Some("the coordinator does not answer".to_owned());
    let progress = Progress {
        live: false,
        waiting,
        workers: 0,
        threads: 0,
        eta_seconds: None,
        ..last.progress
    };
    Status { progress, page_link: None, ..last }
}

async fn read(source: &Source, choice: &JobChoice) -> Result<Status> {
    if let Some(job) = source.job_in_planning().await {
        let is_meant = !choice.is_named() || choice.find([&*job].into_iter()).is_some();
        ensure!(is_meant, "the coordinator is planning another job; ask again in a moment");
        let monitor =
            Monitor::new(Job::from_id(&job)?, source.location.to_string(), Ledger::default());
        monitor.figures().waiting = Some("the coordinator is planning the job".to_owned());
        let (id, stage) = (job_name(&job), stage::RUNNING.to_owned());
        let progress = Progress { live: false, id, stage, ..monitor.progress() };
        return Ok(Status { progress, ..Status::default() });
    }
    let stored = source.read_database(async |database| {
        let (row, queue) = stored_row(database, choice).await?;
        let monitor = stored_monitor(database, &row, &source.location.to_string()).await?;
        let (entry, mut progress) = (entry(&row, 0.0), monitor.progress());
        let resume = match row.submitted {
            0 => format!("resume with `coordinator start {}`", row.name()),
            _ => "the job is queued, and `coordinator serve` runs it".to_owned(),
        };
        let unserved = (!row.is_finished).then(|| format!("no coordinator answers; {resume}"));
        progress.waiting = progress.waiting.or_else(|| hindrance(&entry)).or(unserved);
        let progress = Progress { live: false, ..with_stage(progress, &entry) };
        Ok(Status { progress, queue, store: database.name().await?, page_link: None })
    });
    match stored.await {
        Ok(status) => Ok(status),
        // A coordinator that was starting has the database now, and answers.
        Err(error) => ask(source, choice).await?.ok_or(error),
    }
}

/// With no job named, the first in the queue and all its jobs, unless `start` ran last.
async fn stored_row(
    database: &mut Database,
    choice: &JobChoice,
) -> Result<(JobRow, Option<Vec<JobEntry>>)> {
    let row = choice.row(database).await?;
    if choice.is_named() || row.submitted == 0 {
        return Ok((row, None));
    }
    let rows = database.jobs().await?;
    let entries = rows.iter().map(|row| entry(row, 0.0)).collect();
    let first = rows.into_iter().filter(JobRow::is_in_queue).min_by_key(JobRow::rank);
    Ok((first.unwrap_or(row), Some(entries)))
}

fn describe(Status { progress, queue, page_link, .. }: &Status) -> String {
    let is_done = progress.state == "done";
    let Progress { tasks_done, tasks_open, tasks_set_aside, workers, threads, .. } = progress;
    let crew = ("workers", format!("{workers}, with {threads} threads"));
    let mut lines = Vec::from_iter(queue.as_ref().map(|jobs| ("queue", summary(jobs))));
    let page = page_link.clone().map(|link| ("page", link));
    if progress.job.is_empty() {
        lines.extend([("state", "the queue is empty".to_owned()), crew]);
        lines.extend(page);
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
    ]);
    // A sample has no exact count.
    if !progress.partial_count.is_empty() {
        lines
            .push((if is_done { "count" } else { "count so far" }, progress.partial_count.clone()));
    }
    lines.extend(progress.findings.iter().map(|finding| ("finding", finding.clone())));
    lines.extend(page);
    table(lines)
}

fn table(lines: Vec<(&str, String)>) -> String {
    lines.into_iter().map(|(label, value)| format!("{label:14} {value}\n")).collect()
}
