//! `serve`, and the commands that change its queue.

use std::fs;

use gapcount_cluster_tests::cluster::Cluster;
use gapcount_cluster_tests::postgres::url_at;
use gapcount_cluster_tests::process::Signal;
use gapcount_cluster_tests::proxy::{Mode, Proxy};

use crate::{JOB, LONG_JOB, TOTAL, assert_exact, assert_served, finish, postgres, sqlite};

on_both_stores!(
    the_queue_runs_in_order_and_survives_a_kill,
    a_job_that_fails_holds_up_no_other,
    a_job_keeps_the_breakdown_that_was_asked_for,
    a_stopped_job_keeps_its_work_and_a_deleted_one_leaves_nothing,
);

fn stages(cluster: &Cluster) -> Vec<String> {
    cluster.stages().into_iter().map(|(_, stage)| stage).collect()
}

fn the_queue_runs_in_order_and_survives_a_kill(cluster: Cluster) {
    let ids = [JOB, "--frobenius 7..9", "--genus 12"].map(|job| cluster.submit(job));
    assert_eq!(ids[1], "frobenius-7..9-algorithm-halves");
    let listed = cluster.run("jobs --json").success();
    assert_eq!(cluster.submit(JOB), ids[0]);
    assert_eq!(cluster.status("")["id"], ids[0]);
    assert_eq!(cluster.run("jobs --json").success(), listed);

    let mut coordinator = cluster.serve("--double-check 20");
    let mut worker = cluster.worker("paced", "");
    cluster.wait_until("tasks_done", |done| done > 5);
    let last = cluster.submit("--genus 13");
    assert_eq!(stages(&cluster), ["running", "queued", "queued", "queued"]);
    assert_eq!(cluster.status(&ids[2])["stage"], "queued");
    let committed = cluster.wait_for_results();
    coordinator.end(Signal::KILL);
    assert!(cluster.status(&ids[0])["tasks_done"].as_u64() >= Some(committed));

    coordinator = cluster.serve("");
    let _fast = cluster.worker("", "");
    assert_served(&cluster, &ids[0], TOTAL);
    assert_eq!(cluster.run("submit --frobenius 7..9 --wait").success(), "7 11\n8 10\n9 21\n");
    assert_served(&cluster, &ids[2], "592");
    assert_served(&cluster, &last, "1001");
    let expected = ids.iter().chain([&last]).map(|id| (id.clone(), "done".to_owned()));
    assert_eq!(cluster.stages(), expected.collect::<Vec<_>>());
    assert!(cluster.run(&format!("export {last} --tasks")).success().lines().count() > 1);

    // Both stay up when no job is left.
    assert!(cluster.run("status").success().contains("0 queued, 4 done"));
    assert_eq!(cluster.run("submit --frobenius 11 --wait").success(), "11 51\n");
    assert!(worker.is_running());
    assert_eq!(coordinator.end(Signal::TERM).success(), "");
    worker.end(Signal::TERM).success();
}

fn a_job_that_fails_holds_up_no_other(cluster: Cluster) {
    let faulty = "--genus 12 --where '1 / (e - 3) > 0'";
    let ids =
        [faulty, JOB, "--genus 11", "--genus 10", "--frobenius 9"].map(|job| cluster.submit(job));
    cluster.sql("DELETE FROM tasks WHERE job = 3 AND id = 1");
    cluster.sql("UPDATE jobs SET task_format = 99 WHERE id = 4");
    let _coordinator = cluster.serve("");
    let mut worker = cluster.worker("panic", "");
    // The job that was started last is the one that succeeds.
    cluster.run("status --watch").refusal(1, "jobs have failed: 4");
    assert_served(&cluster, &ids[4], "21");
    let causes = cluster.run("jobs").stderr;
    for cause in ["divides by zero", "a poisoned task", "rows are damaged", "task format 99"] {
        assert!(causes.contains(cause), "{causes}");
    }
    cluster.run(&format!("status --watch {}", ids[1])).refusal(1, "a poisoned task");
    cluster.run(&format!("submit {faulty} --wait")).refusal(2, "divides by zero");
    assert!(worker.is_running());

    // Submitting gives the tasks that were set aside another try.
    worker.end(Signal::TERM).success();
    let _healthy = cluster.worker("", "");
    assert_served(&cluster, &ids[1], TOTAL);
    for id in [0, 2, 3].map(|place| &ids[place]) {
        cluster.run("status --watch").refusal(1, "jobs have failed");
        cluster.run(&format!("delete {id} --yes")).success();
    }
    cluster.run("status --watch").success();
}

