//! Accepts TLS connections, and sheds those that show no token.
//!
//! A connection is a stranger until one of its calls carries the token. Strangers are few and
//! short-lived, and the oldest makes way for a newcomer, so idle ones cannot keep a worker out.

use std::collections::VecDeque;
use std::io;
use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::task::{Context, Poll};
use std::time::Duration;

use anyhow::Result;
use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::{OwnedSemaphorePermit, Semaphore, mpsc};
use tokio::time::timeout;
use tokio_rustls::rustls::ServerConfig;
use tokio_rustls::rustls::pki_types::{CertificateDer, PrivateKeyDer, pem::PemObject};
use tokio_rustls::{TlsAcceptor, server::TlsStream};
use tokio_stream::wrappers::ReceiverStream;
use tokio_util::sync::{CancellationToken, WaitForCancellationFutureOwned};
use tonic::transport::server::Connected;

use crate::open_files::FileBudget;

const TIME_TO_SHOW_TOKEN: Duration = Duration::from_secs(15);
/// With no file to spare, a stranger still gets this long before it makes way.
const TIME_TO_MAKE_WAY: Duration = Duration::from_millis(500);

/// A connection's standing, which its calls can reach.
#[derive(Default)]
pub struct Peer {
    is_trusted: AtomicBool,
    has_worked: AtomicBool,
    ended: CancellationToken,
}

impl Peer {
    pub fn trust(&self) {
        self.is_trusted.store(true, Relaxed);
    }

    /// True only the first time.
    pub fn begins_work(&self) -> bool {
        !self.has_worked.swap(true, Relaxed)
    }

    /// Resolves when the connection is gone.
    pub fn ended(&self) -> WaitForCancellationFutureOwned {
        self.ended.clone().cancelled_owned()
    }

    fn is_stranger(&self) -> bool {
        !self.is_trusted.load(Relaxed) && !self.ended.is_cancelled()
    }

    fn end_if_stranger(&self) {
        if self.is_stranger() {
            self.ended.cancel();
        }
    }
}

pub struct Connection {
    stream: TlsStream<TcpStream>,
    peer: Arc<Peer>,
    ended: Pin<Box<WaitForCancellationFutureOwned>>,
    _file: OwnedSemaphorePermit,
}

pub fn acceptor(identity: &str) -> Result<TlsAcceptor> {
    let certificate = CertificateDer::from_pem_slice(identity.as_bytes())?;
    let key = PrivateKeyDer::from_pem_slice(identity.as_bytes())?;
    // The other provider needs more than a C compiler to build on some systems.
    #[allow(deprecated)]
    let provider = tokio_rustls::rustls::crypto::ring::default_provider();
    let mut config = ServerConfig::builder_with_provider(provider.into())
        .with_safe_default_protocol_versions()?
        .with_no_client_auth()
        .with_single_cert(vec![certificate], key)?;
    config.alpn_protocols = vec![b"h2".to_vec()];
    Ok(Arc::new(config).into())
}

pub fn incoming(
    listener: TcpListener,
    tls: TlsAcceptor,
    budget: FileBudget,
) -> ReceiverStream<io::Result<Connection>> {
    let files = Arc::new(Semaphore::new(budget.grpc_connections));
    let (ready, connections) = mpsc::channel(64);
    tokio::spawn(async move {
        let mut strangers: VecDeque<Arc<Peer>> = VecDeque::new();
        while !ready.is_closed() {
            let Ok(Ok(file)) = timeout(TIME_TO_MAKE_WAY, files.clone().acquire_owned()).await
            else {
                strangers.drain(..).for_each(|peer| peer.end_if_stranger());
                continue;
            };
            let socket = match listener.accept().await {
                Ok((socket, _)) => socket,
                Err(error) => {
                    tracing::warn!("cannot accept a connection: {error}");
                    tokio::time::sleep(Duration::from_secs(1)).await;
                    continue;
                }
            };
            strangers.retain(|peer| peer.is_stranger());
            if strangers.len() >= budget.strangers
                && let Some(oldest) = strangers.pop_front()
            {
                oldest.end_if_stranger();
                // Lets it close its socket before the next one opens.
                tokio::task::yield_now().await;
            }
            let peer = Arc::new(Peer::default());
            strangers.push_back(peer.clone());
            tokio::spawn(admit(socket, file, tls.clone(), peer, ready.clone()));
        }
    });
    ReceiverStream::new(connections)
}

async fn admit(
    socket: TcpStream,
    file: OwnedSemaphorePermit,
    tls: TlsAcceptor,
    peer: Arc<Peer>,
    ready: mpsc::Sender<io::Result<Connection>>,
) {
    let _ = socket.set_nodelay(true);
    let handshake = async {
        if let Ok(stream) = tls.accept(socket).await {
            let connection = Connection {
                stream,
                peer: peer.clone(),
                ended: Box::pin(peer.ended()),
                _file: file,
            };
            let _ = ready.send(Ok(connection)).await;
            std::future::pending::<()>().await;
        }
    };
    tokio::select! {
        _ = timeout(TIME_TO_SHOW_TOKEN, handshake) => peer.end_if_stranger(),
        () = peer.ended() => {}
    }
}

impl Connection {
    /// The stream, unless the peer has been shut out. Asking registers the task to be woken when it is.
    fn open(&mut self, context: &mut Context) -> io::Result<Pin<&mut TlsStream<TcpStream>>> {
        if !self.peer.is_trusted.load(Relaxed) && self.ended.as_mut().poll(context).is_ready() {
            return Err(io::ErrorKind::ConnectionAborted.into());
        }
        Ok(Pin::new(&mut self.stream))
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.peer.ended.cancel();
    }
}

impl Connected for Connection {
    type ConnectInfo = Arc<Peer>;

    fn connect_info(&self) -> Arc<Peer> {
        self.peer.clone()
    }
}

impl AsyncRead for Connection {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context,
        buffer: &mut ReadBuf,
    ) -> Poll<io::Result<()>> {
        self.open(context)?.poll_read(context, buffer)
    }
}

impl AsyncWrite for Connection {
    fn poll_write(
        mut self: Pin<&mut Self>,
        context: &mut Context,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        self.open(context)?.poll_write(context, bytes)
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context) -> Poll<io::Result<()>> {
        self.open(context)?.poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context) -> Poll<io::Result<()>> {
        self.open(context)?.poll_shutdown(context)
    }
}
