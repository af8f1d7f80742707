//! The lock that says a coordinator is alive.

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use crate::store::Purpose;
use crate::store::fatal::IN_USE;
use crate::store::sql::{Sql, number};

/// Keepalives are not sent while an answer awaits its acknowledgement, so they alone would leave a
/// dead node's lock for a quarter of an hour.
const OWNER_SETTINGS: &str = "SELECT COUNT(set_config(name, '30000', false)) FROM pg_settings \
    WHERE name = 'tcp_user_timeout'";

/// The advisory lock's key has 32 bits that spell "gapc", and 32 for the schema.
const GAPC: u64 = 0x6761_7063;
const SCHEMA_KEY: &str = "SELECT CAST(oid AS BIGINT) FROM pg_namespace \
    WHERE nspname = current_schema() AND nspname <> 'public'";
const TRY_LOCK: &str = "SELECT CAST(CAST(pg_try_advisory_lock($1) AS INT) AS BIGINT)";
const HOLDER: &str = "pg_stat_activity WHERE pid IN (SELECT pid FROM pg_locks \
    WHERE locktype = 'advisory' AND granted \
    AND (CAST(classid AS BIGINT) << 32 | CAST(objid AS BIGINT)) = $1 \
    AND database = (SELECT oid FROM pg_database WHERE datname = current_database()))";
/// A live coordinator asks something every two seconds. Ending the session of one that was only
/// frozen is safe, since its next transaction finds another's token.
const IS_SILENT: &str = "state LIKE 'idle%' AND state_change < now() - interval '20 seconds'";
const END_OWN_OLD_SESSION: &str = "SELECT COUNT(pg_terminate_backend(pid)) FROM pg_stat_activity \
    WHERE application_name = $1 AND pid <> pg_backend_pid()";

/// A killed coordinator's lock goes within moments, and a live one is heard within this time.
const SHORT_WAIT: Duration = Duration::from_secs(3);
/// For a holder whose doings this role cannot see. The server drops a dead one by then.
const LONG_WAIT: Duration = Duration::from_secs(45);

/// Takes the lock, which ends with the session.
pub async fn lock(sql: &mut Sql, token: &str, purpose: Purpose) -> Result<()> {
    let name = format!("gapcount coordinator {token}");
    let set_name = "SELECT COUNT(set_config('application_name', $1, false))";
    sql.number(set_name, vec![name.as_str().into()]).await?;
    sql.number(OWNER_SETTINGS, vec![]).await?;
    // The server may not have noticed that this coordinator's last connection is gone.
    sql.number(END_OWN_OLD_SESSION, vec![name.as_str().into()]).await?;

    let key = sql.number(SCHEMA_KEY, vec![]).await? << 32 | GAPC;
    let (began, mut first_heard, mut has_said) = (Instant::now(), None, false);
    while sql.number(TRY_LOCK, vec![key.into()]).await? == 0 {
        let heard = last_heard(sql, key).await?;
        let is_alive = heard > *first_heard.get_or_insert(heard);
        let patience = if is_alive { SHORT_WAIT } else { LONG_WAIT };
        ensure!(began.elapsed() < patience, "another coordinator is using it; {IN_USE}");
        if began.elapsed() > SHORT_WAIT && !std::mem::replace(&mut has_said, true) {
            tracing::info!("a silent coordinator holds the database; waiting to see if it is dead");
        }
        let end = format!(
            "SELECT COUNT(pg_terminate_backend(pid)) FROM {HOLDER} \
             AND usename = current_user AND {IS_SILENT}"
        );
        if purpose == Purpose::Coordinate {
            sql.number(&end, vec![key.into()]).await?;
        }
        tokio::time::sleep(Duration::from_millis(100)).await;
    }
    Ok(())
}

/// Up to format 3 the lock had one key for every schema, so holding today's does not show that the
/// tables are free to be migrated.
pub async fn refuse_earlier_owner(sql: &mut Sql) -> Result<()> {
    let sessions = "SELECT COUNT(*) FROM pg_stat_activity, owner \
        WHERE application_name = 'gapcount coordinator ' || token";
    let is_free = sql.number(sessions, vec![]).await? == 0;
    ensure!(is_free, "a coordinator of an earlier release is using it; {IN_USE}");
    Ok(())
}

/// When the lock's holder last began a statement, in Unix milliseconds, or 0 if that is hidden.
async fn last_heard(sql: &mut Sql, key: u64) -> Result<u64> {
    let statement = format!(
        "SELECT CAST(COALESCE(1000 * EXTRACT(EPOCH FROM query_start), 0) AS BIGINT) FROM {HOLDER}"
    );
    Ok(sql.all(&statement, vec![key.into()], |row| number(row, 0)).await?.pop().unwrap_or(0))
}
