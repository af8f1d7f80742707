//! `coordinator stop` and `coordinator delete`.

use std::io::{self, Write};

use anyhow::{Result, bail, ensure};
use gapcount_program::usage;
use gapcount_proto::wire::{Change, JobEntry};

use super::choice::{JobChoice, StoredJobOptions};
use super::queue_access::QueueAccess;
use super::source::SourceOptions;
use crate::display::percent;

/// Pause a job, and keep its work
///
/// Its workers hand back their partial work, and go on to the next job. `coordinator submit` puts
/// it back, at the end of the queue.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  coordinator stop --genus 90
  coordinator stop genus-90-algorithm-halves")]
pub struct Stop {
    #[command(flatten)]
    job: StoredJobOptions,
    #[command(flatten)]
    source: SourceOptions,
}

/// Remove a job and all its results, after asking
#[derive(clap::Args)]
#[command(after_help = "Examples:
  coordinator delete --genus 90
  coordinator delete genus-90-algorithm-halves --yes")]
pub struct Delete {
    #[command(flatten)]
    job: StoredJobOptions,
    /// Do not ask
    #[arg(long, short)]
    yes: bool,
    #[command(flatten)]
    source: SourceOptions,
}

fn choice(job: &StoredJobOptions) -> Result<JobChoice> {
    let cure = "name the job, by its options or by the ID that `coordinator jobs` lists";
    ensure!(job.id.is_some() || !job.options.is_empty(), usage(cure));
    JobChoice::exact(job)
}

pub async fn stop(arguments: Stop) -> Result<()> {
    let (source, choice) = (arguments.source.source()?, choice(&arguments.job)?);
    let stop = async |queue: &mut QueueAccess| {
        let job = queue.find(&choice).await?.job;
        queue.stop(job).await
    };
    let Change { job, is_change, .. } = QueueAccess::with(&source, false, stop).await?;
    let JobEntry { id, stage, fraction_done, .. } = job.unwrap_or_default();
    match is_change && stage == crate::catalog::stage::STOPPED {
        true => tracing::info!(
            "{id} is stopped at {}; `coordinator submit {id}` resumes it",
            percent(fraction_done)
        ),
        false => tracing::info!("there is nothing to stop: {id} is {stage}"),
    }
    Ok(())
}

pub async fn delete(arguments: Delete) -> Result<()> {
    let (source, choice) = (arguments.source.source()?, choice(&arguments.job)?);
    // The database is not held while a person thinks.
    let entry = QueueAccess::with(&source, false, async |queue| queue.find(&choice).await).await?;
    if !arguments.yes {
        confirm(&entry)?;
    }
    QueueAccess::with(&source, false, async |queue| queue.delete(entry.job).await).await?;
    tracing::info!("{} is deleted", entry.id);
    Ok(())
}

fn confirm(JobEntry { job, stage, fraction_done, .. }: &JobEntry) -> Result<()> {
    let counted = percent(*fraction_done);
    write!(io::stderr(), "Delete {job} ({stage}, {counted} counted) and all its results? [y/N] ")?;
    let Some(answer) = io::stdin().lines().next() else {
        writeln!(io::stderr())?;
        bail!(usage("no answer came, so nothing is deleted; add --yes to delete without asking"));
    };
    let is_yes = answer.is_ok_and(|answer| ["y", "yes"].contains(&&*answer.trim().to_lowercase()));
    ensure!(is_yes, "nothing is deleted");
    Ok(())
}
