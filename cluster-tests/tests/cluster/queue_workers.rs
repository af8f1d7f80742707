//! How workers fare under `serve`.

use std::time::{Duration, Instant};

use gapcount_cluster_tests::cluster::Cluster;
use gapcount_cluster_tests::probe::{Probe, hello};
use gapcount_cluster_tests::process::Signal;
use gapcount_cluster_tests::{block_on, wait_for};
use gapcount_proto::access::host_name;
use gapcount_proto::wire::Hello;

use crate::{JOB, LONG_JOB, TOTAL, assert_exact, assert_served, sqlite};

on_both_stores!(the_next_jobs_run_during_a_tail);

/// It sits on one task of the job.
fn straggler(cluster: &Cluster, id: &str) -> Probe {
    let hello = || Hello { job: id.to_owned(), ..hello() };
    let join = || block_on(Probe::join(&cluster.access(), hello())).ok();
    let mut probe = wait_for("the first job", join);
    probe.report(1, Vec::new());
    block_on(probe.tickets());
    probe
}

fn the_next_jobs_run_during_a_tail(cluster: Cluster) {
    let _coordinator = cluster.serve("--lease 1h --double-check 30");
    let first = cluster.submit(JOB);
    let straggler = straggler(&cluster, &first);

    let totals = [(12, "592"), (13, "1001"), (14, "1693"), (15, "2857"), (16, "4806")];
    let later = totals.map(|(genus, total)| (cluster.submit(&format!("--genus {genus}")), total));
    let _workers = ["a", "b"].map(|host| cluster.worker("", &format!("--host-name {host}")));
    later.iter().for_each(|(id, total)| assert_served(&cluster, id, total));
    assert_eq!(cluster.status(&first)["stage"], "running");
    drop(straggler);
    assert_served(&cluster, &first, TOTAL);
}

/// The only thread is on a job of minutes when the earlier job's last task comes free.
#[test]
fn an_earlier_job_gets_the_threads_back() {
    let cluster = sqlite();
    let (first, second) = (cluster.submit("--genus 12"), cluster.submit(LONG_JOB));
    let _coordinator = cluster.serve("--lease 1h");
    let straggler = straggler(&cluster, &first);
    let mut worker = cluster.worker("", "");
    let results = || cluster.status(&second)["tasks_done"].as_u64().unwrap();
    wait_for("the second job", || (results() > 0).then_some(()));
    drop(straggler);
    assert_served(&cluster, &first, "592");
    assert_eq!(cluster.status(&second)["stage"], "running");

    let exit = worker.end(Signal::TERM);
    assert!(exit.stderr.contains("all work handed back"), "{exit:?}");
}

/// Time passing is what this tests.
#[test]
fn an_idle_worker_leaves_and_a_busy_one_stays() {
    let cluster = sqlite();
    let mut coordinator = cluster.serve("");
    let idle = cluster.worker("", "--idle-limit 300ms").wait();
    assert!(idle.stderr.contains("the idle limit is reached"), "{idle:?}");
    idle.success();

    // Its thousands of tasks would take this worker minutes.
    let id = cluster.submit("--genus 70");
    let mut busy = cluster.worker("paced", "--idle-limit 5s");
    cluster.wait_for_results();
    let began = Instant::now();
    while began.elapsed() < Duration::from_secs(6) {
        cluster.wait_for_results();
    }
    assert!(busy.is_running());
    cluster.launch(&format!("stop {id}")).wait().success();
    assert!(busy.wait().stderr.contains("the idle limit is reached"));
    coordinator.end(Signal::TERM).success();
    cluster.worker("", "--idle-limit 300ms").wait().success();
}

#[test]
fn a_worker_for_one_job_gets_it_out_of_turn_and_leaves() {
    let cluster = sqlite();
    let (first, second) = (cluster.submit(JOB), cluster.submit("--genus 12"));
    let _coordinator = cluster.serve("");
    cluster.worker("", &format!("--job {second}")).wait().success();
    assert_served(&cluster, &second, "592");
    assert_eq!(cluster.status(&first)["tasks_done"], 0);
    cluster.worker("", "--job '--genus 13'").wait().refusal(1, "submit it first");
}

#[test]
fn a_worker_follows_the_queue_through_a_new_token() {
    let cluster = sqlite();
    let (id, coordinator) = (cluster.submit(JOB), cluster.serve(""));
    let mut worker = cluster.worker("paced", "");
    cluster.wait_for_results();
    cluster.run("replace-token").success();
    coordinator.wait_for_log("worker left");
    assert_served(&cluster, &id, TOTAL);
    worker.end(Signal::TERM).success();
}

#[test]
fn a_liar_leaves_the_queue_and_no_job_keeps_its_counts() {
    let cluster = sqlite();
    let ids = [JOB, "--genus 12"].map(|job| cluster.submit(job));
    let _coordinator = cluster.serve("--double-check 100");
    let paced = cluster.worker("paced", "--host-name honest");
    cluster.wait_for_results();
    cluster.worker("paced lie", "--host-name liar").wait().refusal(1, "gave a wrong count");
    drop(paced);
    let _fast = cluster.worker("", "--host-name honest");
    assert_served(&cluster, &ids[0], TOTAL);
    assert_served(&cluster, &ids[1], "592");
}

#[test]
fn a_coordinator_whose_own_host_is_barred_still_serves_the_others() {
    let bar_this_host = |cluster: &Cluster| {
        let host = host_name();
        cluster.sql(&format!("INSERT INTO findings VALUES (1, 1, '3-4', '{host}', 1)"));
    };
    let cluster = sqlite();
    let ids = [JOB, "--genus 12"].map(|job| cluster.submit(job));
    bar_this_host(&cluster);
    let mut coordinator = cluster.serve("--local --threads 1");
    coordinator.wait_for_log("--local counts no more");
    let _other = cluster.worker("", "--host-name other");
    assert_served(&cluster, &ids[0], TOTAL);
    assert_served(&cluster, &ids[1], "592");
    coordinator.end(Signal::TERM).success();

    // One job has nothing to wait for, unless others are there.
    let cluster = sqlite();
    let id = cluster.submit(JOB);
    bar_this_host(&cluster);
    cluster.spawn(&format!("{id} --local --threads 1")).wait().refusal(1, "--forgive");
    let _other = cluster.worker("", "--host-name other");
    assert_exact(&cluster, &mut cluster.spawn(&format!("{id} --local --threads 1")));
}
