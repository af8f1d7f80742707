//! `coordinator export`.

use anyhow::{Result, ensure};
use gapcount::cluster::{Format, Job, OutputOptions, Tally};
use gapcount_program::usage;
use gapcount_proto::wire;

use super::choice::{JobChoice, StoredJobOptions};
use super::output::{from_library, print, print_result};
use super::source::{DatabaseOption, Source, answer};
use super::tasks;
use crate::display::percent;
use crate::marks;
use crate::store::Database;

/// Print a stored result. With no job named, that of the one started last
#[derive(clap::Args)]
#[command(after_help = "Examples:
  coordinator export
  coordinator export --genus 78 --by multiplicity --format csv
  coordinator export --list --format gap > matches.g
  coordinator export --genus 78 --tasks > tasks.csv")]
pub struct Arguments {
    #[command(flatten)]
    job: StoredJobOptions,
    #[command(flatten)]
    database: DatabaseOption,
    #[command(flatten)]
    output: OutputOptions,
    /// Print every task's raw counts with its host, build and CPU time: CSV, or JSON a line each
    #[arg(long, conflicts_with_all = ["list", "pivot"])]
    tasks: bool,
    /// Print what an unfinished job has so far, marked as partial
    #[arg(long)]
    partial: bool,
    /// Say which route the stored job takes, and why, and do nothing else
    #[arg(long)]
    explain: bool,
}

pub async fn run(arguments: Arguments) -> Result<()> {
    let (source, choice) = (arguments.database.source()?, JobChoice::new(&arguments.job)?);
    if arguments.explain {
        return print(&source.explain(&choice).await?);
    }
    if arguments.tasks {
        let format = arguments.output.table_format().map_err(from_library)?;
        ensure!(format != Format::Latex, usage("--tasks prints csv or json"));
        let export = async |database: &mut Database| {
            let row = choice.row(database).await?;
            if !row.is_finished {
                allow_partial(&format!("the job {} is not finished", row.options), &arguments)?;
            }
            tasks::export(database, &row, format == Format::Json).await
        };
        return source.read(export).await;
    }
    let (job, totals) = totals(&source, &choice).await?;
    let tally = Tally::from_bytes(&totals.tally)?;
    let (by, output) = (arguments.job.options.by(), &arguments.output);
    output.check(&job, by).map_err(from_library)?;
    if totals.done {
        return print_result(&job, &tally, by, output);
    }
    let state =
        format!("the job {} is not finished ({} done)", job.id(), percent(totals.fraction_done));
    ensure!(totals.failure.is_empty() || arguments.partial, "{}", totals.failure);
    allow_partial(&state, &arguments)?;
    // A search's verdict holds only for a complete job.
    let report = job.answer(&tally, by).and_then(|answer| output.render(&answer));
    print(&marks::partial(&report.map_err(from_library)?, &output.format, totals.fraction_done))
}

fn allow_partial(state: &str, arguments: &Arguments) -> Result<()> {
    ensure!(arguments.partial, "{state}; resume it with `coordinator start`, or add --partial");
    tracing::warn!("{state}, so these counts are not final");
    Ok(())
}

async fn totals(source: &Source, choice: &JobChoice) -> Result<(Job, wire::Totals)> {
    let Some((mut client, _)) = source.coordinator().await else {
        return Database::read(&source.location, async |database| {
            let row = choice.row(database).await?;
            Ok((row.job()?, database.totals(&row).await?))
        })
        .await;
    };
    let jobs = answer(client.list_jobs(wire::ListJobsRequest {}).await)?.jobs;
    let job = choice.among(jobs, |entry| &entry.job)?.job;
    Ok((Job::from_id(&job)?, answer(client.get_totals(wire::GetTotalsRequest { job }).await)?))
}
