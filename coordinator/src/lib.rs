//! The `coordinator` program of gapcount. This is not a stable API: the public modules are public
//! for the benchmarks.
#![doc(hidden)]

mod catalog;
mod cli;
pub mod confirmation;
mod display;
pub mod failure;
mod http;
pub mod ledger;
mod lock_file;
mod messages;
mod monitor;
mod open_files;
mod proof;
mod queue;
pub mod records;
mod rpc;
mod run;
pub mod scheduler;
mod speed;
mod spot_check;
mod state_directory;
pub mod store;
mod system;
mod time_left;

pub use cli::{command, main};
