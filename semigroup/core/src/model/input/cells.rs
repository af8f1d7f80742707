//! Splits a line into cells, or a JSON object into its keys and values.

use crate::Error;
use serde_json::{Map, Value};
use std::io::{Cursor, SeekFrom};

pub(super) struct Cells {
    pub delimiter: char,
    // Building a reader costs far more than a row does, so one is given each row in turn.
    reader: csv::Reader<Cursor<String>>,
}

impl Cells {
    /// With the delimiter that `row` has.
    pub fn like(row: &str) -> Self {
        let with = |delimiter: char| {
            let mut builder = csv::ReaderBuilder::new();
            builder.delimiter(delimiter as u8).has_headers(false).flexible(true);
            Self { delimiter, reader: builder.from_reader(Cursor::default()) }
        };
        let mut found = "\t&;|,".chars().filter(|&mark| row.contains(mark)).map(with);
        let splits = |mut cells: Self| (cells.split(row).len() > 1).then_some(cells);
        found.find_map(splits).unwrap_or_else(|| with(' '))
    }

    /// Brackets keep a cell whole, as quotes do.
    pub fn split(&mut self, row: &str) -> Vec<String> {
        *self.reader.get_mut() = Cursor::new(row.to_owned());
        let mut record = csv::StringRecord::new();
        let rewound = self.reader.seek_raw(SeekFrom::Start(0), csv::Position::new());
        rewound.and_then(|()| self.reader.read_record(&mut record)).expect("a row is in memory");
        let (mut cells, mut depth) = (Vec::<String>::new(), 0);
        for piece in record.iter().filter(|piece| self.delimiter != ' ' || !piece.is_empty()) {
            match cells.last_mut() {
                Some(cell) if depth > 0 => *cell += &format!("{}{piece}", self.delimiter),
                _ => cells.push(piece.trim().to_owned()),
            }
            depth += piece.matches(['(', '[', '{', '<', '⟨']).count();
            depth = depth.saturating_sub(piece.matches([')', ']', '}', '>', '⟩']).count());
        }
        // A bracket that is never closed is part of a note, such as `e < 3`.
        if depth > 0 { record.iter().map(|cell| cell.trim().to_owned()).collect() } else { cells }
    }
}

pub(super) fn is_json(text: &str) -> bool {
    regex!(r#"^[\s\u{FEFF}]*\{\s*["'][^"']*["']\s*:"#).is_match(text)
}

pub(super) fn json(text: &str) -> Result<(Vec<String>, Vec<String>), Error> {
    let object: Map<_, _> = serde_json::from_str(text.trim_start_matches('\u{FEFF}'))
        .or_else(|cause| refuse!("this is not one JSON object ({cause}); give one a line"))?;
    Ok(object.into_iter().map(|(name, value): (_, Value)| (name, value.to_string())).unzip())
}
