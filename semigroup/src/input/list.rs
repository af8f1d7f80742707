//! One list of numbers or of points.

use super::data::{Content, Shape};
use super::error::InputError;
use super::groups::{self, Item, Parsed};
use super::rows::{self, Rows};
use super::tokens::{self, Bracket};
use super::{constructor, decode, layout};

/// A list of integers as written: in any order, with repeats and zeros, perhaps empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Numbers {
    pub(crate) values: Vec<u64>,
    /// The 56 of `<14,22,23>|56`.
    pub(crate) from: Option<u64>,
    pub(crate) content: Option<Content>,
    /// Never `Several`, which is refused.
    pub(crate) rows: Rows,
}

/// A list of points as written, all of one positive dimension, perhaps empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Points {
    pub(crate) points: Vec<Vec<u64>>,
    pub(crate) content: Option<Content>,
}

/// Reads one list of non-negative integers.
pub(crate) fn numbers(text: &str) -> Result<Numbers, InputError> {
    numbers_or(text, None)
}

/// The same, where the list holds what is `assumed` unless it says otherwise.
pub(crate) fn numbers_or(text: &str, assumed: Option<Content>) -> Result<Numbers, InputError> {
    let (Parsed { items, from, content, .. }, lengths) = parse(text, Shape::List)?;
    let content = content.or(assumed);
    let items: Vec<&Item> = items.iter().filter(|item| !item.is_break()).collect();
    let in_brackets = items.iter().any(|item| matches!(item, Item::Group(..)));
    let values = items.iter().map(|item| match item {
        Item::Number(value) if !in_brackets => Some(*value),
        // A column vector, or points of dimension 1.
        Item::Group(Bracket::Round | Bracket::Square, inner) => match coordinates(inner).as_deref()
        {
            Some(&[value]) => Some(value),
            _ => None,
        },
        _ => None,
    });
    let values: Vec<u64> = values.collect::<Option<_>>().ok_or_else(|| {
        InputError::new(
            "the brackets make several lists; give one list, such as 6,9,20 \
             (points such as (2,0),(3,0) are for `semigroup gns info`)",
        )
    })?;
    let rows = match content {
        None | Some(Content::Generators) => rows::of_generators(&values, &lengths),
        Some(Content::Gaps) => rows::of_marked(&values, &lengths, 1),
        Some(Content::SmallElements | Content::Apery) => rows::of_marked(&values, &lengths, 0),
        Some(
            Content::FundamentalGaps
            | Content::Interval
            | Content::Modular
            | Content::ProportionallyModular,
        ) => Rows::One,
    };
    if rows == Rows::Several {
        return Err(InputError::several());
    }
    Ok(Numbers { values, from, content, rows })
}

/// Reads a list of points. Without brackets each row is a point.
pub(crate) fn points(text: &str) -> Result<Points, InputError> {
    let (Parsed { items, enclosing, from, content }, lengths) = parse(text, Shape::Points)?;
    if !matches!(content, None | Some(Content::Generators | Content::Gaps)) {
        return Err(InputError::new(
            "this notation is for numbers; give generators or gaps as points",
        ));
    }
    if from.is_some() {
        return Err(InputError::new("a bound after the list has no meaning for points; remove it"));
    }
    let points = match coordinates(&items) {
        Some(all) if all.is_empty() => Some(Vec::new()),
        Some(all) if enclosing == Some(Bracket::Round) => Some(vec![all]),
        Some(_) => Some(bare_points(&items)?),
        None => items
            .iter()
            .filter(|item| !item.is_break())
            .map(|item| match item {
                Item::Group(_, inner) => coordinates(inner).filter(|point| !point.is_empty()),
                _ => None,
            })
            .collect(),
    };
    let points: Vec<Vec<u64>> = points.ok_or_else(|| {
        InputError::new(
            "put each point in one pair of brackets, as in (2,0),(3,0), or on a row of its own",
        )
    })?;
    if let Some(other) = points.iter().find(|point| point.len() != points[0].len()) {
        let describe = |point: &[u64]| {
            let written: Vec<String> = point.iter().take(20).map(u64::to_string).collect();
            format!("({}) has dimension {}", written.join(","), point.len())
        };
        return Err(InputError::new(format!(
            "mixed dimensions: {} but {}; give every point the same number of coordinates",
            describe(&points[0]),
            describe(other)
        )));
    }
    let in_brackets = items.iter().any(|item| matches!(item, Item::Group(..)));
    let are_gaps = content == Some(Content::Gaps);
    if in_brackets && rows::hold_several_semigroups(&points, &lengths, are_gaps) {
        return Err(InputError::new(
            "the rows look like several semigroups; give one at a time, or if they are one list, \
             put it in one pair of square brackets",
        ));
    }
    Ok(Points { points, content })
}

/// With the number of entries in each row.
fn parse(text: &str, shape: Shape) -> Result<(Parsed, Vec<usize>), InputError> {
    let text = decode::plain_characters(text);
    let parsed = layout::find_data(&text, shape).and_then(|data| {
        let mut parsed = groups::parse(&tokens::split(&data.lines, shape)?)?;
        parsed.content = match (parsed.content, data.content) {
            (Some(Content::Generators | Content::SmallElements), Some(Content::Gaps))
            | (Some(Content::Gaps), Some(Content::Generators)) => {
                return Err(InputError::new(
                    "the heading and the notation disagree on whether these are gaps or generators; \
                     write `gaps:` or `generators:` before a plain list",
                ));
            }
            (notation, heading) => notation.or(heading),
        };
        let by_lines = parsed.enclosing.is_none() && !rows::are_continued(&data.lines);
        let lengths = rows::lengths(&parsed.items, by_lines);
        Ok((parsed, lengths))
    });
    let parsed = parsed.map_err(|error| constructor::refuse_unknown(&text).unwrap_or(error));
    // A line number is noise for what was typed on the command line.
    let one_line = !text.trim_end().contains('\n');
    parsed.map_err(|error| if one_line { error.without_line() } else { error })
}

/// The numbers of `items`, unless there are brackets among them.
fn coordinates(items: &[Item]) -> Option<Vec<u64>> {
    let values = items.iter().filter(|item| !item.is_break());
    values.map(|item| if let Item::Number(value) = item { Some(*value) } else { None }).collect()
}

/// Splits bare numbers into points: at line ends, and at semicolons in `2,0; 3,0`.
fn bare_points(items: &[Item]) -> Result<Vec<Vec<u64>>, InputError> {
    let split = |at: fn(&Item) -> bool| -> Vec<Vec<u64>> {
        items.split(at).filter_map(coordinates).filter(|row| !row.is_empty()).collect()
    };
    let lines = split(|item| matches!(item, Item::LineEnd));
    let cells = split(Item::is_break);
    if cells.iter().all(|cell| cell.len() == 1) || cells.len() == lines.len() {
        Ok(lines)
    } else if lines.len() == 1 {
        Ok(cells)
    } else {
        Err(InputError::new(
            "the rows mix semicolons with commas or spaces, which may be decimal commas; \
             write whole numbers, one point a row, with one kind of separator",
        ))
    }
}
