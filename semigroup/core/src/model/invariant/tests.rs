use super::Invariant::{self, *};
use super::{Packed, Reads, Semigroup, ValueType};
use crate::engine::bits::positions;
use crate::model::numerical::NumericalSemigroup;
use crate::routes::walk::tree::Walk;
use std::collections::{BTreeMap, BTreeSet};

fn rows(table: &str) -> impl Iterator<Item = Vec<&str>> {
    table.lines().skip(1).map(|line| line.split(',').collect())
}

fn list(invariant: Invariant, s: &impl Semigroup) -> Vec<i64> {
    invariant.items(s).unwrap().collect()
}

/// Every semigroup to genus 12, and random ones with few generators, some past 128 bits.
fn assorted() -> Vec<NumericalSemigroup> {
    let small = (0..=12).flat_map(|genus| Walk::of_genus(genus).unwrap().iter());
    let mut rng = fastrand::Rng::with_seed(12);
    let random = (0..1500).map(|_| {
        let (least, spread) = (rng.u64(2..50), rng.u64(1..80));
        let generators: Vec<u64> =
            (0..rng.usize(1..9)).map(|_| least + rng.u64(0..spread)).collect();
        NumericalSemigroup::from_generators_and_tail(&generators, rng.u64(20..160)).unwrap()
    });
    let buchweitz: Vec<u64> = (1..=12).chain([19, 21, 24, 25]).collect();
    let buchweitz = NumericalSemigroup::from_gaps(&buchweitz).unwrap();
    small.map(|s| NumericalSemigroup::from(&s)).chain(random).chain([buchweitz]).collect()
}

#[test]
fn the_distributions_are_the_reference_ones() {
    let mut expected: BTreeMap<_, BTreeMap<i128, u64>> = BTreeMap::new();
    for row in rows(include_str!("../../../published/invariants.csv")) {
        let key = (Invariant::named(row[0]).unwrap(), row[1].parse::<u32>().unwrap());
        expected.entry(key).or_default().insert(row[2].parse().unwrap(), row[3].parse().unwrap());
    }
    assert_eq!(expected.len(), 48);
    for ((invariant, genus), expected) in expected {
        let mut found = BTreeMap::new();
        for s in Walk::of_genus(genus).unwrap().iter() {
            *found.entry(invariant.of(&s).unwrap()).or_default() += 1;
        }
        assert_eq!(found, expected, "{invariant:?} at genus {genus}");
    }
}

#[test]
fn the_families_have_the_sizes_that_gap_finds() {
    let mut checked = 0;
    for row in rows(include_str!("../../../published/families.csv")) {
        let (family, frobenius) =
            (Invariant::named(row[0]).unwrap(), row[2].parse::<u32>().unwrap());
        let walk = match family {
            CompleteIntersection | Free | Telescopic if frobenius <= 57 => {
                Walk::of_genus(frobenius.div_ceil(2)).unwrap().with_frobenius(frobenius).unwrap()
            }
            _ if row[1] == "frobenius" && frobenius <= 36 => Walk::of_frobenius(frobenius).unwrap(),
            _ => continue,
        };
        let found = walk.iter().filter(|s| family.of(s) == Ok(1)).count();
        assert_eq!(found.to_string(), row[3], "{row:?}");
        checked += 1;
    }
    assert_eq!(checked, 9);
}

#[test]
fn the_definitions_agree_with_the_textbook_ones() {
    for s in assorted() {
        let gaps: Vec<u64> = s.gaps().collect();
        let members: Vec<u64> = s.small_elements().collect();
        let g = s.genus();
        let is_arf = members
            .iter()
            .all(|&x| members.iter().take_while(|&&y| y <= x).all(|y| s.contains(2 * x - y)));
        let mut divisor = 0;
        let is_saturated = members[1..].iter().all(|&x| {
            divisor = num_integer::gcd(divisor, x);
            s.contains(x + divisor)
        });
        let runs: Vec<usize> = gaps.chunk_by(|x, y| x + 1 == *y).map(<[_]>::len).collect();
        let is_acute = runs.last_chunk().is_none_or(|[before, last]| last <= before);
        let sums: BTreeSet<u64> =
            gaps.iter().flat_map(|x| gaps.iter().map(move |y| x + y)).collect();
        assert_eq!(s.weight(), u128::from(gaps.iter().sum::<u64>() - g * (g + 1) / 2), "{s}");
        assert_eq!(s.even_gaps(), gaps.iter().filter(|&gap| gap % 2 == 0).count() as u64, "{s}");
        let ordinarization = (1..=g).filter(|&x| s.contains(x)).count() as u64;
        assert_eq!(s.ordinarization_number(), ordinarization, "{s}");
        assert_eq!(
            (s.is_arf(), s.is_saturated(), s.is_acute()),
            (is_arf, is_saturated, is_acute),
            "{s}"
        );
        assert_eq!(s.is_buchweitz(), Ok(g >= 2 && sums.len() as u64 > 3 * (g - 1)), "{s}");
    }
}

