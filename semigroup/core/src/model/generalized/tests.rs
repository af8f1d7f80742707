//! The sweep against the paper's own algorithms, written out plainly.

use super::*;
use std::collections::BTreeSet;

type Points = BTreeSet<Vec<u64>>;

fn owned<'a>(points: impl Iterator<Item = &'a [u64]>) -> Points {
    points.map(Vec::from).collect()
}

fn add(left: &[u64], right: &[u64]) -> Vec<u64> {
    left.iter().zip(right).map(|(a, b)| a + b).collect()
}

fn subtract(left: &[u64], right: &[u64]) -> Option<Vec<u64>> {
    left.iter().zip(right).map(|(a, b)| a.checked_sub(*b)).collect()
}

/// The points up to `corner`, in lexicographic order.
fn box_to(corner: &[u64]) -> Vec<Vec<u64>> {
    corner.iter().fold(vec![Vec::new()], |prefixes, &side| {
        let extend = |prefix: Vec<u64>| (0..=side).map(move |x| [&prefix[..], &[x]].concat());
        prefixes.into_iter().flat_map(extend).collect()
    })
}

fn on_axis(dimension: usize, axis: usize, length: u64) -> Vec<u64> {
    (0..dimension).map(|other| if other == axis { length } else { 0 }).collect()
}

/// Algorithm 2: removes the gaps in order, each of which must be a generator when its turn comes.
fn generators_by_removal(dimension: usize, gaps: &Points) -> Option<Points> {
    let mut generators: Points = (0..dimension).map(|axis| on_axis(dimension, axis, 1)).collect();
    let mut removed = Points::new();
    for gap in gaps {
        generators.take(gap)?;
        removed.insert(gap.clone());
        let double = add(gap, gap);
        let mut fresh: Points = generators.iter().map(|generator| add(generator, gap)).collect();
        fresh.extend([add(&double, gap), double]);
        for point in fresh {
            let mut rests = generators.iter().filter_map(|generator| subtract(&point, generator));
            if rests.all(|rest| removed.contains(&rest)) {
                generators.insert(point);
            }
        }
    }
    Some(generators)
}

fn gaps_in_box(generators: &Points, corner: &[u64]) -> Points {
    let mut gaps = Points::new();
    for point in box_to(corner).into_iter().skip(1) {
        if generators.iter().filter_map(|a| subtract(&point, a)).all(|rest| gaps.contains(&rest)) {
            gaps.insert(point);
        }
    }
    gaps
}

/// Algorithm 3: sieves the box of Theorem 17. The coordinates are below 6.
fn gaps_by_sieve(dimension: usize, generators: &Points) -> Points {
    let conductor = |axis: usize| {
        let gaps = gaps_in_box(generators, &on_axis(dimension, axis, 36));
        gaps.last().map_or(0, |frobenius| frobenius[axis] + 1)
    };
    let offset = |i: usize, k: usize| {
        let point = |n: u64| add(&on_axis(dimension, i, 1), &on_axis(dimension, k, n));
        (0..6).find(|&n| generators.contains(&point(n))).expect("the complement is finite")
    };
    let side = |k: usize| {
        let others = (0..dimension).filter(|&i| i != k);
        conductor(k) + others.map(|i| conductor(i).saturating_sub(1) * offset(i, k)).sum::<u64>()
    };
    gaps_in_box(generators, &(0..dimension).map(side).collect::<Vec<_>>())
}

fn samples() -> impl Iterator<Item = GeneralizedSemigroup> {
    (0..400).map(|seed| {
        let (dimension, genus) = (1 + seed % 5, seed / 5 % 24);
        GeneralizedSemigroup::random(dimension, genus, seed as u64).unwrap()
    })
}

#[test]
fn both_directions_agree_with_removing_one_gap_at_a_time() {
    for semigroup in samples() {
        let dimension = semigroup.dimension();
        let expected = generators_by_removal(dimension, &owned(semigroup.gaps())).unwrap();
        assert!(semigroup.generators().eq(&expected), "{semigroup:?}");
        let generators: Vec<_> = semigroup.generators().collect();
        assert_eq!(GeneralizedSemigroup::from_generators(dimension, &generators), Ok(semigroup));
    }
}

#[test]
fn random_generators_give_the_gaps_of_the_sieve_or_leave_a_far_gap() {
    let mut random = fastrand::Rng::with_seed(1);
    let (mut finite, mut infinite) = (0, 0);
    for _ in 0..300 {
        let generators: Vec<_> =
            box_to(&[4, 4]).into_iter().skip(1).filter(|_| random.bool()).collect();
        let set = generators.iter().cloned().collect();
        if let Ok(semigroup) = GeneralizedSemigroup::from_generators(2, &generators) {
            assert_eq!(owned(semigroup.gaps()), gaps_by_sieve(2, &set));
            finite += 1;
        } else {
            let far =
                |corner: [u64; 2]| gaps_in_box(&set, &corner).iter().any(|gap| degree(gap) > 100);
            assert!(far([110, 1]) || far([1, 110]), "{generators:?}");
            infinite += 1;
        }
    }
    assert!(finite > 50 && infinite > 50, "{finite} and {infinite}");
}

