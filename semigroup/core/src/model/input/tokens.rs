//! From a line to its numbers, words and signs.

use super::{check_length, quote};
use crate::Error;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Token<'a> {
    Number(u64),
    /// Whatever is neither a whole number nor a sign.
    Word(&'a str),
    Sign(char),
}

/// A token, after the spaces, commas and semicolons that stand before it.
pub(super) type Spaced<'a> = (&'a str, Token<'a>);

const SIGNS: &str = "()[]{}<>\"=:|‥…→∪∞∅";

/// Each text, and the other ways to write it, separated by spaces. The first that fits is taken.
#[rustfmt::skip]
const SPELLINGS: [(&str, &str); 21] = [
    ("<", "⟨ \u{2329} \u{3008} ‹ \\langle"), (">", "⟩ \u{232A} \u{3009} › \\rangle"),
    ("{", "\\{ \\lbrace"), ("}", "\\} \\rbrace"), ("|", "∣ \\mid \\vert"),
    ("…", "... ⋯ \\dots \\ldots \\cdots \\dotsc"), ("‥", ".."),
    ("→", "--> -> ⟶ ➔ ➝ \\to \\rightarrow \\longrightarrow"),
    ("∪", "\\cup"), ("∞", "+∞ \\infty +\\infty"), ("∅", "\\emptyset \\varnothing"),
    (" setminus:", "∖ \\setminus \\smallsetminus \\backslash"),
    ("\"", "“ ” „ =\""), ("'", "‘ ’"), ("-", "− – —"), (",", "、"), ("\t", "&"), (";", "\\\\"),
    ("\u{A0}", "~ \\, \\; \\! \u{2009} \u{202F}"),
    (" ", "$ ` \\( \\) \\[ \\] \\quad \\hline \\toprule \\midrule \\bottomrule"),
    ("", "\u{FEFF} \u{200B} \u{200E} \u{200F} \u{1A} \\left \\right \\big \\bigl \\bigr \\text \
          \\mathrm \\mathbb \\mathcal \\operatorname"),
];

/// Gives LaTeX and look-alike characters one plain form, and drops terminal colours.
pub(super) fn plain(mut rest: &str) -> String {
    let mut plain = String::with_capacity(rest.len());
    let mut in_subscript = false;
    while let Some(letter) = rest.chars().next() {
        let fits = |spelling: &&str| {
            let goes_on = |after: &str| after.starts_with(|c: char| c.is_ascii_alphabetic());
            let is_command = spelling.ends_with(|c: char| c.is_ascii_alphabetic());
            rest.strip_prefix(spelling).is_some_and(|after| !(is_command && goes_on(after)))
        };
        let is_plain = letter.is_ascii_alphanumeric() || " ,[]()".contains(letter);
        let mut spellings = SPELLINGS.iter().take_while(|_| !is_plain);
        let found =
            spellings.find_map(|(text, others)| Some((text, others.split(' ').find(fits)?)));
        let shifted = |from: char, to: u8| char::from((letter as u32 - from as u32) as u8 + to);
        let mut length = found.map_or(letter.len_utf8(), |(_, spelling)| spelling.len());
        match (found, letter) {
            (Some((text, _)), _) => plain.push_str(text),
            (_, '\u{1B}') => {
                length = rest.find(|c: char| c.is_ascii_alphabetic()).map_or(1, |at| at + 1)
            }
            (_, '！'..='～') => plain.push(shifted('！', b'!')),
            (_, '₀'..='₉') if in_subscript => plain.push(shifted('₀', b'0')),
            (_, '₀'..='₉') => plain.extend(['_', shifted('₀', b'0')]),
            _ => plain.push(letter),
        }
        in_subscript = ('₀'..='₉').contains(&letter);
        rest = &rest[length..];
    }
    plain
}

/// A line without a prompt, and its comment. A spreadsheet's `#N/A` or `50%` starts none.
pub(super) fn split_comment(line: &str) -> (&str, &str) {
    let prompts = ["gap>", "sage:", ">>>", "> "];
    let line = prompts.iter().find_map(|prompt| line.strip_prefix(prompt)).unwrap_or(line);
    let is_error = |cell: &str| {
        let name = cell.split([',', ';', '\t', '"', ' ']).next().unwrap_or("");
        !name.contains(char::is_lowercase) && (name.contains(['!', '?', '/']) || name == "#NV")
    };
    let hash = line.find('#').filter(|&at| !is_error(&line[at..]));
    let percent = line.find('%').filter(|&at| !line[..at].ends_with(|c: char| c.is_ascii_digit()));
    match [hash, line.find("//"), percent].into_iter().flatten().min() {
        Some(at) => (&line[..at], line[at..].trim_start_matches(['#', '/', '%'])),
        None => (line, ""),
    }
}

pub(super) fn is_separator(letter: char) -> bool {
    letter.is_whitespace() || letter == ',' || letter == ';'
}

pub(super) fn split(text: &str) -> Result<Vec<Spaced<'_>>, Error> {
    let text = text.trim_end_matches(is_separator);
    let (mut rest, mut tokens) = (text.strip_suffix('.').unwrap_or(text), Vec::new());
    while let Some(start) = rest.find(|letter| !is_separator(letter)) {
        let (before, text) = rest.split_at(start);
        let is_digit = |c: char| c.is_ascii_digit();
        // A time such as 10:30, and thousands that a no-break space separates, are one word.
        let ends_word = |&(at, letter): &(usize, char)| match letter {
            ':' | '\u{A0}' if text[..at].ends_with(is_digit) => {
                !text[at + letter.len_utf8()..].starts_with(is_digit)
            }
            _ => !is_digit(letter) && (is_separator(letter) || SIGNS.contains(letter)),
        };
        let first = text.chars().next().unwrap_or(' ');
        let end = text.char_indices().find(ends_word).map_or(text.len(), |(at, _)| at);
        let end = if first == '_' { 1 } else { end.max(first.len_utf8()) };
        let token = match text[..end].trim_matches('\'') {
            ":" | "is" | "are" => Token::Sign('='),
            "_" => Token::Sign('|'),
            "none" => Token::Sign('∅'),
            "\\" => Token::Word("setminus"),
            _ if SIGNS.contains(first) => Token::Sign(first),
            word => integer(word).map_or(Token::Word(word), Token::Number),
        };
        tokens.push((before, token));
        // Quotes around one token mean nothing. Around more, they are brackets.
        if let [.., (before, Token::Sign('"')), (_, inner), ("", Token::Sign('"'))] = tokens[..]
            && inner != Token::Sign('"')
            && tokens[tokens.len() - 2].0.trim().is_empty()
        {
            tokens.truncate(tokens.len() - 3);
            tokens.push((before, inner));
        }
        check_length(tokens.len() / 2)?;
        rest = &text[end..];
    }
    Ok(tokens)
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
