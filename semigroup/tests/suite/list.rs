//! `semigroup list` and the library's walk.

use crate::program::{assert_refused, printed};
use gapcount::numerical::NumericalSemigroup;
use gapcount::tree::{CompactSemigroup, Walk};
use std::collections::HashSet;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

/// Every semigroup up to a genus, from the plain tree, in the order that walks promise.
fn all_up_to(genus: u64) -> Vec<NumericalSemigroup> {
    let mut all = vec![NumericalSemigroup::from_generators(&[1]).unwrap()];
    let mut index = 0;
    while all[index].genus() < genus {
        all.extend(all[index].children().collect::<Vec<_>>());
        index += 1;
    }
    all.sort_by_cached_key(|s| (0..2 * genus).map(|x| !s.contains(x)).collect::<Vec<_>>());
    all
}

fn assert_same(compact: &CompactSemigroup, plain: &NumericalSemigroup) {
    assert_eq!(compact.minimal_generators().collect::<Vec<_>>(), plain.minimal_generators());
    assert!(compact.gaps().eq(plain.gaps()), "{compact}");
    assert_eq!(compact.pseudo_frobenius().collect::<Vec<_>>(), plain.pseudo_frobenius());
    assert_eq!(
        (compact.genus(), compact.multiplicity(), compact.frobenius(), compact.conductor()),
        (plain.genus(), plain.multiplicity(), plain.frobenius(), plain.conductor())
    );
    assert_eq!(compact.embedding_dimension(), plain.embedding_dimension() as u64);
    assert_eq!(i128::from(compact.wilf_number()), plain.wilf_number());
    let mut numbers = (0..compact.conductor() + 2).chain([u64::MAX]);
    assert!(numbers.all(|x| compact.contains(x) == plain.contains(x)));
}

#[test]
fn a_walk_gives_exactly_the_semigroups_asked_for_in_order() {
    let all = all_up_to(12);
    let optional = |range: std::ops::RangeInclusive<u32>| range.map(Some).chain([None]);
    for genus in optional(0..=12) {
        for frobenius in optional(1..=if genus.is_some() { 26 } else { 12 }) {
            let walk = match (genus, frobenius) {
                (Some(genus), Some(f)) => Walk::of_genus(genus).unwrap().with_frobenius(f),
                (Some(genus), None) => Walk::of_genus(genus),
                (None, Some(frobenius)) => Walk::of_frobenius(frobenius),
                (None, None) => continue,
            };
            let walk = walk.unwrap();
            for multiplicity in optional(0..=14) {
                let expected = all.iter().filter(|s| {
                    genus.is_none_or(|genus| s.genus() == u64::from(genus))
                        && frobenius.is_none_or(|f| s.frobenius() == i64::from(f))
                        && multiplicity.is_none_or(|m| s.multiplicity() == u64::from(m))
                });
                let walk = multiplicity.map_or(walk, |m| walk.with_multiplicity(m));
                assert_eq!(walk.iter().count(), expected.clone().count(), "{walk:?}");
                walk.iter().zip(expected).for_each(|(compact, plain)| assert_same(&compact, plain));
            }
        }
    }
}

#[test]
fn it_is_right_at_the_limits() {
    let deepest = Walk::of_genus(255).unwrap();
    // The multiplicity 3 has floor(g / 3) + 1 semigroups of genus g, and the multiplicity g has g - 1.
    for (multiplicity, count) in [(2, 1), (3, 86), (255, 254), (256, 1)] {
        assert_eq!(deepest.with_multiplicity(multiplicity).iter().count(), count);
    }
    let widest = Walk::of_frobenius(255).unwrap();
    let walks = [3, 40, 130, 255, 256].into_iter().flat_map(|multiplicity| {
        [deepest, deepest.with_frobenius(509).unwrap(), widest]
            .map(|walk| walk.with_multiplicity(multiplicity))
    });
    for semigroup in walks.flat_map(|walk| walk.iter().take(30)) {
        assert!(semigroup.genus() == 255 || semigroup.frobenius() == 255);
        assert_same(&semigroup, &NumericalSemigroup::from(&semigroup));
    }
}

fn middling_walks() -> [Walk; 4] {
    let of_genus = |genus| Walk::of_genus(genus).unwrap();
    [
        of_genus(23),
        Walk::of_frobenius(35).unwrap(),
        of_genus(28).with_frobenius(41).unwrap(),
        of_genus(70).with_multiplicity(7),
    ]
}

#[test]
fn shards_divide_a_walk_evenly_and_keep_its_order() {
    for walk in middling_walks() {
        let all: Vec<_> = walk.iter().collect();
        let mut unseen: HashSet<_> = all.iter().collect();
        for index in 0..7 {
            let part: Vec<_> = walk.shard(index, 7).unwrap().iter().collect();
            assert!(part.iter().all(|semigroup| unseen.remove(semigroup)));
            assert!(part.len() * 7 < all.len() * 3 / 2, "{walk:?}: {}", part.len());
            let mut later = all.iter();
            assert!(part.iter().all(|semigroup| later.any(|other| other == semigroup)));
        }
        assert!(unseen.is_empty());
    }
}

