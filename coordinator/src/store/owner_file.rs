//! Keeps two nodes from opening one SQLite file on a shared disk.

use std::fs::File;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use gapcount_proto::access::{host_name, read_shared};
use rustix::io::Errno;
use rustix::process::{Flock, FlockType, Pid, fcntl_getlk, test_kill_process};

use super::fatal::{Fatal, IN_USE};
use crate::lock_file::{Heartbeat, Holder, in_turn, is_at, remove_if};

/// An NFS 4 server keeps a dead node's locks for its lease, which is 90 s by default.
const DEAD_NODES_LOCK_WAIT: Duration = Duration::from_secs(120);
/// An owner that shows signs of life for longer is no command that will soon be done.
const LONGEST_TURN: Duration = Duration::from_secs(3);

pub struct OwnerFile {
    database: PathBuf,
    file: File,
    /// The host, the process and the token, a line each. The database's name may follow.
    contents: String,
    _heartbeat: Heartbeat,
}

/// What stood in the way of a claim.
pub enum Predecessor {
    None,
    /// SQLite's own lock tells at once whether it is alive.
    OnThisHost,
}

fn path_beside(database: &Path) -> PathBuf {
    database.with_added_extension("owner")
}

fn token_of(holder: &Holder) -> Option<String> {
    holder.rest.lines().nth(1).map(str::to_owned)
}

/// A suspended owner is as silent as a dead one, but keeps its lock. Gives the owner if it wakes.
///
/// Closing a file drops every lock that the process has on it, so this is not for one that has any.
async fn outlast_lock(
    database: &Path,
    host: &str,
    changed: impl Fn() -> Option<Holder>,
) -> Result<Option<Holder>> {
    let lock = |file: File| fcntl_getlk(&file, &Flock::from(FlockType::WriteLock)).ok()?;
    let (began, mut has_said) = (Instant::now(), false);
    while changed().is_none() && File::open(database).ok().and_then(lock).is_some() {
        ensure!(
            began.elapsed() < DEAD_NODES_LOCK_WAIT,
            "a coordinator on {host} is silent, and still has its lock; if it is suspended, resume \
             it. If its node is down, `coordinator backup` makes a copy to go on from"
        );
        if !std::mem::replace(&mut has_said, true) {
            tracing::info!("waiting for the disk to drop the lock of {host}");
        }
        tokio::time::sleep(Duration::from_millis(250)).await;
    }
    Ok(changed())
}

impl OwnerFile {
    /// Waits out an owner on another host, and removes its file. Fails if it may be alive, and for a
    /// reader in any case. `has_lock` says that this process has SQLite's lock.
    pub async fn predecessor(
        database: &Path,
        only_reads: bool,
        has_lock: bool,
    ) -> Result<Predecessor> {
        let path = path_beside(database);
        // Who was last seen to have it, and since when.
        let mut turn = (None, Instant::now());
        loop {
            let Some(holder) = Holder::read(&path)? else { return Ok(Predecessor::None) };
            if holder.host == Some(host_name()) {
                return Ok(Predecessor::OnThisHost);
            }
            ensure!(!only_reads, "a coordinator on another host has it open; {IN_USE}");
            if turn.0 != token_of(&holder) {
                turn = (token_of(&holder), Instant::now());
            }
            let mut changed = holder.alive(&path, "the database").await?;
            if let Some(host) = holder.host.as_ref().filter(|_| changed.is_none() && !has_lock) {
                let change =
                    || Self::holder(database).filter(|now| !now.is_untouched_since(&holder));
                changed = outlast_lock(database, host, change).await?;
            }
            let Some(now) = changed else {
                // If this fails, so does the creation, with a message.
                Self::remove_if_held(database, |now| now.is_untouched_since(&holder));
                return Ok(Predecessor::None);
            };
            // Short commands may be taking turns, and ours will come.
            if let Some(host) = now.host.as_ref().filter(|_| token_of(&now) == turn.0) {
                ensure!(
                    turn.1.elapsed() < LONGEST_TURN,
                    "a coordinator on {host} is using it; {IN_USE}"
                );
            }
        }
    }

    /// Empty if it has no owner that says.
    pub fn store_name(database: &Path) -> String {
        let name = |holder: Holder| holder.rest.lines().nth(2).map(str::to_owned);
        Self::holder(database).and_then(name).unwrap_or_default()
    }

    pub fn add_store_name(&self, name: &str) -> Result<()> {
        let written = (&self.file).write_all(format!("{name}\n").as_bytes());
        // Other nodes of a network disk see nothing until this.
        let synced = written.and_then(|()| self.file.sync_data());
        synced.with_context(|| format!("cannot write {}", path_beside(&self.database).display()))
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
        Ok(Some(Self { database: database.to_owned(), file, contents, _heartbeat: heartbeat }))
    }

    pub fn check_still_ours(&self) -> Result<()> {
        let path = path_beside(&self.database);
        let cause = match read_shared(&path)? {
            Some((contents, _)) if contents.starts_with(self.contents.as_bytes()) => return Ok(()),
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
