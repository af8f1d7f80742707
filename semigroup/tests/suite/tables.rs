//! What `count`, `list`, `merge` and `estimate` print for questions and ranges.

use crate::program::{printed, run};
use std::process::Output;

/// The exit code, standard output and standard error.
fn outcome(line: &str) -> (i32, String, String) {
    let Output { status, stdout, stderr } = run(line);
    (status.code().unwrap(), String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap())
}

fn last_line(line: &str) -> String {
    printed(line).lines().last().unwrap().into()
}

fn explained(job: &str, label: &str) -> String {
    let text = printed(&format!("count {job} --explain"));
    text.lines().find_map(|line| line.strip_prefix(label)).unwrap().trim().into()
}

// The semigroups of genus 3 are <2,7>, <3,4>, <3,5,7> and <4,5,6,7>, of types 1, 1, 2 and 3.

#[test]
fn a_question_is_asked_of_its_genus_alone() {
    assert_eq!(printed("count --genus 3 --where 'e == 2'"), "3 2\n");
    assert_eq!(printed("count --genus 3 --where 'e == 9'"), "3 0\n");
    assert_eq!(printed("count --genus 3 --where 'm > 2' --where 'e < 4'"), "3 2\n");
    assert_eq!(printed("count --genus 3 --where 'e == 2' --by genus"), "1 1\n2 1\n3 2\n");
    assert_eq!(printed("count --frobenius 5 --where 'e == 2'"), "5 2\n");
    assert_eq!(printed("count --genus 3 --largest-generator 7"), "3 3\n");
}

#[test]
fn fields_keep_their_order_and_other_columns_follow_as_typed() {
    assert_eq!(
        printed("count --genus 3 --by 't - e,min(e, 3) , m, e/m, symmetric' --format csv"),
        "m,t - e,\"min(e, 3)\",e/m,symmetric,count\n\
         2,-1,2,1,1,1\n3,-1,2,2/3,1,1\n3,-1,3,1,0,1\n4,-1,3,1,0,1\n"
    );
    assert_eq!(printed("count --genus 3 --by -e --format csv"), "'-e,count\n-4,1\n-3,1\n-2,2\n");
    for job in ["--genus 14 --by type,genus,embedding_dimension", "--frobenius 17 --by type"] {
        let by = |algorithm| printed(&format!("count {job} {algorithm} --format latex"));
        assert_eq!(by(""), by("--algorithm seeds"));
    }
}

#[test]
fn a_mean_is_exact() {
    assert_eq!(printed("count --genus 3 --mean t"), "3 4 7/4 1.750000\n");
    assert_eq!(
        printed("count --genus 3 --by m --mean -1/e --format csv"),
        "m,count,mean,mean_decimal\n2,1,-1/2,-0.500000\n3,2,-5/12,-0.416667\n4,1,-1/4,-0.250000\n"
    );
    assert_eq!(
        printed("count --genus 3 --where 'e > 9' --mean t --format csv"),
        "genus,count,mean,mean_decimal\n3,0,,\n"
    );
    // Its denominator has more than 128 bits.
    let by = |algorithm| {
        last_line(&format!("count --genus 24 --mean '1/(F*m + 1)' --algorithm {algorithm}"))
    };
    assert!(by("halves") == by("walk") && by("walk").len() > 200);
}

#[test]
fn spacing_and_short_names_do_not_change_the_job() {
    let [one, other] = [
        "--genus 30 --where 'e==3&&t≥2' --by 'F - g,m' --mean k",
        "--genus 30 --where '(embedding_dimension = 3)' --where 'type >= 2' --by 'multiplicity, frobenius-genus' --mean rank",
    ]
    .map(|job| explained(job, "job"));
    assert_eq!(one, other);
    assert_eq!(explained(&one, "job"), one);
}

