//! Times uniform samples beside the count of the same semigroups, on every core.
//!
//!     cargo bench -p gapcount --bench sample            # the three cases below
//!     cargo bench -p gapcount --bench sample -- 70 500  # 500 draws at genus 70

use gapcount::{Count, Sample};
use std::time::Instant;

const MOST_SECONDS_AT_60: f64 = 60.0;
const MOST_RATIO_AT_80: f64 = 5.0;
const MOST_RATIO_OF_ESTIMATE: f64 = 2.0;

/// The seconds of the sample, and those over the count's.
fn compare(genus: u32, draws: usize) -> (f64, f64) {
    let began = Instant::now();
    let total = Count::of_genus(genus).run().expect("a count").total();
    let counting = began.elapsed().as_secs_f64();
    let sample = Sample::of_genus(genus).seed(1).draw(draws).expect("a sample");
    let drawing = began.elapsed().as_secs_f64() - counting;
    assert!(sample.len() == draws && sample.iter().all(|s| s.genus() == u64::from(genus)));
    let ratio = drawing / counting;
    println!(
        "genus {genus}: counting {total} takes {counting:.2} s, and drawing {draws} takes {drawing:.2} s, \
         {ratio:.2} times as long"
    );
    (drawing, ratio)
}

/// The seconds of `count --sample` over those of the count, which runs before and after it.
fn compare_estimate(genus: u32, draws: u32) -> f64 {
    let count = Count::of_genus(genus);
    let [before, sample, after] =
        [count.clone(), count.clone().sample(draws).mean("buchweitz"), count].map(|count| {
            let began = Instant::now();
            count.run().expect("a count");
            began.elapsed().as_secs_f64()
        });
    let ratio = 2.0 * sample / (before + after);
    println!(
        "genus {genus}: --sample {draws} takes {sample:.2} s, {ratio:.2} times as long as the count"
    );
    ratio
}

fn main() {
    let numbers: Vec<u32> = std::env::args().filter_map(|word| word.parse().ok()).collect();
    if let [genus, draws] = numbers[..] {
        compare(genus, draws as usize);
    } else {
        assert!(compare(60, 20_000).0 < MOST_SECONDS_AT_60);
        assert!(compare(80, 1000).1 <= MOST_RATIO_AT_80);
        assert!(compare_estimate(80, 100_000) <= MOST_RATIO_OF_ESTIMATE);
    }
}
