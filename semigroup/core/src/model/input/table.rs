//! Finds the list among named fields: a table's columns, or the keys of a JSON object.

use super::spelling::{plain, split_comment};
use super::words::{self, ListKind, Meaning};
use super::{List, Options, quote, tokens};
use crate::{Error, model::invariant::Invariant};
use std::collections::HashSet;

const CURE: &str = "choose the list's columns with --columns, call them generators or gaps, or \
    start a title with #";

/// Of several lists the first in this order is read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    AsOptionSays,
    Generators,
    /// `g1, g2`, `a, b` or `x, y`.
    Numbered,
    OtherKind,
    Semigroup,
    // The rest are no lists.
    From,
    Conductor,
    Multiplicity,
    Aside,
    Unknown,
}

/// Columns that differ only in their index make one list.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Column {
    role: Role,
    kind: Option<ListKind>,
    stem: String,
    index: Option<usize>,
}

fn column(name: &str, has: impl Fn(&str) -> bool, options: &Options, of_points: bool) -> Column {
    let parts = regex!(r"(?s)^(.*?)[\s_.]*([0-9]*)$").captures(name);
    let (_, [stem, index]) = parts.expect("any name fits").extract();
    let letters = if of_points && has("x") { "xyz" } else { "abcd" };
    let (stem, index) = match letters.find(&name.to_lowercase()) {
        Some(place) if name.len() == 1 && has(&letters[1..2]) => (&letters[..1], Some(place)),
        _ => (stem, index.parse().ok()),
    };
    let kind = if let Meaning::Kind(kind) = words::meaning(stem) { Some(kind) } else { None };
    let is_aside = |word: &Meaning| matches!(word, Meaning::Other | Meaning::Aside);
    let is_invariant = Invariant::named(stem.trim_end_matches("(S)")).is_some();
    let is_aside = is_invariant || words::meanings(stem).iter().any(is_aside);
    let stem = stem.to_lowercase().replace(' ', "_");
    let is_indexed = stem.len() == 1 && index.is_some();
    let role = match &*stem {
        _ if kind.is_some() && kind == options.kind => Role::AsOptionSays,
        _ if kind == Some(ListKind::Generators) => Role::Generators,
        _ if kind.is_some() => Role::OtherKind,
        "" | "g" | "a" | "n" | "v" if index.is_some() => Role::Numbered,
        // `k1, k2` and `x1, x2` may be Kunz coordinates, and `e` may go on from `d`.
        _ if is_indexed && (of_points || options.kind.is_some()) => Role::Numbered,
        _ if is_indexed || (stem == "e" && has("d")) => Role::Unknown,
        "semigroup" | "numerical_semigroup" | "s" | "point" => Role::Semigroup,
        // As `eliahou` prints them, with no column of all the generators.
        "left_generators" if has("conductor") => Role::Semigroup,
        "from" => Role::From,
        "conductor" | "c" => Role::Conductor,
        "multiplicity" | "m" if !of_points => Role::Multiplicity,
        _ if is_aside || matches!(&*stem, "" | "i" | "n") => Role::Aside,
        _ => Role::Unknown,
    };
    Column { role, kind, stem, index }
}

#[derive(Default)]
pub(super) struct Table {
    pub names: Vec<String>,
    columns: Vec<Column>,
    /// The places of the list's columns, in its order.
    pub listed: Vec<usize>,
    /// Up to the last column that has a name.
    pub width: usize,
    pub is_understood: bool,
}

