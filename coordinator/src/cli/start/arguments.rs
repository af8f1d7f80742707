//! The options of `coordinator start`.

use std::time::Duration;

use gapcount_program::parse_time;

use crate::cli::choice::StoredJobOptions;
use crate::cli::host::HostOptions;
use crate::cli::output::ResultOptions;

/// Create a job or resume it, run it to its end, and print the result
///
/// On a finished job this prints the stored result at once. SIGTERM or Ctrl-C collects the workers'
/// partial work and exits 75 with no result; the same command then resumes.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  coordinator start --genus 78 --local
  coordinator start --genus 95 --database postgres://db.example.org/runs --double-check 5
  coordinator start --genus 40 --local --by multiplicity --json
  coordinator start --genus 55 --where buchweitz --keep 1000")]
pub struct Arguments {
    #[command(flatten)]
    pub job: StoredJobOptions,
    /// Say which route the job takes, and why, and count nothing
    #[arg(long)]
    pub explain: bool,
    #[command(flatten)]
    pub host: HostOptions,
    /// Throw away a host's results and count them again, even in a finished job
    #[arg(long, value_name = "HOST")]
    pub redo: Vec<String>,
    #[command(flatten)]
    pub result: ResultOptions,
    /// Go on serving HTTP for this long after the result is printed [default: 4s if the page is open]
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    pub linger: Option<Duration>,
}
