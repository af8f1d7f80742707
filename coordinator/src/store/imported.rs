//! Double checks of imported results. A worker's result is drawn as it arrives. These arrive with no
//! worker, so they are drawn by the coordinator that next runs their job.

use std::collections::HashSet;

use anyhow::Result;
use sqlx::any::AnyRow;

use super::sql::{number, text};
use super::write::insert_tasks;
use super::{Fatal, JobRow, Store};
use crate::records::{OpenTask, Ticket};

const NEVER_CHECKED: &str = "SELECT r.id, r.task, r.share, r.machine FROM imported i \
    JOIN results r ON r.job = i.job AND r.id = i.result WHERE i.job = $1 AND r.round = 0 \
    AND r.id NOT IN (SELECT checks FROM tasks WHERE job = $1) \
    AND r.id NOT IN (SELECT checks FROM results WHERE job = $1 AND checks <> 0) ORDER BY r.id";

impl Store {
    /// Opens a check of each machine's first result, and of the others by `chance`, even in a
    /// finished job. True if there is any.
    pub async fn check_imported(&mut self, row: &mut JobRow, chance: f64) -> Result<bool> {
        if chance == 0.0 {
            return Ok(false);
        }
        let (sql, job) = (&mut self.database.sql, || vec![row.id.into()]);
        let last_task = "SELECT COALESCE(MAX(id), 0) FROM tasks WHERE job = $1";
        let (last_task, mut machines, mut checks) =
            (sql.number(last_task, job()).await?, HashSet::new(), Vec::new());
        let draw = |result: &AnyRow| {
            if machines.insert(number(result, 3)?) || fastrand::f64() < chance {
                let task = text(result, 1)?.parse().map_err(Fatal::damage)?;
                let ticket = Ticket { task, checks: number(result, 0)?, round: 1 };
                let (id, share) = (last_task + 1 + checks.len() as u64, number(result, 2)?);
                checks.push(OpenTask { id, ticket, share, set_aside: None });
            }
            Ok(())
        };
        sql.each(NEVER_CHECKED, job(), draw).await?;
        if checks.is_empty() {
            return Ok(false);
        }
        let sql = self.begin().await?;
        insert_tasks(sql, row, &checks).await?;
        sql.execute("DELETE FROM imported WHERE job = $1", job()).await?;
        sql.execute("UPDATE jobs SET finished = 0 WHERE id = $1", job()).await?;
        self.end().await?;
        row.is_finished = false;
        tracing::info!("imported results of {} to be counted again: {}", row.name(), checks.len());
        Ok(true)
    }
}
