//! Settles what each list is, from its notation, its label, and the titles and header above it.

use super::cells::{self, Cells, Record};
use super::list::{self, List, Parser};
use super::names::{self, ListKind, Meaning};
use super::tokens::{self, Spaced, Token::*};
use super::{Options, file::MAX_MEBIBYTES, lines, on_line, quote, table::Table};
use crate::Error;
use std::collections::VecDeque;

const KINDS: &str = "call the list generators, gaps, Kunz coordinates, Apéry set or small elements";

/// What some words say of the numbers beside or below them, and how a message quotes them.
type Words = (Meaning, String);

#[derive(Default)]
pub(super) struct Reader {
    pub options: Options,
    pub of_points: bool,
    /// Whether a list of lists is several rows.
    pub is_each: bool,
    /// Whether there is just one line, which is then no title.
    pub is_one_line: bool,
    /// The lists that are read, and whether each has a label.
    pub rows: VecDeque<(List, bool)>,
    pub line: usize,
    has_rows: bool,
    has_title: bool,
    /// The start of a line that GAP has wrapped, or of a row with a line end in a cell.
    unfinished: String,
    in_quotes: bool,
    heading: Words,
    label: Option<Words>,
    table: Option<(Cells, Table)>,
    /// A title that the first row may show to be a header, and its line.
    title: Option<(Cells, Table, usize)>,
    /// Kept, since most records have the names of the one before.
    last_record: Table,
    parser: Parser,
}

impl Reader {
    pub fn new(options: &Options) -> Self {
        Self { options: options.clone(), ..Self::default() }
    }

    pub fn feed(&mut self, line: &str) -> Result<(), Error> {
        self.line += 1;
        self.join(line).map_err(|e| if self.is_one_line { e } else { on_line(self.line, e) })
    }

    pub fn finish(&mut self) -> Result<(), Error> {
        refuse!(if !self.unfinished.is_empty(), "the last line breaks off, or a quote is never closed");
        self.parser.finish()?;
        refuse!(if self.has_title && !self.has_rows, "there are words but no numbers; give a list");
        Ok(())
    }

