use super::{generated, parsed};
use crate::Error;
use crate::language::{Expression, Role, Subject, Vocabulary, random, split_heading, split_list};

fn with(definitions: &[&str], text: &str) -> Result<Expression, Error> {
    let placed: Vec<_> = definitions.iter().map(|&text| ("--define".into(), text.into())).collect();
    let mut vocabulary = Vocabulary::default();
    vocabulary.define(&placed)?;
    vocabulary.typed(text, Role::Column)
}

#[test]
fn a_definition_is_the_same_as_writing_it_out() {
    let definitions = [
        "excess = e - t",
        "step(i) := gaps[i+1] - gaps[i];",
        "both(a, b) = a and b",
        "total(items) = sum(items)",
        "distinct(items) = len(set(items))",
        "twice = 2 * excess",
        "has(x, T) = x in T",
    ];
    for (text, written) in [
        ("m - excess", "m - (e - t)"),
        ("twice^2", "(2 * (e - t))^2"),
        ("max(step(i) for i in range(g-1))", "max(gaps[i+1] - gaps[i] for i in range(g - 1))"),
        ("step(2 * e)", "gaps[2 * e + 1] - gaps[2 * e]"),
        ("both(arf, free or acute) and e > 2", "arf and (free or acute) and e > 2"),
        ("total(x^2 for x in gaps)", "sum(x^2 for x in gaps)"),
        ("distinct(x % m for x in gaps)", "len({x % m for x in gaps})"),
        ("not has(7, S)", "7 not in S"),
        ("sum(excess for excess in gaps)", "sum(excess for excess in gaps)"),
    ] {
        assert_eq!(with(&definitions, text).unwrap(), parsed(written), "{text}");
    }
}

#[test]
fn no_variable_captures_a_name_from_another_text() {
    let definitions =
        ["above(n) = sum(1 for x in gaps if x > n)", "shifted(m) = m + multiplicity", "size = g"];
    let semigroup = generated(&[3, 5]);
    for (text, value) in [
        ("[above(x) for x in gaps]", "3 2 1 0"),
        ("[above(above(x)) for x in gaps]", "2 2 3 4"),
        ("[shifted(1) + multiplicity for multiplicity in generators]", "7 9"),
        ("[size + g for g in generators]", "7 9"),
    ] {
        let expression = with(&definitions, text).unwrap();
        assert_eq!(
            expression.datum(Subject::One(&semigroup)).unwrap().to_string(),
            value,
            "{text}"
        );
    }
}

#[test]
fn each_bad_definition_has_its_cure() {
    let doubling: Vec<String> =
        (1..60).map(|n| format!("a{n}(x) = a{0}(x) + a{0}(x)", n - 1)).collect();
    let doubling: Vec<&str> =
        ["a0(x) = x"].into_iter().chain(doubling.iter().map(|d| &**d)).collect();
    let squaring = format!("{}e{}", "sq(".repeat(40), ")".repeat(40));
    for (definitions, text, cure) in [
        (&["f = f + 1"][..], "e", "uses itself"),
        (&["f(n) = n * f(n - 1)"], "e", "uses itself"),
        (&["a = b", "b = a"], "e", "`b` is defined later"),
        (&["a = 1", "a(x) = 2"], "e", "defined twice"),
        (&["e = 3"], "e", "has a meaning already"),
        (&["len(x) = 3"], "e", "has a meaning already"),
        (&["f(x, x) = x"], "e", "is there twice"),
        (&["f(x) = y"], "e", "`y` is not a name"),
        (&["e == 3"], "e", "the name is missing"),
        (&["f(1) = 2"], "e", "a definition is"),
        (&["= 2"], "e", "a definition is"),
        (&["f ="], "e", "empty"),
        (&["odd = F = 1 mod 2"], "e", "for a congruence"),
        (&["odd(x) = x = 1 mod 2"], "odd(F)", "for a congruence"),
        (&["same(x) = x"], "same(e == 3 or 4)", "a condition belongs here"),
        (&["size = e"], "size or arf", "a condition belongs here"),
        (&["f(x) = x + 1"], "f", "is used as in `f(x)`"),
        (&["f(x) = x + 1"], "f(1, 2)", "is used as in `f(x)`"),
        (&["f(x) = x * 2"], "f(gaps)", "in the definition of `f`"),
        (&["kappa = e"], "kapa", "did you mean `kappa`?"),
        (&doubling, "a59(e)", "10000 characters"),
        (&["sq(x) = x * x"], &squaring, "10000 characters"),
    ] {
        let error = with(definitions, text).expect_err(text);
        assert!(error.is_usage() && error.to_string().contains(cure), "{definitions:?}: {error}");
    }
}

#[test]
fn a_heading_is_a_word_or_a_quoted_text() {
    for (item, parts) in [
        ("e - t as excess", ("e - t", Some("excess"))),
        ("min(e, t)as κ", ("min(e, t)", Some("κ"))),
        ("e as \"a, b as c; d\"", ("e", Some("a, b as c; d"))),
        ("e as '=1+1'", ("e", Some("=1+1"))),
        ("sum(as for as in gaps)", ("sum(as for as in gaps)", None)),
        ("bias", ("bias", None)),
    ] {
        assert_eq!(split_list(item), [item]);
        assert_eq!(split_heading(item), Ok(parts));
    }
    for item in ["e as", "e as \"\"", "e as \"a\u{1b}\"", "e as \"a\nb\""] {
        assert!(split_heading(item).is_err(), "{item}");
    }
}

/// Random text, as a body and as an argument, with a few tokens changed.
#[test]
fn no_definition_makes_it_panic_or_changes_a_value() {
    let pieces: Vec<&str> =
        "( ) [ ] , = := for in if x y f h S as \" ' ; g - 0 é".split(' ').collect();
    let (mut rng, semigroup) = (fastrand::Rng::with_seed(5), generated(&[4, 7, 9]));
    let mut accepted = 0;
    for round in 0..6000 {
        let (body, argument) = (random::text(&mut rng, 2), random::text(&mut rng, 2));
        let mut texts = [format!("f(y) = ({body}) + y"), format!("h = {argument}"), "f(h)".into()];
        if round % 2 == 1 {
            let text = &mut texts[rng.usize(..3)];
            let place = text.floor_char_boundary(rng.usize(..=text.len()));
            text.insert_str(place, &format!(" {} ", pieces[rng.usize(..pieces.len())]));
        }
        texts.iter().flat_map(|text| split_list(text)).for_each(|item| _ = split_heading(item));
        let Ok(expression) = with(&[&texts[0], &texts[1]], &texts[2]) else { continue };
        if round % 2 == 0 {
            let written = parsed(&format!("({body}) + ({argument})"));
            assert_eq!(expression.evaluate(&semigroup).ok(), written.evaluate(&semigroup).ok());
            accepted += 1;
        }
    }
    assert!(accepted > 100, "{accepted}");
}
