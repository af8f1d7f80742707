//! Counts, lists and examines numerical semigroups.
//!
//! A numerical semigroup is a set of natural numbers that holds 0, is closed under addition and
//! has finitely many gaps. Its genus is the number of gaps.
//!
//! - [`Count`] describes and runs any count or search that the `semigroup` command can.
//!   [`count_by_genus`] and [`count_by_frobenius`] are the two plainest.
//! - [`tree`] visits every one of a genus, and [`Sample`] draws them uniformly.
//! - [`numerical`] examines a single one, and [`gns`] its generalization to N^d.
//! - [`Picture`] draws their tree.
//!
//! The default feature `cli` builds the command. Without it the crate needs no terminal library.

#![deny(unsafe_code)]

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

#[doc(inline)]
pub use gapcount_core::{
    Answer, Count, Datum, Error, Estimate, Figure, Format, Formula, Interval, Labels, LineFormat,
    List, Mean, Medium, Merger, Number, Picture, Row, Sample, Settings, Shard, ShardResult, Simd,
    Span, api::gns, model::numerical, routes::walk::tree,
};

/// What the coordinator, the worker and the benchmarks are built on. It is no stable interface:
/// those crates pin this one's exact version.
#[doc(hidden)]
pub mod cluster {
    #[cfg(feature = "cli")]
    pub use crate::cli::{JobOptions, OutputOptions};
    pub use gapcount_core::api::count::{SavedCount, SavedPart, build, find_parts, read_part_file};
    pub use gapcount_core::api::count::{Tabulator, arguments, run_as_script, this_program};
    pub use gapcount_core::engine::simd::Simd;
    pub use gapcount_core::engine::{
        Failure, Runner, Slice, TASK_FORMAT, Tally, Task, WeightedTask,
    };
    pub use gapcount_core::engine::{check_tiling, default_threads};
    pub use gapcount_core::job::{Cells, Comparison, Job, job_name};
    pub use gapcount_core::job::{CountOptions, DefinitionOptions, MatchOptions, TableOptions};
    pub use gapcount_core::output::report::{Format, Mark, escape::csv as csv_cell};
    pub use gapcount_core::routes::halves::{COST_WEIGHTS, time_subclasses};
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
    Ok(Count::of_genus(genus).run()?.rows().iter().map(|row| row.count).collect())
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
    Ok(Count::of_frobenius(frobenius).run()?.total())
}
