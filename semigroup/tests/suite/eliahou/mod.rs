//! The search for Eliahou semigroups, against two plain ones and against the literature.

mod lists;
mod plain;
mod whole_tree;

use crate::program::{assert_refused, printed, run};
use gapcount::cluster::{Job, Simd, Tally, Task};
use std::collections::BTreeSet;
use whole_tree::walk_whole_tree;

/// The conductor and the left generators of each.
type Finds = BTreeSet<Vec<u16>>;

/// `reach` is such as `--genus 50`.
fn job(reach: &str, below: i32) -> Job {
    let threshold = if below == 0 { String::new() } else { format!(" --below {below}") };
    Job::from_id(&format!("{reach} --search eliahou{threshold}")).unwrap()
}

fn search(genus: i32, below: i32) -> Finds {
    finds(&job(&format!("--genus {genus}"), below))
}

fn search_by_conductor(conductor: usize, below: i32) -> Finds {
    finds(&job(&format!("--conductor {conductor}"), below))
}

fn finds(job: &Job) -> Finds {
    let tally = job.count_whole(Simd::best(), 2).unwrap();
    assert!(tally.iter().all(|(_, count)| count == 1));
    tally.iter().map(|(key, _)| key.iter().map(|&item| item as u16).collect()).collect()
}

#[test]
fn a_threshold_above_everything_finds_every_semigroup() {
    let published = include_str!("../../../published/by_genus.csv").lines().skip(1);
    let counts =
        published.take(14).map(|line| line.split(',').nth(1).unwrap().parse::<usize>().unwrap());
    let everything = search(13, i32::MAX);
    assert_eq!(everything.len(), counts.sum::<usize>());
    assert_eq!(everything, walk_whole_tree(13, i32::MAX));
}

#[test]
fn the_search_agrees_with_the_whole_tree() {
    let small = (0..=18).flat_map(|genus| [1, 2, 7, 19].map(|below| (genus, below)));
    for (genus, below) in small.chain([(20, 60), (25, 12), (30, 4), (33, 1)]) {
        let expected = walk_whole_tree(genus, below);
        assert!(!expected.is_empty());
        assert!(search(genus, below) == expected, "genus {genus}, below {below}");
    }
}

#[test]
fn the_search_by_conductor_agrees_with_the_whole_tree() {
    for below in [1, 3, 12, i32::MAX] {
        let all = walk_whole_tree(21, below);
        for conductor in 0..=22 {
            let mut expected = all.clone();
            expected.retain(|key| usize::from(key[0]) <= conductor);
            assert!(search_by_conductor(conductor, below) == expected, "{conductor}, {below}");
        }
    }
}

#[test]
fn the_search_by_conductor_agrees_with_the_plain_search() {
    // The plain search spends most of its time on the shallow classes.
    for (conductor, below, least_depth) in [(44, 6, 2), (68, 4, 4), (72, 0, 4)] {
        let mut expected = plain::Outcome::default();
        for m in 2..conductor {
            for c in (least_depth - 1) * m + 1..=conductor {
                plain::search(m, c, c, below, &mut expected);
            }
        }
        let mut found = search_by_conductor(conductor, below);
        found.retain(|key| key.len() > 1 && usize::from(key[0].div_ceil(key[1])) >= least_depth);
        assert!(!found.is_empty() && found == expected.finds, "{conductor}, {below}");
    }
}

#[test]
#[ignore = "walks 8.7 billion semigroups"]
fn the_whole_tree_has_one_eliahou_semigroup_to_genus_43() {
    let expected = Finds::from([vec![56, 14, 22, 23]]);
    assert_eq!((walk_whole_tree(43, 0), search(43, 0)), (expected.clone(), expected));
}

#[test]
fn slices_neither_lose_nor_repeat_a_find() {
    for job in [job("--genus 70", 0), job("--genus 14", 6), job("--conductor 100", 0)] {
        let mut runner = job.runner(Simd::best());
        let whole = runner.run(&Task::whole(), || false).unwrap().tally;
        let mut random = fastrand::Rng::with_seed(6);
        let mut open: Vec<Task> =
            job.split(&Task::whole(), 40).into_iter().map(|part| part.task).collect();
        let mut sum = Tally::default();
        while let Some(task) = open.pop() {
            let slice = runner.run(&task, || random.u8(..100) == 0).unwrap();
            sum.merge(&slice.tally).unwrap();
            open.extend(slice.rest.map(|rest| rest.task));
        }
        assert!(!whole.is_empty());
        assert_eq!(sum, whole);
    }
}

