//! Release 0.1.1 left a queue in `stored/0.1.1/`, on both stores: jobs in every stage and on every
//! route, with tasks cut midway and double checks open. Today some of their text is refused when
//! it is typed. `answers.txt` is what that release printed when it ran them to the end.

use std::fs;
use std::path::PathBuf;

use gapcount_cluster_tests::cluster::Cluster;
use gapcount_cluster_tests::process::Signal;
use serde_json::Value;

use crate::sqlite;
use crate::transcript::assert_answers;

on_both_stores!(every_job_resumes_by_its_id);

const ANSWERS: &str = include_str!("../../stored/0.1.1/answers.txt");
const ACCESS: &str = include_str!("../../stored/0.1.1/access.json");

/// Each ID with its stage.
fn stored_stages() -> Vec<(String, String)> {
    let lines = include_str!("../../stored/0.1.1/stages.txt").lines();
    let words = lines.map(|line| line.split_once(' ').unwrap());
    words.map(|(stage, id)| (id.to_owned(), stage.to_owned())).collect()
}

/// The others divide by zero.
fn has_answer(id: &str) -> bool {
    ANSWERS.contains(&format!("$ export {id} "))
}

/// Gives the number of results, of which it keeps a copy.
fn restore(cluster: &Cluster) -> Option<i64> {
    if cluster.postgres.is_some() {
        cluster.sql(include_str!("../../stored/0.1.1/queue.postgres.sql"));
    } else {
        let file = include_bytes!("../../stored/0.1.1/queue.sqlite");
        fs::write(cluster.sqlite_file(), file).unwrap();
    }
    assert_eq!(cluster.stages(), stored_stages());
    assert!(cluster.sql("SELECT COUNT(DISTINCT job) FROM tasks WHERE checks <> 0") > Some(30));
    cluster.sql("CREATE TABLE released AS SELECT * FROM results; SELECT COUNT(*) FROM released")
}

fn assert_answers_and_results_are_kept(cluster: &Cluster, results: Option<i64>) {
    assert_answers(ANSWERS, |command| cluster.run(command).success());
    let kept = "SELECT COUNT(*) FROM released JOIN results USING (job, id, task, tally, machine)";
    assert_eq!(cluster.sql(kept), results, "a stored result is gone");
    assert_eq!(cluster.stages().len(), stored_stages().len(), "a job was begun afresh");
}

/// The recount shows that the stored ranges and keys still mean what they meant.
#[track_caller]
fn assert_verifies(cluster: &Cluster, id: &str) {
    let verified = cluster.run(&format!("verify {id} --recount all --threads 1")).success();
    assert!(verified.contains("again, 0 differ"), "{verified}");
}

fn every_job_resumes_by_its_id(cluster: Cluster) {
    let results = restore(&cluster);
    for (id, _) in stored_stages() {
        let exit = cluster.spawn(&format!("{id} --local --threads 1")).wait();
        if has_answer(&id) {
            exit.success();
            assert_verifies(&cluster, &id);
        } else {
            exit.refusal(2, "divides by zero");
        }
    }
    assert_answers_and_results_are_kept(&cluster, results);
}

#[test]
fn serve_finishes_the_queue() {
    let cluster = sqlite();
    let results = restore(&cluster);
    let mut coordinator = cluster.serve("--local --threads 1");
    let (queued, others): (Vec<_>, Vec<_>) =
        stored_stages().into_iter().partition(|(_, stage)| stage == "queued");
    for (id, _) in queued {
        cluster.run(&format!("status --watch {id}")).success();
    }
    for (id, stage) in others {
        assert_eq!(cluster.status(&id)["stage"], stage);
        if has_answer(&id) {
            cluster.run(&format!("submit {id} --wait")).success();
        }
    }
    coordinator.end(Signal::TERM).success();
    assert_answers_and_results_are_kept(&cluster, results);
}

#[test]
fn the_parts_are_imported() {
    let cluster = sqlite();
    let folder = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../semigroup/tests/stored/0.1.1");
    let answers = fs::read_to_string(folder.join("answers.txt")).unwrap();
    let _coordinator = cluster.serve("--local --threads 1");
    assert_answers(&answers, |merge| {
        let (file, form) = merge.strip_prefix("merge ").unwrap().split_once(' ').unwrap();
        let path = folder.join(file);
        let id = cluster.run(&format!("import '{}'", path.display())).success();
        cluster.run(&format!("submit {id} --wait")).success();
        assert_verifies(&cluster, &id);
        let parts = fs::read_to_string(path).unwrap();
        let part: Value = parts.lines().next().unwrap().parse().unwrap();
        let by = part["by"].as_str().map(|by| format!("--by '{by}'")).unwrap_or_default();
        let form = form.trim_start_matches("--count-missing");
        cluster.run(&format!("export {id} {by} {form}")).success()
    });
}

#[test]
fn the_access_file_is_read_whole_and_a_copy_of_it_still_admits_a_worker() {
    let (cluster, elsewhere) = (sqlite(), sqlite());
    let identity = include_str!("../../stored/0.1.1/identity.pem");
    fs::write(cluster.home.path().join("identity.pem"), identity).unwrap();
    for path in [cluster.access_file(), elsewhere.access_file()] {
        fs::write(path, ACCESS).unwrap();
    }
    let access = cluster.access();
    assert_eq!(serde_json::to_value(&access).unwrap(), ACCESS.parse::<Value>().unwrap());
    let job = |place: usize| format!("--job {}", access.finished[place].job);
    elsewhere.worker("", &job(0)).wait().success();
    elsewhere.worker("", &job(2)).wait().refusal(1, "divides by zero");

    let mut coordinator = cluster.serve("");
    let _worker = elsewhere.worker("", &format!("--connect 127.0.0.1:{}", cluster.port()));
    assert_eq!(cluster.run("submit --frobenius 9 --wait").success(), "9 21\n");
    coordinator.end(Signal::TERM).success();
}

/// A job that is running learns of a verdict in another only when it is about to finish.
#[test]
fn a_host_that_is_barred_while_a_stored_job_runs_has_its_results_counted_again() {
    let Some(cluster) = crate::postgres() else { return };
    restore(&cluster);
    let mut coordinator = cluster.start("genus-14-algorithm-halves --double-check 0");
    cluster.sql("INSERT INTO findings VALUES (1, 1, '3-4', 'probe', 1)");
    let _worker = cluster.worker("", "--host-name sound");
    let exit = coordinator.wait();
    assert!(exit.stderr.contains("probe gave a wrong count in another job"), "{exit:?}");
    assert!(exit.success().ends_with("14 1693\n"));
}
