use super::RelativeIdeal;
use crate::model::numerical::tests::{generated, is_too_large, random};
use crate::model::numerical::{NumericalSemigroup, SemigroupError};
use fastrand::Rng;
use std::ops::Range;

/// Every ideal of these tests begins within it, and has its conductor there.
const WINDOW: Range<i64> = -140..200;

fn elements(has: impl Fn(i64) -> bool) -> Vec<i64> {
    WINDOW.filter(|&x| has(x)).collect()
}

fn check(ideal: &RelativeIdeal, has: impl Fn(i64) -> bool) {
    let expected = elements(has);
    assert_eq!(elements(|x| ideal.contains(x)), expected, "{ideal}");
    let conductor = WINDOW.rev().find(|x| expected.binary_search(x).is_err()).unwrap() + 1;
    assert_eq!((ideal.min(), ideal.conductor()), (expected[0], conductor));
    let small = expected.iter().copied().filter(|&x| x <= conductor);
    assert_eq!(ideal.small_elements(), Ok(small.collect()));
}

fn is_member(s: &NumericalSemigroup, x: i64) -> bool {
    x >= 0 && s.contains(x as u64)
}

fn random_ideal(s: &NumericalSemigroup, rng: &mut Rng) -> RelativeIdeal {
    let generators: Vec<i64> = (0..rng.u8(1..5)).map(|_| rng.i64(-20..25)).collect();
    let ideal = s.ideal(&generators).unwrap();
    check(&ideal, |x| generators.iter().any(|generator| is_member(s, x - generator)));
    ideal
}

#[test]
fn each_operation_is_as_defined() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..150 {
        let s = random(&mut rng);
        check(&s.as_ideal(), |x| is_member(&s, x));
        check(&s.maximal_ideal(), |x| x > 0 && is_member(&s, x));
        check(&s.canonical_ideal(), |x| !is_member(&s, s.frobenius() - x));

        let (i, j) = (random_ideal(&s, &mut rng), random_ideal(&s, &mut rng));
        let (of_i, of_j) = (elements(|x| i.contains(x)), elements(|x| j.contains(x)));
        check(&i.sum(&j).unwrap(), |x| {
            (j.min()..=x - i.min()).any(|y| j.contains(y) && i.contains(x - y))
        });
        check(&i.minus(&j).unwrap(), |x| of_j.iter().all(|y| i.contains(x + y)));
        check(&i.shifted(-7).unwrap(), |x| i.contains(x + 7));
        check(&i.union(&j).unwrap(), |x| i.contains(x) || j.contains(x));
        check(&i.intersection(&j).unwrap(), |x| i.contains(x) && j.contains(x));
        let outside = elements(|x| i.contains(x) && !j.contains(x));
        assert_eq!((i.is_subset(&j), i == j), (Ok(outside.is_empty()), of_i == of_j));
        assert_eq!(i.difference(&j), Ok(outside));
        let is_sum = |x| of_i.iter().any(|&y| y < x && is_member(&s, x - y));
        assert_eq!(i.generators(), Ok(elements(|x| i.contains(x) && !is_sum(x))));

        let mut total = s.as_ideal();
        for count in 0..s.multiplicity() + 2 {
            assert_eq!(i.multiple(count).as_ref(), Ok(&total));
            total = total.sum(&i).unwrap();
        }
    }
}

#[test]
fn an_ideal_may_be_a_semigroup() {
    let s = generated(&[5, 7, 9]);
    let maximal = s.maximal_ideal();
    let (own, larger) = (maximal.minus(&maximal).unwrap(), generated(&[5, 7, 9, 11, 13]));
    assert_eq!((own.to_semigroup(), &own), (Ok(larger.clone()), &larger.as_ideal()));
    assert_eq!(s.ideal(&[0, 1, 2, 3, 4]).unwrap(), generated(&[1]).as_ideal());
    assert_ne!(generated(&[2, 7]).as_ideal(), generated(&[4, 6, 7]).ideal(&[0, 3]).unwrap());
    assert!(maximal.to_semigroup().unwrap_err().to_string().contains("least element is 5"));
    assert!(s.ideal(&[0, 2]).unwrap().to_semigroup().unwrap_err().to_string().contains("lacks 4"));
    assert!(matches!(own.sum(&larger.as_ideal()), Err(SemigroupError::Invalid(_))));
}

#[test]
fn large_ideals_work_within_the_limits() {
    let s = generated(&[1001, 1234, 5000]);
    let canonical = s.canonical_ideal();
    let reflected = s.pseudo_frobenius().into_iter().rev().map(|x| s.frobenius() - x);
    assert_eq!(canonical.generators(), Ok(reflected.collect()));
    let ideal = s.ideal(&[-5, 300, 77_777]).unwrap();
    assert_eq!(canonical.minus(&canonical.minus(&ideal).unwrap()), Ok(ideal.clone()));
    assert_eq!(canonical.multiple(u64::MAX).unwrap().min(), 0);
    assert!(is_too_large(ideal.multiple(u64::MAX)) && is_too_large(ideal.shifted(i64::MIN)));
    assert!(is_too_large(s.ideal(&[i64::MAX])));
    assert_eq!(s.ideal(&[0, i64::MAX]), Ok(s.as_ideal()));

    let wide = generated(&[3, 100_000_000_000_000_000]).as_ideal();
    let far = wide.shifted(2_000_000_000_000_000_000).unwrap();
    assert!(is_too_large(far.sum(&far)) && is_too_large(wide.difference(&far)));
    assert_eq!(far.minus(&far), Ok(wide));
}
