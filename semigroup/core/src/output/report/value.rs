//! One value of a result, and how each format spells it.

use super::escape;
use crate::language::Datum;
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
    /// A fraction's decimal form, which no spreadsheet reads as a date.
    Decimal(String),
    /// Such as `1.23456e12` or `0.500000`. A number in JSON.
    Estimate(String),
    /// A list that an expression gave.
    Items(Datum),
    /// The list of a semigroup's generators, where it stands for the semigroup.
    Generators(Datum),
    Flag(bool),
    Text(String),
    List(Vec<i64>),
    /// A point of N^d.
    Point(Vec<u64>),
    /// What does not exist, such as the parent of N.
    Missing,
}

impl Value {
    pub fn of_datum(datum: Datum) -> Self {
        match datum {
            Datum::Number(number) if number.is_integer() => Self::Number(*number.numer()),
            Datum::Number(number) => Self::Fraction(number.to_string()),
            Datum::Truth(holds) => Self::Flag(holds),
            Datum::Text(text) => Self::Text(text),
            _ => Self::Items(datum),
        }
    }

    pub fn text(&self) -> String {
        self.to_string()
    }

    pub fn csv(&self) -> String {
        match self {
            Self::Number(_) | Self::Count(_) | Self::Fraction(_) => self.text(),
            Self::Decimal(text) | Self::Estimate(text) => text.clone(),
            Self::Items(list) | Self::Generators(list) => match list {
                Datum::List(items) if matches!(items[..], [Datum::Number(_)]) => list.to_string(),
                _ => escape::csv(&list.to_string()),
            },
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
            Self::Estimate(text) => match text.split_once('e') {
                Some((digits, power)) => format!("${digits} \\times 10^{{{power}}}$"),
                None => format!("${text}$"),
            },
            Self::Items(list)
                if list
                    .to_string()
                    .contains(|own: char| !own.is_ascii_digit() && !" -/,()[]".contains(own)) =>
            {
                escape::latex(&list.to_string())
            }
            Self::Generators(list) => {
                format!("$\\langle {} \\rangle$", list.to_string().replace(' ', ", "))
            }
            // `$$` would open a display.
            Self::List(items) if items.is_empty() => String::new(),
            _ => format!("${}$", self.text().replace(' ', ", ")),
        }
    }

    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Number(number) => write_json_integer(out, *number),
            Self::Count(count) => write!(out, "\"{count}\""),
            Self::Flag(flag) => write!(out, "{flag}"),
            Self::Fraction(text) | Self::Decimal(text) | Self::Text(text) => {
                Ok(serde_json::to_writer(out, text)?)
            }
            Self::Estimate(text) => out.write_all(text.as_bytes()),
            Self::Items(Datum::List(items)) | Self::Generators(Datum::List(items)) => {
                out.write_all(b"[")?;
                for (place, item) in items.iter().enumerate() {
                    out.write_all(if place == 0 { b"" } else { b"," })?;
                    Self::of_datum(item.clone()).write_json(out)?;
                }
                out.write_all(b"]")
            }
            Self::Items(other) | Self::Generators(other) => {
                Ok(serde_json::to_writer(out, &other.to_string())?)
            }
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
            Self::Decimal(text) | Self::Estimate(text) => f.write_str(text),
            Self::Items(list) => list.fmt(f),
            Self::Generators(list) => write!(f, "<{}>", list.to_string().replace(' ', ",")),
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
