//! The calls of the service.

use std::fs::File;
use std::io::Read;
use std::sync::Arc;

use anyhow::{Context, Result};
use gapcount_program::{describe, is_usage};
use gapcount_proto::large_tally::Parts;
use gapcount_proto::wire::{self, coordinator_server::Coordinator};
use gapcount_proto::{PROTOCOL, PROTOCOL_HEADER};
use tokio::sync::mpsc;
use tokio_stream::wrappers::ReceiverStream;
use tonic::{Request, Response, Status, Streaming};

use super::Service;
use super::listener::Peer;
use crate::messages::Link;
use crate::queue::QueueEditor;

const FILE_PIECE_BYTES: u64 = 1 << 20;
const NO_SUCH_JOB: &str = "the database holds no such job";

type Reply<T> = Result<Response<T>, Status>;
type FilePieces = ReceiverStream<Result<wire::FilePiece, Status>>;

pub struct Api(pub(super) Arc<Service>);

impl Api {
    /// Does the work in a task that a dropped call cannot cancel midway.
    async fn carry_out<T: Send + 'static, Work>(
        &self,
        work: impl FnOnce(QueueEditor) -> Work,
    ) -> Reply<T>
    where
        Work: Future<Output = Result<T>> + Send + 'static,
    {
        let outcome = tokio::spawn(work(self.0.editor.clone())).await;
        let refusal = |error| match is_usage(&error) {
            true => Status::invalid_argument(describe(&error)),
            false => Status::aborted(describe(&error)),
        };
        outcome
            .map_err(|error| Status::internal(error.to_string()))?
            .map(Response::new)
            .map_err(refusal)
    }

    fn await_before_exit<T>(&self, request: &Request<T>) {
        if let Some(peer) =
            request.extensions().get::<Arc<Peer>>().filter(|peer| peer.begins_work())
        {
            self.0.connections.spawn(peer.ended());
        }
    }
}

#[tonic::async_trait]
impl Coordinator for Api {
    type WorkStream = ReceiverStream<Result<wire::CoordinatorMessage, Status>>;
    type CopyJobStream = FilePieces;
    type CopyDatabaseStream = FilePieces;

    async fn work(
        &self,
        request: Request<Streaming<wire::WorkerMessage>>,
    ) -> Reply<Self::WorkStream> {
        self.await_before_exit(&request);
        let (_, mut extensions, inbox) = request.into_parts();
        let token =
            extensions.remove().ok_or_else(|| Status::internal("the token check was skipped"))?;
        let (link, outgoing) = Link::new();
        tokio::spawn(self.0.clone().serve_session(inbox, link, token));
        Ok(Response::new(ReceiverStream::new(outgoing)))
    }

    async fn describe(&self, _: Request<wire::DescribeRequest>) -> Reply<wire::Description> {
        let catalog = &self.0.editor.catalog;
        Ok(Response::new(wire::Description {
            protocol: PROTOCOL,
            release: env!("CARGO_PKG_VERSION").to_owned(),
            database: catalog.database().to_owned(),
            store: Some(catalog.store.id.clone()),
            serves_queue: catalog.is_queue(),
            page_link: self.0.page.link(),
        }))
    }

    async fn get_progress(
        &self,
        request: Request<wire::GetProgressRequest>,
    ) -> Reply<wire::Progress> {
        let id = Some(request.into_inner().id).filter(|id| !id.is_empty());
        self.carry_out(async move |editor| {
            editor.catalog.progress(id.as_deref()).await?.context(NO_SUCH_JOB)
        })
        .await
    }

    async fn list_jobs(&self, request: Request<wire::ListJobsRequest>) -> Reply<wire::JobList> {
        check_protocol(&request)?;
        Ok(Response::new(self.0.editor.catalog.job_list()))
    }

    async fn get_totals(&self, request: Request<wire::GetTotalsRequest>) -> Reply<wire::Totals> {
        check_protocol(&request)?;
        let job = request.into_inner().job;
        self.carry_out(async move |editor| {
            let database = &mut editor.catalog.store.lock().await?.database;
            let row = database.find_job(&job).await?.context(NO_SUCH_JOB)?;
            database.totals(&row).await
        })
        .await
    }

    async fn submit(&self, request: Request<wire::SubmitRequest>) -> Reply<wire::Change> {
        check_protocol(&request)?;
        self.carry_out(async move |editor| editor.submit(request.get_ref()).await).await
    }

    async fn stop(&self, request: Request<wire::JobRequest>) -> Reply<wire::Change> {
        check_protocol(&request)?;
        self.await_before_exit(&request);
        self.carry_out(async move |editor| editor.stop(&request.get_ref().job).await).await
    }

    async fn delete(&self, request: Request<wire::JobRequest>) -> Reply<wire::Change> {
        check_protocol(&request)?;
        self.carry_out(async move |editor| editor.delete(&request.get_ref().job).await).await
    }

    async fn import(
        &self,
        request: Request<Streaming<wire::ImportedRange>>,
    ) -> Reply<wire::Imported> {
        check_protocol(&request)?;
        let (mut stream, mut ranges) = (request.into_inner(), Vec::new());
        let mut tally_parts = Parts::default();
        while let Some(mut range) = stream.message().await? {
            if range.is_tally_part {
                tally_parts.add(&range.tally).map_err(Status::invalid_argument)?;
            } else {
                tally_parts.complete(&mut range.tally).map_err(Status::invalid_argument)?;
                ranges.push(range);
            }
        }
        self.carry_out(async move |editor| editor.import(ranges).await).await
    }

    async fn copy_job(&self, request: Request<wire::JobRequest>) -> Reply<Self::CopyJobStream> {
        check_protocol(&request)?;
        let copy = self.carry_out(async move |editor| {
            let mut store = editor.catalog.store.lock().await?;
            let row =
                store.database.find_job(&request.get_ref().job).await?.context(NO_SUCH_JOB)?;
            store.copy_job(&row).await.context("it cannot copy the job's rows")
        });
        send_file(copy.await?.into_inner())
    }

    async fn copy_database(
        &self,
        request: Request<wire::CopyDatabaseRequest>,
    ) -> Reply<FilePieces> {
        check_protocol(&request)?;
        let copy = self.carry_out(async move |editor| {
            editor
                .catalog
                .store
                .lock()
                .await?
                .copy_all()
                .await
                .context("it cannot copy its database")
        });
        send_file(copy.await?.into_inner())
    }
}

/// A command of another release may mean another database, or read a question otherwise.
fn check_protocol<T>(request: &Request<T>) -> Result<(), Status> {
    match request.metadata().get(PROTOCOL_HEADER) {
        Some(protocol) if *protocol == PROTOCOL.to_string() => Ok(()),
        _ => Err(Status::failed_precondition(format!(
            "it is of release {}, with another protocol than this command; install the same \
             release on both",
            env!("CARGO_PKG_VERSION")
        ))),
    }
}

fn send_file(file: Option<File>) -> Reply<FilePieces> {
    let file = file.ok_or_else(|| Status::unimplemented("read Postgres itself"))?;
    let (pieces, outgoing) = mpsc::channel(2);
    tokio::task::spawn_blocking(move || {
        loop {
            let mut bytes = Vec::new();
            let piece = match (&file).take(FILE_PIECE_BYTES).read_to_end(&mut bytes) {
                Ok(0) => return,
                Ok(_) => Ok(wire::FilePiece { bytes }),
                Err(error) => Err(Status::aborted(error.to_string())),
            };
            if pieces.blocking_send(piece).is_err() {
                return;
            }
        }
    });
    Ok(Response::new(ReceiverStream::new(outgoing)))
}
