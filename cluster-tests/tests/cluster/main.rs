//! The coordinator and the worker as real processes, over real sockets, on both stores. Each fault
//! must end in the exact total or a clear refusal.

use gapcount_cluster_tests::cluster::Cluster;
use gapcount_cluster_tests::postgres::PASSWORD;
use gapcount_cluster_tests::process::Process;
use gapcount_cluster_tests::programs;

/// Makes a test on each store of each function that takes a `Cluster`.
macro_rules! on_both_stores {
    ($($test:ident),* $(,)?) => {$(
        mod $test {
            #[test]
            fn sqlite() {
                super::$test(crate::sqlite());
            }

            #[test]
            fn postgres() {
                if let Some(cluster) = crate::postgres() {
                    super::$test(cluster);
                }
            }
        }
    )*};
}

mod checks;
mod commands;
mod coordinator_faults;
mod database_faults;
mod importing;
mod large_results;
mod page_access;
mod postgres_urls;
mod questions;
mod queue;
mod queue_workers;
mod silent_coordinator;
mod slurm_scripts;
mod statistics;
mod stored_format;
mod stored_jobs;
mod stored_queue;
mod stores;
mod storing;
mod strangers;
mod surroundings;
#[path = "../../../semigroup/tests/suite/transcript.rs"]
mod transcript;
mod worker_check;
mod worker_faults;

/// A few hundred tasks, so that a `paced` worker can be interrupted many times.
const JOB: &str = "--genus 26";
/// The published n_26.
const TOTAL: &str = "770832";
/// Minutes of work, in tasks long enough to be stopped midway.
const LONG_JOB: &str = "--genus 72 --algorithm plain-halves";

fn sqlite() -> Cluster {
    Cluster::on_sqlite(programs!())
}

fn postgres() -> Option<Cluster> {
    Cluster::on_postgres(programs!())
}

/// The coordinator prints the right total, and its stored rows prove it. Gives its log.
#[track_caller]
fn assert_exact(cluster: &Cluster, coordinator: &mut Process) -> String {
    cluster.pace.release();
    let exit = coordinator.wait();
    let log = exit.stderr.clone();
    assert!(!log.contains(PASSWORD) && !log.contains("panicked at"), "{log}");
    assert_eq!(exit.success().lines().last(), Some(&*format!("26 {TOTAL}")));
    assert!(cluster.run("verify").success().ends_with(&format!(" {TOTAL}\n")));
    log
}

/// The same, with a healthy worker to do the rest.
#[track_caller]
fn finish(cluster: &Cluster, coordinator: &mut Process) -> String {
    let mut worker = cluster.worker("", "--host-name healthy --job genus-26-algorithm-halves");
    let log = assert_exact(cluster, coordinator);
    worker.wait().success();
    log
}

/// Waits for a job of the queue, whose total must be this and must verify.
#[track_caller]
fn assert_served(cluster: &Cluster, id: &str, total: &str) {
    cluster.pace.release();
    for command in ["submit --wait", "verify"] {
        let printed = cluster.run(&format!("{command} {id}")).success();
        assert!(printed.ends_with(&format!(" {total}\n")), "{printed}");
    }
}

/// Leaves the job part done, with no coordinator running.
fn stop_midway(cluster: &Cluster) {
    let mut coordinator = cluster.start(JOB);
    let _worker = cluster.worker("paced", "");
    cluster.wait_until("tasks_done", |done| done > 5);
    coordinator.end(gapcount_cluster_tests::process::Signal::TERM).unfinished();
}
