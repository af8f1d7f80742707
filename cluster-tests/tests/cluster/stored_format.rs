//! Half-finished databases of each format must open and finish in every later one.
//! Never replace the files in `stored/`: a new format adds its own.

use std::fs;

use gapcount::cluster::{Job, Simd};
use gapcount_cluster_tests::cluster::Cluster;

use crate::storing::{half_finish, save_postgres, save_sqlite};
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

#[test]
fn the_fourth_format_finishes() {
    let file = include_bytes!("../../stored/format-4.sqlite");
    assert_format_finishes(file, include_str!("../../stored/format-4.postgres.sql"), by_serve);
}

#[test]
#[ignore = "writes today's formats to the temporary directory, to be added to stored/"]
fn write_todays_formats() {
    let (sqlite, postgres) = (sqlite(), postgres().unwrap());
    for cluster in [&sqlite, &postgres] {
        half_finish(cluster, STORED_JOB);
        cluster.sql("DELETE FROM machines WHERE host LIKE '%(coordinator)'");
    }
    save_sqlite(&sqlite, &std::env::temp_dir().join("format.sqlite"));
    save_postgres(&postgres, &std::env::temp_dir().join("format.postgres.sql"));
}
