//! The tables in `data/`: their cheap parts are counted again, and they must agree with each other
//! and with the published values.

use crate::program::printed;
use std::collections::BTreeMap;

pub fn text(name: &str) -> String {
    std::fs::read_to_string(format!("{}/../data/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// The rows of a b-file or a CSV file, without comments, header and N's Frobenius number -1.
fn rows(text: &str) -> Vec<Vec<u128>> {
    let numbers = |line: &str| line.split([' ', ',']).map(|word| word.parse().unwrap()).collect();
    let is_row =
        |line: &&str| line.starts_with(|c: char| c.is_ascii_digit()) && !line.contains('-');
    text.lines().filter(is_row).map(numbers).collect()
}

pub fn table(name: &str) -> Vec<Vec<u128>> {
    rows(&text(name))
}

fn counted(options: &str) -> Vec<Vec<u128>> {
    rows(&printed(&format!("count {options}")))
}

fn sums_by(rows: &[Vec<u128>], column: usize) -> Vec<Vec<u128>> {
    let mut sums = BTreeMap::<u128, u128>::new();
    rows.iter().for_each(|row| *sums.entry(row[column]).or_default() += row[row.len() - 1]);
    sums.into_iter().map(|(key, sum)| vec![key, sum]).collect()
}

fn those(rows: &[Vec<u128>], keep: impl Fn(&[u128]) -> bool) -> Vec<Vec<u128>> {
    rows.iter().filter(|row| keep(row)).cloned().collect()
}

fn top_genus() -> u128 {
    table("genus.txt").len() as u128 - 1
}

#[test]
fn the_cheap_rows_are_counted_again() {
    assert_eq!(table("genus.txt")[..=55], counted("--genus 55"));
    let irreducible = counted("--genus 51 --irreducible --by frobenius,genus");
    assert_eq!(
        table("irreducible.txt")[..100],
        sums_by(&those(&irreducible[..], |row| row[1] <= 100), 1)[..]
    );
    assert_eq!(table("irreducible.txt")[..170], counted("--frobenius 1..170 --irreducible"));
    let listed = counted("--frobenius 1..110 --irreducible --algorithm listed-halves");
    assert_eq!(table("irreducible.txt")[..110], listed);
    let by_frobenius = table("frobenius.txt");
    for frobenius in [1, 2, 45, 64, 65, 80, 87] {
        assert_eq!(
            [by_frobenius[frobenius - 1].clone()],
            counted(&format!("--frobenius {frobenius}"))[..]
        );
    }
    let by_multiplicity = table("genus_by_multiplicity.csv");
    let early = those(&by_multiplicity, |row| row[0] <= 50);
    assert_eq!(early, counted("--genus 50 --by genus,multiplicity"));
    for multiplicity in [3, 8, 12] {
        let job = format!("--genus {} --multiplicity {multiplicity}", top_genus());
        let saved = those(&by_multiplicity, |row| row[1] == multiplicity);
        assert_eq!(saved, counted(&format!("{job} --by genus,multiplicity")));
        let saved = those(&table("top_genus_by_class.csv"), |row| row[0] == multiplicity);
        assert_eq!(saved, counted(&format!("{job} --by multiplicity,frobenius")));
    }
}

#[test]
fn the_finer_tables_add_up_to_the_coarser() {
    let by_multiplicity = table("genus_by_multiplicity.csv");
    assert_eq!(sums_by(&by_multiplicity, 0), table("genus.txt"));
    let top = those(&by_multiplicity, |row| row[0] == top_genus());
    let classes = table("top_genus_by_class.csv");
    assert_eq!(sums_by(&classes, 0), sums_by(&top, 1));
    let shallow = those(&classes, |row| row[1] < 3 * row[0]).iter().map(|row| row[2]).sum();
    assert!(table("depth_at_most_3.txt").contains(&vec![top_genus(), shallow]));
}

#[test]
fn the_counts_by_largest_generator_add_up_to_those_by_frobenius_number() {
    let by_largest = table("largest_generator.txt");
    assert_eq!(by_largest[..70], counted("--largest-generator 1..70"));
    for row in table("frobenius.txt") {
        let divisors = those(&by_largest, |largest| row[0] % largest[0] == 0);
        assert_eq!(divisors.iter().map(|largest| largest[1]).sum::<u128>(), row[1]);
    }
}

#[test]
fn every_published_value_is_in_the_tables() {
    for (ours, published) in [
        ("genus.txt", "by_genus.csv"),
        ("frobenius.txt", "by_frobenius.csv"),
        ("irreducible.txt", "irreducible.csv"),
        ("largest_generator.txt", "by_largest_generator.csv"),
    ] {
        let (ours, published) = (table(ours), table(&format!("published/{published}")));
        assert!(published.len() > 40 && published.iter().all(|row| ours.contains(row)));
    }
}

#[test]
fn zhus_tables_are_counted_again() {
    let cells = counted("--genus 55 --by genus,multiplicity,frobenius");
    let shallow = sums_by(&those(&cells, |row| row[2] < 3 * row[1]), 0);
    assert_eq!(shallow, table("depth_at_most_3.txt")[..55]);
    assert_eq!(table("depth_at_most_3.txt")[..95], table("published/depth_at_most_3.csv")[1..]);
    for row in &table("published/stressed.csv")[..35] {
        let job = format!("--multiplicity {} --frobenius {}", row[0], row[1]);
        assert_eq!(counted(&job), [&row[1..]], "{job}");
    }
}

/// `docs/methods/evidence.md` has the formula.
#[test]
fn zhus_table_confirms_most_of_the_top_genus() {
    let top = top_genus() as usize;
    let shallow: Vec<u128> =
        table("published/depth_at_most_3.csv").iter().map(|row| row[1]).collect();
    let stressed = |genus: usize| match genus {
        0 | 1 => 0,
        _ => shallow[genus] - shallow[genus - 1] - shallow[genus - 2],
    };
    let classes = table("top_genus_by_class.csv");
    let total = |keep: &dyn Fn(u128, u128) -> bool| -> u128 {
        classes.iter().filter(|row| keep(row[0], row[1])).map(|row| row[2]).sum()
    };
    let mut confirmed = total(&|m, frobenius| frobenius < 2 * m);
    assert_eq!(confirmed, (0..top).fold((0, 1), |(before, last), _| (last, before + last)).1);
    for k in top + 1 - shallow.len()..top {
        let (mut expected, mut binomial) = (0, 1);
        for j in 0..=k.min(top - k) {
            expected += binomial * stressed(top - k - j);
            binomial = binomial * (k - j) as u128 / (j + 1) as u128;
        }
        let ours = total(&|m, frobenius| frobenius > 2 * m && frobenius + 1 + k as u128 == 3 * m);
        assert_eq!(ours, expected, "k = {k}");
        confirmed += ours;
    }
    assert_eq!(confirmed * 10_000 / total(&|_, _| true), 9839);
}
