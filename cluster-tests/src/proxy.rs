//! A TCP relay on loopback whose connections can be made to fail.

use std::net::SocketAddr;

use tokio::io::copy_bidirectional;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::watch;
use tokio::task::JoinHandle;

use crate::block_on;

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Relay,
    /// Connections stay open, and carry nothing ever again.
    Silent,
    /// Connections close.
    Cut,
}

pub struct Proxy {
    pub address: SocketAddr,
    mode: watch::Sender<Mode>,
    acceptor: JoinHandle<()>,
}

impl Proxy {
    pub fn to_port(port: u16) -> Self {
        block_on(async {
            let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
            let (address, (mode, watcher)) =
                (listener.local_addr().unwrap(), watch::channel(Mode::Relay));
            let acceptor = tokio::spawn(async move {
                while let Ok((near, _)) = listener.accept().await {
                    tokio::spawn(relay(near, port, watcher.clone()));
                }
            });
            Self { address, mode, acceptor }
        })
    }

    pub fn set(&self, mode: Mode) {
        self.mode.send_replace(mode);
    }
}

async fn relay(mut near: TcpStream, port: u16, mut mode: watch::Receiver<Mode>) {
    let Ok(mut far) = TcpStream::connect(("127.0.0.1", port)).await else { return };
    let _ = (near.set_nodelay(true), far.set_nodelay(true));
    tokio::select! {
        biased;
        _ = mode.wait_for(|&mode| mode != Mode::Relay) => {}
        _ = copy_bidirectional(&mut near, &mut far) => return,
    }
    let _ = mode.wait_for(|&mode| mode == Mode::Cut).await;
}

impl Drop for Proxy {
    fn drop(&mut self) {
        self.acceptor.abort();
    }
}
