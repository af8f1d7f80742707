//! Generalized semigroups: published values, the committed tables, and the commands.

use crate::program::{assert_refused, printed};
use gapcount::cluster::{Job, Simd, Tally, Task};
use gapcount::gns::{GeneralizedSemigroup, Order, Polynomial, count_by_genus, semigroups};
use gapcount::numerical::NumericalSemigroup;
use serde_json::{Value, json};
use std::collections::HashSet;

const PUBLISHED: &str = include_str!("../../published/generalized.csv");
const CASES: &str = include_str!("../../published/generalized_cases.jsonl");

/// The first three columns, which are numbers.
fn rows(table: &str) -> Vec<(u32, u32, u128)> {
    let row = |line: &str| {
        let cells: Vec<_> = line.split(',').collect();
        (cells[0].parse().unwrap(), cells[1].parse().unwrap(), cells[2].parse().unwrap())
    };
    table.lines().skip(1).map(row).collect()
}

fn committed(name: &str) -> String {
    std::fs::read_to_string(format!("{}/../data/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn info(options: &str) -> Value {
    serde_json::from_str(&printed(&format!("gns info --json {options}"))).unwrap()
}

#[test]
fn every_published_count_is_reproduced_but_one_that_leaves_out_rank_1() {
    for table in rows(PUBLISHED).chunk_by(|a, b| a.0 == b.0) {
        let (dimension, last, _) = table[table.len() - 1];
        let counts = count_by_genus(dimension, last).unwrap();
        for &(_, genus, mut published) in table {
            if (dimension, genus) == (2, 21) {
                published += 2 * gapcount::count_by_genus(21).unwrap()[21];
            }
            assert_eq!(counts[genus as usize], published, "dimension {dimension}, genus {genus}");
        }
    }
}

#[test]
fn the_committed_tables_agree_with_each_other_and_with_a_recount() {
    let polynomials = committed("polynomials.csv");
    for genus in 0..=10 {
        let recount =
            printed(&format!("gns polynomial --genus {genus} --format csv --order relaxed"));
        assert!(
            polynomials.contains(recount.split_once("coefficient").unwrap().1),
            "genus {genus}"
        );
    }
    let (ranks, published) = (rows(&polynomials), rows(PUBLISHED));
    let numerical = gapcount::count_by_genus(40).unwrap();
    let counts = committed("generalized.csv");
    for (row, line) in rows(&counts).into_iter().zip(counts.lines().skip(1)) {
        let (dimension, genus, count) = row;
        let status = match published.iter().find(|other| (other.0, other.1) == (dimension, genus)) {
            Some(&other) if other == row => "confirmed",
            Some(_) => "corrected",
            None => "new",
        };
        assert!(line.ends_with(status), "{line}");
        let (mut sum, mut binomial) = (0, 1);
        for &(_, rank, of_rank) in ranks.iter().filter(|rank| rank.0 == genus) {
            assert!(rank != 1 || genus == 0 || of_rank == numerical[genus as usize]);
            sum += binomial * of_rank;
            binomial = binomial * u128::from(dimension.saturating_sub(rank)) / u128::from(rank + 1);
        }
        assert!(sum == count || genus > ranks[ranks.len() - 1].0, "{line}");
    }
}

#[test]
fn polynomials_give_the_published_counts_and_a_known_leading_term() {
    // n(g, g) counts forests of stars on the g axes: k centres, and one of them for each other axis.
    let stars = |genus: u32| {
        let binomial =
            |k: u32| (0..k).fold(1, |b, i| b * u128::from(genus - i) / u128::from(i + 1));
        (0..=genus).map(|k| binomial(k) * u128::from(k).pow(genus - k)).sum::<u128>()
    };
    for genus in 1..=9 {
        let polynomial = Polynomial::count(genus).unwrap();
        assert_eq!(polynomial.counts_by_rank()[genus as usize], stars(genus));
        let factorial: i128 = (1..=i128::from(genus)).product();
        for (dimension, _, count) in rows(PUBLISHED).into_iter().filter(|row| row.1 == genus) {
            assert_eq!(polynomial.evaluate(dimension), Some(count));
            let coefficients = polynomial.coefficients().into_iter().rev();
            let scaled =
                coefficients.fold(0, |sum, (p, q)| sum * i128::from(dimension) + p * factorial / q);
            assert_eq!(scaled, count as i128 * factorial);
        }
        assert_eq!(polynomial.evaluate(u32::MAX).is_some(), genus <= 3);
    }
}

#[test]
fn polynomials_are_printed_in_every_format() {
    let text = "rank count\n0 0\n1 4\n2 15\n3 10\nn(3, d) = 5/3*d^3 + 5/2*d^2 - 1/6*d\n";
    assert_eq!(printed("gns polynomial --genus 3"), text);
    let latex = r"$n_{3,d} = \frac{5}{3} d^{3} + \frac{5}{2} d^{2} - \frac{1}{6} d$";
    assert!(printed("gns polynomial --genus 3 --format latex").contains(latex));
    let object: Value =
        serde_json::from_str(&printed("gns polynomial --genus 3 --format json")).unwrap();
    assert_eq!(object["coefficients"], json!(["0", "-1/6", "5/2", "5/3"]));
    assert!(printed("gns polynomial --genus 0").ends_with("= 1\n"));
    assert!(printed("gns polynomial --genus 1").ends_with("= d\n"));
    assert!(printed("count --dimension 1000000 --genus 2").ends_with("\n2 1500000500000\n"));
}

#[test]
fn a_job_counted_in_slices_and_parts_has_the_same_tally() {
    for (algorithm, genus) in [("bitset", 14), ("tree", 9), ("ordinarization", 8)] {
        let id = format!("--genus {genus} --dimension 3 --order graded --algorithm {algorithm}");
        let job = Job::from_id(&id).unwrap();
        let (mut runner, mut sum) = (job.runner(Simd::best()), Tally::default());
        let mut tasks: Vec<_> =
            job.split(&Task::whole(), 5).into_iter().map(|part| part.task).collect();
        while let Some(task) = tasks.pop() {
            let mut calls = 0..500;
            let slice = runner.run(&task, || calls.next().is_none()).unwrap();
            sum.merge(&slice.tally).unwrap();
            tasks.extend(slice.rest.map(|rest| rest.task));
        }
        let comparison = job.compare_published(&sum).unwrap();
        assert_eq!((comparison.matched, comparison.mismatches), (genus, Vec::new()));
        job.self_test(Simd::best()).unwrap();
    }
}

#[test]
fn stored_tasks_keep_their_meaning() {
    for (options, expected) in [
        ("bitset --task 2.2.1.0.5-2.2.1.0.14.1", "2 5 2\n2 6 12\n2 7 36\n"),
        ("tree --task 2.1.2.3-2.1.2.14", "2 4 10\n2 5 51\n2 6 207\n2 7 760\n"),
        ("ordinarization --task 2.6.4.9-2.7.5", "2 6 592\n2 7 4\n"),
    ] {
        assert_eq!(
            printed(&format!("count --dimension 2 --genus 7 --algorithm {options}")),
            expected
        );
    }
}

#[test]
fn every_case_of_gap_matches_in_both_directions() {
    for line in CASES.lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let dimension = case["generators"][0].as_array().unwrap().len();
        for given in ["generators", "gaps"] {
            let found = info(&format!("--dimension {dimension} --{given} {}", case[given]));
            for (field, expected) in case.as_object().unwrap() {
                assert_eq!(&found[field], expected, "{field} from the {given} of {line}");
            }
        }
    }
}

#[test]
fn dimension_1_agrees_with_the_numerical_tools() {
    assert_eq!(count_by_genus(1, 24), gapcount::count_by_genus(24));
    let flat = |points: &mut dyn Iterator<Item = &[u64]>| points.map(|p| p[0]).collect::<Vec<_>>();
    for semigroup in semigroups(1, 9, Order::Lex).unwrap() {
        let numerical = NumericalSemigroup::from_gaps(&flat(&mut semigroup.gaps())).unwrap();
        assert_eq!(flat(&mut semigroup.generators()), numerical.minimal_generators());
        assert_eq!(flat(&mut semigroup.special_gaps()), numerical.special_gaps());
        assert!(semigroup.pseudo_frobenius().map(|p| p[0] as i64).eq(numerical.pseudo_frobenius()));
    }
    assert_eq!(info("--dimension 1 --generators 6,9,20")["frobenius"], json!([43]));
    assert_eq!(info("--generators (14),(22),(23) --from 56")["genus"], 43);
}

#[test]
fn ten_thousand_gaps_go_there_and_back() {
    let cross: Vec<_> = (1..=5000).flat_map(|x| [[x, 0], [0, x]]).collect();
    let semigroup = GeneralizedSemigroup::from_gaps(2, &cross).unwrap();
    assert_eq!(semigroup.pseudo_frobenius().count(), 10_000);
    let generators: Vec<_> = semigroup.generators().collect();
    assert_eq!(GeneralizedSemigroup::from_generators(2, &generators), Ok(semigroup));
}

#[test]
fn lists_hold_each_semigroup_once_under_every_order() {
    let list = |order| {
        let text = printed(&format!("gns list --dimension 3 --genus 5 --order {order}"));
        assert_eq!(text.lines().count(), 1215);
        text.lines().map(String::from).collect::<HashSet<_>>()
    };
    assert_eq!(list("lex").len(), 1215);
    assert!(list("lex") == list("graded") && list("lex") == list("relaxed"));
    assert_eq!(printed("gns list --dimension 2 --genus 0"), "(0,1),(1,0)\n");
    assert_eq!(
        printed("gns list --dimension 2 --genus 1 --format gaps"),
        "gaps: (0,1)\ngaps: (1,0)\n"
    );
}

#[test]
fn a_seed_names_one_semigroup_and_every_semigroup_has_one() {
    assert_eq!(
        printed("gns random --dimension 2 --genus 5 --seed 1 --format gaps"),
        "gaps: (0,1),(0,2),(1,0),(1,1),(2,1)\n"
    );
    let lines = printed("gns random --dimension 2 --genus 3 --seed 0 --count 3000");
    assert_eq!(lines.lines().collect::<HashSet<_>>().len(), 23);
}

#[test]
fn what_is_printed_can_be_read_back() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("points");
    let read = |text: &str| {
        std::fs::write(&path, text).unwrap();
        info(&format!("--file {}", path.display()))
    };
    let random = |format| {
        printed(&format!("gns random --dimension 3 --genus 12 --seed 5 --format {format}"))
    };
    let expected = read(&random("text"));
    assert_eq!(expected["genus"], 12);
    for text in [random("gaps"), random("json"), random("gap"), expected.to_string()] {
        assert_eq!(read(&text), expected, "{text}");
    }
    let expected = info("--gaps (1,1),(1,0),(1,1)");
    for text in [
        "[ [ 2, 0 ], [ 3, 0 ], [ 0, 1 ], [ 1, 2 ] ]",
        "3 0\n0 1\n1 2\n2 0\n4 0\n",
        "gaps\n1,0\n1,1\n",
        &printed("gns info --gaps (1,0),(1,1) --json"),
    ] {
        assert_eq!(read(text), expected, "{text}");
    }
    std::fs::write(&path, "7,1,0\n8,1,1\n").unwrap();
    let options = format!("--file {} --columns 2,3", path.display());
    assert_refused(&format!("gns info {options}"), "may be gaps");
    assert_eq!(info(&format!("{options} --holds gaps")), expected);
}