#[test]
fn false_and_repeated_finds_are_rejected() {
    let tally = |key: &[i64], count| {
        let mut tally = Tally::default();
        tally.try_add(key, count).unwrap();
        tally
    };
    let job = job("--genus 50", 0);
    assert!(job.answer(&tally(&[56, 14, 22, 23], 1), None).is_ok());
    assert!(job.answer(&tally(&[56, 14, 22, 23], 2), None).is_err());
    for key in [
        &[][..],
        &[0],
        &[55, 14, 22, 23],
        &[56, 14, 23, 22],
        &[56, 14, 22, 23, 28],
        &[64, 16, 25, 26],
        &[65535, 65534],
    ] {
        assert!(!job.admits(&tally(key, 1)), "{key:?}");
    }
    let admits = |reach| self::job(reach, 0).admits(&tally(&[56, 14, 22, 23], 1));
    assert_eq!(["--conductor 55", "--conductor 56"].map(admits), [false, true]);
}

#[test]
fn the_ten_published_semigroups() {
    let output = run("eliahou --genus 67 --format csv");
    let table = String::from_utf8(output.stdout).unwrap();
    let without_wilf =
        |line: &str| [0, 1, 2, 4, 5].map(|column| line.split(',').nth(column).unwrap()).join(",");
    assert_eq!(
        table.lines().map(without_wilf).collect::<Vec<_>>(),
        [
            "genus,conductor,eliahou_number,left_generators,family",
            "43,56,-1,14 22 23,Eliahou-Fromentin+Delgado",
            "51,64,-1,16 25 26,Eliahou-Fromentin+Delgado",
            "55,68,-1,17 26 28,Eliahou-Fromentin",
            "55,68,-1,17 27 28,Eliahou-Fromentin",
            "59,72,-1,18 28 29,Eliahou-Fromentin+Delgado",
            "63,76,-1,19 29 31,Eliahou-Fromentin",
            "63,76,-1,19 30 31,Eliahou-Fromentin",
            "67,80,-1,20 31 32,Eliahou-Fromentin+Delgado",
            "67,80,-1,20 32 33,Eliahou-Fromentin",
            "67,90,-1,19 26 27,BEF",
        ]
    );
    assert!(
        String::from_utf8_lossy(&output.stderr)
            .ends_with("Wilf's conjecture holds up to genus 67.\n")
    );
    assert!(
        printed("eliahou --genus 67")
            .contains("67   -1   71   90   19    5    5    7    4   23  <19,26,27>|90  BEF")
    );
}

#[test]
fn a_search_by_conductor_says_how_far_it_went() {
    let output = run("eliahou --conductor 64 --format json");
    let answer: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(answer["job"], "--conductor 64 --search eliahou");
    assert!(answer["conductor"] == 64 && answer["genus"].is_null() && answer["count"] == "2");
    assert_eq!(
        String::from_utf8_lossy(&output.stderr),
        "2 semigroups of conductor at most 64 have a negative Eliahou number. The least Wilf \
         number found is 35.\nWilf's conjecture holds up to conductor 64.\n"
    );
    assert_eq!(printed("count --search eliahou --conductor 90"), printed("eliahou --conductor 90"));
    assert_eq!(printed("eliahou --conductor 55"), "");
}

#[test]
fn a_conductor_goes_with_a_search_alone() {
    assert_refused("eliahou", "--genus <G>|--conductor <C>");
    assert_refused("eliahou --genus 50 --conductor 60", "cannot be used with");
    assert_refused("eliahou --conductor 501", "0 to 500");
    assert_refused("eliahou --conductor -1", "whole number");
    assert_refused("eliahou --conductor 50 --below 7", "C * T <= 300");
    assert_refused("count --conductor 60", "--frobenius");
    for other in ["--genus 50", "--multiplicity 14", "--dimension 2", "--algorithm seeds"] {
        assert_refused(&format!("count --search eliahou --conductor 60 {other}"), "no other");
    }
}

#[test]
fn limits_and_verdicts() {
    assert_refused("eliahou --genus 401", "0 to 400");
    assert_refused("eliahou --genus -1", "whole number");
    assert_refused("eliahou --genus 50 --below 1000", "too many");
    assert_eq!(printed("eliahou --genus 42"), "");
    let verdict = run(&format!("eliahou --genus 50 --below {}", i32::MIN)).stderr;
    assert!(String::from_utf8_lossy(&verdict).contains("needs the search without --below"));
}
