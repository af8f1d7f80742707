//! Finds the list among named fields: a table's columns, or the keys of a record.

use super::list::{self, List};
use super::names::{self, INVARIANTS, ListKind, Meaning, OTHER_LISTS, is_in};
use super::{Options, quote, tokens};
use crate::{Error, model::invariant::Invariant};
use std::collections::HashSet;

const ASIDES: &str = "id index unnamed no nr row name label note notes comment comments remark \
    remarks date family families symmetry parent descendant children grandchildren bits order \
    ordinarization ordinary properties i t";
const CURE: &str = "choose the list's columns with --columns, call them generators or gaps, or start a title with #";

/// Of several lists the first in this order is read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    AsOptionSays,
    Generators,
    /// `g1, g2`, `a, b` or `x, y`.
    Numbered,
    OtherKind,
    Semigroup,
    LeftGenerators,
    // The rest are no lists.
    From,
    Conductor,
    Multiplicity,
    Aside,
    Unknown,
}

/// Columns that differ only in their index make one list.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Column {
    role: Role,
    kind: Option<ListKind>,
    stem: String,
    index: Option<usize>,
}

fn column(name: &str, all: &HashSet<String>, options: &Options, of_points: bool) -> Column {
    let has = |name: &str| all.contains(name);
    let name = name.trim_matches(|c: char| !c.is_alphanumeric() && c != ')');
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let mut index = name[stem.len()..].parse().ok();
    let tokens = tokens::split(stem).unwrap_or_default();
    let words = names::words(&tokens);
    let mut stem = words.join("_");
    let letters = if of_points && has("x") { "xyz" } else { "abcd" };
    if let Some(place) =
        letters.find(&stem).filter(|_| name.len() == 1 && index.is_none() && has(&letters[1..2]))
    {
        (stem, index) = (letters[..1].to_owned(), Some(place));
    }
    let mut kind = names::meaning(&tokens, true).kind();
    let is_aside = |word: &String| is_in(&[INVARIANTS, OTHER_LISTS, ASIDES], word);
    let is_indexed = stem.len() == 1 && index.is_some();
    let role = match &*stem {
        _ if kind.is_some() && kind == options.kind => Role::AsOptionSays,
        _ if kind == Some(ListKind::Generators) => Role::Generators,
        _ if kind.is_some() => Role::OtherKind,
        "" | "g" | "a" | "n" | "v" if index.is_some() => Role::Numbered,
        // `k1, k2` and `x1, x2` may be Kunz coordinates, and `e` may go on from `d`.
        _ if is_indexed && (of_points || options.kind.is_some()) => Role::Numbered,
        _ if is_indexed => Role::Unknown,
        "e" if has("d") => Role::Unknown,
        "semigroup" | "numerical_semigroup" | "s" | "point" => Role::Semigroup,
        "left_generators" if has("conductor") => Role::LeftGenerators,
        "from" => Role::From,
        "conductor" | "c" => Role::Conductor,
        "multiplicity" | "m" if !of_points => Role::Multiplicity,
        _ if words.iter().any(is_aside) || Invariant::named(&stem).is_some() => Role::Aside,
        _ => Role::Unknown,
    };
    kind = kind.or((role == Role::LeftGenerators).then_some(ListKind::Generators));
    Column { role, kind, stem, index }
}

#[derive(Default)]
pub(super) struct Table {
    pub names: Vec<String>,
    columns: Vec<Column>,
    /// The places of the list's columns, in its order.
    pub listed: Vec<usize>,
    /// How many of the names are understood, and how many are not.
    pub known: usize,
    pub unknown: usize,
}

impl Table {
    pub fn new(names: Vec<String>, options: &Options, of_points: bool) -> Self {
        let mut columns: Vec<Column> = Vec::new();
        let all = names.iter().map(|name| name.to_lowercase()).collect();
        for name in &names {
            let mut column = column(name, &all, options, of_points);
            // Columns with no name number the rows, or carry on a list that has no indices.
            match columns.last().filter(|_| name.is_empty()) {
                None if name.is_empty() => column.role = Role::Aside,
                Some(last) if last.role < Role::From && last.index.is_none() => {
                    column = last.clone()
                }
                _ => {}
            }
            columns.push(column);
        }
        let best = columns.iter().min().filter(|column| column.role < Role::From);
        let is_best = |&at: &usize| {
            best.is_some_and(|best| best.stem == columns[at].stem && best.role == columns[at].role)
        };
        let mut listed: Vec<usize> = (0..names.len()).filter(is_best).collect();
        listed.sort_by_key(|&place| columns[place].index);
        let indices: Vec<usize> = listed.iter().filter_map(|&place| columns[place].index).collect();
        if !options.columns.is_empty() {
            listed = chosen(options, &names, names.len());
        } else if indices.first() > Some(&1) || indices.windows(2).any(|p| p[1] - p[0] != 1) {
            listed.clear();
        }
        let named = names.iter().zip(&columns).filter(|(name, _)| !name.is_empty());
        let unknown = named.clone().filter(|(_, column)| column.role == Role::Unknown).count();
        Self { known: named.count() - unknown, unknown, names, columns, listed }
    }

