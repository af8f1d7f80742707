//! The events that a session sends to the run, and the way back.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use gapcount_proto::wire::{self, coordinator_message::Message};
use tokio::sync::{OwnedSemaphorePermit, mpsc};
use tokio_util::sync::{CancellationToken, WaitForCancellationFutureOwned};
use tonic::Status;

use crate::records::Ticket;
use crate::scheduler::{Introduction, Outcome, SessionId};

/// A worker that leaves this many messages unread is dropped.
const MOST_UNREAD: usize = 4096;

pub type Outgoing = Result<wire::CoordinatorMessage, Status>;

pub fn new_session() -> SessionId {
    static LAST: AtomicU64 = AtomicU64::new(0);
    LAST.fetch_add(1, Relaxed) + 1
}

/// A report's part of the memory for uncommitted tallies.
pub type Intake = Option<OwnedSemaphorePermit>;

pub enum Event {
    Join { session: SessionId, introduction: Introduction, link: Link },
    Report { session: SessionId, capacity: u32, outcomes: Vec<(Ticket, Outcome)>, intake: Intake },
    ReportOnItsWay { session: SessionId },
    Leave { session: SessionId, refusal: Option<Status> },
}

/// The last thing that a session is told.
#[derive(Clone)]
pub enum Dismissal {
    /// The job has ended, with this failure unless it is empty.
    Finish(String),
    Refusal(Status),
}

impl From<Status> for Dismissal {
    fn from(status: Status) -> Self {
        Self::Refusal(status)
    }
}

/// The way to a worker. Dropping it ends the session.
pub struct Link {
    outbox: mpsc::Sender<Outgoing>,
    closed: CancellationToken,
    /// The worker follows the queue, so its coming and going is no news of one job.
    pub is_quiet: bool,
}

impl Link {
    pub fn new() -> (Self, mpsc::Receiver<Outgoing>) {
        let (outbox, outgoing) = mpsc::channel(MOST_UNREAD);
        (Self { outbox, closed: CancellationToken::new(), is_quiet: false }, outgoing)
    }

    pub fn closed(&self) -> WaitForCancellationFutureOwned {
        self.closed.clone().cancelled_owned()
    }

    /// Acknowledgements go by count, so nothing may follow a message that was not delivered.
    pub fn send(&self, message: Message) {
        let message = Ok(wire::CoordinatorMessage { message: Some(message) });
        if !self.closed.is_cancelled() && self.outbox.try_send(message).is_err() {
            self.closed.cancel();
        }
    }

    pub fn end(self, dismissal: &Dismissal) {
        match dismissal.clone() {
            Dismissal::Finish(failure) => self.send(Message::Finish(wire::Finish { failure })),
            Dismissal::Refusal(status) => drop(self.outbox.try_send(Err(status))),
        }
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        self.closed.cancel();
    }
}
