//! The coordinator dies, stops, stays away or has a rival.

use std::fs::{self, File};
use std::thread::sleep;
use std::time::{Duration, SystemTime};

use gapcount_cluster_tests::cluster::Cluster;
use gapcount_cluster_tests::postgres::url_at;
use gapcount_cluster_tests::process::{Process, Signal};
use gapcount_cluster_tests::proxy::{Mode, Proxy};
use gapcount_cluster_tests::wait_for;
use gapcount_proto::access::write_private;

use crate::{JOB, LONG_JOB, assert_exact, finish, postgres, sqlite, stop_midway};

on_both_stores!(
    kill_9_loses_no_acknowledged_result,
    kill_9_while_planning_leaves_a_sound_database,
    a_stop_keeps_partial_work_and_says_how_to_resume,
    a_second_coordinator_is_refused,
);

fn kill_9_loses_no_acknowledged_result(cluster: Cluster) {
    let arguments = format!("{JOB} --double-check 30");
    let mut coordinator = cluster.start(&arguments);
    let mut worker = cluster.worker("paced", "");
    for _ in 0..3 {
        let committed = cluster.wait_for_results();
        coordinator.end(Signal::KILL);
        coordinator = cluster.start(&arguments);
        assert!(cluster.wait_until("tasks_done", |_| true) >= committed);
    }
    finish(&cluster, &mut coordinator);
    worker.wait().success();
}

/// The sleep only picks the moment of the kill, and any moment must do. Each start lives a little
/// longer than the last, until one gets through.
fn kill_9_while_planning_leaves_a_sound_database(cluster: Cluster) {
    let mut lifetime = Duration::from_millis(2);
    loop {
        let mut coordinator = cluster.spawn(JOB);
        sleep(lifetime);
        let exit = coordinator.end(Signal::KILL);
        assert_eq!(exit.code, None, "{exit:?}");
        if exit.stderr.contains("workers connect to") {
            break;
        }
        lifetime = lifetime.mul_f64(1.2);
    }
    finish(&cluster, &mut cluster.start(JOB));
}

fn a_stop_keeps_partial_work_and_says_how_to_resume(cluster: Cluster) {
    cluster.start(LONG_JOB).end(Signal::TERM).unfinished();
    // Only a task that is cut in two adds to this.
    let pieces = "SELECT (SELECT COUNT(*) FROM results) + (SELECT COUNT(*) FROM tasks)";
    for signal in [Signal::TERM, Signal::INT, Signal::HUP] {
        let before = cluster.sql(pieces);
        let mut coordinator =
            cluster.start(&format!("{LONG_JOB} --local --threads 3 --double-check 0"));
        cluster.wait_for_results();
        let exit = coordinator.end(signal);
        assert!(exit.stderr.contains("start genus-72-algorithm-plain-halves"), "{exit:?}");
        exit.unfinished();
        assert!(cluster.sql(pieces) > before);
    }
    let verified = cluster.run("verify").refusal(1, "not finished");
    assert!(verified.stdout.contains("no hole or overlap"));
    cluster.spawn(&format!("{JOB} --time-limit 200ms")).wait().unfinished();
    finish(&cluster, &mut cluster.start(JOB));
}

fn a_second_coordinator_is_refused(cluster: Cluster) {
    let mut first = cluster.start(JOB);
    cluster.spawn(JOB).wait().refusal(1, "another coordinator is using");
    cluster.neighbour().spawn("--genus 5").wait().refusal(1, "another coordinator is using");
    finish(&cluster, &mut first);
}

/// A run whose coordinator reaches Postgres through a proxy, and a state directory with a direct way.
struct BehindProxy {
    cluster: Cluster,
    proxy: Proxy,
    first: Process,
    worker: Process,
    rival: Cluster,
}

fn behind_proxy() -> Option<BehindProxy> {
    let mut cluster = postgres()?;
    let rival = cluster.neighbour();
    let proxy = Proxy::to_port(cluster.postgres.as_ref().unwrap().port);
    cluster.url = Some(url_at(proxy.address.port()));
    let (first, worker) = (cluster.start(JOB), cluster.worker("paced", ""));
    cluster.wait_for_results();
    Some(BehindProxy { cluster, proxy, first, worker, rival })
}

