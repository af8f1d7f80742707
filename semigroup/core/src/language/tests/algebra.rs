//! Ideals and factorizations.

use super::compiled::{assorted, compare};
use super::{generated, parsed, up_to_genus};
use crate::language::{Expression, Fraction, Ranges, Role};

fn printed(text: &str, generators: &[u64]) -> String {
    let value = generated(generators).evaluate(text);
    value.map_or_else(|error| error.to_string(), |value| value.to_string())
}

#[test]
fn each_form_has_its_value() {
    for (text, value) in [
        ("S", "{0, 3, 6, ->}"),
        ("M", "{3, 6, ->}"),
        ("K", "{0, 1, 3, 4, 6, ->}"),
        ("ideal([-2, 5, 0])", "{-2, 0, 1, 3, ->}"),
        ("S - K", "{6, ->}"),
        ("M * 2", "{6, 9, ->}"),
        ("0 * K", "{0, 3, 6, ->}"),
        ("2 + M - 7", "{-2, 1, ->}"),
        ("union(S, S + 1) == K > M", "true"),
        ("intersection(K, S + 1)", "{1, 4, 7, ->}"),
        ("S if symmetric else K + 1", "{1, 2, 4, 5, 7, ->}"),
        ("difference(S, K + (S - K))", "0 3"),
        ("difference(S, K)", "[]"),
        ("[M < S <= K, K <= S, S + 1 >= M, S + 1 <= M, S + 1 != M]", "true false false false true"),
        ("[4 in K, 5 in K, 9/2 in K, -1 not in K, 2^100 in K]", "true false false true true"),
        ("min(3 * M - 1)", "8"),
        ("generators_of(K)", "0 1"),
        ("lengths(21)", "3 4 7"),
        ("[order(21), denumerant(21), order(0), denumerant(0)]", "7 3 0 1"),
        ("apery_of(7)", "0 8 9 3 11 12 6"),
    ] {
        assert_eq!(printed(text, &[3, 7, 8]), value, "{text}");
    }
    let wide = [3, 1_000_000_000_000];
    assert_eq!(printed("M", &wide), "{3, 1000000000000, 2000000000000} + <3>");
    assert_eq!(printed("M - 10", &wide), "{-7, 999999999990, 1999999999990} + <3>");
    assert_eq!(printed("len(difference(ideal(range(3)), S)) == g", &wide), "true");
}

#[test]
fn known_identities_hold() {
    let identities = [
        "generators_of(M) == generators and difference(M, 2 * M) == generators",
        "(K == S) == symmetric and len(generators_of(K)) == t",
        "g == 0 or difference(M - M, S) == pseudo_frobenius",
        "(M + K == M) == almost_symmetric",
        "K - (K - ideal([-1, 2])) == ideal([-1, 2])",
        "len(difference(S, K + (S - K))) == residue",
        "[len(difference(i * M, (i + 1) * M)) for i in range(reduction_number + 1)] == hilbert_function",
        "apery_of(m) == apery and sorted(apery_of(c + m)) == difference(S, S + c + m)",
        "all(x in order(x) * M and x not in (order(x) + 1) * M for x in apery)",
        "all(max(lengths(x)) == order(x) and len(lengths(x)) <= denumerant(x) for x in apery)",
    ];
    let mut semigroups = up_to_genus(7);
    semigroups.push(generated(&[101, 134, 500]));
    for identity in identities.map(parsed) {
        for s in &semigroups {
            assert_eq!(identity.evaluate(s), Ok(Fraction::ONE), "{identity:?} on {s}");
        }
    }
}

#[test]
fn ideals_never_need_the_plain_evaluator() {
    let ideals = [
        "S",
        "M",
        "K",
        "K + (S - K)",
        "3 * M",
        "m * M - m * M",
        "K - 140",
        "M + 130",
        "ideal([-1, 2, F, 300])",
        "union(M, K + 2)",
        "intersection(S + 1, K - 70)",
        "M if e < 3 else K - m",
    ];
    let uses = [
        "(I <= J) + 2 * (I > J) + 4 * (I == J)",
        "len(difference(I, J))",
        "sum(x^2 for x in difference(I, J))",
        "sum(generators_of(I + J)) + 1000 * sum(generators_of(I - J)[1:]) + min(I - J)",
        "len([x for x in gaps if x + 5 in I and F - 2 * x not in J])",
        "sum(x * (x * a - 9 in I) + (x in J + a) for a in [0, 1, 3] for x in generators)",
    ];
    let (mut rng, semigroups) = (fastrand::Rng::with_seed(8), assorted());
    for (first, second) in ideals.iter().flat_map(|first| ideals.map(|second| (first, second))) {
        for used in uses {
            let text =
                used.replace('I', &format!("({first})")).replace('J', &format!("({second})"));
            let some = semigroups.iter().skip(rng.usize(..5)).step_by(5);
            let count = some.len();
            assert_eq!(compare(&parsed(&text), some), [count, 0], "{text}");
        }
    }
}

