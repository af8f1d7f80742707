//! `semigroup estimate`.

use super::options::JobOptions;
use gapcount_core::engine::{default_threads, rounded};
use gapcount_core::{Error, engine::simd::Simd};
use std::{io::Write, time::Duration};

/// Sample a job for a few seconds, and say how long it would take
#[derive(clap::Args)]
#[command(after_help = "Example:\n  semigroup estimate --genus 110 --cores 2000")]
pub(super) struct Args {
    #[command(flatten)]
    job: JobOptions,
    /// How many cores like this one the job would get [default: those of this machine]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    cores: Option<u32>,
    /// The instruction set: auto, avx512, avx512bw, avx2, neon or portable
    #[arg(long, value_name = "LEVEL", default_value = "auto")]
    simd: Simd,
    /// How long to sample
    #[arg(long, default_value_t = 4, value_parser = clap::value_parser!(u64).range(1..=3600))]
    seconds: u64,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Say how it would be counted, and why, and sample nothing
    #[arg(long)]
    explain: bool,
}

pub(super) fn run(args: Args, out: &mut dyn Write) -> Result<(), Error> {
    let job = args.job.count().job()?;
    if args.explain {
        return Ok(out.write_all(job.explain().as_bytes())?);
    }
    let estimate = job.estimate(args.simd, Duration::from_secs(args.seconds))?;
    let cores = args.cores.unwrap_or(default_threads() as u32);
    let core_hours = estimate.core_seconds / 3600.0;
    let wall_seconds = estimate.core_seconds / f64::from(cores);
    if args.json {
        let object = serde_json::json!({
            "job": job.id(),
            "simd": args.simd.name(),
            "cores": cores,
            "core_hours": core_hours,
            "wall_seconds": wall_seconds,
            "relative_error": estimate.relative_error,
        });
        return Ok(writeln!(out, "{object}")?);
    }
    writeln!(out, "job         {}", job.id())?;
    writeln!(out, "core-hours  {} on cores like this one ({})", rounded(core_hours), args.simd)?;
    let plural = if cores == 1 { "" } else { "s" };
    Ok(writeln!(out, "wall time   {} on {cores} core{plural}", readable(wall_seconds))?)
}

fn readable(seconds: f64) -> String {
    if seconds < 1.0 {
        return "under a second".into();
    }
    let units = [("years", 31_557_600.0), ("days", 86_400.0), ("hours", 3600.0), ("minutes", 60.0)];
    let fitting = units.into_iter().find(|(_, length)| seconds >= 2.0 * length);
    let (unit, length) = fitting.unwrap_or(("seconds", 1.0));
    format!("{} {unit}", rounded(seconds / length))
}
