//! Workers die, freeze, stop, repeat themselves and panic.

use gapcount_cluster_tests::block_on;
use gapcount_cluster_tests::cluster::Cluster;
use gapcount_cluster_tests::probe::{Probe, count, hello};
use gapcount_cluster_tests::process::Signal;
use gapcount_cluster_tests::proxy::{Mode, Proxy};

use crate::{JOB, LONG_JOB, assert_exact, finish, sqlite};

on_both_stores!(
    a_killed_workers_tasks_go_out_again_at_once,
    a_frozen_workers_results_count_once,
    a_result_sent_twice_counts_once,
    workers_can_stop_any_number_of_times,
    a_task_that_panics_is_set_aside,
);

/// What Grid Engine, LSF and submitit send before they kill a job.
const WARNINGS: [Signal; 3] = [Signal::USR1, Signal::USR2, Signal::XCPU];

/// The lease is far longer than the test. A paced worker spends its time between finishing a task
/// and sending it, so that is where it dies.
fn a_killed_workers_tasks_go_out_again_at_once(cluster: Cluster) {
    let mut coordinator = cluster.start(&format!("{JOB} --lease 1h"));
    for _ in 0..3 {
        let mut worker = cluster.worker("paced", "");
        cluster.wait_for_results();
        worker.end(Signal::KILL);
    }
    finish(&cluster, &mut coordinator);
}

/// The lease must really run out.
fn a_frozen_workers_results_count_once(cluster: Cluster) {
    let mut coordinator = cluster.start(&format!("{JOB} --lease 1s"));
    let mut frozen = cluster.worker("paced", "");
    cluster.wait_for_results();
    frozen.signal(Signal::STOP);
    coordinator.wait_for_log("its lease ran out");
    let mut other = cluster.worker("paced", "");
    cluster.wait_for_results();
    frozen.signal(Signal::CONT);
    assert_exact(&cluster, &mut coordinator);
    frozen.wait().success();
    other.wait().success();
}

fn a_result_sent_twice_counts_once(cluster: Cluster) {
    let arguments = format!("{JOB} --double-check 0");
    let mut coordinator = cluster.start(&arguments);
    let join = || block_on(Probe::join(&cluster.access(), hello())).unwrap();

    // A lease that never arrives is given again.
    let mut lost = join();
    lost.report(3, Vec::new());
    let tickets = block_on(lost.tickets());
    drop(lost);
    coordinator.wait_for_log("worker left");
    let (mut one, mut other) = (join(), join());
    one.report(3, Vec::new());
    assert_eq!(block_on(one.tickets()), tickets);

    let outcomes: Vec<_> = tickets.iter().map(|ticket| count(&one.job(), ticket, None)).collect();
    let twice = [outcomes.clone(), outcomes.clone()].concat();
    block_on(async { tokio::try_join!(one.deliver(twice), other.deliver(outcomes.clone())) })
        .unwrap();
    coordinator.end(Signal::KILL);
    coordinator = cluster.start(&arguments);
    assert_eq!(cluster.progress().unwrap()["tasks_done"], 3);
    block_on(join().deliver(outcomes)).unwrap();
    assert_eq!(cluster.progress().unwrap()["tasks_done"], 3);
    finish(&cluster, &mut coordinator);
}

fn workers_can_stop_any_number_of_times(cluster: Cluster) {
    let mut coordinator = cluster.start(&format!("{JOB} --double-check 50"));
    for signal in [Signal::TERM, Signal::INT, Signal::HUP].into_iter().chain(WARNINGS) {
        let mut worker = cluster.worker("paced", "");
        cluster.wait_for_results();
        let exit = worker.end(signal);
        assert!(exit.stderr.contains("all work handed back"), "{exit:?}");
        exit.success();
    }
    cluster.worker("paced", "--threads 2 --time-limit 400ms").wait().success();
    finish(&cluster, &mut coordinator);
}

