use super::{generated, parsed, up_to_genus};
use crate::language::{Compiled, Expression, Fraction, Ranges, random};
use crate::model::invariant::Packed;
use crate::model::numerical::NumericalSemigroup;

/// Small ones, and some that reach into the second word or to its very end.
pub(super) fn assorted() -> Vec<(NumericalSemigroup, Packed)> {
    let large: [&[u64]; 7] = [
        &[2, 127],
        &[3, 64],
        &[9, 13, 30],
        &[8, 19],
        &[14, 22, 23, 57, 61],
        &[11, 17, 19, 63, 65],
        &[20, 21, 22, 23, 24, 59],
    ];
    let ordinary = NumericalSemigroup::from_generators_and_tail(&[], 64).unwrap();
    let small = up_to_genus(7).into_iter().skip(1).step_by(4);
    let all = small.chain(large.map(generated)).chain([ordinary]);
    all.map(|s| Packed::of(&s).map(|packed| (s, packed)).unwrap()).collect()
}

/// How many values the plain evaluator has, and how many of them the fast one left to it.
pub(super) fn compare<'a>(
    expression: &Expression,
    semigroups: impl Iterator<Item = &'a (NumericalSemigroup, Packed)>,
) -> [usize; 2] {
    let mut compiled = Compiled::new(expression, &Ranges::of_class(1..=70, 2..=71, 1..=139));
    let (reads, mut counts) = (expression.reads(), [0; 2]);
    for (s, whole) in semigroups {
        let packed = Packed {
            gaps: whole.gaps,
            generators: whole.generators * u128::from(reads.needs_generators()),
            pseudo_frobenius: whole.pseudo_frobenius * u128::from(reads.needs_pseudo_frobenius()),
        };
        let (plain, fast) = (expression.evaluate(s), compiled.evaluate(&packed));
        assert_eq!(compiled.holds(&packed), fast.map(|(numerator, _)| numerator != 0));
        if let Some((numerator, denominator)) = fast {
            assert_eq!(
                Ok((numerator.into(), denominator.into())),
                plain.clone().map(Fraction::into_raw),
                "{expression:?} on {s}"
            );
        }
        counts[0] += usize::from(plain.is_ok());
        counts[1] += usize::from(plain.is_ok() && fast.is_none());
    }
    counts
}

#[test]
fn random_expressions_have_the_plain_values() {
    let rounds =
        std::env::var("GAPCOUNT_TEST_ROUNDS").map_or(4000, |rounds| rounds.parse().unwrap());
    let (mut rng, semigroups) = (fastrand::Rng::with_seed(6), assorted());
    let (mut values, mut left) = (0, 0);
    for round in 0..rounds {
        let expression = parsed(&random::text(&mut rng, 1 + round % 4));
        // Long loops are slow in the plain evaluator, so they get the small semigroups alone.
        let end = if expression.typical_steps(60) < 1e5 { semigroups.len() } else { 10 };
        let [more_values, more_left] =
            compare(&expression, (0..5).map(|_| &semigroups[rng.usize(..end)]));
        (values, left) = (values + more_values, left + more_left);
    }
    assert!(left * 20 < values, "{left} of {values} values were left to the plain evaluator");
}