#[test]
fn the_planner_picks_the_route() {
    for (job, route) in [
        ("--genus 90 --where 'depth <= 3' --by 'k, F % 2' --mean m", "halves"),
        ("--genus 30 --by type", "marked-halves"),
        ("--genus 30 --by 'e, type'", "walk"),
        ("--genus 100 --frobenius 102 --by type", "walk"),
        ("--genus 30 --by type --algorithm seeds", "seeds"),
        ("--genus 30 --where 'q == 4' --algorithm full-walk", "full-walk"),
        ("--genus 200 --where 'e == 3'", "few-generators"),
        ("--genus 64 --where 'e == 4'", "few-generators"),
    ] {
        assert_eq!(explained(job, "route"), route, "{job}");
    }
    assert_eq!(
        printed("count --frobenius 130 --multiplicity 6 --by type --algorithm full-walk"),
        printed(
            "count --genus 0..128 --frobenius 130 --multiplicity 6 --by type --pivot --format csv"
        )
        .lines()
        .last()
        .map(|totals| totals
            .split(',')
            .skip(1)
            .zip(2..=5)
            .map(|(count, t)| format!("{t} {count}\n")))
        .unwrap()
        .collect::<String>()
    );
}

#[test]
fn an_error_names_the_semigroup_and_the_part() {
    for (line, part, semigroup) in [
        ("count --genus 3 --where 'g // (e - 4) < 0'", "`g // (e - 4)`", "<4, 5, 6, 7>"),
        ("count --genus 60 --by '1 / (m - 2)'", "`1 / (m - 2)`", "<2, 121>"),
        ("count --genus 3 --mean 'generators[2]' --multiplicity 2", "`generators[2]`", "<2, 7>"),
        ("count --genus 3 --multiplicity 4 --by '10^(5*e)'", "64 bits", "<4, 5, 6, 7>"),
        ("estimate --genus 9 --multiplicity 2 --by '1 / (t - 1)'", "divides by zero", "<2, 19>"),
    ] {
        let (code, text, message) = outcome(line);
        assert!(
            code == 2 && text.is_empty() && message.contains(part) && message.contains(semigroup),
            "{message}"
        );
    }
    // No semigroup has F = 2m, and a list has printed all that came before its error.
    assert_eq!(printed("count --genus 9 --where '1 / (F - 2*m) != 0'"), "9 118\n");
    let (code, text, _) = outcome("list --genus 3 --where '1 / (e - 3) < 0'");
    assert_eq!((code, &*text), (2, "2 7\n3 4\n"));
    assert_eq!(printed("list --genus 3 --where '1 / (e - 3) < 0' --first 2"), text);
}

#[test]
fn mistakes_are_refused_before_any_counting() {
    for (options, cause) in [
        ("--genus 100 --where 'tpye > 2'", "type"),
        ("--genus 100 --by S", "semigroup"),
        ("--genus 100 --by e,", "--by"),
        ("--genus 100 --mean 'e +'", "--mean"),
        ("--genus 9 --dimension 2 --keep 1", "--dimension"),
        ("--genus 50 --search eliahou --where 'e > 3'", "--search"),
        ("--genus 100 --where 'e > t' --algorithm halves", "--algorithm walk"),
        ("--genus 100 --where 'e > 3' --keep 100001", "100000"),
        ("--genus 100 --by e --list", "--keep"),
        ("--genus 100 --by e --pivot", "two fields"),
        ("--genus 100 --by e,t --pivot --format json", "text, csv or latex"),
        ("--genus 100 --by e --format gap", "--list"),
        ("--genus 256 --by 'e, t'", "0 to 255"),
        ("--genus 120 --by e", "fit 127 bits"),
        ("--genus 2000 --where 'm == 5'", "--multiplicity"),
        ("--genus 2..4 --dimension 2", "one --genus"),
        ("--genus 4 --first 1", "semigroup list"),
        ("--largest-generator 9 --where 'e > 2' --algorithm full-walk", "needs --genus"),
        ("--genus 9..5", "5..9"),
        ("--genus 5..", "range"),
        ("--genus 100 --multiplicity 1..2000000", "1000000 rows"),
    ] {
        let (code, text, message) = outcome(&format!("count {options}"));
        assert!(code == 2 && text.is_empty() && message.contains(cause), "{options}: {message}");
    }
}

#[test]
fn a_breakdown_is_carried_up_to_a_million_rows() {
    // No two semigroups have the same gaps. There are 770,832 of genus 26, and 1,270,267 of 27.
    let by = "--by 'sum(2^x for x in gaps)'";
    assert_eq!(printed(&format!("count --genus 26 {by}")).lines().count(), 770_832);
    let (code, text, message) = outcome(&format!("count --genus 27 {by}"));
    assert!(
        code == 2 && text.is_empty() && message.contains("more than 1000000 rows"),
        "{message}"
    );
}

