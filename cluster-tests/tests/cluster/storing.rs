//! Writes the stored data of a release, for `stored_queue.rs` and the tests of shard files.
//!
//! `GAPCOUNT_STORE` names a new folder that holds a `jobs.txt`, and `GAPCOUNT_PROGRAMS` the folder
//! with the release's programs. A line of `jobs.txt` has the state to leave a job in, a name for
//! its file of parts, and its options. The files record the name of the host.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use gapcount_cluster_tests::block_on;
use gapcount_cluster_tests::cluster::{Cluster, Programs};
use gapcount_cluster_tests::probe::{Probe, count, hello};
use gapcount_cluster_tests::process::{Process, Signal};
use gapcount_proto::wire::outcome::Kind;

struct ListedJob<'a> {
    state: &'a str,
    name: &'a str,
    options: &'a str,
}

fn listed(line: &str) -> ListedJob<'_> {
    let (state, rest) = line.split_once(' ').unwrap();
    let (name, options) = rest.trim_start().split_once(' ').unwrap();
    ListedJob { state, name, options: options.trim_start() }
}

fn program(name: &str) -> &'static str {
    format!("{}/{name}", std::env::var("GAPCOUNT_PROGRAMS").unwrap()).leak()
}

fn semigroup(arguments: &str) -> String {
    let mut command = Command::new(program("semigroup"));
    Process::spawn(command.args(shlex::split(arguments).unwrap())).wait().success()
}

fn parts(job: &ListedJob, indices: &[usize]) -> String {
    let part = |index| semigroup(&format!("count {} --threads 1 --shard {index}/2", job.options));
    indices.iter().map(part).collect()
}

/// Leaves tasks cut midway, double checks both finished and open, and results past the checkpoint.
pub fn half_finish(cluster: &Cluster, options: &str) {
    let mut coordinator = cluster.start(&format!("{options} --double-check 30"));
    let mut probe = block_on(Probe::join(&cluster.access(), hello())).unwrap();
    let job = probe.job();
    for turn in 0.. {
        let progress = cluster.progress().unwrap();
        let done = progress["fraction_done"].as_f64().unwrap();
        let has_checks = progress["checks_open"].as_u64() > Some(0);
        if turn > 3 && done > 0.25 && has_checks || done > 0.7 {
            break;
        }
        probe.report(3, Vec::new());
        let tickets = block_on(probe.tickets());
        let outcome = |(place, ticket)| count(&job, ticket, ((place + turn) % 3 == 0).then_some(2));
        block_on(probe.deliver(tickets.iter().enumerate().map(outcome).collect())).unwrap();
    }
    drop(probe);
    coordinator.end(Signal::TERM).unfinished();
}

/// One task panics each time that it is handed out, and the others are counted.
fn fail_one_task(cluster: &Cluster, options: &str) {
    let mut coordinator = cluster.start(options);
    let mut probe = block_on(Probe::join(&cluster.access(), hello())).unwrap();
    let (job, mut poisoned) = (probe.job(), None);
    probe.report(1, Vec::new());
    while let Ok(orders) = block_on(probe.orders()) {
        for ticket in orders.leases.into_iter().filter_map(|lease| lease.ticket) {
            let mut outcome = count(&job, &ticket, None);
            if *poisoned.get_or_insert_with(|| ticket.task.clone()) == ticket.task {
                outcome.kind = Some(Kind::Panicked("a poisoned task".into()));
            }
            probe.report(1, vec![outcome]);
        }
    }
    drop(probe);
    coordinator.wait().refusal(1, "set aside");
}

/// The jobs that are done or have failed must come first, since `serve` runs all that are queued.
fn store(cluster: &Cluster, job: &ListedJob) {
    let import = |indices| {
        let path = cluster.home.path().join("parts.jsonl");
        fs::write(&path, parts(job, indices)).unwrap();
        cluster.run(&format!("import '{}'", path.display())).success();
    };
    match job.state {
        "done" | "failed" => {
            cluster.submit(job.options);
            cluster.serve("--local --threads 1 --idle-limit 1ms").wait();
        }
        "set-aside" => fail_one_task(cluster, job.options),
        "queued" => half_finish(cluster, job.options),
        "stopped" => {
            half_finish(cluster, job.options);
            cluster.run(&format!("stop {}", job.options)).success();
        }
        "imported" => import(&[1]),
        "assembled" => import(&[0, 1]),
        other => panic!("{other} is no state"),
    }
}

