//! Tells a line with a list from one without, and a list from its label.

use super::names::{self, Meaning};
use super::tokens::{self, Spaced, Token::*};

/// Empty rows, rules, code fences, Excel's `sep=;`, LaTeX's `\begin` and GAP's echo of a semigroup.
pub(super) fn is_decoration(line: &str) -> bool {
    let line = line.trim();
    let echo = line.strip_prefix('<').filter(|rest| !rest.contains('<'));
    let is_frame = line.starts_with("\\begin{") || line.starts_with("\\end{");
    line.chars().all(|letter| tokens::is_separator(letter) || "\"-=*|:+".contains(letter))
        || (is_frame && !line.contains(char::is_numeric))
        || (line.starts_with("sep=") && line.len() <= 5)
        || echo
            .is_some_and(|echo| echo.starts_with(char::is_alphabetic) && echo.contains("emigroup"))
}

/// Whether a line holds a list, sound or faulty, and so is never passed over as a title.
pub(super) fn has_list(text: &str, tokens: &[Spaced]) -> bool {
    let has_item = tokens.windows(2).any(|pair| match *pair {
        // The 3 of `Ap(S,3)` and the 1 of `Table 1` belong to the words.
        [(_, Word(_)), (before, Number(_))] => {
            before.contains([',', ';', '\t']) && !text.contains('(')
        }
        [_, (_, Number(_) | Sign('∅'))] | [(_, Sign('[' | '{')), (_, Sign(']' | '}'))] => true,
        _ => false,
    });
    let starts_with_digit = text.chars().find(|c| c.is_alphanumeric()).is_none_or(char::is_numeric);
    starts_with_digit
        || match tokens {
            [.., (_, Sign('='))] => false,
            [.., (_, Sign('[' | '{' | '(' | '<' | '∅'))] => true,
            [label @ .., (_, Number(_))] if !has_item && !names::is_prose(label) => {
                names::meaning(tokens, true) != Meaning::Silent
            }
            _ => has_item,
        }
}

/// A label ends at the last `=` or `:` before the list's numbers, or else with its words.
pub(super) fn label_length(tokens: &[Spaced]) -> usize {
    let (mut depth, mut numbers, mut length) = (0, 0, 0);
    for (place, (_, token)) in tokens.iter().enumerate() {
        match token {
            Sign('(' | '[' | '{' | '<') => depth += 1,
            Sign(')' | ']' | '}' | '>') => depth -= 1,
            Sign('=') if depth == 0 => length = place + 1,
            // One number may be part of a name, as in Ap(S,3).
            Number(_) if place == 0 || length > 0 || numbers > 0 => break,
            Number(_) => numbers += 1,
            _ => {}
        }
    }
    let is_word = |&place: &usize| match (tokens[place].1, tokens.get(place + 1)) {
        (Word(name), Some((before, Sign('(' | '[')))) => {
            !before.is_empty() && names::function(name).is_none()
        }
        (Word(word), _) => word.starts_with(|c: char| c.is_alphabetic() || c == '\\'),
        _ => false,
    };
    length + (length..tokens.len()).take_while(is_word).count()
}
