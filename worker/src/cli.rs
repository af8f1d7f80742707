//! The command line.

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::Result;
use clap::{CommandFactory, Parser};
use gapcount::cluster::{Simd, default_threads};
use gapcount_program::{LogOptions, parse_time, state_directory};
use gapcount_proto::access::{access_file, host_name};
use gapcount_proto::client::parse_address;
use gapcount_proto::{MAX_THREADS, parse_name};

use crate::check::check;
use crate::isolation::serve_parent;
use crate::job_option::{JobNames, parse_job_names};
use crate::reconnect::work;
use crate::settings::{Hook, Settings};

/// Counts for a gapcount coordinator, on every core, until its job is done
///
/// Under `coordinator serve` it goes from job to job, and stays when none is left. The worker waits
/// for a coordinator that is not up yet, and reconnects to one that goes away. On SIGTERM, SIGUSR1, SIGUSR2, Ctrl-C or
/// the time limit it hands back its partial work and exits 0.
#[derive(Parser)]
#[command(
    name = "worker",
    version,
    after_help = "Examples:
  worker                           with the coordinator's home directory shared
  worker --connect login1:50051 --access-file access.json
  worker --job genus-90-algorithm-halves --time-limit 3h55m
  worker --idle-limit 10m          leave when the queue has nothing to count
  worker --check                   test the connection from this node"
)]
struct Arguments {
    /// The coordinator [default: the address in the access file]
    #[arg(long, value_name = "HOST:PORT", value_parser = parse_address)]
    connect: Option<String>,
    /// How many threads [default: one for each core that the process is allowed]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_THREADS)))]
    threads: Option<u32>,
    /// The instruction set: auto, avx512, avx512bw, avx2, neon or portable
    #[arg(long, value_name = "LEVEL", default_value = "auto")]
    simd: Simd,
    /// The file that the coordinator wrote [default: access.json in GAPCOUNT_HOME or ~/.gapcount]
    #[arg(long, value_name = "PATH")]
    access_file: Option<PathBuf>,
    /// Hand back the work and exit after this long: 90s, 2h30m or 1-12:00:00
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    time_limit: Option<Duration>,
    /// Exit 0 after this long with nothing to count, so that the allocation is given back
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    idle_limit: Option<Duration>,
    /// Test each step from here to the coordinator, say which fails, and count nothing
    #[arg(long)]
    check: bool,
    /// Take only this job, and exit 0 at once if it is done. Its options in quotes will do too
    #[arg(long, value_name = "ID", allow_hyphen_values = true, value_parser = parse_job_names)]
    job: Option<JobNames>,
    /// Exit 1 when the coordinator has not answered for this long
    #[arg(long, value_name = "TIME", default_value = "15m", value_parser = parse_time)]
    give_up_after: Duration,
    /// The host to record with the results, where the machine's own name is not telling
    #[arg(long, value_name = "NAME", value_parser = parse_name)]
    host_name: Option<String>,
    #[command(flatten)]
    log: LogOptions,
}

/// The command line's definition, for manual pages and completions.
pub fn command() -> clap::Command {
    Arguments::command()
}

pub fn main(hook: Option<Hook>) -> ExitCode {
    if let Some(code) = serve_parent(hook) {
        return code;
    }
    let arguments = Arguments::parse_from(gapcount::cluster::arguments());
    gapcount_program::run(arguments.log, 0, run(arguments, hook))
}

async fn run(arguments: Arguments, hook: Option<Hook>) -> Result<()> {
    let settings = Settings {
        address: arguments.connect,
        access_file: match arguments.access_file {
            Some(path) => path,
            None => access_file(&state_directory()?),
        },
        host: arguments.host_name.unwrap_or_else(host_name),
        threads: arguments.threads.unwrap_or((default_threads() as u32).min(MAX_THREADS)),
        simd: arguments.simd,
        jobs: arguments.job.map_or(Vec::new(), |names| names.0),
        give_up_after: arguments.give_up_after,
        idle_limit: arguments.idle_limit,
        is_quiet: false,
        hook,
    };
    if arguments.check {
        return check(&settings).await;
    }
    work(settings, gapcount_program::stop_request(arguments.time_limit)?).await
}
