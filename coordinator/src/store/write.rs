//! The writes of a run. Each is one transaction; after an error, [`Store::recover`] comes next.

use anyhow::{Result, ensure};
use gapcount::cluster::{Job, TASK_FORMAT, WeightedTask};

use super::rows::{CHECKPOINT_COLUMNS, RESULT_COLUMNS, TASK_COLUMNS};
use super::sql::{PATIENCE_FOR_ALL_RESULTS, Parameter, Sql};
use super::{JobRow, Purpose, Store};
use crate::ledger::Sums;
use crate::records::{Batch, MachineId, OpenTask, Ticket, WHOLE, divide};
use crate::system::{random_text, timestamp};

impl Store {
    /// Stores a job together with its whole plan, so that a crash leaves both or neither.
    pub async fn create_job(&mut self, job: &Job, plan: Vec<WeightedTask>) -> Result<JobRow> {
        let sql = self.begin().await?;
        let row = JobRow {
            id: sql.number("SELECT COALESCE(MAX(id), 0) + 1 FROM jobs", vec![]).await?,
            options: job.id(),
            run: random_text()?,
            task_format: TASK_FORMAT.into(),
            created: timestamp(),
            ..JobRow::default()
        };
        let statement = "INSERT INTO jobs (id, options, run, task_format, created, started, finished) \
            VALUES ($1, $2, $3, $4, $5, 0, 0)";
        let (options, run) = (row.options.as_str().into(), row.run.as_str().into());
        let values = vec![row.id.into(), options, run, row.task_format.into(), row.created.into()];
        sql.execute(statement, values).await?;

        let shares = divide(WHOLE, &plan.iter().map(|part| part.share).collect::<Vec<_>>());
        let open = |((part, share), id): ((WeightedTask, _), _)| OpenTask {
            id,
            ticket: Ticket::first(part.task),
            share,
            set_aside: None,
        };
        let tasks: Vec<_> = plan.into_iter().zip(shares).zip(1..).map(open).collect();
        insert_tasks(sql, &row, &tasks).await?;
        self.end().await?;
        self.fold_log().await;
        Ok(row)
    }

    /// Makes this the latest job, whatever held it back, and gives its set-aside tasks another try.
    pub async fn start_job(&mut self, row: &JobRow) -> Result<()> {
        let sql = self.begin().await?;
        let latest = sql.number("SELECT MAX(started) FROM jobs", vec![]).await?;
        let values = vec![row.id.into(), timestamp().max(latest.saturating_add(1)).into()];
        sql.execute(
            "UPDATE jobs SET started = $2, stopped = 0, failure = '' WHERE id = $1",
            values,
        )
        .await?;
        let retry = "UPDATE tasks SET set_aside = '' WHERE job = $1 AND set_aside <> ''";
        sql.execute(retry, vec![row.id.into()]).await?;
        self.end().await
    }

    /// Lifts the bar on a host.
    pub async fn forgive(&mut self, host: &str) -> Result<()> {
        let forgive = "UPDATE findings SET barred = 0 WHERE hosts = $1";
        if self.begin().await?.execute(forgive, vec![host.into()]).await? == 0 {
            tracing::warn!("there is nothing to forgive: no finding names the host {host:?}");
        }
        self.end().await
    }

    pub async fn commit(&mut self, row: &JobRow, batch: &Batch) -> Result<()> {
        let sql = self.begin().await?;
        // Another job may have stored the same machine.
        let insert = "INSERT INTO machines (id, host, build, simd) VALUES ($1, $2, $3, $4) \
            ON CONFLICT DO NOTHING";
        for (id, machine) in &batch.machines {
            let (host, build, simd) = (&*machine.host, &*machine.build, &*machine.simd);
            sql.execute(insert, vec![(*id).into(), host.into(), build.into(), simd.into()]).await?;
        }
        insert_tasks(sql, row, &batch.opened).await?;
        let results = batch.results.iter().map(|result| row.result_values(result)).collect();
        sql.insert(&format!("results ({RESULT_COLUMNS})"), results).await?;
        let imported = batch.imported.iter().map(|&id| [row.id.into(), id.into()]).collect();
        sql.insert("imported (job, result)", imported).await?;
        for (id, why) in &batch.set_aside {
            let values = vec![row.id.into(), (*id).into(), why.as_str().into()];
            sql.execute("UPDATE tasks SET set_aside = $3 WHERE job = $1 AND id = $2", values)
                .await?;
        }
        if let Some(witness) = &batch.witness {
            sql.execute("DELETE FROM failures WHERE job = $1", vec![row.id.into()]).await?;
            let failure = [row.id.into(), Parameter::Text(serde_json::to_string(witness)?)];
            sql.insert("failures (job, witness)", vec![failure]).await?;
        }
        let closed: Vec<_> = batch.closed.iter().map(|task| task.id).collect();
        let deleted = sql.delete("tasks", row.id, &closed).await?;
        ensure!(deleted == closed.len() as u64, "a task to be closed was not open");
        if !batch.voided.is_empty() {
            sql.patience = PATIENCE_FOR_ALL_RESULTS;
            store_verdict(sql, row, batch).await?;
        }
        self.end().await
    }

