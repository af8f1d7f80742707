//! Keeps a small job from ending before its test has done what it came for.
//!
//! A `paced` test worker holds each finished task until a file grows, or is gone. The file grows
//! each time that the test asks for progress or polls a process that it has started. So the worker
//! stands still while the test does anything else, however long that takes.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use tempfile::NamedTempFile;

/// Names the file to a worker.
pub const VARIABLE: &str = "TEST_PACE";

#[derive(Clone, Default)]
pub struct Pace(Arc<Mutex<Option<NamedTempFile>>>);

impl Pace {
    /// The file for a worker that starts now.
    pub fn path(&self) -> PathBuf {
        let mut file = self.0.lock().unwrap();
        file.get_or_insert_with(|| NamedTempFile::new().unwrap()).path().to_owned()
    }

    /// Lets each thread of each worker hand in the task that it holds.
    pub fn step(&self) {
        if let Some(file) = &mut *self.0.lock().unwrap() {
            file.write_all(b".").unwrap();
        }
    }

    /// The workers that have started so far go at full speed from now on.
    pub fn release(&self) {
        self.0.lock().unwrap().take();
    }
}

/// The worker's side.
pub fn wait_for_step(file: &Path) {
    let steps = || file.metadata().ok().map(|metadata| metadata.len());
    let before = steps();
    while before.is_some() && steps() == before {
        std::thread::sleep(Duration::from_millis(3));
    }
}
