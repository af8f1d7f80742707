//! Statistics, samples and questions in N^d give on a cluster what they give on one machine.

use gapcount::{Count, Format};
use gapcount_cluster_tests::cluster::Cluster;

use crate::questions::hold_one_task;
use crate::sqlite;

on_both_stores!(a_table_keeps_its_witnesses_and_headings_and_is_cut_again);

fn csv(count: &Count) -> String {
    count.run().unwrap().render(Format::Csv)
}

fn a_table_keeps_its_witnesses_and_headings_and_is_cut_again(cluster: Cluster) {
    let definition = "spread = generators[-1] - m";
    let count = Count::of_genus(20).define(definition).variance("F").max("spread as widest");
    let mut coordinator = cluster.start(&format!(
        "--genus 20 --define '{definition}' --variance F --max 'spread as widest' \
         --by 'e, t as kind' --double-check 100 --format csv"
    ));
    let _workers = ["a", "b"].map(|name| cluster.worker("", &format!("--host-name {name}")));
    let expected = csv(&count.clone().by("e, t as kind"));
    assert_eq!(coordinator.wait().success(), expected);
    assert_eq!(cluster.run("export --format csv").success(), expected);
    assert_eq!(cluster.run("export --by 'e - t' --format csv").success(), csv(&count.by("e - t")));
    cluster.run("export --by weight").refusal(2, "weight");
    assert!(cluster.run("verify --recount all").success().contains("again, 0 differ"));
}

#[test]
fn each_kind_of_question_counts_through_a_worker() {
    let cluster = sqlite();
    let plane = Count::of_genus(1..=8).dimension(2);
    for (job, count) in [
        ("--genus 25 --mean e,t --max e", Count::of_genus(25).mean("e,t").max("e")),
        ("--genus 30 --by m --min F", Count::of_genus(30).by("m").min("F")),
        ("--genus 12 --by kunz", Count::of_genus(12).by("kunz")),
        ("--genus 30..31 --sample 5000 --mean t", Count::of_genus(30..=31).sample(5000).mean("t")),
        ("--genus 1..8 --dimension 2 --min wilf_number", plane.min("wilf_number")),
    ] {
        let mut coordinator = cluster.start(&format!("{job} --format csv"));
        let mut worker = cluster.worker("", &format!("--job '{job}'"));
        assert_eq!(coordinator.wait().success(), csv(&count), "{job}");
        worker.wait().success();
        cluster.run("verify --recount all").success();
        let has_count = cluster.run("status").success().contains("\ncount ");
        assert_eq!(has_count, !job.contains("--sample"), "{job}");
    }
}

#[test]
fn a_wrong_witness_is_caught() {
    let cluster = sqlite();
    let options = "--genus 22 --by 'weight % 2' --min 't % 2'";
    let mut coordinator = cluster.start(&format!("{options} --double-check 100 --lease 1h"));
    let held = hold_one_task(&cluster);
    let mut liar = cluster.worker("paced wrong-witness", "--host-name liar");
    cluster.wait_until("tasks_done", |done| done > 10);
    let _honest = cluster.worker("", "--host-name honest");
    coordinator.wait_for_log("worker joined: honest");
    drop(held);
    liar.wait().refusal(1, "the host liar gave a wrong count");
    let count = Count::of_genus(22).by("weight % 2").min("t % 2");
    assert_eq!(coordinator.wait().success(), count.run().unwrap().render(Format::Text));
}
