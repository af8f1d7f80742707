//! `worker --check`.

use std::fs;

use gapcount_cluster_tests::postgres::free_port;
use gapcount_cluster_tests::process::Signal;
use gapcount_proto::access::Access;

use crate::{JOB, sqlite};

#[test]
fn a_check_names_the_step_that_fails() {
    let (cluster, node, other) = (sqlite(), sqlite(), sqlite());
    let fails_at = |step: &str, arguments: &str| {
        let exit = node.worker("", &format!("--check {arguments}")).wait().refusal(1, step);
        assert!(exit.stdout.ends_with(&format!("FAILED  {step}\n")), "{exit:?}");
    };
    fails_at("access file", "");
    let (mut coordinator, _stranger) = (cluster.start(JOB), other.serve(""));
    let access = cluster.access();
    access.write(&node.access_file()).unwrap();
    fails_at("connection", &format!("--connect 127.0.0.1:{}", free_port()));
    fails_at("certificate", &format!("--connect 127.0.0.1:{}", other.port()));
    let http = &access.coordinator.as_ref().unwrap().http_address;
    fails_at("certificate", &format!("--connect {http}"));
    fails_at("welcome", "--job genus-27-algorithm-halves");

    for (home, news) in [(&node, "it runs the job --genus 26"), (&other, "it serves a queue")] {
        let passed = home.worker("", "--check").wait().success();
        assert!(passed.contains(news) && passed.contains("self-test"), "{passed}");
    }
    assert_eq!(cluster.progress().unwrap()["tasks_done"], 0);

    Access { token: "stale".into(), ..access }.write(&node.access_file()).unwrap();
    fails_at("token", "");
    coordinator.end(Signal::TERM).unfinished();
    fs::copy(cluster.access_file(), node.access_file()).unwrap();
    fails_at("address", "");
}
