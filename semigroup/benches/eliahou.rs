//! The Eliahou search against its plain form, on one thread.
//!
//!     cargo bench -p gapcount --bench eliahou -- [GENUS [STRIDE]]
//!
//! The search always does the whole job. The plain form does every STRIDE-th class (m, c), so the
//! ratio printed is a lower bound unless STRIDE is 1. Their finds in those classes must agree.

#[path = "../tests/suite/eliahou/plain.rs"]
mod plain;

use gapcount::cluster::{Job, Simd};
use std::collections::BTreeSet;
use std::time::Instant;

fn main() -> Result<(), gapcount::Error> {
    let mut numbers = std::env::args().filter_map(|argument| argument.parse::<usize>().ok());
    let genus = numbers.next().unwrap_or(100);
    let stride = numbers.next().unwrap_or(if genus > 80 { 13 } else { 1 }).max(1);

    let began = Instant::now();
    let tally =
        Job::from_id(&format!("--genus {genus} --search eliahou"))?.count_whole(Simd::best(), 1)?;
    let search = began.elapsed().as_secs_f64();

    let classes = (2..=genus).flat_map(|m| (3 * m + 1..=2 * genus).map(move |c| (m, c)));
    let classes: Vec<_> = classes.filter(|(m, c)| (c - 1) % m != 0).collect();
    let sample: BTreeSet<_> = classes.iter().copied().step_by(stride).collect();
    let mut outcome = plain::Outcome::default();
    let began = Instant::now();
    for &(m, c) in &sample {
        plain::search(m, c, genus, 0, &mut outcome);
    }
    let plain = began.elapsed().as_secs_f64();

    let keys = tally.iter().map(|(key, _)| key.iter().map(|&item| item as u16).collect::<Vec<_>>());
    let in_sample: BTreeSet<_> =
        keys.filter(|key| sample.contains(&(key[1].into(), key[0].into()))).collect();
    assert_eq!(in_sample, outcome.finds, "the two searches disagree");
    println!("genus {genus}, one thread");
    println!(
        "search: all {} classes, {search:.3} s, {} finds",
        classes.len(),
        tally.iter().count()
    );
    println!(
        "plain: {} classes, {plain:.3} s, {} nodes, the same {} finds there",
        sample.len(),
        outcome.nodes,
        in_sample.len()
    );
    println!("ratio: {}{:.1}", if stride > 1 { "at least " } else { "" }, plain / search);
    Ok(())
}
