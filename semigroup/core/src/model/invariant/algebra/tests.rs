//! Compares each invariant with its textbook definition. The tests of the whole table compare the
//! packed forms with these.

use super::{apery_table::AperyTable, cyclotomic, packed::WideGaps};
use crate::model::invariant::Invariant::{self, *};
use crate::model::invariant::{Packed, Semigroup};
use crate::model::numerical::{Examined, NumericalSemigroup};
use crate::routes::walk::tree::Walk;
use std::collections::BTreeSet;

fn semigroup(generators: &[u64]) -> NumericalSemigroup {
    NumericalSemigroup::from_generators(generators).unwrap()
}

fn up_to_genus(genus: u32) -> impl Iterator<Item = NumericalSemigroup> {
    let all = (0..=genus).flat_map(|genus| Walk::of_genus(genus).unwrap().iter());
    all.map(|s| NumericalSemigroup::from(&s))
}

/// Those of a small genus, and some deep ones with few generators.
fn assorted(genus: u32) -> impl Iterator<Item = NumericalSemigroup> {
    let mut rng = fastrand::Rng::with_seed(3);
    let random = (0..60).filter_map(move |_| {
        let generators: Vec<u64> = (0..rng.usize(3..5)).map(|_| rng.u64(7..30)).collect();
        NumericalSemigroup::from_generators(&generators).ok()
    });
    up_to_genus(genus).chain(random)
}

/// The value of the definition, which the packed form must give too.
fn value(invariant: Invariant, s: &NumericalSemigroup) -> Vec<u64> {
    let packed = Packed::of(s);
    if invariant.is_scalar() {
        let value = invariant.of(s).unwrap() as i64;
        let fast = packed.map_or(Some(value), |packed| invariant.of_packed(&packed));
        assert_eq!(fast, Some(value), "{invariant:?} of {s}");
        return vec![value as u64];
    }
    let items: Vec<i64> = invariant.items(s).unwrap().collect();
    if let Some(packed) = packed {
        let mut fast = Vec::new();
        invariant.packed_items(&packed, &mut fast).unwrap();
        assert!(fast.into_iter().map(i64::from).eq(items.clone()), "{invariant:?} of {s}");
    }
    items.into_iter().map(|item| item as u64).collect()
}

fn check(invariant: Invariant, s: &NumericalSemigroup, expected: impl IntoIterator<Item = u64>) {
    assert_eq!(value(invariant, s), Vec::from_iter(expected), "{invariant:?} of {s}");
}

/// How often each generator is a term.
type Factorization = Vec<u64>;

/// Those of each integer up to `last`.
fn factorizations(s: &NumericalSemigroup, last: u64) -> Vec<Vec<Factorization>> {
    let mut all = vec![Vec::new(); last as usize + 1];
    all[0].push(vec![0; s.embedding_dimension()]);
    for (place, &generator) in s.minimal_generators().iter().enumerate() {
        for n in generator as usize..all.len() {
            let mut more = all[n - generator as usize].clone();
            more.iter_mut().for_each(|terms| terms[place] += 1);
            all[n].extend(more);
        }
    }
    all
}

fn distance(first: &Factorization, second: &Factorization) -> u64 {
    let excess = |a: &Factorization, b| a.iter().zip(b).map(|(x, &y)| x.saturating_sub(y)).sum();
    u64::max(excess(first, second), excess(second, first))
}

/// The number of classes when related factorizations are joined.
fn classes(all: &[Factorization], related: impl Fn(&Factorization, &Factorization) -> bool) -> u64 {
    let (mut left, mut count) = (Vec::from_iter(all), 0);
    while let Some(first) = left.pop() {
        let mut reached = vec![first];
        while let Some(from) = reached.pop() {
            reached.extend(left.extract_if(.., |to| related(from, to)));
        }
        count += 1;
    }
    count
}

#[test]
fn presentations_and_degrees_are_those_of_the_factorizations() {
    for s in assorted(8) {
        let generators = s.minimal_generators();
        let (mut betti, mut size, mut catenary, mut tame, mut omega) = (vec![], 0, 0, 0, 1);
        for (n, all) in (0..).zip(factorizations(&s, s.conductor() + 2 * s.largest_generator())) {
            let count = classes(&all, |a, b| a.iter().zip(b).any(|(x, y)| x * y > 0));
            betti.extend((count > 1).then_some(n));
            size += count.saturating_sub(1);
            while classes(&all, |a, b| distance(a, b) <= catenary) > 1 {
                catenary += 1;
            }
            let divides = |part: u64| part <= n && s.contains(n - part);
            for (place, &generator) in generators.iter().enumerate().filter(|(_, a)| divides(**a)) {
                for terms in &all {
                    let with_it = all.iter().filter(|other| other[place] > 0);
                    tame = with_it.map(|other| distance(terms, other)).min().unwrap().max(tame);
                    let mut used = generators.iter().zip(terms).filter(|(_, count)| **count > 0);
                    if used.all(|(term, _)| !divides(generator + term)) {
                        omega = terms.iter().sum::<u64>().max(omega);
                    }
                }
            }
        }
        check(BettiElements, &s, betti);
        check(PresentationSize, &s, [size]);
        check(CatenaryDegree, &s, [catenary]);
        check(TameDegree, &s, [tame]);
        check(OmegaPrimality, &s, [omega]);
        let graphs = super::betti_graphs(&s).unwrap();
        assert_eq!(graphs.iter().map(|(_, parts)| parts.len() as u64 - 1).sum::<u64>(), size);
    }
}

