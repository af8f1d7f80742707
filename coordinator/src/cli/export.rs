//! `coordinator export`.

use anyhow::{Result, ensure};
use gapcount::cluster::{Format, Mark, OutputOptions, Tally};
use gapcount_program::usage;

use super::choice::{JobChoice, StoredJobOptions};
use super::output::{from_library, print, print_result};
use super::source::SourceOptions;
use super::tasks;
use crate::display::percent;
use crate::store::{Database, JobRow};

/// Print a stored result. With no job named, that of the one started last
///
/// A job that is named by its ID has the --by that it was last submitted or started with. Another
/// --by may be any expressions of its columns.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  coordinator export
  coordinator export --genus 78 --by multiplicity --format csv
  coordinator export genus-30-algorithm-walk-by-embedding_dimension,type --by 'e - t'
  coordinator export --list --format gap > matches.g
  coordinator export --genus 78 --tasks > tasks.csv")]
pub struct Arguments {
    #[command(flatten)]
    job: StoredJobOptions,
    #[command(flatten)]
    source: SourceOptions,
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
    let (source, choice) = (arguments.source.source()?, JobChoice::new(&arguments.job)?);
    if arguments.explain {
        return print(&source.explain(&choice).await?);
    }
    if arguments.tasks {
        let format = arguments.output.table_format().map_err(from_library)?;
        ensure!(format != Format::Latex, usage("--tasks prints csv or json"));
        let export = async |database: &mut Database, row: JobRow| {
            if !row.is_finished {
                allow_partial(&format!("the job {} is not finished", row.options), &arguments)?;
            }
            tasks::export(database, &row, format == Format::Json).await
        };
        return source.read(&choice, export).await;
    }
    let (entry, job, totals) = source.totals(&choice).await?;
    let tally = Tally::from_bytes(&totals.tally)?;
    let view = arguments.job.view(&job, &entry.by)?;
    let (by, output) = (view.as_deref(), &arguments.output);
    output.check(&job, by).map_err(from_library)?;
    if totals.done {
        return print_result(&job, &tally, by, output);
    }
    let state =
        format!("the job {} is not finished ({} done)", job.id(), percent(totals.fraction_done));
    ensure!(totals.failure.is_empty() || arguments.partial, "{}", totals.failure);
    job.check_partial_rows().map_err(|cause| usage(format!("{state}; {cause}")))?;
    allow_partial(&state, &arguments)?;
    // A search's verdict holds only for a complete job.
    let mark = Mark::Partial { done: percent(totals.fraction_done) };
    let report = job.answer(&tally, by).and_then(|answer| output.render(&mark.put_on(answer)));
    print(&report.map_err(from_library)?)
}

fn allow_partial(state: &str, arguments: &Arguments) -> Result<()> {
    ensure!(
        arguments.partial,
        "{state}; `coordinator start` or `serve` finishes it, or add --partial"
    );
    tracing::warn!("{state}, so these counts are not final");
    Ok(())
}
