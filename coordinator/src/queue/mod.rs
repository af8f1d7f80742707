//! The queue: what changes it, and what runs it.

mod carving;
mod desk;
mod import;
mod runner;

pub use desk::Desk;
pub use runner::Runner;
