//! A mistake, and how it is shown.

use crate::language::syntax::Place;

/// Of a long text, this many characters are shown on each side of the place's start.
const CONTEXT: usize = 70;

pub(in crate::language) struct Mistake {
    place: Place,
    /// The cause, then the cure.
    pub message: String,
}

impl Mistake {
    pub fn at(place: Place, message: impl Into<String>) -> Self {
        Self { place, message: message.into() }
    }

    /// The message, the text on one line, and carets under the place.
    pub fn shown_in(&self, text: &str) -> String {
        let count = |bytes: usize| text[..bytes].chars().count();
        let (start, end, length) =
            (count(self.place.start), count(self.place.end), count(text.len()));
        let (first, last) = (start.saturating_sub(CONTEXT), length.min(start + CONTEXT));
        let [before, after] = [first > 0, last < length].map(|cut| if cut { "..." } else { "" });
        let line: String = text.chars().take(last).skip(first).map(printable).collect();
        let indent = " ".repeat(before.len() + start - first);
        let carets = "^".repeat((end.min(last) - start).max(1));
        format!("{}\n    {before}{line}{after}\n    {indent}{carets}", self.message)
    }
}

/// Keeps line breaks, terminal controls and marks of direction out of a message.
pub(super) fn printable(character: char) -> char {
    match character {
        _ if character.is_whitespace() => ' ',
        '\'' | '"' | '\\' => character,
        _ if character.escape_debug().len() > 1 => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

/// A piece of the text in backticks, shortened if it is long.
pub(super) fn quoted(piece: &str) -> String {
    let shown: String = piece.chars().take(CONTEXT).map(printable).collect();
    format!("`{shown}{}`", if piece.chars().count() > CONTEXT { "..." } else { "" })
}
