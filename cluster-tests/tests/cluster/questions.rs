//! A question is an ordinary job. The answers that these expect come from a plain walk.

use std::collections::BTreeMap;

use gapcount::cluster::Job;
use gapcount::tree::{CompactSemigroup, Walk};
use gapcount_cluster_tests::cluster::Cluster;
use gapcount_cluster_tests::probe::{Probe, count, hello};
use gapcount_cluster_tests::process::Signal;
use gapcount_cluster_tests::{block_on, wait_for};
use gapcount_proto::wire::{self, outcome::Kind};

use crate::sqlite;

on_both_stores!(
    a_question_survives_a_killed_coordinator_and_returns_its_matches,
    a_family_survives_a_killed_coordinator_and_returns_its_matches,
    a_signed_job_survives_a_killed_coordinator_and_has_no_rows_until_its_end,
    an_error_on_a_far_semigroup_stops_the_job,
    a_breakdown_with_very_many_keys_is_carried_whole,
);

const QUESTION: &str = "--genus 22 --where 'F > 2 * m and t >= 2' --by 'e - t' --mean F --keep 40";

fn matches() -> impl Iterator<Item = CompactSemigroup> {
    let holds =
        |s: &CompactSemigroup| s.frobenius() > 2 * s.multiplicity() as i64 && s.type_() >= 2;
    Walk::of_genus(22).unwrap().iter().filter(holds)
}

fn as_listed(semigroups: impl Iterator<Item = CompactSemigroup>) -> String {
    let line = |s: CompactSemigroup| {
        s.minimal_generators().map(|x| x.to_string()).collect::<Vec<_>>().join(" ") + "\n"
    };
    semigroups.map(line).collect()
}

/// These jobs have few tasks. While this lives and its lease lasts, the job cannot end.
pub fn hold_one_task(cluster: &Cluster) -> Probe {
    let mut probe = block_on(Probe::join(&cluster.access(), hello())).unwrap();
    probe.report(1, Vec::new());
    block_on(probe.tickets());
    probe
}

#[track_caller]
fn assert_answered(cluster: &Cluster) {
    let mut expected: BTreeMap<i64, (i64, i64)> = BTreeMap::new();
    for s in matches() {
        let row = expected.entry(s.embedding_dimension() as i64 - s.type_() as i64).or_default();
        *row = (row.0 + 1, row.1 + s.frobenius());
    }
    let table = cluster.run("export --format csv").success();
    assert_eq!(table.lines().next(), Some("e - t,count,mean,mean_decimal"));
    let row = |line: &str| {
        let exact = line.rsplit_once(',').unwrap().0;
        let numbers: Vec<i64> = exact.split([',', '/']).map(|cell| cell.parse().unwrap()).collect();
        (numbers[0], (numbers[1], numbers[1] * numbers[2] / numbers.get(3).unwrap_or(&1)))
    };
    assert_eq!(table.lines().skip(1).map(row).collect::<BTreeMap<_, _>>(), expected);
    assert_eq!(cluster.run("export --list").success(), as_listed(matches().take(40)));
    let verified = cluster.run("verify --recount all").success();
    assert!(verified.contains("no hole or overlap") && verified.contains("again, 0 differ"));
}

