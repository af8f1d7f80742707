use super::{generated, parsed};
use crate::language::{Expression, Ranges, Role, random};

fn refusal(text: &str) -> String {
    let error = Expression::parse(text).expect_err(text);
    assert!(error.is_usage());
    error.to_string()
}

#[test]
fn a_caret_stands_under_the_place() {
    let lines =
        ["`genis` is not a name here; did you mean `genus`?", "    e ≤ genis + 1", "        ^^^^^"];
    assert_eq!(refusal("e ≤\ngenis + 1"), lines.join("\n"));
    let long = refusal(&format!("{}\u{1b}{}", "g + ".repeat(50), " + g".repeat(50)));
    let [_, line, carets] = long.lines().collect::<Vec<_>>()[..] else { panic!("{long}") };
    assert_eq!(line.chars().position(|shown| shown == '\u{fffd}'), carets.find('^'));
    assert!(line.len() < 160 && !long.contains('\u{1b}'));
}

#[test]
fn each_mistake_has_its_cure() {
    for (text, cure) in [
        ("", "empty"),
        ("e ==", "ends too early"),
        ("f > 3", "did you mean `F`?"),
        ("is_symmetric", "did you mean `symmetric`?"),
        ("wilf < 0", "did you mean `wilf_number`?"),
        ("FrobeniusNumber", "did you mean `frobenius`?"),
        ("minimal_generators[0]", "write `generators`"),
        ("g > tk", "`t * k`"),
        ("x in S", "`for x in ...`"),
        ("sum(gap for gp in gaps)", "did you mean `gp`?"),
        ("zzzzz", "the names are multiplicity, frobenius"),
        ("gaps", "`gaps` is a list, but a number belongs here; take its `len(...)`"),
        ("generators == 3", "`generators` is a list, but a number belongs here"),
        ("3 < gaps", "`gaps` is a list, but a number belongs here"),
        ("gaps + 1", "but a number belongs here"),
        ("not special_gaps", "is a list, but a number"),
        ("len(even_gaps)", "[x for x in gaps if x % 2 == 0]"),
        ("len(x for x in gaps)", "square brackets"),
        ("(x > 1 for x in gaps)", "`sum`, `any`, `all`"),
        ("x > 1 for x in gaps", "not a name"),
        ("max(1, 2 for x in gaps)", "brackets of its own"),
        ("any(x > 1 for x in S)", "`small_elements`"),
        ("gaps in S", "all(x in S for x in ...)"),
        ("set(gaps) == gaps", "`set(...)`"),
        ("{1}[0]", "`sorted(...)`"),
        ("sum([gaps])", "a list of numbers"),
        ("sum(1 for a, b in gaps)", "one variable"),
        ("sum(1 for len in gaps)", "has a meaning already"),
        ("arf & free", "write `and`"),
        ("arf | free", "write `or`"),
        ("arf AND free", "write `and`"),
        ("e =< 3", "write `<=`"),
        ("F > 1.5 * g", "write `3/2`"),
        ("F == 2g - 1", "write `2 * g`"),
        ("weight < 1e3", "1 * 10^3"),
        ("2(g + 1)", "needs its `*`"),
        ("genus(S)", "`genus` is not a function"),
        ("S.genus", "by its name alone"),
        ("e in [1..3]", "range(a, b + 1)"),
        ("len gaps", "round brackets"),
        ("binomial(e)", "two numbers"),
        ("e > m^(1/2)", "must be an integer"),
        ("(e + 1", "add `)`"),
        ("gaps[0)", "add `]`"),
        ("e + 1)", "closes no bracket"),
        ("e == 3, arf", "join conditions with `and`"),
        ("e if arf", "`else` is missing"),
        ("e 3", "an operator is missing"),
        ("1 + not arf", "(not ...)"),
        ("'e == 3'", "remove the quotes"),
        ("λ > 1", "letters a to z"),
        ("1000000000000000000000000000000000000000", "128 bits"),
    ] {
        assert!(refusal(text).contains(cure), "{text} gives {}", refusal(text));
    }
}

#[test]
fn the_limits_are_refused_and_what_is_within_them_works() {
    let nested = |open: &str, close: &str, count| open.repeat(count) + "g" + &close.repeat(count);
    let forms = [
        ("-", ""),
        ("", "+1"),
        ("1^", ""),
        ("1-(", ")"),
        ("abs(", ")"),
        ("1 if 0 else ", ""),
        ("not ", ""),
    ];
    for (open, close) in forms {
        let deepest = parsed(parsed(&nested(open, close, 99)).canonical());
        assert!(deepest.evaluate(&generated(&[2, 3])).is_ok());
        assert!(refusal(&nested(open, close, 100)).contains("nested 100 deep"), "{open}");
    }
    assert!(refusal(&"(".repeat(9000)).contains("nested 100 deep"));
    assert!(
        refusal(&format!("sum(1{})", " for x in gaps".repeat(600))).contains("nested 100 deep")
    );
    assert!(refusal(&"g".repeat(10_001)).contains("10000 characters"));
    assert!(refusal(&format!("g in [{}]", "1,".repeat(4000))).contains("10000 characters"));
}

#[test]
fn no_text_makes_it_panic() {
    let pieces: Vec<&str> = "( ) [ ] { } , : for in if else not and or x g S gaps len set range - ^ / == < 0 7 1.5 . _ ≤ é \u{0} ! = e"
        .split(' ')
        .collect();
    let (mut rng, semigroup) = (fastrand::Rng::with_seed(3), generated(&[3, 5]));
    let mut accepted = 0;
    for round in 0..40_000 {
        let mut text: Vec<char> =
            if round % 2 == 0 { random::text(&mut rng, 2).chars().collect() } else { Vec::new() };
        for _ in 0..rng.usize(1..if text.is_empty() { 9 } else { 3 }) {
            let start = rng.usize(..=text.len());
            let end = rng.usize(start..=text.len().min(start + 2 * usize::from(round % 2 == 0)));
            let piece =
                format!("{0}{1}{0}", [" ", ""][rng.usize(..2)], pieces[rng.usize(..pieces.len())]);
            text.splice(start..end, piece.chars());
        }
        let text: String = text.into_iter().collect();
        match Expression::parse(&text) {
            Ok(expression) => {
                accepted += 1;
                match Expression::typed(&text, [Role::Condition, Role::Value][round / 2 % 2]) {
                    Ok(typed) => assert_eq!(typed, expression),
                    Err(error) => assert!(error.to_string().ends_with('^'), "{text}"),
                }
                assert_eq!(parsed(expression.canonical()), expression, "{text}");
                let outlook = expression.outlook(&Ranges::of_class(4..=4, 3..=3, 7..=7));
                assert!(expression.evaluate(&semigroup).is_ok() || outlook.may_fail, "{text}");
            }
            Err(error) => assert!(error.to_string().ends_with('^'), "{text}"),
        }
    }
    assert!(accepted > 400, "{accepted}");
}
