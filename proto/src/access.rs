//! The access file: where the coordinator is, how to recognise it, and the token that it asks for.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::os::unix::fs::{MetadataExt, fchown};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

/// The name in every coordinator's certificate. Workers pin the certificate itself, so the name of
/// the machine does not matter.
pub const SERVER_NAME: &str = "gapcount";

/// The cure for an access file that is missing or wrong.
pub const HOW_TO_GET_ACCESS: &str = "copy access.json from the coordinator's state directory \
    (~/.gapcount, or its GAPCOUNT_HOME) to the same place here, or name the copy with --access-file";

/// The contents of `access.json`. It has no `Debug`, so that the token cannot reach a log.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Access {
    pub token: String,
    /// In PEM.
    pub certificate: String,
    /// Absent after a clean stop.
    #[serde(default)]
    pub coordinator: Option<Location>,
    /// The jobs finished here, latest last, for workers that come after the coordinator has gone.
    #[serde(default)]
    pub finished: Vec<FinishedJob>,
    /// The database, without credentials, if the last coordinator served a queue.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub queue: Option<String>,
    /// The name that that database holds. Another machine can have another file at the same path.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub queue_store: Option<String>,
}

/// Where a coordinator listens.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Location {
    pub host: String,
    /// For other machines.
    pub address: String,
    /// For the coordinator's own machine, which may not resolve its own name.
    pub local_address: String,
    pub http_address: String,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct FinishedJob {
    pub job: String,
    pub run: String,
    /// When a coordinator last announced it, in Unix milliseconds.
    pub announced: u64,
    /// Why it can have no result, or empty.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub failure: String,
    /// It was one of a queue, so its end is no reason for workers to leave.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub was_queued: bool,
}

impl Access {
    /// Reads the file, or gives `None` if there is none.
    pub fn read(path: &Path) -> Result<Option<Access>> {
        let read = read_shared(path).with_context(|| format!("cannot read {}", path.display()));
        let Some((bytes, _)) = read? else { return Ok(None) };
        let json = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
        // The parser's own message can quote the file, and so the token.
        serde_json::from_slice(json).map(Some).map_err(|error| {
            anyhow::anyhow!(
                "{} is not an access file (it goes wrong at line {})",
                path.display(),
                error.line()
            )
        })
    }

    pub fn write(&self, path: &Path) -> Result<()> {
        write_private(path, &serde_json::to_vec_pretty(self)?)
    }

    /// The coordinator's address as seen from this machine.
    pub fn address(&self) -> Option<&str> {
        let location = self.coordinator.as_ref()?;
        Some(if location.host == host_name() { &location.local_address } else { &location.address })
    }
}

/// Reads a file that another node may just have made or replaced. NFS remembers a name that was
/// missing, or the file that it stood for, until the folder is opened again.
pub fn read_shared(path: &Path) -> io::Result<Option<(Vec<u8>, fs::Metadata)>> {
    let read = || {
        let (mut file, mut bytes) = (File::open(path)?, Vec::new());
        file.read_to_end(&mut bytes)?;
        Ok((bytes, file.metadata()?))
    };
    let again = |error: io::Error| match error.kind() {
        ErrorKind::NotFound | ErrorKind::StaleNetworkFileHandle => {
            drop(path.parent().map(File::open));
            read()
        }
        _ => Err(error),
    };
    match read().or_else(again) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        other => other.map(Some),
    }
}

/// Replaces a file in one step, readable by its owner alone. The owner stays the same when root
/// does this, or a service could no longer read its own file.
pub fn write_private(path: &Path, contents: &[u8]) -> Result<()> {
    let write = || -> io::Result<()> {
        let mut file = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(Path::new(".")))?;
        if let Ok(old) = fs::metadata(path)
            && rustix::process::geteuid().is_root()
            && old.uid() != file.as_file().metadata()?.uid()
        {
            fchown(&file, Some(old.uid()), Some(old.gid()))?;
        }
        file.write_all(contents)?;
        file.as_file().sync_all()?;
        file.persist(path)?;
        Ok(())
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}

/// The access file's place in a state directory.
pub fn access_file(state_directory: &Path) -> PathBuf {
    state_directory.join("access.json")
}

pub fn host_name() -> String {
    rustix::system::uname().nodename().to_string_lossy().into_owned()
}
