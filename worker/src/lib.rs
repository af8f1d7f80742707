//! The `worker` program of gapcount. This is not a stable API.
#![doc(hidden)]

mod cli;
mod hand;
mod pool;
mod reconnect;
mod session;

use std::path::PathBuf;
use std::time::Duration;

use gapcount::cluster::{Simd, Slice, Task};

pub use cli::{command, main};
pub use pool::run_slice;
pub use reconnect::work;

/// Sees each slice before it is sent. Tests use it to make a worker slow, wrong or broken.
pub type Hook = fn(&Task, &mut Slice);

pub struct Settings {
    /// If absent, the address in the access file.
    pub address: Option<String>,
    pub access_file: PathBuf,
    pub host: String,
    pub threads: u32,
    pub simd: Simd,
    /// The ID of the only job to take.
    pub job: Option<String>,
    pub give_up_after: Duration,
    /// The worker runs inside the coordinator, which has its own log.
    pub is_quiet: bool,
    pub hook: Option<Hook>,
}

/// The release and a checksum of this very program, which tells builds of one release apart.
pub fn build() -> String {
    let version = env!("CARGO_PKG_VERSION");
    let checksum = || -> std::io::Result<u32> {
        use std::io::BufRead;
        let file = std::fs::File::open(std::env::current_exe()?)?;
        let mut program = std::io::BufReader::with_capacity(1 << 16, file);
        let mut hasher = crc32fast::Hasher::new();
        while let bytes @ [_, ..] = program.fill_buf()? {
            hasher.update(bytes);
            let length = bytes.len();
            program.consume(length);
        }
        Ok(hasher.finalize())
    };
    static BUILD: std::sync::OnceLock<String> = std::sync::OnceLock::new();
    let describe = || checksum().map_or(version.to_owned(), |sum| format!("{version}+{sum:08x}"));
    BUILD.get_or_init(describe).clone()
}
