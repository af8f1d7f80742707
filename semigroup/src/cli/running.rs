//! What the commands that run a whole job share: threads, the progress bar and the answer.

use gapcount_core::{Answer, Error, Settings, Simd};
use indicatif::{ProgressBar, ProgressStyle};
use std::io::Write;

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub(super) struct Machine {
    /// How many threads [default: one for each core that the process is allowed]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    threads: Option<u16>,
    /// The instruction set: auto, avx512, avx512bw, avx2, neon or portable
    #[arg(long, value_name = "LEVEL", default_value = "auto")]
    simd: Simd,
}

impl Machine {
    pub fn settings(&self) -> Settings<'static> {
        Settings::new().simd(self.simd).threads(self.threads.map_or(0, usize::from))
    }

    /// Runs `work`, with a bar if standard error is a terminal.
    pub fn with_progress<T>(&self, work: impl FnOnce(&Settings) -> T) -> T {
        const STEPS: f64 = 1e12;
        let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {eta} left");
        let bar = ProgressBar::new(STEPS as u64).with_style(style.expect("the template is valid"));
        let show = |fraction: f64| bar.set_position((fraction * STEPS) as u64);
        let outcome = work(&self.settings().progress(&show));
        bar.finish_and_clear();
        outcome
    }
}

/// Prints `text`, which is a rendering of `answer`, and what is to be said about it.
pub(super) fn print_answer(answer: &Answer, text: &str, out: &mut dyn Write) -> Result<(), Error> {
    answer.remarks().iter().for_each(|remark| super::note(format_args!("note: {remark}")));
    out.write_all(text.as_bytes())?;
    out.flush()?;
    answer.verdict().into_iter().for_each(super::note);
    Ok(())
}
