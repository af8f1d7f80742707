//! The tables in `data/`: their cheap parts are counted again, and they must agree with each other
//! and with the published values.

#[expect(dead_code, reason = "nothing is refused here")]
mod program;

use program::printed;
use std::collections::BTreeMap;

fn text(name: &str) -> String {
    std::fs::read_to_string(format!("{}/../data/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// The rows of a b-file or a CSV file, without comments, header and N's Frobenius number -1.
fn rows(text: &str) -> Vec<Vec<u128>> {
    let numbers = |line: &str| line.split([' ', ',']).map(|word| word.parse().unwrap()).collect();
    let is_row =
        |line: &&str| line.starts_with(|c: char| c.is_ascii_digit()) && !line.contains('-');
    text.lines().filter(is_row).map(numbers).collect()
}

fn table(name: &str) -> Vec<Vec<u128>> {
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
    assert_eq!(sums_by(&table("top_genus_by_class.csv"), 0), sums_by(&top, 1));
}

#[test]
fn every_published_value_is_in_the_tables() {
    for (ours, published) in [
        ("genus.txt", "by_genus.csv"),
        ("frobenius.txt", "by_frobenius.csv"),
        ("irreducible.txt", "irreducible.csv"),
    ] {
        let (ours, published) = (table(ours), table(&format!("published/{published}")));
        assert!(published.len() > 40 && published.iter().all(|row| ours.contains(row)));
    }
}

#[test]
fn each_count_is_at_least_the_sum_of_the_two_before() {
    assert!(table("genus.txt").windows(3).all(|rows| rows[2][1] >= rows[1][1] + rows[0][1]));
}
