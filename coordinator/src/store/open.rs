//! Opening a database: its settings, its lock, and the checks that come before any write.

use anyhow::{Result, anyhow, bail, ensure};
use sqlx::SqlSafeStr;
use sqlx::migrate::{Migration, MigrationType, Migrator};

use super::fatal::Fatal;
use super::sql::text;
use super::{Database, Location, postgres, sqlite};

/// The migrations, in order, for Postgres and for SQLite.
const MIGRATIONS: [(&str, &str, &str); 3] = [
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
];

/// A larger file is not read in full at each start. Its rows' checksums still guard the total.
const LARGEST_SCANNED_FILE: u64 = 512 << 20;

impl Database {
    /// Connects, and refuses a database that this release must not touch.
    pub(super) async fn open(location: &Location, token: &str, only_reads: bool) -> Result<Self> {
        let (sql, owner_file) = match location {
            Location::Postgres(servers) => (postgres::connect(servers, only_reads).await?, None),
            Location::Sqlite(path) => sqlite::open(path, token, only_reads).await?,
        };
        let is_sqlite = matches!(location, Location::Sqlite(_));
        let mut database = Self { sql, owner_file, is_sqlite, format: 0 };
        match database.inspect(location).await {
            Ok(()) => Ok(database),
            Err(error) => {
                database.abandon();
                Err(error)
            }
        }
    }

    async fn inspect(&mut self, location: &Location) -> Result<()> {
        let sql = &mut self.sql;
        let has_versions = match location {
            Location::Postgres(_) => "SELECT COUNT(to_regclass('_sqlx_migrations'))",
            Location::Sqlite(_) => {
                "SELECT COUNT(*) FROM sqlite_master WHERE name = '_sqlx_migrations'"
            }
        };
        let mut version = 0;
        if sql.number(has_versions, vec![]).await? > 0 {
            let latest = "SELECT COALESCE(MAX(version), 0) FROM _sqlx_migrations";
            version = sql.number(latest, vec![]).await?;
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
        let Location::Sqlite(path) = location else {
            return Ok(());
        };
        let others = "SELECT COUNT(*) FROM sqlite_master WHERE tbl_name <> '_sqlx_migrations'";
        ensure!(
            version > 0 || sql.number(others, vec![]).await? == 0,
            "it belongs to another program; name a new file"
        );
        if path.metadata()?.len() <= LARGEST_SCANNED_FILE {
            let verdict = sql.all("PRAGMA quick_check(1)", vec![], |row| text(row, 0)).await?;
            ensure!(verdict == ["ok"], Fatal::damage(verdict.concat().replace('\n', " ")));
        }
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
        let migrator = Migrator::with_migrations(migrations.collect());
        migrator.run(&mut self.sql.connection).await.map_err(|error| match error.to_string() {
            cause if cause.contains("permission denied for schema") => anyhow!(
                "{cause}; from Postgres 15 on, the role must own the database or a schema in it"
            ),
            _ => error.into(),
        })?;
        self.format = MIGRATIONS.len() as u64;
        Ok(())
    }
}