    /// `sums` must cover exactly the committed results.
    pub async fn save_checkpoint(&mut self, row: &JobRow, sums: &Sums) -> Result<()> {
        let sql = self.begin().await?;
        replace_checkpoint(sql, row, sums).await?;
        self.end().await
    }

    /// `sums` must have been proved from the stored rows.
    pub async fn finish_job(&mut self, row: &JobRow, sums: &Sums) -> Result<()> {
        let sql = self.begin().await?;
        replace_checkpoint(sql, row, sums).await?;
        let values = vec![row.id.into(), timestamp().into()];
        sql.execute("UPDATE jobs SET finished = $2 WHERE id = $1", values).await?;
        self.end().await?;
        self.fold_log().await;
        Ok(())
    }

    /// A SQLite file that is copied without its log then still has every job, and every final result.
    async fn fold_log(&mut self) {
        if self.database.is_sqlite && self.purpose == Purpose::Coordinate {
            // The log keeps what a full disk does not take.
            let _ = self.database.sql.script("PRAGMA wal_checkpoint(TRUNCATE)").await;
        }
    }
}

pub(super) async fn insert_tasks(sql: &mut Sql, row: &JobRow, tasks: &[OpenTask]) -> Result<()> {
    let values = tasks.iter().map(|task| row.task_values(task)).collect();
    sql.insert(&format!("tasks ({TASK_COLUMNS})"), values).await
}

async fn replace_checkpoint(sql: &mut Sql, row: &JobRow, sums: &Sums) -> Result<()> {
    sql.execute("DELETE FROM checkpoints WHERE job = $1", vec![row.id.into()]).await?;
    let values = vec![row.checkpoint_values(sums)?];
    sql.insert(&format!("checkpoints ({CHECKPOINT_COLUMNS})"), values).await
}

/// Records the findings, and turns the suspects' results back into tasks.
async fn store_verdict(sql: &mut Sql, row: &JobRow, batch: &Batch) -> Result<()> {
    let mut findings = Vec::new();
    for finding in &batch.findings {
        let (task, hosts) = (finding.task.to_string(), finding.hosts.join("\n"));
        let barred = u64::from(finding.barred).into();
        findings.push([
            row.id.into(),
            timestamp().into(),
            Parameter::Text(task),
            Parameter::Text(hosts),
            barred,
        ]);
    }
    sql.insert("findings (job, found, task, hosts, barred)", findings).await?;
    for &checks in &batch.dropped_recounts {
        let statement = "DELETE FROM results WHERE job = $1 AND checks = $2 AND checks <> 0";
        sql.execute(statement, vec![row.id.into(), checks.into()]).await?;
    }

    let machines: Vec<_> = batch.voided.iter().map(MachineId::to_string).collect();
    let voided =
        format!("results WHERE job = $1 AND round = 0 AND machine IN ({})", machines.join(", "));
    for statement in [
        format!(
            "INSERT INTO tasks ({TASK_COLUMNS}) SELECT job, \
             (SELECT COALESCE(MAX(id), 0) FROM tasks WHERE job = $1) + ROW_NUMBER() OVER (ORDER BY id), \
             task, 0, 0, share, '' FROM {voided}"
        ),
        format!(
            "DELETE FROM results WHERE job = $1 AND checks <> 0 AND checks IN (SELECT id FROM {voided})"
        ),
        format!("DELETE FROM {voided}"),
        "DELETE FROM checkpoints WHERE job = $1".to_owned(),
        "UPDATE jobs SET finished = 0 WHERE id = $1".to_owned(),
    ] {
        sql.execute(&statement, vec![row.id.into()]).await?;
    }
    Ok(())
}
