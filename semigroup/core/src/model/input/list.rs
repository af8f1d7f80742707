//! Lists: brackets, functions, ranges and tails.

use super::tokens::{self, Token};
use super::words::{self, ListKind};
use super::{check_length, quote};
use crate::Error;

const ENDS: &str = "the list's end is not understood; write a range as 5..9, and every integer \
    from some point on as <14,22,23>|56, <4,9> ∪ [10,∞) or {0,4,6,8,->}";
const COLUMNS: &str = "or choose a table's columns with --columns";

/// Numbers as written, with no brackets among them.
#[derive(Default)]
pub struct List {
    pub numbers: Vec<u64>,
    pub kind: Option<ListKind>,
    /// The 56 of `<14,22,23>|56`.
    pub from: Option<u64>,
    /// The 3 of `Ap(S,3)`.
    pub modulus: Option<u64>,
    /// What other columns of its row say of the semigroup.
    pub multiplicity: Option<u64>,
    pub conductor: Option<u64>,
    /// Counted from 1.
    pub line: usize,
    pub(super) has_label: bool,
    pub(super) is_bracketed: bool,
}

/// Is fed a line at a time, since brackets may hold any number of lines. Each innermost pair of
/// brackets gives a list.
#[derive(Default)]
pub(super) struct Parser {
    pub of_points: bool,
    lists: Vec<List>,
    current: List,
    /// The open brackets, and what each says of the numbers in it.
    open: Vec<(char, Option<ListKind>)>,
    /// How many of them have stayed open since the last list, and between the first two.
    shared: usize,
    level: Option<usize>,
    after_closing: bool,
    /// The `‥` or `…` that waits for its last number.
    dots: Option<char>,
    /// After an arrow, or a range that nothing may follow.
    is_complete: bool,
    length: usize,
}

impl Parser {
    pub fn new(of_points: bool) -> Self {
        Self { of_points, ..Self::default() }
    }

    pub fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    /// The lists, once no bracket is open. `early` takes those that no tail can follow before that.
    pub fn take(&mut self, early: bool) -> Result<Vec<List>, Error> {
        if !self.is_open() {
            self.end_list(self.kind())?;
            return Ok(std::mem::replace(self, Self::new(self.of_points)).lists);
        }
        let count = if early { self.lists.len().saturating_sub(1) } else { 0 };
        self.length = if count > 0 { 0 } else { self.length };
        Ok(self.lists.drain(..count).collect())
    }

    /// If the user has `said` what the numbers are, a space is as good as a comma.
    pub fn feed(&mut self, tokens: &[Token], said: bool) -> Result<(), Error> {
        check_separators(tokens, said)?;
        let mut tokens = tokens.iter().peekable();
        while let Some(&Token { class, text, .. }) = tokens.next() {
            let next = tokens.peek().map_or(' ', |next| next.class);
            let numbers = &self.current.numbers;
            match class {
                '(' | '[' | '{' => self.open(class, None)?,
                '<' => self.open(class, Some(ListKind::Generators))?,
                'f' if let Some(kind) = words::function(text) => {
                    tokens.next();
                    self.open(next, kind)?;
                }
                'f' => refuse!("the function {} is not read; give generators or gaps", quote(text)),
                ')' | ']' | '}' | '>' => self.close(class)?,
                '‥' | '…' if self.dots.is_none() && !numbers.is_empty() => {
                    self.dots = Some(class)
                }
                '→' if !numbers.is_empty() && numbers.is_sorted() => {
                    (self.current.from, self.is_complete) = (numbers.last().copied(), true);
                    let own = self.open.last().and_then(|open| open.1);
                    self.current.kind = own.or(Some(ListKind::SmallElements));
                }
                '|' | '∞' if let Some(from) = tokens.next_if(|next| next.class == '0') => {
                    self.add_tail(tokens::integer(from.text)?, class == '∞')?;
                }
                _ if class == '=' || (class == 'w' && next == '=') => {
                    refuse!("a second label starts here; give one list or JSON object a line")
                }
                '"' => refuse!("numbers stand beside quotes; give one list, {COLUMNS}"),
                '0' if self.kind() == Some(ListKind::Interval) => {
                    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
                    self.push(tokens::integer(above)?)?;
                    self.push(tokens::integer(below)?)?;
                }
                '0' | 'd' | 'w' => self.push(tokens::integer(text)?)?,
                _ => refuse!("{ENDS}"),
            }
        }
        Ok(())
    }

    fn kind(&self) -> Option<ListKind> {
        self.current.kind.or(self.open.iter().rev().find_map(|open| open.1))
    }

    fn open(&mut self, bracket: char, kind: Option<ListKind>) -> Result<(), Error> {
        refuse!(if self.open.len() == 16, "there are too many brackets; give a plain list");
        refuse!(if !self.current.numbers.is_empty(), "numbers stand beside brackets; give one list, {COLUMNS}");
        self.open.push((bracket, kind));
        self.after_closing = false;
        Ok(())
    }