fn a_question_survives_a_killed_coordinator_and_returns_its_matches(cluster: Cluster) {
    let mut coordinator = cluster.start(&format!("{QUESTION} --double-check 20 --lease 1h"));
    let _held = hold_one_task(&cluster);
    let mut workers = [
        cluster.worker("paced", &format!("--host-name a --job \"{QUESTION}\"")),
        cluster.worker("paced", "--host-name b"),
    ];
    cluster.wait_until("workers", |workers| workers == 3);
    let committed = cluster.wait_until("tasks_done", |done| done > 0);
    workers.iter_mut().for_each(|worker| worker.signal(Signal::STOP));
    coordinator.end(Signal::KILL);
    assert!(cluster.run("export --list --partial").success().starts_with("# partial"));

    // Spacing and short names do not make it another job.
    let respelt = QUESTION.replace("F > 2 * m", "frobenius>2*multiplicity");
    coordinator = cluster.start(&format!("{respelt} --double-check 20 --list"));
    assert!(cluster.wait_until("tasks_done", |_| true) >= committed);
    workers.iter_mut().for_each(|worker| worker.signal(Signal::CONT));
    cluster.pace.release();
    assert_eq!(coordinator.wait().success(), as_listed(matches().take(40)));
    workers.iter_mut().for_each(|worker| _ = worker.wait().success());
    assert_eq!(cluster.sql("SELECT COUNT(*) FROM jobs"), Some(1));
    assert_answered(&cluster);
    assert!(!cluster.run(&format!("verify {QUESTION}")).success().contains("NONE"));
    let shorter = "export --genus 22 --where 'F > 2 * m and t >= 2' --list";
    assert_eq!(cluster.run(shorter).success(), as_listed(matches().take(40)));
    let tasks = cluster.run("export --tasks").success();
    assert!(tasks.lines().next().unwrap().ends_with(",counts,sums,finds") && !tasks.contains(",-"));
}

fn a_family_survives_a_killed_coordinator_and_returns_its_matches(cluster: Cluster) {
    let job = "--genus 24 --where 'almost_symmetric and e > 3' --keep 25 --algorithm family \
               --double-check 50 --lease 1h";
    let mut coordinator = cluster.start(job);
    let _held = hold_one_task(&cluster);
    let mut paced = cluster.worker("paced", "--host-name a");
    let committed = cluster.wait_until("tasks_done", |done| done > 0);
    paced.signal(Signal::STOP);
    coordinator.end(Signal::KILL);

    coordinator = cluster.start(job);
    assert!(cluster.wait_until("tasks_done", |_| true) >= committed);
    paced.signal(Signal::CONT);
    let _other = cluster.worker("", "--host-name b");
    let holds = |s: &CompactSemigroup| {
        2 * s.genus() as i64 == s.frobenius() + s.type_() as i64 && s.embedding_dimension() > 3
    };
    let expected: Vec<_> = Walk::of_genus(24).unwrap().iter().filter(holds).collect();
    assert_eq!(coordinator.wait().success(), format!("24 {}\n", expected.len()));
    assert_eq!(cluster.run("export --list").success(), as_listed(expected.into_iter().take(25)));
    assert!(cluster.run("verify --recount all").success().contains("again, 0 differ"));
}

fn a_signed_job_survives_a_killed_coordinator_and_has_no_rows_until_its_end(cluster: Cluster) {
    let job = "--genus 17 --by 'e, children' --double-check 50 --lease 1h";
    let mut coordinator = cluster.start(job);
    assert!(cluster.run("export --explain").success().contains("--algorithm marked-halves"));
    let _held = hold_one_task(&cluster);
    let mut paced = cluster.worker("paced", "--host-name a");
    let committed = cluster.wait_until("tasks_done", |done| done > 0);
    paced.signal(Signal::STOP);
    coordinator.end(Signal::KILL);
    cluster.run("export --partial").refusal(2, "no rows until it is finished");

    coordinator = cluster.start(job);
    assert!(cluster.wait_until("tasks_done", |_| true) >= committed);
    paced.signal(Signal::CONT);
    let _other = cluster.worker("", "--host-name b");
    let walked = gapcount::Count::of_genus(17).by("e, children");
    let walked = walked.algorithm("full-walk").run().unwrap();
    assert_eq!(coordinator.wait().success(), walked.render(gapcount::Format::Text));
    assert!(cluster.run("verify --recount all").success().contains("again, 0 differ"));
    let tasks = cluster.run("export --tasks").success();
    assert!(tasks.lines().next().unwrap().ends_with(",counts,sums") && tasks.contains(".0:-"));
}

