//! The lists in `data/`, against fresh searches, each other and the families.

use super::job;
use crate::program::printed;
use gapcount::cluster::{Simd, Tally};
use gapcount::numerical::Family;
use std::collections::BTreeSet;

/// Each file, with the genus and the conductor up to which it is complete.
const LISTS: [(&str, u64, u64); 4] = [
    ("eliahou.csv", 120, u64::MAX),
    ("eliahou_200.csv", 200, u64::MAX),
    ("eliahou_300.csv", 300, u64::MAX),
    ("eliahou_conductor_320.csv", u64::MAX, 320),
];

fn committed(file: &str) -> String {
    std::fs::read_to_string(format!("{}/../data/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn rows_within(list: &str, genus: u64, conductor: u64) -> BTreeSet<&str> {
    let number = |row: &str, column| row.split(',').nth(column).unwrap().parse::<u64>().unwrap();
    let rows = list.lines().skip(1);
    rows.filter(|row| number(row, 0) <= genus && number(row, 1) <= conductor).collect()
}

/// The conductor and the left generators of a row.
fn key(row: &str) -> Vec<i64> {
    let cells: Vec<&str> = row.split(',').collect();
    [cells[1]].into_iter().chain(cells[4].split(' ')).map(|text| text.parse().unwrap()).collect()
}

fn tally(keys: impl Iterator<Item = Vec<i64>>) -> Tally {
    let mut tally = Tally::default();
    keys.for_each(|key| tally.try_add(&key, 1).unwrap());
    tally
}

#[test]
fn the_cheap_rows_are_what_the_search_finds() {
    assert_eq!(printed("eliahou --genus 120 --format csv"), committed("eliahou.csv"));
    let (list, found) = (committed(LISTS[3].0), printed("eliahou --conductor 150 --format csv"));
    assert!(list.starts_with(&found));
    assert_eq!(found.lines().count() - 1, rows_within(&list, u64::MAX, 150).len());
}

#[test]
fn the_list_by_conductor_is_an_answer_with_the_published_length() {
    let (list, job) = (committed(LISTS[3].0), job("--conductor 320", 0));
    let keys = || list.lines().skip(1).map(key);
    let whole = tally(keys());
    assert!(job.answer(&whole, None).unwrap().render(gapcount::Format::Csv) == list);
    let comparison = job.compare_published(&whole).unwrap();
    assert_eq!((comparison.matched, comparison.mismatches.len()), (2, 0));
    assert_eq!(job.compare_published(&tally(keys().take(17_063))).unwrap().mismatches.len(), 1);

    let mut runner = job.runner(Simd::best());
    for (m, c) in [(22, 286), (43, 300), (77, 307), (80, 320)] {
        let class = format!("{m}.{}-{m}.{c}", c - 1).parse().unwrap();
        let expected = tally(keys().filter(|key| key[..2] == [c, m]));
        assert!(!expected.is_empty());
        assert_eq!(runner.run(&class, || false).unwrap().tally, expected, "m = {m}, c = {c}");
    }
}

#[test]
fn the_lists_agree_where_they_overlap() {
    for pair in LISTS.windows(2) {
        let (genus, conductor) = (pair[0].1.min(pair[1].1), pair[0].2.min(pair[1].2));
        let (first, second) = (committed(pair[0].0), committed(pair[1].0));
        let shared = rows_within(&first, genus, conductor);
        assert!(shared.len() > 100 && shared == rows_within(&second, genus, conductor), "{pair:?}");
    }
}

/// The families are built from their formulas, so this checks the search far beyond the tree.
#[test]
fn the_lists_hold_every_member_of_the_families() {
    let fromentin = (14..=80).flat_map(|m| {
        (m..2 * m).flat_map(move |a| (a..2 * m).map(move |b| Family::EliahouFromentin { m, a, b }))
    });
    let delgado = (0..3 * 8 * 10 * 36).map(|code| Family::Delgado {
        p: 4 + code % 3 * 2,
        tau: code / 3 % 8,
        i: code / 24 % 10,
        j: code / 240,
    });
    let families = fromentin.chain(delgado).chain((9..45).map(|t| Family::Bef { t }));
    let members: Vec<_> = families.filter_map(|family| family.semigroup().ok()).collect();
    for (file, genus, conductor) in LISTS {
        let expected: BTreeSet<Vec<i64>> = (members.iter())
            .filter(|member| member.genus() <= genus && member.conductor() <= conductor)
            .filter(|member| member.eliahou_number() < 0)
            .map(|member| [&[member.conductor()], member.left_generators()].concat())
            .map(|key| key.into_iter().map(|number| number as i64).collect())
            .collect();
        let list = committed(file);
        let named = list.lines().skip(1).filter(|row| !row.ends_with(",none"));
        assert!(named.map(key).collect::<BTreeSet<_>>() == expected, "{file}");
    }
}
