//! `coordinator jobs`.

use std::fmt::Write;

use anyhow::Result;
use gapcount_proto::wire::JobEntry;

use super::output::print;
use super::source::SourceOptions;
use crate::catalog::{sort_for_people, stage};
use crate::display::percent;

/// List the jobs in the database, those that wait last
#[derive(clap::Args)]
#[command(after_help = "Example:\n  coordinator jobs --database postgres://db.example.org/runs")]
pub struct Arguments {
    #[command(flatten)]
    source: SourceOptions,
    /// Print a JSON list
    #[arg(long)]
    json: bool,
}

pub async fn run(arguments: Arguments) -> Result<()> {
    let list = arguments.source.source()?.job_list().await?;
    let (mut jobs, is_served) = (list.jobs, list.crew.is_some());
    sort_for_people(&mut jobs);
    if arguments.json {
        return print(&(serde_json::to_string_pretty(&jobs)? + "\n"));
    }
    let states: Vec<_> = jobs.iter().map(|job| state(job, is_served)).collect();
    let width = jobs.iter().map(|job| job.id.len()).max().unwrap_or(2);
    let state_width = states.iter().map(String::len).fold(7, usize::max);
    let mut table =
        format!("{:width$}  {:state_width$}  {:20}  OPTIONS\n", "ID", "STATE", "CREATED");
    for (job, state) in jobs.iter().zip(states) {
        writeln!(
            table,
            "{:width$}  {state:state_width$}  {:20}  {}",
            job.id, job.created, job.job
        )?;
    }
    print(&table)?;
    for job in jobs.iter().filter(|job| job.stage == stage::FAILED) {
        tracing::info!("{} has failed: {}", job.id, job.failure);
    }
    Ok(())
}

/// One word, so that the columns can be split at spaces. A job of `start` is in nobody's queue.
fn state(job: &JobEntry, is_served: bool) -> String {
    let is_outside_queue = job.stage == stage::QUEUED && job.submitted == 0 && !is_served;
    match &*job.stage {
        _ if job.state == "done" => stage::DONE.to_owned(),
        stage if is_outside_queue || stage == stage::RUNNING => percent(job.fraction_done),
        stage => stage.to_owned(),
    }
}
