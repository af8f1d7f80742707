//! How workers of this release and of earlier ones fare under `serve`.

use gapcount_cluster_tests::cluster::Cluster;
use gapcount_cluster_tests::probe::{Probe, hello};
use gapcount_cluster_tests::process::Signal;
use gapcount_cluster_tests::{block_on, wait_for};

use crate::{JOB, LONG_JOB, TOTAL, assert_served, sqlite};

on_both_stores!(the_next_jobs_run_during_a_tail);

/// It greets as a released worker does, and sits on one task of the first job.
fn straggler(cluster: &Cluster) -> Probe {
    let join = || block_on(Probe::join(&cluster.access(), hello())).ok();
    let mut probe = wait_for("the first job", join);
    probe.report(1, Vec::new());
    block_on(probe.tickets());
    probe
}

fn the_next_jobs_run_during_a_tail(cluster: Cluster) {
    let _coordinator = cluster.serve("--lease 1h --double-check 30");
    let early = block_on(Probe::join(&cluster.access(), hello()));
    assert!(early.is_err_and(|status| status.message() == "the queue is empty"));
    let first = cluster.submit(JOB);
    let straggler = straggler(&cluster);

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
    let straggler = straggler(&cluster);
    let mut worker = cluster.worker("", "");
    let results = || cluster.status(&second)["tasks_done"].as_u64().unwrap();
    wait_for("the second job", || (results() > 0).then_some(()));
    drop(straggler);
    assert_served(&cluster, &first, "592");
    assert_eq!(cluster.status(&second)["stage"], "running");

    let exit = worker.end(Signal::TERM);
    assert!(exit.stderr.contains("all work handed back"), "{exit:?}");
}

#[test]
fn an_idle_worker_leaves_and_a_busy_one_stays() {
    let cluster = sqlite();
    let mut coordinator = cluster.serve("");
    let idle = cluster.worker("", "--idle-limit 300ms").wait();
    assert!(idle.stderr.contains("the idle limit is reached"), "{idle:?}");
    idle.success();

    // The job takes this worker longer than its limit.
    let id = cluster.submit(JOB);
    cluster.worker("slow", "--idle-limit 3s").wait().success();
    assert_eq!(cluster.status(&id)["partial_count"], TOTAL);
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
    let mut worker = cluster.worker("slow", "");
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
    let slow = cluster.worker("slow", "--host-name honest");
    cluster.wait_for_results();
    cluster.worker("slow lie", "--host-name liar").wait().refusal(1, "gave a wrong count");
    drop(slow);
    let _fast = cluster.worker("", "--host-name honest");
    assert_served(&cluster, &ids[0], TOTAL);
    assert_served(&cluster, &ids[1], "592");
}