    fn join(&mut self, line: &str) -> Result<(), Error> {
        let mut text = std::mem::take(&mut self.unfinished) + line;
        refuse!(if text.len() > MAX_MEBIBYTES << 20, "a line above never ends; close its quote");
        let has_comment = !tokens::split_comment(line).1.is_empty();
        let is_row = self.table.is_some() && !text.starts_with('#');
        self.in_quotes ^= is_row && line.matches('"').count() % 2 == 1;
        if line.ends_with('\\') && !line.ends_with("\\\\") && !has_comment {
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
        if let Some(record) = cells::record(line)?.filter(|_| !self.parser.is_open()) {
            return self.read_record(record);
        }
        let line = tokens::plain(&line.replace(" / ", "/").replace(" \\ ", " ∖ "));
        let (body, comment) = tokens::split_comment(&line);
        // In a table a cell may hold a `#`, as the name `#1` does.
        let has_cells = self.table.is_some()
            && (!body.trim().is_empty() || comment.starts_with(char::is_numeric));
        if lines::is_decoration(if has_cells { &line } else { body }) {
            return if comment.is_empty() { Ok(()) } else { self.read_title(comment, true) };
        }
        if self.table.is_none() {
            // A spreadsheet puts a line with commas in quotes.
            let cell = body.trim_matches(tokens::is_separator);
            let is_quoted = cell.split('"').map(str::is_empty).eq([true, false, true]);
            let text = if is_quoted { cell.trim_matches('"') } else { body };
            let tokens = tokens::split(text)?;
            // pandas calls columns with no names 0, 1, 2, which is no list that is of any use.
            let counts = tokens.iter().zip(0..).all(|(token, place)| token.1 == Number(place));
            let is_header = counts && tokens.len() > 1 && !self.has_rows && !self.of_points;
            let is_new = !self.parser.is_open();
            if is_new && !self.is_one_line && (is_header || !lines::has_list(text, &tokens)) {
                return self.read_title(body, false);
            } else if !is_new || self.has_rows || !self.start_table(body, &tokens)? {
                return self.read_list(text, &tokens, comment);
            }
        }
        let (cells, table) = self.table.as_mut().expect("other lines are read above");
        let cells = cells.split(if cells.delimiter == ' ' { body } else { &line });
        let (list, meaning) = table.read(&cells, &self.options)?;
        self.push(list, &[&(meaning, "the header".into())], false)
    }

    fn read_title(&mut self, text: &str, is_comment: bool) -> Result<(), Error> {
        let tokens = tokens::split(text)?;
        let meaning = names::meaning(&tokens, true);
        let is_understood = meaning == Meaning::Silent || meaning.kind().is_some();
        refuse!(if self.has_rows && !is_comment && !is_understood,
            "{} is not a list of integers; correct it, or start the line with #", quote(text));
        self.has_title |= !is_comment && !is_understood;
        if !self.has_rows && self.table.is_none() {
            let mut cells = Cells::like(text);
            let table = Table::new(cells.split(text), &self.options, self.of_points);
            let is_spaced = cells.delimiter == ' ';
            let has_columns = table.has_columns();
            let is_sentence = (!has_columns || (is_spaced && table.listed.len() < 2))
                && (is_understood || (table.unknown > 0 && names::is_prose(&tokens)));
            let is_clear =
                table.unknown == 0 || table.listed.len() > 1 || !(is_spaced || is_comment);
            let is_header =
                self.options.names_columns() || (is_clear && has_columns && !is_sentence);
            if is_header && !table.listed.is_empty() {
                (self.table, self.has_title) = (Some((cells, table)), false);
                return Ok(());
            } else if !is_sentence && (!is_comment || (has_columns && table.known > table.unknown))
            {
                self.title = Some((cells, table, self.line));
            }
        }
        if !matches!(meaning, Meaning::Silent | Meaning::Unknown) {
            self.heading = (meaning, format!("{} on line {}", quote(text), self.line));
        }
        Ok(())
    }

    /// Whether the first row is a table's: the user chose columns, or a title above it fits it.
    fn start_table(&mut self, row: &str, tokens: &[Spaced]) -> Result<bool, Error> {
        let columns = quote(&self.options.columns.join(","));
        refuse!(if self.options.names_columns(), "no header above has the columns {columns}");
        if !self.options.columns.is_empty() {
            self.table = Some((Cells::like(row), Table::default()));
        } else if let Some((mut cells, table, line)) = self.title.take() {
            let width = cells.split(row).len();
            let fits = match tokens {
                // Whatever stands right above a column of numbers is its name, or a faulty cell.
                [(_, Number(_))] => line + 1 == self.line,
                _ if !table.has_columns() || row.contains('=') => false,
                _ => {
                    table.known > 0
                        || width == table.unknown
                        || (cells.delimiter != ' ' && width > 1)
                }
            };
            self.table = fits.then_some((cells, table));
        }
        Ok(self.table.is_some())
    }

    fn read_record(&mut self, (names, values): Record) -> Result<(), Error> {
        if names != self.last_record.names {
            self.last_record = Table::new(names, &self.options, self.of_points);
        }
        let (list, meaning) = self.last_record.read(&values, &self.options)?;
        self.push(list, &[&(meaning, "its key".into())], true)
    }

    fn read_list(&mut self, text: &str, tokens: &[Spaced], comment: &str) -> Result<(), Error> {
        let is_new = !self.parser.is_open();
        let (label, list) = tokens.split_at(if is_new { lines::label_length(tokens) } else { 0 });
        refuse!(if is_new && list.is_empty(), "there are no numbers in {}; give a list", quote(text));
        if is_new {
            let is_assigned = matches!(label, [.., (_, Sign('='))]);
            let quoted =
                label.first().map(|_| format!("the label of {}", quote(text))).unwrap_or_default();
            self.label = (!label.is_empty()).then(|| match names::meaning(label, false) {
                Meaning::Unknown if is_assigned && self.options.kind.is_some() => {
                    (Meaning::Silent, quoted)
                }
                // Only a name can be passed over, and `dual of <3,5>` has none.
                Meaning::Unknown if !is_assigned && label.len() > 1 => (Meaning::OtherList, quoted),
                meaning => (meaning, quoted),
            });
        }
        list::check_separators(list, self.options.kind.is_some())?;
        self.parser.feed(list, self.line)?;
        let mut lists = if self.is_each { self.parser.take_finished() } else { Vec::new() };
        if !self.parser.is_open() {
            let modulus = label.windows(2).find_map(|pair| match pair {
                [(_, Word(_)), (_, Number(modulus))] => Some(*modulus),
                _ => None,
            });
            let whole = List { modulus, line: self.line, ..self.parser.finish()? };
            let is_bare = |list: &List| list.notation().is_none();
            refuse!(if self.is_each && whole.lists.len() > 1 && whole.lists.iter().any(is_bare),
                "these lists may be several semigroups or a table's cells; give each a line, or \
                 choose columns with --columns");
            match if self.is_each { whole.unwrapped() } else { whole } {
                List { lists: all, kind: None, from: None, .. }
                    if self.is_each && !all.is_empty() =>
                {
                    lists.extend(all)
                }
                whole => lists.push(whole),
            }
        }
        let remark = (!comment.is_empty()).then(|| tokens::split(comment)).transpose()?;
        let remark = remark.map(|tokens| (names::meaning(&tokens, true), quote(comment)));
        let label = self.label.take();
        for list in lists {
            if let Some((meaning, quoted)) = &label {
                let is_unknown = *meaning == Meaning::Unknown && list.notation().is_none();
                refuse!(if is_unknown || *meaning == Meaning::OtherList,
                    "{quoted} is not understood; {KINDS}, or start a title with #");
            }
            self.push(list, &label.iter().chain(&remark).collect::<Vec<_>>(), label.is_some())?;
        }
        self.label = label;
        Ok(())
    }

    /// All that says what a list is must agree.
    fn push(&mut self, mut list: List, beside: &[&Words], has_label: bool) -> Result<(), Error> {
        let words = beside.iter().copied().chain([&self.heading]);
        let kinds =
            words.clone().filter_map(|(meaning, quoted)| Some((meaning.kind()?, &**quoted)));
        let notation = list.notation();
        list.kind = notation;
        for (said, source) in kinds.chain(self.options.kind.map(|kind| (kind, "the option"))) {
            let written = *list.kind.get_or_insert(said);
            // Any notation for a whole semigroup may stand where generators are expected.
            let stands_in = notation.is_some() && said == ListKind::Generators
                || (notation, said) == (Some(ListKind::FundamentalGaps), ListKind::Gaps);
            let name = |kind| names::words(&[("", Word(&format!("{kind:?}")))]).join(" ");
            refuse!(if written != said && !stands_in,
                "{source} says {}, but the list is given as {}; correct one", name(said), name(written));
        }
        for (meaning, quoted) in words {
            refuse!(if list.kind.is_none() && *meaning == Meaning::OtherList,
                "{quoted} may say what the numbers are, and is not understood; {KINDS}, or use --holds");
        }
        list.line = if list.line == 0 { self.line } else { list.line };
        self.has_rows = true;
        self.rows.push_back((list, has_label));
        Ok(())
    }
}
