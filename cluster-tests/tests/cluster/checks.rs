//! Wrong answers from good-looking workers, and rows changed behind the coordinator's back.

use gapcount_cluster_tests::cluster::Cluster;
use gapcount_cluster_tests::process::Signal;

use crate::{JOB, assert_exact, finish, sqlite, stop_midway};

on_both_stores!(
    a_liar_is_named_and_all_its_work_is_redone,
    a_liar_that_checked_itself_is_caught_after_it_has_left,
    verify_finds_tampered_rows,
    an_edited_job_is_refused
);

/// The liar works unchecked at first, so only the recount of all its results can put them right.
fn a_liar_is_named_and_all_its_work_is_redone(cluster: Cluster) {
    let mut coordinator = cluster.start(&format!("{JOB} --double-check 0"));
    let mut liar = cluster.worker("paced lie", "--host-name liar");
    cluster.wait_until("tasks_done", |done| done > 5);
    coordinator.end(Signal::TERM).unfinished();
    liar.end(Signal::TERM).success();

    // With just two hosts, the third count is the coordinator's.
    let mut coordinator = cluster.start(&format!("{JOB} --double-check 100"));
    let _honest = cluster.worker("paced", "--host-name honest");
    coordinator.wait_for_log("worker joined: honest");
    cluster
        .worker("paced lie", "--host-name liar")
        .wait()
        .refusal(1, "the host liar gave a wrong count");
    let log = finish(&cluster, &mut coordinator);
    assert!(log.contains("host liar is at fault") && !log.contains("host honest is"), "{log}");
    assert_eq!(cluster.sql(RESULTS_OF_THE_LIAR), Some(0));
    let verified = cluster.run("verify --recount all").success();
    assert!(verified.contains("host liar is at fault") && verified.contains("again, 0 differ"));
}

const RESULTS_OF_THE_LIAR: &str = "SELECT COUNT(*) FROM results JOIN machines ON machines.id = machine \
    WHERE host = 'liar' AND round = 0";

#[test]
fn a_third_host_settles_a_disagreement_and_a_repaired_host_can_return() {
    let cluster = sqlite();
    let arguments = format!("{JOB} --double-check 100");
    let mut coordinator = cluster.start(&arguments);
    let honest =
        [cluster.worker("paced", "--host-name a"), cluster.worker("paced", "--host-name b")];
    cluster.wait_until("workers", |workers| workers == 2);
    cluster.worker("paced lie", "--host-name liar").wait().refusal(1, "--forgive");
    drop(honest);
    coordinator.end(Signal::KILL);

    coordinator = cluster.start(&arguments);
    cluster.worker("", "--host-name liar").wait().refusal(1, "--forgive");
    coordinator.end(Signal::TERM).unfinished();
    coordinator = cluster.start(&format!("{arguments} --forgive liar"));
    cluster.worker("", "--host-name liar").wait().success();
    assert_exact(&cluster, &mut coordinator);
}

#[test]
fn a_total_that_contradicts_a_published_value_is_withheld_until_it_is_redone() {
    let cluster = sqlite();
    let mut coordinator = cluster.start("--genus 12 --double-check 0");
    cluster.worker("lie", "--host-name liar").wait().refusal(1, "withheld");
    let exit = coordinator.wait().refusal(1, "contradicts a published value");
    assert!(exit.stdout.is_empty() && !exit.stderr.contains("cannot use the database"));
    cluster.run("export").refusal(1, "withheld");
    assert!(cluster.run("status").success().contains("withheld"));
    let verified = cluster.run("verify --recount all").refusal(1, "cannot be trusted");
    assert!(verified.stdout.contains("from liar, differs from its recount"));

    cluster.spawn("--genus 12 --redo nobody").wait().refusal(2, "no host");
    let redone = cluster.spawn("--genus 12 --redo liar --local").wait().success();
    assert!(redone.ends_with("12 592\n"));
    let host = gapcount_proto::access::host_name();
    let again = cluster.spawn(&format!("--genus 12 --redo {host} --local")).wait();
    assert!(again.stderr.contains(": 0.00% done"), "{again:?}");
    assert_eq!(again.success(), redone);
}