#[test]
fn the_order_decides_the_multiplicity_the_frobenius_element_and_the_transform() {
    for (order, multiplicity, frobenius, transform) in [
        ("lex", [0, 2], [2, 0], json!([[0, 1], [0, 2], [0, 3], [1, 0], [1, 1]])),
        ("graded", [0, 2], [0, 3], json!([[0, 1], [0, 2], [1, 0], [1, 1], [2, 0]])),
        ("relaxed", [0, 2], [1, 1], json!([[0, 1], [0, 2], [0, 3], [1, 0], [2, 0]])),
    ] {
        let found = info(&format!("--gaps (0,1),(0,3),(1,0),(1,1),(2,0) --order {order}"));
        assert_eq!(
            (&found["multiplicity"], &found["frobenius"]),
            (&json!(multiplicity), &json!(frobenius))
        );
        assert_eq!(found["ordinarization_gaps"], transform);
    }
    let whole = info("--gaps [] --dimension 2 --contains (0,0),(7,9)");
    assert_eq!(
        (&whole["generators"], &whole["frobenius"]),
        (&json!([[0, 1], [1, 0]]), &Value::Null)
    );
    assert_eq!(whole["members"], json!([[0, 0], [7, 9]]));
    assert_eq!(info("--gaps (1,0) --contains (1,0),(1,1)")["non_members"], json!([[1, 0]]));
}

