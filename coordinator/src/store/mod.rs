//! The database, Postgres or SQLite, behind one set of statements.
//!
//! A [`Database`] reads. A [`Store`] is the one coordinator's right to write: a lock keeps a second
//! one from starting, and a token that every transaction checks keeps one that lost its lock from
//! writing.

mod confirmations;
mod copy;
mod fatal;
mod identity;
mod imported;
mod location;
mod neighbours;
mod open;
mod owner_file;
mod postgres;
mod queue;
mod read;
mod rows;
mod shared;
mod snapshot;
mod sql;
mod sqlite;
mod write;

use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use gapcount_proto::wire::StoreId;
use sqlx::Connection;

use crate::system::random_text;
pub use fatal::{Fatal, is_busy, is_refusal};
pub use location::Location;
use owner_file::OwnerFile;
pub use rows::JobRow;
pub use shared::SharedStore;
use snapshot::Snapshot;
use sql::Sql;

/// With nothing to write, the owner still asks this often. That finds a lost database or a takeover,
/// and shows a rival that it is alive.
pub const CHECK_EVERY: Duration = Duration::from_secs(2);

/// For an owner that keeps writing to pause, so that a reader can copy its file.
const TIME_TO_COPY: Duration = Duration::from_secs(10);

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Read,
    /// One command's change to the queue.
    Change,
    /// `start` or `serve`, which alone may end a silent coordinator's session.
    Coordinate,
}

/// What a process asks for when it becomes a database's owner.
#[derive(Clone, Copy)]
pub struct Claim {
    pub purpose: Purpose,
    /// `--database` named it, and not the environment.
    pub may_join_other_tables: bool,
}

impl Claim {
    pub fn new(purpose: Purpose) -> Self {
        Self { purpose, may_join_other_tables: false }
    }
}

pub struct Database {
    sql: Sql,
    owner_file: Option<OwnerFile>,
    is_sqlite: bool,
    /// How many migrations it has had. One who only reads takes it as it is.
    format: u64,
}

impl Database {
    /// Runs `read` on one unchanging view of a database that may not be ours.
    pub async fn read<T>(
        location: &Location,
        read: impl AsyncFnOnce(&mut Database) -> Result<T>,
    ) -> Result<T> {
        location.require()?;
        let opened = Self::open_to_read(location).await;
        let (mut database, _snapshot) =
            opened.map_err(Fatal::recognise).with_context(|| cannot_use(location))?;
        if let Location::Postgres(_) = location {
            database.sql.script("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY").await?;
        }
        let outcome = read(&mut database).await.map_err(Fatal::recognise);
        if outcome.as_ref().is_err_and(|error| error.is::<Fatal>()) {
            database.abandon();
            return outcome.with_context(|| cannot_use(location));
        }
        database.close().await;
        outcome
    }

    async fn open_to_read(location: &Location) -> Result<(Self, Option<Snapshot>)> {
        let (began, token) = (Instant::now(), random_text()?);
        loop {
            let error = match Self::open(location, &token, Purpose::Read).await {
                Err(error) if is_busy(&error) => error,
                opened => return Ok((opened?, None)),
            };
            if let Location::Sqlite(path) = location
                && let Some(snapshot) = Snapshot::take(path)?
            {
                let copy = Location::Sqlite(snapshot.path.clone());
                return Ok((Self::open(&copy, &token, Purpose::Read).await?, Some(snapshot)));
            }
            ensure!(began.elapsed() < TIME_TO_COPY, error);
            tokio::time::sleep(Duration::from_millis(fastrand::u64(20..100))).await;
        }
    }

    /// The owner file goes last, after SQLite has folded its log into the database.
    async fn close(self) {
        if self.is_sqlite && self.owner_file.is_none() {
            return self.abandon();
        }
        let _ = tokio::time::timeout(sql::PATIENCE, self.sql.connection.close()).await;
    }

    /// Leaves the connection open until the process ends, since closing SQLite writes to a file
    /// that is damaged or no longer ours.
    fn abandon(self) {
        if self.is_sqlite {
            std::mem::forget(self.sql);
        }
    }
}