fn a_job_keeps_the_breakdown_that_was_asked_for(cluster: Cluster) {
    let id = cluster.submit("--genus 4 --by multiplicity");
    let by_multiplicity = "multiplicity,count\n2,1\n3,2\n4,3\n5,1\n";
    let by_genus = "genus,count\n0,1\n1,1\n2,2\n3,4\n4,7\n";
    let printed = |command: &str| cluster.run(&format!("{command} --format csv")).success();
    let mut coordinator = cluster.serve("--local --threads 1");
    assert_eq!(printed(&format!("submit {id} --wait")), by_multiplicity);
    assert_eq!(cluster.get("/api/result?format=csv").unwrap(), by_multiplicity);
    assert_eq!(cluster.get("/api/result?format=csv&by=").unwrap(), by_genus);
    coordinator.end(Signal::TERM).success();

    for command in ["export", &format!("export {id}"), &format!("start {id}")] {
        assert_eq!(printed(command), by_multiplicity);
    }
    assert_eq!(printed("export --genus 4"), by_genus);
    cluster.run(&format!("submit {id} --by type")).refusal(2, "type");
    assert_eq!(cluster.submit("--genus 4"), id);
    assert_eq!(printed(&format!("export {id}")), by_genus);
    printed("start --genus 4 --by multiplicity");
    assert_eq!(printed("export"), by_multiplicity);
}

fn a_stopped_job_keeps_its_work_and_a_deleted_one_leaves_nothing(cluster: Cluster) {
    let mut coordinator = cluster.serve("--local --threads 1");
    assert!(cluster.run("status").success().contains("the queue is empty"));
    let (long, short) = (cluster.submit(LONG_JOB), cluster.submit("--genus 12"));
    let mut waiting = cluster.launch(&format!("submit {long} --wait"));
    waiting.wait_for_log("already");
    let committed = cluster.wait_for_results();
    cluster.run(&format!("stop {LONG_JOB}")).success();
    let stopped = cluster.status(&long);
    assert!(stopped["stage"] == "stopped" && stopped["tasks_done"].as_u64() >= Some(committed));
    waiting.wait().refusal(1, "is stopped");
    assert_served(&cluster, &short, "592");

    coordinator.end(Signal::KILL);
    coordinator = cluster.serve("");
    assert_eq!(stages(&cluster), ["stopped", "done"]);
    assert_eq!(cluster.status(&long)["tasks_done"], stopped["tasks_done"]);
    assert_eq!(cluster.submit(&long), long);
    let _worker = cluster.worker("", "");
    assert!(cluster.wait_for_results() > stopped["tasks_done"].as_u64().unwrap());

    let delete = format!("delete {long}");
    let answer = |word| cluster.run_after(&format!("exec <<END\n{word}\nEND\n:"), &delete);
    cluster.run(&delete).refusal(2, "--yes");
    answer("no").refusal(1, "nothing is deleted");
    assert_eq!(stages(&cluster), ["done", "running"]);
    answer("y").success();
    assert_eq!(stages(&cluster), ["done"]);
    coordinator.end(Signal::TERM).success();

    cluster.run("delete --genus 12 --yes").success();
    for table in ["jobs", "tasks", "results", "checkpoints"] {
        assert_eq!(cluster.sql(&format!("SELECT COUNT(*) FROM {table}")), Some(0));
    }
    assert!(cluster.access().finished.is_empty());
}

#[test]
fn a_shell_with_only_the_access_file_submits_to_the_same_queue() {
    let (cluster, elsewhere) = (sqlite(), sqlite());
    let mut coordinator = cluster.serve("--local --threads 1");
    fs::copy(cluster.access_file(), elsewhere.access_file()).unwrap();
    assert_served(&elsewhere, &elsewhere.submit("--genus 12"), "592");
    let each = elsewhere.submit("--dimension 2 --genus 3..4 --wait");
    assert!(each.contains("3 23\n") && each.ends_with("4 71"), "{each}");
    coordinator.end(Signal::TERM).success();

    let id = elsewhere.submit("--genus 13");
    assert_eq!(cluster.stages().pop(), Some((id, "queued".to_owned())));
    fs::remove_file(cluster.sqlite_file()).unwrap();
    elsewhere.run("submit --genus 14").refusal(1, "no coordinator answers");
    assert!(!elsewhere.sqlite_file().exists());
}

