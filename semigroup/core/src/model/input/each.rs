//! A file of many semigroups, read as it arrives.

use super::{List, ListKind, Options, file::TextFile, reader::Reader};
use crate::Error;
use std::path::Path;

pub struct Each {
    file: TextFile,
    reader: Reader,
}

impl Each {
    pub fn open(path: &Path, options: &Options) -> Result<Self, Error> {
        let (mut file, mut reader) = (TextFile::open(path)?, Reader::new(options, false));
        reader.is_each = true;
        let mut line = file.line()?;
        // `list --format gaps` prints N as an empty line, and then 1. Other empty lines mean nothing.
        if line.as_deref() == Some("") && options.kind == Some(ListKind::Gaps) {
            reader.feed("[]")?;
            line = file.line()?;
            refuse!(if line.as_ref().is_some_and(|line| line != "1"),
                "line 1 is empty, and so may be the gaps of N; write [] there, or remove it");
        }
        reader.feed(&line.unwrap_or_default())?;
        Ok(Self { file, reader })
    }

    /// The next list. `before_wait` is called whenever the file may have nothing more yet.
    pub fn next(
        &mut self,
        mut before_wait: impl FnMut() -> Result<(), Error>,
    ) -> Result<Option<List>, Error> {
        loop {
            if let Some(list) = self.reader.lists.pop_front() {
                return Ok(Some(list));
            }
            if self.file.may_wait() {
                before_wait()?;
            }
            let Some(line) = self.file.line()? else { return self.reader.finish().map(|()| None) };
            self.reader.feed(&line)?;
        }
    }
}