#[test]
fn the_visitors_meet_what_the_iterator_does() {
    let weight = |semigroup: &CompactSemigroup| semigroup.gaps().map(|gap| gap * gap).sum::<u64>();
    for walk in middling_walks() {
        for walk in [walk.threads(1), walk.threads(5), walk.shard(1, 3).unwrap()] {
            let sum = walk.fold(|| 0, |sum, semigroup| *sum += weight(semigroup), |a, b| a + b);
            assert_eq!(sum, walk.iter().map(|semigroup| weight(&semigroup)).sum::<u64>());
            let last = walk.iter().last();
            assert_eq!(walk.find_any(|semigroup| Some(semigroup) == last.as_ref()), last);
        }
    }
    let empty = Walk::of_genus(5).unwrap().with_multiplicity(9);
    assert_eq!(empty.fold(|| 0, |count, _| *count += 1, |a, b| a + b), 0);
}

#[test]
fn a_find_or_a_panic_stops_a_walk_that_would_never_end() {
    let endless = Walk::of_genus(200).unwrap().threads(3);
    assert!(endless.find_any(|semigroup| semigroup.genus() == 200).is_some());
    let first = std::sync::atomic::AtomicBool::new(true);
    let fail_once = |_: &CompactSemigroup| {
        assert!(!first.swap(false, std::sync::atomic::Ordering::Relaxed), "as planned");
    };
    assert!(std::panic::catch_unwind(|| endless.for_each(fail_once)).is_err());
}

#[test]
fn list_writes_each_format() {
    assert_eq!(printed("list --genus 3"), "2 7\n3 4\n3 5 7\n4 5 6 7\n");
    assert_eq!(printed("list --genus 3 --algorithm full-walk"), printed("list --genus 3"));
    assert_eq!(printed("list --frobenius 4 --format gaps"), "1 2 4\n1 2 3 4\n");
    assert_eq!(printed("list --genus 255 --multiplicity 2"), "2 511\n");
    assert_eq!(printed("list --genus 0"), "1\n");
    assert_eq!(printed("list --genus 0 --format gaps"), "\n");
    assert_eq!(
        printed("list --genus 3 --frobenius 5 --format gap"),
        "semigroups := [NumericalSemigroup([2,7]),\nNumericalSemigroup([3,4])];\n"
    );
    assert_eq!(printed("list --genus 3 --frobenius 6 --format gap"), "semigroups := [];\n");
}

#[test]
fn json_lines_agree_with_info() {
    let lines =
        printed("list --genus 0 --format jsonl") + &printed("list --genus 4 --format jsonl");
    assert_eq!(lines.lines().count(), 8);
    for line in lines.lines() {
        let listed: serde_json::Map<_, _> = serde_json::from_str(line).unwrap();
        let generators = listed["minimal_generators"].to_string().replace(['[', ']'], "");
        let info = printed(&format!("info --generators {generators} --json"));
        let info: serde_json::Value = serde_json::from_str(&info).unwrap();
        listed.iter().for_each(|(name, value)| assert_eq!(value, &info[name], "{name} in {line}"));
    }
}

#[test]
fn list_has_as_many_lines_as_count_counts() {
    for options in [
        "--genus 18",
        "--frobenius 25",
        "--genus 20 --frobenius 29 --multiplicity 9",
        "--genus 0 --irreducible",
        "--genus 20 --irreducible",
        "--frobenius 40 --irreducible",
        "--genus 20 --frobenius 37 --irreducible",
    ] {
        let count = printed(&format!("count {options}"));
        let count: usize = count.split_whitespace().last().unwrap().parse().unwrap();
        let parts = (0..3).map(|index| printed(&format!("list {options} --shard {index}/3")));
        let lines: HashSet<String> = parts.collect::<String>().lines().map(Into::into).collect();
        assert_eq!(lines.len(), count, "{options}");
        assert_eq!(printed(&format!("list {options}")).lines().count(), count, "{options}");
    }
}

#[test]
fn a_closed_pipe_ends_an_endless_list_quietly() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_semigroup"));
    command.args(["list", "--genus", "100"]).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    assert_eq!(first.unwrap().unwrap(), "2 201");
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[test]
fn list_refuses_bad_usage() {
    assert_refused("list", "--genus G");
    assert_refused("list --genus 256", "0 to 255");
    assert_refused("list --genus -1", "whole number");
    assert_refused("list --frobenius 0", "1 or more");
    assert_refused("list --frobenius 256", "1 to 255");
    assert_refused("list --genus 5 --frobenius 510", "1 to 509");
    assert_refused("list --genus 5 --multiplicity 0", "1 or more");
    assert_refused("list --genus 5 --shard 3/3", "0 to 2");
    assert_refused("list --genus 5 --dimension 17", "up to 16");
}