/// Bit k of entry n says whether n has a factorization of length k, for all n whose lengths fit.
fn lengths(s: &NumericalSemigroup) -> Vec<u128> {
    let mut all = vec![1_u128];
    for n in 1..127 * s.multiplicity() as usize {
        let before = s.minimal_generators().iter().filter_map(|&a| n.checked_sub(a as usize));
        all.push(before.fold(0, |lengths, x| lengths | all[x] << 1));
    }
    all
}

#[test]
fn the_delta_set_and_the_tangent_cone_are_those_of_the_lengths() {
    for s in assorted(9) {
        let (m, lengths) = (s.multiplicity(), lengths(&s));
        let mut differences = BTreeSet::new();
        for set in &lengths {
            let list: Vec<u32> = crate::engine::bits::positions(*set).collect();
            differences.extend(list.windows(2).map(|pair| u64::from(pair[1] - pair[0])));
        }
        check(DeltaSet, &s, differences);

        let order = |n: u64| lengths[n as usize].checked_ilog2();
        let members = || (0..lengths.len() as u64 - m).filter(|&n| s.contains(n));
        let is_reduced = |r| {
            let mut deeper = members().filter(|&n| order(n) > Some(r));
            deeper.all(|n| n >= m && order(n - m) >= Some(r))
        };
        let reduction = (0..).find(|&r| is_reduced(r)).unwrap();
        check(ReductionNumber, &s, [reduction.into()]);
        let of_order = |k| members().filter(|&n| order(n) == Some(k)).count() as u64;
        check(HilbertFunction, &s, (0..=reduction).map(of_order));
        let adds = |n, more| order(n + more) == Some(order(n).unwrap() + 1);
        let is_cohen_macaulay = members().all(|n| adds(n, m));
        check(CohenMacaulayCone, &s, [is_cohen_macaulay.into()]);
        let is_in_socle = |&&w: &&u64| {
            let mut others = s.minimal_generators()[1..].iter();
            !others.any(|&a| s.apery_set().contains(&(w + a)) && adds(w, a))
        };
        let socle = s.apery_set().iter().filter(is_in_socle).count();
        check(GorensteinCone, &s, [(is_cohen_macaulay && socle == 1).into()]);
    }
}

/// The least x in Q and not in P + P.
fn witness(s: &NumericalSemigroup, gap: u64) -> Option<u64> {
    let is_pair = |x| s.contains(x) && s.contains(x + gap);
    let is_sum = |x| (0..=x).any(|y| is_pair(y) && is_pair(x - y));
    (0..2 * s.conductor()).find(|&x| is_pair(x) && is_pair(x + gap) && !is_sum(x))
}

fn passes_huneke_wiegand(s: &NumericalSemigroup) -> bool {
    !s.is_symmetric() || s.gaps().all(|gap| witness(s, gap).is_some())
}

#[test]
fn a_low_witness_is_found_just_if_there_is_one() {
    let mut found = [0, 0];
    for s in assorted(5).filter(|s| s.conductor() <= 256) {
        let mut gaps = WideGaps([0; 2]);
        s.gaps().for_each(|gap| gaps.0[gap as usize / 128] |= 1 << (gap % 128));
        for gap in s.gaps() {
            let expected = witness(&s, gap).is_some_and(|x| x < 128);
            assert_eq!(gaps.has_low_witness(gap as u32), expected, "{gap} in {s}");
            found[usize::from(expected)] += 1;
        }
    }
    assert!(found[0] > 0 && found[1] > 0, "{found:?}");
}

