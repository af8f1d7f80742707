//! What to say of a token that the grammar has no place for.

use super::mistake::quoted;
use super::tokens::Token;

pub(super) const CONGRUENCE: &str =
    "`mod` stands between two numbers, and gives a remainder; \"F is 1 modulo 3\" is `F % 3 == 1`";

pub(super) fn in_place_of_value(token: Token, is_first: bool) -> &'static str {
    match token {
        Token::End if is_first => "the expression is empty; write one such as `e - t`",
        Token::End => "the expression ends too early; add a number or a name",
        Token::Sign("not") => "`not` binds more loosely than what is before it; write `(not ...)`",
        Token::Sign("%") => CONGRUENCE,
        Token::Sign("<") => {
            "a value is missing before `<`; a semigroup is named by `generators == [3, 5]`"
        }
        _ => "a value is missing here; add a number or a name",
    }
}

/// The token can neither go on from a value nor end it. `close` is the bracket that is awaited,
/// and `reminder` ends a cure that makes a product.
pub(super) fn after_value(
    previous: Token,
    token: Token,
    typed: &str,
    close: Option<&str>,
    reminder: &str,
) -> String {
    match (token, close) {
        (Token::Sign("("), _) => match previous {
            Token::Name(name) => format!("{} is not a function; write it alone, or with `[...]` for an item, or with `*` for a product{reminder}", quoted(name)),
            _ => format!("a product needs its `*`; write one before the bracket{reminder}"),
        },
        (Token::Name("AND" | "And" | "OR" | "Or" | "NOT" | "IN" | "MOD"), _) => {
            format!("{typed} is not an operator; write {}", typed.to_lowercase())
        }
        (Token::Sign("not"), _) if typed == "`!`" => "there are no factorials, and \"is not equal to\" is `!=`".into(),
        (Token::Name("as"), _) => "`as` heads a column of --by or of a statistic, and takes one word or a text in double quotes".into(),
        (Token::Name("divides"), _) => "`divides` is not an operator; \"a divides b\" is `b % a == 0`".into(),
        (Token::Name("iff"), _) => "`iff` is not an operator; write `(p) == (q)`".into(),
        (Token::Name("is"), _) => "`is` is not an operator; write `==`, or a family's name alone, such as `symmetric`".into(),
        (Token::Name("xor"), _) => "`xor` is not an operator; write `(p) != (q)`".into(),
        (Token::Name("implies"), _) => "`implies` is not an operator; write `not (p) or q`".into(),
        (Token::Sign("for"), _) => "a comprehension needs brackets of its own, as in `sum(x for x in gaps)`; pairs are `(x, y)`".into(),
        (Token::Sign("else"), _) => "this `else` has no `if`; a choice is `a if p else b`, before any `for`".into(),
        (Token::Sign(":"), _) => "`:` belongs in a slice; a set is written `{x for x in gaps if x > m}`".into(),
        (Token::Sign(","), None) => "one expression belongs here; join conditions with `and`, and write a number without commas".into(),
        (Token::Sign(")" | "]" | "}"), None) => format!("{typed} closes no bracket; remove it"),
        (Token::Sign(")" | "]" | "}" | ",") | Token::End, Some(close)) => {
            format!("a bracket is still open; add `{close}`")
        }
        _ => format!("an operator is missing before {typed}; add one, such as `and`, or `*`{reminder}"),
    }
}
