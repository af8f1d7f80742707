//! Where a command finds the jobs: with the running coordinator if there is one, and otherwise in
//! the database.

use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail, ensure};
use gapcount::cluster::Job;
use gapcount_program::{state_directory, usage};
use gapcount_proto::access::{Access, access_file};
use gapcount_proto::client::{Client, connect, parse_address};
use gapcount_proto::wire;
use tonic::{Code, Status};

use super::choice::JobChoice;
use crate::catalog::entry;
use crate::state_directory::job_in_planning;
use crate::store::{Database, JobRow, Location};

const ANSWER_TIMEOUT: Duration = Duration::from_secs(10);

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub struct DatabaseOption {
    /// postgres://USER:PASSWORD@HOST/NAME or sqlite:PATH [default: a SQLite file in the state directory]
    #[arg(long, value_name = "URL", env = "DATABASE_URL", hide_env_values = true)]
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
    /// The database was named.
    pub is_named: bool,
    address: Option<String>,
}

impl DatabaseOption {
    /// The state directory and the database.
    pub fn resolve(&self) -> Result<(PathBuf, Location)> {
        let directory = state_directory()?;
        Location::new(self.database.as_deref(), &directory).map(|location| (directory, location))
    }

    pub fn source(&self) -> Result<Source> {
        let (directory, location) = self.resolve()?;
        let is_named = self.database.as_ref().is_some_and(|url| !url.trim().is_empty());
        let access_file = access_file(&directory);
        Ok(Source { directory, access_file, location, is_named, address: None })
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
            && let Some(path) = source.access().and_then(|access| access.queue).map(PathBuf::from)
            && path.is_absolute()
            && path.exists()
        {
            source.location = Location::Sqlite(path);
        }
        Ok(source)
    }
}

impl Source {
    pub fn access(&self) -> Option<Access> {
        Access::read(&self.access_file).ok()?
    }

    /// The coordinator of the access file, unless another database than its own was named.
    pub async fn coordinator(&self) -> Option<(Client, wire::Progress)> {
        self.reach().await.ok()
    }

    /// The same, or why there is none.
    pub async fn reach(&self) -> Result<(Client, wire::Progress)> {
        let path = self.access_file.display();
        let access =
            Access::read(&self.access_file)?.with_context(|| format!("there is no {path}"))?;
        let address = self.address.as_deref().or(access.address());
        let address = address.with_context(|| format!("{path} says that none runs"))?;
        let mut client =
            connect(address, &access).await.map_err(|why| anyhow!("{address}: {why}"))?;
        let asking = client.get_progress(wire::GetProgressRequest::default());
        let reply = tokio::time::timeout(ANSWER_TIMEOUT, asking).await;
        let progress = answer(reply.map_err(|_| anyhow!("{address}: no answer"))?)?;
        let database = &progress.database;
        ensure!(
            !self.is_named || *database == self.location.to_string(),
            "{address} uses {database}"
        );
        Ok((client, progress))
    }

    /// The job that the state directory's coordinator is planning, if that concerns this database.
    pub async fn job_in_planning(&self) -> Option<String> {
        let (database, job) = job_in_planning(&self.directory).await?;
        (!self.is_named || database == self.location.to_string()).then_some(job)
    }

    pub async fn job_list(&self) -> Result<wire::JobList> {
        match self.coordinator().await {
            Some((mut client, _)) => answer(client.list_jobs(wire::ListJobsRequest {}).await),
            None => self.stored_list().await,
        }
    }

    pub async fn stored_list(&self) -> Result<wire::JobList> {
        let rows = Database::read(&self.location, Database::jobs_with_progress).await?;
        let jobs = rows.iter().map(|(row, done)| entry(row, *done)).collect();
        Ok(wire::JobList { jobs, crew: None })
    }

    pub async fn totals(&self, choice: &JobChoice) -> Result<(Job, wire::Totals)> {
        let Some((mut client, _)) = self.coordinator().await else {
            return Database::read(&self.location, async |database| {
                let row = choice.row(database).await?;
                Ok((row.job()?, database.totals(&row).await?))
            })
            .await;
        };
        let job = choose(&mut client, choice).await?.job;
        Ok((Job::from_id(&job)?, answer(client.get_totals(wire::GetTotalsRequest { job }).await)?))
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
        if let Some((mut client, progress)) = self.coordinator().await {
            let entry = choose(&mut client, choice).await?;
            if let Some((_folder, copy)) = fetch_copy(&mut client, entry.job).await? {
                return read_job(&copy, &JobChoice::default(), read).await;
            }
            if progress.database != self.location.to_string() {
                bail!(
                    "the running coordinator uses {}; name it with --database",
                    progress.database
                );
            }
        }
        read_job(&self.location, choice, read).await
    }
}

async fn read_job<T>(
    location: &Location,
    choice: &JobChoice,
    read: impl AsyncFnOnce(&mut Database, JobRow) -> Result<T>,
) -> Result<T> {
    Database::read(location, async |database| {
        let row = choice.row(database).await?;
        read(database, row).await
    })
    .await
}

/// `None` if the coordinator makes no copies.
async fn fetch_copy(
    client: &mut Client,
    job: String,
) -> Result<Option<(tempfile::TempDir, Location)>> {
    let mut pieces = match client.copy_job(wire::JobRequest { job }).await {
        Err(status) if status.code() == Code::Unimplemented => return Ok(None),
        reply => answer(reply)?,
    };
    let cannot_keep = "cannot keep a copy of the job's rows; set TMPDIR to a folder with room";
    let folder = tempfile::TempDir::with_prefix("gapcount-").context(cannot_keep)?;
    let path = folder.path().join("copy.sqlite");
    let mut file = std::fs::File::create(&path).context(cannot_keep)?;
    while let Some(piece) = pieces.message().await.map_err(refusal)? {
        file.write_all(&piece.bytes).context(cannot_keep)?;
    }
    Ok(Some((folder, Location::Sqlite(path))))
}

pub async fn choose(client: &mut Client, choice: &JobChoice) -> Result<wire::JobEntry> {
    let jobs = answer(client.list_jobs(wire::ListJobsRequest {}).await)?.jobs;
    choice.among(jobs, |entry| &entry.job)
}

pub fn answer<T>(reply: Result<tonic::Response<T>, Status>) -> Result<T> {
    reply.map(tonic::Response::into_inner).map_err(refusal)
}

fn refusal(status: Status) -> anyhow::Error {
    match status.code() {
        Code::InvalidArgument => usage(status.message()),
        Code::Aborted => anyhow!("{}", status.message()),
        Code::Unimplemented => anyhow!(
            "the running coordinator is of an older release, which has no queue; stop it, or let it finish"
        ),
        _ => anyhow!("the coordinator cannot answer: {}", status.message()),
    }
}
