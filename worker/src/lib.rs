//! The `worker` program of gapcount. This is not a stable API.
#![doc(hidden)]

mod backoff;
mod check;
mod cli;
mod follower;
mod isolation;
mod job_option;
mod pool;
mod reconnect;
mod session;
mod settings;
mod slice;
mod stream;
mod threads;
mod workload;

pub use cli::{command, main};
pub use isolation::serve_parent;
pub use reconnect::work;
pub use settings::{Hook, Settings};
pub use slice::{attempt_slice, run_slice};
pub use stream::Barred;
