//! Lists: brackets, functions, ranges and tails.

use super::names::{self, ListKind};
use super::tokens::{self, Spaced, Token, Token::*};
use super::{check_length, quote};
use crate::Error;

const ENDS: &str = "the list's end is not understood; write a range as 5..9, and every integer \
    from some point on as <14,22,23>|56, <4,9> ∪ [10,∞) or {0,4,6,8,->}";
const COLUMNS: &str = "or choose a table's columns with --columns";

/// Numbers as written, or else the lists inside one pair of brackets.
#[derive(Default)]
pub struct List {
    pub numbers: Vec<u64>,
    pub(super) lists: Vec<List>,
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
}

impl List {
    /// Without the brackets that enclose everything.
    pub(super) fn unwrapped(mut self) -> Self {
        while self.lists.len() == 1 {
            let List { numbers, lists, kind, from, .. } = self.lists.remove(0);
            let from = from.into_iter().chain(self.from).min();
            self = Self { numbers, lists, kind: kind.or(self.kind), from, ..self };
        }
        self
    }

    /// What its own brackets or functions say that it is.
    pub(super) fn notation(&self) -> Option<ListKind> {
        if let [inner] = &self.lists[..] { inner.notation().or(self.kind) } else { self.kind }
    }

    /// Gives the last list every integer from `from` on. In a union, a plain set holds members.
    fn add_tail(&mut self, from: u64, is_union: bool) -> Result<(), Error> {
        let Some(last) = self.lists.last_mut() else { refuse!("{ENDS}") };
        refuse!(if last.from.replace(from).is_some(), "{ENDS}");
        if is_union && last.notation().is_none() {
            last.numbers.push(from);
            last.kind = Some(ListKind::SmallElements);
        }
        Ok(())
    }
}

/// A list whose bracket is open.
#[derive(Default)]
struct Open {
    list: List,
    bracket: char,
    /// The `‥` or `…` that waits for its last number.
    dots: Option<char>,
    /// After an arrow, or a range that nothing may follow.
    is_complete: bool,
}

impl Open {
    fn close(self) -> Result<List, Error> {
        refuse!(if self.dots.is_some(), "{ENDS}");
        let is_mixed = !self.list.numbers.is_empty() && !self.list.lists.is_empty();
        refuse!(if is_mixed, "numbers stand beside brackets or quotes; give one list, {COLUMNS}");
        Ok(self.list)
    }

    /// Adds `end`, or the range up to it, and returns how many numbers that is.
    fn push(&mut self, end: u64) -> Result<usize, Error> {
        let numbers = &mut self.list.numbers;
        refuse!(if self.is_complete || (self.dots.is_some() && numbers.is_empty()), "{ENDS}");
        let Some(dots) = self.dots.take() else {
            numbers.push(end);
            return Ok(1);
        };
        let start = i128::from(numbers[numbers.len() - 1]);
        let stride = numbers.iter().nth_back(1).map_or(1, |&before| start - i128::from(before));
        // Only GAP's `[a, b .. z]` has a step.
        let step = if self.bracket == '[' && numbers.len() == 2 { stride } else { 1 };
        let distance = i128::from(end) - start;
        refuse!(if step == 0 || distance % step != 0 || distance / step < 0,
            "steps of {step} from {start} never reach {end}; correct the range");
        refuse!(if dots == '…' && stride > step.max(1) && distance % stride == 0,
            "{start}, ..., {end} may go in steps of 1 or of {stride}; write all the numbers");
        // NumPy prints `[3, 5, 9, ..., 70, 71]` for a list of which it leaves out the middle.
        self.is_complete = step != 1 || (dots == '…' && self.bracket == '[');
        let count = usize::try_from(distance / step).unwrap_or(usize::MAX);
        check_length(count)?;
        numbers.extend((1..=count as i128).map(|index| (start + index * step) as u64));
        Ok(count)
    }
}

/// Is fed a line at a time, since a list in brackets may take any number of lines.
#[derive(Default)]
pub(super) struct Parser {
    outermost: Open,
    open: Vec<Open>,
    length: usize,
}

impl Parser {
    pub fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    pub fn finish(&mut self) -> Result<List, Error> {
        refuse!(if self.is_open(), "a bracket or a quote is never closed; is the list complete?");
        std::mem::take(self).outermost.close()
    }

