//! `coordinator submit`.

use std::time::{Duration, Instant};

use anyhow::{Result, anyhow, bail};
use gapcount::cluster::{Job, Tally};
use gapcount_program::{describe, usage};
use gapcount_proto::wire::{Change, JobEntry};
use tokio::time::sleep;

use super::choice::{JobChoice, StoredJobOptions};
use super::clerk::Clerk;
use super::output::{ResultOptions, from_library, print, print_result};
use super::source::{Source, SourceOptions};
use crate::catalog::{hindrance, stage};
use crate::display::percent;

/// A wait outlasts a coordinator that is away for this long, as a worker does.
const PATIENCE: Duration = Duration::from_secs(15 * 60);

/// Put a job at the end of the queue, and print its ID
///
/// This needs no running coordinator. A job that is in the queue or done stays as it is, and one
/// that was stopped or has failed is resumed. A range is one job, with a line for each value;
/// with --search or --dimension it is a job for each genus.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  coordinator submit --frobenius 140..150
  coordinator submit --genus 55 --where buchweitz --wait
  coordinator submit genus-90-algorithm-halves      resume a stopped job")]
pub struct Arguments {
    #[command(flatten)]
    job: StoredJobOptions,
    /// Wait until the job is done, and print its result in place of its ID
    #[arg(long)]
    wait: bool,
    #[command(flatten)]
    result: ResultOptions,
    #[command(flatten)]
    source: SourceOptions,
}

pub async fn run(arguments: Arguments) -> Result<()> {
    let (source, output) = (arguments.source.source()?, arguments.result.output());
    let (options, by) = (&arguments.job.options, arguments.job.options.by());
    let choices: Vec<_> = match arguments.job.id {
        Some(_) => vec![JobChoice::exact(&arguments.job)?],
        None => options
            .for_each_genus()
            .map(|one| JobChoice::of_options(&one))
            .collect::<Result<_>>()?,
    };
    for job in choices.iter().filter_map(JobChoice::new_job) {
        output.check(job, by).map_err(from_library)?;
        job.warning().inspect(|warning| tracing::warn!("{warning}"));
    }
    let submit = async |clerk: &mut Clerk| {
        let mut entries = Vec::new();
        for choice in &choices {
            let identities = match choice.identities() {
                [] => vec![clerk.find(choice).await?.job],
                identities => identities.to_vec(),
            };
            entries.push(tell(clerk.submit(identities).await?));
        }
        if entries.iter().any(|entry| entry.stage == stage::QUEUED) && !clerk.is_served().await? {
            tracing::info!("nothing serves the queue now; `coordinator serve` runs it");
        }
        Ok(entries)
    };
    for entry in Clerk::hire(&source, arguments.job.id.is_none(), submit).await? {
        if arguments.wait {
            output.check(&Job::from_id(&entry.job)?, by).map_err(from_library)?;
            let (job, tally) = wait(&source, &entry.id).await?;
            print_result(&job, &tally, by, &output)?;
        } else {
            print(&format!("{}\n", entry.id))?;
        }
    }
    Ok(())
}

fn tell(Change { job, is_change, database }: Change) -> JobEntry {
    let entry = job.unwrap_or_default();
    let (id, done) = (&entry.id, percent(entry.fraction_done));
    match is_change {
        true if entry.fraction_done > 0.0 => tracing::info!("{id} is queued again, at {done}"),
        true => tracing::info!("{id} is queued in {database}"),
        false => tracing::info!("{id} is {} already", entry.stage),
    }
    entry
}

async fn wait(source: &Source, id: &str) -> Result<(Job, Tally)> {
    let (choice, began) = (JobChoice::of_id(id), Instant::now());
    let (mut answered, mut trouble) = (began, None);
    let entry = loop {
        // Reading a database is dearer than asking, and holds up a coordinator that is starting.
        let mut pause = Duration::from_secs(2);
        match source.job_list().await {
            Ok(list) => {
                (answered, trouble) = (Instant::now(), None);
                let entry = list.jobs.into_iter().find(|entry| entry.id == id);
                let entry = entry.ok_or_else(|| anyhow!("the job {id} has been deleted"))?;
                if ![stage::QUEUED, stage::RUNNING].contains(&&*entry.stage) {
                    break entry;
                }
                if list.crew.is_some() || entry.stage == stage::RUNNING {
                    pause = (began.elapsed() / 10).clamp(Duration::from_millis(50), pause);
                }
            }
            Err(error) if answered.elapsed() > PATIENCE => return Err(error),
            Err(error) => {
                if trouble.replace(()).is_none() {
                    tracing::warn!("waiting for the coordinator: {}", describe(&error));
                }
            }
        }
        sleep(pause).await;
    };
    let Some(hindrance) = hindrance(&entry) else {
        let (job, totals) = source.totals(&choice).await?;
        anyhow::ensure!(totals.done, "the job {id} has been reopened; wait again");
        return Ok((job, Tally::from_bytes(&totals.tally)?));
    };
    if source.totals(&choice).await.is_ok_and(|(_, totals)| totals.is_usage) {
        return Err(usage(hindrance));
    }
    bail!(hindrance)
}
