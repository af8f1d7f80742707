//! The names of presentations, factorizations and tangent cones, as a user reads them. The expected
//! values were computed with GAP 4.12.1 and its package numericalsgps.

use crate::program::{assert_refused, printed};
use gapcount::numerical::NumericalSemigroup;
use gapcount::{Count, Settings};
use serde_json::{Value, json};
use std::sync::atomic::AtomicBool;

#[test]
fn info_gives_the_costly_names_only_when_they_are_named() {
    let expected = json!({
        "betti_elements": [90, 153, 156], "presentation_size": 4, "catenary_degree": 5,
        "tame_degree": 13, "omega_primality": 13, "reduction_number": 5,
        "hilbert_function": [1, 4, 9, 14, 17, 18], "cohen_macaulay_cone": true,
        "gorenstein_cone": false, "residue": 6, "nearly_gorenstein": false,
        "huneke_wiegand": true, "cyclotomic": false,
    });
    let names: Vec<&str> = expected.as_object().unwrap().keys().map(String::as_str).collect();
    let info = |more: &str| -> Value {
        serde_json::from_str(&printed(&format!("info --generators 18,39,51,52 --json {more}")))
            .unwrap()
    };
    assert_eq!(info(&format!("--only {}", names.join(","))), expected);
    let unasked = info("--full");
    assert_eq!(unasked["elasticity"], "26/9");
    assert!(names.iter().all(|name| unasked.get(name).is_none()));
}

#[test]
fn a_fraction_and_pairs_are_values_in_every_format() {
    let info = "info --generators 5,7,9 --only elasticity,kunz_poset --format";
    let csv = "elasticity,kunz_poset\n9/5,\"[[2,1],[4,1],[4,3]]\"\n";
    assert_eq!(printed(&format!("{info} csv")), csv);
    let object = "{\"elasticity\":\"9/5\",\"kunz_poset\":[[2,1],[4,1],[4,3]]}\n";
    assert_eq!(printed(&format!("{info} json")), object);
    let condition = "elasticity == 9/5 and kunz_poset == [[2, 1], [4, 1], [4, 3]]";
    let matches = Count::of_genus(8).filter(condition).keep(9).run().unwrap().first_semigroups(9);
    assert_eq!(matches, ["5,7,9".parse().unwrap()]);
}

#[test]
fn a_walk_finds_the_catenary_degrees_of_genus_11() {
    let table = printed("count --genus 11 --by catenary_degree --format csv");
    assert!(table.starts_with("catenary_degree,count\n3,175\n4,96\n5,35\n6,18\n"), "{table}");
}

#[test]
fn a_family_past_the_width_of_a_word_answers_as_single_semigroups_do() {
    let family = || Count::of_frobenius(151).multiplicity(7).filter("symmetric");
    let all = family().keep(1000).run().unwrap();
    let is_match =
        |s: &&NumericalSemigroup| s.catenary_degree().unwrap() + 9 < s.tame_degree().unwrap();
    let expected = all.first_semigroups(1000).iter().filter(is_match).count() as u128;
    assert!(0 < expected && expected < all.total() && all.total() < 1000);
    let question = family().filter("symmetric and catenary_degree + 9 < tame_degree");
    assert_eq!(question.run().unwrap().total(), expected);
}

/// The semigroup is from Pham, arXiv 2609.07615.
#[test]
fn the_search_finds_the_known_failure_of_the_huneke_wiegand_test() {
    let known = "56,57,58,63,64,70..83,87,89,90,93,95,96,97".parse().unwrap();
    let count = Count::of_frobenius(181).multiplicity(56).keep(100);
    for filter in ["symmetric and not huneke_wiegand", "not huneke_wiegand"] {
        let count = count.clone().filter(filter);
        assert!(count.explain().unwrap().contains("every match must be symmetric"));
        assert!(count.run().unwrap().first_semigroups(100).contains(&known));
    }
}

#[test]
fn a_definition_may_multiply_an_ideal_that_is_the_semigroup() {
    let count = Count::of_genus(9).define("stable(I, n) = (n + 1) * I == n * I");
    assert_eq!(count.clone().filter("stable(S, 0) and stable(S, e)").run().unwrap().total(), 118);
    assert_eq!(count.filter("stable(M, e)").run().unwrap().total(), 0);
}

#[test]
fn a_refusal_names_the_limit_and_comes_before_any_output() {
    let info = "info --generators 10007..10010 --only genus";
    assert_refused(&format!("{info},huneke_wiegand"), "`m * c` is at most 10^11");
    assert_refused("info --generators 2,999999999 --only genus,catenary_degree", "10^8 numbers");
    let alone = "error: `catenary_degree` is computed while a table";
    assert_refused("eval catenary_degree --generators 2,999999999", alone);
}

#[test]
fn long_work_stops_when_it_is_cancelled() {
    let s: NumericalSemigroup = "200003,200009,200017".parse().unwrap();
    let symmetric: NumericalSemigroup = "2003..2006".parse().unwrap();
    let cancelled = AtomicBool::new(false);
    let settings = Settings::new().cancel_on(&cancelled);
    let _ = settings.interruptibly(|| {
        cancelled.store(true, std::sync::atomic::Ordering::Relaxed);
        let errors = [
            s.tame_degree().err(),
            s.reduction_number().err(),
            symmetric.is_huneke_wiegand().err(),
        ];
        assert!(
            errors.iter().all(|error| format!("{error:?}").contains("interrupted")),
            "{errors:?}"
        );
        Ok(())
    });
    assert!(cancelled.into_inner());
}
