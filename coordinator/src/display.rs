//! Progress for people: a bar on a terminal, plain lines in a log file.

use std::time::{Duration, Instant};

use gapcount_program::format_time;
use gapcount_proto::wire::Progress;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const BAR_STEPS: f64 = 10_000.0;
const FIRST_LINE_INTERVAL: Duration = Duration::from_secs(2);
const LONGEST_LINE_INTERVAL: Duration = Duration::from_secs(60);

pub fn time(seconds: f64) -> String {
    Duration::try_from_secs_f64(seconds).map_or_else(|_| "ages".to_owned(), format_time)
}

/// Rounded down, so that only a finished job shows 100%.
pub fn percent(fraction: f64) -> String {
    format!("{:.2}%", (fraction * 10_000.0).floor() / 100.0)
}

pub fn rate(progress: &Progress) -> String {
    let each_second = 100.0 * progress.fraction_per_second;
    let units = [(1.0, "s"), (60.0, "min"), (3600.0, "h")];
    let found = units.into_iter().find(|(seconds, _)| each_second * seconds >= 0.5);
    let (seconds, unit) = found.unwrap_or(units[2]);
    format!("{:.2}%/{unit}", each_second * seconds)
}

fn summary(progress: &Progress) -> String {
    let name = if progress.id.is_empty() { String::new() } else { format!("{}: ", progress.id) };
    let done = name + &percent(progress.fraction_done);
    if let Some(reason) = &progress.waiting {
        return format!("{done} done, waiting: {reason}");
    }
    let left = progress.eta_seconds.map_or_else(|| "unknown time".to_owned(), time);
    let Progress { workers, threads, .. } = progress;
    format!("{done} done, {}, {left} left, workers {workers}, threads {threads}", rate(progress))
}

/// Runs until it is dropped. `current` gives nothing while no job runs. A job that has its `id` is named.
pub async fn show_progress(current: impl Fn() -> Option<Progress>, is_interactive: bool) {
    if is_interactive {
        let style =
            ProgressStyle::with_template("{bar:20} {wide_msg}").expect("the template is valid");
        let bar = ProgressBar::new(BAR_STEPS as u64)
            .with_style(style)
            .with_finish(ProgressFinish::AndClear);
        loop {
            let progress = current();
            let done = progress.as_ref().map_or(0.0, |progress| progress.fraction_done);
            bar.set_position((done * BAR_STEPS) as u64);
            bar.set_message(progress.as_ref().map_or("the queue is empty".to_owned(), summary));
            tokio::time::sleep(Duration::from_millis(200)).await;
        }
    }
    let started = Instant::now();
    loop {
        let interval = (started.elapsed() / 10).clamp(FIRST_LINE_INTERVAL, LONGEST_LINE_INTERVAL);
        tokio::time::sleep(interval).await;
        current().inspect(|progress| tracing::info!("{}", summary(progress)));
    }
}