#[test]
fn a_set_is_refused_exactly_when_the_removals_fail_and_the_sum_shows_it() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut refused = 0;
    for semigroup in samples().filter(|semigroup| semigroup.genus() > 0) {
        let mut gaps: Vec<_> = semigroup.gaps().collect();
        gaps.remove(random.usize(..gaps.len()));
        let set = owned(gaps.iter().copied());
        let result = GeneralizedSemigroup::from_gaps(semigroup.dimension(), &gaps);
        assert_eq!(result.is_ok(), generators_by_removal(semigroup.dimension(), &set).is_some());
        let Err(error) = result else { continue };
        let read = |text: &str| -> Vec<u64> {
            text[..text.find(')').unwrap()].split(',').map(|x| x.parse().unwrap()).collect()
        };
        let points: Vec<_> = error.to_string().split('(').skip(1).map(read).collect();
        let [sum, left, right] = &points[..] else { panic!("{error}") };
        assert!(set.contains(sum) && !set.contains(left) && !set.contains(right), "{error}");
        assert_eq!(&add(left, right), sum);
        refused += 1;
    }
    assert!(refused > 100);
}

#[test]
fn special_gaps_are_those_that_can_be_filled() {
    for semigroup in samples() {
        let can_fill = |filled: &&[u64]| {
            let rest: Vec<_> = semigroup.gaps().filter(|gap| gap != filled).collect();
            GeneralizedSemigroup::from_gaps(semigroup.dimension(), &rest).is_ok()
        };
        assert!(semigroup.special_gaps().eq(semigroup.gaps().filter(can_fill)), "{semigroup:?}");
        let is_maximal =
            |gap: &&[u64]| semigroup.generators().all(|a| semigroup.contains(&add(gap, a)));
        assert!(semigroup.pseudo_frobenius().eq(semigroup.gaps().filter(is_maximal)));
    }
}

#[test]
fn ordinarization_ends_at_one_ordinary_semigroup() {
    for order in [Order::Lex, Order::Graded, Order::Relaxed] {
        let mut roots = std::collections::HashSet::new();
        for mut semigroup in semigroups(3, 4, order).unwrap() {
            for _ in 0..4 {
                semigroup = semigroup.ordinarization(order).unwrap();
            }
            assert!(semigroup.is_ordinary(order) && semigroup.genus() == 4);
            roots.insert(semigroup);
        }
        assert_eq!(roots.len(), 1);
    }
}

#[test]
fn every_order_is_a_relaxed_monomial_order_and_one_is_not_monomial() {
    let points = box_to(&[2, 2, 2]);
    for order in [Order::Lex, Order::Graded, Order::Relaxed] {
        let mut is_monomial = true;
        for (v, w) in points.iter().flat_map(|v| points.iter().map(move |w| (v, w))) {
            assert_eq!(order.compare(v, w).is_eq(), v == w);
            for u in points.iter().filter(|_| order.compare(v, w).is_lt()) {
                assert!(order.compare(v, &add(w, u)).is_lt());
                is_monomial &= order.compare(&add(v, u), &add(w, u)).is_lt();
            }
        }
        assert!(points[1..].iter().all(|point| order.compare(&points[0], point).is_lt()));
        assert_eq!(is_monomial, order != Order::Relaxed);
    }
}

#[test]
fn a_random_step_takes_each_generator_equally_often() {
    // The walk to genus 4 extends the walk to genus 3 with the same seed.
    let start = GeneralizedSemigroup::from_gaps(2, &[[0, 1], [1, 0], [1, 1]]).unwrap();
    let mut times = std::collections::HashMap::new();
    for seed in 0..30_000 {
        if GeneralizedSemigroup::random(2, 3, seed).unwrap() == start {
            *times.entry(GeneralizedSemigroup::random(2, 4, seed).unwrap()).or_insert(0.0) += 1.0;
        }
    }
    assert_eq!(times.len(), start.generators().len());
    let mean = times.values().sum::<f64>() / times.len() as f64;
    assert!(times.values().all(|count| (count - mean).abs() < 4.0 * mean.sqrt()), "{times:?}");
}

#[test]
fn a_long_axis_holds_a_numerical_semigroup_wherever_it_lies() {
    use crate::model::numerical::NumericalSemigroup;
    let mut random = fastrand::Rng::with_seed(5);
    for round in 0..30 {
        let least = random.u64(2..150);
        let left: Vec<u64> = (0..random.usize(1..40)).map(|_| random.u64(least..300)).collect();
        let line =
            NumericalSemigroup::from_generators_and_tail(&left, random.u64(70..400)).unwrap();
        let dimension = 1 + round % 3;
        let axis = random.usize(..dimension);
        let place = |numbers: &[u64]| -> Vec<Vec<u64>> {
            numbers.iter().map(|&number| on_axis(dimension, axis, number)).collect()
        };
        let gaps = place(&line.gaps().collect::<Vec<_>>());
        let semigroup = GeneralizedSemigroup::from_gaps(dimension, &gaps).unwrap();
        // Off the axis, a generator is a unit vector plus a number below the multiplicity.
        let mut expected = place(line.minimal_generators());
        for other in (0..dimension).filter(|&other| other != axis) {
            let unit = on_axis(dimension, other, 1);
            let below = |gap: &&Vec<u64>| gap[axis] < line.multiplicity();
            expected.extend(gaps.iter().filter(below).map(|gap| add(gap, &unit)));
            expected.push(unit);
        }
        expected.sort();
        assert!(semigroup.generators().eq(&expected), "{line}");
        assert!(semigroup.gaps().eq(&gaps));
        let maximal: Vec<u64> = line.pseudo_frobenius().iter().map(|&gap| gap as u64).collect();
        assert!(semigroup.pseudo_frobenius().eq(&place(&maximal)), "{line}");
        assert_eq!(GeneralizedSemigroup::from_generators(dimension, &expected), Ok(semigroup));
    }
}