#[test]
fn a_list_is_the_same_on_any_threads_and_stops_after_the_first() {
    let all = printed("list --genus 22 --threads 1");
    let has_five = |line: &&str| line.split(' ').count() == 5;
    let expected: Vec<&str> = all.lines().filter(has_five).collect();
    for threads in [1, 7] {
        assert_eq!(printed(&format!("list --genus 22 --threads {threads}")), all);
        let list = format!("list --genus 22 --where 'e == 5' --threads {threads}");
        assert_eq!(printed(&list).lines().collect::<Vec<_>>(), expected);
        assert_eq!(
            printed(&format!("{list} --first 900")).lines().collect::<Vec<_>>(),
            expected[..900]
        );
    }
    assert_eq!(
        printed("list --genus 200 --where 'e == 3' --first 1 --format gap"),
        "semigroups := [NumericalSemigroup([3,202,401])];\n"
    );
    let (code, text, message) = outcome("list --genus 9 --where 'e > m'");
    assert!(code == 0 && text.is_empty() && message.contains("no semigroup"));
}

#[test]
fn shards_carry_keys_means_and_matches() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("parts");
    for question in ["--genus 21 --where 't > e'", "--genus 40 --where 'q == 5 and m > 11'"] {
        let job = format!("{question} --by 'g - F, len({{m, 12}})' --mean F/m --keep 30");
        let parts: String =
            (0..3).map(|index| printed(&format!("count {job} --shard {index}/3"))).collect();
        std::fs::write(&file, parts).unwrap();
        let merge = |options| printed(&format!("merge {} {options}", file.display()));
        assert_eq!(merge("--format json"), printed(&format!("count {job} --format json")));
        assert_eq!(merge("--by g-F"), printed(&format!("count {question} --by g-F --mean F/m")));
        assert_eq!(
            merge("--list --format gaps"),
            printed(&format!("list {question} --first 30 --format gaps"))
        );
    }
}

#[test]
fn a_range_gives_a_line_for_each_value() {
    let one_by_one: String = (1..=30).map(|f| printed(&format!("count --frobenius {f}"))).collect();
    assert_eq!(printed("count --frobenius 1..30"), one_by_one);
    assert_eq!(printed("count --frobenius 1..30 --algorithm walk"), one_by_one);
    assert_eq!(printed("count --genus 0..40"), printed("count --genus 40"));
    assert_eq!(printed("count --genus 3 --multiplicity 1..5"), "1 0\n2 1\n3 2\n4 1\n5 0\n");
    assert_eq!(
        printed("count --genus 2..3 --frobenius 3..4 --format csv"),
        "genus,frobenius,count\n2,3,1\n2,4,0\n3,3,1\n3,4,1\n"
    );
    assert_eq!(printed("count --genus 2..3 --by t"), "2 1 1\n2 2 1\n3 1 2\n3 2 1\n3 3 1\n");
    assert_eq!(printed("list --genus 1..2"), "2 3\n2 5\n3 4 5\n");
}

#[test]
fn a_pivot_is_a_matrix_with_totals() {
    let pivot = |format| printed(&format!("count --genus 2..3 --by t --pivot --format {format}"));
    assert_eq!(pivot("csv"), "genus \\ t,1,2,3,total\n2,1,1,0,2\n3,2,1,1,4\ntotal,3,2,1,6\n");
    assert_eq!(
        pivot("text"),
        "genus \\ t  1  2  3  total\n        2  1  1  0      2\n        3  2  1  1      4\n    total  3  2  1      6\n"
    );
    assert_eq!(
        printed("count --genus 3 --by t,m --pivot --format csv"),
        "t \\ m,2,3,4,total\n1,1,1,0,2\n2,0,1,0,1\n3,0,0,1,1\ntotal,1,2,1,4\n"
    );
    assert!(pivot("tex").starts_with("\\begin{tabular}{r|rrr|r}\ngenus \\textbackslash{} t & $1$"));
}

#[test]
fn a_table_with_no_rows_says_so() {
    for job in ["--genus 9 --where 'e > m' --by t", "--frobenius 9 --multiplicity 3 --by genus"] {
        let (code, text, message) = outcome(&format!("count {job}"));
        assert!(code == 0 && text.is_empty() && message.contains("no rows"), "{job}");
    }
}
