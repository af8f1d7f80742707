//! From a line in its plain spelling to its numbers, words and signs, and so to its parts.

use super::words::{self, Meaning};
use super::{check_length, quote};
use crate::Error;

pub(super) struct Token<'a> {
    /// `0` for a number, sound or faulty, `d` for a date or a time, `f` for a function's name, `w`
    /// for another word, or else the sign itself.
    pub class: char,
    pub text: &'a str,
    /// The spaces, commas and semicolons before it.
    pub before: &'a str,
    pub start: usize,
}

pub(super) fn split(line: &str) -> Result<Vec<Token<'_>>, Error> {
    // A no-break space between digits may separate thousands, and so ends no token.
    let token = regex!(r#"\d+(:\d+)+|(\d\xA0\d|[^\s,;()\[\]{}<>"=:|‥…→∪∞])+|[^\s,;]"#);
    let (mut tokens, mut end) = (Vec::new(), 0);
    for found in token.find_iter(line) {
        let (text, start, rest) = (found.as_str(), found.start(), &line[found.end()..]);
        let opens = |rest: &str| rest.starts_with(['(', '[']);
        let class = match text.chars().next().unwrap_or(' ') {
            _ if matches!(text, ":" | "is" | "are") => '=',
            sign if "()[]{}<>\"=|‥…→∪∞".contains(sign) => sign,
            '0'..='9' if text.contains(':') || text.matches(['-', '/', '.']).count() > 1 => 'd',
            _ if text
                .trim_start_matches(|c: char| !c.is_alphanumeric())
                .starts_with(char::is_numeric) =>
            {
                '0'
            }
            _ if opens(rest) || (opens(rest.trim_start()) && words::function(text).is_some()) => {
                'f'
            }
            _ => 'w',
        };
        tokens.push(Token { class, text, before: &line[end..start], start });
        check_length(tokens.len() / 2)?;
        end = found.end();
    }
    Ok(tokens)
}

/// Whether a line holds a list, sound or faulty, and so is never passed over as a title.
pub(super) fn has_list(line: &str, tokens: &[Token]) -> bool {
    let classes: String = tokens.iter().map(|token| token.class).collect();
    // A number that follows a word belongs to the words, as in `Table 1` and `Ap(S,3)`.
    let has_item = || regex!(r"[^wf]0|\[\]|\{\}|=\(\)|[(\[{<]$").is_match(&classes);
    !line.contains(char::is_alphabetic)
        || regex!("^[^wf]*[0d]").is_match(&classes)
        || (has_item() && !classes.ends_with('='))
        || (classes.ends_with("w0") && words::meaning(line) == Meaning::Other)
}

/// A label has at most one number, ends its parts in `=` or `:`, and may go on with plain words.
pub(super) fn label_length(tokens: &[Token]) -> usize {
    let classes: String = tokens.iter().map(|token| token.class).collect();
    let label = regex!("^([^0=]+0?[^0=]*=([^0=]*=)*)?w*").find(&classes);
    label.map_or(0, |label| label.as_str().chars().count())
}

/// The value of `word`. Spreadsheets write `6.0` and NumPy `6.000e+00`; both are 6.
pub(super) fn integer(word: &str) -> Result<u64, Error> {
    let refuse = |why: &str| refuse!("{} {why}", quote(word));
    let digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = word.strip_prefix(['+', '-']).unwrap_or(word);
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let is_decimal = digits(whole) && (whole == mantissa || digits(fraction));
    let Some(exponent) = exponent.parse::<u8>().ok().map(usize::from).filter(|_| is_decimal) else {
        return refuse("is not an integer; give whole numbers, ranges as 5..9 and remarks after #");
    };
    let (shifted, rest) = fraction.split_at(exponent.min(fraction.len()));
    let zeros = std::iter::repeat_n(b'0', exponent - shifted.len());
    let append = |value: u64, digit: u8| value.checked_mul(10)?.checked_add((digit - b'0').into());
    let has_thousands = (whole.len() == 3 && whole.starts_with('0'))
        || (mantissa == unsigned && fraction.len() == 3 && whole.len() <= 3 && whole != "0");
    match whole.bytes().chain(shifted.bytes()).chain(zeros).try_fold(0, append) {
        _ if word.starts_with('-') => refuse("is negative; give integers from 0 up"),
        _ if has_thousands => refuse("may come of a separator of thousands; write digits only"),
        _ if rest.contains(|digit| digit != '0') => refuse("is not an integer; give whole numbers"),
        _ if !fraction.is_empty() && exponent > fraction.len() => {
            refuse("may have been rounded by a spreadsheet; write all its digits")
        }
        Some(value) => Ok(value),
        None => refuse("is too large; numbers must be below 2^64"),
    }
}
