//! Opening a stream to the coordinator, and the ways in which one ends.

use std::time::Duration;

use anyhow::{Result, bail};
use gapcount::cluster::{TASK_FORMAT, build};
use gapcount_proto::PROTOCOL;
use gapcount_proto::client::{Client, root_cause};
use gapcount_proto::large_tally::split_off_parts;
use gapcount_proto::wire::{self, coordinator_message::Message, outcome::Kind, worker_message};
use tokio::sync::mpsc::{UnboundedSender, unbounded_channel};
use tokio::time::timeout;
use tokio_stream::wrappers::UnboundedReceiverStream;
use tonic::{Code, Status, Streaming};

use crate::settings::Settings;

const WELCOME_TIMEOUT: Duration = Duration::from_secs(20);

/// How a stream ended, if the worker can live with it.
pub enum End {
    /// With this failure, unless it is empty.
    JobEnded(String),
    HandedBack,
    TokenRefused,
    /// The coordinator is alive, and says why it cannot serve now.
    TurnedAway(String),
    Lost(String),
}

/// The error of a worker whose host has given a wrong count.
#[derive(Debug)]
pub struct Barred(String);

impl std::fmt::Display for Barred {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "the coordinator refuses this worker: {}", self.0)
    }
}

impl std::error::Error for Barred {}

pub struct Stream {
    outbox: UnboundedSender<wire::WorkerMessage>,
    inbox: Streaming<wire::CoordinatorMessage>,
}

pub enum Greeting {
    Job(Stream, wire::Welcome),
    Queue(Stream, wire::Lineup),
    Ended(End),
}

/// For a worker that holds no tasks.
pub fn hello(settings: &Settings) -> wire::Hello {
    wire::Hello {
        protocol: PROTOCOL,
        task_format: TASK_FORMAT,
        build: build(),
        host: settings.host.clone(),
        simd: settings.simd.to_string(),
        threads: settings.threads,
        job: settings.jobs.first().cloned().unwrap_or_default(),
        other_jobs: settings.jobs.iter().skip(1).cloned().collect(),
        ..Default::default()
    }
}

pub async fn greet(mut client: Client, hello: wire::Hello) -> Result<Greeting> {
    let (outbox, outgoing) = unbounded_channel();
    let _ =
        outbox.send(wire::WorkerMessage { message: Some(worker_message::Message::Hello(hello)) });
    let opening = async {
        let inbox = client.work(UnboundedReceiverStream::new(outgoing)).await?.into_inner();
        let mut stream = Stream { outbox, inbox };
        Ok::<_, Status>((stream.receive().await, stream))
    };
    Ok(match timeout(WELCOME_TIMEOUT, opening).await {
        Ok(Ok((Ok(Some(Message::Welcome(welcome))), stream))) => Greeting::Job(stream, welcome),
        Ok(Ok((Ok(Some(Message::Lineup(lineup))), stream))) => Greeting::Queue(stream, lineup),
        Ok(Ok((other, _))) => Greeting::Ended(end_by_message(other)?),
        Ok(Err(status)) => Greeting::Ended(end_by_status(&status)?),
        Err(_) => Greeting::Ended(End::Lost("no answer".to_owned())),
    })
}

impl Stream {
    /// Only the first outcome may be large.
    pub fn report(&self, run: &str, capacity: u32, mut outcomes: Vec<wire::Outcome>) {
        let empty = || wire::Report { run: run.to_owned(), capacity, ..Default::default() };
        if let Some(Kind::Counted(counted)) = outcomes.first_mut().and_then(|it| it.kind.as_mut()) {
            for tally_part in split_off_parts(&mut counted.tally) {
                self.send(wire::Report { tally_part, ..empty() });
            }
        }
        self.send(wire::Report { outcomes, ..empty() });
    }

    fn send(&self, report: wire::Report) {
        let message = Some(worker_message::Message::Report(report));
        let _ = self.outbox.send(wire::WorkerMessage { message });
    }

    /// Safe to cancel.
    pub async fn receive(&mut self) -> Result<Option<Message>, Status> {
        Ok(self.inbox.message().await?.and_then(|message| message.message))
    }
}

pub fn silence(lease: Duration) -> End {
    End::Lost(format!("it has been silent for {lease:?}"))
}

fn end_by_status(status: &Status) -> Result<End> {
    // A status with a source was made here, from a failure of the transport.
    if std::error::Error::source(status).is_some() {
        return Ok(End::Lost(root_cause(status)));
    }
    match status.code() {
        Code::Unauthenticated => Ok(End::TokenRefused),
        Code::PermissionDenied => bail!(Barred(status.message().to_owned())),
        Code::FailedPrecondition
        | Code::InvalidArgument
        | Code::OutOfRange
        | Code::Unimplemented => bail!("the coordinator refuses this worker: {}", status.message()),
        Code::Unavailable | Code::ResourceExhausted => {
            Ok(End::TurnedAway(status.message().to_owned()))
        }
        _ => Ok(End::Lost(status.message().to_owned())),
    }
}

/// For whatever comes in place of the message that was expected.
pub fn end_by_message(message: Result<Option<Message>, Status>) -> Result<End> {
    match message {
        Ok(Some(Message::Finish(finish))) => Ok(End::JobEnded(finish.failure)),
        Ok(Some(_)) => bail!("the coordinator sent a message out of turn"),
        Ok(None) => Ok(End::Lost("it closed the connection".to_owned())),
        Err(status) => end_by_status(&status),
    }
}
