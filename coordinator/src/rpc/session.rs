//! Reads one worker's stream, and turns it into events for the run of its job.

use std::pin::pin;
use std::sync::{Arc, Once};

use anyhow::Result;
use gapcount::cluster::Job;
use gapcount_proto::large_tally::Parts;
use gapcount_proto::wire::{self, outcome::Kind, worker_message::Message};
use gapcount_proto::{HEARTBEATS_PER_LEASE, MAX_CAPACITY};
use tokio::sync::watch;
use tokio::task::spawn_blocking;
use tokio::time::timeout;
use tonic::{Code, Status, Streaming};

use super::routing::{Route, route};
use super::{MOST_UNCOMMITTED_BYTES, Service, lineup};
use crate::catalog::RunningJob;
use crate::messages::{Dismissal, Event, Intake, Link, convert, new_session};
use crate::open_files::FileBudget;
use crate::records::{Machine, Ticket};
use crate::scheduler::{Introduction, Outcome, SessionId};

const LARGE_BYTES: usize = 64 << 10;

type Inbox = Streaming<wire::WorkerMessage>;
/// Changes when the token that a session showed is replaced.
type Token = watch::Receiver<String>;

fn impossible(cause: impl std::fmt::Display) -> Status {
    Status::invalid_argument(format!("an impossible message: {cause}"))
}

fn replaced_token() -> Status {
    Status::unavailable("the token has been replaced")
}

impl Service {
    pub(super) async fn serve_session(
        self: Arc<Self>,
        mut inbox: Inbox,
        mut link: Link,
        token: Token,
    ) {
        let (route, introduction) = match self.greet(&mut inbox).await {
            Ok(greeted) => greeted,
            Err(dismissal) => {
                if let Dismissal::Refusal(status) = &dismissal
                    && status.code() != Code::Unavailable
                {
                    tracing::warn!("refused a worker: {}", status.message());
                }
                return link.end(&dismissal);
            }
        };
        // A turn shares the connection, and so the place, of its worker's lineup.
        link.is_quiet = matches!(route, Route::Turn(_));
        let Ok(_place) = self.places.try_acquire_many((!link.is_quiet).into()) else {
            return link.end(&self.no_place().into());
        };
        match route {
            Route::Lineup => self.serve_lineup(introduction, inbox, link, token).await,
            Route::Turn(job) | Route::Only(job) => {
                self.serve_job(&job, introduction, inbox, link, token).await;
            }
        }
    }

    async fn serve_lineup(
        &self,
        worker: Introduction,
        mut inbox: Inbox,
        link: Link,
        mut token: Token,
    ) {
        let (catalog, session) = (&self.editor.catalog, new_session());
        let Introduction { machine: Machine { host, simd, .. }, threads, .. } = worker;
        catalog.join_crew(session, &host, threads);
        tracing::info!("worker joined: {host}, threads {threads}, {simd}");
        let refusal = tokio::select! {
            () = lineup::tell(catalog, &link) => None,
            _ = inbox.message() => None,
            _ = token.changed() => Some(replaced_token()),
            () = link.closed() => None,
        };
        catalog.leave_crew(session);
        tracing::info!("worker left: {host}");
        if let Some(refusal) = refusal {
            link.end(&refusal.into());
        }
    }

    async fn serve_job(
        &self,
        job: &RunningJob,
        introduction: Introduction,
        mut inbox: Inbox,
        link: Link,
        mut token: Token,
    ) {
        let (session, closed) = (new_session(), link.closed());
        let _ = job.entrance.send(Event::Join { session, introduction, link }).await;
        let refusal = tokio::select! {
            ended = self.relay(job, session, &mut inbox) => ended.err(),
            _ = token.changed() => Some(replaced_token()),
            () = closed => None,
        };
        let _ = job.entrance.send(Event::Leave { session, refusal }).await;
    }

    fn no_place(&self) -> Status {
        static SAY_ONCE: Once = Once::new();
        let FileBudget { limit, workers, .. } = self.budget;
        let cause = format!(
            "the coordinator may open {limit} files, which is room for {workers} workers, so the \
             others wait; raise its hard limit (`ulimit -Hn`), or run one worker on each node"
        );
        SAY_ONCE.call_once(|| tracing::warn!("{cause}"));
        Status::resource_exhausted(cause)
    }

