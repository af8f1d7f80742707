//! Means, variances, extremes and their witnesses, on every route, against a loop over a list.

use crate::program::{assert_refused, printed};
use gapcount::numerical::NumericalSemigroup;
use gapcount::{Answer, Count, Figure, Format, Merger, Settings, Shard};
use std::collections::BTreeMap;

type Invariant = (&'static str, fn(&NumericalSemigroup) -> i64);

const M: Invariant = ("m", |s| s.multiplicity() as i64);
const F: Invariant = ("F", NumericalSemigroup::frobenius);
const G: Invariant = ("g + 0", |s| s.genus() as i64);
const E: Invariant = ("e", |s| s.embedding_dimension() as i64);
const T: Invariant = ("t", |s| s.type_() as i64);
const PARITY: Invariant = ("F % 2", |s| s.frobenius().rem_euclid(2));
const SLACK: Invariant = ("F - 2 * m", |s| s.frobenius() - 2 * s.multiplicity() as i64);
const SUM: Invariant = ("sum(generators)", |s| s.minimal_generators().iter().sum::<u64>() as i64);

fn fraction(above: i128, below: i128) -> String {
    let (mut a, mut b) = (above.abs(), below);
    while b != 0 {
        (a, b) = (b, a % b);
    }
    if below == a { (above / a).to_string() } else { format!("{}/{}", above / a, below / a) }
}

/// The lines `KEY COUNT MEAN VARIANCE MIN ARGMIN MAX ARGMAX`.
fn by_a_loop(count: &Count, by: Invariant, of: Invariant) -> Vec<String> {
    let mut rows = BTreeMap::<i64, Vec<NumericalSemigroup>>::new();
    for s in count.clone().algorithm("full-walk").list().to_vec(&Settings::new()).unwrap() {
        rows.entry(by.1(&s)).or_default().push(s);
    }
    let line = |(key, row): (i64, Vec<NumericalSemigroup>)| {
        let values: Vec<i128> = row.iter().map(|s| of.1(s).into()).collect();
        let (n, sum) = (values.len() as i128, values.iter().sum::<i128>());
        let squares: i128 = values.iter().map(|value| value * value).sum();
        let extreme = |value: Option<&i128>| {
            let first = values.iter().position(|own| Some(own) == value).unwrap();
            format!("{} {:?}", values[first], row[first].minimal_generators())
        };
        let (mean, variance) = (fraction(sum, n), fraction(n * squares - sum * sum, n * n));
        let (min, max) = (extreme(values.iter().min()), extreme(values.iter().max()));
        format!("{key} {n} {mean} {variance} {min} {max}")
    };
    rows.into_iter().map(line).collect()
}

fn lines(answer: &Answer) -> Vec<String> {
    let spell = |figure: &Figure| match figure {
        Figure::Exact(exact) => exact.to_string(),
        Figure::Extreme { value, .. } => {
            format!("{value} {:?}", figure.semigroup().unwrap().minimal_generators())
        }
        _ => panic!("{figure:?}"),
    };
    let line = |row: &gapcount::Row| {
        let figures: Vec<_> = row.statistics.iter().map(spell).collect();
        format!("{} {} {}", row.values[0], row.count, figures.join(" "))
    };
    answer.rows().iter().map(line).collect()
}

fn asked(count: &Count, by: Invariant, (of, _): Invariant) -> Count {
    count.clone().by(by.0).mean(of).variance(of).min(of).max(of)
}

#[test]
fn every_route_gives_the_statistics_and_the_first_witnesses() {
    let (genus, frobenius) = (Count::of_genus(13), Count::of_frobenius(19));
    let narrow = Count::of_genus(22).multiplicity(5);
    let (of_class, of_any) = ([(M, F), (PARITY, SLACK), (G, M)], [(M, E), (PARITY, T), (E, SUM)]);
    let marked = [(M, E), (G, E), (PARITY, T), (T, F), (E, SLACK)];
    for (count, route, questions) in [
        (genus.clone(), "halves", &of_class[..]),
        (frobenius.clone().filter("m > 3"), "halves", &of_class),
        (genus.clone(), "marked-halves", &marked),
        (frobenius.clone(), "marked-halves", &marked),
        (genus.clone().filter("F < 3 * m"), "plain-marked-halves", &marked),
        (genus.clone(), "walk", &of_any),
        (genus.clone(), "walk", &of_class),
        (frobenius.clone().filter("t > 2"), "full-walk", &of_any),
        (Count::of_genus(18).filter("symmetric"), "family", &of_class),
        (Count::of_genus(16).filter("almost_symmetric"), "family", &of_any),
        (Count::of_genus(18).filter("arf"), "family", &of_any),
        (Count::of_genus(18).filter("arf"), "family", &of_class),
        (narrow.clone(), "kunz", &of_class),
        (narrow, "generators", &of_any),
        (Count::of_genus(18).filter("e <= 4"), "few-generators", &of_any),
        (frobenius.filter("7 in S"), "forced", &of_any),
    ] {
        for &(by, of) in questions {
            let question = asked(&count, by, of).algorithm(route);
            let answer = question.run().unwrap_or_else(|error| panic!("{question:?}: {error}"));
            assert_eq!(lines(&answer), by_a_loop(&count, by, of), "{question:?}");
        }
    }
}

#[test]
fn shards_give_the_same_table_with_its_headings() {
    let settings = Settings::new().threads(1);
    for count in [
        asked(&Count::of_genus(15), M, E),
        asked(&Count::of_genus(15), E, SUM),
        Count::of_genus(12..=14).define("gap(i) = gaps[i]").by("gap(5) as sixth").max("t as most"),
        Count::of_genus(16).mean("e, t, weight").variance("e"),
        Count::of_genus(9).by("pseudo_frobenius").min("e / m"),
        Count::of_genus(25).sample(3000).seed(5).by("t > e").mean("weight").max("e"),
    ] {
        let mut merger = Merger::default();
        for index in [3, 1, 0, 4, 2] {
            let part = count.run_shard(Shard::new(index, 5).unwrap(), &settings).unwrap();
            merger.read("part", &part.to_string()).unwrap();
        }
        let (merged, whole) = (merger.answer().unwrap(), count.run().unwrap());
        assert_eq!(merged.render(Format::Csv), whole.render(Format::Csv), "{count:?}");
    }
}

#[test]
fn means_of_several_groups_visit_nothing_and_are_those_of_a_walk() {
    let count = Count::of_genus(17).by("m").mean("e, t, weight").variance("e").max("t");
    assert!(count.explain().unwrap().contains("route  marked-halves"));
    assert_eq!(count.run().unwrap().rows(), count.algorithm("full-walk").run().unwrap().rows());
}

#[test]
fn a_table_is_cut_again_as_if_it_had_been_counted_so() {
    let count = Count::of_genus(14).mean("weight").variance("F").min("weight").max("F / m");
    let stored = count.clone().by("e, t, m, F").run().unwrap();
    for by in ["e - t", "t", "e > t, m % 3", "[e, t]", "q", "c / m as ratio"] {
        let (cut, fresh) = (stored.by(by).unwrap(), count.clone().by(by).run().unwrap());
        assert_eq!(cut.render(Format::Csv), fresh.render(Format::Csv), "{by}");
    }
    for unknown in ["weight", "e + len(gaps)", "order(2 * m)", "7 in S"] {
        assert!(stored.by(unknown).unwrap_err().is_usage(), "{unknown}");
    }
}

#[test]
fn a_name_stands_for_its_column_unless_it_has_another_meaning() {
    let stored = Count::of_genus(6).by("e - t as k, F as top, m").run().unwrap();
    assert_eq!(stored.by("top - m").unwrap().rows(), stored.by("F - m").unwrap().rows());
    assert!(stored.by("k + 1").unwrap_err().to_string().contains("heads the column `e - t`"));
    assert!(stored.by("rank, e - t as k").is_ok());
}

#[test]
fn a_list_beside_other_values_has_brackets_in_text() {
    assert_eq!(printed("count --genus 2 --by generators"), "2 5 1\n3 4 5 1\n");
    assert_eq!(printed("count --genus 2 --by 'gaps, t'"), "1 [1 3] 1\n2 [1 2] 1\n");
}

#[test]
fn a_sum_that_overflows_only_when_tasks_are_added_says_so_too() {
    assert_refused("count --genus 6 --variance '2^60 * e'", "scale it down");
}

#[test]
fn the_headings_are_those_of_the_contract() {
    let heading = |options: &str| {
        let table = printed(&format!("count --genus 5 {options} --format csv"));
        table.lines().next().unwrap().to_owned()
    };
    assert_eq!(heading("--mean e"), "genus,count,mean,mean_decimal");
    assert_eq!(
        heading("--max 'e - t' --mean e --min F --variance e --mean t"),
        "genus,count,mean(e),mean(t),variance(e),min(F),argmin(F),max(e - t),argmax(e - t),\
         mean(e)_decimal,mean(t)_decimal,variance(e)_decimal"
    );
    assert_eq!(heading("--by 'e - t as excess' --max 'F as top'"), "excess,count,top,argmax(top)");
    assert_eq!(heading("--sample 9 --mean e"), "genus,estimate,low,high,mean,mean_low,mean_high");
}

#[test]
fn a_name_or_a_definition_makes_no_other_job() {
    let job = |options: &str| {
        printed(&format!("count --genus 9 {options} --explain")).lines().next().unwrap().to_owned()
    };
    let plain = job("--by 'e - t' --max 'F + 2 * m'");
    assert_eq!(job("--by 'e-t as excess' --max 'F+2*m as top'"), plain);
    assert_eq!(
        job("--define 'x = e - t' --define 'up(a) = F + 2 * a' --by x --max 'up(m)'"),
        plain
    );
}

#[test]
fn a_heading_stays_text() {
    let table = |format: &str| {
        printed(&format!(r#"count --genus 3 --by 'e as "=1+1, <b>\x_$ &"' --format {format}"#))
    };
    assert!(table("csv").starts_with(r#""'=1+1, <b>\x_$ &",count"#), "{}", table("csv"));
    let latex = table("latex");
    assert!(latex.contains(r"\_\$ \&") && !latex.contains(r"\x"), "{latex}");
    assert!(serde_json::from_str::<serde_json::Value>(&table("json")).is_ok());
}

#[test]
fn bad_questions_are_refused_before_any_counting() {
    let doubled = |level: u32| format!("--define 'd{} = d{level} + d{level}'", level + 1);
    let growing = (0..40).map(doubled).collect::<Vec<_>>().join(" ");
    for (options, cause) in [
        ("--define 'a = a + 1' --by a", "itself"),
        ("--define 'a = 1' --define 'a = 2' --by a", "twice"),
        (&format!("--define 'd0 = e' {growing} --by d40"), "10000 characters"),
        ("--min gaps", "list"),
        ("--mean generators", "list"),
        ("--by 'e as x, t as x'", "headed `x`"),
        ("--by 'e as count'", "headed `count`"),
        ("--by 'e as a, e as b'", "different names"),
        ("--mean e --mean 'e as b'", "different names"),
        ("--define 'G = [7, 3]' --where 'generators == G'", "ascends"),
        ("--define 'cong(a, b) = a % m == b' --where 'cong(F, -1)'", "remainder"),
        ("--file absent --sample 3", "--file"),
        ("--seed 3", "--sample"),
        ("--sample 0", "--sample"),
        ("--by 'e, t' --max F --pivot", "--pivot"),
    ] {
        assert_refused(&format!("count --genus 120 {options}"), cause);
    }
}

/// Whatever is typed is refused, or is stored in a form that gives the same table again.
#[test]
fn no_text_for_a_column_panics_or_changes_when_it_is_stored() {
    let pieces: Vec<_> = r#"e|t|f(m)|x|gaps| as | as |,|;|"|'|(|)|[|]| |-|a b|=|é|\|mean|1|for"#
        .split('|')
        .collect();
    let (mut random, mut accepted) = (fastrand::Rng::with_seed(3), 0);
    let settings = Settings::new().threads(1);
    for _ in 0..3000 {
        let mut text = |start: &str| {
            let more = (0..random.usize(..4)).map(|_| pieces[random.usize(..pieces.len())]);
            [start].into_iter().chain(more).collect::<String>()
        };
        let count = Count::of_genus(3).define("x = e - t").define("f(a) = 2 * a");
        let count = count.by(&text("x as ")).max(&text("f(e)")).algorithm("walk");
        let Ok(whole) = count.run_with(&settings) else { continue };
        let mut merger = Merger::default();
        merger
            .read(
                "part",
                &count.run_shard(Shard::new(0, 1).unwrap(), &settings).unwrap().to_string(),
            )
            .unwrap();
        assert_eq!(
            merger.answer().unwrap().render(Format::Csv),
            whole.render(Format::Csv),
            "{count:?}"
        );
        accepted += 1;
    }
    assert!(accepted > 100, "{accepted}");
}
