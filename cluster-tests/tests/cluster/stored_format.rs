//! Half-finished databases of each format must open and finish in every later one.
//! Never replace the files in `stored/`: a new format adds its own.

use std::fs;

use gapcount::cluster::{Job, Simd};
use gapcount_cluster_tests::block_on;
use gapcount_cluster_tests::cluster::Cluster;
use gapcount_cluster_tests::probe::{Probe, count, hello};
use gapcount_cluster_tests::process::{Process, Signal};

use crate::{postgres, sqlite};

/// Few classes, each large enough to be cut deep inside.
const STORED_JOB: &str = "--genus 64 --multiplicity 14 --algorithm halves";

/// The recount shows that the stored ranges and keys still mean what they meant.
fn assert_finishes(cluster: &Cluster, finish: fn(&Cluster) -> String) {
    let status: serde_json::Value =
        serde_json::from_str(&cluster.run("status --json").success()).unwrap();
    assert!((0.1..0.9).contains(&status["fraction_done"].as_f64().unwrap()), "{status}");
    assert!(status["checks_open"].as_u64() > Some(0), "{status}");
    let job = Job::from_id(STORED_JOB).unwrap();
    let total = job.total(&job.count_whole(Simd::best(), 1).unwrap()).unwrap();
    let printed = finish(cluster);
    assert!(printed.ends_with(&format!("\n64 {total}\n")), "{printed}");
    cluster.run("verify --recount all").success();
}

fn by_start(cluster: &Cluster) -> String {
    cluster.spawn(&format!("{STORED_JOB} --local")).wait().success()
}

/// The job is in the queue without having been submitted.
fn by_serve(cluster: &Cluster) -> String {
    cluster.serve("--local --idle-limit 1ms").wait().success();
    cluster.run("export").success()
}

fn assert_format_finishes(file: &[u8], dump: &str, finish: fn(&Cluster) -> String) {
    let cluster = sqlite();
    fs::write(cluster.sqlite_file(), file).unwrap();
    assert_finishes(&cluster, finish);
    let Some(cluster) = postgres() else { return };
    cluster.sql(dump);
    assert_finishes(&cluster, finish);
}

#[test]
fn the_first_format_finishes() {
    let file = include_bytes!("../../stored/format-1.sqlite");
    assert_format_finishes(file, include_str!("../../stored/format-1.postgres.sql"), by_start);
}

#[test]
fn the_second_format_finishes() {
    let file = include_bytes!("../../stored/format-2.sqlite");
    assert_format_finishes(file, include_str!("../../stored/format-2.postgres.sql"), by_serve);
}

#[test]
fn the_third_format_finishes() {
    let file = include_bytes!("../../stored/format-3.sqlite");
    assert_format_finishes(file, include_str!("../../stored/format-3.postgres.sql"), by_serve);
}

/// Leaves split tasks, finished and half-done double checks, and results past the checkpoint.
fn half_finish(cluster: &Cluster) {
    let mut coordinator = cluster.start(&format!("{STORED_JOB} --double-check 30"));
    let mut probe = block_on(Probe::join(&cluster.access(), hello())).unwrap();
    let job = probe.job();
    for turn in 0.. {
        let progress = cluster.progress().unwrap();
        if progress["fraction_done"].as_f64() > Some(0.4)
            && progress["checks_open"].as_u64() > Some(1)
        {
            break;
        }
        probe.report(8, Vec::new());
        let tickets = block_on(probe.tickets());
        let outcome = |(place, ticket)| count(&job, ticket, ((place + turn) % 3 == 0).then_some(2));
        block_on(probe.deliver(tickets.iter().enumerate().map(outcome).collect())).unwrap();
    }
    drop(probe);
    coordinator.end(Signal::TERM).unfinished();
}

#[test]
#[ignore = "writes today's formats to the temporary directory, to be added to stored/"]
fn write_todays_formats() {
    let (sqlite, postgres) = (sqlite(), postgres().unwrap());
    half_finish(&sqlite);
    half_finish(&postgres);
    for cluster in [&sqlite, &postgres] {
        cluster.sql("DELETE FROM machines WHERE host LIKE '%(coordinator)'");
    }
    sqlite.sql("VACUUM");
    fs::copy(sqlite.sqlite_file(), std::env::temp_dir().join("format.sqlite")).unwrap();
    let server = postgres.postgres.as_ref().unwrap();
    let options = ["--no-owner", "--rows-per-insert=1000", &server.url()];
    let dump = Process::spawn(server.command("pg_dump").args(options)).wait().success();
    // Settings and psql's own commands differ between versions of Postgres.
    let is_noise = |line: &&str| {
        line.is_empty()
            || ["--", "\\", "SET ", "SELECT "].iter().any(|start| line.starts_with(start))
    };
    let lines: Vec<_> = dump.lines().filter(|line| !is_noise(line)).collect();
    fs::write(std::env::temp_dir().join("format.postgres.sql"), lines.join("\n") + "\n").unwrap();
}
