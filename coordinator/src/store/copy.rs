//! One job's rows as a SQLite file of their own, for readers that the owner's lock keeps out.

use std::fs::File;

use anyhow::{Context, Result};

use super::queue::TABLES_OF_A_JOB;
use super::sql::{PATIENCE, PATIENCE_FOR_ALL_RESULTS};
use super::{JobRow, Location, Store};

impl Store {
    /// The file has no name left. `None` for Postgres, which anyone may read.
    pub async fn copy_job(&mut self, row: &JobRow) -> Result<Option<File>> {
        let Location::Sqlite(own) = &self.location else { return Ok(None) };
        let folder = tempfile::TempDir::with_prefix_in("copy-", own.parent().unwrap_or(own))?;
        let path = folder.path().join("job.sqlite");
        let (empty, runtime) = (Location::Sqlite(path.clone()), tokio::runtime::Handle::current());
        // The migrations' future cannot move between threads.
        let create = async move || {
            Self::acquire(&empty).await?.close().await;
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
        for (table, key) in
            TABLES_OF_A_JOB.map(|table| (table, "job")).into_iter().chain([("jobs", "id")])
        {
            let copy =
                format!("INSERT INTO copy.{table} SELECT * FROM main.{table} WHERE {key} = $1");
            sql.execute(&copy, vec![row.id.into()]).await?;
        }
        Ok(())
    }
}
