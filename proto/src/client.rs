//! Reaching a coordinator: TLS with its pinned certificate, and the token on every call.

use std::error::Error;
use std::net::SocketAddr;
use std::time::Duration;

use tokio::net::lookup_host;
use tokio::time::timeout;
use tonic::metadata::{Ascii, MetadataValue};
use tonic::service::{Interceptor, interceptor::InterceptedService};
use tonic::transport::{Certificate, Channel, ClientTlsConfig, Endpoint, Uri};
use tonic::{Request, Status};

use crate::access::{Access, SERVER_NAME};
use crate::large_tally::MAX_TALLY_BYTES;
use crate::wire::coordinator_client::CoordinatorClient;
use crate::{MAX_MESSAGE_BYTES, PROTOCOL, PROTOCOL_HEADER};

/// For each address of a name.
pub const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
/// A resolver waits 5 s for each name server that is down before it asks the next.
const LOOKUP_TIMEOUT: Duration = Duration::from_secs(40);

/// Room for the totals of the largest job.
const MAX_REPLY_BYTES: usize = MAX_TALLY_BYTES + MAX_MESSAGE_BYTES;

/// A command pings this often while it waits for an answer, and gives up on a ping after as long.
const PING_EVERY: Duration = Duration::from_secs(10);
/// Longer than the coordinator itself waits for its slowest statement.
const LONGEST_CALL: Duration = Duration::from_secs(90 * 60);

pub type Client = CoordinatorClient<InterceptedService<Channel, Bearer>>;

/// Puts the token and the protocol on a call.
#[derive(Clone)]
pub struct Bearer(MetadataValue<Ascii>);

impl Interceptor for Bearer {
    fn call(&mut self, mut request: Request<()>) -> Result<Request<()>, Status> {
        let headers = request.metadata_mut();
        headers.insert("authorization", self.0.clone());
        headers.insert(PROTOCOL_HEADER, PROTOCOL.into());
        Ok(request)
    }
}

#[derive(Debug)]
pub enum ConnectError {
    /// Trying again with the same access file cannot help.
    WrongAccess(&'static str),
    Unreachable(String),
}

impl std::fmt::Display for ConnectError {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::WrongAccess(cause) => write!(formatter, "the access file is wrong: {cause}"),
            Self::Unreachable(cause) => formatter.write_str(cause),
        }
    }
}

/// Checks a `HOST:PORT` argument.
pub fn parse_address(text: &str) -> Result<String, String> {
    let is_valid = format!("https://{text}").parse::<Uri>().is_ok_and(|uri| {
        uri.authority().is_some_and(|authority| authority == text)
            && uri.host().is_some_and(|host| !host.is_empty())
            && uri.port_u16().is_some_and(|port| port != 0)
            && !text.contains('@')
    });
    if is_valid {
        Ok(text.to_owned())
    } else {
        Err("write HOST:PORT, such as login1:50051 or [::1]:50051".to_owned())
    }
}

/// An encrypted connection to the coordinator that `access` describes, with no token.
pub async fn open_channel(address: &str, access: &Access) -> Result<Channel, ConnectError> {
    open_any(look_up(address).await?, access).await
}

pub async fn look_up(address: &str) -> Result<Vec<SocketAddr>, ConnectError> {
    match timeout(LOOKUP_TIMEOUT, lookup_host(address)).await {
        Ok(Ok(found)) => Ok(found.collect()),
        Ok(Err(error)) => Err(ConnectError::Unreachable(error.to_string())),
        Err(_) => Err(ConnectError::Unreachable("the name's lookup hangs".to_owned())),
    }
}

/// Tries each in turn: a machine with several networks may be reachable on only one.
pub async fn open_any(sockets: Vec<SocketAddr>, access: &Access) -> Result<Channel, ConnectError> {
    open_with(sockets, access, |endpoint| endpoint).await
}

async fn open_with(
    sockets: Vec<SocketAddr>,
    access: &Access,
    configure: fn(Endpoint) -> Endpoint,
) -> Result<Channel, ConnectError> {
    let mut failure = ConnectError::Unreachable("the name has no address".to_owned());
    for socket in sockets {
        match open_one(socket, access, configure).await {
            Ok(channel) => return Ok(channel),
            Err(_) if matches!(failure, ConnectError::WrongAccess(_)) => {}
            Err(error) => failure = error,
        }
    }
    Err(failure)
}

async fn open_one(
    socket: SocketAddr,
    access: &Access,
    configure: fn(Endpoint) -> Endpoint,
) -> Result<Channel, ConnectError> {
    let tls = ClientTlsConfig::new()
        .ca_certificate(Certificate::from_pem(&access.certificate))
        .domain_name(SERVER_NAME);
    let endpoint = Endpoint::from_shared(format!("https://{socket}"))
        .map_err(|error| ConnectError::Unreachable(root_cause(&error)))?
        .tls_config(tls)
        .map_err(|_| ConnectError::WrongAccess("its certificate is damaged"))?;
    match timeout(CONNECT_TIMEOUT, configure(endpoint).connect()).await {
        Ok(Ok(channel)) => Ok(channel),
        Ok(Err(error)) => Err(match root_cause(&error) {
            cause if cause.contains("invalid peer certificate") => {
                ConnectError::WrongAccess("its certificate is not the coordinator's")
            }
            cause => ConnectError::Unreachable(cause),
        }),
        Err(_) => Err(ConnectError::Unreachable("no answer".to_owned())),
    }
}

/// For a worker, whose lease tells when the coordinator has gone.
pub async fn connect(address: &str, access: &Access) -> Result<Client, ConnectError> {
    client(open_channel(address, access).await?, access)
}

/// For a command, whose calls must end even if the coordinator's node dies.
pub async fn connect_command(address: &str, access: &Access) -> Result<Client, ConnectError> {
    let with_deadlines = |endpoint: Endpoint| {
        let endpoint = endpoint.http2_keep_alive_interval(PING_EVERY).keep_alive_while_idle(true);
        endpoint.keep_alive_timeout(PING_EVERY).timeout(LONGEST_CALL)
    };
    client(open_with(look_up(address).await?, access, with_deadlines).await?, access)
}

fn client(channel: Channel, access: &Access) -> Result<Client, ConnectError> {
    let mut token = MetadataValue::try_from(format!("Bearer {}", access.token))
        .map_err(|_| ConnectError::WrongAccess("its token is damaged"))?;
    token.set_sensitive(true);
    Ok(CoordinatorClient::with_interceptor(channel, Bearer(token))
        .max_decoding_message_size(MAX_REPLY_BYTES))
}

/// The innermost message of an error. The outer ones of the transport say only "transport error".
pub fn root_cause(mut error: &dyn Error) -> String {
    while let Some(source) = error.source() {
        error = source;
    }
    error.to_string()
}

#[cfg(test)]
mod tests {
    use super::parse_address;

    #[test]
    fn an_address_is_a_host_and_a_port() {
        for good in ["login1:50051", "10.0.0.1:1", "[::1]:50051"] {
            assert_eq!(parse_address(good).as_deref(), Ok(good));
        }
        let bad = ["", "host", ":1", "h:", "h:0", "h:65536", "h:1/x", "u@h:1", "a b:1"];
        for text in bad.into_iter().chain(["http://host:1", "::1:50051"]) {
            assert!(parse_address(text).is_err(), "{text}");
        }
    }
}
