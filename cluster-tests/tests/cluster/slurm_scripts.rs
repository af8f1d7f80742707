//! The batch scripts, with shell functions in place of Slurm. `deploy/slurm/test` runs a real one.

use std::fs;
use std::os::unix::fs::symlink;
use std::process::Command;

use gapcount_cluster_tests::cluster::Cluster;
use gapcount_cluster_tests::process::{Process, Signal};
use gapcount_cluster_tests::programs;

use crate::{JOB, TOTAL, assert_exact, sqlite};

/// `srun` is the body of the function that stands in for it.
fn sbatch(cluster: &Cluster, srun: &str, script: &str, arguments: &[&str]) -> Process {
    let (home, programs) = (cluster.home.path(), programs!());
    fs::create_dir(home.join("bin")).unwrap();
    symlink(programs.coordinator, home.join("bin/coordinator")).unwrap();
    symlink(programs.worker, home.join("bin/worker")).unwrap();
    let mut bash = Command::new("/bin/bash");
    bash.current_dir(home).env_clear().env("GAPCOUNT_HOME", home).env("SLURM_CPUS_PER_TASK", "1");
    bash.env("SLURM_JOB_ID", "1").env("PATH", format!("{}/bin:/usr/bin:/bin", home.display()));
    bash.arg("-c").arg(format!("srun() {{ {srun}; }}; scancel() {{ :; }}; source \"$0\""));
    bash.arg(format!("{}/../deploy/slurm/{script}", env!("CARGO_MANIFEST_DIR")));
    Process::spawn(bash.args(arguments))
}

/// Time passing is what this tests: the coordinator lingers, as it would over a long proof.
#[test]
fn one_failed_worker_does_not_end_a_finished_allocation() {
    let cluster = sqlite();
    let arguments = ["--genus", "26", "--listen", "127.0.0.1:0", "--linger", "3s"];
    let mut job = sbatch(&cluster, "worker; return 1", "allocation.sbatch", &arguments);
    let printed = job.wait().success();
    assert!(printed.ends_with(&format!("{TOTAL}\n")));
    assert_eq!(fs::read_to_string(cluster.home.path().join("gapcount-1.txt")).unwrap(), printed);
}

/// By a signal to the script, or by one that only the workers get.
#[test]
fn a_stopped_allocation_leaves_no_result() {
    for signal in [Some(Signal::TERM), Some(Signal::USR1), None] {
        let srun = match signal {
            Some(_) => "while kill -0 $coordinator; do sleep 0.1; done",
            None => "return 0",
        };
        let (cluster, arguments) = (sqlite(), ["--genus", "26", "--listen", "127.0.0.1:0"]);
        let mut job = sbatch(&cluster, srun, "allocation.sbatch", &arguments);
        job.wait_for_log("workers connect to");
        signal.into_iter().for_each(|signal| job.signal(signal));
        assert_eq!(job.wait().code, Some(75));
        for name in ["gapcount-1.txt", "gapcount-1.txt.unfinished"] {
            assert!(!cluster.home.path().join(name).exists(), "{name}");
        }
    }
}

#[test]
fn an_allocation_whose_workers_all_fail_ends() {
    let (cluster, arguments) = (sqlite(), ["--genus", "26", "--listen", "127.0.0.1:0"]);
    let srun = "worker --time-limit 1s --job genus-27-algorithm-halves; return 1";
    sbatch(&cluster, srun, "allocation.sbatch", &arguments).wait().refusal(1, "the workers failed");
}

#[test]
fn an_array_of_workers_passes_its_options_on_whole() {
    let cluster = sqlite();
    let mut coordinator = cluster.start(JOB);
    let arguments = ["--genus", "26", "--by", "genus, multiplicity"];
    sbatch(&cluster, ":", "workers.sbatch", &arguments).wait().success();
    assert_exact(&cluster, &mut coordinator);
}

#[test]
fn an_allocation_serves_the_queue_and_ends_when_that_is_empty() {
    let (cluster, arguments) = (sqlite(), ["--listen", "127.0.0.1:0", "--idle-limit", "100ms"]);
    let ids = [JOB, "--genus 12"].map(|job| cluster.submit(job));
    let srun = "worker & while kill -0 $coordinator; do sleep 0.1; done; kill $!";
    sbatch(&cluster, srun, "serve.sbatch", &arguments).wait().success();
    assert_eq!(cluster.stages(), ids.map(|id| (id, "done".to_owned())));
}

#[test]
fn a_queue_whose_workers_all_fail_gives_its_nodes_back() {
    let srun = "worker --time-limit 1s --job genus-27-algorithm-halves; return 1";
    let cluster = sqlite();
    let mut job = sbatch(&cluster, srun, "serve.sbatch", &["--listen", "127.0.0.1:0"]);
    job.wait().refusal(1, "the workers failed");
}
