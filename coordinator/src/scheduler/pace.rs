//! How long a task runs, and in how many pieces its rest comes back.
//!
//! Long slices keep the database small and the coordinator idle; short ones lose little when a node
//! dies, and share work out sooner. Every bound grows with the cores, because each slice of each
//! core ends in a result that the coordinator must commit.

use std::time::Duration;

use crate::records::Share;

const SHORTEST_SLICE: Duration = Duration::from_secs(2);
const LONGEST_SLICE: Duration = Duration::from_secs(300);
/// Stopping and splitting a task takes milliseconds, which this keeps negligible.
const LEAST_RUN: Duration = Duration::from_millis(100);
/// The results a second that slices are sized for while every core has work.
const STEADY_RATE: u32 = 500;
/// And while tasks are being split for idle cores.
const BURST_RATE: u32 = 5000;
const MOST_PIECES: u32 = 16;

/// A tenth of the run so far, so that a failure costs a small part of it.
pub(super) fn slice(busy: Duration, cores: u32) -> Duration {
    let by_age = busy / cores.max(1) / 10;
    let by_size = Duration::from_secs(cores.into()) / STEADY_RATE;
    by_age.max(by_size).clamp(SHORTEST_SLICE, LONGEST_SLICE)
}

/// How long a task runs before it can be recalled for an idle core.
pub(super) fn least_run(cores: u32) -> Duration {
    (Duration::from_secs(cores.into()) / BURST_RATE).max(LEAST_RUN)
}

/// Enough pieces that none is above half of one core's part of the work left. While work is
/// plentiful that is one piece, so a slice adds no task to the queue.
pub(super) fn pieces(share: Share, open_share: Share, cores: u32) -> u32 {
    let wanted = 2.0 * f64::from(cores) * share as f64 / open_share.max(1) as f64;
    (wanted.ceil() as u32).clamp(1, MOST_PIECES)
}

/// Enough pieces of each running task to feed the idle cores.
pub(super) fn pieces_for_idle(idle: u32, running: u32) -> u32 {
    (1 + idle.div_ceil(running.max(1))).clamp(2, MOST_PIECES)
}
