//! Settles what each list is, from its notation, its label, and the titles and header above it.

use super::cells::{self, Cells};
use super::list::{List, Parser};
use super::spelling::{self, plain, split_comment};
use super::tokens::{self, Token};
use super::words::{self, ListKind, Meaning, Meaning::*};
use super::{Options, file::MAX_MEBIBYTES, on_line, quote, table::Table};
use crate::Error;
use std::collections::VecDeque;

const KINDS: &str = "call the list generators, gaps, Kunz coordinates, Apéry set or small elements";

/// What some words say of the numbers beside or below them, and how a message quotes them.
type Words = (Meaning, String);

#[derive(Default)]
pub(super) struct Reader {
    /// Whether a list of lists gives its lists before it ends.
    pub is_each: bool,
    /// Whether there is just one line, which is then no title.
    pub is_one_line: bool,
    pub lists: VecDeque<List>,
    options: Options,
    line: usize,
    has_lists: bool,
    /// The line of a title that no list has followed yet, if one must.
    waiting: Option<usize>,
    /// The start of a line that GAP has wrapped, or of a row with a line end in a cell.
    unfinished: String,
    in_quotes: bool,
    heading: Option<Words>,
    label: Option<Words>,
    table: Option<(Cells, Table)>,
    /// A title that the first row may show to be a header, its line, and whether that is likely.
    title: Option<(Cells, Table, usize, bool)>,
    /// Kept, since most JSON objects have the keys of the one before.
    keys: Table,
    parser: Parser,
}

impl Reader {
    pub fn new(options: &Options, of_points: bool) -> Self {
        Self { options: options.clone(), parser: Parser::new(of_points), ..Self::default() }
    }

    pub fn feed(&mut self, line: &str) -> Result<(), Error> {
        self.line += 1;
        self.join(line).map_err(|e| if self.is_one_line { e } else { on_line(self.line, e) })
    }

    pub fn finish(&mut self) -> Result<(), Error> {
        refuse!(if !self.unfinished.is_empty(), "the last line breaks off, or a quote is never closed");
        if let Some(line) = self.waiting {
            refuse!("line {line}: there are words but no numbers below them; put a list there");
        }
        refuse!(if self.parser.is_open(), "a bracket is never closed; is the list complete?");
        Ok(())
    }

    fn join(&mut self, line: &str) -> Result<(), Error> {
        let mut text = std::mem::take(&mut self.unfinished) + line;
        refuse!(if text.len() > MAX_MEBIBYTES << 20, "a line above never ends; close its quote");
        let is_row = self.table.is_some() && !text.starts_with('#');
        self.in_quotes ^= is_row && line.matches('"').count() % 2 == 1;
        if line.ends_with('\\') && !line.ends_with("\\\\") && split_comment(line).1.is_empty() {
            text.pop();
        } else if self.in_quotes {
            text.push(' ');
        } else {
            return self.read(&text);
        }
        self.unfinished = text;
        Ok(())
    }

    fn read(&mut self, line: &str) -> Result<(), Error> {
        let (of_points, is_new) = (self.parser.of_points, !self.parser.is_open());
        if is_new && cells::is_json(line) {
            let (names, values) = cells::json(line)?;
            if names != self.keys.names {
                self.keys = Table::new(&names, &self.options, of_points);
            }
            let (text, said) = self.keys.read(&values, &self.options)?;
            return self.read_list(&text, "", List { has_label: true, ..said });
        }
        let (body, comment) = split_comment(line);
        let text = plain(body);
        let tokens = tokens::split(&text)?;
        // In a table, `#1` names a row.
        if tokens.is_empty() && !(self.table.is_some() && comment.starts_with(char::is_numeric)) {
            return if comment.is_empty() { Ok(()) } else { self.read_title(comment, true) };
        }
        if self.table.is_none() {
            // pandas calls columns with no names 0, 1, 2, which is no list that is of any use.
            let counts = |(token, place): (&Token, u64)| token.text.parse() == Ok(place);
            let is_header = tokens.len() > 1 && tokens.iter().zip(0..).all(counts);
            let is_header =
                is_header && is_new && !(self.has_lists || of_points || self.is_one_line);
            if is_header || (is_new && !tokens::has_list(&text, &tokens)) {
                return self.read_title(body, false);
            } else if !is_new || self.has_lists || !self.start_table(body, &tokens)? {
                return self.read_list(&text, comment, List::default());
            }
        }
        let (cells, table) = self.table.as_mut().expect("other lines are read above");
        let cells = cells.split(if cells.delimiter == ' ' { body } else { line });
        let (text, said) = table.read(&cells, &self.options)?;
        refuse!(if of_points && text.ends_with(';'), "the last coordinate is missing; fill it in");
        self.read_list(&text, comment, said)?;
        refuse!(if self.parser.is_open(), "a bracket in this row is never closed; close it");
        Ok(())
    }

