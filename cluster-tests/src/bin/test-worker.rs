//! The `worker` program, with the faults that `TEST_FAULT` lists: `paced`, `lie`, `panic`,
//! `abort`; for a question `wrong-key`, `wrong-sum`, `wrong-find` and `wrong-witness`; and for a search
//! `invent-find` and `drop-finds`.

use std::collections::BTreeMap;
use std::sync::{LazyLock, Mutex, OnceLock};

use gapcount::cluster::{Slice, Tally, Task};
use gapcount_cluster_tests::pace;
use rustix::process::{Signal, getpid, kill_process};

static FAULTS: LazyLock<String> = LazyLock::new(|| std::env::var("TEST_FAULT").unwrap_or_default());

fn misbehave(task: &Task, slice: &mut Slice) {
    if FAULTS.contains("paced") {
        pace::wait_for_step(std::env::var_os(pace::VARIABLE).expect("a pace is named").as_ref());
    }
    let first_key = slice.tally.iter().next().map(|(key, _)| key.to_vec());
    if let Some(key) = first_key.filter(|_| FAULTS.contains("lie")) {
        slice.tally.try_add(&key, 1).expect("the counts are small");
    }
    if FAULTS.contains("wrong-") {
        slice.tally = falsify(&slice.tally);
    }
    if FAULTS.contains("invent-find") {
        // The key of <5,7>|9, whose Eliahou number is not negative.
        slice.tally.try_add(&[9, 5, 7], 1).expect("the counts are small");
    }
    if FAULTS.contains("drop-finds") {
        slice.tally = Tally::default();
    }
    if task.to_string().starts_with("7.30-") {
        assert!(!FAULTS.contains("panic"), "a poisoned task");
        if FAULTS.contains("abort") {
            // As the kernel ends a process that has run out of memory.
            let _ = kill_process(getpid(), Signal::KILL);
        }
    }
}

/// Leaves the total right, and the tally one that the job could have, so only a recount can tell.
fn falsify(honest: &Tally) -> Tally {
    static EARLIER_FIND: OnceLock<Vec<u16>> = OnceLock::new();
    static EARLIER_WITNESSES: Mutex<BTreeMap<String, Vec<u16>>> = Mutex::new(BTreeMap::new());
    let mut tally = Tally::default();
    for (key, count) in honest.iter() {
        let moved = u128::from(FAULTS.contains("wrong-key") && count > 1);
        tally.try_add(key, count - moved).unwrap();
        tally.try_add(&key.iter().map(|item| item + 100).collect::<Vec<_>>(), moved).unwrap();
    }
    for (key, sum) in honest.sums() {
        tally.try_add_sum(key, sum + i128::from(FAULTS.contains("wrong-sum"))).unwrap();
    }
    for (key, least) in honest.minima() {
        // One that it has seen before with that key and value: a true witness, of another task.
        let mut earlier = EARLIER_WITNESSES.lock().unwrap();
        let earlier =
            earlier.entry(format!("{key:?} {}", least.value)).or_insert(least.witness.clone());
        let witness = if FAULTS.contains("wrong-witness") { earlier } else { &least.witness };
        tally.offer_minimum(key, least.value, || witness.clone());
    }
    let mut finds: Vec<_> = honest.finds().collect();
    if let Some(first) = finds.first().filter(|_| FAULTS.contains("wrong-find")) {
        let earlier = &EARLIER_FIND.get_or_init(|| first.to_vec())[..];
        if !finds.contains(&earlier) {
            finds[0] = earlier;
        }
    }
    finds.into_iter().for_each(|find| _ = tally.offer(find, honest.most_finds()));
    tally
}

fn main() -> std::process::ExitCode {
    gapcount_worker::main(if FAULTS.is_empty() { None } else { Some(misbehave) })
}