#[test]
fn a_coordinator_that_lost_postgres_cannot_write_after_a_takeover() {
    let Some(BehindProxy {
        cluster: _cluster,
        proxy,
        mut first,
        worker: _worker,
        rival: neighbour,
    }) = behind_proxy()
    else {
        return;
    };
    proxy.set(Mode::Cut);
    first.wait_for_log("paused");

    let mut second = neighbour.start(JOB);
    proxy.set(Mode::Relay);
    assert_eq!(first.wait().refusal(1, "taken it over").stdout, "");
    finish(&neighbour, &mut second);
}

/// Here the first keeps its connection, so only the check inside each transaction stops it.
#[test]
fn every_commit_checks_the_owner() {
    let Some(cluster) = postgres() else { return };
    let mut first = cluster.start(JOB);
    let _worker = cluster.worker("paced", "");
    cluster.wait_for_results();
    let committed = cluster.sql("UPDATE owner SET token = 'another'; SELECT COUNT(*) FROM results");
    first.wait().refusal(1, "taken it over");
    assert_eq!(cluster.sql("SELECT COUNT(*) FROM results"), committed);
}

#[test]
fn a_sqlite_file_has_one_owner_among_nodes() {
    let cluster = sqlite();
    stop_midway(&cluster);
    let owner = cluster.sqlite_file().with_added_extension("owner");
    let touch =
        |time| File::options().write(true).open(&owner).unwrap().set_modified(time).unwrap();

    fs::write(&owner, "node17\n1\ntoken\n").unwrap();
    let mut refused = cluster.spawn(JOB);
    refused.wait_for_log("waiting to see");
    wait_for("the refusal", || {
        touch(SystemTime::now());
        (!refused.is_running()).then_some(())
    });
    refused.wait().refusal(1, "a coordinator on node17 is using it");

    touch(SystemTime::now() - Duration::from_secs(3600));
    let mut deposed = cluster.start(JOB);
    fs::remove_file(&owner).unwrap();
    fs::write(&owner, "node18\n1\ntoken\n").unwrap();
    deposed.wait().refusal(1, "taken it over");

    // Nothing touches the file now, so it goes stale while it is watched.
    let mut heir = cluster.spawn(&format!("{JOB} --local"));
    assert!(assert_exact(&cluster, &mut heir).contains("node18 had the database open"));
}

/// Time passing is what this tests.
#[test]
fn workers_give_up_on_a_coordinator_that_stays_away() {
    let cluster = sqlite();
    cluster.worker("", "--give-up-after 200ms").wait().refusal(1, "copy access.json");
    let mut coordinator = cluster.start(JOB);
    let mut worker = cluster.worker("paced", "--give-up-after 1s");
    cluster.wait_for_results();
    coordinator.end(Signal::KILL);
    worker.wait().refusal(1, "giving up after 1.0s");
}

/// The server sees an open connection that says nothing, as when a node loses its power.
#[test]
fn a_successor_takes_postgres_over_from_a_dead_node() {
    let Some(BehindProxy { cluster: _cluster, proxy, mut first, worker, rival: successor }) =
        behind_proxy()
    else {
        return;
    };
    proxy.set(Mode::Silent);
    first.end(Signal::KILL);
    drop(worker);
    assert!(finish(&successor, &mut successor.start(JOB)).contains("a silent coordinator"));
}

#[test]
fn a_suspended_coordinator_keeps_its_sqlite_file() {
    let cluster = sqlite();
    let mut first = cluster.start(JOB);
    first.signal(Signal::STOP);
    cluster.neighbour().spawn(JOB).wait().refusal(1, "another coordinator is using");
    first.signal(Signal::CONT);
    finish(&cluster, &mut first);
}

#[test]
fn an_owner_file_with_no_name_holds_nothing_up() {
    let cluster = sqlite();
    fs::write(cluster.sqlite_file().with_added_extension("owner"), "").unwrap();
    let mut coordinator = cluster.spawn(&format!("{JOB} --local"));
    assert!(!assert_exact(&cluster, &mut coordinator).contains("waiting to see"));
}

#[test]
fn short_commands_on_another_host_do_not_keep_a_coordinator_from_starting() {
    let cluster = sqlite();
    let owner = cluster.sqlite_file().with_added_extension("owner");
    let take_turn = |turn| write_private(&owner, format!("login\n1\n{turn}\n").as_bytes()).unwrap();
    take_turn(0);
    let mut coordinator = cluster.spawn(&format!("{JOB} --local"));
    coordinator.wait_for_log("login had the database open");
    // Time passing is what this tests: together they last longer than one owner is waited for.
    for turn in 1..40 {
        take_turn(turn);
        sleep(Duration::from_millis(100));
    }
    fs::remove_file(&owner).unwrap();
    assert_exact(&cluster, &mut coordinator);
}
