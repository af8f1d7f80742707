//! Who carries out a change to the queue: the running coordinator if there is one, and otherwise
//! this process, as the database's owner for a moment.

use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use gapcount_program::describe;
use gapcount_proto::client::Client;
use gapcount_proto::wire::{self, Change, Imported, ImportedRange, JobEntry};

use super::choice::JobChoice;
use super::source::{Source, answer, choose};
use crate::catalog::{Catalog, Circumstances};
use crate::queue::Desk;
use crate::state_directory;
use crate::store::{Fatal, IN_USE, SharedStore, Store, cannot_use};

/// For a coordinator that is starting, or other commands, to make way.
const PATIENCE: Duration = Duration::from_secs(20);

pub enum Clerk {
    Coordinator(Client),
    Here(Desk),
}

impl Clerk {
    /// `may_create` allows a new database.
    pub async fn hire<T>(
        source: &Source,
        may_create: bool,
        work: impl AsyncFnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let mut began = Instant::now();
        let store = loop {
            let absence = match source.reach().await {
                Ok((client, _)) => return work(&mut Self::Coordinator(client)).await,
                Err(absence) => describe(&absence),
            };
            prepare_to_open(source, &absence, may_create)?;
            match Store::acquire(&source.location).await {
                Ok(store) => break SharedStore::new(store),
                Err(error) if !describe(&error).contains(IN_USE) => return Err(error),
                Err(_) if source.job_in_planning().await.is_some() => began = Instant::now(),
                Err(_) if began.elapsed() < PATIENCE => {}
                Err(_) => bail!(
                    "a coordinator is using {}, but cannot be reached from here ({absence}); give \
                     its access file with --access-file, and see `worker --check`",
                    source.location
                ),
            }
        };
        let errand = async {
            let database = source.location.to_string();
            let catalog =
                Catalog::open(store.clone(), Circumstances { database, ..Default::default() });
            work(&mut Self::Here(Desk::new(catalog.await?, source.access_file.clone()))).await
        };
        let outcome = errand.await.map_err(Fatal::recognise);
        let store = store.take().expect("the work is over");
        if outcome.as_ref().is_err_and(|error| error.is::<Fatal>()) {
            store.abandon();
            return outcome.with_context(|| cannot_use(&source.location));
        }
        store.close().await;
        outcome
    }

    pub async fn find(&mut self, choice: &JobChoice) -> Result<JobEntry> {
        match self {
            Self::Coordinator(client) => choose(client, choice).await,
            Self::Here(desk) => choice.among(desk.catalog.job_list().jobs, |entry| &entry.job),
        }
    }

    /// Whether a coordinator serves the queue.
    pub async fn is_served(&mut self) -> Result<bool> {
        let Self::Coordinator(client) = self else { return Ok(false) };
        Ok(answer(client.list_jobs(wire::ListJobsRequest {}).await)?.crew.is_some())
    }

    pub async fn submit(&mut self, jobs: Vec<String>) -> Result<Change> {
        match self {
            Self::Coordinator(client) => answer(client.submit(wire::SubmitRequest { jobs }).await),
            Self::Here(desk) => desk.submit(&jobs).await,
        }
    }

    pub async fn stop(&mut self, job: String) -> Result<Change> {
        match self {
            Self::Coordinator(client) => answer(client.stop(wire::JobRequest { job }).await),
            Self::Here(desk) => desk.stop(&job).await,
        }
    }

    pub async fn delete(&mut self, job: String) -> Result<Change> {
        match self {
            Self::Coordinator(client) => answer(client.delete(wire::JobRequest { job }).await),
            Self::Here(desk) => desk.delete(&job).await,
        }
    }

    pub async fn import(&mut self, ranges: Vec<ImportedRange>) -> Result<Imported> {
        match self {
            Self::Coordinator(client) => answer(client.import(tokio_stream::iter(ranges)).await),
            Self::Here(desk) => desk.import(ranges).await,
        }
    }
}

/// A job that went into another database than the queue's would wait for ever.
fn prepare_to_open(source: &Source, absence: &str, may_create: bool) -> Result<()> {
    let (location, access) = (&source.location, source.access().filter(|_| !source.is_named));
    if let Some(access) = access {
        let is_copy = location.is_missing() && !state_directory::is_original(&source.access_file);
        let place = match access.queue {
            Some(queue) if is_copy || queue != location.to_string() => {
                Some(format!("is in {queue}"))
            }
            _ => is_copy.then(|| "is not here".to_owned()),
        };
        if let Some(place) = place {
            bail!(
                "no coordinator answers ({absence}), and its queue {place}; start \
                 `coordinator serve`, or name the database with --database"
            );
        }
    }
    if !may_create {
        return location.require();
    }
    let directory = &source.directory;
    let created = if source.is_named { Ok(()) } else { state_directory::create(directory) };
    created.with_context(|| {
        format!("cannot create {}; set GAPCOUNT_HOME to another", directory.display())
    })
}