#[test]
fn the_picture_marks_each_gap_and_generator() {
    let svg = printed("gns info --gaps (1,0),(1,1) --svg");
    let marked = |mark: &str| -> Vec<&str> {
        let lines =
            svg.lines().filter(|line| line.starts_with(&format!("<use xlink:href=\"#{mark}\"")));
        lines
            .filter_map(|line| line.split_once("<title>")?.1.strip_suffix("</title></use>"))
            .collect()
    };
    assert_eq!((marked("gap"), marked("special")), (vec!["(1,0)"], vec!["(1,1)"]));
    assert_eq!(marked("generator"), ["(0,1)", "(1,2)", "(2,0)", "(3,0)"]);
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    for (line, cause) in [
        ("gns info --generators (2,0),(3,0),(0,2),(0,3)", "(1,n) is a gap for every n"),
        ("gns info --generators (2,0),(3,0),(0,2),(0,3),(1,2)", "(n,1) is a gap for every n"),
        ("gns info --generators (2,0),(4,0),(0,1),(1,1)", "axis 1 have gcd 2"),
        ("gns info --generators (1,0),(1,1)", "none lies on axis 2"),
        ("gns info --gaps (1,0),(2,2)", "(2,2) = (0,1) + (2,1)"),
        ("gns info --gaps (18446744073709551615,0)", "= (1,0) + (18446744073709551614,0)"),
        ("gns info --gaps (0,0)", "the origin"),
        ("gns info --gaps (1,0),(1,0,0)", "mixed dimensions"),
        ("gns info --gaps (1,0) --dimension 3", "not in N^3"),
        ("gns info --gaps (1,0) --contains (1,0,0)", "not in N^2"),
        ("gns info --gaps (-1,0)", "negative"),
        ("gns info --gaps (1.5,0)", "1.5"),
        ("gns info --gaps []", "add --dimension"),
        ("gns info --gaps [] --dimension 4000000000", "from 1 to 100"),
        ("gns info --gaps (1,0,0) --svg", "needs dimension 2"),
        ("gns info --generators (1000),(1001)", "more than 100000 gaps"),
        ("gns info --generators (1,0),(0,2),(0,3),(999999999999,1)", "more than 100000 gaps"),
        ("gns list --dimension 0 --genus 3", "from 1 to 32"),
        ("gns random --dimension 2 --genus 999999", "from 0 to 20000"),
        ("gns polynomial --genus 17", "from 0 to 16"),
        ("count --dimension 2 --genus 61", "give 0 to 60"),
        ("count --dimension 1000000 --genus 9", "give 0 to 5"),
    ] {
        assert_refused(line, cause);
    }
}