#[test]
fn factorizations_never_need_the_plain_evaluator() {
    let semigroups = assorted();
    for value in
        ["order(n)", "denumerant(n)", "sum(x^2 for x in lengths(n))", "apery_of(n + m)[-2]"]
    {
        let text =
            format!("sum((n + 1) * {value} for n in [0, m, c, c + m, 127, 128, 150] if n in S)");
        assert_eq!(compare(&parsed(&text), semigroups.iter()), [semigroups.len(), 0], "{text}");
    }
}

#[test]
fn a_fault_names_its_cause() {
    for (text, cause) in [
        ("order(F)", "`order(F)` needs a member, but 5 is a gap"),
        ("lengths(4)", "4 is a gap"),
        ("denumerant(-3)", "-3 is negative"),
        ("apery_of(1)", "1 is a gap"),
        ("apery_of(0)", "give a positive member"),
        ("apery_of(3 * 10^6)", "more than the limit of 1000000 items"),
        ("difference(S, S + 10^7)", "more than the limit of 1000000 items"),
        ("order(2^64)", "below 2^64"),
        ("(e - 4) * M", "adds up -1 copies"),
        ("K + 1/2", "is 1/2 where an integer belongs"),
        ("ideal([1, 3/2])", "is 3/2 where an integer belongs"),
        ("ideal([])", "empty list"),
        ("10^18 * M", "must lie between"),
    ] {
        let message = printed(text, &[3, 7, 8]);
        assert!(message.contains(cause), "{text} gives {message}");
    }
}

#[test]
fn each_mistake_has_its_cure() {
    for (text, cure) in [
        ("M > 3", "`M` is an ideal, but a number belongs here"),
        ("len(S - M)", "`difference(I, J)`"),
        ("max(K)", "`min(I)`"),
        ("any(x > 1 for x in K)", "`generators_of(I)`"),
        ("3 in S - {0}", "the members other than 0 are `M`"),
        ("3 in M * K", "write `I + J`"),
        ("3 in M^2", "`n * I`"),
        ("3 in S / 2", "`d * x in S`"),
        ("3 in F - S", "is `K`"),
        ("3 in 2 * S", "`x / n in S`"),
        ("3 in M & K", "`intersection(I, J)`"),
        ("3 in M | K", "`union(I, J)`"),
        ("3 in 2M", "write `2 * M`"),
        ("M in S", "write `I <= J`"),
        ("{3, 4} <= S", "`all(x in I for x in ...)`"),
        ("K == gaps", "`ideal(...)`"),
        ("3 in K <= S", "`K` is an ideal"),
        ("len([S, M])", "a number or a list"),
        ("min(ideal(0, 3))", "`ideal([0, 3])`"),
        ("len(difference(gaps, generators))", "`set(A) - set(B)`"),
        ("order > 2", "`order` is a function"),
        ("order(gaps)", "one member"),
        ("lengths(c) == [3, 2]", "ascends"),
        ("apery_of(3) == [0, 5, 7]", "goes by residue"),
        ("min(MaximalIdeal)", "did you mean `maximal_ideal`?"),
    ] {
        let message = Expression::typed(text, Role::Value).expect_err(text).to_string();
        assert!(message.contains(cure), "{text} gives {message}");
    }
}

/// Stored jobs are named by these spellings. None may ever change.
#[test]
fn canonical_spellings_are_fixed_and_a_variable_may_hide_any_name() {
    for (typed, canonical) in [
        ("len(difference(S,canonical_ideal+(S-K)))", "len(difference(S, K + (S - K)))"),
        (
            "(2*maximal_ideal)+(-1)<=ideal((x for x in gaps))",
            "2 * M + -1 <= ideal(x for x in gaps)",
        ),
        ("sum(M*min(maximal_ideal) for M in gaps)", "sum(M * min(maximal_ideal) for M in gaps)"),
        ("sum(order for order in lengths(order(0)))", "sum(order for order in lengths(order(0)))"),
        (
            "sum(K+union for K in gaps for union in gaps)",
            "sum(K + union for K in gaps for union in gaps)",
        ),
    ] {
        assert_eq!(parsed(typed).canonical(), canonical);
        assert_eq!(parsed(canonical).canonical(), canonical);
    }
}

#[test]
fn ordinary_uses_are_known_not_to_fail() {
    let ranges = Ranges::of_class(45..=45, 2..=46, 45..=89);
    for text in [
        "len(difference(S, K + (S - K))) > 1 and 3 * M == m + 2 * M",
        "max(len(difference(i * M, (i + 1) * M)) for i in range(m))",
        "any(len(generators_of(S - ideal([0, x]))) == 2 for x in gaps)",
        "order(200) + denumerant(100) + len(apery_of(90))",
    ] {
        assert!(!parsed(text).outlook(&ranges).may_fail, "{text}");
    }
    for text in ["order(40)", "min((e - 3) * M)", "min(ideal(gaps[50:]))", "denumerant(10^9)"] {
        assert!(parsed(text).outlook(&ranges).may_fail, "{text}");
    }
}