/// Every item meets every condition, source and use, so that each fast form is reached.
#[test]
fn the_usual_loops_never_need_the_plain_evaluator() {
    let sources = [
        "gaps",
        "generators[1:]",
        "small_elements",
        "range(-2, m)",
        "apery",
        "range(1, c)",
        "special_gaps",
    ];
    let items = [
        "x",
        "x + a",
        "a - x",
        "3 * x - F",
        "x * x",
        "(x - a) % m",
        "(a - x) // 3",
        "F % (x + 3)",
        "abs(x - a)",
        "min(x, a, 9)",
        "gcd(x, a)",
        "apery[x % m]",
        "gaps[-1 - x % g]",
        "x if x > a else m",
        "x - a or 7",
        "x^5",
        "x in S",
    ];
    let conditions = [
        "1",
        "x + a in S",
        "a - x not in S",
        "2 * x - a in S",
        "F - 3 * x in gaps",
        "x - a in generators",
        "F + a - x in {y + z for y in gaps for z in generators}",
        "x + 1 in apery",
        "x % 3 == 1",
        "(x + a) % m == 1",
        "(a - x) % e != 0",
        "a < x <= c",
        "2 * x > F",
        "a - 3 * x >= 0",
        "x != a",
        "x < F / 2",
        "2 * x == F / 3",
        "x",
        "x * x > a or x - 1 in S and not x % 2",
        "x * a in S",
        "x * x not in kunz",
        "x / m in S",
        "x in range(a)",
    ];
    let uses = [
        "sum(_)",
        "min([99] + [_])",
        "max([-99] + [_])",
        "gcd(_)",
        "any(_)",
        "all(_)",
        "all([_])",
        "len({_})",
        "len([_])",
        "sum({_})",
        "e in (_)",
        "sorted(_)[:3] < kunz",
        "{_} <= set(gaps)",
    ];
    let (mut rng, semigroups) = (fastrand::Rng::with_seed(7), assorted());
    for (item, condition) in
        items.iter().flat_map(|item| conditions.map(|condition| (item, condition)))
    {
        for (item, condition) in [(item, &condition), (&condition, &"1")] {
            let (source, used) = (rng.choice(sources).unwrap(), rng.choice(uses).unwrap());
            let body = format!("{item} for a in [1, m, F] for x in {source} if {condition}");
            let expression = parsed(&used.replace('_', &body));
            let [values, left] =
                compare(&expression, semigroups.iter().skip(rng.usize(..6)).step_by(6));
            // Lists hold 32 bits.
            assert!(values > 0 && (left == 0 || *item == "x^5"), "{expression:?}");
        }
    }
}

#[test]
fn sums_and_differences_of_sets_have_the_plain_values() {
    let sources = [("gaps", "gaps"), ("generators", "gaps"), ("gaps[3:]", "small_elements")];
    let semigroups = assorted();
    for item in ["a + b", "a - b", "b - a + 5", "F - a - b", "a + b - m", "a + b + 100"] {
        for (first, second) in sources {
            for condition in ["", "if a <= b", "if b < a", "if a != b"] {
                let set = format!("{{{item} for a in {first} for b in {second} {condition}}}");
                let expression = parsed(&format!("sum(x^2 + x for x in {set})"));
                assert_eq!(
                    compare(&expression, semigroups.iter().rev().step_by(3))[1],
                    0,
                    "{expression:?}"
                );
            }
        }
    }
}

/// More rounds than a batch holds, with a pass that overflows the columns or leaves the bit sets.
#[test]
fn nested_loops_keep_their_order_whichever_way_each_pass_goes() {
    for list in [
        "[a * b % 7 for a in gaps for b in gaps if a * b % 3]",
        "[(a * b)^2 * 1000 % 11 for a in gaps for b in generators]",
        "[a * b for a in range(9) for b in range(a % 3 - 1, 40 * a)]",
        "[a * b - x for a in generators for b in apery if a != b for x in kunz[:2]]",
    ] {
        let expression = parsed(&format!("sum({list}[::5]) + 1000 * len({list}) + {list}[-1]"));
        assert_eq!(compare(&expression, assorted().iter().skip(2))[1], 0, "{expression:?}");
    }
}

#[test]
fn no_fault_is_lost() {
    for text in [
        "1 // (g - g) and False",
        "len([x for x in gaps if generators[9]]) > 0 and g < 0",
        "0 * gaps[99]",
        "any([1 // (x - F) for x in gaps])",
        "len([1 // (x - F) for x in gaps])",
        "sum(len(range(10^5)) for x in range(10^4)) > 0",
        "len(range(10^6 + g))",
        "max(x for x in gaps if x > F)",
    ] {
        let mut compiled = Compiled::new(&parsed(text), &Ranges::of_class(1..=70, 2..=71, 1..=139));
        assert_eq!(compiled.evaluate(&Packed::of(&generated(&[3, 5])).unwrap()), None, "{text}");
    }
}

#[test]
fn deep_nesting_takes_no_exponential_time() {
    let mut text = String::from("range(-1, 1)");
    for _ in 0..24 {
        text = format!("{{x * 300 % 7 - 200 for x in {text} if x * x >= 0}}");
    }
    let joined = Expression::all(vec![
        parsed(&format!("len({text})")),
        parsed("any(x > F for x in generators)"),
    ]);
    assert_eq!(compare(&joined, assorted().iter())[1], 0);
}

#[test]
fn a_conductor_past_the_last_bit_is_not_dropped() {
    let s = generated(&[3, 65]);
    let packed = Packed::of(&s).unwrap();
    assert_eq!(compare(&parsed("small_elements[-1]"), [(s, packed)].iter()), [1, 1]);
}
