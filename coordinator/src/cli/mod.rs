//! The command line.

mod backup;
mod choice;
mod export;
mod host;
mod import;
mod jobs;
mod nearest;
mod output;
mod queue_access;
mod remote;
mod removal;
mod serve;
mod source;
mod start;
mod status;
mod submit;
mod tasks;
mod verify;
mod waiting;

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};
use gapcount_program::{LogOptions, state_directory};
use gapcount_proto::access::access_file;

use crate::state_directory::replace_token;

/// Shares a count of numerical semigroups among workers, and keeps the results
///
/// The state directory is GAPCOUNT_HOME, or else ~/.gapcount. It holds the access file that workers
/// read and, unless --database names another, the database.
#[derive(Parser)]
#[command(
    name = "coordinator",
    version,
    after_help = "Examples:
  coordinator start --genus 78 --local     count on this machine
  coordinator start --genus 90             then run `worker` on each node
  coordinator serve                        or run a queue of jobs,
  coordinator submit --frobenius 140..150  and add to it from any shell
  coordinator status --watch"
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    log: LogOptions,
}

#[derive(Subcommand)]
enum Command {
    Start(start::Arguments),
    Serve(serve::Arguments),
    Submit(submit::Arguments),
    Stop(removal::Stop),
    Delete(removal::Delete),
    Import(import::Arguments),
    Status(status::Arguments),
    Export(export::Arguments),
    Verify(verify::Arguments),
    Jobs(jobs::Arguments),
    Backup(backup::Arguments),
    /// Replace the token in the access file, shutting out every worker that has only the old one,
    /// and every old link to the page
    #[command(after_help = "Example:\n  coordinator replace-token")]
    ReplaceToken,
}

/// The command line's definition, for manual pages and completions.
pub fn command() -> clap::Command {
    Arguments::command()
}

pub fn main() -> ExitCode {
    if let Some(code) = gapcount_worker::serve_parent(None) {
        return code;
    }
    let arguments = match Arguments::try_parse_from(gapcount::cluster::arguments()) {
        Ok(arguments) => arguments,
        // The parser quotes an argument that it cannot place, and a URL may hold a password.
        Err(error) if error.use_stderr() && error.to_string().contains("://") => {
            let cure = "a URL goes after --database, or in DATABASE_URL; see --help";
            let _ = writeln!(io::stderr(), "error: {}: {cure}", error.kind());
            return ExitCode::from(2);
        }
        Err(error) => error.exit(),
    };
    // A login node has many cores, and other users.
    let threads = gapcount::cluster::default_threads().clamp(2, 8);
    gapcount_program::run(arguments.log, threads, run(arguments))
}

async fn run(Arguments { command, log }: Arguments) -> Result<()> {
    match command {
        Command::Start(arguments) => start::run(arguments, log).await,
        Command::Serve(arguments) => serve::run(arguments, log).await,
        Command::Submit(arguments) => submit::run(arguments, log).await,
        Command::Stop(arguments) => removal::stop(arguments).await,
        Command::Delete(arguments) => removal::delete(arguments).await,
        Command::Import(arguments) => import::run(arguments).await,
        Command::Status(arguments) => status::run(arguments).await,
        Command::Export(arguments) => export::run(arguments).await,
        Command::Verify(arguments) => verify::run(arguments).await,
        Command::Jobs(arguments) => jobs::run(arguments).await,
        Command::Backup(arguments) => backup::run(arguments).await,
        Command::ReplaceToken => {
            let path = access_file(&state_directory()?);
            replace_token(&path)?;
            tracing::info!(
                "{} has a new token; copy it to workers that do not share it",
                path.display()
            );
            Ok(())
        }
    }
}
