//! Cuts a list of expressions into its items, and an item from its heading.

use super::mistake::{printable, quoted};
use regex::Regex;
use std::sync::LazyLock;

/// Enough for any expression to head its own column.
const MAX_HEADING: usize = crate::language::limits::MAX_LENGTH;

/// The trimmed pieces between the commas that are outside all brackets and quotes.
pub(crate) fn split_list(text: &str) -> Vec<&str> {
    split_outside_brackets(text, ',')
}

/// The same for any separator.
pub(crate) fn split_outside_brackets(text: &str, separator: char) -> Vec<&str> {
    let (mut open, mut quote) = (0_usize, None);
    let is_cut = |character| {
        match character {
            _ if quote.is_some() => quote = quote.filter(|&own| own != character),
            '"' | '\'' => quote = Some(character),
            '(' | '[' | '{' => open += 1,
            ')' | ']' | '}' => open = open.saturating_sub(1),
            _ => {}
        }
        character == separator && open == 0 && quote.is_none()
    };
    text.split(is_cut).map(str::trim).collect()
}

/// The two parts of `EXPR as NAME` or `EXPR as "any text"`, or else the expression alone.
pub(crate) fn split_heading(item: &str) -> Result<(&str, Option<&str>), String> {
    static PARTS: LazyLock<Regex> = LazyLock::new(|| {
        // A variable may be called `as`, and is then followed by `in`, an operator or a bracket.
        let pattern = r#"(?s)^([^"']*[\w)\]}])\s*\bas\b\s*("[^"]*"|'[^'"]*'|[^\s"'()\[\]{}]*)$"#;
        Regex::new(pattern).expect("the pattern is valid")
    });
    let parts = item.contains("as").then(|| PARTS.captures(item)).flatten();
    let Some((_, [expression, name])) = parts.map(|parts| parts.extract()) else {
        return Ok((item, None));
    };
    let is_quoted = name.starts_with(['"', '\'']);
    let name = if is_quoted { name[1..name.len() - 1].trim() } else { name };
    if name.is_empty() {
        Err("a name is missing after `as`; write `e - t as excess`".into())
    } else if name.chars().count() > MAX_HEADING {
        Err(format!("a column's name may have {MAX_HEADING} characters; shorten it"))
    } else if name.chars().any(|letter| printable(letter) != letter) {
        Err(format!("the name {} has a character that cannot be printed; remove it", quoted(name)))
    } else if !is_quoted && name.contains(';') {
        Err(format!("put the name {} in double quotes", quoted(name)))
    } else {
        Ok((expression, Some(name)))
    }
}
