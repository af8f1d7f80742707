//! The one reader of what people type, paste and save. What it does not understand, or could
//! understand in two ways, it refuses with the line and a cure.
//!
//! A line is `label list # comment`, a title, or a row of a table. `spelling` gives it one plain
//! form, `tokens` finds its parts, `list` parses the list, and `words` says what the rest means.
//! With those `reader` settles what each list is, for one semigroup in `whole` or many in `each`.

/// Returns a usage error: always, or if a condition holds.
macro_rules! refuse {
    (if $condition:expr, $($message:tt)+) => { if $condition { refuse!($($message)+) } };
    ($($message:tt)+) => { return Err(crate::Error::usage(format!($($message)+))) };
}

/// A regular expression that is compiled at its first use.
macro_rules! regex {
    ($pattern:expr) => {{
        use {regex::Regex, std::sync::LazyLock};
        static COMPILED: LazyLock<Regex> = LazyLock::new(|| Regex::new($pattern).expect("valid"));
        &*COMPILED
    }};
}

mod cells;
mod each;
mod file;
mod list;
mod reader;
mod spelling;
mod table;
mod tokens;
mod whole;
mod words;

pub use each::Each;
pub use file::read_file;
pub(crate) use file::read_file_up_to;
pub use list::List;
pub use whole::{numbers, points};
pub use words::ListKind;

use crate::Error;

/// What the user says of a text, apart from the text itself.
#[derive(Clone, Default)]
pub struct Options {
    pub kind: Option<ListKind>,
    /// Names, positions from 1, or ranges of positions.
    pub columns: Vec<String>,
}

impl Options {
    pub fn of(kind: Option<ListKind>) -> Self {
        Self { kind, ..Self::default() }
    }

    fn names_columns(&self) -> bool {
        self.columns.iter().any(|column| column.contains(char::is_alphabetic))
    }
}

/// An empty argument is the empty list, whereas an empty file is refused.
pub fn or_empty(typed: &str) -> &str {
    if typed.trim().is_empty() { "[]" } else { typed }
}

/// Says where in a file the user's mistake is.
pub fn on_line(line: usize, error: Error) -> Error {
    if error.is_usage() { Error::usage(format!("line {line}: {error}")) } else { error }
}

fn check_length(numbers: usize) -> Result<(), Error> {
    refuse!(if numbers > 5_000_000, "the list passes the limit of 5 million numbers; give fewer");
    Ok(())
}

/// Users' text for a message: short, and with no control characters for a terminal to obey.
fn quote(text: &str) -> String {
    let mut letters = text.trim().chars().map(|c| if c.is_control() { ' ' } else { c });
    let shown: String = letters.by_ref().take(48).collect();
    format!("`{shown}{}`", if letters.next().is_some() { "..." } else { "" })
}
