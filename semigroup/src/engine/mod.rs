//! What every kind of job shares: tasks, slices, planning and threads.
//!
//! A job is one ordered tree, given by a [`Search`]. A [`Task`] is a range of that tree's paths.
//! Nothing here knows what a semigroup is.

mod erased;
mod plan;
mod pool;
mod sample;
mod search;
mod tally;
mod task;
mod walk;

pub(crate) use erased::Engine;
pub use erased::{Runner, Slice};
pub use plan::Part;
pub(crate) use pool::Pool;
pub(crate) use search::Search;
pub use tally::Tally;
pub(crate) use task::{Path, Step};
pub use task::{Task, check_tiling};
pub(crate) use walk::walk;

/// The version of what paths and tally keys mean. Stored tasks and shards depend on every
/// search's tree, so a change to a tree needs a new version, with the old tree kept for old jobs.
pub const TASK_FORMAT: u32 = 1;
