//! The queue: what changes it, and what runs it.

mod editor;
mod import;
mod range_fitting;
mod runner;

pub use editor::QueueEditor;
pub use runner::Runner;
