//! The gRPC side. It checks what arrives and passes it on; the runs and the queue decide everything else.

mod calls;
mod lineup;
mod listener;
mod routing;
mod session;
mod token_check;

use std::sync::Arc;

use anyhow::{Context, Result};
use gapcount_proto::MAX_MESSAGE_BYTES;
use gapcount_proto::wire::DESCRIPTORS;
use gapcount_proto::wire::coordinator_server::CoordinatorServer;
use tokio::net::TcpListener;
use tokio::sync::Semaphore;
use tokio_util::task::TaskTracker;
use tonic::service::interceptor::InterceptedService;
use tonic::transport::Server;

use crate::http::Guard;
use crate::open_files::FileBudget;
use crate::queue::QueueEditor;
use crate::state_directory::StateDirectory;
use calls::Api;
pub use token_check::TokenCheck;

/// On one connection. Each may be a mebibyte ahead, and one that stalls must not stall the others.
const MOST_STREAMS: u32 = 8;

/// Past this many bytes of tallies, reports wait undecoded for a commit. A decoded tally is about
/// twenty times as large.
const MOST_UNCOMMITTED_BYTES: usize = 8 << 20;

struct Service {
    editor: QueueEditor,
    page: Guard,
    /// Has a task for each connection that is to hear its last words before the process ends.
    connections: TaskTracker,
    budget: FileBudget,
    /// One for each worker that the budget allows.
    places: Semaphore,
    /// One for each byte of [`MOST_UNCOMMITTED_BYTES`].
    intake: Arc<Semaphore>,
}

/// Serves in the background until the process ends. Gives the connections that await an answer.
pub async fn serve(
    listener: TcpListener,
    directory: &StateDirectory,
    editor: QueueEditor,
    tokens: TokenCheck,
    page: Guard,
    budget: FileBudget,
) -> Result<TaskTracker> {
    let tls = listener::acceptor(&directory.identity).context(
        "identity.pem in the state directory is damaged; delete it, and a new one is made",
    )?;
    let (health_reporter, health) = tonic_health::server::health_reporter();
    health_reporter.set_serving::<CoordinatorServer<Api>>().await;
    let reflection = || {
        tonic_reflection::server::Builder::configure()
            .register_encoded_file_descriptor_set(DESCRIPTORS)
            .register_encoded_file_descriptor_set(tonic_health::pb::FILE_DESCRIPTOR_SET)
    };
    // Anyone may call these, and their honest requests are tiny.
    let open_limit = 4096;
    let (lease, connections) = (editor.catalog.lease(), TaskTracker::new());
    let service = Service {
        editor,
        page,
        connections: connections.clone(),
        budget,
        places: Semaphore::new(budget.workers),
        intake: Arc::new(Semaphore::new(MOST_UNCOMMITTED_BYTES)),
    };
    let api =
        CoordinatorServer::new(Api(service.into())).max_decoding_message_size(MAX_MESSAGE_BYTES);
    let router = Server::builder()
        .http2_keepalive_interval(Some(lease))
        .http2_keepalive_timeout(Some(lease))
        .max_concurrent_streams(MOST_STREAMS)
        .initial_connection_window_size(MOST_STREAMS << 20)
        .add_service(InterceptedService::new(api, tokens))
        .add_service(health.max_decoding_message_size(open_limit))
        .add_service(reflection().build_v1()?.max_decoding_message_size(open_limit))
        .add_service(reflection().build_v1alpha()?.max_decoding_message_size(open_limit));
    tokio::spawn(router.serve_with_incoming(listener::incoming(listener, tls, budget)));
    Ok(connections)
}
