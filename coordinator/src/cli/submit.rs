//! `coordinator submit`.

use anyhow::Result;
use gapcount::cluster::Job;
use gapcount_program::LogOptions;
use gapcount_proto::wire::{Change, JobEntry, SubmitRequest};

use super::choice::{JobChoice, StoredJobOptions};
use super::output::{ResultOptions, from_library, print, print_result};
use super::queue_access::QueueAccess;
use super::source::SourceOptions;
use super::waiting::Waiting;
use crate::catalog::stage;
use crate::display::percent;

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

pub async fn run(arguments: Arguments, log: LogOptions) -> Result<()> {
    let (source, output) = (arguments.source.source()?, arguments.result.output());
    let options = &arguments.job.options;
    let choices: Vec<_> = match arguments.job.id {
        Some(_) => vec![JobChoice::exact(&arguments.job)?],
        None => options
            .for_each_genus()
            .map(|one| JobChoice::of_options(&one))
            .collect::<Result<_>>()?,
    };
    // The jobs of a range share one table.
    let one = options.for_each_genus().next().filter(|_| arguments.job.id.is_none());
    let view = one.map(|one| one.count().view()).transpose().map_err(from_library)?;
    for job in choices.iter().filter_map(JobChoice::new_job) {
        output.check(job, view.as_ref().and_then(Option::as_deref)).map_err(from_library)?;
        job.warning().inspect(|warning| tracing::warn!("{warning}"));
    }
    let submit = async |queue: &mut QueueAccess| {
        let mut entries = Vec::new();
        for choice in &choices {
            let (jobs, by) = match &view {
                Some(view) => (choice.identities().to_vec(), view.clone()),
                None => {
                    let entry = queue.find(choice).await?;
                    let by = arguments.job.view(&Job::from_id(&entry.job)?, &entry.by)?;
                    (vec![entry.job], by)
                }
            };
            let by = arguments.job.names_a_table().then(|| by.unwrap_or_default());
            entries.push(tell(queue.submit(SubmitRequest { jobs, by }).await?));
        }
        if entries.iter().any(|(entry, _)| entry.stage == stage::QUEUED) && !queue.is_served() {
            tracing::info!("nothing serves the queue now; `coordinator serve` runs it");
        }
        Ok(entries)
    };
    for (entry, store) in QueueAccess::with(&source, arguments.job.id.is_none(), submit).await? {
        if arguments.wait {
            let by = Some(&*entry.by).filter(|by| !by.is_empty());
            output.check(&Job::from_id(&entry.job)?, by).map_err(from_library)?;
            let (job, tally) =
                Waiting { source: &source, id: &entry.id, store: &store }.result(log).await?;
            print_result(&job, &tally, by, &output)?;
        } else {
            print(&format!("{}\n", entry.id))?;
        }
    }
    Ok(())
}

/// Gives the job, and the name that its database holds.
fn tell(Change { job, is_change, database, store }: Change) -> (JobEntry, String) {
    let entry = job.unwrap_or_default();
    let (id, done) = (&entry.id, percent(entry.fraction_done));
    match is_change {
        true if entry.fraction_done > 0.0 => tracing::info!("{id} is queued again, at {done}"),
        true => tracing::info!("{id} is queued in {database}"),
        false => tracing::info!("{id} is {} already", entry.stage),
    }
    (entry, store.unwrap_or_default().name)
}
