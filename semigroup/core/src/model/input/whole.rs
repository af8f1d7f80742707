//! A whole text as one list of numbers or of points.

use super::{List, ListKind, Options, cells, check_length, reader::Reader, spelling};
use crate::Error;

/// A list of numbers as written: in any order, with repeats and zeros, perhaps empty.
pub fn numbers(text: &str, options: &Options) -> Result<List, Error> {
    let mut lists = read(text, options, false)?;
    let numbers = lists.iter_mut().flat_map(|list| std::mem::take(&mut list.numbers)).collect();
    Ok(List { numbers, ..lists.swap_remove(0) })
}

/// Points of one dimension, and what the text says that they are. Bare numbers are one point,
/// unless the `dimension` is 1.
pub fn points(
    text: &str,
    options: &Options,
    dimension: Option<usize>,
) -> Result<(Vec<Vec<u64>>, Option<ListKind>), Error> {
    let lists = read(text, options, true)?;
    let List { numbers, kind, .. } = &lists[0];
    let has_tail = lists.iter().any(|list| list.from.is_some());
    refuse!(if has_tail || *kind > Some(ListKind::Gaps), "give generators or gaps, as points");
    if lists.len() == 1 && (dimension == Some(1) || numbers.is_empty()) {
        return Ok((numbers.chunks(1).map(<[u64]>::to_vec).collect(), *kind));
    }
    for (place, list) in (1..).zip(&lists) {
        let (first, this) = (numbers.len(), list.numbers.len());
        refuse!(if first != this || this == 0,
            "mixed dimensions: point 1 has {first} coordinates, and point {place} has {this}");
    }
    Ok((lists.iter().map(|list| list.numbers.clone()).collect(), *kind))
}

/// Rows belong together if each is one number or point, or if commas carry each on to the next.
fn read(text: &str, options: &Options, of_points: bool) -> Result<Vec<List>, Error> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let mut reader = Reader::new(options, of_points);
    let is_object = cells::is_json(&text) && cells::json(&text).is_ok();
    reader.is_one_line = is_object || !text.trim().contains('\n');
    let lines =
        if reader.is_one_line { vec![text.trim_matches('\n')] } else { text.lines().collect() };
    let each = if of_points { "give one at a time" } else { "read them with --each" };
    let several = format!("may be one list or several; put one list in brackets, or {each}");
    let (mut lists, mut length) = (Vec::<List>::new(), 0);
    let (mut are_items, mut are_carried, mut ends_in_comma) = (true, true, true);
    // In a spreadsheet's rows, which have equally many commas, a last one only ends an empty cell.
    let (mut commas, mut is_ragged, mut has_rows) = (None, false, false);
    for line in lines {
        reader.feed(line)?;
        let (row, Some(list)) = (&reader.lists, reader.lists.front()) else { continue };
        refuse!(if row.len() > 1 && !of_points,
            "the brackets make several lists; `semigroup info --each` reads several semigroups, \
             and `semigroup gns info` reads points");
        let body = spelling::split_comment(line).0.trim();
        are_carried &= std::mem::replace(&mut ends_in_comma, body.ends_with(','));
        is_ragged |= *commas.get_or_insert(body.matches(',').count()) != body.matches(',').count();
        are_items &= row.len() == 1 && (of_points || list.numbers.len() == 1);
        if let Some(first) = lists.first() {
            let is_alike = list.from.is_none() && list.kind.or(first.kind) == first.kind;
            let is_new = list.has_label || list.is_bracketed != first.is_bracketed;
            let is_whole = list.is_bracketed && !of_points;
            refuse!(if !is_alike || is_new || is_whole || !(are_items || are_carried),
                "line {}: the rows {several}", list.line);
            has_rows = true;
        }
        length += row.iter().map(|list| list.numbers.len()).sum::<usize>();
        check_length(length)?;
        lists.extend(reader.lists.drain(..));
    }
    reader.finish()?;
    refuse!(if lists.is_empty(), "there are no numbers; give a list of integers, or [] for none");
    refuse!(if has_rows && !are_items && (ends_in_comma || !is_ragged), "the rows {several}");
    Ok(lists)
}
