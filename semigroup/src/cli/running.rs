//! What the commands that run a whole job share: threads, the progress bar and the report.

use crate::engine::{Part, Tally};
use crate::job::{Job, default_threads};
use crate::report::{Fields, Format};
use crate::{Error, simd::Simd};
use indicatif::{ProgressBar, ProgressStyle};
use std::io::Write;

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub(super) struct Machine {
    /// How many threads [default: one for each core that the process is allowed]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    threads: Option<u16>,
    /// The instruction set: auto, avx512, avx2 or portable
    #[arg(long, value_name = "LEVEL", default_value = "auto")]
    simd: Simd,
}

impl Machine {
    /// Counts `parts`, whose shares add up to 1, with a bar if standard error is a terminal.
    pub fn count(&self, job: &Job, parts: Vec<Part>) -> Result<Tally, Error> {
        const STEPS: f64 = 1e12;
        let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {eta} left");
        let bar = ProgressBar::new(STEPS as u64).with_style(style.expect("the template is valid"));
        let threads = self.threads.map_or_else(default_threads, usize::from);
        let tally =
            job.count_parts(parts, self.simd, threads, &|share| bar.inc((share * STEPS) as u64));
        bar.finish_and_clear();
        tally
    }
}

/// Prints a finished job's result, unless it contradicts a published value.
pub(super) fn print_result(
    job: &Job,
    tally: &Tally,
    by: Option<Fields>,
    format: Format,
    out: &mut dyn Write,
) -> Result<(), Error> {
    let comparison = job.compare_published(tally)?;
    comparison.disputed.iter().for_each(|remark| super::note(format_args!("note: {remark}")));
    if let Some(mismatch) = comparison.mismatches.first() {
        return Err(Error::failure(format!(
            "the result contradicts a published value, so it is withheld ({mismatch}); \
             suspect the hardware or the input, and count again with --simd portable"
        )));
    }
    let report = job.report(tally, by, format)?;
    out.write_all(report.text.as_bytes())?;
    out.flush()?;
    report.verdict.into_iter().for_each(super::note);
    Ok(())
}
