//! The options that `start` and `serve` share.

use std::time::Duration;

use gapcount::cluster::Simd;
use gapcount_program::parse_time;
use gapcount_proto::MAX_THREADS;

use super::addresses::Addresses;
use crate::cli::source::DatabaseOption;
use crate::scheduler::Settings;

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub struct HostOptions {
    /// Also count on this machine. Without it the coordinator only coordinates
    #[arg(long)]
    pub local: bool,
    /// With --local: how many threads [default: one for each core that the process is allowed]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_THREADS)))]
    pub threads: Option<u32>,
    /// With --local: the instruction set, auto, avx512, avx512bw, avx2, neon or portable
    #[arg(long, value_name = "LEVEL", default_value = "auto")]
    pub simd: Simd,
    #[command(flatten)]
    pub database: DatabaseOption,
    #[command(flatten)]
    pub addresses: Addresses,
    /// Count this share of the work again, on another host where there is one. Given, it also
    /// reopens an imported job that has had no check [default: 1]
    #[arg(long, value_name = "PERCENT", allow_negative_numbers = true, value_parser = parse_percent)]
    pub double_check: Option<f64>,
    /// Let a host that gave a wrong count work again
    #[arg(long, value_name = "HOST")]
    pub forgive: Vec<String>,
    /// Hand a worker's tasks to others when it has been silent for this long (1s to 1h)
    #[arg(long, value_name = "TIME", default_value = "30s", value_parser = parse_lease)]
    pub lease: Duration,
    /// Stop after this long, as on SIGTERM: 90s, 2h30m or 1-12:00:00
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    pub time_limit: Option<Duration>,
}

impl HostOptions {
    pub fn settings(&self) -> Settings {
        Settings { double_check: self.double_check.unwrap_or(1.0) / 100.0, lease: self.lease }
    }

    /// For the imported results of a job that is finished.
    pub fn late_double_check(&self) -> f64 {
        self.double_check.unwrap_or(0.0) / 100.0
    }
}

fn parse_percent(text: &str) -> Result<f64, &'static str> {
    let percent = text.strip_suffix('%').unwrap_or(text).parse().ok();
    percent.filter(|percent| (0.0..=100.0).contains(percent)).ok_or("give a number from 0 to 100")
}

fn parse_lease(text: &str) -> Result<Duration, String> {
    let is_sensible = |time: &Duration| (1..=3600).contains(&time.as_secs());
    Some(parse_time(text)?).filter(is_sensible).ok_or_else(|| "give 1s to 1h".to_owned())
}