#[test]
fn the_other_names_are_those_of_the_sets() {
    for s in assorted(10) {
        let (c, m) = (s.conductor(), s.multiplicity());
        let canonical: Vec<u64> = (0..=c).filter(|&x| x == c || !s.contains(c - 1 - x)).collect();
        let is_in_dual = |x| canonical.iter().all(|k| s.contains(x + k));
        let is_in_trace = |x| canonical.iter().any(|&k| k <= x && is_in_dual(x - k));
        let residue = s.left_elements().filter(|&x| !is_in_trace(x)).count() as u64;
        check(Residue, &s, [residue]);
        check(NearlyGorenstein, &s, [(residue <= 1).into()]);
        check(HunekeWiegand, &s, [passes_huneke_wiegand(&s).into()]);
        check(FundamentalGaps, &s, s.gaps().filter(|x| (2..6).all(|k| s.contains(k * x))));
        check(Grandchildren, &s, [s.children().map(|child| child.child_count() as u64).sum()]);
        let gcd = s.left_elements().fold(0, num_integer::gcd);
        check(InfiniteChain, &s, [(gcd != 1).into()]);
        let apery = s.apery_set();
        let covers = |&[i, j]: &[u64; 2]| {
            s.minimal_generators().iter().any(|a| apery[i as usize] + a == apery[j as usize])
        };
        let pairs = (1..m).flat_map(|i| (1..m).map(move |j| [i, j])).filter(covers);
        assert_eq!(s.kunz_poset().unwrap(), Vec::from_iter(pairs), "{s}");
    }
}

#[test]
fn the_packed_forms_agree_with_the_definitions_at_every_width() {
    let mut rng = fastrand::Rng::with_seed(9);
    let random = (0..1200).map(|_| {
        let (least, spread) = (rng.u64(2..64), rng.u64(1..90));
        let some: Vec<u64> = (0..rng.usize(1..14)).map(|_| least + rng.u64(0..spread)).collect();
        NumericalSemigroup::from_generators_and_tail(&some, rng.u64(least..128)).unwrap()
    });
    let costly =
        || Invariant::ALL.into_iter().filter(|name| (BettiElements..KunzPoset).contains(name));
    for s in random.filter(|s| Packed::of(s).is_some()) {
        costly().filter(|&name| name != DeltaSet).for_each(|name| drop(value(name, &s)));
    }
}

/// The semigroup is from Pham, arXiv 2609.07615.
#[test]
fn the_known_counterexample_fails_the_huneke_wiegand_test() {
    let s: NumericalSemigroup = "56,57,58,63,64,70..83,87,89,90,93,95,96,97".parse().unwrap();
    assert_eq!(s.frobenius(), 181);
    assert!(!passes_huneke_wiegand(&s));
    assert_eq!(s.is_huneke_wiegand(), Ok(false));
}

/// No other cyclotomic semigroup is known, so the series is tried on these without the short cut.
#[test]
fn the_series_finds_just_the_complete_intersections_cyclotomic() {
    let symmetric = (1..=35).step_by(2).flat_map(|frobenius: u32| {
        Walk::of_genus(frobenius.div_ceil(2)).unwrap().with_frobenius(frobenius).unwrap().iter()
    });
    let mut found = [0, 0];
    for s in symmetric.map(|s| NumericalSemigroup::from(&s)) {
        let holds = cyclotomic::holds(&AperyTable::of(&s)).unwrap();
        assert_eq!(holds, s.is_complete_intersection(), "{s}");
        found[usize::from(holds)] += 1;
    }
    assert!(found[0] > 100 && found[1] > 50, "{found:?}");
}

#[test]
fn large_semigroups_are_answered_or_refused_at_once() {
    let (a, b) = (10_007, 1_000_003);
    let plane = semigroup(&[a, b]);
    assert_eq!((plane.betti_elements(), plane.catenary_degree()), (Ok(vec![a * b]), Ok(b)));
    assert_eq!((plane.delta_set(), plane.reduction_number()), (Ok(vec![b - a]), Ok(a - 1)));
    assert_eq!((plane.has_gorenstein_cone(), plane.residue()), (Ok(true), Ok(0)));
    assert_eq!(plane.is_cyclotomic(), Ok(true));
    assert_eq!(plane.is_huneke_wiegand(), Ok(true));
    let refusal = semigroup(&[a, a + 1, a + 2, a + 3]).is_huneke_wiegand().unwrap_err();
    assert!(refusal.to_string().contains("`m * c` is at most 10^11"));

    let hyperelliptic = semigroup(&[2, 999_999_999_999_999_999]);
    assert_eq!(hyperelliptic.hilbert_function(), Ok(vec![1, 2]));
    assert_eq!(hyperelliptic.delta_set(), Ok(vec![999_999_999_999_999_997]));
    assert!(hyperelliptic.catenary_degree().unwrap_err().to_string().contains("10^8 numbers"));
    assert!(hyperelliptic.tame_degree().is_err());
}

#[test]
fn invariants_share_their_work() {
    let s = semigroup(&[6, 9, 20]);
    let examined = Examined::new(&s);
    let kept = examined.kept().unwrap();
    assert_eq!(CatenaryDegree.of(&examined), Ok(7));
    assert_eq!(kept.presentation.get().map(|presentation| presentation.size), Some(2));
    assert!(kept.tangent_cone.get().is_none() && kept.omega_primality.get().is_none());
}
