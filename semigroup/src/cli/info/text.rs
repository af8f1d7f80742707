//! Lists and bits as text, shortened for reading.

use super::field::{fraction, pair};
use gapcount_core::model::numerical::{AttributeValue, digits};
use gapcount_core::output::report::Value;
use std::fmt::Display;
use std::io::{self, Write};

/// A list or stream wider than this is shortened, to about a third of it.
const WIDTH: usize = 120;
const SHOWN_ROWS: usize = 24;
pub(super) const NAME_WIDTH: usize = 29;

fn write_joined(
    out: &mut dyn Write,
    items: impl IntoIterator<Item: Display>,
    between: &str,
) -> io::Result<()> {
    items.into_iter().enumerate().try_for_each(|(place, item)| {
        write!(out, "{}{item}", if place == 0 { "" } else { between })
    })
}

/// Writes values for reading, and remembers whether it had to shorten any.
pub(super) struct Text<'a> {
    pub out: &'a mut dyn Write,
    pub whole: bool,
    pub shortened: bool,
}

impl Text<'_> {
    /// `None` is a value that is past its limit.
    pub fn value(&mut self, value: Option<AttributeValue>) -> io::Result<()> {
        let Some(value) = value else { return write!(self.out, "too large to test") };
        match value {
            AttributeValue::Number(number) => write!(self.out, "{number}"),
            AttributeValue::Fraction(above, below) => {
                write!(self.out, "{}", fraction(above, below))
            }
            AttributeValue::Pairs(pairs) => self.list(pairs.map(pair), "", ""),
            AttributeValue::Truth(holds) => write!(self.out, "{}", Value::Flag(holds)),
            AttributeValue::Numbers(numbers) => self.list(numbers, "", ""),
            // Only strings of bits are long enough to be shortened.
            AttributeValue::Text(text) => self.bits(&text),
            AttributeValue::Texts(texts) => self.list(texts, "", ""),
            AttributeValue::Relative(relative) => {
                self.list(relative.iter().flat_map(|s| s.minimal_generators()), "<", ">")
            }
            AttributeValue::Seeds(table) => self.table(table.rows().map(digits)),
        }
    }

    pub fn whole_list(&mut self, items: impl IntoIterator<Item: Display>) -> io::Result<()> {
        Text { out: self.out, whole: true, shortened: false }.list(items, "", "")
    }

    fn list(
        &mut self,
        items: impl IntoIterator<Item: Display>,
        open: &str,
        close: &str,
    ) -> io::Result<()> {
        let mut items = items.into_iter().peekable();
        if items.peek().is_none() {
            return write!(self.out, "none");
        }
        write!(self.out, "{open}")?;
        if self.whole {
            write_joined(self.out, items, ", ")?;
            return write!(self.out, "{close}");
        }
        let (mut head, mut width) = (Vec::new(), 0);
        while let Some(item) = items.next_if(|_| width < WIDTH) {
            head.push(item.to_string());
            width += head[head.len() - 1].len() + 2;
        }
        let Some((skipped, last)) = items.enumerate().last() else {
            return write!(self.out, "{}{close}", head.join(", "));
        };
        self.shortened = true;
        let shown = head[..head.len().div_ceil(3)].join(", ");
        write!(self.out, "{shown}, ..., {last}{close} ({} in all)", head.len() + skipped + 1)
    }

    fn bits(&mut self, bits: &str) -> io::Result<()> {
        if bits.is_empty() {
            write!(self.out, "none")
        } else if self.whole || bits.len() <= WIDTH {
            write!(self.out, "{bits}")
        } else {
            self.shortened = true;
            write!(self.out, "{}... ({} bits)", &bits[..WIDTH / 3], bits.len())
        }
    }

    fn table(&mut self, mut rows: impl Iterator<Item = String>) -> io::Result<()> {
        self.bits(&rows.next().unwrap_or_default())?;
        for row in rows.by_ref().take(if self.whole { usize::MAX } else { SHOWN_ROWS - 1 }) {
            write!(self.out, "\n{:NAME_WIDTH$}", "")?;
            self.bits(&row)?;
        }
        if rows.next().is_some() {
            self.shortened = true;
            write!(self.out, "\n{:NAME_WIDTH$}... ({} rows)", "", SHOWN_ROWS + 1 + rows.count())?;
        }
        Ok(())
    }
}
