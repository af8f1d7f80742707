use super::{generated, parsed};
use crate::language::{Expression, random, split_list};
use crate::model::invariant::{Invariant, Reads};

/// Stored jobs are named by these spellings. None may ever change.
#[test]
fn canonical_spellings_are_fixed() {
    for (typed, canonical) in [
        (" embedding_dimension=3&&symmetric ", "e == 3 and symmetric"),
        ("genus+multiplicity+frobenius+conductor+depth+type+rank", "g + m + F + c + q + t + k"),
        ("!arf||(g<>1)||(g≠2 or g≤3 or g≥−4)", "not arf or g != 1 or g != 2 or g <= 3 or g >= -4"),
        ("((g)) mod 2 ** +e // 007 / 1_000", "g % 2^e // 7 / 1000"),
        ("g-(m-e)-(t*k)+(q*(c*F))", "g - (m - e) - t * k + q * (c * F)"),
        (
            "(-g)^2 + -(g^2) + (g^2)^3 + g^(m^(-3)) - (-(-g))",
            "(-g)^2 + -g^2 + (g^2)^3 + g^m^-3 - --g",
        ),
        ("(g<m)==(true)and(g or m)and(not(false))", "(g < m) == True and (g or m) and not False"),
        (
            "(1 if g else 2) if (m if e else t) else (3 if k else 4)",
            "(1 if g else 2) if (m if e else t) else 3 if k else 4",
        ),
        (
            "not(5 in S) and(e)in(2,3,)and t not  in{1}",
            "5 not in S and e in [2, 3] and t not in {1}",
        ),
        ("gaps[ 1 : ][::][:-1:2][(0)]", "gaps[1:][:][:-1:2][0]"),
        (
            "len(set(a+b for a in gaps for b in(gaps)if(a<b)))",
            "len({a + b for a in gaps for b in gaps if a < b})",
        ),
        ("sum((g*genus for g in range(genus)))+genus", "sum(g * genus for g in range(g)) + g"),
        ("1 in(x for x in[y for y in gaps])", "1 in (x for x in [y for y in gaps])"),
        (
            "min(binomial(e,2),gcd(sorted(set(kunz))))",
            "min(binomial(e, 2), gcd(sorted(set(kunz))))",
        ),
    ] {
        let expression = parsed(typed);
        assert_eq!(expression.canonical(), canonical);
        assert_eq!(parsed(canonical).canonical(), canonical);
    }
}

#[test]
fn the_canonical_spelling_parses_back_with_the_same_meaning() {
    let (mut rng, semigroup) = (fastrand::Rng::with_seed(2), generated(&[4, 7, 9]));
    for _ in 0..3000 {
        let expression = parsed(&random::text(&mut rng, 4));
        let canonical = expression.canonical();
        assert!(
            canonical
                .bytes()
                .all(|byte| (b' '..=b'~').contains(&byte) && !b"'\"`\\".contains(&byte))
        );
        let again = parsed(canonical);
        assert_eq!((again.canonical(), again.reads()), (canonical, expression.reads()));
        assert_eq!(again.evaluate(&semigroup), expression.evaluate(&semigroup), "{}", canonical);
    }
}

#[test]
fn conditions_come_apart_and_go_together() {
    let whole = parsed("(e == 3 and (arf or free)) and 7 in S and 4 not in gaps");
    let parts = whole.conjuncts();
    let texts: Vec<&str> = parts.iter().map(Expression::canonical).collect();
    assert_eq!(texts, ["e == 3", "arf or free", "7 in S", "4 not in gaps"]);
    assert_eq!(parts[1].reads(), Reads::of(&[Invariant::Arf, Invariant::Free]));
    assert_eq!(whole.tested_constants(), [4, 7]);
    assert_eq!(Expression::all(parts), whole);
    assert_eq!(Expression::all(Vec::new()).canonical(), "True");
    assert_eq!(parsed("(t)").as_invariant(), Some(Invariant::Type));
    assert!(parsed("2^g // 3").is_integer() && !parsed("2^F").is_integer());
}

#[test]
fn a_list_splits_at_the_commas_outside_brackets() {
    assert_eq!(
        split_list("e, min(t, k) ,e in [1,{2,3}],"),
        ["e", "min(t, k)", "e in [1,{2,3}]", ""]
    );
}
