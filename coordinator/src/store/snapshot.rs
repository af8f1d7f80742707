//! Reading a SQLite file whose owner does not answer. The owner may be dead or only suspended, so
//! the reader takes a copy, and leaves the file, its log and its owner file as they are.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use anyhow::{Context, Result};
use tempfile::TempDir;

use crate::system::private_folder;

pub struct Snapshot {
    pub path: PathBuf,
    _folder: TempDir,
}

fn with_log(database: &Path) -> [PathBuf; 2] {
    let mut log = database.as_os_str().to_owned();
    log.push("-wal");
    [database.to_owned(), log.into()]
}

/// Opening a file makes NFS look at it afresh.
fn version(path: &Path) -> Option<(u64, SystemTime)> {
    let metadata = fs::File::open(path).and_then(|file| file.metadata()).ok()?;
    Some((metadata.len(), metadata.modified().ok()?))
}

impl Snapshot {
    /// `None` if the owner wrote meanwhile.
    pub fn take(database: &Path) -> Result<Option<Self>> {
        let copy = || -> io::Result<_> {
            let folder = private_folder(&std::env::temp_dir())?;
            let (files, path) = (with_log(database), folder.path().join("snapshot.sqlite"));
            let versions = || files.each_ref().map(|file| version(file));
            let before = versions();
            for (file, copy) in files.iter().zip(with_log(&path)) {
                match fs::File::open(file) {
                    Err(error) if error.kind() == ErrorKind::NotFound => {}
                    file => drop(io::copy(&mut file?, &mut fs::File::create(copy)?)?),
                }
            }
            Ok((versions() == before).then_some(Self { path, _folder: folder }))
        };
        copy().context("it is in use, and cannot be copied; set TMPDIR to a folder with room")
    }
}
