//! Drives a job to its end, term after term.
//!
//! There is one way to recover from anything: read the store again, as a restart does. A failed
//! commit may or may not have happened, and the store knows which.

mod arbiter;
mod committer;
mod link;
mod term;

use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};
use gapcount_proto::program::describe;
use tokio::sync::{Mutex, mpsc};
use tokio_util::sync::CancellationToken;
use tonic::Status;

use crate::proof::prove;
use crate::records::Stored;
use crate::scheduler::{Phase, Settings};
use crate::state_directory::StateDirectory;
use crate::store::{Fatal, Store};
pub use committer::Books;
pub use link::{Event, Farewell, Link};
use term::Term;

const FIRST_BACKOFF: Duration = Duration::from_millis(250);
const LONGEST_BACKOFF: Duration = Duration::from_secs(5);

/// The one connection to the database. Empty once it is closed.
pub type SharedStore = Arc<Mutex<Option<Store>>>;

pub enum Ending {
    /// Finished, and proved from the stored rows.
    Done,
    Stopped,
    /// Only these tasks are left, and they are set aside.
    Stuck(Vec<String>),
}

pub struct Run {
    books: Books,
    settings: Settings,
    stop: CancellationToken,
    /// What to say when no worker is connected.
    invitation: String,
    events: mpsc::Receiver<Event>,
    event_sender: mpsc::Sender<Event>,
    backoff: Duration,
}

fn unavailable(cause: impl Into<String>) -> Farewell {
    Status::unavailable(cause).into()
}

impl Run {
    pub fn new(
        books: Books,
        settings: Settings,
        stop: CancellationToken,
        invitation: String,
    ) -> Self {
        let (event_sender, events) = mpsc::channel(1024);
        Self { books, settings, stop, invitation, events, event_sender, backoff: FIRST_BACKOFF }
    }

    pub fn event_sender(&self) -> mpsc::Sender<Event> {
        self.event_sender.clone()
    }

    pub async fn drive(
        &mut self,
        mut stored: Stored,
        directory: &StateDirectory,
    ) -> Result<Ending> {
        loop {
            let mut term = Term::new(self, stored);
            let phase = term.serve().await;
            let links = term.end();
            let dismiss_all =
                |farewell: &Farewell| links.into_iter().for_each(|link| link.end(farewell));
            let failure = match phase {
                Ok(Phase::Running) => {
                    dismiss_all(&unavailable("it has been stopped"));
                    return Ok(Ending::Stopped);
                }
                Ok(Phase::Stuck) => {
                    dismiss_all(&Farewell::Finish("some tasks panic on every worker".to_owned()));
                    let set_aside = self.books.monitor.board().ledger.set_aside.clone();
                    return Ok(Ending::Stuck(set_aside.into_values().collect()));
                }
                Ok(Phase::Complete) => {
                    // The workers need not wait for the proof.
                    directory.announce_finish(&self.books.row);
                    let done = Farewell::Finish(String::new());
                    dismiss_all(&done);
                    match self.turn_away(&done, self.books.clone().conclude()).await {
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

    /// Gives workers that come during `work` the farewell. `None` if a stop is asked for first.
    pub async fn turn_away<T>(
        &mut self,
        farewell: &Farewell,
        work: impl Future<Output = T>,
    ) -> Option<T> {
        tokio::pin!(work);
        loop {
            tokio::select! {
                outcome = &mut work => return Some(outcome),
                () = self.stop.cancelled() => return None,
                Some(event) = self.events.recv() => {
                    if let Event::Join { link, .. } = event {
                        link.end(farewell);
                    }
                }
            }
        }
    }

    /// Reads the store again, for as long as that takes. `None` if a stop is asked for first.
    async fn reload(&mut self, mut failure: Option<anyhow::Error>) -> Result<Option<Stored>> {
        loop {
            let mut farewell = unavailable("it is reading its database");
            let mut pause = None;
            if let Some(error) = failure.map(Fatal::recognise) {
                if error.is::<Fatal>() {
                    return Err(error);
                }
                let reason = pause_reason(&error);
                if self.books.monitor.board().paused.replace(reason.clone()).as_ref()
                    != Some(&reason)
                {
                    tracing::warn!(
                        "{reason}; nothing is lost, and the run goes on when it works again"
                    );
                }
                (farewell, pause) = (unavailable(reason), Some(self.backoff));
                self.backoff = (2 * self.backoff).min(LONGEST_BACKOFF);
            }
            match self.turn_away(&farewell, self.books.clone().reload(pause)).await {
                None => return Ok(None),
                Some(Ok(stored)) => return Ok(Some(stored)),
                Some(Err(error)) => failure = Some(error),
            }
        }
    }

    /// Reading the store does not show that a pause is over: a full disk can still be read.
    fn resumed(&mut self) {
        if self.books.monitor.board().paused.take().is_some() {
            tracing::info!("the database works again");
        }
        self.backoff = FIRST_BACKOFF;
    }
}

fn pause_reason(error: &anyhow::Error) -> String {
    format!("paused, since the database fails: {}", describe(error))
}

impl Books {
    /// After a failure, there is a `pause` first.
    async fn reload(self, pause: Option<Duration>) -> Result<Stored> {
        tokio::time::sleep(pause.unwrap_or_default()).await;
        let mut store = self.store.lock().await;
        let store = store.as_mut().context("the database is closed")?;
        if pause.is_some() {
            store.recover().await?;
        }
        let (stored, ledger) = store.database.load(&self.row, &self.job).await?;
        self.monitor.board().ledger = ledger;
        Ok(stored)
    }

    /// A total is final only once the stored rows tile the job and add up to it.
    async fn conclude(self) -> Result<()> {
        self.monitor.board().waiting = Some("the stored results are being verified".to_owned());
        let mut store = self.store.lock().await;
        let store = store.as_mut().context("the database is closed")?;
        let proof = prove(&mut store.database, &self.row, &self.job, drop).await?;
        ensure!(proof.problems.is_empty(), Fatal::damage(proof.problems.join("; ")));
        ensure!(
            proof.tasks_open == 0 && proof.sums == self.monitor.board().ledger.sums,
            Fatal::damage("its rows are not those that were written")
        );
        let comparison = self.job.compare_published(&proof.sums.tally);
        let mismatch = comparison
            .map_or_else(|error| Some(error.to_string()), |c| c.mismatches.into_iter().next());
        if let Some(mismatch) = mismatch {
            return Err(anyhow!(Fatal::Other(format!(
                "its result contradicts a published value, so it is withheld ({mismatch}); some \
                 host has miscounted, and `coordinator verify --recount all` names it for `start --redo`"
            ))));
        }
        store.finish_job(&self.row, &proof.sums).await?;
        self.monitor.board().finish();
        Ok(())
    }
}
