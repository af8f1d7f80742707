//! A whole text as one list of numbers or of points.

use super::{List, ListKind, Options, cells, check_length, reader::Reader, tokens};
use crate::Error;

/// A list of numbers as written: in any order, with repeats and zeros, perhaps empty.
pub fn numbers(text: &str, options: &Options) -> Result<List, Error> {
    flat(read(text, options, false)?)
}

/// Only a column vector may hold lists.
pub(super) fn flat(list: List) -> Result<List, Error> {
    let mut list = list.unwrapped();
    for List { numbers, kind, from, .. } in std::mem::take(&mut list.lists) {
        refuse!(if numbers.len() != 1 || kind.is_some() || from.is_some(),
            "the brackets make several lists; `semigroup info --each` reads several semigroups, \
             and `semigroup gns info` reads points");
        list.numbers.extend(numbers);
    }
    Ok(list)
}

/// Points of one dimension, and what the text says that they are. Bare numbers are one point,
/// unless the `dimension` is 1.
pub fn points(
    text: &str,
    options: &Options,
    dimension: Option<usize>,
) -> Result<(Vec<Vec<u64>>, Option<ListKind>), Error> {
    let List { numbers, lists, kind, from, .. } = read(text, options, true)?.unwrapped();
    refuse!(if from.is_some() || kind > Some(ListKind::Gaps), "give generators or gaps, as points");
    let length = if dimension == Some(1) { 1 } else { numbers.len().max(1) };
    let mut points: Vec<_> = numbers.chunks(length).map(<[u64]>::to_vec).collect();
    for List { numbers, kind, from, .. } in lists {
        refuse!(if numbers.is_empty() || kind.is_some() || from.is_some(),
            "give one semigroup, with each point in one pair of brackets, as in (2,0),(3,0)");
        let (first, this) = (points.first().unwrap_or(&numbers).len(), numbers.len());
        refuse!(if first != this,
            "mixed dimensions: point 1 has {first} coordinates, and point {} has {this}", points.len() + 1);
        points.push(numbers);
    }
    Ok((points, kind))
}

/// Rows are one list if each is one item, or if commas carry each on to the next.
fn read(text: &str, options: &Options, of_points: bool) -> Result<List, Error> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let mut reader = Reader::new(options);
    let is_record = matches!(cells::record(&text), Ok(Some(_)));
    (reader.is_one_line, reader.of_points) = (is_record || !text.trim().contains('\n'), of_points);
    let lines = if reader.is_one_line { vec![text.trim()] } else { text.lines().collect() };
    let each = if of_points { "give one at a time" } else { "read them with --each" };
    let several = format!("may be one list or several; put one list in brackets, or {each}");
    let (mut whole, mut rows, mut length) = (List::default(), 0, 0);
    let (mut are_items, mut are_carried, mut ends_in_comma) = (true, true, true);
    // In a spreadsheet's rows, which have equally many commas, a last one only ends an empty cell.
    let (mut commas, mut is_ragged) = (None, false);
    for line in lines {
        reader.feed(line)?;
        let Some((mut list, has_label)) = reader.rows.pop_front() else { continue };
        let body = tokens::split_comment(line).0.trim();
        are_carried &= std::mem::replace(&mut ends_in_comma, body.ends_with(','));
        is_ragged |= *commas.get_or_insert(body.matches(',').count()) != body.matches(',').count();
        length += list.lists.iter().chain([&list]).map(|list| list.numbers.len()).sum::<usize>();
        check_length(length)?;
        if of_points && !list.numbers.is_empty() {
            list.lists.push(List { numbers: std::mem::take(&mut list.numbers), ..List::default() });
        }
        let is_point = matches!(&list.lists[..], [point] if point.lists.is_empty());
        are_items &= if of_points { is_point } else { list.numbers.len() == 1 };
        rows += 1;
        if rows == 1 {
            whole = list;
            continue;
        }
        let is_empty = |list: &List| list.numbers.is_empty() && list.lists.is_empty();
        refuse!(if is_empty(&whole) || is_empty(&list), "line {}: this row or the first has no number; fill it in or remove it", list.line);
        let is_alike = !has_label && list.from.is_none() && list.kind.or(whole.kind) == whole.kind;
        let is_alike = is_alike && whole.numbers.is_empty() == list.numbers.is_empty();
        refuse!(if !is_alike || !(are_items || are_carried), "line {}: the rows {several}", list.line);
        whole.numbers.append(&mut list.numbers);
        whole.lists.append(&mut list.lists);
    }
    reader.finish()?;
    refuse!(if rows == 0, "there are no numbers; give a list of integers, or [] for none");
    refuse!(if rows > 1 && !are_items && (ends_in_comma || !is_ragged), "the rows {several}");
    Ok(whole)
}
