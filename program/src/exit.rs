//! Runs a program's body, and turns its failure into a message and an exit code.

use std::fmt;
use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Result;

use crate::logging::{LogFormat, LogOptions};
use crate::signals::survive_size_limit;
use crate::threads::runtime;

const USAGE: u8 = 2;
/// `EX_TEMPFAIL` of sysexits.h, which batch systems and service managers know.
const UNFINISHED: u8 = 75;

/// An error with an exit code other than 1.
#[derive(Debug)]
struct Coded {
    code: u8,
    message: String,
}

impl fmt::Display for Coded {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Coded {}

/// An error in what the user typed.
pub fn usage(message: impl fmt::Display) -> anyhow::Error {
    Coded { code: USAGE, message: message.to_string() }.into()
}

/// The command ends without its result, and running it again goes on from here.
pub fn unfinished(message: impl fmt::Display) -> anyhow::Error {
    Coded { code: UNFINISHED, message: message.to_string() }.into()
}

fn exit_code(error: &anyhow::Error) -> u8 {
    error.downcast_ref::<Coded>().map_or(1, |coded| coded.code)
}

pub fn is_usage(error: &anyhow::Error) -> bool {
    exit_code(error) == USAGE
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
    let (message, code) = (describe(&error), exit_code(&error));
    match log.log_format {
        _ if code == UNFINISHED => tracing::info!("{message}"),
        LogFormat::Json => tracing::error!("{message}"),
        LogFormat::Text => drop(writeln!(io::stderr(), "error: {message}")),
    }
    ExitCode::from(code)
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