    /// The lists that an open list of lists has so far. The last stays, to show what that is.
    pub fn take_finished(&mut self) -> Vec<List> {
        match self.open.first_mut().map(|open| &mut open.list) {
            Some(List { lists, kind: None, .. }) if lists.len() > 1 => {
                self.length = 0;
                lists.drain(..lists.len() - 1).collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn feed(&mut self, mut rest: &[Spaced], line: usize) -> Result<(), Error> {
        while !rest.is_empty() {
            let next = std::array::from_fn(|at| rest.get(at).map_or(Sign(' '), |token| token.1));
            rest = &rest[self.step(next, line)?..];
            check_length(self.length)?;
        }
        Ok(())
    }

    /// Reads the first of the `next` tokens, or several, and returns how many.
    fn step(&mut self, next: [Token; 5], line: usize) -> Result<usize, Error> {
        let in_interval = self.open.iter().any(|open| open.list.kind == Some(ListKind::Interval));
        let current = self.open.last_mut().unwrap_or(&mut self.outermost);
        let (bracket, list) = (current.bracket, &mut current.list);
        let is_first = bracket != '\0' && list.numbers.is_empty() && list.lists.is_empty();
        let closes = |sign| "()[]{}<>\"\"".as_bytes().chunks(2).any(|p| p == [bracket as u8, sign]);
        match next {
            [Number(whole), ..] if in_interval => list.numbers.extend([whole, 1]),
            [Word(word), ..] if in_interval && word.contains('/') => {
                word.splitn(2, '/')
                    .try_for_each(|term| current.push(tokens::integer(term)?).map(drop))?;
            }
            [Number(number), ..] => self.length += current.push(number)?,
            [Word("np.int64"), Sign('('), Number(number), Sign(')'), _] => {
                return current.push(number).map(|_| 4);
            }
            [Word("and"), Number(_), Sign(_), ..] if !list.numbers.is_empty() => {}
            [Word(name), Sign(opening @ ('(' | '[')), ..]
                if let Some(kind) = names::function(name) =>
            {
                return self.open(opening, kind, line).map(|()| 2);
            }
            [Word(name), Sign('('), ..] => {
                refuse!("the function {} is not read; give generators or gaps", quote(name));
            }
            [Word(word), after, ..] if is_first && let Some(kind) = names::argument(word) => {
                list.kind = Some(kind);
                return Ok(1 + usize::from(after == Sign('=')));
            }
            [Sign(sign), ..] if sign.is_ascii() && closes(sign as u8) => {
                let closed = self.open.pop().unwrap_or_default().close()?;
                self.open.last_mut().unwrap_or(&mut self.outermost).list.lists.push(closed);
            }
            [Sign('<'), ..] => self.open('<', Some(ListKind::Generators), line)?,
            [Sign(opening @ ('(' | '[' | '{' | '"')), ..] => self.open(opening, None, line)?,
            [Sign('∅'), ..] => list.lists.push(List { line, ..List::default() }),
            [Sign(dots @ ('‥' | '…')), ..] if current.dots.is_none() => {
                current.dots = Some(dots)
            }
            [Sign('→'), ..] if !list.numbers.is_empty() && list.numbers.is_sorted() => {
                list.from = list.numbers.last().copied();
                list.kind = list.kind.or(Some(ListKind::SmallElements));
                current.is_complete = true;
            }
            [Sign('|'), Sign('|'), ..] => {}
            [Sign('|'), Number(c), ..] => return list.add_tail(c, false).map(|()| 2),
            [Sign('|'), Sign('{'), Number(c), Sign('}'), _] => {
                return list.add_tail(c, false).map(|()| 4);
            }
            [Sign('∪'), Sign('[' | '{'), Number(c), Sign('∞' | '→'), Sign(')' | '[' | '}')] =>
            {
                return list.add_tail(c, true).map(|()| 5);
            }
            [Sign(')' | ']' | '}' | '>'), ..] => {
                refuse!("a closing bracket has no opening one; is the list complete?")
            }
            [Sign('='), ..] | [Word(_), Sign('='), ..] => {
                refuse!("a second label starts here; give one list or JSON object a line")
            }
            [Word(word), ..] => self.length += current.push(tokens::integer(word)?)?,
            [Sign(_), ..] => refuse!("{ENDS}"),
        }
        Ok(1)
    }

    fn open(&mut self, bracket: char, kind: Option<ListKind>, line: usize) -> Result<(), Error> {
        refuse!(if self.open.len() == 16, "there are too many brackets; give a plain list");
        let list = List { kind, line, ..List::default() };
        self.open.push(Open { list, bracket, ..Open::default() });
        Ok(())
    }
}

/// Refuses numbers whose separators differ, since they may be a table's cells, decimals or
/// thousands. If the user has `said` what they are, a space is as good as a comma.
pub(super) fn check_separators(tokens: &[Spaced], said: bool) -> Result<(), Error> {
    let space = if said { ',' } else { ' ' };
    let mark = |text: &str| ";,\t".chars().find(|&mark| text.contains(mark)).unwrap_or(space);
    let is_1000 = |pair: &[Spaced]| matches!(pair, [(_, Number(..100)), (",", Number(100..1000))]);
    for run in tokens.split(|token| !matches!(token.1, Number(_))) {
        let may_have_thousands = run.windows(2).any(is_1000);
        for &(text, _) in run.iter().skip(1) {
            refuse!(if text.matches([',', ';']).count() > 1,
                "a number is missing between two separators; add it, or remove one of them");
            refuse!(if mark(text) != mark(run[1].0) || (may_have_thousands && text != ","),
                "the separators differ, so these may be several lists, decimals or thousands; \
                 use one kind of separator, {COLUMNS}");
        }
    }
    Ok(())
}

/// The list in one cell of a table.
pub(super) fn parse(cell: &str) -> Result<List, Error> {
    let (tokens, mut parser) = (tokens::split(tokens::split_comment(cell).0)?, Parser::default());
    check_separators(&tokens, false)?;
    parser.feed(&tokens, 0)?;
    parser.finish()
}
