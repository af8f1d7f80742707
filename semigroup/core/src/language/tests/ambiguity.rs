//! Spellings that Python and a mathematician would read differently.

use super::{parsed, up_to_genus};
use crate::language::{Expression, Role};

fn refusal(text: &str, role: Role) -> String {
    let error = Expression::typed(text, role).expect_err(text);
    assert!(error.is_usage() && error.to_string().ends_with('^'), "{error}");
    error.to_string()
}

/// The refusal shows the cure, which is accepted, and agrees on every small semigroup with what
/// was meant.
#[test]
fn a_cure_says_what_was_meant() {
    let semigroups = up_to_genus(7);
    let multiple = |x: &str, n: &str| format!("floor(({x}) / ({n})) == ({x}) / ({n})");
    for (text, cure, meant) in [
        ("F = 1 mod 3", "F % 3 == 1", multiple("F - 1", "3")),
        ("F == 1 % 3", "F % 3 == 1", multiple("F - 1", "3")),
        ("F = (1 mod 3)", "F % 3 == 1", multiple("F - 1", "3")),
        ("F = 1 (mod 3)", "F % 3 == 1", multiple("F - 1", "3")),
        ("F ≡ 1 mod 3", "F % 3 == 1", multiple("F - 1", "3")),
        ("F \\equiv 1 \\pmod 3", "F % 3 == 1", multiple("F - 1", "3")),
        ("mod(F, 3) == 1", "F % 3 == 1", multiple("F - 1", "3")),
        ("F != 1 mod 3", "F % 3 != 1", format!("not {}", multiple("F - 1", "3"))),
        ("F = -1 mod 3", "F % 3 == 2", multiple("F + 1", "3")),
        ("F = 1 mod m", "(F - 1) % m == 0", multiple("F - 1", "m")),
        ("F = -1 mod m", "(F + 1) % m == 0", multiple("F + 1", "m")),
        ("F + g = 0 mod m", "(F + g) % m == 0", multiple("F + g", "m")),
        ("F = g mod(m + 1)", "(F - g) % (m + 1) == 0", multiple("F - g", "m + 1")),
        ("5 = F mod m", "(5 - F) % m == 0", multiple("F - 5", "m")),
        ("F = g mod 2", "(F - g) % 2 == 0", multiple("F - g", "2")),
        ("F = g + 1 mod 3", "(F - (g + 1)) % 3 == 0", multiple("F - g - 1", "3")),
        ("F == g + 1 % 3", "(F - (g + 1)) % 3 == 0", multiple("F - g - 1", "3")),
        ("F = e mod m + 1", "(F - e) % (m + 1) == 0", multiple("F - e", "m + 1")),
        ("F = 1 mod 2*m", "(F - 1) % (2*m) == 0", multiple("F - 1", "2 * m")),
        ("F mod m == -1", "(F + 1) % m == 0", multiple("F + 1", "m")),
        ("F % 3 == -1", "F % 3 == 2", multiple("F + 1", "3")),
        ("4 == F % 3", "F % 3 == 1", multiple("F - 1", "3")),
        ("e == 3 or 4", "e in [3, 4]", "e == 3 or e == 4".into()),
        ("e == (3 or 4)", "e in [3, 4]", "e == 3 or e == 4".into()),
        ("e = 2 or 5", "e in {2, 5}", "e == 2 or e == 5".into()),
        ("e = 2 || 3 || 5", "e in [2, 3, 5]", "e == 2 or e == 3 or e == 5".into()),
        ("t = 1 or e", "t in {1, e}", "t == 1 or t == e".into()),
        ("e != 3 and 4", "e not in [3, 4]", "e != 3 and e != 4".into()),
        ("F % 3 == 1 or 2", "F % 3 in [1, 2]", format!("not {}", multiple("F", "3"))),
        ("F % 2", "F % 2 != 0", format!("not {}", multiple("F", "2"))),
        ("not children", "children == 0", "largest_generator <= F".into()),
        ("e in [3, 7]", "3 <= e <= 7", "e in range(3, 8)".into()),
        ("e in (3, 7)", "e in {3, 7}", "e == 3 or e == 7".into()),
        ("F not in [m, 2*m]", "not m <= F <= 2 * m", "F < m or F > 2 * m".into()),
        ("F/m in [1, 2]", "1 <= F/m <= 2", "m <= F <= 2 * m".into()),
    ] {
        let message = refusal(text, Role::Condition);
        assert!(message.contains(&format!("`{cure}`")), "{text} gives {message}");
        let (cure, meant) = (Expression::typed(cure, Role::Condition).unwrap(), parsed(&meant));
        for semigroup in &semigroups {
            assert_eq!(
                cure.evaluate(semigroup),
                meant.evaluate(semigroup),
                "{text} on {semigroup}"
            );
        }
    }
}

