//! Checks the token of each call against the access file, which may change during a run.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use anyhow::Context;
use gapcount_proto::access::{Access, HOW_TO_GET_ACCESS};
use subtle::ConstantTimeEq;
use tokio::sync::watch;
use tonic::service::Interceptor;
use tonic::{Request, Status};

use super::listener::Peer;

#[derive(Clone)]
pub struct TokenCheck {
    access_file: PathBuf,
    /// The whole header that a call must carry. Empty until the file has been read.
    expected: watch::Sender<String>,
    is_readable: Arc<AtomicBool>,
}

impl TokenCheck {
    pub fn new(access_file: PathBuf) -> Self {
        let check = Self {
            access_file,
            expected: watch::Sender::new(String::new()),
            is_readable: Arc::default(),
        };
        check.refresh();
        let watcher = check.clone();
        tokio::spawn(async move {
            loop {
                tokio::time::sleep(Duration::from_secs(1)).await;
                let watcher = watcher.clone();
                let _ = tokio::task::spawn_blocking(move || watcher.refresh()).await;
            }
        });
        check
    }

    /// The secret that the page's own token is made from.
    pub fn secret(&self) -> watch::Receiver<String> {
        self.expected.subscribe()
    }

    /// A file that is missing or half-edited leaves the token as it was.
    fn refresh(&self) {
        let read = Access::read(&self.access_file).and_then(|access| {
            let gone = || format!("{} has been deleted", self.access_file.display());
            access.filter(|access| !access.token.is_empty()).with_context(gone)
        });
        let was_readable = self.is_readable.swap(read.is_ok(), Relaxed);
        let access = match read {
            Ok(access) => access,
            Err(error) if was_readable => {
                return tracing::warn!(
                    "{error:#}; the last token stays valid, but workers that read this file cannot \
                     connect until it is back or the coordinator is started again"
                );
            }
            Err(_) => return,
        };
        let header = format!("Bearer {}", access.token);
        self.expected
            .send_if_modified(|expected| std::mem::replace(expected, header.clone()) != header);
    }

    /// If the header is right, a receiver that tells when it no longer is.
    fn admit(&self, header: &[u8]) -> Option<watch::Receiver<String>> {
        let mut current = self.expected.subscribe();
        let is_right: bool = current.borrow_and_update().as_bytes().ct_eq(header).into();
        (is_right && !header.is_empty()).then_some(current)
    }
}

impl Interceptor for TokenCheck {
    fn call(&mut self, mut request: Request<()>) -> Result<Request<()>, Status> {
        let header =
            request.metadata().get("authorization").map_or(&[][..], |value| value.as_bytes());
        // A worker can read a new token before the next look at the file.
        let admitted = self.admit(header).or_else(|| {
            self.refresh();
            self.admit(header)
        });
        let token = admitted.ok_or_else(|| {
            Status::unauthenticated(format!("the token is missing or wrong; {HOW_TO_GET_ACCESS}"))
        })?;
        request.extensions().get::<Arc<Peer>>().inspect(|peer| peer.trust());
        request.extensions_mut().insert(token);
        Ok(request)
    }
}
