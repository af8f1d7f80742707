//! `coordinator submit --wait`.

use std::cell::RefCell;
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow, bail, ensure};
use gapcount::cluster::{Job, Tally};
use gapcount_program::{LogOptions, describe, usage};
use gapcount_proto::wire::{self, JobEntry, Progress};
use tokio::time::sleep;

use super::choice::JobChoice;
use super::source::{Source, answer};
use crate::catalog::{hindrance, stage};
use crate::display::show_progress;

/// A wait outlasts a coordinator that is away for this long, as a worker does.
const PATIENCE: Duration = Duration::from_secs(15 * 60);
const SHORTEST_PAUSE: Duration = Duration::from_millis(50);
/// Reading a database is dearer than asking, and holds up a coordinator that is starting.
const LONGEST_PAUSE: Duration = Duration::from_secs(2);

/// A job, and the database that it was submitted to.
pub struct Waiting<'a> {
    pub source: &'a Source,
    pub id: &'a str,
    pub database: &'a str,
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
            Some(cause) if totals.as_ref().is_ok_and(|(_, totals)| totals.is_usage) => {
                Err(usage(cause))
            }
            Some(cause) => bail!(cause),
            None => {
                let (job, totals) = totals?;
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
                Err(error) if answered.elapsed() > PATIENCE => return Err(error),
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
        let (list, client) = match self.source.reach().await {
            Ok((mut client, current)) if current.database == self.database => {
                (answer(client.list_jobs(wire::ListJobsRequest {}).await)?, Some(client))
            }
            _ if self.source.location.to_string() == self.database => {
                (self.source.stored_list().await?, None)
            }
            _ => return Err(anyhow!("no coordinator of {} answers", self.database)),
        };
        let Some(entry) = list.jobs.into_iter().find(|entry| entry.id == self.id) else {
            return Ok(None);
        };
        let why = if list.crew.is_some() {
            "it is queued behind others"
        } else {
            "nothing serves the queue"
        };
        let (id, live) = (entry.id.clone(), client.is_some());
        let progress = match client.filter(|_| entry.stage == stage::RUNNING) {
            Some(mut client) => answer(client.get_progress(wire::GetProgressRequest { id }).await)?,
            None => {
                let (fraction_done, waiting) = (entry.fraction_done, Some(why.to_owned()));
                Progress { id, fraction_done, waiting, live, ..Progress::default() }
            }
        };
        Ok(Some((entry, progress)))
    }
}
