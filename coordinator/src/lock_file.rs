//! Files that say who holds something. On a shared disk a lock can be local to its node, or outlive
//! it, so the holder also names its host in a file and keeps that file's time fresh. Processes take
//! turns to replace such a file.

use std::fs::{self, File, TryLockError};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::sync::Mutex;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant, SystemTime};

use anyhow::{Context, Result};
use gapcount_program::THREAD_LIMIT;
use gapcount_proto::access::read_shared;

const TOUCH_EVERY: Duration = Duration::from_secs(1);
/// Measured by watching, so the nodes' clocks need not agree.
const STALE_AFTER: Duration = Duration::from_secs(20);
/// No clock is this far off, so a file this old needs no watching.
const LONG_DEAD: Duration = Duration::from_secs(600);
/// Who holds a file this long for one change is suspended, or on a node that has died.
const TURN_WAIT: Duration = Duration::from_secs(5);

/// Locks the file, unless another has. On a disk without locks it is never taken.
pub fn is_taken(file: &File) -> bool {
    matches!(file.try_lock(), Err(TryLockError::WouldBlock))
}

/// Makes one change to an open file, or to its name, while no other process makes one.
pub fn in_turn<T>(file: &File, change: impl FnOnce() -> T) -> T {
    let began = Instant::now();
    while is_taken(file) && began.elapsed() < TURN_WAIT {
        std::thread::sleep(Duration::from_millis(2));
    }
    let outcome = change();
    let _ = file.unlock();
    outcome
}

/// Looks and removes in one turn. Otherwise a successor could put its own file there in between,
/// and lose it.
pub fn remove_if(path: &Path, is_meant: impl FnOnce() -> bool) {
    // NFS locks only a file that is open for writing.
    let opened = File::options().write(true).open(path).or_else(|_| File::open(path));
    let Ok(file) = opened else { return };
    in_turn(&file, || {
        if is_meant() && is_at(&file, path) {
            let _ = fs::remove_file(path);
        }
    });
}

pub fn is_at(file: &File, path: &Path) -> bool {
    matches!((file.metadata(), path.metadata()), (Ok(open), Ok(named)) if open.ino() == named.ino())
}

/// Keeps a file's time fresh until it is dropped.
pub struct Heartbeat {
    _alive: mpsc::Sender<()>,
}

impl Heartbeat {
    pub fn start(file: File) -> Result<Self> {
        let (alive, dropped) = mpsc::channel();
        let beat = move || {
            while dropped.recv_timeout(TOUCH_EVERY) == Err(RecvTimeoutError::Timeout) {
                // Unlike a write, this works on a full disk.
                let _ = file.set_modified(SystemTime::now());
            }
        };
        std::thread::Builder::new().name("heartbeat".into()).spawn(beat).context(THREAD_LIMIT)?;
        Ok(Self { _alive: alive })
    }
}

/// Who a file names, on its first line.
pub struct Holder {
    /// Absent if it was killed before it wrote its name, or is just about to write it.
    pub host: Option<String>,
    /// The lines that follow.
    pub rest: String,
    touched: SystemTime,
}

impl Holder {
    pub fn read(path: &Path) -> Result<Option<Self>> {
        let read = read_shared(path).with_context(|| format!("cannot read {}", path.display()));
        let Some((bytes, metadata)) = read? else { return Ok(None) };
        let text = String::from_utf8_lossy(&bytes);
        let (host, rest) = text.split_once('\n').unzip();
        let (host, rest) = (host.map(str::to_owned), rest.unwrap_or_default().to_owned());
        Ok(Some(Self { host, rest, touched: metadata.modified()? }))
    }

    /// By this machine's clock, and so only for a holder on it.
    pub fn is_fresh(&self) -> bool {
        !self.touched.elapsed().is_ok_and(|age| age > TOUCH_EVERY * 5 / 2)
    }

    pub fn is_untouched_since(&self, earlier: &Self) -> bool {
        (&self.host, self.touched) == (&earlier.host, earlier.touched)
    }

    /// Watches the file. Gives its holder if that shows a sign of life.
    pub async fn alive(&self, path: &Path, what: &str) -> Result<Option<Self>> {
        if self.touched.elapsed().is_ok_and(|age| age > LONG_DEAD) {
            return Ok(None);
        }
        if let Some(host) = &self.host {
            static SAID: Mutex<String> = Mutex::new(String::new());
            let news = format!("{host} had {what} open; waiting to see whether it still does");
            if SAID.lock().is_ok_and(|mut said| std::mem::replace(&mut *said, news.clone()) != news)
            {
                tracing::info!("{news}");
            }
        }
        let patience = if self.host.is_some() { STALE_AFTER } else { TOUCH_EVERY };
        let began = Instant::now();
        while began.elapsed() < patience {
            tokio::time::sleep(TOUCH_EVERY / 4).await;
            match Self::read(path)? {
                Some(now) if now.is_untouched_since(self) => {}
                changed => return Ok(changed),
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_removal_spares_the_file_that_a_successor_puts_there() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("owner");
        fs::write(&path, "leaving").unwrap();
        let names = |name| fs::read_to_string(&path).is_ok_and(|text| text == name);
        std::thread::scope(|scope| {
            remove_if(&path, || {
                let is_ours = names("leaving");
                scope.spawn(|| {
                    remove_if(&path, || true);
                    fs::write(&path, "successor").unwrap();
                });
                std::thread::sleep(Duration::from_millis(100));
                assert!(names("leaving"), "the successor went out of turn");
                is_ours
            });
        });
        assert!(names("successor"));
    }

    #[test]
    fn a_removal_spares_a_file_whose_turn_it_does_not_have() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("owner");
        fs::write(&path, "leaving").unwrap();
        remove_if(&path, || {
            fs::remove_file(&path).unwrap();
            fs::write(&path, "successor").is_ok()
        });
        assert_eq!(fs::read_to_string(&path).unwrap(), "successor");
        remove_if(&path, || true);
        assert!(!path.exists());
    }
}
