//! What every kind of job shares: tasks, tallies, planning, shards, estimates, threads, vectors and
//! bit sets. Nothing here knows what a semigroup is.
//!
//! A job is one ordered [`Tree`], and a [`Task`] is a range of that tree's paths. `traversal` goes
//! through the nodes of a task, `sample` and `plan` cut tasks into pieces of about equal work, and
//! `local` and `ordered` run those pieces on threads.

mod any_tree;
pub(crate) mod bits;
mod cancellable;
mod estimate;
mod interruption;
mod key_counts;
mod local;
mod ordered;
mod plan;
mod pool;
mod sample;
mod settings;
mod shard;
#[allow(unsafe_code)]
pub mod simd;
mod tally;
mod task;
mod traversal;
mod tree;

pub(crate) use any_tree::AnyCountedTree;
pub use any_tree::{Runner, Slice};
pub use estimate::Estimate;
pub use estimate::rounded;
pub(crate) use estimate::{estimate, guessed_core_seconds};
pub(crate) use interruption::is_interrupted;
pub(crate) use key_counts::KeyCounts;
pub(crate) use local::{count_each, count_parts, visit_nodes};
pub(crate) use ordered::{Producer, in_order};
pub use plan::WeightedTask;
pub(crate) use plan::{joined, shards};
pub use settings::{Settings, default_threads};
pub use shard::Shard;
pub(crate) use tally::small_key;
pub use tally::wide_key;
pub use tally::{Minimum, Tally};
pub(crate) use task::{Path, Step};
pub use task::{Task, check_tiling};
pub(crate) use traversal::cover;
pub use tree::Failure;
pub(crate) use tree::{CountedTree, Tree, cost_of_children};

/// The version of the text of tasks and the bytes of tallies. What they mean is up to each tree,
/// which has a version of its own in the job's identity.
pub const TASK_FORMAT: u32 = 1;