/// Each passes a worker's self-test and the coordinator's checks of a tally.
#[test]
fn every_route_for_a_family_counts_through_a_worker() {
    let cluster = sqlite();
    for (job, count) in [
        ("--genus 60 --where arf", gapcount::Count::of_genus(60).filter("arf")),
        ("--frobenius 61 --where free", gapcount::Count::of_frobenius(61).filter("free")),
        ("--genus 200 --multiplicity 5", gapcount::Count::of_genus(200).multiplicity(5)),
        ("--frobenius 301 --where e==3", gapcount::Count::of_frobenius(301).filter("e==3")),
        (
            "--frobenius 101 --where pseudo_frobenius==[42,101]",
            gapcount::Count::of_frobenius(101).filter("pseudo_frobenius==[42,101]"),
        ),
    ] {
        let mut coordinator = cluster.start(job);
        let mut worker = cluster.worker("", &format!("--job '{job}'"));
        assert_eq!(
            coordinator.wait().success(),
            count.run().unwrap().render(gapcount::Format::Text)
        );
        worker.wait().success();
        cluster.run("verify --recount all").success();
    }
}

#[test]
fn a_wrong_key_sum_or_find_is_caught() {
    for fault in ["wrong-key", "wrong-sum", "wrong-find"] {
        let cluster = sqlite();
        let mut coordinator = cluster.start(&format!("{QUESTION} --double-check 100 --lease 1h"));
        let held = hold_one_task(&cluster);
        let mut liar = cluster.worker(&format!("paced {fault}"), "--host-name liar");
        cluster.wait_until("tasks_done", |done| done > 10);
        let _honest = cluster.worker("", "--host-name honest");
        coordinator.wait_for_log("worker joined: honest");
        drop(held);
        liar.wait().refusal(1, "the host liar gave a wrong count");
        let exit = coordinator.wait();
        assert!(!exit.stderr.contains("host honest is"), "{fault}: {exit:?}");
        exit.success();
        assert_answered(&cluster);
    }
}

/// Of the 37,396 semigroups of genus 20, this fails on <5, 11> alone.
const FAILING: &str = "--genus 20 --where 'g // (abs(m - 5) + e - 2) > 1'";

fn an_error_on_a_far_semigroup_stops_the_job(cluster: Cluster) {
    let mut coordinator = cluster.start(FAILING);
    let mut worker = cluster.worker("", "");
    let first = coordinator.wait();
    let message = first.stderr.split_once("error: ").unwrap().1.trim();
    assert!(message.contains("<5, 11>") && message.contains("divides by zero"), "{first:?}");
    assert!(first.code == Some(2) && first.stdout.is_empty());
    assert!(!["at fault", "set aside", "dropped"].iter().any(|word| first.stderr.contains(word)));
    worker.wait().refusal(1, message);

    // With no worker at all, everything says the same.
    cluster.spawn(FAILING).wait().refusal(2, message);
    cluster.worker("", &format!("--job \"{FAILING}\"")).wait().refusal(1, message);
    cluster.run("export").refusal(1, message);
    cluster.run("verify").refusal(1, message);
    assert!(cluster.run("status").success().contains(message));
}

#[test]
fn a_reported_error_that_is_none_stops_only_its_reporter() {
    let failing = gapcount::Count::of_genus(20).filter("g // (abs(m - 5) + e - 2) > 1");
    let whole = wire::Ticket { task: "start-end".into(), ..Default::default() };
    let failing: Job = failing.job().unwrap();
    let kind = count(&failing, &whole, None).kind;
    assert!(matches!(kind, Some(Kind::Failed(_))));

    let cluster = sqlite();
    let mut coordinator = cluster.start("--genus 20 --where 'e == 2'");
    let mut probe = block_on(Probe::join(&cluster.access(), hello())).unwrap();
    probe.report(1, Vec::new());
    let ticket = block_on(probe.tickets()).pop();
    let refusal = block_on(probe.deliver(vec![wire::Outcome { ticket, kind }])).unwrap_err();
    assert!(refusal.message().contains("gives none"), "{refusal}");
    let _worker = cluster.worker("", "");
    // <2, 41> and <5, 11>.
    assert_eq!(coordinator.wait().success(), "20 2\n");
}

/// Each semigroup has a value of its own.
const GAPS_AS_BITS: &str = "--by 'sum(2^x for x in gaps)'";

