//! The commands, when nothing goes wrong but what the user types.

use std::net::TcpListener;

use gapcount_cluster_tests::cluster::Cluster;
use gapcount_cluster_tests::postgres::{PASSWORD, free_port, url_at};
use gapcount_cluster_tests::process::Signal;
use gapcount_cluster_tests::{block_on, wait_for};
use gapcount_proto::client::open_channel;
use serde_json::{Value, json};
use tonic_health::pb::{
    HealthCheckRequest, health_check_response::ServingStatus, health_client::HealthClient,
};

use crate::{JOB, TOTAL, assert_exact, finish, sqlite, stop_midway};

on_both_stores!(workers_that_come_first_finish_the_job, a_database_holds_many_jobs);

fn parse(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

fn workers_that_come_first_finish_the_job(cluster: Cluster) {
    let address = format!("127.0.0.1:{}", free_port());
    let mut named = cluster.worker("paced", &format!("--connect {address}"));
    let mut unnamed = cluster.worker("paced", "--simd portable --log-format json");
    named.wait_for_log("there is no access file");
    let mut coordinator = cluster.start(&format!("{JOB} --listen {address}"));
    cluster.wait_until("workers", |workers| workers == 2);
    wait_for("a portable result", || {
        cluster.pace.step();
        cluster.run("export --tasks --partial").stdout.contains(",portable,").then_some(())
    });
    assert!(
        assert_exact(&cluster, &mut coordinator).contains(&format!("worker --connect {address}"))
    );
    named.wait().success();
    let log = unnamed.wait().stderr;
    assert!(
        parse(log.lines().last().unwrap())["message"]
            .as_str()
            .unwrap()
            .starts_with("the job is done")
    );

    cluster.worker("", "--job genus-26-algorithm-halves").wait().success();
    let status = parse(&cluster.run("status --json").success());
    assert_eq!((&status["state"], &status["partial_count"]), (&json!("done"), &json!(TOTAL)));
    let again = cluster.spawn(&format!("{JOB} --json")).wait().success();
    assert_eq!(parse(&again)["count"], TOTAL);

    let tasks = cluster.run("export --tasks --format json").success();
    let firsts: Vec<Value> = tasks.lines().map(parse).filter(|task| task["round"] == 0).collect();
    assert_eq!(status["tasks_done"], firsts.len());
    assert!(
        firsts
            .iter()
            .any(|task| task["simd"] == "portable" && task["cpu_seconds"].as_f64() > Some(0.0))
    );
}

fn a_database_holds_many_jobs(cluster: Cluster) {
    let count = |job: &str| cluster.spawn(&format!("{job} --local --threads 2")).wait().success();
    assert_eq!(count("--genus 0"), "0 1\n");
    assert_eq!(count("--frobenius 9"), "9 21\n");
    assert!(count("--genus 12").ends_with("12 592\n"));

    // The same counts by another algorithm are another job, with nothing done.
    let mut coordinator = cluster.start("--genus 12 --algorithm seeds");
    let (over_http, over_grpc) =
        (cluster.progress().unwrap(), parse(&cluster.run("status --json").success()));
    for progress in [over_http, over_grpc] {
        for (field, value) in [
            ("state", json!("running")),
            ("genus", json!(12)),
            ("tasks_done", json!(0)),
            ("workers", json!(0)),
            ("live", json!(true)),
        ] {
            assert_eq!(progress[field], value);
        }
    }
    cluster.run("export").refusal(1, "is not finished");
    cluster.run("export --genus 13").refusal(1, "holds no job --genus 13");
    let by_multiplicity = "export --genus 12 --by multiplicity --format csv";
    let table = cluster.run(by_multiplicity).success();
    assert!(
        table.starts_with("multiplicity,count\n2,1\n3,5\n") && table.ends_with("13,1\n"),
        "{table}"
    );
    let by_id = "export genus-12-algorithm-halves --by multiplicity --format csv";
    assert_eq!(cluster.run(by_id).success(), table);
    assert!(cluster.run("export --explain").success().contains("route  seeds"));
    let jobs = cluster.run("jobs").success();
    assert_eq!(
        jobs.lines().map(|line| line.contains(" done ")).collect::<Vec<_>>(),
        [false, true, true, true, false]
    );

    coordinator.end(Signal::TERM).unfinished();
    assert_eq!(cluster.run(by_multiplicity).success(), table);
    assert_eq!(cluster.run("jobs").success(), jobs);
}

#[test]
fn progress_follows_the_work_to_its_end() {
    let cluster = sqlite();
    let mut coordinator = cluster.start(&format!("{JOB} --linger 1h"));
    let mut worker = cluster.worker("paced", "--host-name =1+1,\"x\"");
    cluster.wait_until("tasks_done", |done| done > 5);
    let progress = cluster.progress().unwrap();
    let number = |field: &str| progress[field].as_f64().unwrap();
    // The heavy tasks go first.
    assert!(
        number("fraction_done")
            > number("tasks_done") / (number("tasks_done") + number("tasks_open"))
    );
    assert!(wait_for("the time left", || cluster.progress()?["eta_seconds"].as_f64()) > 0.0);

    cluster.pace.release();
    let watched = cluster.run("status --watch --json").success();
    let last = parse(watched.lines().last().unwrap());
    assert_eq!((&last["fraction_done"], &last["partial_count"]), (&json!(1.0), &json!(TOTAL)));
    worker.wait().success();
    wait_for("the result", || {
        cluster.get("/api/result").filter(|text| text.ends_with(&format!("{TOTAL}\n")))
    });
    coordinator.signal(Signal::TERM);
    assert_exact(&cluster, &mut coordinator);
    assert!(cluster.run("export --tasks").success().contains(",\"'=1+1,\"\"x\"\"\","));
}

#[test]
fn health_needs_no_token() {
    let cluster = sqlite();
    let _coordinator = cluster.start(JOB);
    let access = cluster.access();
    let reply = block_on(async {
        let channel = open_channel(access.address().unwrap(), &access).await.unwrap();
        let request = HealthCheckRequest { service: "gapcount.v1.Coordinator".into() };
        HealthClient::new(channel).check(request).await.unwrap()
    });
    assert_eq!(reply.into_inner().status(), ServingStatus::Serving);
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    let cluster = sqlite();
    let url = url_at(free_port());
    for (arguments, code, cause) in [
        ("", 2, "give --genus"),
        ("--genus -1", 2, "whole number"),
        ("--genus 500", 2, "out of range"),
        ("--genus 5 --by colour", 2, "`colour` is not a name"),
        ("--genus 5 --double-check 101", 2, "0 to 100"),
        ("--genus 5 --local --threads 0", 2, "--threads"),
        ("--genus 5 --listen 127.0.0.1", 2, "ADDRESS:PORT"),
        (
            &format!("--genus 5 --database {}", url.replace("postgres:", "mysql:")),
            2,
            "must be postgres://",
        ),
        (&format!("--genus 5 --database {}", url.replace('@', "/x@")), 2, "malformed"),
        (&format!("--genus 5 {url}"), 2, "after --database"),
        (&format!("--genus 5 --database {url}?pasword={PASSWORD}"), 2, "\"pasword\""),
        (&format!("--genus 5 --database {url}?channel_binding=require"), 2, "channel_binding"),
        (&format!("--genus 5 --database {url}"), 1, "cannot use the database postgres://127.0.0.1"),
    ] {
        let exit = cluster.spawn(arguments).wait().refusal(code, cause);
        assert!(exit.stdout.is_empty() && !exit.stderr.contains(PASSWORD), "{exit:?}");
    }
    cluster.run("status").refusal(1, "there is no database");

    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    for option in ["--listen", "--http"] {
        let arguments = format!("--genus 5 {option} {}", taken.local_addr().unwrap());
        cluster
            .spawn(&arguments)
            .wait()
            .refusal(1, &format!("in use; choose another with {option}"));
    }
    for (arguments, cause) in [
        ("--connect 127.0.0.1", "HOST:PORT"),
        ("--simd mmx", "choose from"),
        ("--time-limit soon", "such as 90s"),
        ("--job 7", "coordinator jobs"),
    ] {
        cluster.worker("", arguments).wait().refusal(2, cause);
    }
}

/// The job needs tens of thousands of core-hours, and its tiny tasks come back first.
#[test]
fn the_early_time_left_is_of_the_right_order() {
    let cluster = sqlite();
    let _coordinator = cluster.start("--frobenius 240");
    let _worker = cluster.worker("", "");
    cluster.wait_until("tasks_done", |done| done > 0);
    let seconds = wait_for("the time left", || cluster.progress()?["eta_seconds"].as_f64());
    assert!(seconds > 1000.0 * 3600.0, "{seconds}");
}

#[test]
fn an_unfinished_count_is_marked_in_every_format() {
    let cluster = sqlite();
    stop_midway(&cluster);
    let export = |options: &str| cluster.run(&format!("export --partial {options}")).success();
    let text = export("");
    assert!(text.starts_with("# partial") && text.lines().last().unwrap().starts_with("26 "));
    assert_eq!(parse(&export("--format json"))["partial"], true);
    assert!(export("--format latex").contains("\\multicolumn{2}{l}{partial: "));
    assert!(export("--tasks --format json").lines().all(|line| parse(line)["partial"] == true));
    for table in [export("--format csv"), export("--tasks")] {
        let (header, rows) = table.split_once('\n').unwrap();
        assert!(header.ends_with(",partial") && rows.lines().all(|row| row.ends_with(",true")));
    }
    finish(&cluster, &mut cluster.start(JOB));
    for options in ["", "--format json", "--format csv", "--format latex", "--tasks"] {
        assert!(!export(options).contains("partial"));
    }
}
