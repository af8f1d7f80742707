//! What `sslmode` and the certificate files ask for, and who is to check the server.

use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use gapcount_program::usage;

use super::settings::Settings;

#[derive(Clone)]
pub struct Tls {
    pub driver_mode: &'static str,
    /// With this, a tunnel does the TLS and the driver does none.
    pub trust: Option<Trust>,
    /// Our certificate and key, if the server wants one.
    pub identity: Option<(PathBuf, PathBuf)>,
}

#[derive(Clone)]
pub struct Trust {
    /// A file of the only authorities to trust. With none, they are the system's.
    pub root_file: Option<PathBuf>,
    pub checks_name: bool,
}

impl Tls {
    pub const NONE: Self = Self { driver_mode: "disable", trust: None, identity: None };

    pub fn new(settings: &Settings) -> Result<Self> {
        let is_system = settings.get("sslrootcert") == Some("system");
        let default = if is_system { "verify-full" } else { "prefer" };
        let mode = settings.get("sslmode").unwrap_or(default);
        let checks_name = mode == "verify-full";
        ensure!(checks_name || !is_system, usage("sslrootcert=system needs sslmode=verify-full"));
        let (driver_mode, trust) =
            match (mode, settings.file("sslrootcert", ".postgresql/root.crt")) {
                ("disable", _) => return Ok(Self::NONE),
                ("allow" | "prefer", _) => ("prefer", None),
                ("require", None) => ("require", None),
                ("verify-full", None) => ("verify-full", None),
                (_, None) => bail!(usage(
                    "sslmode=verify-ca needs the certificate of the server's authority, in \
                 ~/.postgresql/root.crt or named by sslrootcert; for a public authority use \
                 sslmode=verify-full"
                )),
                (_, file) => {
                    ("disable", Some(Trust { root_file: file.filter(|_| !is_system), checks_name }))
                }
            };
        let is_checked = checks_name || trust.is_some();
        ensure!(
            !is_checked || settings.file("sslcrl", ".postgresql/root.crl").is_none(),
            usage("gapcount cannot honour ~/.postgresql/root.crl; use a socket or an SSH tunnel")
        );
        Ok(Self { driver_mode, trust, identity: identity(settings)? })
    }
}

fn identity(settings: &Settings) -> Result<Option<(PathBuf, PathBuf)>> {
    let certificate = settings.file("sslcert", ".postgresql/postgresql.crt");
    let Some(certificate) = certificate.filter(|path| path.exists()) else { return Ok(None) };
    let key = settings.file("sslkey", ".postgresql/postgresql.key");
    let Some((file, key)) = key.and_then(|key| Some((key.metadata().ok()?, key))) else {
        bail!(usage(format!("name the key of {} with sslkey", certificate.display())));
    };
    // As in libpq, root may share a key with a group.
    let forbidden = if file.uid() == 0 { 0o037 } else { 0o077 };
    ensure!(
        file.mode() & forbidden == 0,
        usage(format!("others have access to the key {}; run chmod 600 on it", key.display()))
    );
    Ok(Some((certificate, key)))
}
