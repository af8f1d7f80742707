//! What the fault tests and the scale benchmarks share: throwaway servers, child processes, and a
//! worker that is driven by hand. Everything listens on loopback only.

pub mod cluster;
pub mod pace;
pub mod postgres;
pub mod probe;
pub mod process;
pub mod proxy;

use std::time::{Duration, Instant};

/// Long enough for a busy machine. A test that passes never waits this long.
pub const PATIENCE: Duration = Duration::from_secs(90);

/// Polls until `check` gives a value.
#[track_caller]
pub fn wait_for<T>(what: &str, mut check: impl FnMut() -> Option<T>) -> T {
    let began = Instant::now();
    loop {
        if let Some(value) = check() {
            return value;
        }
        assert!(began.elapsed() < PATIENCE, "waited in vain for {what}");
        std::thread::sleep(Duration::from_millis(15));
    }
}

/// Runs asynchronous code from a plain test.
pub fn block_on<T>(future: impl Future<Output = T>) -> T {
    use tokio::runtime::{Builder, Runtime};
    static RUNTIME: std::sync::LazyLock<Runtime> = std::sync::LazyLock::new(|| {
        Builder::new_multi_thread().worker_threads(1).enable_all().build().unwrap()
    });
    RUNTIME.block_on(future)
}
