//! Which program made a result.

use super::process::code_file;
use std::io::{self, BufRead, BufReader};
use std::sync::LazyLock;

/// The release and a checksum of this very program, which tells builds of one release apart.
pub fn build() -> String {
    static BUILD: LazyLock<String> = LazyLock::new(|| {
        let version = env!("CARGO_PKG_VERSION");
        checksum().map_or(version.to_owned(), |sum| format!("{version}+{sum:08x}"))
    });
    BUILD.clone()
}

fn checksum() -> io::Result<u32> {
    let file = std::fs::File::open(code_file()?)?;
    let mut program = BufReader::with_capacity(1 << 16, file);
    let mut hasher = crc32fast::Hasher::new();
    while let bytes @ [_, ..] = program.fill_buf()? {
        hasher.update(bytes);
        let length = bytes.len();
        program.consume(length);
    }
    Ok(hasher.finalize())
}
