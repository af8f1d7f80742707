//! `import`.

use std::fs;

use gapcount::cluster::{Job, Simd, Task};
use gapcount::{Count, Settings, Shard};
use gapcount_cluster_tests::block_on;
use gapcount_cluster_tests::cluster::Cluster;
use gapcount_cluster_tests::process::Signal;
use gapcount_proto::client::connect;
use gapcount_proto::wire::ImportedRange;

use crate::{JOB, TOTAL, assert_exact, assert_served, sqlite};

on_both_stores!(workers_complete_and_check_what_is_imported, all_the_parts_finish_a_job);

/// Saves some of a count's parts in one file, and gives the command that imports it.
fn import(cluster: &Cluster, count: &Count, indices: &[usize], parts: usize) -> String {
    let part = |&index| {
        let shard = Shard::new(index, parts).unwrap();
        format!("srun: a line\n{}\n", count.run_shard(shard, &Settings::new().threads(1)).unwrap())
    };
    let path = cluster.home.path().join(format!("{indices:?} of {parts}.json"));
    fs::write(&path, indices.iter().map(part).collect::<String>()).unwrap();
    format!("import '{}'", path.display())
}

fn workers_complete_and_check_what_is_imported(cluster: Cluster) {
    let count = Count::of_genus(26);
    let early = import(&cluster, &count, &[0, 3, 3], 5);
    let id = cluster.run(&early).success().trim_end().to_owned();
    assert_eq!(cluster.status(&id)["tasks_done"], 32);
    assert!(cluster.run(&early).stderr.contains(" 0 ranges imported"));
    assert!(cluster.run("verify").refusal(1, "not finished").stdout.contains("no hole or overlap"));

    // Other cuts, into a job that runs: they overlap both the first parts and the worker's results.
    let _coordinator = cluster.serve("--double-check 100");
    let _paced = cluster.worker("paced", "--host-name other");
    cluster.wait_until("tasks_done", |done| done > 32);
    let late = cluster.run(&import(&cluster, &count, &[1, 2, 4, 6], 7));
    assert!(
        !late.stderr.contains(" 0 ranges imported") && !late.stderr.contains(" 0 counted"),
        "{late:?}"
    );
    let _fast = cluster.worker("", "--host-name other");
    assert_served(&cluster, &id, TOTAL);
    let status = cluster.status(&id);
    assert!(status["checks_passed"].as_u64() >= status["tasks_done"].as_u64(), "{status}");
    assert!(cluster.run("verify --recount all").success().contains("again, 0 differ"));
}

fn all_the_parts_finish_a_job(cluster: Cluster) {
    let question = Count::of_genus(18).filter("t >= 2").by("e - t").mean("F").keep(7);
    let id = cluster.run(&import(&cluster, &question, &[2, 0, 1], 3)).success();
    let answer = question.run().unwrap();
    assert_eq!(cluster.run("export --format csv").success(), answer.render(gapcount::Format::Csv));
    assert_eq!(cluster.run("export --list").success().lines().count(), 7);
    assert!(
        cluster
            .run("verify --recount all")
            .success()
            .contains("48 results counted again, 0 differ")
    );

    assert_eq!(cluster.spawn(&id).wait().success(), cluster.run("export").success());
    cluster.spawn(&format!("{id} --local --double-check 100")).wait().success();
    assert_eq!(cluster.status(&id)["checks_passed"], 48);
}

#[test]
fn a_wrong_part_is_caught_and_counted_again() {
    let (cluster, job) = (sqlite(), Job::from_id("--genus 26 --algorithm halves").unwrap());
    let mut coordinator = cluster.serve("--double-check 0");
    let task: Task = job.shards(2)[0][0].clone();
    let mut tally = job.runner(Simd::best()).run_to_end(&task).unwrap();
    let key = tally.iter().next().unwrap().0.to_vec();
    tally.try_add(&key, 1).unwrap();
    let [host, build, simd] = ["liar", "0.1.0", "avx2"].map(str::to_owned);
    let (job, task, tally) = (job.id(), task.to_string(), tally.to_bytes());
    let range = ImportedRange {
        job,
        task,
        tally,
        cpu_microseconds: 1,
        host,
        build,
        simd,
        ..Default::default()
    };
    let access = cluster.access();
    let send = |range| {
        block_on(async {
            let mut client = connect(access.address().unwrap(), &access).await.unwrap();
            client
                .import(tokio_stream::iter([range]))
                .await
                .map_err(|status| status.message().to_owned())
        })
    };
    assert!(send(ImportedRange { host: "a\nb".into(), ..range.clone() }).is_err());
    assert!(send(ImportedRange { tally: vec![255; 9], ..range.clone() }).is_err());
    assert_eq!(send(range).unwrap().into_inner().taken, 1);
    cluster
        .run(&import(&cluster, &Count::of_genus(26), &[0], 2))
        .refusal(2, "differs from the stored");
    coordinator.end(Signal::TERM).success();

    let log = assert_exact(&cluster, &mut cluster.spawn(&format!("{JOB} --local")));
    assert!(log.contains("host liar is at fault"), "{log}");
}

#[test]
fn a_bad_file_imports_nothing() {
    let cluster = sqlite();
    let command = import(&cluster, &Count::of_genus(12), &[0, 1], 3);
    let path = command.split('\'').nth(1).unwrap();
    let text = fs::read_to_string(path).unwrap();
    for (spoiled, cause) in [
        (text[..text.len() - 40].to_owned(), "line 4: the part is cut short"),
        (text.replace("--genus 12", "--genus 13"), "damaged"),
        (String::new(), "holds no part"),
    ] {
        fs::write(path, spoiled).unwrap();
        cluster.run(&command).refusal(2, cause);
    }
    cluster.run("import nowhere.json").refusal(2, "nowhere.json");
    assert!(!cluster.sqlite_file().exists());
}

#[test]
fn the_parts_of_the_first_release_are_imported_all_together() {
    let (cluster, parts) =
        (sqlite(), include_str!("../../../semigroup/tests/stored/single-cases/genus-14.jsonl"));
    let path = cluster.home.path().join("parts.jsonl");
    let command = format!("import '{}'", path.display());
    fs::write(&path, parts.lines().next().unwrap()).unwrap();
    cluster.run(&command).refusal(2, "all together");
    fs::write(&path, parts.repeat(2)).unwrap();
    cluster.run(&command).success();
    assert!(cluster.run("verify --recount all").success().ends_with(" 1693\n"));
}

#[test]
fn an_imported_job_keeps_the_breakdown_of_its_parts() {
    let cluster = sqlite();
    let parts = import(&cluster, &Count::of_genus(4).by("multiplicity"), &[0, 1], 2);
    let id = cluster.run(&parts).success();
    assert_eq!(cluster.run(&format!("export {id}")).success(), "2 1\n3 2\n4 3\n5 1\n");
}