/// SQLite gets its million rows in the next test.
fn a_breakdown_with_very_many_keys_is_carried_whole(cluster: Cluster) {
    let (genus, rows) = if cluster.postgres.is_some() { (26, 770_832) } else { (22, 103_246) };
    let arguments = format!("--genus {genus} {GAPS_AS_BITS}");
    let mut coordinator = cluster.start(&format!("{arguments} --lease 1h"));
    let _held = hold_one_task(&cluster);
    let _worker = cluster.worker("", "");
    cluster.wait_until("tasks_done", |done| done > 3);
    coordinator.end(Signal::KILL);
    let table = cluster.spawn(&arguments).wait().success();

    let bits = |s: CompactSemigroup| s.gaps().map(|gap| 1u64 << gap).sum();
    let mut keys: Vec<u64> = Walk::of_genus(genus).unwrap().iter().map(bits).collect();
    keys.sort_unstable();
    assert_eq!(keys.len(), rows);
    assert!(table == keys.iter().map(|key| format!("{key} 1\n")).collect::<String>());
}

#[test]
fn a_breakdown_above_the_limit_is_stopped() {
    let (cluster, arguments) = (sqlite(), format!("--genus 28 {GAPS_AS_BITS}"));
    let mut coordinator = cluster.start(&arguments);
    cluster.worker("", "").wait().refusal(1, "more than 1000000 rows");
    coordinator.wait().refusal(2, "more than 1000000 rows");
    cluster.spawn(&arguments).wait().refusal(2, "more than 1000000 rows");
}

#[test]
fn an_expression_stays_text_and_the_hint_to_resume_can_be_pasted() {
    let cluster = sqlite();
    let job = "--genus 9 --where 'e in {2, 3} and 1<m and m>t' --by '-e' --keep 2";
    let mut coordinator = cluster.start(job);
    let identity = cluster.progress().unwrap()["job"].as_str().unwrap().to_owned();
    let label = format!("gapcount_job_info{{options=\"{identity}\"}} 1");
    assert!(cluster.get("/metrics").unwrap().contains(&label));
    assert!(cluster.run("export --explain").success().contains(&identity));
    let log = coordinator.end(Signal::TERM).stderr;
    let hint = log.split_once("(coordinator start ").unwrap().1.rsplit_once(" ...)").unwrap().0;

    let _coordinator = cluster.start(&format!("{hint} --local --linger 1h"));
    let table = wait_for("the result", || {
        cluster.get("/api/result?format=csv").filter(|text| text.contains("count"))
    });
    assert!(!table.starts_with('-'), "a spreadsheet would run the heading of {table}");
    assert_eq!(cluster.get("/api/matches").unwrap().lines().count(), 2);
    assert_eq!(cluster.run("jobs").success().lines().count(), 2);
}

#[test]
fn a_mistake_is_refused_before_anything_is_stored() {
    let cluster = sqlite();
    for (arguments, cause) in [
        ("--genus 9 --where symetric", "symmetric"),
        ("--genus 9 --where arf --list", "--keep"),
        ("--genus 9 --keep 3 --format gap", "--list"),
    ] {
        cluster.spawn(arguments).wait().refusal(2, cause);
    }
    assert!(cluster.spawn("--genus 9 --by type --explain").wait().success().contains("route"));
    assert!(!cluster.sqlite_file().exists());
}

/// Postgres cannot hold so long a text in an ordinary index.
#[test]
fn a_long_question_is_stored() {
    let Some(cluster) = crate::postgres() else { return };
    let mut random = fastrand::Rng::with_seed(1);
    let numbers: Vec<_> = (0..220).map(|_| random.i64(99..).to_string()).collect();
    let job = format!("--genus 5 --where 'e not in [{}]' --local", numbers.join(","));
    assert_eq!(cluster.spawn(&job).wait().success(), "5 12\n");
}

/// The count is near 2^89, and each term near 2^59.
#[test]
fn a_mean_that_overflows_stops_the_job_at_once() {
    let job = "--frobenius 180 --multiplicity 89 --mean 'm * 10^16' --local --threads 1";
    let exit = sqlite().spawn(job).wait().refusal(2, "scale it down");
    assert!(!exit.stderr.contains("set aside"), "{exit:?}");
}