#[test]
fn a_stopped_worker_hands_back_the_front_of_its_task() {
    let cluster = sqlite();
    let mut coordinator = cluster.start(&format!("{LONG_JOB} --double-check 0"));
    // Only a task that is cut in two adds to this.
    let pieces = || {
        let progress = cluster.progress().unwrap();
        progress["tasks_done"].as_u64().unwrap() + progress["tasks_open"].as_u64().unwrap()
    };
    for signal in [Signal::TERM, Signal::USR2] {
        let mut worker = cluster.worker("", "--threads 3");
        cluster.wait_for_results();
        let before = pieces();
        worker.end(signal).success();
        assert!(pieces() > before);
    }

    // With nobody to hand back to, it still exits 0.
    let mut worker = cluster.worker("", "");
    worker.wait_for_log("connected to");
    coordinator.signal(Signal::STOP);
    worker.end(Signal::TERM).success();
}

#[test]
fn a_schedulers_warning_stops_the_coordinator_in_order() {
    let cluster = sqlite();
    let _worker = cluster.worker("paced", "");
    cluster.submit(JOB);
    for signal in WARNINGS {
        let mut coordinator = cluster.serve("");
        cluster.wait_for_results();
        coordinator.end(signal).success();
        assert!(cluster.access().coordinator.is_none(), "it left its address behind");
    }
    finish(&cluster, &mut cluster.start(JOB));
}

/// The lease must really run out.
#[test]
fn both_ends_notice_a_silent_connection() {
    let cluster = sqlite();
    let mut coordinator = cluster.start(&format!("{JOB} --lease 1s"));
    let proxy = Proxy::to_port(cluster.port());
    let mut worker = cluster.worker("paced", &format!("--connect {}", proxy.address));
    cluster.wait_for_results();
    proxy.set(Mode::Silent);
    coordinator.wait_for_log("its lease ran out");
    worker.wait_for_log("silent for 1s");
    proxy.set(Mode::Relay);
    cluster.wait_for_results();
    finish(&cluster, &mut coordinator);
    worker.wait().success();
}

fn a_task_that_panics_is_set_aside(cluster: Cluster) {
    let mut coordinator = cluster.start(JOB);
    let mut worker = cluster.worker("panic", "");
    let exit = coordinator.wait().refusal(1, "there is no final total");
    assert!(exit.stdout.is_empty() && exit.stderr.contains("task 7.30-"), "{exit:?}");
    assert!(exit.stderr.contains("a poisoned task"));
    assert_eq!(worker.wait().code, Some(1));
    assert!(cluster.run("status").success().contains("1 open, 1 set aside"));
    cluster.run("export").refusal(1, "not finished");
    finish(&cluster, &mut cluster.start(JOB));
}

#[test]
fn a_task_that_kills_its_worker_is_set_aside() {
    let cluster = sqlite();
    let mut coordinator = cluster.start(JOB);
    let mut deaths = 0;
    while cluster.worker("abort", "").wait().code.is_none() {
        deaths += 1;
    }
    assert_eq!(deaths, 2);
    let exit = coordinator.wait().refusal(1, "but 1 tasks that were set aside");
    assert!(exit.stderr.contains("task 7.30-") && exit.stderr.contains("killed the process"));
    finish(&cluster, &mut cluster.start(JOB));
}

/// The same heavy tasks are lost each time, and so are counted in isolation in the end.
#[test]
fn any_number_of_preemptions_sets_nothing_aside() {
    let cluster = sqlite();
    let mut coordinator = cluster.start(JOB);
    for _ in 0..10 {
        let mut probe = block_on(Probe::join(&cluster.access(), hello())).unwrap();
        probe.report(4, Vec::new());
        block_on(probe.tickets());
        drop(probe);
        cluster.wait_until("workers", |workers| workers == 0);
    }
    assert!(!finish(&cluster, &mut coordinator).contains("set aside"));
}