    async fn greet(&self, inbox: &mut Inbox) -> Result<(Route, Introduction), Dismissal> {
        let first = timeout(self.editor.catalog.lease(), inbox.message()).await;
        let first = first.map_err(|_| Status::deadline_exceeded("it sent no hello"))??;
        let Some(wire::WorkerMessage { message: Some(Message::Hello(hello)) }) = first else {
            return Err(impossible("a session opens with a hello").into());
        };
        let route = route(&self.editor.catalog, &hello)?;
        let run = match &route {
            Route::Lineup => "",
            Route::Turn(job) | Route::Only(job) => &job.row.run,
        };
        let introduction = convert::introduction(hello, run).map_err(impossible)?;
        Ok((route, introduction))
    }

    /// Keeps the worker's lease alive during `work`: its heartbeats are queued behind this report.
    async fn with_heartbeats<T>(
        &self,
        job: &RunningJob,
        session: SessionId,
        work: impl Future<Output = T>,
    ) -> T {
        let (mut work, interval) = (pin!(work), self.editor.catalog.lease() / HEARTBEATS_PER_LEASE);
        loop {
            if let Ok(outcome) = timeout(interval, &mut work).await {
                return outcome;
            }
            let _ = job.entrance.send(Event::ReportOnItsWay { session }).await;
        }
    }

    /// Waits for room in memory, and checks the outcomes.
    async fn take_in(
        &self,
        job: Job,
        outcomes: Vec<wire::Outcome>,
    ) -> Result<(Vec<(Ticket, Outcome)>, Intake)> {
        let size = |outcome: &wire::Outcome| match &outcome.kind {
            Some(Kind::Counted(counted)) => counted.tally.len(),
            _ => 0,
        };
        let bytes = outcomes.iter().map(size).sum::<usize>().min(MOST_UNCOMMITTED_BYTES);
        let intake = match bytes {
            0 => None,
            _ => self.intake.clone().acquire_many_owned(bytes as u32).await.ok(),
        };
        let check = move || outcomes.into_iter().map(|one| convert::outcome(&job, one)).collect();
        // Each match that is kept is evaluated again, so a large report takes a while.
        let outcomes: Result<_> =
            if bytes > LARGE_BYTES { spawn_blocking(check).await? } else { check() };
        Ok((outcomes?, intake))
    }

    async fn relay(
        &self,
        job: &RunningJob,
        session: SessionId,
        inbox: &mut Inbox,
    ) -> Result<(), Status> {
        let mut tally_parts = Parts::default();
        loop {
            let mut report = match inbox.message().await {
                Ok(Some(wire::WorkerMessage { message: Some(Message::Report(report)) })) => report,
                Ok(Some(_)) => return Err(impossible("only reports follow the hello")),
                Ok(None) => return Ok(()),
                // The transport failed, so there is nobody to tell.
                Err(status) if std::error::Error::source(&status).is_some() => return Ok(()),
                Err(status) => return Err(impossible(status.message())),
            };
            if report.run != job.row.run {
                return Err(Status::failed_precondition(
                    "its results are of another job or database",
                ));
            }
            if report.capacity > MAX_CAPACITY {
                return Err(impossible(format!("a worker holds at most {MAX_CAPACITY} tasks")));
            }
            if !report.tally_part.is_empty() {
                tally_parts.add(&report.tally_part).map_err(impossible)?;
                let _ = job.entrance.send(Event::ReportOnItsWay { session }).await;
            }
            if let Some(wire::Outcome { kind: Some(Kind::Counted(first)), .. }) =
                report.outcomes.first_mut()
            {
                tally_parts.complete(&mut first.tally).map_err(impossible)?;
            }
            let taking = self.take_in(job.job.clone(), report.outcomes);
            let taken = self.with_heartbeats(job, session, taking).await;
            let (outcomes, intake) = taken.map_err(impossible)?;
            let event = Event::Report { session, capacity: report.capacity, outcomes, intake };
            if job.entrance.send(event).await.is_err() {
                return Ok(());
            }
        }
    }
}
