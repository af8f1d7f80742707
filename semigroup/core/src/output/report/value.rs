//! One value of a result, and how each format spells it.

use super::escape;
use std::fmt::{self, Display};
use std::io::{self, Write};

/// Many readers of JSON, JavaScript among them, round an integer that is larger.
const LARGEST_JSON_NUMBER: u128 = (1 << 53) - 1;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Value {
    /// A string in JSON if it would be rounded there, and so is an item of a list or a point.
    Number(i128),
    /// Always a string in JSON.
    Count(u128),
    /// In lowest terms, such as `7/3` or `-4`. A string in JSON.
    Fraction(String),
    Flag(bool),
    Text(String),
    List(Vec<i64>),
    /// A point of N^d.
    Point(Vec<u64>),
    /// What does not exist, such as the parent of N.
    Missing,
}

impl Value {
    pub fn text(&self) -> String {
        self.to_string()
    }

    pub fn csv(&self) -> String {
        match self {
            Self::Number(_) | Self::Count(_) | Self::Fraction(_) => self.text(),
            Self::List(items) if items.len() == 1 => self.text(),
            Self::Flag(flag) => flag.to_string(),
            Self::Missing => String::new(),
            Self::Text(_) | Self::List(_) | Self::Point(_) => escape::csv(&self.text()),
        }
    }

    pub fn latex(&self) -> String {
        match self {
            Self::Text(_) | Self::Flag(_) | Self::Missing => escape::latex(&self.text()),
            Self::Fraction(text) if let Some((above, below)) = text.split_once('/') => {
                let (sign, above) = above.split_at(usize::from(above.starts_with('-')));
                format!("${sign}\\frac{{{above}}}{{{below}}}$")
            }
            // `$$` would open a display.
            Self::List(items) if items.is_empty() => String::new(),
            _ => format!("${}$", self.text().replace(' ', ", ")),
        }
    }

    pub(super) fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Number(number) => write_json_integer(out, *number),
            Self::Count(count) => write!(out, "\"{count}\""),
            Self::Flag(flag) => write!(out, "{flag}"),
            Self::Fraction(text) | Self::Text(text) => Ok(serde_json::to_writer(out, text)?),
            Self::List(items) => write_json_integers(out, items),
            Self::Point(coordinates) => write_json_integers(out, coordinates),
            Self::Missing => write!(out, "null"),
        }
    }
}

fn write_json_integer(out: &mut dyn Write, number: i128) -> io::Result<()> {
    match number.unsigned_abs() {
        ..=LARGEST_JSON_NUMBER => write!(out, "{number}"),
        _ => write!(out, "\"{number}\""),
    }
}

fn write_json_integers(out: &mut dyn Write, numbers: &[impl Copy + Into<i128>]) -> io::Result<()> {
    out.write_all(b"[")?;
    for (place, &number) in numbers.iter().enumerate() {
        out.write_all(if place == 0 { b"" } else { b"," })?;
        write_json_integer(out, number.into())?;
    }
    out.write_all(b"]")
}

/// The value as plain text.
impl Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Count(count) => write!(f, "{count}"),
            Self::Fraction(text) | Self::Text(text) => f.write_str(text),
            Self::Flag(flag) => f.write_str(if *flag { "yes" } else { "no" }),
            Self::List(items) => join(f, items, " "),
            Self::Point(coordinates) => {
                f.write_str("(")?;
                join(f, coordinates, ",")?;
                f.write_str(")")
            }
            Self::Missing => f.write_str("none"),
        }
    }
}

fn join(f: &mut fmt::Formatter<'_>, items: &[impl Display], between: &str) -> fmt::Result {
    let before = |place| if place == 0 { "" } else { between };
    items.iter().enumerate().try_for_each(|(place, item)| write!(f, "{}{item}", before(place)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn json_has_a_string_for_each_integer_that_a_reader_would_round() {
        const LIMIT: i64 = 1 << 53;
        for (value, expected) in [
            (Value::Number((LIMIT - 1).into()), "9007199254740991"),
            (Value::Number(LIMIT.into()), r#""9007199254740992""#),
            (
                Value::List(vec![-LIMIT - 1, 1 - LIMIT]),
                r#"["-9007199254740993",-9007199254740991]"#,
            ),
            (Value::Point(vec![0, u64::MAX]), r#"[0,"18446744073709551615"]"#),
        ] {
            let mut json = Vec::new();
            value.write_json(&mut json).unwrap();
            assert_eq!(String::from_utf8(json).unwrap(), expected);
        }
    }

    #[test]
    fn each_value_in_each_format() {
        for (value, spellings) in [
            (Value::Number(-3), ["-3", "-3", "$-3$"]),
            (Value::Count(7), ["7", "\"7\"", "$7$"]),
            (Value::Fraction("-7/3".into()), ["-7/3", "\"-7/3\"", r"$-\frac{7}{3}$"]),
            (Value::Fraction("-4".into()), ["-4", "\"-4\"", "$-4$"]),
            (Value::Text("=a_1".into()), ["'=a_1", "\"=a_1\"", r"=a\_1"]),
            (Value::List(vec![-1]), ["-1", "[-1]", "$-1$"]),
            (Value::List(vec![-1, 2]), ["'-1 2", "[-1,2]", "$-1, 2$"]),
            (Value::Point(vec![2, 0]), ["\"(2,0)\"", "[2,0]", "$(2,0)$"]),
            (Value::Flag(true), ["true", "true", "yes"]),
            (Value::Missing, ["", "null", "none"]),
        ] {
            let mut json = Vec::new();
            value.write_json(&mut json).unwrap();
            assert_eq!([value.csv(), String::from_utf8(json).unwrap(), value.latex()], spellings);
        }
    }
}
