//! The machine's limits, and what its users do to a run's files. Each message must name its cause.

use std::fs;
use std::os::unix::fs::{MetadataExt, chown};
use std::thread::sleep;
use std::time::Duration;

use gapcount_cluster_tests::cluster::Cluster;
use gapcount_cluster_tests::probe::{Probe, hello};
use gapcount_cluster_tests::process::Signal;
use gapcount_cluster_tests::{block_on, postgres::free_port};
use gapcount_proto::access::host_name;
use gapcount_proto::client::open_any;
use sqlx::{Connection, SqliteConnection, sqlite::SqliteConnectOptions};

use crate::{JOB, finish, sqlite, stop_midway};

#[cfg(target_os = "linux")]
#[test]
fn under_nohup_a_closed_terminal_stops_nothing() {
    let cluster = sqlite();
    let mut coordinator = cluster.spawn_after("trap '' HUP", JOB);
    let mut worker = cluster.worker_after("trap '' HUP; export TEST_FAULT=paced", "--threads 1");
    coordinator.wait_for_log("worker joined");
    coordinator.signal(Signal::HUP);
    worker.signal(Signal::HUP);
    finish(&cluster, &mut coordinator);
    assert!(worker.wait().stderr.contains("the job is done"));
}

#[test]
fn at_the_limit_on_open_files_only_the_extra_workers_are_turned_away() {
    let cluster = sqlite();
    let mut coordinator = cluster.start_with_file_limit(&format!("{JOB} --lease 1h"), 64);
    let join = |_| block_on(Probe::join(&cluster.access(), hello()));
    let (inside, outside): (Vec<_>, Vec<_>) = (0..80).map(join).partition(Result::is_ok);
    assert!(inside.len() >= 20 && !outside.is_empty());
    assert!(outside.iter().all(|s| s.as_ref().is_err_and(|s| s.message().contains("64 files"))));

    let mut extra = cluster.worker("", "--give-up-after 1s");
    extra.wait_for_log("ulimit -Hn");
    cluster.wait_until("workers", |workers| workers == inside.len() as u64);
    assert!(!coordinator.log().contains("worker left"));
    drop(inside);
    assert!(!finish(&cluster, &mut coordinator).contains("paused"));
    extra.wait().success();
}

#[test]
fn a_deleted_state_directory_is_named() {
    let cluster = sqlite();
    let mut coordinator = cluster.start(JOB);
    fs::remove_file(cluster.access_file()).unwrap();
    coordinator.wait_for_log("access.json has been deleted");
    fs::remove_file(cluster.sqlite_file()).unwrap();
    fs::remove_dir_all(cluster.home.path()).unwrap();
    coordinator.wait().refusal(1, "deleted or moved");
}

#[test]
fn status_says_when_the_job_is_being_planned() {
    let cluster = sqlite();
    let mut coordinator = cluster.spawn("--genus 128");
    coordinator.wait_for_log("planning the job");
    coordinator.signal(Signal::STOP);
    let status = cluster.run("status").success();
    assert!(status.contains("--genus 128") && status.contains("is planning"), "{status}");
}

/// A limit on the size of files stands in for the full disk.
#[test]
fn a_full_disk_stops_no_reader_and_a_full_output_is_named() {
    let cluster = sqlite();
    stop_midway(&cluster);
    for command in ["status", "jobs", "export --partial", "export --partial --tasks"] {
        assert_eq!(
            cluster.run_after("ulimit -f 0", command).success(),
            cluster.run(command).success()
        );
        if cfg!(target_os = "linux") {
            cluster.run_after("exec >/dev/full", command).refusal(1, "standard output");
        }
    }
    finish(&cluster, &mut cluster.start(JOB));
}

/// Root has no limit on threads, but none can have such a stack either.
#[test]
fn the_limit_on_threads_is_named() {
    let (cluster, setup) = (sqlite(), "export RUST_MIN_STACK=1000000000000000");
    cluster.spawn_after(setup, JOB).wait().refusal(1, "ulimit -u");
    cluster.worker_after(setup, "").wait().refusal(1, "ulimit -u");
}

fn lock_the_database(cluster: &Cluster) -> SqliteConnection {
    let options = SqliteConnectOptions::new().filename(cluster.sqlite_file());
    let mut connection = block_on(SqliteConnection::connect_with(&options)).unwrap();
    block_on(sqlx::raw_sql("BEGIN EXCLUSIVE").execute(&mut connection)).unwrap();
    connection
}

#[test]
fn another_program_that_holds_the_file_is_not_taken_for_a_coordinator() {
    let cluster = sqlite();
    stop_midway(&cluster);
    let _other = lock_the_database(&cluster);
    cluster.spawn(JOB).wait().refusal(1, "another program has it locked");
}

/// Time passing is what this tests: they keep the file locked for longer than one owner is waited for.
#[test]
fn commands_that_take_turns_are_waited_for() {
    let cluster = sqlite();
    cluster.submit("--genus 5");
    let others = lock_the_database(&cluster);
    let owner = cluster.sqlite_file().with_added_extension("owner");
    let mut waiting = ["submit --genus 6", "jobs"].map(|command| cluster.launch(command));
    for turn in 0..50 {
        fs::write(&owner, format!("{}\n{}\nturn {turn}\n", host_name(), std::process::id()))
            .unwrap();
        sleep(Duration::from_millis(100));
    }
    block_on(others.close()).unwrap();
    for command in &mut waiting {
        assert!(command.wait().success().contains("genus"));
    }
    assert!(!owner.exists());
}

#[test]
fn a_dead_nodes_lock_on_the_state_directory_is_passed_over() {
    let cluster = sqlite();
    let path = cluster.home.path().join("coordinator.lock");
    fs::write(&path, "node17\n").unwrap();
    let stale = fs::File::options().write(true).open(&path).unwrap();
    stale.lock().unwrap();
    stale.set_modified(std::time::UNIX_EPOCH).unwrap();
    finish(&cluster, &mut cluster.start(JOB));
}

#[test]
fn a_names_second_address_is_tried() {
    let cluster = sqlite();
    let _coordinator = cluster.start(JOB);
    let sockets = [free_port(), cluster.port()].map(|port| ([127, 0, 0, 1], port).into());
    assert!(block_on(open_any(sockets[..1].to_vec(), &cluster.access())).is_err());
    assert!(block_on(open_any(sockets.to_vec(), &cluster.access())).is_ok());
}

#[test]
fn a_token_that_root_replaces_stays_readable_by_its_owner() {
    let cluster = sqlite();
    cluster.start(JOB).end(Signal::TERM).unfinished();
    // Only root can give the file away, and for anyone else the owner cannot change.
    let _ = chown(cluster.access_file(), Some(65534), Some(65534));
    let owner = || fs::metadata(cluster.access_file()).unwrap().uid();
    let (token, before) = (cluster.access().token, owner());
    cluster.run("replace-token").success();
    assert!(cluster.access().token != token && owner() == before);
}

#[test]
fn a_worker_keeps_to_the_cpus_that_slurm_gave_it() {
    let cluster = sqlite();
    let _coordinator = cluster.start(JOB);
    cluster.worker_after("export SLURM_CPUS_PER_TASK=1", "").wait_for_log("threads 1,");
}
