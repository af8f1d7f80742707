//! A worker driven by hand, over real gRPC, for messages that the real one never sends.

use gapcount::cluster::{Job, Simd, TASK_FORMAT};
use gapcount_proto::PROTOCOL;
use gapcount_proto::access::Access;
use gapcount_proto::client::connect;
use gapcount_proto::wire::{self, coordinator_message, worker_message};
use tokio::sync::mpsc::{UnboundedSender, unbounded_channel};
use tokio_stream::wrappers::UnboundedReceiverStream;
use tonic::{Status, Streaming};

use crate::PATIENCE;

pub struct Probe {
    pub welcome: wire::Welcome,
    outbox: UnboundedSender<wire::WorkerMessage>,
    inbox: Streaming<wire::CoordinatorMessage>,
}

pub fn hello() -> wire::Hello {
    wire::Hello {
        protocol: PROTOCOL,
        task_format: TASK_FORMAT,
        build: "probe".into(),
        host: "probe".into(),
        simd: "portable".into(),
        threads: 1,
        ..Default::default()
    }
}

/// An honest outcome. With `pieces`, the slice stops as early as it can and splits the rest.
pub fn count(job: &Job, ticket: &wire::Ticket, pieces: Option<u32>) -> wire::Outcome {
    let (task, mut runner) = (ticket.task.parse().unwrap(), job.runner(Simd::best()));
    let (stop, pieces) = (|| pieces.is_some(), || pieces.unwrap_or(1));
    let kind = gapcount_worker::run_slice(job, &mut runner, &task, stop, pieces, None);
    wire::Outcome { ticket: Some(ticket.clone()), kind: Some(kind) }
}

impl Probe {
    pub async fn join(access: &Access, hello: wire::Hello) -> Result<Self, Status> {
        let mut client = connect(access.address().unwrap(), access).await.unwrap();
        let (outbox, outgoing) = unbounded_channel();
        let _ = outbox
            .send(wire::WorkerMessage { message: Some(worker_message::Message::Hello(hello)) });
        let inbox = client.work(UnboundedReceiverStream::new(outgoing)).await?.into_inner();
        let mut probe = Self { welcome: Default::default(), outbox, inbox };
        match probe.receive().await? {
            coordinator_message::Message::Welcome(welcome) => Ok(Self { welcome, ..probe }),
            other => panic!("expected a welcome, not {other:?}"),
        }
    }

    pub fn job(&self) -> Job {
        Job::from_id(&self.welcome.job).unwrap()
    }

    pub fn send(&self, message: Option<worker_message::Message>) {
        let _ = self.outbox.send(wire::WorkerMessage { message });
    }

    pub fn report(&self, capacity: u32, outcomes: Vec<wire::Outcome>) {
        let run = self.welcome.run.clone();
        let report = wire::Report { run, capacity, outcomes, ..Default::default() };
        self.send(Some(worker_message::Message::Report(report)));
    }

    async fn receive(&mut self) -> Result<coordinator_message::Message, Status> {
        let message = tokio::time::timeout(PATIENCE, self.inbox.message()).await.unwrap()?;
        message
            .and_then(|message| message.message)
            .ok_or_else(|| Status::aborted("the stream ended"))
    }

    /// Safe to cancel.
    pub async fn orders(&mut self) -> Result<wire::Orders, Status> {
        match self.receive().await? {
            coordinator_message::Message::Orders(orders) => Ok(orders),
            other => Err(Status::aborted(format!("{other:?}"))),
        }
    }

    /// Waits for the next tasks.
    pub async fn tickets(&mut self) -> Vec<wire::Ticket> {
        loop {
            let leases = self.orders().await.unwrap().leases;
            if !leases.is_empty() {
                return leases.into_iter().filter_map(|lease| lease.ticket).collect();
            }
        }
    }

    /// Sends outcomes, asks for nothing, and waits until all are acknowledged.
    pub async fn deliver(&mut self, outcomes: Vec<wire::Outcome>) -> Result<(), Status> {
        let mut left = outcomes.len() as u32;
        self.report(0, outcomes);
        while left > 0 {
            left -= self.orders().await?.acknowledged;
        }
        Ok(())
    }

    /// Waits for the coordinator to end the session, and gives its reason.
    pub async fn dismissal(&mut self) -> Status {
        loop {
            if let Err(status) = self.orders().await {
                return status;
            }
        }
    }
}
