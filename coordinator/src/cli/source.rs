//! Where a command finds the jobs: with the running coordinator if there is one, and otherwise in
//! the database.

use std::cell::RefCell;
use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, ensure};
use gapcount::cluster::Job;
use gapcount_program::{state_directory, usage};
use gapcount_proto::access::{Access, access_file};
use gapcount_proto::client::parse_address;
use gapcount_proto::wire::{self, JobEntry, StoreId};

use super::choice::JobChoice;
use super::remote::{Remote, answer, receive_file};
use crate::catalog::entry;
use crate::state_directory::{is_original, job_in_planning};
use crate::store::{Claim, Database, JobRow, Location, Purpose, is_refusal};
use crate::system::private_folder;

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub struct DatabaseOption {
    /// postgres://USER:PASSWORD@HOST/NAME or sqlite:PATH [default: DATABASE_URL, or else a SQLite
    /// file in the state directory]
    #[arg(long, value_name = "URL")]
    database: Option<String>,
}

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub struct SourceOptions {
    #[command(flatten)]
    database: DatabaseOption,
    /// A copy of the coordinator's access file [default: access.json in the state directory]
    #[arg(long, value_name = "PATH")]
    access_file: Option<PathBuf>,
    /// The coordinator [default: the address in the access file]
    #[arg(long, value_name = "HOST:PORT", value_parser = parse_address)]
    connect: Option<String>,
}

pub struct Source {
    pub directory: PathBuf,
    pub access_file: PathBuf,
    pub location: Location,
    /// By `--database` or `DATABASE_URL`.
    pub is_named: bool,
    is_named_by_option: bool,
    /// The name that the database must hold, if it was found through the access file.
    expected_store: Option<String>,
    /// What the named database has last been found to be.
    known_store: RefCell<Option<StoreId>>,
    address: Option<String>,
}

impl DatabaseOption {
    pub fn source(&self) -> Result<Source> {
        let from_environment = || Some(std::env::var_os("DATABASE_URL")?.to_string_lossy().into());
        let url = self.database.clone().or_else(from_environment);
        let directory = state_directory()?;
        Ok(Source {
            access_file: access_file(&directory),
            location: Location::new(url.as_deref(), &directory)?,
            directory,
            is_named: url.is_some_and(|url| !url.trim().is_empty()),
            is_named_by_option: self.database.is_some(),
            expected_store: None,
            known_store: RefCell::default(),
            address: None,
        })
    }
}

impl SourceOptions {
    pub fn source(&self) -> Result<Source> {
        let mut source = Source { address: self.connect.clone(), ..self.database.source()? };
        if let Some(path) = &self.access_file {
            let access = Access::read(path).map_err(|error| usage(format!("{error:#}")))?;
            ensure!(access.is_some(), usage(format!("there is no access file {}", path.display())));
            source.access_file = path.clone();
        }
        // With no database of its own, a shell means the queue that its access file tells of.
        if !source.is_named
            && source.location.is_missing()
            && let Some(Access { queue: Some(path), queue_store, .. }) = source.access()
            && let path = PathBuf::from(path)
            && path.is_absolute()
            && path.exists()
        {
            (source.location, source.expected_store) = (Location::file(path), queue_store);
        }
        Ok(source)
    }
}

impl Source {
    pub fn access(&self) -> Option<Access> {
        Access::read(&self.access_file).ok()?
    }

    pub fn claim(&self, purpose: Purpose) -> Claim {
        Claim { purpose, may_join_other_tables: self.is_named_by_option }
    }

    /// The coordinator of the access file, unless another database than its own was named.
    pub async fn coordinator(&self) -> Option<Remote> {
        self.reach().await.ok()
    }

    /// The same, or why there is none.
    pub async fn reach(&self) -> Result<Remote> {
        let remote = self.connect().await?;
        let database = &remote.description.database;
        let uses_ours = self.uses_named_database(&remote).await?;
        ensure!(uses_ours, "the access file's coordinator uses another database, at {database}");
        Ok(remote)
    }

    /// For progress alone, which must be shown when the database is down and cannot say which it is.
    pub async fn coordinator_to_watch(&self) -> Option<Remote> {
        let remote = self.connect().await.ok()?;
        let may_be_ours =
            |error| !is_refusal(&error) && remote.description.database == self.location.to_string();
        self.uses_named_database(&remote).await.unwrap_or_else(may_be_ours).then_some(remote)
    }

    async fn connect(&self) -> Result<Remote> {
        let path = self.access_file.display();
        let access =
            Access::read(&self.access_file)?.with_context(|| format!("there is no {path}"))?;
        let address = self.address.as_deref().or(access.address());
        let address = address.with_context(|| format!("{path} says that none runs"))?;
        Remote::connect(address, &access).await.map_err(|why| anyhow!("{address}: {why}"))
    }

    async fn uses_named_database(&self, remote: &Remote) -> Result<bool> {
        let theirs = &remote.description.store;
        if self.is_named && *self.known_store.borrow() != *theirs {
            self.known_store.replace(Some(self.location.id_in_use().await?));
        }
        Ok(!self.is_named || theirs.is_some() && *self.known_store.borrow() == *theirs)
    }

