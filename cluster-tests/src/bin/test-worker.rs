//! The `worker` program, with the faults that `TEST_FAULT` lists: `slow`, `lie` and `panic`.

use std::sync::LazyLock;
use std::time::Duration;

use gapcount::cluster::{Slice, Task};

static FAULTS: LazyLock<String> = LazyLock::new(|| std::env::var("TEST_FAULT").unwrap_or_default());

fn misbehave(task: &Task, slice: &mut Slice) {
    // Makes a small job last long enough to be interrupted, without using the CPU.
    if FAULTS.contains("slow") {
        std::thread::sleep(Duration::from_millis(15));
    }
    let first_key = slice.tally.iter().next().map(|(key, _)| key.to_vec());
    if let Some(key) = first_key.filter(|_| FAULTS.contains("lie")) {
        slice.tally.try_add(&key, 1).expect("the counts are small");
    }
    assert!(
        !(FAULTS.contains("panic") && task.to_string().starts_with("7.30-")),
        "a poisoned task"
    );
}

fn main() -> std::process::ExitCode {
    gapcount_worker::main(if FAULTS.is_empty() { None } else { Some(misbehave) })
}
