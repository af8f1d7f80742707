//! `semigroup merge`.

use super::{output::OutputOptions, running::print_answer};
use crate::{Error, Merger};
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
    #[command(flatten)]
    output: OutputOptions,
}

pub(super) fn run(args: Args, out: &mut dyn Write) -> Result<(), Error> {
    let mut merger = Merger::default();
    args.files.iter().try_for_each(|file| merger.read_file(file))?;
    merger.repeats().iter().for_each(super::note);
    let answer = args.by.map_or_else(|| merger.answer(), |by| merger.answer_by(&by))?;
    print_answer(&answer, &args.output.render(&answer)?, out)
}
