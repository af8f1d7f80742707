//! The mathematics of gapcount, and all its kernels. This is not a stable interface: the crate
//! `gapcount` exports what is, and adds the `semigroup` command.
//!
//! The modules are layers, and each imports only from those above it in this list.

#![deny(unsafe_code)]

/// The one error type.
pub mod error;

/// Tasks, tallies, threads, vectors and bit sets. It knows no semigroups.
pub mod engine;

/// One semigroup: its invariants, and how people write it.
pub mod model;

/// The expressions of `--where`, `--by` and `--mean`.
pub mod language;

/// Tables, lists and pictures.
pub mod output;

/// What a job asks, its stored identity and its answer, whatever counts it.
pub mod job;

/// The algorithms, and the choice among them.
pub mod routes;

/// What a Rust program calls: `Count`, `Sample` and their like.
pub mod api;

pub use api::count::{Count, List, Merger, ShardResult};
pub use api::{evaluate::Formula, sample::Sample};
pub use engine::simd::Simd;
pub use engine::{Estimate, Settings, Shard};
pub use error::Error;
pub use job::{Answer, Span};
pub use language::Datum;
pub use output::picture::{Labels, Medium, Picture};
pub use output::report::{Figure, Format, Interval, LineFormat, Mean, Number, Row};
