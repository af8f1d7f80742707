//! Text as tokens. Signs of one meaning become one token here.

use super::mistake::{Mistake, quoted};
use crate::language::{fraction::Fraction, syntax::Place};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Integer(i128),
    Name(&'a str),
    /// An operator, a bracket or a keyword, in its canonical spelling.
    Sign(&'static str),
    End,
}

const KEYWORDS: [&str; 8] = ["and", "or", "not", "in", "if", "else", "for", "True"];

const SIGNS: [&str; 21] = [
    "==", "!=", "<=", ">=", "//", "<", ">", "+", "-", "*", "/", "%", "^", "(", ")", "[", "]", "{",
    "}", ",", ":",
];

const OTHER_SPELLINGS: [(&str, &str); 14] = [
    ("**", "^"),
    ("<>", "!="),
    ("&&", "and"),
    ("||", "or"),
    ("=", "=="),
    ("!", "not"),
    ("≠", "!="),
    ("≤", "<="),
    ("≥", ">="),
    ("−", "-"),
    ("mod", "%"),
    ("true", "True"),
    ("false", "False"),
    ("False", "False"),
];

/// What people type that means nothing here, with the cure.
const STRAYS: &[(&[&str], &str)] = &[
    (&["≡", "≢", "\\equiv", "\\pmod"], "\"F is 1 modulo 3\" is `F % 3 == 1`"),
    (&["\\setminus", "∖"], "the difference of two sets is `set(A) - set(B)`"),
    (
        &["\\", "$"],
        "write no LaTeX, but `<=`, `!=`, `in`, `*`, `(a + b) / 2` and `set(A) - set(B)`",
    ),
    (&["<=>", "<->", "⇔"], "\"p if and only if q\" is `(p) == (q)`"),
    (&["±", "∓"], "write `x in {a - 1, a + 1}`"),
    (&["∣", "∤"], "\"a divides b\" is `b % a == 0`"),
    (&["⌊", "⌈"], "write `floor(x)` or `ceil(x)`"),
    (&["⊂", "⊆", "⊃", "⊇"], "\"A is a subset of B\" is `set(A) <= set(B)`"),
    (&["÷"], "write `/`"),
    (&["√"], "there are no roots, so compare powers: `e^2 > m`"),
    (&["==="], "write `==`"),
    (&["=<", "⩽"], "write `<=`"),
    (&["=>", "⩾"], "write `>=`; \"p implies q\" is `not (p) or q`"),
    (&["->", "⇒", "→"], "\"p implies q\" is `not (p) or q`"),
    (&["=!", "/=", "~=", "!=="], "write `!=`"),
    (&["<<", ">>"], "compare with `<` or `>`, and shift by multiplying with a power of 2"),
    (
        &["&", "∧"],
        "write `and`; the common items of two lists are `[x for x in A if x in B]`, and ideals \
         have `intersection(I, J)`",
    ),
    (
        &["|", "∨"],
        "write `or`; \"a divides b\" is `b % a == 0`, |x| is `abs(x)` or `len(x)`, and ideals \
         have `union(I, J)`",
    ),
    (&["~", "¬"], "write `not`"),
    (&[".."], "the integers from a to b are `range(a, b + 1)`, or test `a <= x <= b`"),
    (&["."], "write an invariant by its name alone, such as `genus`, and a fraction as `1/2`"),
    (&["?"], "a choice is written `a if p else b`"),
    (&[";"], "join conditions with `and`"),
    (&["'", "\"", "`", "‘", "’", "“", "”"], "there are no strings, so remove the quotes"),
    (&["×", "·", "⋅"], "write `*`"),
    (&["–", "—"], "write `-`"),
    (&["²", "³"], "write a power as `g^2`"),
    (&["∈", "∉"], "write `in` or `not in`"),
    (&["#"], "the length of a list is `len(gaps)`"),
];

/// The last token is `End`.
pub(super) fn tokens(text: &str) -> Result<Vec<(Token<'_>, Place)>, Mistake> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let start = text.len() - rest.len();
        let (length, token) = match first {
            '0'..='9' => {
                let (length, token) = integer(rest);
                let before = tokens.last().map(|&(token, _)| token);
                (length, token.map_err(|message| message + reminder_of_brackets(before)))
            }
            _ if is_in_word(first) => word(rest),
            _ => sign(rest, first),
        };
        let place = start..start + length;
        tokens.push((token.map_err(|message| Mistake::at(place.clone(), message))?, place));
        rest = rest[length..].trim_start();
    }
    tokens.push((Token::End, text.len()..text.len()));
    Ok(tokens)
}