    fn read_title(&mut self, line: &str, is_comment: bool) -> Result<(), Error> {
        let text = plain(line);
        let meaning = match words::meaning(&text) {
            Unknown if spelling::is_command(line) => Other,
            meaning => meaning,
        };
        let is_understood = matches!(meaning, Silent | Kind(_));
        // A line such as `conductor 10` may belong to the list above it.
        let is_heading = is_understood && !(meaning == Silent && text.contains(char::is_numeric));
        refuse!(if self.has_lists && !is_comment && !is_heading,
            "{} is not a list of integers; correct it, or start the line with #", quote(line));
        if !self.has_lists && self.table.is_none() && self.read_header(line, meaning, is_comment) {
            return Ok(());
        }
        if (!is_comment && !is_understood) || (self.has_lists && matches!(meaning, Kind(_))) {
            self.waiting = Some(self.line);
        }
        if !matches!(meaning, Silent | Unknown) {
            self.heading = Some((meaning, format!("{} on line {}", quote(line), self.line)));
        }
        Ok(())
    }

    /// Whether a line of words is surely a header. One that may be is kept for the first row.
    fn read_header(&mut self, line: &str, meaning: Meaning, is_comment: bool) -> bool {
        let mut cells = Cells::like(line);
        let mut table = Table::new(&cells.split(line), &self.options, self.parser.of_points);
        let (words, is_understood) = (words::meanings(line), matches!(meaning, Silent | Kind(_)));
        let is_prose = is_understood || line.contains(':') || words.contains(&Joining);
        // Neither `left generators` nor `Kunz coordinates, genus 4` is two columns.
        let has_columns = table.width > 1
            && match cells.delimiter {
                ' ' => {
                    !is_prose && (line.trim_end().contains("  ") || words.first() == Some(&Aside))
                }
                _ => !(is_understood && line.contains(char::is_numeric)),
            };
        let is_sure =
            (has_columns && (!is_comment || table.is_understood)) || self.options.names_columns();
        if table.listed.len() > 1 || (is_sure && table.listed.len() == 1) {
            (self.table, self.waiting) = (Some((cells, table)), None);
        } else if (has_columns || !is_prose) && (!is_comment || words.contains(&Aside)) {
            table.listed.clear();
            self.title = Some((cells, table, self.line, has_columns || meaning == Other));
        }
        self.table.is_some()
    }

    /// Whether the first row is a table's: the user chose columns, or a title above it fits it.
    fn start_table(&mut self, row: &str, tokens: &[Token]) -> Result<bool, Error> {
        let columns = quote(&self.options.columns.join(","));
        refuse!(if self.options.names_columns(), "no header above has the columns {columns}");
        if !self.options.columns.is_empty() {
            self.table = Some((Cells::like(row), Table::default()));
        } else if let Some((mut cells, table, line, is_likely)) = self.title.take() {
            let width = cells.split(row).len();
            // Whatever stands right above a column of numbers is its name, or a faulty cell.
            let is_name = tokens.len() == 1 && line + 1 == self.line;
            let fits = width.min(table.width) > 1 && (is_likely || width == table.width);
            self.table = (is_name || (fits && !row.contains('='))).then_some((cells, table));
        }
        Ok(self.table.is_some())
    }

