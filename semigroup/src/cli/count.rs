//! `semigroup count`.

use super::running::{Machine, print_result};
use super::shard::{Shard, ShardResult};
use crate::Error;
use crate::engine::{Part, Task};
use crate::job::{Job, JobOptions};
use crate::report::{Fields, Format};
use std::io::Write;

/// Count semigroups by genus or by Frobenius number
#[derive(clap::Args)]
#[command(after_help = "Examples:
  semigroup count --genus 60
  semigroup count --genus 40 --by multiplicity,frobenius --format csv
  semigroup count --frobenius 100
  semigroup count --genus 90 --shard 17/1000 > part-17.json")]
pub(super) struct Args {
    #[command(flatten)]
    job: JobOptions,
    #[command(flatten)]
    machine: Machine,
    /// Break the count down by a comma list of genus, multiplicity and frobenius; tree walks also
    /// take embedding_dimension and type. Without genus in the list, only genus G is shown
    #[arg(long, value_name = "FIELDS")]
    by: Option<Fields>,
    /// How to print the result. A shard has one form, which `semigroup merge` reads
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Count only part I of N, numbered from 0, for `semigroup merge`
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Recount one stored task, and print its raw keys and counts. Give --by only as the
    /// stored job had it
    #[arg(long, value_name = "RANGE", conflicts_with_all = ["shard", "format"])]
    task: Option<Task>,
}

pub(super) fn run(args: Args, out: &mut dyn Write) -> Result<(), Error> {
    let job = Job::new(&args.job, args.by)?;
    if let Some(warning) = job.warning().filter(|_| args.task.is_none()) {
        super::note(format_args!("warning: {warning}"));
    }
    if let Some(task) = args.task {
        for (key, count) in args.machine.count(&job, job.split(&task, 64))?.iter() {
            key.iter().try_for_each(|item| write!(out, "{item} "))?;
            writeln!(out, "{count}")?;
        }
        return Ok(());
    }
    let Some(shard) = args.shard else {
        let tally = args.machine.count(&job, job.plan())?;
        return print_result(&job, &tally, args.by, args.format, out);
    };
    let tasks = shard.tasks(&job);
    let share = 1.0 / tasks.len() as f64;
    let parts = tasks.iter().map(|task| Part { task: task.clone(), share }).collect();
    let tally = args.machine.count(&job, parts)?;
    Ok(writeln!(out, "{}", ShardResult { job, by: args.by, shard, tasks, tally }.to_line())?)
}
