//! A real count through the coordinator, Postgres and a worker, beside the same count in one
//! process, and how well the coordinator foretold its end. `GAPCOUNT_BENCH_GENUS` sets the size.

use std::time::{Duration, Instant};

use gapcount::cluster::{Job, Simd, default_threads};

pub fn run() {
    let genus = std::env::var("GAPCOUNT_BENCH_GENUS").unwrap_or_else(|_| "79".to_owned());
    let (id, threads) = (format!("--genus {genus} --algorithm halves"), default_threads());

    // What `semigroup count` does.
    let began = Instant::now();
    let job = Job::from_id(&id).unwrap();
    let total = job.total(&job.count_whole(Simd::best(), threads).unwrap()).unwrap();
    let alone = began.elapsed().as_secs_f64();

    let cluster = crate::cluster();
    let began = Instant::now();
    let mut coordinator = cluster.start(&format!("{id} --double-check 0"));
    let _worker = cluster.worker("", &format!("--threads {threads}"));
    let (mut forecasts, mut asked) = (Vec::new(), Instant::now());
    while coordinator.is_running() {
        std::thread::sleep(Duration::from_millis(20));
        if asked.elapsed() > Duration::from_millis(500) {
            asked = Instant::now();
            let Some(progress) = cluster.progress() else { continue };
            let forecast = progress["fraction_done"].as_f64().zip(progress["eta_seconds"].as_f64());
            forecasts
                .extend(forecast.map(|(done, left)| (done, left, began.elapsed().as_secs_f64())));
        }
    }
    let together = began.elapsed().as_secs_f64();
    assert!(coordinator.wait().success().ends_with(&format!(" {total}\n")));
    println!(
        "  genus {genus}, {threads} threads: {alone:.2} s alone, {together:.2} s as a cluster, ratio {:.3}",
        together / alone
    );
    for mark in [0.1, 0.25, 0.5, 0.75] {
        if let Some((done, left, now)) = forecasts.iter().find(|(done, ..)| *done >= mark) {
            println!(
                "  time left at {:.0}% done: foretold {left:.1} s, true {:.1} s",
                done * 100.0,
                together - now
            );
        }
    }
}
