//! How both programs start, stop and fail.

use std::fmt;
use std::io::{self, Write};
use std::process::ExitCode;
use std::time::Duration;

use anyhow::Result;
use tokio::signal::unix::{SignalKind, signal};
use tokio_util::sync::CancellationToken;

use crate::logging::{LogFormat, LogOptions};

/// Longer than any run, and short enough that adding it to a clock cannot overflow.
const LONGEST_TIME: Duration = Duration::from_secs(10 * 366 * 24 * 3600);

/// An error in what the user typed, which exits 2.
#[derive(Debug)]
struct Usage(String);

impl fmt::Display for Usage {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for Usage {}

pub fn usage(message: impl fmt::Display) -> anyhow::Error {
    Usage(message.to_string()).into()
}

/// Runs a program's body, and turns its error into a message and an exit code.
pub fn run(
    log: LogOptions,
    mut runtime: tokio::runtime::Builder,
    body: impl Future<Output = Result<()>>,
) -> ExitCode {
    log.install();
    let outcome = match runtime.enable_all().build() {
        Ok(runtime) => {
            let outcome = runtime.block_on(body);
            // A name lookup that hangs must not hold up the exit.
            runtime.shutdown_background();
            outcome
        }
        Err(error) => Err(error.into()),
    };
    let Err(error) = outcome else {
        return ExitCode::SUCCESS;
    };
    let io_error = error.downcast_ref::<io::Error>();
    if io_error.is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    let message = describe(&error);
    match log.log_format {
        LogFormat::Json => tracing::error!("{message}"),
        LogFormat::Text => drop(writeln!(io::stderr(), "error: {message}")),
    }
    ExitCode::from(if error.is::<Usage>() { 2 } else { 1 })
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

/// A token that SIGTERM, Ctrl-C or the time limit cancels.
pub fn stop_request(time_limit: Option<Duration>) -> Result<CancellationToken> {
    let mut terminate = signal(SignalKind::terminate())?;
    let mut interrupt = signal(SignalKind::interrupt())?;
    // A file that reaches a size limit is then a failed write, as on a full disk, and not the end.
    drop(signal(SignalKind::from_raw(rustix::process::Signal::XFSZ.as_raw()))?);
    let stop = CancellationToken::new();
    let trigger = stop.clone();
    tokio::spawn(async move {
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
            () = tokio::time::sleep(time_limit.unwrap_or(LONGEST_TIME)) => {
                tracing::info!("the time limit is reached");
            }
        }
        trigger.cancel();
    });
    Ok(stop)
}

/// Reads a TIME argument: seconds, a time with units, or Slurm's `[DAYS-]HH:MM:SS`.
pub fn parse_time(text: &str) -> Result<Duration, String> {
    let with_units = match text.split(['-', ':']).collect::<Vec<_>>()[..] {
        [seconds] if seconds.parse::<f64>().is_ok() => format!("{seconds}s"),
        [hours, minutes, seconds] if !text.contains('-') => {
            format!("{hours}h {minutes}m {seconds}s")
        }
        [days, hours, minutes, seconds] if text.starts_with(&format!("{days}-")) => {
            format!("{days}d {hours}h {minutes}m {seconds}s")
        }
        _ => text.to_owned(),
    };
    match humantime::parse_duration(&with_units) {
        Ok(time) if !time.is_zero() && time <= LONGEST_TIME => Ok(time),
        _ => Err(
            "write a time above zero and under ten years, such as 90s, 15m, 2h30m or 1-12:00:00"
                .to_owned(),
        ),
    }
}

/// A time for people, in its two largest units.
pub fn format_time(time: Duration) -> String {
    let seconds = time.as_secs();
    let (minutes, hours, days) = (seconds / 60, seconds / 3600, seconds / 86400);
    match seconds {
        0..10 => format!("{:.1}s", time.as_secs_f64()),
        10..60 => format!("{seconds}s"),
        60..3600 => format!("{minutes}m {}s", seconds % 60),
        3600..86400 => format!("{hours}h {}m", minutes % 60),
        _ => format!("{days}d {}h", hours % 24),
    }
}

pub fn host_name() -> String {
    let system = rustix::system::uname();
    system.nodename().to_string_lossy().into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_are_read_with_units_and_in_slurms_form() {
        let seconds = |text| parse_time(text).ok().map(|time| time.as_secs_f64());
        assert_eq!(seconds("90"), Some(90.0));
        assert_eq!(seconds("1.5"), Some(1.5));
        assert_eq!(seconds("500ms"), Some(0.5));
        assert_eq!(seconds("2h30m"), Some(9000.0));
        assert_eq!(seconds("01:02:03"), Some(3723.0));
        assert_eq!(seconds("1-12:00:00"), Some(129_600.0));
        // "10:30" means minutes and seconds to Slurm, and hours and minutes to most people.
        for bad in ["", "0", "-5", "soon", "10:30", "1:2:3:4", "99y", "nan"] {
            assert_eq!(seconds(bad), None, "{bad}");
        }
    }
}
