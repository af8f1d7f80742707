//! The two listening sockets, and how others reach them.

use std::io::ErrorKind;
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, ToSocketAddrs};
use std::sync::Arc;

use anyhow::{Result, anyhow};
use gapcount_proto::access::{Location, host_name};
use gapcount_proto::client::parse_address;
use tokio::net::{TcpListener, TcpSocket};

/// Every worker reconnects within seconds of a restart.
const BACKLOG: u32 = 4096;

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub struct Addresses {
    /// Where workers connect. Port 0 takes any free port, which workers find in the access file
    #[arg(long, value_name = "ADDR", default_value = "0.0.0.0:50051", value_parser = parse_socket)]
    listen: SocketAddr,
    /// Where the live page is served. It is read-only, and `coordinator status` prints its link
    #[arg(long, value_name = "ADDR", default_value = "127.0.0.1:50052", value_parser = parse_socket)]
    http: SocketAddr,
    /// Show the page and the results with no token, to anyone who can reach --http
    #[arg(long)]
    pub http_open: bool,
    /// A further name by which browsers or Prometheus reach --http. They may always use localhost,
    /// an IP address, this host's name or that of --advertise
    #[arg(long, value_name = "NAME")]
    http_host: Vec<String>,
    /// The address that the access file gives to other machines [default: this host's name]
    #[arg(long, value_name = "HOST:PORT", value_parser = parse_address)]
    advertise: Option<String>,
}

pub struct Listeners {
    pub grpc: TcpListener,
    pub http: TcpListener,
    pub location: Location,
}

fn parse_socket(text: &str) -> Result<SocketAddr, &'static str> {
    let found =
        text.to_socket_addrs().ok().and_then(|addresses| addresses.min_by_key(SocketAddr::is_ipv6));
    found.ok_or("write ADDRESS:PORT, such as 127.0.0.1:50051, with an address of this machine")
}

fn bind(address: SocketAddr, option: &str) -> Result<TcpListener> {
    let listen = || {
        let socket = if address.is_ipv4() { TcpSocket::new_v4() } else { TcpSocket::new_v6() }?;
        socket.set_reuseaddr(true)?;
        socket.bind(address)?;
        socket.listen(BACKLOG)
    };
    listen().map_err(|error| match error.kind() {
        ErrorKind::AddrInUse => anyhow!(
            "cannot listen on {address}: the port is in use; choose another with {option} \
             (port 0 takes any free one)"
        ),
        _ => anyhow!("cannot listen on {address}: {error}; choose another address with {option}"),
    })
}

/// How this machine reaches one of its own sockets.
fn from_here(mut address: SocketAddr) -> String {
    match address {
        _ if !address.ip().is_unspecified() => {}
        SocketAddr::V4(_) => address.set_ip(Ipv4Addr::LOCALHOST.into()),
        SocketAddr::V6(_) => address.set_ip(Ipv6Addr::LOCALHOST.into()),
    }
    address.to_string()
}

impl Addresses {
    pub fn http_host_names(&self) -> Arc<[String]> {
        let (own, without_port) =
            (host_name(), |text: &str| text.split(':').next().map(str::to_owned));
        let short = own.split('.').next().map(str::to_owned);
        let given = self.http_host.iter().chain(&self.advertise).filter_map(|it| without_port(it));
        given.chain(short).chain([own]).collect()
    }

    pub fn bind(&self) -> Result<Listeners> {
        let (grpc, http) = (bind(self.listen, "--listen")?, bind(self.http, "--http")?);
        let (host, bound) = (host_name(), grpc.local_addr()?);
        let address = match &self.advertise {
            Some(address) => address.clone(),
            None if bound.ip().is_unspecified() => format!("{host}:{}", bound.port()),
            None => bound.to_string(),
        };
        let (local_address, http_address) = (from_here(bound), from_here(http.local_addr()?));
        Ok(Listeners {
            grpc,
            http,
            location: Location { host, address, local_address, http_address },
        })
    }
}
