//! What asks a program to stop.

use std::io::{self, IsTerminal};
use std::time::Duration;

use anyhow::Result;
use rustix::process::Signal;
use tokio::signal::unix::{SignalKind, signal};
use tokio_util::sync::CancellationToken;

use crate::time::LONGEST_TIME;

/// Besides the usual three, these are what schedulers send as a warning before they kill a job.
pub const STOP_SIGNALS: [Signal; 6] =
    [Signal::TERM, Signal::INT, Signal::HUP, Signal::USR1, Signal::USR2, Signal::XCPU];

/// A token that any of `STOP_SIGNALS` or the time limit cancels.
pub fn stop_request(time_limit: Option<Duration>) -> Result<CancellationToken> {
    let stop = CancellationToken::new();
    for kind in STOP_SIGNALS.into_iter().filter(|&kind| kind != Signal::HUP || !is_under_nohup()) {
        let (mut arrivals, stop) = (signal(SignalKind::from_raw(kind.as_raw()))?, stop.clone());
        tokio::spawn(async move {
            arrivals.recv().await;
            stop.cancel();
        });
    }
    let trigger = stop.clone();
    tokio::spawn(async move {
        let limit = tokio::time::sleep(time_limit.unwrap_or(LONGEST_TIME));
        if trigger.run_until_cancelled(limit).await.is_some() {
            tracing::info!("the time limit is reached");
            trigger.cancel();
        }
    });
    Ok(stop)
}

/// Whether SIGHUP is ignored, which a handler would undo. Where the system does not say, this goes
/// by the terminal: `nohup` takes standard error off it.
fn is_under_nohup() -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    match mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok()) {
        Some(ignored) => ignored >> (Signal::HUP.as_raw() - 1) & 1 == 1,
        None => !io::stderr().is_terminal(),
    }
}

/// A file that reaches a size limit is then a failed write, as on a full disk, and not the end.
pub(crate) fn survive_size_limit() -> Result<()> {
    Ok(signal(SignalKind::from_raw(Signal::XFSZ.as_raw())).map(drop)?)
}
