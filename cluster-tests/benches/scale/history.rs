//! Whether a long past slows the coordinator: 10 million stored results beside 10,000.

use std::path::Path;
use std::time::Instant;

use gapcount_cluster_tests::block_on;
use gapcount_cluster_tests::cluster::Cluster;
use gapcount_cluster_tests::probe::{Probe, hello};
use gapcount_cluster_tests::process::Signal;
use gapcount_coordinator::ledger::Sums;
use gapcount_coordinator::store::{Claim, Location, Purpose, Store};

use crate::load::{JOB, made_up_outcome, real_tallies};
use crate::median;

/// Nearly the most that can follow a checkpoint, so the restart is the slowest there is.
const PAST_CHECKPOINT: usize = 48_000;

/// Fills the table with rows that a checkpoint covers, as a long run leaves it. Their tallies are
/// empty and their checksums wrong, so reading even one would stop the coordinator.
fn fill(cluster: &Cluster, results: u64) {
    cluster.start(JOB).end(Signal::TERM).unfinished();
    cluster.sql(&format!(
        "INSERT INTO results SELECT 1, id, 0, 0, 0, 0, 1, 1, 1, 0, '1-2', '' FROM generate_series(1, {results}) id"
    ));
    cluster.sql("CHECKPOINT");
    block_on(async {
        let location = Location::new(cluster.url.as_deref(), Path::new("")).unwrap();
        let mut store = Store::acquire(&location, Claim::new(Purpose::Change)).await.unwrap();
        let row = store.database.jobs().await.unwrap().remove(0);
        let sums = Sums { last_result: results, tasks_done: results, ..Sums::default() };
        store.save_checkpoint(&row, &sums).await.unwrap();
        store.close().await;
    });
}

fn milliseconds(work: impl FnOnce()) -> f64 {
    let began = Instant::now();
    work();
    began.elapsed().as_secs_f64() * 1e3
}

/// The median lease and progress query, the commits, and a restart after `kill -9`.
fn measure(results: u64, tallies: &[Vec<u8>]) -> [f64; 4] {
    let (cluster, arguments) = (crate::cluster(), format!("{JOB} --double-check 0"));
    fill(&cluster, results);
    let mut coordinator = cluster.start(&arguments);
    let mut probe = block_on(Probe::join(&cluster.access(), hello())).unwrap();
    let mut outcomes = Vec::new();
    let mut exchange = |capacity| {
        probe.report(capacity, std::mem::take(&mut outcomes));
        let tickets = block_on(probe.tickets()).into_iter();
        outcomes.extend(
            tickets.map(|ticket| made_up_outcome(ticket, fastrand::choice(tallies).unwrap())),
        );
    };
    let lease = median((0..1000).map(|_| milliseconds(|| exchange(1))).collect());
    let query =
        median((0..1000).map(|_| milliseconds(|| drop(cluster.progress().unwrap()))).collect());
    let commits = milliseconds(|| {
        (0..PAST_CHECKPOINT / 500).for_each(|_| exchange(500));
        cluster.wait_until("tasks_done", |done| done >= results + PAST_CHECKPOINT as u64);
    });
    coordinator.end(Signal::KILL);
    [lease, query, commits, milliseconds(|| coordinator = cluster.start(&arguments))]
}

pub fn run() {
    let tallies = real_tallies();
    let (few, many) = (measure(10_000, tallies), measure(10_000_000, tallies));
    println!("  milliseconds          10,000 results   10 million   ratio");
    let names = ["lease", "progress query", "48,000 commits", "restart"];
    for ((name, few), many) in names.into_iter().zip(few).zip(many) {
        println!("  {name:20} {few:15.3} {many:12.3} {:7.2}", many / few);
    }
}
