//! Uniform samples: against lists, against exact tables, and as the command prints them.

use crate::program::{assert_refused, printed, run};
use gapcount::numerical::NumericalSemigroup;
use gapcount::{Sample, Settings, Simd};
use std::collections::BTreeMap;

/// Pearson's test, with the cells that expect fewer than 10 draws pooled. It fails by chance about
/// once in a million, and the seeds are fixed.
#[track_caller]
fn assert_fits(table: &BTreeMap<String, f64>, drawn: impl Iterator<Item = String>) {
    let mut seen = BTreeMap::<String, f64>::new();
    drawn.for_each(|key| *seen.entry(key).or_default() += 1.0);
    assert!(seen.keys().all(|key| table.contains_key(key)), "a draw is not in the table");
    let scale = seen.values().sum::<f64>() / table.values().sum::<f64>();
    let cell = |(key, count): (&String, &f64)| (count * scale, *seen.get(key).unwrap_or(&0.0));
    let (mut cells, rare): (Vec<_>, Vec<_>) =
        table.iter().map(cell).partition(|cell| cell.0 >= 10.0);
    cells.extend(rare.into_iter().reduce(|a, b| (a.0 + b.0, a.1 + b.1)));
    let statistic: f64 = cells.iter().map(|(due, seen)| (seen - due).powi(2) / due.max(1.0)).sum();
    let freedom = cells.len() as f64 - 1.0;
    assert!(
        freedom >= 5.0 && statistic < freedom + 5.0 * (2.0 * freedom).sqrt() + 12.0,
        "{statistic} on {freedom}"
    );
}

fn words(numbers: impl IntoIterator<Item: ToString>) -> String {
    numbers.into_iter().map(|number| number.to_string()).collect::<Vec<_>>().join(" ")
}

/// Rows of a key and a count, separated by spaces or commas.
fn table<'a>(rows: impl Iterator<Item = &'a str>) -> BTreeMap<String, f64> {
    let row = |row: &str| {
        let (key, count) = row.rsplit_once([' ', ',']).unwrap();
        (key.replace(',', " "), count.parse().unwrap())
    };
    rows.map(row).collect()
}

#[test]
fn every_semigroup_of_a_list_is_drawn_equally_often() {
    for options in [
        "--genus 9",
        "--frobenius 19",
        "--genus 14 --multiplicity 5",
        "--genus 11 --multiplicity 4..6",
        "--genus 16 --irreducible",
    ] {
        let each =
            printed(&format!("list {options}")).lines().map(|line| (line.into(), 1.0)).collect();
        let drawn = printed(&format!("random {options} --count 30000 --seed 1"));
        assert_fits(&each, drawn.lines().map(String::from));
    }
}

#[test]
fn large_samples_follow_the_exact_tables() {
    let class = |s: &NumericalSemigroup| words([s.multiplicity(), s.conductor() - 1]);
    let exact = printed("count --genus 50 --by multiplicity,frobenius");
    assert_fits(
        &table(exact.lines()),
        Sample::of_genus(50).draw(10_000).unwrap().iter().map(class),
    );
    let exact = printed("count --frobenius 71 --by genus,multiplicity");
    let drawn = Sample::of_frobenius(71).draw(5000).unwrap();
    assert_fits(&table(exact.lines()), drawn.iter().map(|s| words([s.genus(), s.multiplicity()])));
    // The sampler knows nothing of these two, so they test the draws within a class.
    let shape =
        |s: &NumericalSemigroup| words([s.embedding_dimension(), s.pseudo_frobenius().len()]);
    let exact = printed(
        "count --genus 32 --multiplicity 11 --algorithm seeds --by embedding_dimension,type",
    );
    let drawn = Sample::of_genus(32).multiplicity(11).draw(10_000).unwrap();
    assert_fits(&table(exact.lines()), drawn.iter().map(shape));
}

#[test]
fn a_filter_leaves_the_rest_uniform() {
    let holds =
        |s: &NumericalSemigroup| s.depth() >= 4 && s.embedding_dimension().is_multiple_of(2);
    let all = printed("list --genus 12");
    let kept = all.lines().filter(|line| holds(&line.parse().unwrap()));
    let drawn = Sample::of_genus(12).filter("depth >= 4").filter("e % 2 == 0").draw(5000).unwrap();
    let drawn = drawn.iter().map(|s| words(s.minimal_generators()));
    assert_fits(&kept.map(|line| (line.into(), 1.0)).collect(), drawn);
    // One in some millions is symmetric, but the class alone shows which.
    let rare = Sample::of_genus(45).filter("symmetric").draw(50).unwrap();
    assert!(rare.len() == 50 && rare.iter().all(|s| s.is_symmetric() && s.genus() == 45));
}

#[test]
fn a_seed_gives_the_same_draws_on_any_machine() {
    let sample = Sample::of_genus(46).filter("t > e - 3").seed(7);
    let long = sample.draw_with(1500, &Settings::new().threads(1)).unwrap();
    for simd in Simd::available() {
        let short = sample.draw_with(200, &Settings::new().threads(5).simd(simd)).unwrap();
        assert_eq!(short, long[..200]);
    }
    assert_ne!(sample.seed(8).draw(200).unwrap(), long[..200]);
    // Published samples cite their seed, so this must hold in every release.
    assert_eq!(
        printed("random --genus 20 --seed 1 --count 2"),
        "11 13 17 25 27 29 31\n10 16 18 21 24 25 29\n"
    );
}

#[test]
fn the_command_prints_as_list_does_and_tells_its_seed() {
    for format in ["generators", "gaps", "jsonl", "gap"] {
        for only in
            ["--genus 0", "--genus 128 --multiplicity 2", "--frobenius 240 --multiplicity 241"]
        {
            let options = format!("{only} --format {format}");
            assert_eq!(printed(&format!("random {options}")), printed(&format!("list {options}")));
        }
    }
    let output = run("random --genus 30 --count 3");
    let told = String::from_utf8(output.stderr).unwrap();
    let again =
        format!("random --genus 30 --count 3 {}", told.trim().split_once("add ").unwrap().1);
    assert_eq!(printed(&again).as_bytes(), output.stdout);
}

#[test]
fn refusals_say_why() {
    for (options, cause) in [
        ("--count 3", "give --genus"),
        ("--genus 129", "128"),
        ("--frobenius 241", "240"),
        ("--genus 5 --multiplicity 0", "1 or more"),
        ("--genus 5 --frobenius 10", "no semigroup"),
        ("--genus 100 --where g<3", "no semigroup"),
        (
            "--genus 8 --where weight%7==1 --where weight%7==2",
            "too few draws pass --where: 0 of 100000",
        ),
        ("--genus 8 --where 1/(e-e)>0", "divides by zero"),
        ("--genus 100 --where e==", "e=="),
        ("--genus 5 --dimension 2", "gns random"),
    ] {
        assert_refused(&format!("random {options}"), cause);
    }
}
