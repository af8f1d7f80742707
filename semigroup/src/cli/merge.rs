//! `semigroup merge`.

use super::output::OutputOptions;
use super::running::{Machine, print_answer};
use gapcount_core::api::count::{count_missing, lacks_parts, read_part_file};
use gapcount_core::{Error, Merger};
use std::{io::Write, path::PathBuf};

/// Add up the parts that `semigroup count --shard` printed
#[derive(clap::Args)]
#[command(after_help = "Example:\n  semigroup merge part-*.json")]
pub(super) struct Args {
    /// Files with one part or many; other lines in them, such as a scheduler's, are passed over.
    /// `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Break the count down by some of what the parts were counted by [default: all of it]
    #[arg(long, value_name = "EXPRS", allow_hyphen_values = true)]
    by: Option<String>,
    /// Count here whatever the parts leave out, even if another version cut them
    #[arg(long)]
    count_missing: bool,
    #[command(flatten)]
    machine: Machine,
    #[command(flatten)]
    output: OutputOptions,
}

pub(super) fn run(args: Args, out: &mut dyn Write) -> Result<(), Error> {
    let mut merger = Merger::default();
    for file in &args.files {
        let (name, text) = (file.display().to_string(), read_part_file(file)?);
        if args.count_missing && lacks_parts(&text) {
            super::note(format_args!("{name} holds no part, and is passed over"));
        } else {
            merger.read(&name, &text)?;
        }
    }
    merger.repeats().iter().for_each(super::note);
    let answer = match args.by.as_deref() {
        by if args.count_missing => args.machine.with_progress(|settings| {
            count_missing(&merger, by, settings, |job, by| args.output.check(job, by))
        }),
        Some(by) => merger.answer_by(by),
        None => merger.answer(),
    }?;
    print_answer(&answer, &args.output.render(&answer)?, out)
}