    fn close(&mut self, bracket: char) -> Result<(), Error> {
        let kind = self.kind();
        self.current.is_bracketed = !self.after_closing;
        let pair = (self.open.pop().unwrap_or_default().0, bracket);
        refuse!(if !matches!(pair, ('(', ')') | ('[', ']') | ('{', '}') | ('<', '>')),
            "a closing bracket has no opening one; is the list complete?");
        self.end_list(kind)?;
        self.shared = self.shared.min(self.open.len());
        Ok(())
    }

    fn end_list(&mut self, kind: Option<ListKind>) -> Result<(), Error> {
        refuse!(if self.dots.is_some(), "{ENDS}");
        if std::mem::replace(&mut self.after_closing, true) {
            return Ok(());
        }
        if self.of_points {
            refuse!(if !self.lists.is_empty() && self.shared != self.open.len(),
                "give one semigroup, with each point in one pair of brackets, as in (2,0),(3,0)");
        } else if let Some(last) = self.lists.last() {
            let is_one = self.open[..self.shared].iter().any(|open| open.1.is_some());
            let is_loose = self.shared == 0 && kind.and(last.kind).is_none();
            let is_nested = *self.level.get_or_insert(self.shared) != self.shared;
            refuse!(if is_one || is_loose || is_nested,
                "these lists may be several semigroups, a table's cells or points; give each a \
                 line and use --each, choose columns with --columns, or use `semigroup gns info`");
        }
        self.lists.push(List { kind, ..std::mem::take(&mut self.current) });
        (self.shared, self.is_complete) = (self.open.len(), false);
        self.length += usize::from(self.lists.len() > 1);
        check_length(self.length)
    }

    /// Adds `end`, or the range up to it.
    fn push(&mut self, end: u64) -> Result<(), Error> {
        refuse!(if self.after_closing, "numbers stand beside brackets; give one list, {COLUMNS}");
        refuse!(if self.is_complete, "{ENDS}");
        let numbers = &mut self.current.numbers;
        let Some(dots) = self.dots.take() else {
            numbers.push(end);
            self.length += 1;
            return check_length(self.length);
        };
        let start = i128::from(numbers[numbers.len() - 1]);
        let stride = numbers.iter().nth_back(1).map_or(1, |&before| start - i128::from(before));
        // Only GAP's `[a, b .. z]` has a step.
        let is_square = matches!(self.open[..], [.., ('[', _)]);
        let step = if is_square && numbers.len() == 2 { stride } else { 1 };
        let distance = i128::from(end) - start;
        refuse!(if step == 0 || distance % step != 0 || distance / step < 0,
            "steps of {step} from {start} never reach {end}; correct the range");
        refuse!(if dots == '…' && stride > step.max(1) && distance % stride == 0,
            "{start}, ..., {end} may go in steps of 1 or of {stride}; write all the numbers");
        // NumPy prints `[3, 5, 9, ..., 70, 71]` for a list of which it leaves out the middle.
        self.is_complete = step != 1 || (dots == '…' && is_square);
        self.length =
            self.length.saturating_add((distance / step).try_into().unwrap_or(usize::MAX));
        check_length(self.length)?;
        numbers.extend((1..=distance / step).map(|index| (start + index * step) as u64));
        Ok(())
    }

    /// Gives the last list every integer from `from` on. In a union, a plain set holds members.
    fn add_tail(&mut self, from: u64, is_union: bool) -> Result<(), Error> {
        let is_clear = self.after_closing && (self.lists.len() == 1 || self.is_open());
        let last = self.lists.last_mut().filter(|last| is_clear && last.from.is_none());
        let Some(last) = last else { refuse!("{ENDS}") };
        last.from = Some(from);
        if is_union && last.kind.is_none() {
            last.numbers.push(from);
            last.kind = Some(ListKind::SmallElements);
        }
        Ok(())
    }
}

/// Refuses numbers whose separators differ: they may be a table's cells, decimals or thousands.
fn check_separators(tokens: &[Token], said: bool) -> Result<(), Error> {
    let space = if said { ',' } else { ' ' };
    let mark = |text: &str| ";,\t".chars().find(|&mark| text.contains(mark)).unwrap_or(space);
    let is_1000 = |p: &[Token]| p[0].text.len() < 3 && p[1].before == "," && p[1].text.len() == 3;
    for run in tokens.split(|token| token.class != '0') {
        let may_have_thousands = run.windows(2).any(is_1000);
        for Token { before, .. } in run.iter().skip(1) {
            refuse!(if mark(before) != ' ' && before.matches(mark(before)).count() > 1,
                "a number is missing between two separators; add it, or remove one of them");
            refuse!(if mark(before) != mark(run[1].before) || (may_have_thousands && *before != ","),
                "the separators differ, so these may be several lists, decimals or thousands; \
                 use one kind of separator, {COLUMNS}");
        }
    }
    Ok(())
}
