//! Release 0.1.0 left a half-finished job of every kind in the databases of `stored/0.1.0/`,
//! with tasks cut deep and double checks open. `answers.txt` is what it printed for them.

use std::fs;

use gapcount_cluster_tests::cluster::Cluster;

use crate::transcript::{assert_answers, assert_snapshot};
use crate::{postgres, sqlite};

const ANSWERS: &str = include_str!("../../stored/0.1.0/answers.txt");

fn stored_sqlite() -> Cluster {
    let cluster = sqlite();
    let file = include_bytes!("../../stored/0.1.0/every-kind.sqlite");
    fs::write(cluster.sqlite_file(), file).unwrap();
    cluster
}

fn printed(cluster: &Cluster, command: &str) -> String {
    let exit = match command.strip_prefix("start ") {
        Some(job) => cluster.spawn(&format!("{job} --local --threads 1")).wait(),
        None => cluster.run(command),
    };
    exit.success().replace(cluster.home.path().to_str().unwrap(), "HOME")
}

/// Each job is resumed by the command that began it. The recount shows that the stored ranges and
/// keys still mean what they meant.
fn assert_every_job_resumes(cluster: &Cluster) {
    let jobs = cluster.sql("SELECT COUNT(*) FROM jobs");
    let results = cluster
        .sql("CREATE TABLE released AS SELECT * FROM results; SELECT COUNT(*) FROM released");
    assert_answers(ANSWERS, |command| {
        let result = printed(cluster, command);
        let job = command.strip_prefix("start ").unwrap().trim_end_matches(" --format csv");
        let verified = cluster.run(&format!("verify {job} --recount all")).success();
        assert!(verified.contains("again, 0 differ"), "{verified}");
        result
    });
    assert_eq!(cluster.sql("SELECT COUNT(*) FROM jobs"), jobs, "a job was begun afresh");
    assert_eq!(cluster.sql("SELECT COUNT(*) FROM jobs WHERE finished <> 0"), jobs);
    let kept = "SELECT COUNT(*) FROM released JOIN results USING (job, id, task, tally, machine)";
    assert!(results > jobs && cluster.sql(kept) == results, "a stored result is gone");
}

#[test]
fn every_kind_of_job_resumes_from_sqlite() {
    assert_every_job_resumes(&stored_sqlite());
}

#[test]
fn every_kind_of_job_resumes_from_postgres() {
    let Some(cluster) = postgres() else { return };
    cluster.sql(include_str!("../../stored/0.1.0/every-kind.postgres.sql"));
    assert_every_job_resumes(&cluster);
}

/// `GAPCOUNT_UPDATE=1` writes the snapshot again.
#[test]
fn the_commands_print_as_in_their_snapshot() {
    let cluster = stored_sqlite();
    assert_snapshot("snapshots/commands.txt", |command| printed(&cluster, command));
}

#[test]
fn an_edit_of_a_released_job_does_not_verify() {
    let cluster = stored_sqlite();
    cluster.sql("UPDATE jobs SET options = replace(options, 'genus 50', 'genus 52')");
    cluster.run("verify --genus 52 --multiplicity 12").refusal(1, "options have been edited");
}

#[test]
fn a_queue_runs_every_kind_of_job_from_the_release() {
    let cluster = stored_sqlite();
    cluster.serve("--local --threads 1 --idle-limit 1ms").wait().success();
    assert!(cluster.stages().iter().all(|(_, stage)| stage == "done"));
    assert_answers(ANSWERS, |command| printed(&cluster, &command.replace("start ", "export ")));
}
