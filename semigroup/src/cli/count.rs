//! `semigroup count`.

use super::running::{Machine, print_answer};
use super::{options::JobOptions, output::OutputOptions};
use gapcount_core::engine::{Tally, Task, wide_key};
use gapcount_core::{Error, Shard, error::refuse_if};
use std::io::{self, Write};

/// Count semigroups, or ask a question of them
#[derive(clap::Args)]
#[command(after_help = "A plain count goes to genus 128, or F = 240.

Examples:
  semigroup count --genus 60
  semigroup count --frobenius 1..60
  semigroup count --genus 30 --where 'e == 3 and symmetric'
  semigroup count --genus 30 --by 'e - t' --where 'depth >= 4' --format csv
  semigroup count --genus 12 --by genus,type --pivot --format latex
  semigroup count --genus 30 --mean 'e, weight' --variance e
  semigroup count --genus 1..20 --max 'weight as heaviest' --format latex
  semigroup count --genus 70 --sample 100000 --mean buchweitz
  semigroup count --file known.txt --by 'e - t'
  semigroup count --genus 90 --shard 17/1000 > part-17.json")]
pub(super) struct Args {
    #[command(flatten)]
    job: JobOptions,
    #[command(flatten)]
    machine: Machine,
    #[command(flatten)]
    output: OutputOptions,
    /// Count only part I of N, numbered from 0, in the one form that `semigroup merge` reads
    #[arg(long, value_name = "I/N", conflicts_with_all = ["pivot", "list"])]
    shard: Option<Shard>,
    /// Recount one stored task, and print its raw keys and counts. Give --by only as the
    /// stored job had it
    #[arg(long, value_name = "RANGE", conflicts_with_all = ["shard", "format", "pivot", "list"])]
    task: Option<Task>,
    /// Say how it would be counted, and why, and count nothing
    #[arg(long)]
    explain: bool,
    // Taken only to say where it belongs.
    #[arg(long, hide = true)]
    first: Option<String>,
}

pub(super) fn run(args: Args, out: &mut dyn Write) -> Result<(), Error> {
    refuse_if(
        args.first.is_some(),
        "--first goes with `semigroup list`; here, use --keep N --list",
    )?;
    let (count, machine) = (args.job.count(), &args.machine);
    if count.has_file() && args.shard.is_none() && args.task.is_none() {
        if args.explain {
            return Ok(out.write_all(count.explain()?.as_bytes())?);
        }
        // The empty table shows a format that does not suit, before a long file is read.
        args.output.render(&count.tabulator(Vec::new())?.answer()?)?;
        let answer = count.run_with(&machine.settings())?;
        return print_answer(&answer, &args.output.render(&answer)?, out);
    }
    let (job, view) = (count.job()?, count.view()?);
    let by = view.as_deref();
    if args.explain {
        return Ok(out.write_all(job.explain().as_bytes())?);
    }
    args.output.check(&job, by)?;
    if let Some(task) = args.task {
        let tally =
            machine.with_progress(|settings| job.count_parts(job.split(&task, 64), settings))?;
        return Ok(write_raw(&tally, out)?);
    }
    job.warning().inspect(|warning| super::note(format_args!("warning: {warning}")));
    let Some(shard) = args.shard else {
        let answer = machine.with_progress(|settings| job.run(by, settings))?;
        if job.keeps() && !args.output.list && args.output.format != "json" {
            super::note("note: --list or --format json prints the matches that --keep keeps");
        }
        return print_answer(&answer, &args.output.render(&answer)?, out);
    };
    let part = machine.with_progress(|settings| job.run_shard(by, shard, settings))?;
    Ok(writeln!(out, "{part}")?)
}

fn write_raw(tally: &Tally, out: &mut dyn Write) -> io::Result<()> {
    let words = |key: &[i64]| key.iter().map(|item| format!("{item} ")).collect::<String>();
    tally.iter().try_for_each(|(key, count)| writeln!(out, "{}{count}", words(key)))?;
    tally.sums().try_for_each(|(key, sum)| writeln!(out, "sum {}{sum}", words(key)))?;
    tally.minima().try_for_each(|(key, least)| {
        writeln!(
            out,
            "least {}{} at {}",
            words(key),
            least.value,
            words(&wide_key(&least.witness)).trim_end()
        )
    })?;
    tally.finds().try_for_each(|find| writeln!(out, "find {}", words(&wide_key(find)).trim_end()))
}