    /// Whether it has several names, or one after an unnamed column of row numbers.
    pub fn has_columns(&self) -> bool {
        self.known + self.unknown > 1 || self.names.first().is_some_and(String::is_empty)
    }

    /// The list in a row, and what the names of its columns say that it is.
    pub fn read(&self, cells: &[String], options: &Options) -> Result<(List, Meaning), Error> {
        let is_chosen = !options.columns.is_empty();
        let listed =
            if is_chosen { &chosen(options, &self.names, cells.len()) } else { &self.listed };
        let Some(&first) = listed.iter().min() else {
            refuse!(if is_chosen, "--columns takes the columns' names, or positions from 1");
            let header = quote(&self.names.join(", "));
            refuse!("cannot tell which of the columns {header} hold the list; {CURE}");
        };
        let by_position = is_chosen && !options.names_columns();
        let last = self.names.iter().rposition(|name| !name.is_empty()).unwrap_or(0);
        let is_short = cells.len() <= last && !listed.contains(&last);
        let is_long = cells.iter().skip(self.names.len()).any(|cell| !cell.is_empty());
        refuse!(if cells.len() <= first || (!by_position && (is_short || is_long)),
            "this row does not have one cell for each column; put a list in quotes, or choose its \
             columns by position, as in --columns 2..");
        let is_total =
            |cell: &String| is_in(&["total totals total: sum mean average"], &cell.to_lowercase());
        refuse!(if cells.iter().any(is_total), "this row sums up the others; remove it");
        let mut own: Vec<_> = listed.iter().filter_map(|&place| cells.get(place)).collect();
        while own.pop_if(|cell| cell.is_empty()).is_some() {}
        let mut list = List::default();
        match own[..] {
            [cell] => list = list::parse(cell)?,
            _ => list.numbers = own.iter().map(|cell| number(cell)).collect::<Result<_, _>>()?,
        }
        let main = self.columns.get(first);
        let listed: HashSet<_> = listed.iter().collect();
        for (place, (column, cell)) in self.columns.iter().zip(cells).enumerate() {
            match column.role {
                _ if cell.is_empty() || listed.contains(&place) => {}
                Role::From => list.from = list.from.into_iter().chain([number(cell)?]).min(),
                Role::Conductor if main.is_some_and(|main| main.role == Role::LeftGenerators) => {
                    list.from = Some(number(cell)?);
                }
                _ if is_chosen => {}
                Role::Conductor => list.conductor = number(cell).ok(),
                Role::Multiplicity => list.multiplicity = number(cell).ok(),
                // A letter such as `T` may name an invariant, or else a second list.
                Role::Aside if column.stem.len() != 1 || number(cell).is_ok() => {}
                Role::Aside | Role::Unknown | Role::Numbered if list::parse(cell).is_ok() => {
                    refuse!("the column {} is not understood; {CURE}", quote(&self.names[place]));
                }
                _ => {}
            }
        }
        Ok((list, main.and_then(|main| main.kind).map_or(Meaning::Silent, Meaning::Kind)))
    }
}

fn number(cell: &str) -> Result<u64, Error> {
    match list::parse(cell)?.numbers[..] {
        [number] => Ok(number),
        _ => refuse!("the cell {} is not one whole number; correct it", quote(cell)),
    }
}

/// The places that `--columns` stands for in a row of `width` cells.
fn chosen(options: &Options, names: &[String], width: usize) -> Vec<usize> {
    let places = |column: &str| {
        if column.contains(char::is_alphabetic) {
            return names
                .iter()
                .position(|name| name.eq_ignore_ascii_case(column))
                .map(|at| at..at + 1);
        }
        let (first, last) = column.split_once("..").unwrap_or((column, column));
        let first = first.parse::<usize>().ok()?.checked_sub(1)?;
        let last = if last.is_empty() { width } else { last.parse().ok()? };
        Some(first..last.min(width).max(first + 1))
    };
    let all: Option<Vec<_>> = options.columns.iter().map(|column| places(column.trim())).collect();
    all.into_iter().flatten().flatten().collect()
}