impl Table {
    pub fn new(names: &[String], options: &Options, of_points: bool) -> Self {
        let names: Vec<_> = names.iter().map(|name| plain(name).trim().to_owned()).collect();
        let all: HashSet<_> = names.iter().map(|n| n.to_lowercase().replace(' ', "_")).collect();
        let column = |name: &String| column(name, |name| all.contains(name), options, of_points);
        let columns: Vec<_> = names.iter().map(column).collect();
        let best = columns.iter().min().filter(|column| column.role < Role::From);
        let best = best.map(|best| (best.role, &best.stem));
        let is_best = |&at: &usize| best == Some((columns[at].role, &columns[at].stem));
        let mut listed: Vec<usize> = (0..names.len()).filter(is_best).collect();
        listed.sort_by_key(|&place| columns[place].index);
        let indices: Vec<usize> = listed.iter().filter_map(|&place| columns[place].index).collect();
        if !options.columns.is_empty() {
            listed = chosen(options, &names, names.len());
        } else if indices.first() > Some(&1) || indices.windows(2).any(|p| p[1] - p[0] != 1) {
            listed.clear();
        }
        let width = names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
        let is_understood = columns.iter().all(|column| column.role != Role::Unknown);
        Self { names, columns, listed, width, is_understood }
    }

    /// A row's list, as a line of its own, and what the header and the other cells say of it.
    pub fn read(&self, cells: &[String], options: &Options) -> Result<(String, List), Error> {
        let is_chosen = !options.columns.is_empty();
        let listed =
            if is_chosen { &chosen(options, &self.names, cells.len()) } else { &self.listed };
        let Some(&first) = listed.iter().min() else {
            refuse!(if is_chosen, "--columns takes the columns' names, or positions from 1");
            let header = quote(&self.names.join(", "));
            refuse!("cannot tell which of the columns {header} hold the list; {CURE}");
        };
        let name = |place: usize| self.names.get(place).filter(|name| !name.is_empty());
        let is_short = cells.len() < self.width && !listed.contains(&(self.width - 1));
        let is_long = (1..cells.len()).any(|at| !cells[at].is_empty() && name(at).is_none());
        let by_position = is_chosen && !options.names_columns();
        refuse!(if cells.len() <= first || (!by_position && (is_short || is_long)),
            "this row does not have one cell for each column; put a list in quotes, or choose its \
             columns by position, as in --columns 2..");
        let is_total = |cell: &String| regex!("(?i)^(totals?|sum|mean|average):?$").is_match(cell);
        refuse!(if cells.iter().any(is_total), "this row sums up the others; remove it");
        let main = self.columns.get(first);
        let is_left = main.is_some_and(|main| main.stem == "left_generators");
        let mut said = List { kind: main.and_then(|main| main.kind), ..List::default() };
        let places: HashSet<_> = listed.iter().collect();
        for (place, (column, cell)) in self.columns.iter().zip(cells).enumerate() {
            let number = || tokens::integer(plain(cell).trim());
            match column.role {
                _ if cell.is_empty() || places.contains(&place) => {}
                Role::From => said.from = Some(number()?),
                Role::Conductor if is_left => said.from = Some(number()?),
                _ if is_chosen => {}
                Role::Conductor => said.conductor = number().ok(),
                Role::Multiplicity => said.multiplicity = number().ok(),
                Role::Unknown | Role::Numbered
                    if regex!(r"^\W*[0-9][\W0-9]*$").is_match(&plain(cell)) =>
                {
                    refuse!("the column {} is not understood; {CURE}", quote(&self.names[place]));
                }
                _ => {}
            }
        }
        let own = listed.iter().filter_map(|&place| cells.get(place));
        Ok((own.map(|cell| plain(split_comment(cell).0)).collect::<Vec<_>>().join(";"), said))
    }
}

/// The places that `--columns` stands for in a row of `width` cells.
fn chosen(options: &Options, names: &[String], width: usize) -> Vec<usize> {
    let places = |column: &str| {
        if column.contains(char::is_alphabetic) {
            let place = names.iter().position(|name| name.eq_ignore_ascii_case(column))?;
            return Some(place..place + 1);
        }
        let (first, last) = column.split_once("..").unwrap_or((column, column));
        let first = first.parse::<usize>().ok()?.checked_sub(1)?;
        let last = if last.is_empty() { width } else { last.parse().ok()? };
        Some(first..last.min(width).max(first + 1))
    };
    let all: Option<Vec<_>> = options.columns.iter().map(|column| places(column.trim())).collect();
    all.into_iter().flatten().flatten().collect()
}
