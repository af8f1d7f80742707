//! A file of many semigroups, read as it arrives.

use super::{List, ListKind, Options, file::TextFile, on_line, reader::Reader, whole};
use crate::Error;
use std::path::Path;

pub struct Each {
    file: TextFile,
    reader: Reader,
}

impl Each {
    pub fn open(path: &Path, options: &Options) -> Result<Self, Error> {
        let (mut file, mut reader) = (TextFile::open(path)?, Reader::new(options));
        reader.is_each = true;
        // `list --format gaps` prints N as an empty line, and then 1. Other empty lines mean nothing.
        match file.line()?.as_deref() {
            Some("") if options.kind == Some(ListKind::Gaps) => {
                let second = file.line()?;
                refuse!(if second.as_ref().is_some_and(|line| line != "1"),
                    "line 1 is empty, and so may be the gaps of N; write [] there, or remove it");
                ["[]"]
                    .into_iter()
                    .chain(second.as_deref())
                    .try_for_each(|line| reader.feed(line))?;
            }
            first => reader.feed(first.unwrap_or(""))?,
        }
        Ok(Self { file, reader })
    }

    /// The next list. `before_wait` is called whenever the file may have nothing more yet.
    pub fn next(
        &mut self,
        mut before_wait: impl FnMut() -> Result<(), Error>,
    ) -> Result<Option<List>, Error> {
        loop {
            while let Some((list, has_label)) = self.reader.rows.pop_front() {
                let line = list.line;
                let list = whole::flat(list).map_err(|error| on_line(line, error))?;
                // `semigroups := [];` is a list of no lists.
                if !has_label || list.kind.is_some() || !list.numbers.is_empty() {
                    return Ok(Some(list));
                }
            }
            if self.file.may_wait() {
                before_wait()?;
            }
            let Some(line) = self.file.line()? else { return self.reader.finish().map(|()| None) };
            self.reader.feed(&line)?;
        }
    }
}
