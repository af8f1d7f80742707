//! What a worker is told when it starts.

use std::path::PathBuf;
use std::time::Duration;

use gapcount::cluster::{Simd, Slice, Task};

/// Sees each slice before it is sent. Tests use it to make a worker slow, wrong or broken.
pub type Hook = fn(&Task, &mut Slice);

pub struct Settings {
    /// If absent, the address in the access file.
    pub address: Option<String>,
    pub access_file: PathBuf,
    pub host: String,
    pub threads: u32,
    pub simd: Simd,
    /// The IDs of the jobs that it may take. With none, any.
    pub jobs: Vec<String>,
    pub give_up_after: Duration,
    /// It leaves once it has had nothing to count for this long.
    pub idle_limit: Option<Duration>,
    /// The worker runs inside the coordinator, which has its own log.
    pub is_quiet: bool,
    pub hook: Option<Hook>,
}
