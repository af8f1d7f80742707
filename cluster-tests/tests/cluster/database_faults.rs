//! The database crashes, fills up, or is not what it should be.

use std::fs;

use gapcount_cluster_tests::cluster::Cluster;
use gapcount_cluster_tests::process::Process;
use gapcount_cluster_tests::wait_for;

use crate::{JOB, finish, postgres, sqlite, stop_midway};

on_both_stores!(a_newer_format_is_refused, a_lost_task_is_noticed_at_the_start);

/// The run says why it stands still, and its worker hears it too. Gives the results so far.
fn assert_paused(cluster: &Cluster, worker: &Process, cause: &str) -> u64 {
    let is_paused = |progress: &serde_json::Value| {
        progress["waiting"].as_str().is_some_and(|why| why.contains(cause))
    };
    let progress = wait_for("the pause", || cluster.progress().filter(is_paused));
    worker.wait_for_log("paused, since the database fails");
    progress["tasks_done"].as_u64().unwrap()
}

fn assert_goes_on(
    cluster: &Cluster,
    coordinator: &mut Process,
    worker: &mut Process,
    committed: u64,
) {
    cluster.wait_until("tasks_done", |done| done > committed);
    assert!(finish(cluster, coordinator).contains("the database works again"));
    worker.wait().success();
}

#[test]
fn postgres_crashes_and_returns() {
    let Some(mut cluster) = postgres() else { return };
    let mut coordinator = cluster.start(JOB);
    let mut worker = cluster.worker("paced", "");
    cluster.wait_for_results();
    cluster.postgres.as_mut().unwrap().crash();
    let committed = assert_paused(&cluster, &worker, "the database fails");
    cluster.postgres.as_mut().unwrap().start();
    assert!(cluster.sql("SELECT COUNT(*) FROM results WHERE round = 0") >= Some(committed as i64));
    assert_goes_on(&cluster, &mut coordinator, &mut worker, committed);
}

/// Filling a real disk needs root, so the server raises the error at the commit, as it would.
#[test]
fn the_disk_of_postgres_fills_and_is_freed() {
    let Some(cluster) = postgres() else { return };
    let mut coordinator = cluster.start(JOB);
    let mut worker = cluster.worker("paced", "");
    cluster.wait_for_results();
    cluster.sql(
        "CREATE FUNCTION fill() RETURNS trigger LANGUAGE plpgsql AS
             $$ BEGIN RAISE disk_full USING MESSAGE = 'No space left on device'; END $$;
         CREATE CONSTRAINT TRIGGER fill AFTER INSERT ON results INITIALLY DEFERRED
             FOR EACH ROW EXECUTE FUNCTION fill()",
    );
    let committed = assert_paused(&cluster, &worker, "No space left on device");
    cluster.sql("DROP TRIGGER fill ON results");
    assert_goes_on(&cluster, &mut coordinator, &mut worker, committed);
}

/// A limit on the size of files makes the writes fail, with no need for root.
#[cfg(target_os = "linux")]
#[test]
fn the_disk_of_sqlite_fills_and_is_freed() {
    use rustix::process::{Resource, Rlimit, getrlimit, prlimit};
    let cluster = sqlite();
    let mut coordinator = cluster.start(JOB);
    let mut worker = cluster.worker("paced", "");
    cluster.wait_for_results();
    let usual = getrlimit(Resource::Fsize);
    prlimit(Some(coordinator.pid()), Resource::Fsize, Rlimit { current: Some(4096), ..usual })
        .unwrap();
    let committed = assert_paused(&cluster, &worker, "disk");
    prlimit(Some(coordinator.pid()), Resource::Fsize, usual).unwrap();
    assert_goes_on(&cluster, &mut coordinator, &mut worker, committed);
}

/// Every command refuses, and a SQLite file stays as it was.
fn assert_refused(cluster: &Cluster, cause: &str) {
    let before = fs::read(cluster.sqlite_file()).ok();
    cluster.spawn(&format!("{JOB} --local")).wait().refusal(1, cause);
    for command in ["status", "export --partial", "verify"] {
        cluster.run(command).refusal(1, cause);
    }
    assert!(fs::read(cluster.sqlite_file()).ok() == before, "the file was changed");
}

#[test]
fn a_damaged_file_is_refused_untouched() {
    let cluster = sqlite();
    stop_midway(&cluster);
    let sound = fs::read(cluster.sqlite_file()).unwrap();
    let mut overwritten = sound.clone();
    overwritten[sound.len() - 8192..].fill(0xA5);
    for damaged in [&overwritten, &sound[..sound.len() / 2], b"genus,count\n0,1\n1,1\n"] {
        fs::write(cluster.sqlite_file(), damaged).unwrap();
        assert_refused(&cluster, "it is damaged");
    }
    fs::write(cluster.sqlite_file(), "").unwrap();
    cluster.sql("CREATE TABLE recipes (name TEXT)");
    assert_refused(&cluster, "belongs to another program");
    fs::write(cluster.sqlite_file(), sound).unwrap();
    finish(&cluster, &mut cluster.start(JOB));
}

fn a_newer_format_is_refused(cluster: Cluster) {
    stop_midway(&cluster);
    cluster.sql("UPDATE jobs SET task_format = 99");
    assert_refused(&cluster, "task format 99");
    cluster.sql("UPDATE _sqlx_migrations SET version = 1000 + version");
    assert_refused(&cluster, "from a newer release");
}

fn a_lost_task_is_noticed_at_the_start(cluster: Cluster) {
    stop_midway(&cluster);
    cluster.sql("DELETE FROM tasks WHERE id = (SELECT MAX(id) FROM tasks WHERE round = 0)");
    cluster.spawn(JOB).wait().refusal(1, "do not make up the job");
    cluster.run("verify").refusal(1, "a hole");
}

/// Time passing is what this tests: the pause is longer than the worker waits for a lost coordinator.
#[test]
fn workers_outwait_a_long_pause() {
    let Some(mut cluster) = postgres() else { return };
    let mut coordinator = cluster.start(JOB);
    let mut worker = cluster.worker("paced", "--give-up-after 1s");
    cluster.wait_for_results();
    cluster.postgres.as_mut().unwrap().crash();
    let committed = assert_paused(&cluster, &worker, "the database fails");
    std::thread::sleep(std::time::Duration::from_secs(3));
    cluster.postgres.as_mut().unwrap().start();
    assert_goes_on(&cluster, &mut coordinator, &mut worker, committed);
}
