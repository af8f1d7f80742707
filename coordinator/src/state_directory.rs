//! The coordinator's side of the state directory: its certificate, its token and the access file.

use std::fs::{self, DirBuilder, File};
use std::io;
use std::os::unix::fs::{DirBuilderExt, FileExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use anyhow::{Context, Result, anyhow, ensure};
use gapcount_proto::access::{self, Access, FinishedJob, Location, SERVER_NAME, host_name};

use crate::lock_file::{Heartbeat, Holder, is_taken};
use crate::store::JobRow;
use crate::system::{random_text, timestamp};

const LOCK_FILE: &str = "coordinator.lock";
const IDENTITY_FILE: &str = "identity.pem";

/// A state directory that this process alone uses.
pub struct StateDirectory {
    pub access_file: PathBuf,
    /// The private key and the certificate, in PEM. Workers never need this file.
    pub identity: String,
    lock: File,
    _heartbeat: Heartbeat,
}

pub fn create(directory: &Path) -> io::Result<()> {
    DirBuilder::new().recursive(true).mode(0o700).create(directory)
}

/// Whether a coordinator wrote the access file where it is, rather than someone copied it there.
pub fn is_original(access_file: &Path) -> bool {
    access_file.with_file_name(IDENTITY_FILE).exists()
}

/// Some network disks have no locks. The database has guards of its own.
async fn lock(directory: &Path) -> Result<File> {
    let path = directory.join(LOCK_FILE);
    let open = || {
        create(directory)?;
        File::options().write(true).create(true).truncate(false).mode(0o600).open(&path)
    };
    let cannot_use = || {
        let directory = directory.display();
        format!("cannot use the state directory {directory}; set GAPCOUNT_HOME to another")
    };
    let mut file = open().with_context(cannot_use)?;
    if !is_taken(&file) {
        return Ok(file);
    }
    let is_elsewhere = |holder: &Holder| holder.host.as_ref().is_some_and(|h| *h != host_name());
    if let Some(holder) = Holder::read(&path)?.filter(is_elsewhere)
        && holder.alive(&path, "the state directory").await?.is_none()
    {
        // A network disk can keep the lock of a node that has died. A new file has none.
        fs::remove_file(&path).with_context(cannot_use)?;
        file = open().with_context(cannot_use)?;
    }
    ensure!(
        !is_taken(&file),
        "another coordinator is using {}; stop it, or give this one its own GAPCOUNT_HOME",
        directory.display()
    );
    Ok(file)
}

/// The name that the database holds, and the job that a coordinator of this directory is planning. It answers nobody
/// until it has a plan.
pub async fn job_in_planning(directory: &Path) -> Option<(String, String)> {
    let path = directory.join(LOCK_FILE);
    let holder = Holder::read(&path).ok()??;
    let (database, job) = holder.rest.strip_suffix('\n')?.rsplit_once('\n')?;
    let is_alive = match holder.host == Some(host_name()) {
        true => holder.is_fresh(),
        false => holder.alive(&path, "the state directory").await.ok()?.is_some(),
    };
    is_alive.then(|| (database.to_owned(), job.to_owned()))
}

impl StateDirectory {
    pub async fn open(path: &Path) -> Result<Self> {
        let lock = lock(path).await?;
        let heartbeat = Heartbeat::start(lock.try_clone()?)?;
        let (access_file, identity_file) = (access::access_file(path), path.join(IDENTITY_FILE));
        let existing = Access::read(&access_file)
            .map_err(|error| anyhow!("{error:#}; delete it, and a new one is made"))?;
        let identity = match (existing, fs::read_to_string(&identity_file)) {
            (Some(access), Ok(identity)) if identity.contains(&access.certificate) => identity,
            _ => create_credentials(&access_file, &identity_file)?,
        };
        let directory = Self { access_file, identity, lock, _heartbeat: heartbeat };
        directory.announce_planning(None);
        Ok(directory)
    }

    /// The lock file has this host's name, and during planning the database's name and the job.
    pub fn announce_planning(&self, planning: Option<[&str; 2]>) {
        let more = planning.map(|lines| lines.join("\n") + "\n");
        let text = format!("{}\n{}", host_name(), more.unwrap_or_default());
        // On a full disk this can fail, and then only a message is the worse for it.
        let _ = self.lock.write_all_at(text.as_bytes(), 0);
        let _ = self.lock.set_len(text.len() as u64);
    }

    /// Tells workers where to connect. `queue` is the database and the name that it holds, if its
    /// whole queue is served.
    pub fn announce_start(
        &self,
        location: Location,
        queue: Option<(String, String)>,
    ) -> Result<()> {
        update(&self.access_file, |access| {
            access.coordinator = Some(location);
            (access.queue, access.queue_store) = queue.unzip();
        })
    }

    /// Tells workers that come later that there is nothing left to do. `failure` may be empty.
    pub fn announce_finish(&self, row: &JobRow, failure: &str, was_queued: bool) {
        let (job, run, failure) = (row.name(), row.run.clone(), failure.to_owned());
        try_update(&self.access_file, |access| {
            access.finished.retain(|finished| finished.job != job);
            let announced = timestamp();
            access.finished.push(FinishedJob { job, run, announced, failure, was_queued });
        });
    }

    pub fn announce_stop(&self) {
        try_update(&self.access_file, |access| access.coordinator = None);
    }
}

/// Tells workers that a job is not finished after all.
pub fn retract_finish(access_file: &Path, row: &JobRow) {
    let name = row.name();
    let access = Access::read(access_file).ok().flatten();
    if access.is_some_and(|access| access.finished.iter().any(|finished| finished.job == name)) {
        try_update(access_file, |access| access.finished.retain(|finished| finished.job != name));
    }
}

/// A full disk must not keep a result from being printed.
fn try_update(access_file: &Path, change: impl FnOnce(&mut Access)) {
    if let Err(error) = update(access_file, change) {
        tracing::warn!("{error:#}");
    }
}

fn create_credentials(access_file: &Path, identity_file: &Path) -> Result<String> {
    let made = rcgen::generate_simple_self_signed([SERVER_NAME.to_owned()])?;
    let certificate = made.cert.pem();
    let identity = made.signing_key.serialize_pem() + &certificate;
    access::write_private(identity_file, identity.as_bytes())?;
    Access {
        token: random_text()?,
        certificate,
        coordinator: None,
        finished: Vec::new(),
        queue: None,
        queue_store: None,
    }
    .write(access_file)?;
    Ok(identity)
}

/// A running coordinator notices within a second.
pub fn replace_token(access_file: &Path) -> Result<()> {
    let token = random_text()?;
    update(access_file, |access| access.token = token)
}

fn update(access_file: &Path, change: impl FnOnce(&mut Access)) -> Result<()> {
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    let _turn = ONE_AT_A_TIME.lock();
    let mut access = Access::read(access_file)?.with_context(|| {
        format!("there is no {}; `coordinator start` makes it", access_file.display())
    })?;
    change(&mut access);
    access.write(access_file)
}
