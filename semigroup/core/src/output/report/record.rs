//! Named values that describe one thing, as a JSON object.

use super::value::Value;
use std::io::{self, Write};

/// What stands under one name.
pub enum Entry<'a> {
    One(Value),
    /// Made as they are written, since there may be a hundred million.
    Many(Box<dyn Iterator<Item = Value> + 'a>),
}

impl<'a> Entry<'a> {
    pub fn number(number: impl Into<i128>) -> Self {
        Self::One(Value::Number(number.into()))
    }

    pub fn many(values: impl IntoIterator<Item = Value> + 'a) -> Self {
        Self::Many(Box::new(values.into_iter()))
    }

    pub fn numbers(numbers: impl IntoIterator<Item: Into<i128>> + 'a) -> Self {
        Self::Many(Box::new(numbers.into_iter().map(|number| Value::Number(number.into()))))
    }

    fn write_json(self, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::One(value) => value.write_json(out),
            Self::Many(values) => {
                out.write_all(b"[")?;
                for (place, value) in values.enumerate() {
                    out.write_all(if place == 0 { b"" } else { b"," })?;
                    value.write_json(out)?;
                }
                out.write_all(b"]")
            }
        }
    }
}

/// Writes one object, with no line end.
pub fn write_object<'a>(
    out: &mut dyn Write,
    entries: impl IntoIterator<Item = (impl AsRef<str>, Entry<'a>)>,
) -> io::Result<()> {
    out.write_all(b"{")?;
    for (place, (name, entry)) in entries.into_iter().enumerate() {
        out.write_all(if place == 0 { b"" } else { b"," })?;
        serde_json::to_writer(&mut *out, name.as_ref())?;
        out.write_all(b":")?;
        entry.write_json(out)?;
    }
    out.write_all(b"}")
}
