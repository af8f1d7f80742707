//! Who carries out a change to the queue: the running coordinator if there is one, and otherwise
//! this process, as the database's owner for a moment.

use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use gapcount_program::describe;
use gapcount_proto::large_tally::split_off_parts;
use gapcount_proto::wire::{self, Change, Imported, ImportedRange, JobEntry};
use tokio::time::sleep;

use super::choice::JobChoice;
use super::remote::{Remote, answer};
use super::source::Source;
use crate::catalog::{Catalog, CatalogSettings, entry};
use crate::queue::QueueEditor;
use crate::state_directory;
use crate::store::{Fatal, Purpose, SharedStore, Store, cannot_use, is_busy, is_refusal};

/// For a coordinator that is starting, or other commands, to make way.
const PATIENCE: Duration = Duration::from_secs(20);

pub enum QueueAccess {
    Coordinator(Box<Remote>),
    Here(QueueEditor),
}

impl QueueAccess {
    /// `may_create` allows a new database.
    pub async fn with<T>(
        source: &Source,
        may_create: bool,
        work: impl AsyncFnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let mut began = Instant::now();
        let store = loop {
            let absence = match source.reach().await {
                Ok(remote) => return work(&mut Self::Coordinator(remote.into())).await,
                Err(absence) => describe(&absence),
            };
            prepare_to_open(source, &absence, may_create).await?;
            match Store::acquire(&source.location, source.claim(Purpose::Change)).await {
                Ok(store) => break SharedStore::new(store),
                Err(error) if !is_busy(&error) => return Err(error),
                Err(_) if source.job_in_planning().await.is_some() => began = Instant::now(),
                Err(_) if began.elapsed() < PATIENCE => {
                    sleep(Duration::from_millis(fastrand::u64(20..200))).await
                }
                Err(error) if is_refusal(&error) => return Err(error),
                Err(_) => bail!(
                    "a coordinator is using {}, but cannot be reached from here ({absence}); give \
                     its access file with --access-file, and see `worker --check`",
                    source.location
                ),
            }
        };
        let change = async {
            let database = source.location.to_string();
            let catalog =
                Catalog::new(store.clone(), CatalogSettings { database, ..Default::default() });
            work(&mut Self::Here(QueueEditor::new(catalog, source.access_file.clone()))).await
        };
        let outcome = change.await.map_err(Fatal::recognise);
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
            Self::Coordinator(remote) => remote.choose(choice).await,
            Self::Here(editor) => {
                let database = &mut editor.catalog.store.lock().await?.database;
                let row = choice.row(database).await?;
                Ok(entry(&row, database.fraction_done(&row).await?))
            }
        }
    }

    /// Whether a coordinator serves the queue.
    pub fn is_served(&self) -> bool {
        matches!(self, Self::Coordinator(remote) if remote.description.serves_queue)
    }

    pub async fn submit(&mut self, request: wire::SubmitRequest) -> Result<Change> {
        match self {
            Self::Coordinator(remote) => answer(remote.client.submit(request).await),
            Self::Here(editor) => editor.submit(&request).await,
        }
    }

    pub async fn stop(&mut self, job: String) -> Result<Change> {
        match self {
            Self::Coordinator(remote) => answer(remote.client.stop(wire::JobRequest { job }).await),
            Self::Here(editor) => editor.stop(&job).await,
        }
    }

    pub async fn delete(&mut self, job: String) -> Result<Change> {
        match self {
            Self::Coordinator(remote) => {
                answer(remote.client.delete(wire::JobRequest { job }).await)
            }
            Self::Here(editor) => editor.delete(&job).await,
        }
    }

    pub async fn import(&mut self, ranges: Vec<ImportedRange>) -> Result<Imported> {
        match self {
            Self::Coordinator(remote) => {
                let messages: Vec<_> = ranges.into_iter().flat_map(in_parts).collect();
                answer(remote.client.import(tokio_stream::iter(messages)).await)
            }
            Self::Here(editor) => editor.import(ranges).await,
        }
    }
}

fn in_parts(mut range: ImportedRange) -> impl Iterator<Item = ImportedRange> {
    let part = |tally| ImportedRange { tally, is_tally_part: true, ..Default::default() };
    split_off_parts(&mut range.tally).into_iter().map(part).chain([range])
}

async fn prepare_to_open(source: &Source, absence: &str, may_create: bool) -> Result<()> {
    source.require_queues_database(absence).await?;
    if !may_create {
        return source.location.require();
    }
    let directory = &source.directory;
    let created = if source.is_named { Ok(()) } else { state_directory::create(directory) };
    created.with_context(|| {
        format!("cannot create {}; set GAPCOUNT_HOME to another", directory.display())
    })
}
