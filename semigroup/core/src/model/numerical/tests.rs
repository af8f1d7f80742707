//! Semigroups made from others, against their definitions.

use super::{NumericalSemigroup, SemigroupError};
use fastrand::Rng;

pub(super) fn generated(generators: &[u64]) -> NumericalSemigroup {
    NumericalSemigroup::from_generators(generators).unwrap()
}

/// Its conductor is at most 60.
pub(super) fn random(rng: &mut Rng) -> NumericalSemigroup {
    let some: Vec<u64> = (0..rng.u8(..5)).map(|_| rng.u64(2..24)).collect();
    NumericalSemigroup::from_generators_and_tail(&some, rng.u64(1..=60)).unwrap()
}

pub(super) fn is_too_large<T>(outcome: Result<T, SemigroupError>) -> bool {
    matches!(outcome, Err(SemigroupError::TooLarge(_)))
}

fn with_members(is_member: impl Fn(u64) -> bool) -> NumericalSemigroup {
    NumericalSemigroup::from_gaps(&Vec::from_iter((1..60).filter(|&x| !is_member(x)))).unwrap()
}

#[test]
fn quotients_intersections_sums_and_inclusion_are_as_defined() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..500 {
        let (s, u, divisor) = (random(&mut rng), random(&mut rng), rng.u64(1..12));
        assert_eq!(s.quotient(divisor), Ok(with_members(|x| s.contains(divisor * x))));
        assert_eq!(s.intersection(&u), Ok(with_members(|x| s.contains(x) && u.contains(x))));
        let is_sum = |x| (0..=x).any(|y| s.contains(y) && u.contains(x - y));
        assert_eq!(s.sum(&u), Ok(with_members(is_sum)));
        assert_eq!(s.is_subset(&u), u.gaps().all(|gap| !s.contains(gap)));
    }
    assert_eq!(generated(&[5, 7]).quotient(u64::MAX), Ok(generated(&[1])));
    assert!(matches!(generated(&[5, 7]).quotient(0), Err(SemigroupError::Invalid(_))));
}

#[test]
fn members_are_numbered_and_have_their_apery_sets() {
    let mut rng = Rng::with_seed(2);
    for s in (0..200).map(|_| random(&mut rng)) {
        for (index, n) in (0..).zip((0..70).filter(|&x| s.contains(x))) {
            assert_eq!(s.member(index), Some(n));
            let least = |residue| (residue..).step_by(n as usize).find(|&x| s.contains(x));
            assert_eq!(
                s.apery_of(n).ok(),
                (0..n).map(least).collect::<Option<_>>().filter(|_| n > 0)
            );
        }
        assert!(s.members_from(9).take(50).eq((9..).filter(|&x| s.contains(x)).take(50)));
        s.gaps().for_each(|gap| assert_eq!(s.apery_of(gap), Err(SemigroupError::NotAMember(gap))));
    }
    let large = generated(&[3, 1_000_000_000_000]);
    assert_eq!(large.member(large.rank() - 1), Some(large.conductor() - 2));
    assert_eq!(large.member(u64::MAX), None);
    assert!(is_too_large(large.apery_of(30_000_000)));
}

#[test]
fn the_arf_closure_is_what_reflecting_members_reaches() {
    let mut rng = Rng::with_seed(3);
    for s in (0..300).map(|_| random(&mut rng)) {
        let mut has: Vec<bool> = (0..120).map(|x| s.contains(x)).collect();
        for x in 0..60 {
            for y in (0..x).filter(|&y| has[x] && has[y]).collect::<Vec<_>>() {
                for z in (x..60).filter(|&z| has[z]).collect::<Vec<_>>() {
                    has[z + x - y] = true;
                }
            }
        }
        assert_eq!(s.arf_closure(), with_members(|x| has[x as usize]), "{s}");
    }
    for generators in [&[1001, 1234, 5000][..], &[3, 1_000_000_000_000]] {
        let (s, closure) = (generated(generators), generated(generators).arf_closure());
        assert!(closure.is_arf() && s.is_subset(&closure) && closure.arf_closure() == closure);
    }
}

#[test]
fn the_oversemigroups_are_those_of_the_tree_that_hold_it() {
    let mut all = vec![generated(&[1])];
    let mut next = 0;
    while all[next].genus() < 8 {
        all.extend(all[next].children().collect::<Vec<_>>());
        next += 1;
    }
    all.sort_by_key(|s| (s.genus(), s.minimal_generators().to_vec()));
    for s in &all {
        let expected = all.iter().filter(|other| s.is_subset(other)).cloned().collect();
        assert_eq!(s.oversemigroups(), Ok(expected));
    }
    assert!(is_too_large(generated(&[1001, 1234, 5000]).oversemigroups()));
    assert!(is_too_large(generated(&[2, 1_000_000_001]).oversemigroups()));
}
