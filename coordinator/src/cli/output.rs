//! Standard output, and the library's errors.

use std::io::{self, Write};

use anyhow::{Context, Result};
use gapcount::cluster::{Job, OutputOptions, Tally};
use gapcount_program::usage;

pub const CANNOT_PRINT: &str = "cannot write to standard output (what is stored is safe, and \
    `coordinator export` prints it again)";

/// How a command that waits for a result prints it.
#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub struct ResultOptions {
    #[command(flatten)]
    output: OutputOptions,
    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
}

impl ResultOptions {
    pub fn output(&self) -> OutputOptions {
        let format = if self.json { "json" } else { &self.output.format }.to_owned();
        OutputOptions { format, ..self.output.clone() }
    }
}

/// Keeps the library's word on whether the user's input is at fault.
pub fn from_library(error: gapcount::Error) -> anyhow::Error {
    if error.is_usage() { usage(error) } else { error.into() }
}

/// Unlike `print!`, this does not panic on a closed pipe.
pub fn print(text: &str) -> Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()).context(CANNOT_PRINT)
}

pub fn print_result(
    job: &Job,
    tally: &Tally,
    by: Option<&str>,
    output: &OutputOptions,
) -> Result<()> {
    let answer = job.answer(tally, by).map_err(from_library)?;
    print(&output.render(&answer).map_err(from_library)?)?;
    answer.remarks().iter().for_each(|remark| tracing::info!("{remark}"));
    answer.verdict().inspect(|verdict| tracing::info!("{}", verdict.trim_end()));
    Ok(())
}
