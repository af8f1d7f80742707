//! The servers that a URL names, and what the driver is told of each.

use std::fmt;
use std::net::IpAddr;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result};
use gapcount_program::usage;
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use super::password_file;
use super::settings::Settings;
use super::tls::Tls;
use super::url::{self, MALFORMED};

/// Where the packages of Linux distributions keep the socket, and where other builds do.
const PACKAGED_SOCKETS: &str = "/var/run/postgresql";
const OTHER_SOCKETS: &str = "/tmp";

#[derive(Clone)]
pub struct Server {
    /// A name, an address, or the folder of a socket.
    pub host: String,
    /// Where to connect, in place of looking the name up.
    pub address: Option<IpAddr>,
    pub port: u16,
    pub tls: Tls,
}

#[derive(Clone)]
pub struct Servers {
    pub(super) list: Vec<Server>,
    pub(super) needs_primary: bool,
    pub(super) connect_timeout: Duration,
    user: String,
    settings: Settings,
}

impl Servers {
    /// `text` follows the `://`.
    pub fn parse(text: &str) -> Result<Self> {
        let settings = Settings::new(url::split(text)?)?;
        let seconds = settings.get("connect_timeout").map_or(Ok(0), str::parse::<u32>);
        let seconds = seconds.map_err(|_| usage("connect_timeout must be a number of seconds"))?;
        let user = settings.get("user").map(String::from).or_else(|| whoami::username().ok());
        Ok(Self {
            list: list(&settings)?,
            needs_primary: settings.get("target_session_attrs").is_some_and(|kind| kind != "any"),
            // Time enough for a name server that is down, and then for the connection.
            connect_timeout: Duration::from_secs(if seconds > 0 { seconds.into() } else { 20 }),
            user: user.ok_or_else(|| usage("name the user in the database URL"))?,
            settings,
        })
    }

    fn database(&self) -> &str {
        self.settings.get("dbname").unwrap_or(&self.user)
    }

    /// The error says why there is none.
    pub(super) fn password(&self, server: &Server) -> Result<String> {
        if let Some(password) = self.settings.get("password") {
            return Ok(password.into());
        }
        let file = self.settings.file("passfile", ".pgpass").context("there is no ~/.pgpass")?;
        let mut hosts = vec![&*server.host];
        if server.host == PACKAGED_SOCKETS || server.host == default_socket_folder(server.port) {
            hosts.push("localhost");
        }
        password_file::look_up(
            &file,
            &hosts,
            [&server.port.to_string(), self.database(), &self.user],
        )
    }

    /// It gives even the defaults, since the driver would take others from the environment.
    pub(super) fn driver_url(&self, server: &Server, password: &str) -> String {
        let mut pairs = vec![
            ("host", server.host.clone()),
            ("port", server.port.to_string()),
            ("user", self.user.clone()),
            ("password", password.into()),
            ("dbname", self.database().into()),
            ("sslmode", server.tls.driver_mode.into()),
        ];
        pairs.extend(server.address.map(|address| ("hostaddr", address.to_string())));
        for name in ["application_name", "options"] {
            pairs.extend(self.settings.get(name).map(|value| (name, value.into())));
        }
        if let Some((certificate, key)) = &server.tls.identity {
            pairs.push(("sslcert", certificate.display().to_string()));
            pairs.push(("sslkey", key.display().to_string()));
        }
        let encode = |(name, value): &(_, String)| {
            format!("{name}={}", utf8_percent_encode(value, NON_ALPHANUMERIC))
        };
        format!("postgres:///?{}", pairs.iter().map(encode).collect::<Vec<_>>().join("&"))
    }
}

fn list(settings: &Settings) -> Result<Vec<Server>> {
    let items = |name| settings.get(name).unwrap_or("").split(',').collect::<Vec<_>>();
    let (hosts, addresses, ports) = (items("host"), items("hostaddr"), items("port"));
    let server = |place: usize| {
        let port = match ports.get(if ports.len() == 1 { 0 } else { place }).copied() {
            Some("") => 5432,
            port => port.and_then(|port| port.parse().ok()).ok_or_else(|| usage(MALFORMED))?,
        };
        let [host, address] = [&hosts, &addresses]
            .map(|items| items.get(place).copied().filter(|item| !item.is_empty()));
        let host = host.filter(|host| address.is_none() || !host.starts_with('/')).or(address);
        let host = host.unwrap_or_else(|| default_socket_folder(port)).to_owned();
        let address = address.map(str::parse).transpose();
        let address = address.map_err(|_| usage("hostaddr must be an IP address"))?;
        let tls = if host.starts_with('/') { Tls::NONE } else { Tls::new(settings)? };
        Ok(Server { host, address, port, tls })
    };
    (0..hosts.len().max(addresses.len())).map(server).collect()
}

/// Anyone can put a socket in /tmp to be sent the password. So on a machine whose `psql` would not
/// look there, only one's own counts.
fn default_socket_folder(port: u16) -> &'static str {
    let socket = |folder| Path::new(folder).join(format!(".s.PGSQL.{port}")).symlink_metadata();
    let is_own =
        socket(OTHER_SOCKETS).is_ok_and(|s| s.uid() == rustix::process::geteuid().as_raw());
    if socket(PACKAGED_SOCKETS).is_ok() || (Path::new(PACKAGED_SOCKETS).exists() && !is_own) {
        PACKAGED_SOCKETS
    } else {
        OTHER_SOCKETS
    }
}

impl fmt::Display for Server {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match &self.host {
            host if host.contains([':', '/']) => write!(formatter, "[{host}]:{}", self.port),
            host => write!(formatter, "{host}:{}", self.port),
        }
    }
}

/// Without credentials.
impl fmt::Display for Servers {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let hosts: Vec<_> = self.list.iter().map(Server::to_string).collect();
        let name = self.settings.get("dbname").unwrap_or("");
        write!(formatter, "postgres://{}/{name}", hosts.join(","))
    }
}
