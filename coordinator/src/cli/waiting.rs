//! `coordinator submit --wait`.

use std::cell::RefCell;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use gapcount::cluster::{Job, Tally};
use gapcount_program::{LogOptions, describe, unfinished, usage};
use gapcount_proto::wire::{JobEntry, Progress, StoreId};
use tokio::time::sleep;

use super::choice::JobChoice;
use super::source::{Source, stored_list};
use crate::catalog::{hindrance, stage};
use crate::display::show_progress;
use crate::store::Database;

/// A wait outlasts a coordinator that is away for this long, as a worker does.
const PATIENCE: Duration = Duration::from_secs(15 * 60);
const SHORTEST_PAUSE: Duration = Duration::from_millis(50);
/// Reading a database is dearer than asking, and holds up a coordinator that is starting.
const LONGEST_PAUSE: Duration = Duration::from_secs(2);

/// A job, and the name in the database that it was submitted to.
pub struct Waiting<'a> {
    pub source: &'a Source,
    pub id: &'a str,
    pub store: &'a str,
}

impl Waiting<'_> {
    pub async fn result(&self, log: LogOptions) -> Result<(Job, Tally)> {
        let latest = RefCell::new(Progress::default());
        let entry = tokio::select! {
            biased;
            entry = self.end(&latest) => entry?,
            () = show_progress(|| Some(latest.borrow().clone()), log.is_interactive()) => unreachable!("it never ends"),
        };
        let totals = self.source.totals(&JobChoice::of_id(self.id)).await;
        match hindrance(&entry) {
            Some(cause) if totals.as_ref().is_ok_and(|(_, _, totals)| totals.is_usage) => {
                Err(usage(cause))
            }
            Some(cause) => bail!(cause),
            None => {
                let (_, job, totals) = totals?;
                ensure!(totals.done, "the job {} has been reopened; wait again", self.id);
                Ok((job, Tally::from_bytes(&totals.tally)?))
            }
        }
    }

    /// Waits until the job has left the queue.
    async fn end(&self, latest: &RefCell<Progress>) -> Result<JobEntry> {
        let (began, mut answered) = (Instant::now(), Instant::now());
        loop {
            let progress = match self.look().await {
                Ok(None) => bail!("the job {} has been deleted", self.id),
                Ok(Some((entry, _)))
                    if ![stage::QUEUED, stage::RUNNING].contains(&&*entry.stage) =>
                {
                    return Ok(entry);
                }
                Ok(Some((_, progress))) => {
                    answered = Instant::now();
                    progress
                }
                Err(error) if answered.elapsed() > PATIENCE => {
                    let cause = describe(&error);
                    return Err(unfinished(format!(
                        "giving up the wait, with the job still stored: {cause}"
                    )));
                }
                Err(error) => {
                    Progress { waiting: Some(describe(&error)), live: false, ..latest.take() }
                }
            };
            let pause = if progress.live { began.elapsed() / 10 } else { LONGEST_PAUSE };
            latest.replace(progress);
            sleep(pause.clamp(SHORTEST_PAUSE, LONGEST_PAUSE)).await;
        }
    }

    /// `None` if the job is not stored.
    async fn look(&self) -> Result<Option<(JobEntry, Progress)>> {
        let is_ours =
            |store: &Option<StoreId>| store.as_ref().is_some_and(|it| it.name == self.store);
        let mut remote =
            self.source.coordinator().await.filter(|it| is_ours(&it.description.store));
        let read = async |database: &mut Database| {
            ensure!(database.name().await? == self.store, "this is not the job's database");
            stored_list(database).await
        };
        let list = match &mut remote {
            Some(remote) => remote.job_list().await?,
            None => self
                .source
                .read_database(read)
                .await
                .context("no coordinator of the job answers")?,
        };
        let Some(entry) = list.jobs.into_iter().find(|entry| entry.id == self.id) else {
            return Ok(None);
        };
        let why = if list.crew.is_some() {
            "it is queued behind others"
        } else {
            "nothing serves the queue"
        };
        let (id, live) = (entry.id.clone(), remote.is_some());
        let progress = match remote.filter(|_| entry.stage == stage::RUNNING) {
            Some(mut remote) => remote.progress(id).await?,
            None => {
                let (fraction_done, waiting) = (entry.fraction_done, Some(why.to_owned()));
                Progress { id, fraction_done, waiting, live, ..Progress::default() }
            }
        };
        Ok(Some((entry, progress)))
    }
}
