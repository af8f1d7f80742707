//! Keeps two nodes from opening one SQLite file on a shared disk.

use std::fs::File;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use gapcount_proto::access::{host_name, read_shared};
use rustix::io::Errno;
use rustix::process::{Pid, test_kill_process};

use super::fatal::{Fatal, IN_USE};
use crate::lock_file::{Heartbeat, Holder, in_turn, is_at, remove_if};

pub struct OwnerFile {
    database: PathBuf,
    contents: String,
    _heartbeat: Heartbeat,
}

/// What stood in the way of a claim.
pub enum Predecessor {
    None,
    /// SQLite's own lock tells at once whether it is alive.
    OnThisHost,
    /// It has stopped touching its file.
    Dead(String),
}

fn path_beside(database: &Path) -> PathBuf {
    database.with_added_extension("owner")
}

impl OwnerFile {
    /// Waits out an owner on another host, and removes its file. Fails if it is alive.
    pub async fn predecessor(database: &Path) -> Result<Predecessor> {
        let path = path_beside(database);
        let Some(mut holder) = Holder::read(&path)? else { return Ok(Predecessor::None) };
        if holder.host != Some(host_name()) {
            let Some(alive) = holder.alive(&path, "the database").await? else {
                // If this fails, so does the creation, with a message.
                Self::remove_if_held(database, |now| now.is_untouched_since(&holder));
                return Ok(holder.host.map_or(Predecessor::None, Predecessor::Dead));
            };
            holder = alive;
        }
        match holder.host.filter(|host| *host != host_name()) {
            Some(host) => bail!("a coordinator on {host} is using it; {IN_USE}"),
            None => Ok(Predecessor::OnThisHost),
        }
    }

    pub fn holder(database: &Path) -> Option<Holder> {
        Holder::read(&path_beside(database)).ok().flatten()
    }

    /// Whether the holder is a live process of this host, other than the one with this token.
    pub fn is_rival(holder: &Holder, token: &str) -> bool {
        // One that is suspended touches nothing.
        let exists = || {
            let pid = holder.rest.lines().next().and_then(|pid| pid.parse().ok());
            let pid = pid.filter(|&pid| pid > 0).and_then(Pid::from_raw);
            pid.is_some_and(|pid| test_kill_process(pid) != Err(Errno::SRCH))
        };
        !holder.rest.contains(token) && (holder.is_fresh() || exists())
    }

    /// Only for the process that has SQLite's lock, which shows that no other here is the owner.
    pub fn remove_this_hosts(database: &Path) {
        Self::remove_if_held(database, |holder| holder.host == Some(host_name()));
    }

    fn remove_if_held(database: &Path, is_meant: impl FnOnce(Holder) -> bool) {
        remove_if(&path_beside(database), || Self::holder(database).is_some_and(is_meant));
    }

    /// `None` if another was quicker.
    pub fn create(database: &Path, token: &str) -> Result<Option<Self>> {
        let path = path_beside(database);
        let contents = format!("{}\n{}\n{token}\n", host_name(), std::process::id());
        let cannot_create = || format!("cannot create {}", path.display());
        let file = match File::create_new(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => return Ok(None),
            file => file.with_context(cannot_create)?,
        };
        let start = || {
            let written = in_turn(&file, || (&file).write_all(contents.as_bytes()));
            let synced = written.and_then(|()| file.sync_all());
            Heartbeat::start(synced.and_then(|()| file.try_clone()).with_context(cannot_create)?)
        };
        let heartbeat = start().inspect_err(|_| remove_if(&path, || is_at(&file, &path)))?;
        Ok(Some(Self { database: database.to_owned(), contents, _heartbeat: heartbeat }))
    }

    pub fn check_still_ours(&self) -> Result<()> {
        let path = path_beside(&self.database);
        let cause = match read_shared(&path)? {
            Some((contents, _)) if contents == self.contents.as_bytes() => return Ok(()),
            Some(_) => Fatal::deposed(),
            None if !self.database.exists() => Fatal::Other(
                "it has been deleted or moved; put it back, or restore a backup, and start again"
                    .to_owned(),
            ),
            None => Fatal::Other(format!(
                "{} has been removed, by hand or by a coordinator that has taken it over, so this \
                 one stops",
                path.display()
            )),
        };
        Err(cause.into())
    }
}

impl Drop for OwnerFile {
    fn drop(&mut self) {
        remove_if(&path_beside(&self.database), || self.check_still_ours().is_ok());
    }
}