pub fn save_sqlite(cluster: &Cluster, path: &Path) {
    cluster.sql("VACUUM");
    fs::copy(cluster.sqlite_file(), path).unwrap();
}

pub fn save_postgres(cluster: &Cluster, path: &Path) {
    let server = cluster.postgres.as_ref().unwrap();
    let options = ["--no-owner", "--rows-per-insert=1000", &server.url()];
    let dump = Process::spawn(server.command("pg_dump").args(options)).wait().success();
    // Settings and psql's own commands differ between versions of Postgres.
    let is_noise = |line: &&str| {
        line.is_empty()
            || ["--", "\\", "SET ", "SELECT "].iter().any(|start| line.starts_with(start))
    };
    let lines: Vec<_> = dump.lines().filter(|line| !is_noise(line)).collect();
    fs::write(path, lines.join("\n") + "\n").unwrap();
}

/// A transcript of `command` with the options that print a job's table and its kept matches.
fn answer(command: &str, run: impl Fn(&str) -> String, keeps: bool) -> String {
    let forms = ["--format csv", "--list"].map(|form| format!("{command} {form}"));
    let entry = |line: &String| format!("$ {line}\n{}", run(line));
    forms[..1 + usize::from(keeps)].iter().map(entry).collect()
}

/// Runs every job that has an answer to its end.
fn answers(cluster: &Cluster) -> String {
    let mut transcript = String::new();
    for (id, _) in cluster.stages() {
        if cluster.spawn(&format!("{id} --local --threads 1")).wait().code == Some(0) {
            let run = |line: &str| cluster.run(line).success();
            transcript += &answer(&format!("export {id}"), run, id.contains("-keep-"));
        }
    }
    transcript
}

/// Two jobs in three lack one of their two parts. The answers are those of all the parts.
fn save_parts(jobs: &[ListedJob], folder: &Path) {
    fs::create_dir(folder).unwrap();
    let mut transcript = String::new();
    for (place, job) in jobs.iter().filter(|job| job.state != "failed").enumerate() {
        let name = format!("{}.jsonl", job.name);
        let path = folder.join(&name);
        fs::write(&path, parts(job, &[0, 1])).unwrap();
        let run = |line: &str| semigroup(&line.replace(&name, path.to_str().unwrap()));
        let command = format!("merge {name}{}", ["", " --count-missing"][(place % 3).min(1)]);
        transcript += &answer(&command, run, job.options.contains("--keep"));
        fs::write(&path, parts(job, [&[0, 1][..], &[0], &[1]][place % 3])).unwrap();
    }
    fs::write(folder.join("answers.txt"), transcript).unwrap();
}

#[test]
#[ignore = "writes the stored data of a release"]
fn write_a_release() {
    let folder = PathBuf::from(std::env::var_os("GAPCOUNT_STORE").unwrap());
    assert!(!folder.join("queue.sqlite").exists(), "stored data is never replaced");
    let list = fs::read_to_string(folder.join("jobs.txt")).unwrap();
    let jobs: Vec<_> = list.lines().map(listed).collect();
    let programs = Programs { coordinator: program("coordinator"), worker: program("worker") };
    let (sqlite, postgres) =
        (Cluster::on_sqlite(programs), Cluster::on_postgres(programs).unwrap());
    for job in &jobs {
        println!("storing {}", job.name);
        store(&sqlite, job);
        store(&postgres, job);
        if job.state == "failed" {
            // The access file of a SQLite queue would hold a path of this machine.
            for name in ["access.json", "identity.pem"] {
                fs::copy(postgres.home.path().join(name), folder.join(name)).unwrap();
            }
        }
    }
    save_sqlite(&sqlite, &folder.join("queue.sqlite"));
    save_postgres(&postgres, &folder.join("queue.postgres.sql"));
    assert_eq!(sqlite.stages(), postgres.stages());
    let stages = sqlite.stages().into_iter().map(|(id, stage)| format!("{stage} {id}\n"));
    fs::write(folder.join("stages.txt"), stages.collect::<String>()).unwrap();
    let transcript = answers(&sqlite);
    assert_eq!(answers(&postgres), transcript);
    fs::write(folder.join("answers.txt"), transcript).unwrap();
    save_parts(&jobs, &folder.join("parts"));
}
