//! Drives a job to its end, with a new scheduler after each failure.
//!
//! There is one way to recover from anything: read the store again, as a restart does. A failed
//! commit may or may not have happened, and the store knows which.

mod arbiter;
mod committer;
mod event_loop;
mod opening;
mod stored_job;

use std::time::Duration;

use anyhow::Result;
use gapcount_program::describe;
use tokio::sync::mpsc;
use tokio_util::sync::CancellationToken;
use tonic::Status;

use crate::catalog::{Catalog, RunningJob};
use crate::failure::JobFailure;
use crate::messages::{Dismissal, Event};
use crate::records::Stored;
use crate::scheduler::{Phase, Settings};
use crate::state_directory::StateDirectory;
use crate::store::Fatal;
use event_loop::EventLoop;
pub use opening::{Opening, plan};
pub use stored_job::StoredJob;

const FIRST_BACKOFF: Duration = Duration::from_millis(250);
const LONGEST_BACKOFF: Duration = Duration::from_secs(5);

pub enum Ending {
    /// Finished, and proved from the stored rows.
    Done,
    Stopped,
    Failed(JobFailure),
}

pub struct Run {
    stored_job: StoredJob,
    settings: Settings,
    catalog: Catalog,
    stop: CancellationToken,
    /// Cancelled once all the ordinary work has gone out.
    tail: CancellationToken,
    events: mpsc::Receiver<Event>,
    event_sender: mpsc::Sender<Event>,
    backoff: Duration,
}

fn unavailable(cause: impl Into<String>) -> Dismissal {
    Status::unavailable(cause).into()
}

impl Run {
    /// Workers can join it from now on.
    pub fn new(
        stored_job: StoredJob,
        settings: Settings,
        stop: CancellationToken,
        catalog: Catalog,
    ) -> Self {
        let ((event_sender, events), tail) = (mpsc::channel(1024), CancellationToken::new());
        let StoredJob { job, row, monitor, .. } = stored_job.clone();
        let (entrance, halt) = (event_sender.clone(), stop.clone());
        catalog.enlist(RunningJob { job, row, monitor, entrance, halt, tail: tail.clone() });
        let backoff = FIRST_BACKOFF;
        Self { stored_job, settings, catalog, stop, tail, events, event_sender, backoff }
    }

    pub async fn drive(
        &mut self,
        mut stored: Stored,
        directory: &StateDirectory,
    ) -> Result<Ending> {
        let is_queued = self.catalog.is_queue();
        loop {
            let mut event_loop = EventLoop::new(self, stored);
            let phase = event_loop.serve().await;
            let job_failure = event_loop.failure();
            let links = event_loop.end();
            let dismiss_all =
                |dismissal: &Dismissal| links.into_iter().for_each(|link| link.end(dismissal));
            let failure = match phase {
                Ok(Phase::Running) => {
                    dismiss_all(&unavailable("it has been stopped"));
                    return Ok(Ending::Stopped);
                }
                Ok(Phase::Stuck) => {
                    dismiss_all(&Dismissal::Finish("some tasks fail on every worker".to_owned()));
                    let set_aside = self.stored_job.monitor.figures().ledger.set_aside.clone();
                    return Ok(Ending::Failed(JobFailure::new(format!(
                        "there is no final total: all is counted but {} tasks that were set \
                         aside, and the next `start` or `submit` tries them again. The first: {}",
                        set_aside.len(),
                        set_aside.values().next().map_or("", String::as_str)
                    ))));
                }
                Ok(Phase::Failed) => {
                    let failure = job_failure.expect("the phase says that there is one");
                    // A wrong total can be redone, and workers may already be waiting for that.
                    if failure.witness.is_some() {
                        directory.announce_finish(&self.stored_job.row, &failure.cause, is_queued);
                    }
                    dismiss_all(&Dismissal::Finish(failure.cause.clone()));
                    return Ok(Ending::Failed(failure));
                }
                Ok(Phase::Complete) => {
                    // The workers need not wait for the proof.
                    directory.announce_finish(&self.stored_job.row, "", is_queued);
                    let done = Dismissal::Finish(String::new());
                    dismiss_all(&done);
                    match self.turn_away(&done, self.stored_job.clone().conclude()).await {
                        None => return Ok(Ending::Stopped),
                        Some(Ok(())) => return Ok(Ending::Done),
                        Some(Err(error)) => Some(error),
                    }
                }
                Ok(Phase::Outdated) => {
                    dismiss_all(&unavailable("it is setting a faulty host's results aside"));
                    None
                }
                Err(error) => {
                    dismiss_all(&unavailable(pause_reason(&error)));
                    Some(error)
                }
            };
            match self.reload(failure).await? {
                Some(reloaded) => stored = reloaded,
                None => return Ok(Ending::Stopped),
            }
        }
    }

    /// Gives workers that come during `work` the dismissal. `None` if a stop is asked for first.
    pub async fn turn_away<T>(
        &mut self,
        dismissal: &Dismissal,
        work: impl Future<Output = T>,
    ) -> Option<T> {
        tokio::pin!(work);
        loop {
            tokio::select! {
                outcome = &mut work => return Some(outcome),
                () = self.stop.cancelled() => return None,
                Some(event) = self.events.recv() => {
                    if let Event::Join { link, .. } = event {
                        link.end(dismissal);
                    }
                }
            }
        }
    }

    /// Reads the store again, for as long as that takes. `None` if a stop is asked for first.
    async fn reload(&mut self, mut failure: Option<anyhow::Error>) -> Result<Option<Stored>> {
        loop {
            let mut dismissal = unavailable("it is reading its database");
            let mut pause = None;
            if let Some(error) = failure.map(Fatal::recognise) {
                if error.is::<Fatal>() {
                    return Err(error);
                }
                let reason = pause_reason(&error);
                if self.stored_job.monitor.figures().paused.replace(reason.clone()).as_ref()
                    != Some(&reason)
                {
                    tracing::warn!(
                        "{reason}; nothing is lost, and the run goes on when it works again"
                    );
                }
                (dismissal, pause) = (unavailable(reason), Some(self.backoff));
                self.backoff = (2 * self.backoff).min(LONGEST_BACKOFF);
            }
            match self.turn_away(&dismissal, self.stored_job.clone().reload(pause)).await {
                None => return Ok(None),
                Some(Ok(stored)) => return Ok(Some(stored)),
                Some(Err(error)) => failure = Some(error),
            }
        }
    }

    /// Reading the store does not show that a pause is over: a full disk can still be read.
    fn resumed(&mut self) {
        if self.stored_job.monitor.figures().paused.take().is_some() {
            tracing::info!("the database works again");
        }
        self.backoff = FIRST_BACKOFF;
    }
}

fn pause_reason(error: &anyhow::Error) -> String {
    format!("paused, since the database fails: {}", describe(error))
}
