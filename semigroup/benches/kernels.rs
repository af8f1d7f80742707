//! Times the usual kernel beside `listed-halves`, on pieces of a job drawn in proportion to their work.
//!
//!     cargo bench --bench kernels -- '--genus 100' 100 32768    # 100 of 32,768 pieces
//!     cargo bench --bench kernels -- '--frobenius 160' 64 2048
//!
//! Both sides run as programs on one thread, by turns, and must print the same cells for every
//! fourth piece of `listed-halves`.

use gapcount::cluster::{Job, Task, WeightedTask};
use std::process::Command;
use std::time::Instant;

const OURS: &str = env!("CARGO_BIN_EXE_semigroup");

/// What it prints, and its seconds.
fn count(algorithm: &str, options: &str, task: &Task) -> (Vec<u8>, f64) {
    let line = format!("count {options} --algorithm {algorithm} --threads 1 --task {task}");
    let began = Instant::now();
    let output = Command::new(OURS).args(line.split(' ')).output().expect("the program runs");
    assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    (output.stdout, began.elapsed().as_secs_f64())
}

fn main() {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    let options = words.first().map_or("--genus 80", String::as_str);
    let number = |at: usize, usual| words.get(at).map_or(usual, |n| n.parse().expect("a number"));
    let (drawn, pieces) = (number(1, 30), number(2, 512));

    // A piece that was cut for one kernel is no fair sample for the other, so each has its own.
    let [for_listed, for_ours] = ["listed-halves", "halves"].map(|algorithm| {
        let job =
            Job::from_id(&format!("{options} --algorithm {algorithm}")).expect("a plain count");
        draw(&job.split(&Task::whole(), pieces), drawn)
    });
    let (mut theirs, mut ours) = (0.0, 0.0);
    for turn in 0..for_listed.len().max(for_ours.len()) {
        if let Some((task, weight)) = for_listed.get(turn) {
            let (cells, seconds) = count("listed-halves", options, task);
            theirs += weight * seconds;
            if turn % 4 == 0 {
                assert!(cells == count("halves", options, task).0, "the counts of {task} differ");
            }
        }
        ours += for_ours
            .get(turn)
            .map_or(0.0, |(task, weight)| weight * count("halves", options, task).1);
    }
    println!("{options}: {theirs:.0} s against {ours:.0} s, {:.2} times as fast", theirs / ours);
}

/// One task from each of about `count` runs of parts, with how many it stands for.
fn draw(parts: &[WeightedTask], count: usize) -> Vec<(Task, f64)> {
    let mut random = fastrand::Rng::with_seed(1);
    let runs = parts.chunks(parts.len().div_ceil(count));
    runs.map(|run| (run[random.usize(..run.len())].task.clone(), run.len() as f64)).collect()
}
