//! Questions that invite a silently wrong answer, and stored jobs whose text is now refused.

use crate::program::{assert_refused, printed};
use gapcount::cluster::{Job, Simd};
use gapcount::{Count, Format, Sample, Settings};
use std::sync::atomic::AtomicBool;

#[test]
fn every_way_to_ask_refuses_text_with_two_readings() {
    for command in ["count", "count --shard 0/2", "list", "estimate", "random"] {
        assert_refused(&format!("{command} --genus 15 --where 'F = 1 mod 3'"), "`F % 3 == 1`");
        assert_refused(&format!("{command} --genus 15 --where 'e == 3 or 4'"), "`e in [3, 4]`");
    }
    assert_refused("count --genus 15 --by 'm, F = 1 mod 3'", "`F % 3 == 1`");
    assert_refused("count --genus 15 --mean 'e == 3 or 4'", "`e in [3, 4]`");
    assert_refused("count --genus 15 --by 'weight // 1,000'", "a column of its own");
    assert_refused("count --genus 15 --by 'k = e - t'", "gives no name");
    assert!(Sample::of_genus(9).filter("e").draw(1).unwrap_err().is_usage());
    assert_eq!(printed("count --genus 15 --where 'F % 3 == 1'"), "15 973\n");
}

#[test]
fn the_left_elements_leave_out_the_conductor() {
    assert_eq!(printed("count --genus 12 --where 'gcd(left_elements) != 1'"), "12 30\n");
}

#[test]
fn a_named_algorithm_is_never_replaced_by_another() {
    for algorithm in ["seeds", "unleaved", "rgd"] {
        for job in [
            "count --genus 9 --where 'e > 3'",
            "count --genus 9 --by weight",
            "count --genus 9 --by type --irreducible",
            "count --genus 9 --mean e",
            "count --genus 9 --keep 1",
            "count --genus 7..9",
            "list --genus 9",
        ] {
            assert_refused(&format!("{job} --algorithm {algorithm}"), "full-walk as a check");
        }
    }
    assert_refused("list --genus 9 --algorithm halves", "--algorithm walk");
}

/// Parts from a release that still took their text.
fn saved(name: &str) -> String {
    format!("{}/tests/stored/single-cases/{name}.jsonl", env!("CARGO_MANIFEST_DIR"))
}

#[test]
fn stored_parts_merge_and_resume_with_their_old_meaning() {
    let folder = tempfile::tempdir().unwrap();
    let first_part = folder.path().join("first");
    for (name, same) in [
        (
            "two-readings",
            "--where 'F % 2 == 1 and e in {3, 7}' --by '7 * 0, 7 + 0' --mean 'e - 3 if e != 3 else 9'",
        ),
        ("seeds-question", "--where 'e > 3'"),
    ] {
        let expected = printed(&format!("count --genus 15 {same}"));
        assert_eq!(printed(&format!("merge {}", saved(name))), expected);

        let text = std::fs::read_to_string(saved(name)).unwrap();
        let line = text.lines().next().unwrap();
        std::fs::write(&first_part, line).unwrap();
        assert_eq!(printed(&format!("merge --count-missing {}", first_part.display())), expected);

        // As a coordinator and its workers open it.
        let part: serde_json::Value = serde_json::from_str(line).unwrap();
        let job = Job::from_id(part["job"].as_str().unwrap()).unwrap();
        job.self_test(Simd::best()).unwrap();
        let tally = job.count_whole(Simd::best(), 1).unwrap();
        assert_eq!(job.answer(&tally, part["by"].as_str()).unwrap().render(Format::Text), expected);
    }
}

#[test]
fn no_digit_is_lost_in_a_mean_or_in_json() {
    let decimal = |mean| printed(&format!("count --genus 40 --mean '{mean}'"));
    let (small, large) = (decimal("F"), decimal("2^62 + F"));
    let (whole, decimals) = small.rsplit(' ').next().unwrap().split_once('.').unwrap();
    let expected = format!(" {}.{decimals}", (1 << 62) + whole.parse::<u64>().unwrap());
    assert!(large.ends_with(&expected), "{large}");

    let json = printed("count --genus 2 --by '2^60 + F, F' --format json");
    let rows = &serde_json::from_str::<serde_json::Value>(&json).unwrap()["rows"];
    let expected = serde_json::json!([
        {"F": 2, "2^60 + F": "1152921504606846978", "count": "1"},
        {"F": 3, "2^60 + F": "1152921504606846979", "count": "1"},
    ]);
    assert_eq!(*rows, expected);
}

#[test]
fn kept_matches_are_the_first_of_the_list_by_every_route() {
    let folder = tempfile::tempdir().unwrap();
    let parts = folder.path().join("parts");
    for choice in ["--genus 6 --irreducible", "--genus 12..13 --irreducible --where 'e > 2'"] {
        for keep in [1, 4] {
            let first = printed(&format!("list {choice} --first {keep}"));
            for route in ["", "--algorithm family", "--algorithm walk", "--algorithm full-walk"] {
                let count = format!("count {choice} --keep {keep} {route}");
                assert_eq!(printed(&format!("{count} --list")), first, "{count}");
                let shard = |index| printed(&format!("{count} --shard {index}/3"));
                std::fs::write(&parts, (0..3).map(shard).collect::<String>()).unwrap();
                assert_eq!(printed(&format!("merge --list {}", parts.display())), first, "{count}");
            }
        }
    }
}

/// Planning evaluates this expression, which if left to run passes the limit on steps.
#[test]
fn cancelling_reaches_an_expression_that_the_planner_evaluates() {
    let cancelled = AtomicBool::new(true);
    let endless = Count::of_genus(5).filter("sum(g for x in range(10^6) for y in range(10^6)) > 0");
    let error = endless.run_with(&Settings::new().cancel_on(&cancelled)).unwrap_err();
    assert!(error.is_cancelled(), "{error}");
}