    /// `said` is what a table says of the list.
    fn read_list(&mut self, text: &str, comment: &str, said: List) -> Result<(), Error> {
        let (tokens, is_new) = (tokens::split(text)?, !self.parser.is_open());
        let (label, list) = tokens.split_at(if is_new { tokens::label_length(&tokens) } else { 0 });
        refuse!(if list.is_empty(), "there are no numbers here; give a list, or [] for none");
        refuse!(if is_new && regex!(r"^ *[,;]|^\t.*[0-9]\t").is_match(text),
            "the first cell is empty; fill it in, or choose the others with --columns 2..");
        if is_new {
            self.label = label.last().map(|last| {
                // Only a name can be passed over, and `the dual <3,5>` has none.
                let meaning = match words::meaning(&text[..list[0].start]) {
                    Letter | Unknown if last.class != '=' && label.len() > 1 => Other,
                    meaning => meaning,
                };
                (meaning, format!("the label of {}", quote(text)))
            });
        }
        // The `NaN` of `NaN,9,20` is a faulty cell, and no name.
        if let ([cell], Some((Letter | Unknown, _)), '0') = (label, &self.label, list[0].class) {
            tokens::integer(cell.text)?;
        }
        self.parser.feed(list, self.options.kind.is_some())?;
        let modulus = label.windows(2).find(|pair| (pair[0].class, pair[1].class) == ('w', '0'));
        let modulus = modulus.and_then(|pair| pair[1].text.parse().ok());
        let remark =
            (!comment.is_empty()).then(|| (words::meaning(&plain(comment)), quote(comment)));
        let header = said.kind.map(|kind| (Kind(kind), "its column or key".to_owned()));
        let option = self.options.kind.map(|kind| (Kind(kind), "the option".to_owned()));
        let all = [&self.label, &header, &remark, &self.heading, &option].map(Option::as_ref);
        let has_label = said.has_label || self.label.is_some();
        for List { numbers, kind, from, is_bracketed, .. } in self.parser.take(self.is_each)? {
            if let Some((meaning, quoted)) = &self.label {
                let is_said = kind.or(self.options.kind).is_some();
                refuse!(if *meaning == Other || (matches!(meaning, Letter | Unknown) && !is_said),
                    "{quoted} is not understood; {KINDS}, or start a title with #");
            }
            let kind = agreed(kind, all.into_iter().flatten())?;
            let (from, line) = (from.into_iter().chain(said.from).min(), self.line);
            (self.has_lists, self.waiting) = (true, None);
            // `semigroups := [];` is a list of no lists.
            if !(self.is_each && has_label && kind.is_none() && numbers.is_empty()) {
                let list =
                    List { numbers, kind, from, modulus, line, has_label, is_bracketed, ..said };
                self.lists.push_back(list);
            }
        }
        Ok(())
    }
}

/// The kind that a list's notation and all the words about it agree on.
fn agreed<'a>(
    notation: Option<ListKind>,
    all: impl Iterator<Item = &'a Words>,
) -> Result<Option<ListKind>, Error> {
    let (mut kind, mut doubt) = (notation, None);
    for (meaning, source) in all {
        match (*meaning, notation) {
            (Other | Letter, _) => doubt = Some(source),
            // Any notation for a whole semigroup may stand where generators are expected.
            (Kind(ListKind::Generators), Some(_)) => {}
            (Kind(ListKind::Gaps), Some(ListKind::FundamentalGaps)) => {}
            (Kind(said), _) => {
                let written = *kind.get_or_insert(said);
                let name = |kind| words::spaced(&format!("{kind:?}")).to_lowercase();
                refuse!(if written != said, "{source} says {}, but the list is given as {}; correct one", name(said), name(written));
            }
            _ => {}
        }
    }
    if let (None, Some(source)) = (kind, doubt) {
        refuse!(
            "{source} may say what the numbers are, and is not understood; {KINDS}, or use --holds"
        );
    }
    Ok(kind)
}
