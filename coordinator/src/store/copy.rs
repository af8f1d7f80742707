//! One job's rows, or all, as a SQLite file of their own, for those whom the owner's lock keeps out.

use std::fs::File;
use std::path::Path;

use anyhow::{Context, Result};

use super::queue::TABLES_OF_A_JOB;
use super::sql::{PATIENCE, PATIENCE_FOR_ALL_RESULTS};
use super::{Claim, Database, JobRow, Location, Purpose, Store};
use crate::system::private_folder;

impl Database {
    /// Writes a whole SQLite database to a new or empty file, which needs no log beside it.
    pub async fn copy_to(&mut self, path: &Path) -> Result<()> {
        let name = path.to_str().context("the copy's path is not UTF-8")?;
        self.sql.patience = PATIENCE_FOR_ALL_RESULTS;
        let copied = self.sql.execute("VACUUM INTO $1", vec![name.into()]).await;
        self.sql.patience = PATIENCE;
        copied.map(drop)
    }
}

impl Store {
    /// As [`copy_job`](Self::copy_job), with every job.
    pub async fn copy_all(&mut self) -> Result<Option<File>> {
        let Location::Sqlite(own) = &self.location else { return Ok(None) };
        let folder = private_folder(own.parent().unwrap_or(own))?;
        let path = folder.path().join("all.sqlite");
        self.database.copy_to(&path).await?;
        Ok(Some(File::open(path)?))
    }

    /// The file has no name left. `None` for Postgres, which anyone may read.
    pub async fn copy_job(&mut self, row: &JobRow) -> Result<Option<File>> {
        let Location::Sqlite(own) = &self.location else { return Ok(None) };
        let folder = private_folder(own.parent().unwrap_or(own))?;
        let path = folder.path().join("job.sqlite");
        let (empty, runtime) = (Location::Sqlite(path.clone()), tokio::runtime::Handle::current());
        // The migrations' future cannot move between threads.
        let create = async move || {
            Self::acquire(&empty, Claim::new(Purpose::Change)).await?.close().await;
            anyhow::Ok(())
        };
        tokio::task::spawn_blocking(move || runtime.block_on(create())).await??;

        let name = path.to_str().context("the database's path is not UTF-8")?;
        self.database.sql.execute("ATTACH $1 AS copy", vec![name.into()]).await?;
        self.database.sql.patience = PATIENCE_FOR_ALL_RESULTS;
        let filled = self.fill_copy(row).await;
        self.database.sql.patience = PATIENCE;
        let detached = self.database.sql.script("DETACH copy").await;
        filled.and(detached)?;
        Ok(Some(File::open(path)?))
    }

    async fn fill_copy(&mut self, row: &JobRow) -> Result<()> {
        let sql = &mut self.database.sql;
        sql.script("PRAGMA copy.synchronous = OFF; PRAGMA copy.journal_mode = OFF").await?;
        sql.script("INSERT INTO copy.machines SELECT * FROM main.machines").await?;
        // A finding in any job casts doubt on its host's results in this one.
        sql.script("INSERT INTO copy.findings SELECT * FROM main.findings").await?;
        let tables = TABLES_OF_A_JOB.into_iter().filter(|&table| table != "findings");
        for (table, key) in tables.map(|table| (table, "job")).chain([("jobs", "id")]) {
            let copy =
                format!("INSERT INTO copy.{table} SELECT * FROM main.{table} WHERE {key} = $1");
            sql.execute(&copy, vec![row.id.into()]).await?;
        }
        Ok(())
    }
}
