//! Accepts HTTP connections, within limits. Anyone can connect, with a token or without, and must
//! not be able to use up the file descriptors that workers need.

use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::net::TcpListener;
use tokio::sync::Semaphore;
use tokio::time::{sleep, timeout};
use tokio_util::task::TaskTracker;

const TIME_TO_ASK: Duration = Duration::from_secs(5);
/// Enough for the largest result through a slow tunnel.
const TIME_TO_FINISH: Duration = Duration::from_secs(120);
const PAUSE_AFTER_ERROR: Duration = Duration::from_millis(200);
/// A page that has more to fetch asks for it within this.
const LULL: Duration = Duration::from_millis(250);
const LONGEST_WAIT_FOR_LULL: Duration = Duration::from_secs(60);

/// The connections that are being served.
#[derive(Clone, Default)]
pub struct Visits(TaskTracker);

impl Visits {
    /// Lets a page finish fetching a large result, or any result through a slow tunnel.
    pub async fn wait_for_lull(&self) {
        self.0.close();
        let lull = async {
            while !self.0.is_empty() {
                self.0.wait().await;
                sleep(LULL).await;
            }
        };
        let _ = timeout(LONGEST_WAIT_FOR_LULL, lull).await;
    }
}

/// Any more than `most` wait in the kernel's queue. Each serves one request, so the wait is short.
pub async fn accept(listener: TcpListener, router: Router, most: usize, visits: Visits) {
    let places = Arc::new(Semaphore::new(most));
    let mut server = http1::Builder::new();
    server.timer(TokioTimer::new()).header_read_timeout(TIME_TO_ASK).keep_alive(false);
    while let Ok(place) = places.clone().acquire_owned().await {
        let Ok((socket, _)) = listener.accept().await else {
            sleep(PAUSE_AFTER_ERROR).await;
            continue;
        };
        let service = TowerToHyperService::new(router.clone());
        let exchange = server.serve_connection(TokioIo::new(socket), service);
        visits.0.spawn(async move {
            // A browser that goes away is no fault of the run.
            let _ = timeout(TIME_TO_FINISH, exchange).await;
            drop(place);
        });
    }
}
