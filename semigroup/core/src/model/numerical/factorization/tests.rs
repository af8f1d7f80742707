use super::lengths::by_search;
use crate::Settings;
use crate::model::numerical::tests::{generated, is_too_large, random};
use crate::model::numerical::{NumericalSemigroup, SemigroupError, Work};
use std::collections::BTreeSet;
use std::sync::atomic::AtomicBool;

/// Tries every coefficient, in lexicographic order.
fn plain(generators: &[u64], n: u64) -> Vec<Vec<u64>> {
    let [first, others @ ..] = generators else { return vec![Vec::new(); usize::from(n == 0)] };
    let beginning_with = |count: u64| {
        let rests = plain(others, n - count * first).into_iter();
        rests.map(move |rest| [&[count], &rest[..]].concat())
    };
    (0..=n / first).flat_map(beginning_with).collect()
}

#[test]
fn factorizations_and_their_lengths_are_as_defined() {
    let mut rng = fastrand::Rng::with_seed(5);
    for _ in 0..1500 {
        let s = random(&mut rng);
        let n = rng.u64(..=s.multiplicity() * if s.embedding_dimension() < 4 { 40 } else { 4 });
        let all = plain(s.minimal_generators(), n);
        if all.is_empty() {
            let gap = Some(SemigroupError::NotAMember(n));
            assert_eq!([s.factorizations(n).err(), s.lengths(n).err()], [gap.clone(), gap.clone()]);
            assert_eq!([s.order(n).err(), s.denumerant(n).err()], [gap.clone(), gap]);
            continue;
        }
        let lengths = BTreeSet::from_iter(all.iter().map(|way| way.iter().sum::<u64>()));
        assert_eq!(s.order(n).ok(), lengths.last().copied(), "{n} in {s}");
        assert_eq!(s.lengths(n), Ok(Vec::from_iter(lengths)), "{n} in {s}");
        assert_eq!(s.denumerant(n), Ok(all.len() as u128), "{n} in {s}");
        assert_eq!(s.factorizations(n), Ok(all), "{n} in {s}");
    }
}

/// Only the generators up to a member count for it, and those may have a common divisor.
#[test]
fn every_small_member_has_its_lengths_whatever_divides_the_first_generators() {
    assert_eq!(generated(&[6, 9, 28, 32]).lengths(27), Ok(vec![3, 4]));
    for (a, b) in (2..13).flat_map(|a| (a + 1..19).map(move |b| (a, b))) {
        let s = generated(&[a, b, b + 6, 101]);
        for n in (0..110).filter(|&n| s.contains(n)) {
            let all = s.factorizations(n).unwrap();
            let lengths = BTreeSet::from_iter(all.iter().map(|way| way.iter().sum::<u64>()));
            assert_eq!(s.order(n).ok(), lengths.last().copied(), "{n} in {s}");
            assert_eq!(s.lengths(n), Ok(Vec::from_iter(lengths)), "{n} in {s}");
            assert_eq!(s.denumerant(n), Ok(all.len() as u128), "{n} in {s}");
        }
    }
}

/// Whether exchanges by the relations lead from any factorization of n to all the others.
fn are_joined(s: &NumericalSemigroup, relations: &[[Vec<u64>; 2]], n: u64) -> bool {
    let all = plain(s.minimal_generators(), n);
    let (mut reached, mut open) = (BTreeSet::new(), Vec::from_iter(all.first().cloned()));
    while let Some(way) = open.pop() {
        if reached.insert(way.clone()) {
            for (from, to) in relations.iter().flat_map(|[x, y]| [(x, y), (y, x)]) {
                let exchanged = (0..way.len()).map(|i| Some(way[i].checked_sub(from[i])? + to[i]));
                open.extend(exchanged.collect::<Option<Vec<_>>>());
            }
        }
    }
    reached.into_iter().eq(all)
}

#[test]
fn a_minimal_presentation_joins_all_factorizations_and_needs_each_relation() {
    let mut rng = fastrand::Rng::with_seed(6);
    let some = std::iter::repeat_with(|| random(&mut rng)).filter(|s| s.embedding_dimension() < 7);
    for s in some.take(60) {
        let relations = s.minimal_presentation().unwrap();
        let end = s.conductor() + s.multiplicity() + s.largest_generator();
        assert!((0..end).all(|n| are_joined(&s, &relations, n)), "{s}");
        for (place, [left, _]) in relations.iter().enumerate() {
            let value = left.iter().zip(s.minimal_generators()).map(|(x, a)| x * a).sum();
            let others = [&relations[..place], &relations[place + 1..]].concat();
            assert!(!are_joined(&s, &others, value), "{s}");
        }
    }
}

#[test]
fn the_tables_agree_with_the_search_on_large_numbers() {
    let s = generated(&[1001, 1234, 5000]);
    for n in [s.conductor(), 1_000_003, 3_000_000] {
        assert_eq!(s.lengths(n), by_search(&s, n, &mut Work::default()));
        assert_eq!(s.denumerant(n), Ok(s.factorizations(n).unwrap().len() as u128));
    }
    let n = 10_u64.pow(18);
    assert_eq!(generated(&[2, 3]).order(n + 1), Ok(n / 2));
    assert_eq!(generated(&[2, 3]).denumerant(n + 2), Ok(u128::from(n + 2) / 6 + 1));
    let far_apart = generated(&[3, 1_000_000_000_000]);
    assert_eq!(far_apart.lengths(3_000_000_000_000), Ok(vec![3, 1_000_000_000_000]));
}

#[test]
fn what_is_too_large_is_refused() {
    let n = 10_u64.pow(18);
    assert!(is_too_large(generated(&[2, 3]).lengths(n)));
    assert!(is_too_large(generated(&[2, 3]).factorizations(n)));
    assert!(is_too_large(generated(&[5, 6, 7, 8, 9]).denumerant(n)));
    assert!(is_too_large(generated(&[3, 1_000_000_000_000]).denumerant(n)));
    assert!(is_too_large(generated(&Vec::from_iter(300..600)).factorizations(3000)));
}

#[test]
fn a_long_search_hears_that_it_was_cancelled() {
    let (s, flag, mut heard) = (generated(&[2, 3]), AtomicBool::new(true), None);
    let outcome = Settings::new().cancel_on(&flag).interruptibly(|| {
        heard = s.factorizations(10_000_000).err();
        Ok(())
    });
    assert!(outcome.unwrap_err().is_cancelled());
    assert_eq!(heard, Some(SemigroupError::Interrupted));
}
