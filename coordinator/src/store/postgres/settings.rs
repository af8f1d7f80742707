//! Every setting of libpq 18, and what becomes of it here. The driver would pass over those that it
//! does not know, though some of them are demands for security.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::Result;
use gapcount_program::usage;

use Support::{Honoured, Only, PassedOver, Refused};

enum Support {
    Honoured,
    /// It bears on neither security nor the choice of server.
    PassedOver,
    Only(&'static [&'static str]),
    Refused,
}

/// The name in a URL, and the environment variable if there is one.
const KNOWN: &[(&str, &str, Support)] = &[
    ("host", "PGHOST", Honoured),
    ("hostaddr", "PGHOSTADDR", Honoured),
    ("port", "PGPORT", Honoured),
    ("dbname", "PGDATABASE", Honoured),
    ("user", "PGUSER", Honoured),
    ("password", "PGPASSWORD", Honoured),
    ("passfile", "PGPASSFILE", Honoured),
    ("connect_timeout", "PGCONNECT_TIMEOUT", Honoured),
    ("application_name", "PGAPPNAME", Honoured),
    // The driver reads PGOPTIONS, and adds the URL's options to it.
    ("options", "", Honoured),
    ("sslrootcert", "PGSSLROOTCERT", Honoured),
    ("sslcert", "PGSSLCERT", Honoured),
    ("sslkey", "PGSSLKEY", Honoured),
    (
        "sslmode",
        "PGSSLMODE",
        Only(&["disable", "allow", "prefer", "require", "verify-ca", "verify-full"]),
    ),
    ("target_session_attrs", "PGTARGETSESSIONATTRS", Only(&["any", "read-write", "primary"])),
    ("load_balance_hosts", "PGLOADBALANCEHOSTS", Only(&["disable"])),
    ("channel_binding", "PGCHANNELBINDING", Only(&["disable", "prefer"])),
    ("gssencmode", "PGGSSENCMODE", Only(&["disable", "prefer"])),
    ("sslnegotiation", "PGSSLNEGOTIATION", Only(&["postgres"])),
    ("sslcertmode", "PGSSLCERTMODE", Only(&["allow"])),
    ("sslsni", "PGSSLSNI", Only(&["1"])),
    ("ssl_min_protocol_version", "PGSSLMINPROTOCOLVERSION", Only(&["TLSv1", "TLSv1.1", "TLSv1.2"])),
    ("ssl_max_protocol_version", "PGSSLMAXPROTOCOLVERSION", Only(&["TLSv1.3"])),
    ("min_protocol_version", "PGMINPROTOCOLVERSION", Only(&["3.0"])),
    ("max_protocol_version", "PGMAXPROTOCOLVERSION", PassedOver),
    ("client_encoding", "PGCLIENTENCODING", PassedOver),
    ("fallback_application_name", "", PassedOver),
    ("keepalives", "", PassedOver),
    ("keepalives_idle", "", PassedOver),
    ("keepalives_interval", "", PassedOver),
    ("keepalives_count", "", PassedOver),
    ("tcp_user_timeout", "", PassedOver),
    ("sslcompression", "PGSSLCOMPRESSION", PassedOver),
    // Kerberos is never used, so no credentials go anywhere.
    ("krbsrvname", "PGKRBSRVNAME", PassedOver),
    ("gsslib", "PGGSSLIB", PassedOver),
    ("gssdelegation", "PGGSSDELEGATION", PassedOver),
    ("service", "PGSERVICE", Refused),
    ("require_auth", "PGREQUIREAUTH", Refused),
    ("requirepeer", "PGREQUIREPEER", Refused),
    ("sslcrl", "PGSSLCRL", Refused),
    ("sslcrldir", "PGSSLCRLDIR", Refused),
    ("sslpassword", "", Refused),
    ("sslkeylogfile", "", Refused),
    ("replication", "", Refused),
    ("scram_client_key", "", Refused),
    ("scram_server_key", "", Refused),
    ("oauth_issuer", "", Refused),
    ("oauth_client_id", "", Refused),
    ("oauth_client_secret", "", Refused),
    ("oauth_scope", "", Refused),
];

/// It has no `Debug`, so that the password cannot reach a log.
#[derive(Clone)]
pub struct Settings(BTreeMap<&'static str, String>);

impl Settings {
    /// Takes from the environment what the URL leaves out.
    pub fn new(from_url: Vec<(String, String)>) -> Result<Self> {
        let mut given: BTreeMap<_, _> = from_url.into_iter().map(in_current_spelling).collect();
        let variable = |name| std::env::var_os(name).filter(|value| !value.is_empty());
        let mut values = BTreeMap::new();
        for (name, variable_name, support) in KNOWN {
            let (value, source) = match (given.remove(*name), variable(variable_name)) {
                (Some(value), _) => (value, format!("{name} in the database URL")),
                (None, Some(value)) => (value.to_string_lossy().into(), variable_name.to_string()),
                (None, None) => continue,
            };
            let cause = match support {
                Only(choices) if !choices.contains(&&*value) => {
                    format!("unless it is one of: {}", choices.join(", "))
                }
                Refused if !value.is_empty() => "at all; remove it, if that is safe".into(),
                _ => {
                    values.insert(*name, value);
                    continue;
                }
            };
            return Err(usage(format!("gapcount cannot honour {source} {cause}")));
        }
        if let Some(name) = given.keys().next() {
            return Err(usage(format!("the database URL has the unknown setting {name:?}")));
        }
        if variable(&"PGREQUIRESSL").is_some_and(|value| value.to_string_lossy().starts_with('1')) {
            values.entry("sslmode").or_insert("require".into());
        }
        Ok(Self(values))
    }

    /// An empty value stands for the default.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str).filter(|value| !value.is_empty())
    }

    /// The file that a setting names, or else the usual one in the home directory if that exists.
    pub fn file(&self, name: &str, usual: &str) -> Option<PathBuf> {
        let usual =
            || std::env::home_dir().map(|home| home.join(usual)).filter(|path| path.exists());
        self.get(name).map(PathBuf::from).or_else(usual)
    }
}

/// libpq has two older ways to write `sslmode`.
fn in_current_spelling((name, value): (String, String)) -> (String, String) {
    let mode = match (&*name, &*value) {
        ("ssl", "true") => "require",
        ("requiressl", _) if value.starts_with('1') => "require",
        ("requiressl", _) => "prefer",
        _ => return (name, value),
    };
    ("sslmode".into(), mode.into())
}
