//! How the `coordinator` and `worker` programs of gapcount start, log, stop and fail. This is not a
//! stable API.
#![doc(hidden)]

mod environment;
mod exit;
mod logging;
mod signals;
mod threads;
mod time;
mod warnings;

pub use environment::state_directory;
pub use exit::{describe, is_usage, run, unfinished, usage};
pub use logging::LogOptions;
pub use signals::{STOP_SIGNALS, stop_request};
pub use threads::THREAD_LIMIT;
pub use time::{format_time, parse_time};
pub use warnings::{Warning, recent_warnings};