#[test]
fn submissions_at_one_moment_all_arrive() {
    let cluster = sqlite();
    let submit = |turn| cluster.launch(&format!("submit --genus {}", 5 + turn % 4));
    for mut submission in (0..8).map(submit).collect::<Vec<_>>() {
        submission.wait().success();
    }
    cluster.serve("--local --threads 1 --idle-limit 100ms").wait().success();
    assert_eq!(stages(&cluster), ["done"; 4]);
}

#[test]
fn start_takes_submissions_and_runs_only_its_own_job() {
    let cluster = sqlite();
    let mut coordinator = cluster.start(JOB);
    let (own, other) = (cluster.submit(JOB), cluster.submit("--genus 12"));
    cluster.run(&format!("delete {own} --yes")).refusal(1, "stop that first");
    assert!(cluster.run("export --tasks --partial").success().starts_with("result,"));
    cluster.run(&format!("stop {own}")).success();
    coordinator.wait().unfinished();
    assert_eq!(stages(&cluster), ["stopped", "queued"]);

    finish(&cluster, &mut cluster.start(&own));
    assert_eq!(cluster.status(&other)["tasks_done"], 0);
    let mut lingering = cluster.spawn(&format!("{own} --linger 1h"));
    lingering.wait_for_log("the result is at");
    assert!(cluster.get("/api/result").unwrap().ends_with(&format!("{TOTAL}\n")));
    cluster.worker("", "").wait().success();
    lingering.signal(Signal::TERM);
    assert_exact(&cluster, &mut lingering);
}

#[test]
fn a_job_that_is_not_stored_is_refused_with_the_nearest() {
    let cluster = sqlite();
    cluster.run("stop --genus 12").refusal(1, "there is no database");
    let [near, _] = ["--genus 12 --mean type", "--frobenius 12"].map(|job| cluster.submit(job));
    for command in ["status", "export", "verify", "stop", "delete --yes"] {
        cluster.run(&format!("{command} --genus 13")).refusal(1, &format!("nearest is {near}"));
    }
    for command in ["start", "submit"] {
        cluster.run(&format!("{command} {near}s")).refusal(1, &format!("nearest is {near}"));
    }
    for (arguments, cause) in [
        ("delete --yes", "name the job"),
        ("submit", "give --genus"),
        ("submit --frobenius 9..7", "runs backwards"),
        ("submit --search eliahou --genus 10..4000000000", "out of range"),
        ("submit --genus 9 --wait --list", "--keep"),
        ("submit --genus 9 --access-file nowhere.json", "no access file"),
    ] {
        cluster.run(arguments).refusal(2, cause);
    }
    assert_eq!(stages(&cluster), ["queued"; 2]);
}

#[test]
fn the_queue_outlasts_its_database() {
    let Some(mut cluster) = postgres() else { return };
    let proxy = Proxy::to_port(cluster.postgres.as_ref().unwrap().port);
    let direct = cluster.neighbour();
    cluster.url = Some(url_at(proxy.address.port()));
    let mut coordinator = cluster.serve("");
    proxy.set(Mode::Cut);
    coordinator.wait_for_log("the queue waits");
    proxy.set(Mode::Relay);

    let ids = [JOB, "--genus 12"].map(|job| cluster.submit(job));
    let _paced = cluster.worker("paced", "");
    cluster.wait_for_results();
    proxy.set(Mode::Cut);
    coordinator.wait_for_log("paused");
    assert_eq!(stages(&cluster), ["running", "queued"]);
    proxy.set(Mode::Relay);
    let _fast = cluster.worker("", "");
    assert_served(&cluster, &ids[0], TOTAL);
    assert_served(&cluster, &ids[1], "592");

    direct.sql("UPDATE owner SET token = 'another'");
    coordinator.wait().refusal(1, "taken it over");
}

#[test]
fn a_watch_ends_when_its_job_is_deleted() {
    let cluster = sqlite();
    let id = cluster.submit(JOB);
    let mut watch = cluster.launch(&format!("status --watch {id}"));
    watch.wait_for_output("no coordinator answers");
    cluster.run(&format!("delete {id} --yes")).success();
    watch.wait().refusal(1, "holds no job");
}
