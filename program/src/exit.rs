//! Runs a program's body, and turns its failure into a message and an exit code.

use std::fmt;
use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Result;

use crate::logging::{LogFormat, LogOptions};
use crate::signals::survive_size_limit;
use crate::threads::runtime;

/// An error in what the user typed, which exits 2.
#[derive(Debug)]
struct Usage(String);

impl fmt::Display for Usage {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for Usage {}

pub fn usage(message: impl fmt::Display) -> anyhow::Error {
    Usage(message.to_string()).into()
}

pub fn is_usage(error: &anyhow::Error) -> bool {
    error.is::<Usage>()
}

/// Runs a program's body, and turns its error into a message and an exit code.
/// The runtime gets `threads` threads besides this one.
pub fn run(log: LogOptions, threads: usize, body: impl Future<Output = Result<()>>) -> ExitCode {
    log.install();
    let outcome = runtime(threads).and_then(|runtime| {
        let outcome = runtime.block_on(async {
            survive_size_limit()?;
            body.await
        });
        // A name lookup that hangs must not hold up the exit.
        runtime.shutdown_background();
        outcome
    });
    let Err(error) = outcome else {
        return ExitCode::SUCCESS;
    };
    let io_error = error.downcast_ref::<io::Error>();
    if io_error.is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    let message = describe(&error);
    match log.log_format {
        LogFormat::Json => tracing::error!("{message}"),
        LogFormat::Text => drop(writeln!(io::stderr(), "error: {message}")),
    }
    ExitCode::from(if is_usage(&error) { 2 } else { 1 })
}

/// An error and its causes in one line, leaving out causes that their wrapper already quotes.
pub fn describe(error: &anyhow::Error) -> String {
    let mut text = error.to_string();
    for cause in error.chain().skip(1).map(ToString::to_string) {
        if !text.contains(&cause) {
            text = format!("{text}: {cause}");
        }
    }
    text
}
