//! The writes that move a job into the queue, and out of it.

use anyhow::Result;

use super::sql::{PATIENCE_FOR_ALL_RESULTS, Parameter};
use super::{JobRow, Store};
use crate::system::timestamp;

/// Every table but `jobs` whose rows belong to a job.
pub(super) const TABLES_OF_A_JOB: [&str; 6] =
    ["tasks", "results", "checkpoints", "findings", "failures", "imported"];

impl Store {
    /// Puts a job behind all others, however the clock has been set.
    pub async fn enqueue(&mut self, row: &JobRow) -> Result<()> {
        let last = "SELECT MAX(CASE submitted WHEN 0 THEN created ELSE submitted END) FROM jobs";
        let last = self.database.sql.number(last, vec![]).await?;
        let time = timestamp().max(last.saturating_add(1));
        self.update(row, "submitted = $2, stopped = 0, failure = ''", time.into()).await
    }

    pub async fn mark_stopped(&mut self, row: &JobRow) -> Result<()> {
        self.update(row, "stopped = $2", 1.into()).await
    }

    pub async fn mark_failed(&mut self, row: &JobRow, cause: &str) -> Result<()> {
        self.update(row, "failure = $2", cause.into()).await
    }

    /// Keeps the breakdown that was asked for, or that none was.
    pub async fn set_breakdown(&mut self, row: &mut JobRow, by: &str) -> Result<()> {
        if row.by != by {
            self.update(row, "breakdown = $2", by.into()).await?;
            by.clone_into(&mut row.by);
        }
        Ok(())
    }

    async fn update(&mut self, row: &JobRow, columns: &str, value: Parameter) -> Result<()> {
        let statement = format!("UPDATE jobs SET {columns} WHERE id = $1");
        self.begin().await?.execute(&statement, vec![row.id.into(), value]).await?;
        self.end().await
    }

    pub async fn delete_job(&mut self, row: &JobRow) -> Result<()> {
        let sql = self.begin().await?;
        sql.patience = PATIENCE_FOR_ALL_RESULTS;
        for table in TABLES_OF_A_JOB {
            sql.execute(&format!("DELETE FROM {table} WHERE job = $1"), vec![row.id.into()])
                .await?;
        }
        sql.execute("DELETE FROM jobs WHERE id = $1", vec![row.id.into()]).await?;
        self.end().await
    }
}