/// Each of these was once accepted, so a stored job may hold it.
#[test]
fn text_with_two_readings_is_refused_only_when_it_is_typed() {
    for (text, cure) in [
        ("F = 1 mod m", "`F % m == 1` if the modulus is above 1"),
        ("arf and F = g = 1 mod 3", "`g % 3 == 1`"),
        ("all(x = 1 mod 3 for x in gaps)", "`x % 3 == 1`"),
        ("F in {1, 2 mod 3}", "`F % 3 == 2`"),
        ("F % 4 in {1, -1}", "`F % 4 == 3`"),
        ("F + 1 mod 3 == 0", "`(F + 1) mod 3` or `F + (1 mod 3)`"),
        ("F + 1 % m == 0", "`(F + 1) % m` or `F + (1 % m)`"),
        ("F - g mod 2 == 0", "`(F - g) mod 2`"),
        ("F mod m + 1 == 2", "`(F mod m) + 1` or `F mod (m + 1)`"),
        ("F mod 2 * m == 1", "`F mod (2 * m)`"),
        ("F % 2*m == 1", "`F % (2*m)`"),
        ("F % m-1 == 0", "`F % (m-1)`"),
        ("F / 2*m > 1", "`F / (2*m)`"),
        ("e > m^1/2", "no roots"),
        ("e", "in quotes"),
        ("-symmetric", "a condition belongs here"),
        ("not-symmetric", "a condition belongs here"),
        ("e or t == 3", "each side of `or`"),
        ("2 and 3 in S", "each side of `and`"),
        ("e == 3 and 4", "each side of `and`"),
        ("e > 3 or 4", "each side of `or`"),
        ("F = 1 or 2 mod 3", "each side of `or`"),
        ("m || F", "each side of `or`"),
        ("arf and (e == 2 or 3)", "`e in [2, 3]`"),
        ("any(x % 2 for x in generators)", "`x % 2 != 0`"),
        ("all([e, t > 3])", "`e` is a number"),
        ("all(kunz)", "compare each"),
        ("len([x for x in gaps if x % 2]) > 3", "`x % 2 == 0`"),
        ("(e if children else t) > 2", "`children != 0`"),
        ("e != t != m", "all differ"),
        ("e < m > t", "one chain"),
        ("symmetric == e > 3", "put each in brackets"),
        ("e == 2 == symmetric", "put each in brackets"),
        ("e > 3 == t > 2", "put each in brackets"),
        ("e == 3 ^ t == 2", "`^` is a power"),
        ("(arf ^ symmetric) == 1", "`^` is a power"),
        ("3 < (e < 7)", "true or false"),
        ("symmetric == 2", "true or false"),
        ("e == 3/4", "never `3 / 4`"),
        ("e = 3-5", "`3 <= x <= 5`"),
        ("e in [3-7]", "`3 <= x <= 7`"),
        ("F == 2*g +- 1", "plus-or-minus"),
        ("F == 2*g--1", "two minus signs"),
        ("e! in S", "no factorials"),
        ("max(weight, 1,000) > 9", "begins with a 0"),
        ("all(x in S for x in [c, c + m])", "`range(c, c + m + 1)`"),
        ("len(gaps + gaps) > 3 * (g - 1)", "sumset"),
        ("F in pseudo_frobenius + generators", "sumset"),
        ("1 in set(gaps) - set(gaps)", "its differences"),
        ("special_gaps <= pseudo_frobenius", "`set(A) <= set(B)`"),
        ("[3, 5] < generators", "`set(A) < set(B)`"),
        ("generators == (5, 3)", "ascends"),
        ("pseudo_frobenius == [F, F / 2]", "ascends"),
        ("[m + 1, m] != generators", "ascends"),
        ("apery == [0, 5, 10]", "by residue"),
    ] {
        let message = refusal(text, Role::Condition);
        assert!(message.contains(cure), "{text} gives {message}");
        parsed(parsed(text).canonical());
    }
    assert!(refusal("k = e - t", Role::Value).contains("write `e - t` alone"));
}

