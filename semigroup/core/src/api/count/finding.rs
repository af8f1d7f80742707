//! Finds the parts of a count among whatever else a file holds.

use super::part::{Label, MARK, SavedPart, damaged};
use crate::{Error, error::refuse_if, model::input};
use std::{ops::Range, path::Path};

/// Room for a part with a million keys.
const MAX_MEBIBYTES: usize = 2048;
/// With its keys sorted, a part has this many braces at most before its mark, all in its `by`.
const MOST_BRACES_BEFORE_MARK: usize = 2000;

/// The text of a file of parts. `-` is standard input.
pub fn read_part_file(file: &Path) -> Result<String, Error> {
    input::read_file_up_to(file, MAX_MEBIBYTES)
}

fn next_mark(text: &str) -> Option<usize> {
    text.find(&format!("\"{MARK}\""))
}

/// Whether it has no sign of a part, as when a shard was stopped before it printed.
pub fn lacks_parts(text: &str) -> bool {
    next_mark(text).is_none()
}

/// Gives `take` each part in `text`, with its place. Messages call the text `name`.
pub fn find_parts(
    name: &str,
    text: &str,
    mut take: impl FnMut(SavedPart, &str) -> Result<(), Error>,
) -> Result<(), Error> {
    let (mut read, mut line) = (0, 1);
    while let Some(mark) = next_mark(&text[read..]) {
        let rest = &text[read..];
        let found = object_around(rest, mark);
        let start = found.as_ref().map_or(mark, |(_, object)| object.start);
        let place = format!("{name}, line {}", line + rest[..start].matches('\n').count());
        let name_place = |error: Error| Error::usage(format!("{place}: {error}"));
        let (label, object) = found.ok_or_else(damaged).map_err(name_place)?;
        let part = label.read(&rest[object.clone()]).map_err(name_place)?;
        take(part, &place).map_err(name_place)?;
        line += rest[..object.end].matches('\n').count();
        read += object.end;
    }
    refuse_if(
        read == 0,
        format!(
            "{name} holds no part: it is empty, cut short, or not from `semigroup count --shard`"
        ),
    )
}

/// The JSON object that has the mark at `mark` among its keys.
fn object_around(text: &str, mark: usize) -> Option<(Label, Range<usize>)> {
    text[..mark].rmatch_indices('{').take(MOST_BRACES_BEFORE_MARK).find_map(|(start, _)| {
        let mut objects = serde_json::Deserializer::from_str(&text[start..]).into_iter::<Label>();
        let label = objects.next()?.ok()?;
        Some((label, start..start + objects.byte_offset()))
    })
}
