use super::{parsed, up_to_genus};
use crate::language::bounds::{Outlook, most_steps};
use crate::language::{Ranges, plain, random};
use crate::model::invariant::Invariant::{self, *};
use crate::model::numerical::NumericalSemigroup;

/// Random ranges that `s` lies within.
fn around(s: &NumericalSemigroup, rng: &mut fastrand::Rng) -> Ranges {
    let slack = [0, 1, 3, 20][rng.usize(..4)];
    let near = |rng: &mut fastrand::Rng, value: i64| {
        let high = if rng.u8(..30) == 0 { i64::MAX } else { value + rng.i64(0..=slack) };
        value - rng.i64(0..=slack)..=high
    };
    let value = |invariant: Invariant| invariant.of(s).unwrap() as i64;
    let [g, m, f] = [Genus, Multiplicity, Frobenius].map(|invariant| near(rng, value(invariant)));
    let mut ranges = Ranges::of_class(g, m, f);
    for _ in 0..rng.usize(..8) {
        let (invariant, x) = (Invariant::ALL[rng.usize(..Invariant::ALL.len())], rng.u64(..16));
        ranges = match invariant {
            Generators => ranges.with_left_generators(near(rng, s.left_generators().len() as i64)),
            _ if invariant.is_scalar() => ranges.with(invariant, near(rng, value(invariant))),
            _ if s.contains(x) => ranges.with_member(x),
            _ => ranges.with_gap(x),
        };
    }
    ranges
}

#[test]
fn every_invariant_lies_within_what_is_derived() {
    let mut rng = fastrand::Rng::with_seed(4);
    for s in up_to_genus(10) {
        for invariant in Invariant::ALL.into_iter().filter(|invariant| invariant.is_scalar()) {
            let is_so = parsed(&format!("{} == {}", invariant.name(), invariant.of(&s).unwrap()));
            for _ in 0..4 {
                let ranges = around(&s, &mut rng);
                assert!(is_so.outlook(&ranges).may_hold, "{is_so:?} on {s} within {ranges:?}");
            }
        }
    }
}

#[test]
fn every_list_lies_within_what_is_derived() {
    let mut rng = fastrand::Rng::with_seed(6);
    for s in up_to_genus(8) {
        for list in Invariant::ALL.into_iter().filter(|list| list.value_type().is_list()) {
            let (name, items) = (list.name(), list.items(&s).unwrap().collect::<Vec<_>>());
            let ends = items.iter().min().into_iter().chain(items.iter().max());
            let facts = ends.map(|item| format!("any(x == {item} for x in {name})"));
            for fact in facts.chain([format!("len({name}) == {}", items.len())]) {
                let ranges = around(&s, &mut rng);
                assert!(parsed(&fact).outlook(&ranges).may_hold, "{fact} on {s} within {ranges:?}");
            }
        }
    }
}

#[test]
fn what_happens_was_foreseen() {
    let (mut rng, semigroups) = (fastrand::Rng::with_seed(5), up_to_genus(8));
    let (mut cut, mut faults) = (0, 0);
    for round in 0..12_000 {
        let expression = parsed(&random::text(&mut rng, 1 + round % 4));
        for _ in 0..4 {
            let s = &semigroups[rng.usize(..semigroups.len()) >> (2 * rng.u8(..3))];
            let ranges = around(s, &mut rng);
            let outlook = expression.outlook(&ranges);
            cut += usize::from(!outlook.may_hold && !outlook.may_fail);
            let steps = plain::steps_taken(&expression.root, s);
            assert!(steps <= most_steps(&expression.root, &ranges), "{expression:?} on {s}");
            let is_foreseen = match expression.evaluate(s) {
                Ok(value) if *value.numer() == i128::MIN => true,
                Ok(value) => {
                    let is_so = parsed(&format!("({}) == {value}", expression.canonical()));
                    is_so.outlook(&ranges).may_hold && (*value.numer() == 0 || outlook.may_hold)
                }
                Err(_) => {
                    faults += 1;
                    outlook.may_fail
                }
            };
            assert!(is_foreseen, "{expression:?} on {s} within {ranges:?}");
        }
    }
    assert!(cut > 3000 && faults > 1000, "{cut} {faults}");
}

#[test]
fn ordinary_expressions_are_known_not_to_fail() {
    let ranges = Ranges::of_class(45..=45, 2..=46, 45..=89);
    for text in [
        "e * k >= c and g / m < 3/2 and 2^e > binomial(m, 3) and weight % t == 0",
        "len({a + b for a in gaps for b in gaps}) > 3 * (g - 1) or buchweitz",
        "all(2 * x - y in S for x in small_elements for y in small_elements if y <= x)",
        "generators[1] + generators[-1] + max(pseudo_frobenius) + min(special_gaps) + max(generators[1:])",
        "max(gaps[i + 1] - gaps[i] for i in range(len(gaps) - 1))",
        "any(apery[i] + apery[j] == apery[(i + j) % m] for i in range(m) for j in range(i))",
        "e > 2 and g / (e - 2) > generators[2]",
        "sum(F // x for x in small_elements if x) if t < 3 else pseudo_frobenius[2]",
    ] {
        assert!(!parsed(text).outlook(&ranges).may_fail, "{text}");
    }
    for text in
        ["generators[2]", "g / (e - 2)", "g^g", "sum(1 for a in range(10^5) for b in range(10^5))"]
    {
        assert!(parsed(text).outlook(&ranges).may_fail, "{text}");
    }
}

#[test]
fn subtrees_are_ruled_out_by_what_never_falls() {
    let wide = || Ranges::of_class(45..=45, 2..=46, 45..=89);
    let never = Outlook { may_hold: false, may_fail: false };
    for (text, ranges) in [
        ("even_gaps == 15", wide().with(EvenGaps, 16..=i64::MAX)),
        ("e == 3", wide().with_left_generators(4..=i64::MAX)),
        ("len(generators) in (2, 3)", wide().with(EmbeddingDimension, 4..=99)),
        ("e - children <= 2", wide().with_left_generators(3..=99)),
        ("sum(1 for x in generators if x < F) < 3", wide().with_left_generators(3..=99)),
        ("depth <= 3", wide().with(Multiplicity, 20..=20).with(Frobenius, 60..=89)),
        ("c / m <= 3", wide().with(Multiplicity, 20..=20).with(Frobenius, 60..=89)),
        ("17 in S and arf", wide().with_gap(17)),
        ("17 in gaps or 18 not in S", wide().with_member(17).with_member(18)),
        ("symmetric or free", wide().with(Frobenius, 45..=88)),
        ("True", wide().with_member(9).with_gap(9)),
        ("True", wide().with(Multiplicity, 47..=50)),
    ] {
        assert_eq!(parsed(text).outlook(&ranges), never, "{text}");
        assert!(parsed(text).outlook(&wide()).may_hold, "{text}");
    }
}

#[test]
fn typical_steps_grow_with_the_loops() {
    let steps = |text, genus| parsed(text).typical_steps(genus);
    for genus in 0..200 {
        assert!((1.0..20.0).contains(&steps("e - t", genus)), "genus {genus}");
    }
    assert!((1600.0..20_000.0).contains(&steps("sum(a * b for a in gaps for b in gaps)", 40)));
}
