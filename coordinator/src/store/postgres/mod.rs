//! Reaching Postgres as `psql` would, with the same security, or refusing by name.

mod lock;
mod password_file;
mod servers;
mod settings;
mod tls;
mod tunnel;
mod url;

use anyhow::{Result, anyhow, bail, ensure};
use gapcount_program::describe;

use super::sql::Sql;
pub use lock::{lock, refuse_earlier_owner};
use servers::Server;
pub use servers::Servers;
use tunnel::Tunnel;

/// `tasks` grows and shrinks faster than its statistics follow, so the planner must not be left to
/// think it small. A role's own time limits would end the proof of a large job, again and again.
const SETTINGS: &str = "SET statement_timeout = 0; SET synchronous_commit = on; \
    SET enable_seqscan = off; SET default_transaction_isolation = 'read committed'; \
    SET tcp_keepalives_idle = 15; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3; \
    SELECT set_config(name, '0', false) FROM pg_settings WHERE name IN ('jit', 'lock_timeout', \
    'idle_in_transaction_session_timeout', 'idle_session_timeout', 'transaction_timeout')";

const IS_READ_ONLY: &str =
    "SELECT COUNT(*) FROM pg_settings WHERE name = 'transaction_read_only' AND setting = 'on'";

/// The driver sends this setting when it logs in. A pooler logs in by itself, without it.
const IS_DIRECT: &str =
    "SELECT 1 FROM pg_settings WHERE name = 'extra_float_digits' AND source = 'client'";
const NEEDS_DIRECT: &str = "this is a connection pooler, such as PgBouncer, and gapcount needs a \
    direct connection to hold its lock; name the host and port of Postgres itself";

/// Words of the driver's or the server's message, and the cause that lies behind them.
const CAUSES: [(&str, &str); 6] = [
    ("unsupported startup parameter", NEEDS_DIRECT),
    (
        "UnsupportedCertVersion",
        "a certificate is of X.509 version 1, which gapcount cannot read; issue it again with an \
         extension such as subjectAltName, or connect through a socket or an SSH tunnel",
    ),
    (
        "not valid for",
        "the server's certificate must have this host in its subjectAltName, since a common name \
         does not count here; issue it again, or use sslmode=verify-ca",
    ),
    (
        "invalid peer certificate",
        "the server's certificate is not trusted; name its authority's with sslrootcert",
    ),
    ("must be given together", "set both PGSSLCERT and PGSSLKEY, or neither"),
    ("no keys found", "sslkey must name a key in PEM form with no password"),
];

/// The first of the servers that answers, and takes writes if that is needed.
pub async fn connect(servers: &Servers, only_reads: bool) -> Result<Sql> {
    let mut failures = Vec::new();
    for server in &servers.list {
        match connect_to(server, servers, only_reads).await.map_err(explain) {
            Err(error) if servers.list.len() > 1 => {
                failures.push(format!("{server}: {}", describe(&error)));
            }
            outcome => return outcome,
        }
    }
    bail!(failures.join("; "))
}

async fn connect_to(server: &Server, servers: &Servers, only_reads: bool) -> Result<Sql> {
    let connected = tokio::time::timeout(servers.connect_timeout, log_in(server, servers)).await;
    let seconds = servers.connect_timeout.as_secs();
    let mut sql = connected.map_err(|_| anyhow!("no answer in {seconds} seconds"))??;
    sql.script(SETTINGS).await?;
    if !only_reads || servers.needs_primary {
        let is_read_only = sql.number(IS_READ_ONLY, vec![]).await? > 0;
        ensure!(!is_read_only, "the server is read-only; name the primary");
    }
    Ok(sql)
}

async fn log_in(server: &Server, servers: &Servers) -> Result<Sql> {
    let tunnel = match &server.tls.trust {
        Some(trust) => Some(Tunnel::open(server, trust).await?),
        None => None,
    };
    let target = tunnel.as_ref().map_or(server, |tunnel| &tunnel.entrance);
    let password = servers.password(server);
    let url = servers.driver_url(target, password.as_deref().unwrap_or(""));
    let mut sql = Sql::connect(&url).await.map_err(|error| match password {
        Err(why) if error.to_string().contains("password") => {
            error.context(format!("neither the URL nor PGPASSWORD gives a password, and {why}"))
        }
        _ => error,
    })?;
    // Unprepared and first, since a pooler's other clients would inherit statements and settings.
    let direct = sqlx::raw_sql(IS_DIRECT).fetch_all(&mut sql.connection).await?;
    ensure!(!direct.is_empty(), NEEDS_DIRECT);
    Ok(sql)
}

fn explain(error: anyhow::Error) -> anyhow::Error {
    let text = describe(&error);
    match CAUSES.iter().find(|(words, _)| text.contains(words)) {
        Some(&(_, cause)) => error.context(cause),
        None => error,
    }
}