/// What to add to a cure that puts an operator into the operand after `before`. Otherwise `F / 2m`
/// would be cured to `F / 2 * m`.
pub(super) fn reminder_of_brackets(before: Option<Token>) -> &'static str {
    match before {
        Some(Token::Sign("/" | "//" | "%")) => ", with the whole divisor in brackets",
        Some(Token::Sign("^")) => ", with the whole exponent in brackets",
        _ => "",
    }
}

/// The bytes that a token or a mistake takes up.
type Scanned<'a> = (usize, Result<Token<'a>, String>);

fn is_in_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

fn prefix(text: &str, belongs: fn(char) -> bool) -> &str {
    &text[..text.find(|character| !belongs(character)).unwrap_or(text.len())]
}

fn word(text: &str) -> Scanned<'_> {
    let word = prefix(text, is_in_word);
    let other = OTHER_SPELLINGS.into_iter().find(|&(typed, _)| typed == word).map(|(_, sign)| sign);
    let sign = other.or(KEYWORDS.into_iter().find(|&keyword| keyword == word));
    (word.len(), Ok(sign.map_or(Token::Name(word), Token::Sign)))
}

fn integer(text: &str) -> Scanned<'_> {
    let digits = prefix(text, |character| character.is_ascii_digit() || character == '_');
    let after = &text[digits.len()..];
    if let Some(decimals) = after.strip_prefix('.').filter(|rest| !rest.starts_with('.')) {
        let decimals = prefix(decimals, |character| character.is_ascii_digit());
        let exact = format!("{digits}{decimals}").parse().ok().and_then(|numerator| {
            Some(Fraction::new(numerator, 10_i128.checked_pow(decimals.len() as u32)?))
        });
        let cure = exact.map_or("a fraction such as `3/2`".into(), |exact| {
            let is_base = after[1 + decimals.len()..].trim_start().starts_with('^');
            if is_base { format!("`({exact})`") } else { format!("`{exact}`") }
        });
        let message = format!("there are no decimals, so that every value is exact; write {cure}");
        return (digits.len() + 1 + decimals.len(), Err(message));
    }
    if let (length @ 1.., Ok(Token::Name(name))) = word(after) {
        let cure = match name.strip_prefix(['e', 'E']).map(str::parse::<u8>) {
            Some(Ok(exponent)) => quoted(&format!("{digits} * 10^{exponent}")),
            _ => quoted(&format!("{digits} * {name}")),
        };
        return (digits.len() + length, Err(format!("a product needs its `*`; write {cure}")));
    }
    let value = digits.replace('_', "").parse().map(Token::Integer);
    (
        digits.len(),
        value.map_err(|_| "this number does not fit in 128 bits; use a smaller one".into()),
    )
}

fn sign(text: &str, first: char) -> Scanned<'_> {
    let stray = |typed: &str, cure| {
        (typed.len(), Err(format!("{} has no meaning here; {cure}", quoted(typed))))
    };
    let known = SIGNS.into_iter().map(|sign| (sign, sign)).chain(OTHER_SPELLINGS);
    let known =
        known.filter(|(typed, _)| text.starts_with(typed)).max_by_key(|(typed, _)| typed.len());
    let strays = STRAYS.iter().flat_map(|&(all, cure)| all.iter().map(move |&typed| (typed, cure)));
    let longer = |typed: &str| known.is_none_or(|(sign, _)| typed.len() > sign.len());
    let mut strays = strays.filter(|&(typed, _)| text.starts_with(typed) && longer(typed));
    match (strays.next(), known) {
        (Some((typed, cure)), _) => stray(typed, cure),
        (None, Some((typed, sign))) => (typed.len(), Ok(Token::Sign(sign))),
        (None, None) if first.is_alphabetic() => {
            stray(&text[..first.len_utf8()], "names have the letters a to z, digits and `_`")
        }
        (None, None) => stray(&text[..first.len_utf8()], "say it with the operators of Python"),
    }
}
