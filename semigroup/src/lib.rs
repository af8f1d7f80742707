//! Counts, lists and examines numerical semigroups.
//!
//! A numerical semigroup is a set of natural numbers that holds 0, is closed under addition and
//! has finitely many gaps. Its genus is the number of gaps.
//!
//! - [`count_by_genus`] and [`count_by_frobenius`] count them.
//! - [`tree`] visits every one of a genus.
//! - [`numerical`] examines a single one, and [`gns`] its generalization to N^d.

mod eliahou;
mod engine;
mod error;
pub mod gns;
mod halves;
mod input;
mod job;
pub mod numerical;
mod picture;
mod report;
mod simd;
pub mod tree;

#[doc(hidden)]
pub mod cli;

pub use error::Error;

use job::{Job, JobOptions};

/// What the coordinator, the worker and the benchmarks are built on. It is no stable interface:
/// those crates pin this one's exact version.
#[doc(hidden)]
pub mod cluster {
    pub use crate::engine::{Part, Runner, Slice, TASK_FORMAT, Tally, Task, check_tiling};
    pub use crate::job::{Algorithm, Comparison, Estimate, Job, JobOptions, default_threads};
    pub use crate::report::{Field, Fields, Format, Report};
    pub use crate::simd::Simd;
}

/// The number of numerical semigroups of each genus from 0 to `genus`, counted on every core.
///
/// ```
/// assert_eq!(gapcount::count_by_genus(6)?, [1, 1, 2, 4, 7, 12, 23]);
/// # Ok::<(), gapcount::Error>(())
/// ```
///
/// # Errors
/// If `genus` is above 128.
pub fn count_by_genus(genus: u32) -> Result<Vec<u128>, Error> {
    let job = Job::new(&JobOptions { genus: Some(genus), ..Default::default() }, None)?;
    job.by_genus(&job.count_whole(simd::Simd::best(), job::default_threads())?)
}

/// The number of numerical semigroups whose largest gap is `frobenius`, counted on every core.
///
/// ```
/// assert_eq!(gapcount::count_by_frobenius(9)?, 21);
/// # Ok::<(), gapcount::Error>(())
/// ```
///
/// # Errors
/// If `frobenius` is 0 or above 240.
pub fn count_by_frobenius(frobenius: u32) -> Result<u128, Error> {
    let job = Job::new(&JobOptions { frobenius: Some(frobenius), ..Default::default() }, None)?;
    job.total(&job.count_whole(simd::Simd::best(), job::default_threads())?)
}
