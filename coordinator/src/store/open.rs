//! Opening a database: its settings, its lock, and the checks that come before any write.

use anyhow::{Result, bail, ensure};
use sqlx::SqlSafeStr;
use sqlx::migrate::{Migration, MigrationType, Migrator};

use super::fatal::Fatal;
use super::neighbours::OWN_PLACE;
use super::sql::text;
use super::{Claim, Database, Location, Purpose, postgres, sqlite};

/// The migrations, in order, for Postgres and for SQLite.
const MIGRATIONS: [(&str, &str, &str); 4] = [
    (
        "runs",
        include_str!("../../migrations/postgres/0001_runs.sql"),
        include_str!("../../migrations/sqlite/0001_runs.sql"),
    ),
    (
        "bound results",
        include_str!("../../migrations/postgres/0002_bound_results.sql"),
        include_str!("../../migrations/sqlite/0002_bound_results.sql"),
    ),
    (
        "queue",
        include_str!("../../migrations/postgres/0003_queue.sql"),
        include_str!("../../migrations/sqlite/0003_queue.sql"),
    ),
    (
        "store name",
        include_str!("../../migrations/postgres/0004_store_name.sql"),
        include_str!("../../migrations/sqlite/0004_store_name.sql"),
    ),
];

/// A larger file is not read in full at each start. Its rows' checksums still guard the total.
const LARGEST_SCANNED_FILE: u64 = 512 << 20;
/// The same for a change to the queue, which scripts make by the thousand.
const LARGEST_SCANNED_FOR_A_CHANGE: u64 = 1 << 20;

/// A table that is missing from our schema must not be found in another role's.
const KEEP_TO_ONE_SCHEMA: &str =
    "SELECT set_config('search_path', quote_ident(current_schema()), false)";

impl Database {
    /// Connects, and refuses a database that this release must not touch.
    pub(super) async fn open(location: &Location, token: &str, purpose: Purpose) -> Result<Self> {
        let only_reads = purpose == Purpose::Read;
        let (sql, owner_file) = match location {
            Location::Postgres(servers) => (postgres::connect(servers, only_reads).await?, None),
            Location::Sqlite(path) => sqlite::open(path, token, only_reads).await?,
        };
        let is_sqlite = matches!(location, Location::Sqlite(_));
        let mut database = Self { sql, owner_file, is_sqlite, format: 0 };
        match database.inspect(location, purpose).await {
            Ok(()) => Ok(database),
            Err(error) => {
                database.abandon();
                Err(explain_denial(error))
            }
        }
    }

    async fn inspect(&mut self, location: &Location, purpose: Purpose) -> Result<()> {
        let Location::Sqlite(path) = location else {
            self.sql.script(KEEP_TO_ONE_SCHEMA).await?;
            return self.read_format().await;
        };
        self.read_format().await?;
        let largest = match purpose {
            Purpose::Change => LARGEST_SCANNED_FOR_A_CHANGE,
            Purpose::Read | Purpose::Coordinate => LARGEST_SCANNED_FILE,
        };
        if self.format == 0 {
            self.check_neighbours(Claim::new(purpose)).await?;
        }
        if path.metadata()?.len() <= largest {
            let verdict = self.sql.all("PRAGMA quick_check(1)", vec![], |row| text(row, 0)).await?;
            ensure!(verdict == ["ok"], Fatal::damage(verdict.concat().replace('\n', " ")));
        }
        Ok(())
    }

    pub(super) async fn read_format(&mut self) -> Result<()> {
        let sql = &mut self.sql;
        let has_versions = match self.is_sqlite {
            true => "SELECT COUNT(*) FROM sqlite_master WHERE name = '_sqlx_migrations'",
            false => "SELECT COUNT(to_regclass('_sqlx_migrations'))",
        };
        let mut version = 0;
        if sql.number(has_versions, vec![]).await? > 0 {
            let latest = "SELECT COALESCE(MAX(version), 0) FROM _sqlx_migrations";
            version = sql.number(latest, vec![]).await?;
            // Every program that uses sqlx has a table of this name.
            let ours = "SELECT COUNT(*) FROM _sqlx_migrations WHERE description = $1 \
                AND version = (SELECT MIN(version) FROM _sqlx_migrations)";
            ensure!(
                version == 0 || sql.number(ours, vec![MIGRATIONS[0].0.into()]).await? == 1,
                "it belongs to another program (is DATABASE_URL set for that?); {OWN_PLACE}"
            );
        }
        let known = MIGRATIONS.len() as u64;
        if version > known {
            bail!(Fatal::Other(format!(
                "its format is {version}, from a newer release, and this one ({}) reads formats \
                 up to {known}; upgrade gapcount",
                env!("CARGO_PKG_VERSION")
            )));
        }
        self.format = version;
        Ok(())
    }

    pub(super) async fn migrate(&mut self) -> Result<()> {
        let is_sqlite = self.is_sqlite;
        if is_sqlite {
            self.sql.script("PRAGMA journal_mode = WAL").await?;
        }
        let migrations = (1..).zip(MIGRATIONS).map(|(version, (name, postgres, sqlite))| {
            let script = if is_sqlite { sqlite } else { postgres }.into_sql_str();
            Migration::new(version, name.into(), MigrationType::Simple, script, false)
        });
        let mut migrator = Migrator::with_migrations(migrations.collect());
        // Its lock covers the whole database, and ours already covers the schema.
        migrator.set_locking(false);
        migrator
            .run(&mut self.sql.connection)
            .await
            .map_err(|error| explain_denial(error.into()))?;
        self.format = MIGRATIONS.len() as u64;
        Ok(())
    }
}

fn explain_denial(error: anyhow::Error) -> anyhow::Error {
    let cause = error.to_string();
    let cure = if cause.contains("permission denied for schema") {
        "from Postgres 15 on, the role must own the database or a schema in it"
    } else if cause.contains("permission denied for table") {
        "these tables are another role's; `CREATE SCHEMA AUTHORIZATION ROLE` gives a role its own"
    } else {
        return error;
    };
    error.context(format!("{cause}; {cure}"))
}
