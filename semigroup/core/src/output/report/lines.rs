//! Semigroups, one a line.

use super::mark::{self, Mark};
use super::record::{Entry, write_object};
use super::{generalized::write_line, line_format::LineFormat};
use crate::Error;
use crate::model::generalized::GeneralizedSemigroup;
use crate::{model::invariant::Semigroup, model::numerical::NumericalSemigroup};
use std::io::{self, Write};

/// Lines put together by hand: `write!` would take several times as long as a walk.
#[derive(Debug, Default)]
pub(crate) struct Lines {
    bytes: Vec<u8>,
    ends: Vec<usize>,
    /// Goes at the end of each object of JSON Lines.
    last_entry: Vec<u8>,
}

impl Lines {
    pub fn count(&self) -> usize {
        self.ends.len()
    }

    pub fn size(&self) -> usize {
        self.bytes.len()
    }

    pub fn push(&mut self, format: LineFormat, semigroup: &impl Semigroup) {
        match format {
            LineFormat::Generators => self.generators(semigroup, b' ').text("\n"),
            LineFormat::Gaps => self.gaps(semigroup, b' ').text("\n"),
            LineFormat::Gap => {
                self.text(GAP_SEPARATOR).text("NumericalSemigroup([");
                self.generators(semigroup, b',').text("])")
            }
            LineFormat::Jsonl => {
                self.text("{\"minimal_generators\":[").generators(semigroup, b',');
                self.text("],\"gaps\":[").gaps(semigroup, b',');
                self.text("],\"multiplicity\":").number(semigroup.multiplicity());
                match semigroup.conductor().checked_sub(1) {
                    Some(frobenius) => self.text(",\"frobenius\":").number(frobenius),
                    None => self.text(",\"frobenius\":-1"),
                };
                self.text(",\"conductor\":").number(semigroup.conductor());
                self.text(",\"genus\":").number(semigroup.genus());
                self.text(",\"embedding_dimension\":").number(semigroup.embedding_dimension());
                self.text(",\"type\":").number(semigroup.type_());
                self.bytes.extend_from_slice(&self.last_entry);
                self.text("}\n")
            }
        };
        self.ends.push(self.bytes.len());
    }

    pub fn push_generalized(&mut self, format: LineFormat, semigroup: &GeneralizedSemigroup) {
        self.text(if format == LineFormat::Gap { GAP_SEPARATOR } else { "" });
        write_line(&mut self.bytes, format, semigroup).expect("writing to memory does not fail");
        self.text(if format == LineFormat::Gap { "" } else { "\n" });
        self.ends.push(self.bytes.len());
    }

    fn text(&mut self, text: &str) -> &mut Self {
        self.bytes.extend_from_slice(text.as_bytes());
        self
    }

    fn number(&mut self, number: u64) -> &mut Self {
        self.number_and(number, b' ');
        self.drop_last_separator(0)
    }

    #[inline(always)]
    fn number_and(&mut self, number: u64, separator: u8) {
        let digit = |number: u64| b'0' + (number % 10) as u8;
        match number {
            0..10 => self.bytes.extend_from_slice(&[digit(number), separator]),
            10..100 => {
                self.bytes.extend_from_slice(&[digit(number / 10), digit(number), separator])
            }
            _ => self.number(number / 10).bytes.extend_from_slice(&[digit(number), separator]),
        }
    }

    fn generators(&mut self, semigroup: &impl Semigroup, separator: u8) -> &mut Self {
        let start = self.bytes.len();
        semigroup.each_generator(|generator| self.number_and(generator, separator));
        self.drop_last_separator(start)
    }

    fn gaps(&mut self, semigroup: &impl Semigroup, separator: u8) -> &mut Self {
        let start = self.bytes.len();
        semigroup.each_gap(|gap| self.number_and(gap, separator));
        self.drop_last_separator(start)
    }

    fn drop_last_separator(&mut self, start: usize) -> &mut Self {
        self.bytes.truncate(start.max(self.bytes.len().saturating_sub(1)));
        self
    }
}

/// Writes a whole list of generalized semigroups, up to the first error.
pub fn write_generalized_list(
    out: &mut dyn Write,
    format: LineFormat,
    semigroups: impl Iterator<Item = Result<GeneralizedSemigroup, Error>>,
) -> Result<(), Error> {
    let mut writer = ListWriter::new(format, out);
    for semigroup in semigroups {
        let mut line = Lines::default();
        line.push_generalized(format, &semigroup?);
        writer.write(&line, 1)?;
    }
    Ok(writer.finish()?)
}

/// A whole list that is already in memory.
pub(crate) fn render_list(
    semigroups: &[NumericalSemigroup],
    format: LineFormat,
    mark: Option<&Mark>,
) -> io::Result<String> {
    let mut lines = Lines { last_entry: mark::json_entry(mark), ..Lines::default() };
    semigroups.iter().for_each(|semigroup| lines.push(format, semigroup));
    let mut bytes = Vec::new();
    if format != LineFormat::Jsonl {
        bytes = mark::comment(mark).into_bytes();
    } else if let Some(mark) = mark.filter(|mark| semigroups.is_empty() && mark.needs_row()) {
        write_object(&mut bytes, [(mark.name(), Entry::One(mark.value()))])?;
        bytes.push(b'\n');
    }
    let mut writer = ListWriter::new(format, &mut bytes);
    writer.write(&lines, usize::MAX)?;
    writer.finish()?;
    Ok(String::from_utf8(bytes).expect("a list is UTF-8"))
}

const GAP_OPENING: &str = "semigroups := [";
/// Comes before each of GAP's lines but the first.
const GAP_SEPARATOR: &str = ",\n";

/// Writes one whole list, from any number of [`Lines`].
pub(crate) struct ListWriter<Out> {
    out: Out,
    format: LineFormat,
    pub written: usize,
}

impl<Out: Write> ListWriter<Out> {
    pub fn new(format: LineFormat, out: Out) -> Self {
        Self { out, format, written: 0 }
    }

    /// Writes the first `most` of the lines.
    pub fn write(&mut self, lines: &Lines, most: usize) -> io::Result<()> {
        let Some(&end) = lines.ends[..most.min(lines.count())].last() else { return Ok(()) };
        let mut start = 0;
        if self.format == LineFormat::Gap && self.written == 0 {
            self.out.write_all(GAP_OPENING.as_bytes())?;
            start = GAP_SEPARATOR.len();
        }
        self.written += most.min(lines.count());
        self.out.write_all(&lines.bytes[start..end])
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }

    pub fn finish(mut self) -> io::Result<()> {
        match (self.format, self.written) {
            (LineFormat::Gap, 0) => writeln!(self.out, "{GAP_OPENING}];"),
            (LineFormat::Gap, _) => self.out.write_all(b"];\n"),
            _ => Ok(()),
        }
    }
}