pub fn cannot_use(location: &Location) -> String {
    format!("cannot use the database {location}")
}

pub struct Store {
    location: Location,
    pub id: StoreId,
    purpose: Purpose,
    token: String,
    pub database: Database,
    /// A transaction was begun and not committed, or the connection is in doubt.
    needs_recovery: bool,
}

impl Store {
    /// Becomes the database's owner, and brings its tables up to date.
    pub async fn acquire(location: &Location, claim: Claim) -> Result<Self> {
        let acquire = async {
            let (token, purpose) = (random_text()?, claim.purpose);
            let mut database = Database::open(location, &token, purpose).await?;
            if let Location::Postgres(_) = location {
                postgres::lock(&mut database.sql, &token, purpose).await?;
                // The last owner may have made the tables meanwhile.
                database.read_format().await?;
                if (1..=3).contains(&database.format) {
                    postgres::refuse_earlier_owner(&mut database.sql).await?;
                }
            }
            if database.format == 0
                && let Err(error) = database.check_neighbours(claim).await
            {
                database.abandon();
                return Err(error);
            }
            database.migrate().await?;
            database
                .sql
                .execute("UPDATE owner SET token = $1", vec![token.as_str().into()])
                .await?;
            let id = database.id(location).await?;
            if let Some(owner_file) = &database.owner_file {
                owner_file.add_store_name(&id.name)?;
            }
            Ok(Self {
                location: location.clone(),
                id,
                purpose,
                token,
                database,
                needs_recovery: false,
            })
        };
        acquire.await.map_err(Fatal::recognise).with_context(|| cannot_use(location))
    }

    /// Gets ready to go on after a failure.
    pub async fn recover(&mut self) -> Result<()> {
        self.needs_recovery = true;
        self.reconnect().await?;
        self.needs_recovery = false;
        Ok(())
    }

    async fn reconnect(&mut self) -> Result<()> {
        if let Location::Sqlite(_) = self.location {
            // SQLite has often rolled back by itself. Its connection stays, as it holds the lock.
            let _ = self.database.sql.script("ROLLBACK").await;
            self.database.sql.patience = sql::PATIENCE;
            return self.check_ownership().await;
        }
        self.database = Database::open(&self.location, &self.token, self.purpose).await?;
        self.check_ownership().await?;
        postgres::lock(&mut self.database.sql, &self.token, self.purpose).await
    }

    /// Finds out, without writing, whether the database is there and still ours.
    pub async fn check_ownership(&mut self) -> Result<()> {
        self.check_owner_file()?;
        let ours = "SELECT COUNT(*) FROM owner WHERE token = $1";
        let count = self.database.sql.number(ours, vec![self.token.as_str().into()]).await?;
        ensure!(count == 1, Fatal::deposed());
        Ok(())
    }

    fn check_owner_file(&self) -> Result<()> {
        self.database.owner_file.as_ref().map_or(Ok(()), OwnerFile::check_still_ours)
    }

    /// Opens a transaction. It holds the owner's row, so a takeover comes before it or after it.
    async fn begin(&mut self) -> Result<&mut Sql> {
        self.check_owner_file()?;
        self.needs_recovery = true;
        let sql = &mut self.database.sql;
        sql.script("BEGIN").await?;
        let fence = "UPDATE owner SET token = $1 WHERE token = $1";
        ensure!(sql.execute(fence, vec![self.token.as_str().into()]).await? == 1, Fatal::deposed());
        Ok(sql)
    }

    async fn end(&mut self) -> Result<()> {
        self.database.sql.script("COMMIT").await?;
        (self.database.sql.patience, self.needs_recovery) = (sql::PATIENCE, false);
        Ok(())
    }

    pub async fn close(self) {
        if self.check_owner_file().is_ok() {
            self.database.close().await;
        } else {
            self.abandon();
        }
    }

    pub fn abandon(self) {
        self.database.abandon();
    }
}
