//! A coordinator that says nothing may be dead, or only suspended, as Slurm does it.

use std::fs::{self, File};
use std::path::PathBuf;
use std::time::{SystemTime, UNIX_EPOCH};

use gapcount_cluster_tests::cluster::Cluster;
use gapcount_cluster_tests::process::Signal;
use gapcount_cluster_tests::wait_for;

use crate::{JOB, finish, postgres, sqlite};

fn files(cluster: &Cluster) -> Vec<(PathBuf, Vec<u8>, SystemTime)> {
    let paths = fs::read_dir(cluster.home.path()).unwrap().map(|entry| entry.unwrap().path());
    let with_state = |path: PathBuf| {
        let (bytes, time) = (fs::read(&path).unwrap(), path.metadata().unwrap().modified());
        (path, bytes, time.unwrap())
    };
    let mut files: Vec<_> = paths.map(with_state).collect();
    files.sort();
    files
}

#[test]
fn commands_on_another_host_leave_a_suspended_coordinator_its_file() {
    let cluster = sqlite();
    let mut coordinator = cluster.start(JOB);
    let worker = cluster.worker("paced", "");
    let committed = cluster.wait_for_results();
    drop(worker);
    coordinator.signal(Signal::STOP);
    // As another host sees it, long after.
    let owner = cluster.sqlite_file().with_added_extension("owner");
    let own = fs::read_to_string(&owner).unwrap();
    fs::write(&owner, format!("node17\n{}", own.split_once('\n').unwrap().1)).unwrap();
    File::open(&owner).unwrap().set_modified(UNIX_EPOCH).unwrap();

    let (before, elsewhere) = (files(&cluster), cluster.neighbour());
    assert!(elsewhere.status("")["tasks_done"].as_u64() >= Some(committed));
    for command in ["jobs", "export --partial", "export --partial --tasks"] {
        elsewhere.run(command).success();
    }
    elsewhere.run("verify").refusal(1, "not finished");
    for writer in [elsewhere.launch("submit --genus 5"), elsewhere.spawn(JOB)] {
        writer.wait_for_log("waiting for the disk to drop the lock of node17");
    }
    assert!(files(&cluster) == before, "a file was changed");

    fs::write(&owner, own).unwrap();
    coordinator.signal(Signal::CONT);
    finish(&cluster, &mut coordinator);
}

#[test]
fn a_command_does_not_end_a_suspended_coordinators_session() {
    let Some(cluster) = postgres() else { return };
    let mut coordinator = cluster.start(JOB);
    coordinator.signal(Signal::STOP);
    let submission = cluster.neighbour();
    let submission = submission.launch("submit --genus 5");
    // Time passing is what this tests: a successor would have ended it by then.
    let silent = "SELECT COUNT(*) FROM pg_stat_activity WHERE state_change < now() - interval '22 s' \
        AND application_name LIKE 'gapcount coordinator%'";
    wait_for("a long silence", || cluster.sql(silent).filter(|&sessions| sessions == 1));
    drop(submission);
    coordinator.signal(Signal::CONT);
    finish(&cluster, &mut coordinator);
}

#[test]
fn a_command_gives_up_on_a_coordinator_that_falls_silent_during_a_call() {
    let Some(cluster) = postgres() else { return };
    let mut coordinator = cluster.serve("");
    cluster.sql(
        "CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS
             $$ BEGIN PERFORM pg_sleep(3600); RETURN NULL; END $$;
         CREATE TRIGGER stall AFTER INSERT ON jobs EXECUTE FUNCTION stall()",
    );
    let mut submission = cluster.launch("submit --genus 5");
    let stalled = "SELECT COUNT(*) FROM pg_stat_activity WHERE wait_event = 'PgSleep'";
    wait_for("the call", || cluster.sql(stalled).filter(|&sessions| sessions == 1));
    coordinator.signal(Signal::STOP);
    submission.wait().refusal(1, "stopped answering");
}