fn verify_finds_tampered_rows(cluster: Cluster) {
    finish(&cluster, &mut cluster.start(&format!("{JOB} --double-check 0")));
    cluster.sql("CREATE TABLE sound AS SELECT * FROM results");
    let added = "INSERT INTO results SELECT job, 9999, checks, round, confirms, share, machine, \
        cpu_microseconds, wall_microseconds, checksum, task, tally FROM sound WHERE id = 7";
    for (tampering, cause) in [
        (
            "UPDATE results SET tally = (SELECT tally FROM sound WHERE id = 8) WHERE id = 7",
            "result 7",
        ),
        ("UPDATE results SET task = '3-4' WHERE id = 7", "result 7"),
        ("DELETE FROM results WHERE id = 7", "a hole"),
        (added, "result 9999"),
        (&added.replace("9999", "-1"), "does not match its checksum"),
    ] {
        cluster.sql(tampering);
        cluster.run("verify").refusal(1, cause);
        cluster.sql("DELETE FROM results; INSERT INTO results SELECT * FROM sound");
    }
    cluster.run("verify").success();
    cluster.sql("UPDATE checkpoints SET tally = (SELECT tally FROM sound WHERE id = 8)");
    cluster.run("verify").refusal(1, "the stored sums");
    cluster.spawn(JOB).wait().refusal(1, "it is damaged");
}

#[test]
fn a_total_is_not_final_if_an_old_row_has_gone() {
    let cluster = sqlite();
    stop_midway(&cluster);
    cluster.sql("DELETE FROM results WHERE round = 0 AND id = 2");
    let exit = cluster.spawn(&format!("{JOB} --local")).wait().refusal(1, "it is damaged");
    assert_eq!(exit.stdout, "");
}

/// No published value covers this job, so only another host can show the lie.
const UNPUBLISHED: &str = "--genus 80 --multiplicity 9";

fn a_liar_that_checked_itself_is_caught_after_it_has_left(cluster: Cluster) {
    let exact = sqlite().spawn(&format!("{UNPUBLISHED} --local")).wait().success();
    let mut coordinator = cluster.start(UNPUBLISHED);
    let mut liar = cluster.worker("paced lie", "--host-name liar");
    cluster.wait_until("checks_passed", |passed| passed > 0);
    liar.end(Signal::TERM).success();
    coordinator.end(Signal::TERM).unfinished();
    let alone = cluster.run("verify").refusal(1, "not finished").stdout;
    assert!(alone.contains("NONE confirmed") && alone.contains("no second host has"), "{alone}");

    let mut coordinator = cluster.start(UNPUBLISHED);
    let _sound = [cluster.worker("", "--host-name a"), cluster.worker("", "--host-name b")];
    let exit = coordinator.wait();
    assert!(exit.stderr.contains("host liar is at fault"), "{exit:?}");
    assert_eq!(exit.success(), exact);
    let verified = cluster.run("verify --recount all").success();
    assert!(
        verified.contains("another host confirmed") && !verified.contains("NONE"),
        "{verified}"
    );
}

fn an_edited_job_is_refused(cluster: Cluster) {
    let edited = UNPUBLISHED.replace("genus 80", "genus 82");
    cluster.spawn(&format!("{UNPUBLISHED} --local")).wait().success();
    cluster.sql("UPDATE jobs SET options = replace(options, 'genus 80', 'genus 82')");
    for exit in [cluster.run("verify"), cluster.run("export"), cluster.spawn(&edited).wait()] {
        exit.refusal(1, "options have been edited");
    }
}

#[test]
fn a_wrong_count_in_one_job_casts_doubt_on_the_hosts_work_in_the_others() {
    let cluster = sqlite();
    let mut coordinator = cluster.start("--genus 12 --double-check 0");
    cluster.worker("", "--host-name liar").wait().success();
    coordinator.wait().success();
    let mut coordinator = cluster.start(&format!("{JOB} --double-check 0"));
    let mut liar = cluster.worker("paced lie", "--host-name liar");
    cluster.wait_until("tasks_done", |done| done > 5);
    liar.end(Signal::TERM).success();
    coordinator.end(Signal::TERM).unfinished();

    let mut coordinator = cluster.start("--genus 27 --double-check 100");
    let honest = cluster.worker("paced", "--host-name honest");
    coordinator.wait_for_log("worker joined: honest");
    cluster.worker("paced lie", "--host-name liar").wait().refusal(1, "gave a wrong count");
    cluster.run("verify --genus 12").refusal(1, "gave a wrong count in another");
    cluster.run("verify --genus 12 --recount all").success();
    drop(honest);
    coordinator.end(Signal::KILL);

    let mut coordinator = cluster.start(&format!("{JOB} --double-check 0"));
    cluster.worker("", "--host-name liar").wait().refusal(1, "--forgive");
    assert!(finish(&cluster, &mut coordinator).contains("wrong count in another job"));
}
