//! Getting a SQLite file to ourselves, and saying why if that fails.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Result, bail, ensure};
use rustix::fs::{FlockOperation, fcntl_lock};
use rustix::io::Errno;
use sqlx::Connection;

use super::fatal::{IN_USE, sqlite_code};
use super::owner_file::{OwnerFile, Predecessor};
use super::sql::Sql;
use crate::lock_file::is_taken;

/// How long one owner's lock is waited for: a killed coordinator's goes within moments.
const LOCK_WAIT: Duration = Duration::from_secs(3);
/// A command that is just starting can slip its owner file in between our removal and our claim.
const CLAIM_TRIES: usize = 20;
const SQLITE_BUSY: i32 = 5;

/// Exclusive locking comes before the first read, so that the log needs no shared memory, which
/// network disks lack.
const LOCK: &str = "PRAGMA busy_timeout = 0; PRAGMA locking_mode = EXCLUSIVE; \
    PRAGMA synchronous = FULL; BEGIN EXCLUSIVE; ROLLBACK";

/// On a full disk, one who only reads goes without an owner file.
pub async fn open(path: &Path, token: &str, only_reads: bool) -> Result<(Sql, Option<OwnerFile>)> {
    let create = || match OwnerFile::create(path, token) {
        Err(error) if only_reads && is_full_disk(&error) => Ok(None),
        created => created,
    };
    let predecessor = OwnerFile::predecessor(path, only_reads, false).await?;
    let mut claimed = if let Predecessor::OnThisHost = predecessor { None } else { create()? };
    let sql = lock(path, token).await?;
    for _ in 0..CLAIM_TRIES {
        if claimed.as_ref().is_some_and(|file| file.check_still_ours().is_ok()) {
            return Ok((sql, claimed));
        }
        // Another has had the file meanwhile. If it is on this host, it has lost the lock to us.
        drop(claimed);
        if let Err(error) = OwnerFile::predecessor(path, only_reads, true).await {
            // See `Database::abandon`.
            std::mem::forget(sql);
            return Err(error);
        }
        OwnerFile::remove_this_hosts(path);
        claimed = create()?;
    }
    ensure!(only_reads, "another coordinator is using it; {IN_USE}");
    Ok((sql, claimed))
}

fn is_full_disk(error: &anyhow::Error) -> bool {
    let full = [ErrorKind::StorageFull, ErrorKind::QuotaExceeded, ErrorKind::FileTooLarge];
    error.downcast_ref::<io::Error>().is_some_and(|error| full.contains(&error.kind()))
}

async fn lock(path: &Path, token: &str) -> Result<Sql> {
    let (mut began, mut last_owner) = (Instant::now(), None);
    loop {
        let is_overdue = began.elapsed() > LOCK_WAIT;
        if let Some(sql) = try_lock(path, is_overdue).await? {
            return Ok(sql);
        }
        let holder = OwnerFile::holder(path);
        let owner = holder.as_ref().map(|holder| holder.rest.clone());
        if owner != last_owner {
            // Short commands are taking turns, and ours will come.
            (began, last_owner) = (Instant::now(), owner);
        } else if is_overdue {
            check_locks(try_a_lock_beside(path))?;
            ensure!(
                !holder.is_some_and(|holder| OwnerFile::is_rival(&holder, token)),
                "another coordinator is using it; {IN_USE}"
            );
            bail!("another program has it locked, such as `sqlite3` or a backup; close that");
        }
        tokio::time::sleep(Duration::from_millis(fastrand::u64(20..100))).await;
    }
}

/// `None` if it is busy. A try that fails holds a shared lock until it closes, and a crowd of those
/// would keep everyone out. So tries take turns, by a lock on the folder.
async fn try_lock(path: &Path, even_out_of_turn: bool) -> Result<Option<Sql>> {
    let folder = path.parent().and_then(|folder| File::open(folder).ok());
    if folder.as_ref().is_some_and(is_taken) && !even_out_of_turn {
        return Ok(None);
    }
    // SQLite would let everyone read a new file. Its log gets the same permissions.
    let _ = File::options().write(true).create_new(true).mode(0o600).open(path);
    let escaped: String = path.as_os_str().as_bytes().iter().map(|b| format!("%{b:02X}")).collect();
    let mut sql = Sql::connect(&format!("sqlite:{escaped}?mode=rwc")).await?;
    let Err(error) = sql.script(LOCK).await else { return Ok(Some(sql)) };
    if sqlite_code(&error) != Some(SQLITE_BUSY) {
        // See `Database::abandon`.
        std::mem::forget(sql);
        check_locks(try_a_lock_beside(path))?;
        return Err(error);
    }
    let _ = sql.connection.close().await;
    Ok(None)
}

/// SQLite reports a disk without locks as busy, or as failing.
fn try_a_lock_beside(database: &Path) -> Option<Errno> {
    let file = tempfile::tempfile_in(database.parent()?).ok()?;
    fcntl_lock(&file, FlockOperation::NonBlockingLockExclusive).err()
}

fn check_locks(failure: Option<Errno>) -> Result<()> {
    ensure!(
        !matches!(failure, Some(Errno::NOSYS | Errno::NOLCK | Errno::OPNOTSUPP)),
        "its file system has no locks, which SQLite needs; name a file on another disk with \
         --database sqlite:PATH, or use Postgres"
    );
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn a_try_for_the_lock_waits_its_turn_unless_that_is_overdue() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.sqlite");
        let suspended = File::open(folder.path()).unwrap();
        suspended.lock().unwrap();
        assert!(try_lock(&path, false).await.unwrap().is_none());
        assert!(!path.exists());
        assert!(try_lock(&path, true).await.unwrap().is_some());
    }

    #[test]
    fn only_a_disk_without_locks_is_blamed_for_having_none() {
        let folder = tempfile::tempdir().unwrap();
        assert!(check_locks(try_a_lock_beside(&folder.path().join("a.sqlite"))).is_ok());
        assert!(check_locks(Some(Errno::AGAIN)).is_ok());
        for missing in [Errno::NOSYS, Errno::NOLCK] {
            assert!(check_locks(Some(missing)).unwrap_err().to_string().contains("has no locks"));
        }
    }
}
