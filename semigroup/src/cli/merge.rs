//! `semigroup merge`.

use super::output::OutputOptions;
use super::running::{Machine, print_answer};
use gapcount_core::api::count::{count_missing, lacks_parts, read_part_file};
use gapcount_core::{Error, Merger, job::DefinitionOptions};
use std::{io::Write, path::PathBuf};

/// Add up the parts that `semigroup count --shard` printed
#[derive(clap::Args)]
#[command(after_help = "Example:\n  semigroup merge part-*.json")]
pub(super) struct Args {
    /// Files with one part or many; other lines in them, such as a scheduler's, are passed over.
    /// `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Break the count down by expressions of the columns that the parts were counted by [default: those]
    #[arg(long, value_name = "EXPRS", allow_hyphen_values = true)]
    by: Option<String>,
    #[command(flatten)]
    definitions: DefinitionOptions,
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
    let (by, definitions) = (args.by.as_deref(), &args.definitions);
    let answer = match args.count_missing {
        true => args.machine.with_progress(|settings| {
            count_missing(&merger, by, definitions, settings, |job, by| args.output.check(job, by))
        }),
        false => merger.answer_with(by, definitions, &args.machine.settings()),
    }?;
    print_answer(&answer, &args.output.render(&answer)?, out)
}