#[test]
fn text_with_one_reading_is_taken_as_before() {
    let conditions = [
        "F mod 3 = 1 and 0 == F mod 2 and F mod 3 = g mod 3 and F % m == -1 % m",
        "t == F % m and t == (F mod m) and 2 * F mod m == 1 and 0 = F mod m",
        "(F + 1) mod 3 == 0 and F + (1 mod 3) > 0 and F + g % 2 > 0 and F % -3 == -1",
        "F % 2 * m > 0 and F/2*m > 0 and F / 2 * m > 0 and g^2/4 > 2^g-1 and F%m+1 > 0",
        "e in [3, 4] and e in {3, 7} and e in [3, 7,] and e in [7, 3] and e in (2, 4, 6)",
        "(e, t) in [(3, 1), (5, 2)] and (e, t) < (4, 2) and [gaps] < [generators]",
        "m < e + 1 <= F != g and e == t + 1 == m and e == 3 == t and 0 < m in S",
        "symmetric == (e > 3) and symmetric != arf and symmetric == 1 and arf <= symmetric",
        "(e > 3) + (t > 2) == 1 and (-1)^symmetric > 0 and sum(x > m for x in gaps) > 0",
        "not 5 in S and !arf and True and (arf if e > 3 else free) and any([arf, free])",
        "max([0] + gaps + generators) > 0 and len(set(gaps) - set(generators)) > 0",
        "generators == [m, m + 1] and apery == [0, 10, 5] and pseudo_frobenius == [F / 2, F]",
        "all(x + d in S for x in gaps for d in [0, 1]) and F + -1 > 1_000 - 10",
    ];
    let values = ["e = 3", "e == t", "F % 2", "e > 3", "0"];
    let conditions = conditions.map(|text| (text, Role::Condition));
    for (text, role) in conditions.into_iter().chain(values.map(|text| (text, Role::Value))) {
        let typed = Expression::typed(text, role).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(typed, parsed(text));
    }
}

#[test]
fn no_hint_leads_to_another_misreading() {
    for (text, cure) in [
        ("F / 2m", "`2 * m`, with the whole divisor in brackets"),
        ("F % 2 m", "whole divisor"),
        ("F / 2(g + 1)", "whole divisor"),
        ("F / e(e - 1)", "whole divisor"),
        ("g / tk", "`t * k`, with the whole divisor"),
        ("F / 1.5", "`3/2`, with the whole divisor"),
        ("2^2g", "whole exponent"),
        ("1.5^g", "`(3/2)`"),
        ("2^{g - 1}", "only round brackets group"),
        ("[F / 2]", "`floor(x)`"),
        ("(F, m) == 1", "`gcd(a, b)`"),
        ("len(set(gaps) + set(gaps))", "sumset"),
        ("gaps \\ generators", "`set(A) - set(B)`"),
        ("g < e!", "no factorials"),
        ("E < 0", "`eliahou_number`"),
        ("reducible", "`not irreducible`"),
        ("asymmetric", "`not symmetric`"),
        ("smallest_generator", "`multiplicity`"),
        ("len(holes)", "F - x in gaps"),
        ("gcd(left)", "`left_elements`"),
    ] {
        let message = refusal(text, Role::Value);
        assert!(message.contains(cure), "{text} gives {message}");
    }
}