    /// The job that the state directory's coordinator is planning, if that may concern this database.
    pub async fn job_in_planning(&self) -> Option<String> {
        let (store, job) = job_in_planning(&self.directory).await?;
        let is_ours = !self.is_named || self.location.id_in_use().await.ok()?.name == store;
        is_ours.then_some(job)
    }

    /// Without this, a job could go into a database that nobody serves, or a backup be of the wrong
    /// one. `absence` says why no coordinator answers.
    pub async fn require_queues_database(&self, absence: &str) -> Result<()> {
        let Some(access) = self.access().filter(|_| !self.is_named) else { return Ok(()) };
        let (location, is_original) = (&self.location, is_original(&self.access_file));
        let is_here = match (&access.queue, access.queue_store) {
            // A coordinator's own file may have been moved away, to count afresh.
            (Some(queue), _) if is_original && *queue == location.to_string() => true,
            (None, _) => is_original || !location.is_missing(),
            _ if location.is_missing() => false,
            (_, Some(store)) => Database::read(location, Database::name).await? == store,
            (Some(queue), None) => *queue == location.to_string(),
        };
        let place = access.queue.map_or("is not here".to_owned(), |queue| format!("is in {queue}"));
        ensure!(
            is_here,
            "no coordinator answers ({absence}), and its queue {place}; start `coordinator serve`, \
             or name the database with --database"
        );
        Ok(())
    }

    fn check_store(&self, name: &str) -> Result<()> {
        ensure!(
            self.expected_store.as_ref().is_none_or(|expected| expected == name),
            "no coordinator answers, and {} is not its queue's database, though it has the same \
             path; start `coordinator serve`, or name the database with --database",
            self.location
        );
        Ok(())
    }

    /// With no coordinator's help.
    pub async fn read_database<T>(
        &self,
        read: impl AsyncFnOnce(&mut Database) -> Result<T>,
    ) -> Result<T> {
        Database::read(&self.location, async |database| {
            self.check_store(&database.name().await?)?;
            read(database).await
        })
        .await
    }

    pub async fn job_list(&self) -> Result<wire::JobList> {
        match self.coordinator_to_watch().await {
            Some(mut remote) => remote.job_list().await,
            None => self.read_database(stored_list).await,
        }
    }

    pub async fn totals(&self, choice: &JobChoice) -> Result<(JobEntry, Job, wire::Totals)> {
        let Some(mut remote) = self.coordinator().await else {
            let read = async |database: &mut Database| {
                let row = choice.row(database).await?;
                let totals = database.totals(&row).await?;
                Ok((entry(&row, totals.fraction_done), row.job()?, totals))
            };
            return self.read_database(read).await;
        };
        let entry = remote.choose(choice).await?;
        let (job, request) =
            (Job::from_id(&entry.job)?, wire::GetTotalsRequest { job: entry.job.clone() });
        Ok((entry, job, answer(remote.client.get_totals(request).await)?))
    }

    /// The route of a stored job.
    pub async fn explain(&self, choice: &JobChoice) -> Result<String> {
        let entry = choice.among(self.job_list().await?.jobs, |entry| &entry.job)?;
        Ok(Job::from_id(&entry.job)?.explain())
    }

    /// For what only a job's rows can answer. A coordinator that has a SQLite file to itself sends
    /// a copy of them.
    pub async fn read<T>(
        &self,
        choice: &JobChoice,
        read: impl AsyncFnOnce(&mut Database, JobRow) -> Result<T>,
    ) -> Result<T> {
        let read_job = async |database: &mut Database| {
            let row = choice.row(database).await?;
            read(database, row).await
        };
        if let Some(mut remote) = self.coordinator().await {
            let job = remote.choose(choice).await?.job;
            if let Some((_folder, copy)) = fetch_copy(&mut remote, job).await? {
                return Database::read(&copy, read_job).await;
            }
            let database = remote.description.database;
            ensure!(
                self.is_named,
                "the running coordinator uses {database}; name it with --database"
            );
        }
        self.read_database(read_job).await
    }
}

pub async fn stored_list(database: &mut Database) -> Result<wire::JobList> {
    let rows = database.jobs_with_progress().await?;
    let jobs = rows.iter().map(|(row, done)| entry(row, *done)).collect();
    Ok(wire::JobList { jobs, crew: None })
}

/// `None` if the coordinator makes no copies.
async fn fetch_copy(
    remote: &mut Remote,
    job: String,
) -> Result<Option<(tempfile::TempDir, Location)>> {
    let cannot_keep = "cannot keep a copy of the job's rows; set TMPDIR to a folder with room";
    let folder = private_folder(&std::env::temp_dir()).context(cannot_keep)?;
    let path = folder.path().join("copy.sqlite");
    let mut file = std::fs::File::create(&path).context(cannot_keep)?;
    let reply = remote.client.copy_job(wire::JobRequest { job }).await;
    let is_copied = receive_file(reply, &mut file, cannot_keep).await?;
    Ok(is_copied.then_some((folder, Location::Sqlite(path))))
}
