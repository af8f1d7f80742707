//! From a path to text, whole or a line at a time.

use super::quote;
use crate::Error;
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::io::{self, BufReader, Read};
use std::{fs::File, path::Path};

pub(super) const MAX_MEBIBYTES: usize = 32;

/// A file as UTF-8, whatever its byte-order mark says that it was.
pub(super) struct TextFile {
    text: BufReader<Box<dyn Read>>,
    name: String,
    after_return: bool,
}

impl TextFile {
    /// The path `-` is standard input.
    pub fn open(path: &Path) -> Result<Self, Error> {
        let name = path.display().to_string();
        let name = if name.contains(char::is_control) { quote(&name) } else { name };
        let (bytes, name): (Box<dyn Read>, _) = match path == Path::new("-") {
            true => (Box::new(io::stdin()), "standard input".to_owned()),
            false => (Box::new(File::open(path).map_err(|cause| unreadable(&name, cause))?), name),
        };
        let mut decoder = DecodeReaderBytesBuilder::new();
        let text = decoder.encoding(Some(encoding_rs::UTF_8)).bom_override(true).build(bytes);
        Ok(Self { text: BufReader::new(Box::new(text)), name, after_return: false })
    }

    /// Whether the next line may have to wait for the program that writes the file.
    pub fn may_wait(&self) -> bool {
        // The first byte may be the second half of the last line's end.
        !self.text.buffer().iter().skip(1).any(|byte| b"\r\n".contains(byte))
    }

    pub fn line(&mut self) -> Result<Option<String>, Error> {
        let mut line = Vec::new();
        for byte in self.text.by_ref().bytes() {
            let byte = byte.map_err(|cause| unreadable(&self.name, cause))?;
            match (std::mem::replace(&mut self.after_return, byte == b'\r'), byte) {
                (true, b'\n') => {}
                (_, b'\r' | b'\n') => return self.checked(line, MAX_MEBIBYTES).map(Some),
                _ if line.len() > MAX_MEBIBYTES << 20 => break,
                _ => line.push(byte),
            }
        }
        (!line.is_empty()).then(|| self.checked(line, MAX_MEBIBYTES)).transpose()
    }

    fn checked(&self, text: Vec<u8>, mebibytes: usize) -> Result<String, Error> {
        let name = &self.name;
        refuse!(if text.len() > mebibytes << 20, "{name} passes the limit of {mebibytes} MiB; split it");
        refuse!(if text.contains(&0), "{name} is not a text file; save it as text or CSV in UTF-8");
        Ok(String::from_utf8(text).expect("the decoder writes UTF-8"))
    }
}

fn unreadable(name: &str, cause: io::Error) -> Error {
    Error::usage(format!("cannot read {name}: {cause}; check the path"))
}

pub fn read_file(path: &Path) -> Result<String, Error> {
    read_file_up_to(path, MAX_MEBIBYTES)
}

pub(crate) fn read_file_up_to(path: &Path, mebibytes: usize) -> Result<String, Error> {
    let (mut file, mut text) = (TextFile::open(path)?, Vec::new());
    let read = file.text.by_ref().take(((mebibytes as u64) << 20) + 1).read_to_end(&mut text);
    read.map_err(|cause| unreadable(&file.name, cause))?;
    file.checked(text, mebibytes)
}
