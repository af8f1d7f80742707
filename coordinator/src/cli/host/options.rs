//! The options of `coordinator start`.

use std::time::Duration;

use gapcount::cluster::{JobOptions, OutputOptions, Simd};
use gapcount_program::parse_time;
use gapcount_proto::MAX_THREADS;

use super::addresses::Addresses;
use crate::cli::source::DatabaseOption;

/// Create a job or resume it, run it to its end, and print the result
///
/// On a finished job this prints the stored result at once. SIGTERM or Ctrl-C collects the workers'
/// partial work and exits 0 with no result; the same command then resumes.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  coordinator start --genus 78 --local
  coordinator start --genus 95 --database postgres://db.example.org/runs --double-check 5
  coordinator start --genus 40 --local --by multiplicity --json
  coordinator start --genus 55 --where buchweitz --keep 1000")]
pub struct Arguments {
    #[command(flatten)]
    pub job: JobOptions,
    /// Say which route the job takes, and why, and count nothing
    #[arg(long)]
    pub explain: bool,
    /// Also count on this machine. Without it the coordinator only coordinates
    #[arg(long)]
    pub local: bool,
    /// With --local: how many threads [default: one for each core that the process is allowed]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_THREADS)))]
    pub threads: Option<u32>,
    /// With --local: the instruction set, auto, avx512, avx2 or portable
    #[arg(long, value_name = "LEVEL", default_value = "auto")]
    pub simd: Simd,
    #[command(flatten)]
    pub database: DatabaseOption,
    #[command(flatten)]
    pub addresses: Addresses,
    /// Count this share of the work again, on another host where there is one
    #[arg(long, value_name = "PERCENT", default_value = "1", allow_negative_numbers = true, value_parser = parse_percent)]
    pub double_check: f64,
    /// Let a host that gave a wrong count work again
    #[arg(long, value_name = "HOST")]
    pub forgive: Vec<String>,
    /// Throw away a host's results and count them again, even in a finished job
    #[arg(long, value_name = "HOST")]
    pub redo: Vec<String>,
    #[command(flatten)]
    pub output: OutputOptions,
    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    pub json: bool,
    /// Hand a worker's tasks to others when it has been silent for this long (1s to 1h)
    #[arg(long, value_name = "TIME", default_value = "30s", value_parser = parse_lease)]
    pub lease: Duration,
    /// Stop after this long, as on SIGTERM: 90s, 2h30m or 1-12:00:00
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    pub time_limit: Option<Duration>,
    /// Go on serving HTTP for this long after the result is printed [default: 4s if the page is open]
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    pub linger: Option<Duration>,
}

fn parse_percent(text: &str) -> Result<f64, &'static str> {
    let percent = text.strip_suffix('%').unwrap_or(text).parse().ok();
    percent.filter(|percent| (0.0..=100.0).contains(percent)).ok_or("give a number from 0 to 100")
}

fn parse_lease(text: &str) -> Result<Duration, String> {
    let is_sensible = |time: &Duration| (1..=3600).contains(&time.as_secs());
    Some(parse_time(text)?).filter(is_sensible).ok_or_else(|| "give 1s to 1h".to_owned())
}
