//! A tally that no one message holds.

use std::fs;

use gapcount::{Count, LineFormat, Settings, Shard};
use gapcount_cluster_tests::cluster::Cluster;
use gapcount_proto::MAX_MESSAGE_BYTES;
use gapcount_proto::large_tally::PART_BYTES;

use crate::sqlite;

on_both_stores!(matches_that_outgrow_a_message_all_arrive);

const JOB: &str = "--genus 1000 --multiplicity 900 --where arf --keep 50000";

fn matches_that_outgrow_a_message_all_arrive(cluster: Cluster) {
    let printed = cluster.spawn(&format!("{JOB} --local --double-check 0")).wait().success();
    assert_eq!(printed, "1000 42279\n");
    // Where the work is cut varies, but no cut leaves only small results.
    let largest = |table| {
        let statement = format!("SELECT CAST(MAX(LENGTH(tally)) AS BIGINT) FROM {table}");
        cluster.sql(&statement).unwrap() as usize
    };
    assert!(largest("results") > 2 * PART_BYTES && largest("checkpoints") > MAX_MESSAGE_BYTES);
}

#[test]
fn a_large_part_is_imported_and_exported_through_the_coordinator() {
    let cluster = sqlite();
    let count = Count::of_genus(400).multiplicity(340).filter("arf").keep(50_000);
    let file = cluster.home.path().join("part.json");
    fs::write(
        &file,
        count.run_shard(Shard::new(0, 1).unwrap(), &Settings::new()).unwrap().to_string(),
    )
    .unwrap();
    let _coordinator = cluster.serve("--double-check 0");
    let id = cluster.run(&format!("import '{}'", file.display())).success();
    let listed = cluster.run(&format!("submit {id} --wait --list")).success();
    assert!(listed.len() > 2 << 20);
    assert!(listed == count.run().unwrap().render_list(LineFormat::Generators).unwrap());
}
