//! The tables in `data/`: their cheap parts are counted again, and they must agree with each other
//! and with the published values.

use crate::program::printed;
use gapcount::numerical::NumericalSemigroup;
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

/// The tables of a genus, the value of an invariant and a count.
const DISTRIBUTIONS: [(&str, &str); 5] = [
    ("genus_by_embedding_dimension.csv", "e"),
    ("genus_by_type.csv", "t"),
    ("genus_by_children.csv", "children"),
    ("genus_by_even_gaps.csv", "even_gaps"),
    ("genus_by_ordinarization_number.csv", "ordinarization_number"),
];

fn cell(rows: &[Vec<u128>], genus: u128, value: u128) -> u128 {
    rows.iter().find(|row| row[..2] == [genus, value]).map_or(0, |row| row[2])
}

#[test]
fn the_distributions_begin_as_the_walk_counts_them_and_add_up_to_the_totals() {
    let early = |name| those(&table(name), |row| row[0] <= 28);
    for (name, by) in DISTRIBUTIONS {
        assert_eq!(early(name), counted(&format!("--genus 0..28 --by {by} --algorithm walk")));
        let totals = sums_by(&table(name), 0);
        assert!(totals.len() > 65 && table("genus.txt").starts_with(&totals), "{name}");
    }
    let small = "--genus 0..28 --where 'wilf_number <= 100' --by wilf_number --algorithm walk";
    assert_eq!(early("genus_by_small_wilf_number.csv"), counted(small));

    let children = table("genus_by_children.csv");
    let next: Vec<_> = children.iter().map(|row| vec![row[0] + 1, row[1] * row[2]]).collect();
    assert!(table("genus.txt")[1..].starts_with(&sums_by(&next, 0)));
}

#[test]
fn the_distributions_agree_with_other_counts_at_every_genus() {
    let irreducible = table("irreducible.txt");
    for row in those(&table("genus_by_type.csv"), |row| row[0] > 0 && row[1] == 1) {
        assert!(irreducible.contains(&vec![2 * row[0] - 1, row[2]]), "{row:?}");
    }
    // <a, b> has the genus (a - 1)(b - 1)/2.
    let are_coprime =
        |a: u128, b: u128| (2..=a).all(|d| !a.is_multiple_of(d) || !b.is_multiple_of(d));
    let with_two_generators = |genus: u128| {
        let pairs = (1..2 * genus).filter(|&d| (2 * genus).is_multiple_of(d) && d * d < 2 * genus);
        pairs.filter(|d| are_coprime(d + 1, 2 * genus / d + 1)).count() as u128
    };
    let by_generators = table("genus_by_embedding_dimension.csv");
    (1..=88)
        .for_each(|genus| assert_eq!(cell(&by_generators, genus, 2), with_two_generators(genus)));
    // It has the Wilf number 0, and so has <m, km + 1, ..., km + m - 1>, of genus k(m - 1).
    let by_wilf_number = table("genus_by_small_wilf_number.csv");
    for genus in 1..=70u128 {
        let maximal = (2..=genus).filter(|&d| genus.is_multiple_of(d)).count() as u128;
        assert_eq!(cell(&by_wilf_number, genus, 0), with_two_generators(genus) + maximal);
    }
    // Bernardini and Torres: with n even gaps, every genus from 3n on has the same count.
    let by_even_gaps = table("genus_by_even_gaps.csv");
    for row in those(&by_even_gaps, |row| row[0] >= 3 * row[1]) {
        assert_eq!(row[2], cell(&by_even_gaps, 3 * row[1], row[1]), "{row:?}");
    }
    let published = text("published/sequences.csv").replace("even_gaps_n_at_genus_3n,", "");
    assert_eq!(rows(&published).len(), 12);
    rows(&published)
        .iter()
        .for_each(|row| assert_eq!(cell(&by_even_gaps, 3 * row[0], row[0]), row[1]));
}

#[test]
fn the_conjectures_hold_as_far_as_the_manual_says() {
    for genus in table("genus_by_type.csv").chunk_by(|a, b| a[0] == b[0]) {
        let falls = genus.windows(2).map(|pair| pair[1][2].cmp(&pair[0][2]));
        let after_the_top: Vec<_> = falls.skip_while(|order| order.is_ge()).collect();
        assert!(after_the_top.iter().all(|order| order.is_le()), "genus {}", genus[0][0]);
    }
    let by_ordinarization = table("genus_by_ordinarization_number.csv");
    for row in those(&by_ordinarization, |row| row[0] < 74) {
        assert!(cell(&by_ordinarization, row[0] + 1, row[1]) >= row[2], "{row:?}");
    }
}

/// The bound on the sums of `marked-halves` rests on this.
#[test]
fn the_semigroups_up_to_each_genus_are_fewer_than_the_bound_says() {
    let mut all = 0;
    for row in table("genus.txt") {
        all += row[1];
        assert!(all < 1 << ((7 * row[0]).div_ceil(10) + 4), "{row:?}");
    }
}

#[test]
fn the_algebraic_tables_add_up_and_end_in_their_maxima() {
    let maxima = text("algebraic_maxima.csv");
    let names = ["catenary_degree", "presentation_size", "residue", "cohen_macaulay_cone"];
    for (place, name) in names.into_iter().enumerate() {
        let rows = table(&format!("genus_by_{name}.csv"));
        assert_eq!(sums_by(&rows, 0), table("genus.txt")[1..=38], "{name}");
        let again = counted(&format!("--genus 1..22 --by {name}"));
        assert_eq!(those(&rows, |row| row[0] <= 22), again, "{name}");
        for (genus, line) in rows.chunk_by(|a, b| a[0] == b[0]).zip(maxima.lines().skip(1)) {
            let cells: Vec<&str> = line.split(',').skip(2 + 2 * place).collect();
            let [maximum, witness, ..] = cells[..] else { continue };
            let witness: NumericalSemigroup = witness.parse().unwrap();
            assert_eq!(maximum, genus[genus.len() - 1][1].to_string(), "{name} in {line}");
            assert_eq!(witness.evaluate(name).unwrap().to_string(), maximum, "{name} in {line}");
            assert_eq!(u128::from(witness.genus()), genus[0][0], "{name} in {line}");
        }
    }
}

#[test]
fn the_listed_exceptions_are_exceptions() {
    let semigroups = |name: &str| -> Vec<(u128, NumericalSemigroup)> {
        let semigroup = |row: &Vec<u128>| {
            let generators: Vec<u64> = row[1..].iter().map(|&x| x as u64).collect();
            (row[0], NumericalSemigroup::from_generators(&generators).unwrap())
        };
        table(name).iter().map(semigroup).collect()
    };
    let failures = semigroups("huneke_wiegand_failures.csv");
    assert_eq!(failures.len(), 2);
    for (frobenius, s) in failures {
        assert_eq!((s.frobenius() as u128, s.is_huneke_wiegand()), (frobenius, Ok(false)));
    }
    let falling = semigroups("falling_hilbert_function.csv");
    assert_eq!(falling.len(), 4138);
    for (genus, s) in &falling {
        assert!(u128::from(s.genus()) == *genus && !s.hilbert_function().unwrap().is_sorted());
    }
    let again =
        printed("list --genus 1..24 --where 'hilbert_function != sorted(hilbert_function)'");
    let again: Vec<NumericalSemigroup> = again.lines().map(|line| line.parse().unwrap()).collect();
    assert!(falling.iter().take_while(|(genus, _)| *genus <= 24).map(|(_, s)| s).eq(&again));
}