#[test]
fn packed_semigroups_agree_with_the_definitions_and_need_only_the_stated_sets() {
    let mut packed_count = 0;
    for s in assorted() {
        let Some(whole) = Packed::of(&s) else { continue };
        packed_count += 1;
        for invariant in Invariant::ALL {
            let reads = Reads::of(&[invariant]);
            let packed = Packed {
                gaps: whole.gaps,
                generators: whole.generators * u128::from(reads.needs_generators()),
                pseudo_frobenius: whole.pseudo_frobenius
                    * u128::from(reads.needs_pseudo_frobenius()),
            };
            if invariant.is_scalar() {
                assert_eq!(invariant.of(&packed), invariant.of(&s), "{invariant:?} of {s}");
                let fast = invariant.of_packed(&packed).unwrap().into();
                assert_eq!(Ok(fast), invariant.of(&s), "{invariant:?} of {s}");
            } else if invariant.value_type().is_list() {
                let (expected, mut items) = (list(invariant, &s), Vec::new());
                assert_eq!(list(invariant, &packed), expected, "{invariant:?} of {s}");
                invariant.packed_items(&packed, &mut items).unwrap();
                assert!(
                    items.into_iter().map(i64::from).eq(expected.clone()),
                    "{invariant:?} of {s}"
                );
                if let Some(set) = invariant.packed_set() {
                    assert!(
                        positions(set(&packed)).map(i64::from).eq(expected),
                        "{invariant:?} of {s}"
                    );
                }
            }
        }
    }
    assert!(packed_count > 2000);
}

#[test]
fn a_walks_semigroups_agree_with_the_general_ones() {
    for compact in (0..=9).flat_map(|genus| Walk::of_genus(genus).unwrap().iter()) {
        let s = NumericalSemigroup::from(&compact);
        for invariant in Invariant::ALL {
            if invariant.is_scalar() {
                assert_eq!(invariant.of(&compact), invariant.of(&s), "{invariant:?} of {s}");
            } else if invariant.value_type().is_list() {
                assert_eq!(list(invariant, &compact), list(invariant, &s), "{invariant:?} of {s}");
            }
        }
    }
}

#[test]
fn every_value_has_the_stated_type_and_length() {
    for s in assorted() {
        for invariant in Invariant::ALL {
            let has_type = match invariant.value_type() {
                ValueType::Natural => invariant.of(&s).unwrap() >= 0,
                ValueType::Ascending => list(invariant, &s).is_sorted_by(|x, y| x < y),
                _ => true,
            };
            assert!(has_type, "{invariant:?} of {s}");
            if let Some((measure, more)) = invariant.length() {
                let length = list(invariant, &s).len() as i128;
                assert_eq!(measure.of(&s), Ok(length - i128::from(more)), "{invariant:?} of {s}");
            }
        }
    }
}

#[test]
fn the_natural_numbers_are_in_every_classical_family_but_two() {
    let naturals = NumericalSemigroup::from_generators(&[1]).unwrap();
    for family in Invariant::ALL.into_iter().filter(|name| (Symmetric..=Telescopic).contains(name))
    {
        let belongs = !matches!(family, PseudoSymmetric | Buchweitz);
        assert_eq!(family.of(&naturals), Ok(belongs.into()), "{family:?}");
    }
    let numbers = [Frobenius, Multiplicity, EmbeddingDimension, Type, Depth, Rank];
    assert_eq!(numbers.map(|number| number.of(&naturals).unwrap()), [-1, 1, 1, 1, 0, 0]);
    assert_eq!(Packed::of(&naturals), None);
}

#[test]
fn huge_semigroups_are_answered_or_refused_at_once() {
    let hyperelliptic = NumericalSemigroup::from_generators(&[2, 999_999_999_999_999_999]).unwrap();
    let g = u128::from(Semigroup::genus(&hyperelliptic));
    assert_eq!(hyperelliptic.weight(), g * (g - 1) / 2);
    assert!(
        hyperelliptic.is_arf() && hyperelliptic.is_saturated() && hyperelliptic.is_telescopic()
    );
    assert_eq!(hyperelliptic.is_buchweitz(), Ok(false));
    assert!(Gaps.items(&hyperelliptic).is_err());

    // Two copies of <2, 3>, glued: a complete intersection that is not free.
    let (a, b) = (100_003, 1_000_000_007);
    let glued = NumericalSemigroup::from_generators(&[2 * a, 3 * a, 2 * b, 3 * b]).unwrap();
    assert!(glued.is_complete_intersection() && !glued.is_free());
    assert!(glued.is_buchweitz().unwrap_err().to_string().contains("50000"));
}
