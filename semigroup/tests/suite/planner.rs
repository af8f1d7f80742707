//! Questions that only one route answers in good time.

use gapcount::Count;

#[track_caller]
fn assert_routed(count: Count, route: &str, total: u128) {
    assert_eq!(count.job().unwrap().algorithm(), route);
    assert_eq!(count.warning(), None);
    assert_eq!(count.run().unwrap().total(), total);
}

#[test]
fn few_generators_are_chosen_one_by_one() {
    assert_eq!(Count::of_frobenius(75).filter("e == 3").run().unwrap().total(), 60);
    // F + 1 = (a - 1)(b - 1), for coprime a < b.
    let is_coprime = |a: u32, b: u32| !(2..=a).any(|p| a.is_multiple_of(p) && b.is_multiple_of(p));
    let pairs = (1..25).filter(|x| 600 % x == 0 && is_coprime(x + 1, 600 / x + 1)).count();
    assert_routed(Count::of_frobenius(599).filter("e == 2"), "few-generators", pairs as u128);
}

/// GAP's `NumericalSemigroupsWithPseudoFrobeniusNumbers` finds as many.
#[test]
fn given_pseudo_frobenius_numbers_force_most_of_a_semigroup() {
    let count = Count::of_frobenius(241).filter("pseudo_frobenius == [58, 196, 241]");
    assert_routed(count, "forced", 795);
}

#[test]
fn branches_that_the_filter_ends_bring_no_warning() {
    assert_routed(Count::of_genus(150).filter("even_gaps <= 12 and t > e"), "walk", 4221);
    let members = [57, 58, 63, 64].into_iter().chain(70..=83).chain([87, 89, 90, 93, 95, 96, 97]);
    let count = Count::of_frobenius(181).multiplicity(56).filter("symmetric");
    let count = members.fold(count, |count, x| count.filter(&format!("{x} in S")));
    assert_routed(count.clone().algorithm("walk"), "walk", 1);
    assert_eq!((count.warning(), count.run().unwrap().total()), (None, 1));
}

#[test]
fn a_family_with_a_large_multiplicity_is_visited() {
    let count = Count::of_genus(940).multiplicity(900).filter("arf");
    assert_eq!(count.warning(), None);
    assert_eq!(count.run().unwrap().total(), 1138);
}

#[test]
fn a_genus_near_the_frobenius_number_is_walked() {
    let count = Count::of_genus(128).frobenius(131);
    let forced = count.clone().filter("131 in gaps").algorithm("forced").run().unwrap();
    assert_routed(count, "walk", forced.total());
}
