//! Reading jobs back.

use std::collections::{HashMap, HashSet};

use anyhow::{Result, ensure};
use gapcount::cluster::Job;
use gapcount_proto::wire;
use sqlx::any::AnyRow;

use super::rows::{
    CHECKPOINT_COLUMNS, JOB_COLUMNS, QUEUE_COLUMNS, RESULT_COLUMNS, TASK_COLUMNS, read_task,
};
use super::sql::{Parameter, number, text};
use super::{Database, Fatal, JobRow};
use crate::failure::JobFailure;
use crate::ledger::{Ledger, Sums};
use crate::records::{
    Finding, Machine, MachineId, OpenTask, ResultId, Stored, TaskResult, WHOLE, add_terms, fraction,
};

impl Database {
    /// The one started last comes last.
    pub async fn jobs(&mut self) -> Result<Vec<JobRow>> {
        self.select_jobs("ORDER BY started, id", vec![]).await
    }

    pub async fn find_job(&mut self, identity: &str) -> Result<Option<JobRow>> {
        Ok(self.select_jobs("WHERE options = $1", vec![identity.into()]).await?.pop())
    }

    async fn select_jobs(&mut self, clause: &str, values: Vec<Parameter>) -> Result<Vec<JobRow>> {
        if self.format == 0 {
            return Ok(Vec::new());
        }
        let before_queues = "CAST(0 AS BIGINT), CAST(0 AS BIGINT), CAST('' AS TEXT)";
        let queue = if self.format >= 3 { QUEUE_COLUMNS } else { before_queues };
        let by = if self.format >= 4 { "breakdown" } else { "CAST('' AS TEXT)" };
        let statement = format!("SELECT {JOB_COLUMNS}, {queue}, {by} FROM jobs {clause}");
        self.sql.all(&statement, values, JobRow::read).await
    }

    /// From 0 to 1.
    pub async fn fraction_done(&mut self, row: &JobRow) -> Result<f64> {
        let open = "SELECT CAST(COALESCE(SUM(share), 0) AS BIGINT) FROM tasks \
            WHERE job = $1 AND round = 0";
        Ok(fraction(WHOLE.saturating_sub(self.sql.number(open, vec![row.id.into()]).await?)))
    }

    /// Each job with the part that is done, from 0 to 1.
    pub async fn jobs_with_progress(&mut self) -> Result<Vec<(JobRow, f64)>> {
        let rows = self.jobs().await?;
        if rows.is_empty() {
            return Ok(Vec::new());
        }
        let open = "SELECT job, CAST(SUM(share) AS BIGINT) FROM tasks WHERE round = 0 GROUP BY job";
        let open = self.sql.all(open, vec![], |row| Ok((number(row, 0)?, number(row, 1)?))).await?;
        let open: HashMap<_, _> = open.into_iter().collect();
        let with_progress = |row: JobRow| {
            let done = WHOLE.saturating_sub(open.get(&row.id).copied().unwrap_or(0));
            (row, fraction(done))
        };
        Ok(rows.into_iter().map(with_progress).collect())
    }

    pub async fn totals(&mut self, row: &JobRow) -> Result<wire::Totals> {
        let job = row.job()?;
        let sums = self.sums(row, &job).await?;
        let failure = self.failure(row, &job, &sums).await?;
        let (failure, is_usage) = failure.map(|why| (why.cause, why.is_usage)).unwrap_or_default();
        let (done, fraction_done) = (row.is_finished, fraction(sums.share_done));
        Ok(wire::Totals { done, fraction_done, tally: sums.tally.to_bytes(), failure, is_usage })
    }

    /// Why the job can have no result, if its rows show that.
    pub async fn failure(
        &mut self,
        row: &JobRow,
        job: &Job,
        sums: &Sums,
    ) -> Result<Option<JobFailure>> {
        if row.is_finished {
            return Ok(None);
        }
        let mut witnesses = Vec::new();
        if self.format >= 2 {
            let statement = "SELECT witness FROM failures WHERE job = $1";
            witnesses = self.sql.all(statement, vec![row.id.into()], |row| text(row, 0)).await?;
        }
        let witness = witnesses.first().and_then(|text| serde_json::from_str(text).ok());
        let failure = witness.and_then(|witness| JobFailure::confirm(job, witness));
        // Open checks may yet put a wrong total right.
        let open = "SELECT COUNT(*) FROM tasks WHERE job = $1";
        let is_counted = self.sql.number(open, vec![row.id.into()]).await? == 0;
        let of_total = || is_counted.then(|| JobFailure::of_total(job, &sums.tally))?;
        Ok(failure.or_else(|| JobFailure::of_size(job, &sums.tally)).or_else(of_total))
    }

    pub async fn open_tasks(&mut self, row: &JobRow) -> Result<Vec<OpenTask>> {
        let statement = format!("SELECT {TASK_COLUMNS} FROM tasks WHERE job = $1");
        self.sql.all(&statement, vec![row.id.into()], read_task).await
    }

    /// Streams the results with ids above `after`, in order. A damaged row comes as an error.
    pub async fn results(
        &mut self,
        row: &JobRow,
        after: ResultId,
        mut take: impl FnMut(Result<TaskResult>) -> Result<()>,
    ) -> Result<()> {
        let statement =
            format!("SELECT {RESULT_COLUMNS} FROM results WHERE job = $1 AND id > $2 ORDER BY id");
        // From the very start, rows with ids that no coordinator gives are looked at too.
        let after = if after == 0 { i64::MIN.cast_unsigned() } else { after };
        let values = vec![row.id.into(), after.into()];
        self.sql.each(&statement, values, |result| take(row.read_result(result))).await
    }

    pub async fn checkpoint(&mut self, row: &JobRow) -> Result<Option<Sums>> {
        let statement = format!("SELECT {CHECKPOINT_COLUMNS} FROM checkpoints WHERE job = $1");
        let read = |sums: &AnyRow| row.read_checkpoint(sums);
        Ok(self.sql.all(&statement, vec![row.id.into()], read).await?.pop())
    }

    /// The checkpoint, and the results since.
    async fn sums(&mut self, row: &JobRow, job: &Job) -> Result<Sums> {
        let checkpoint = self.checkpoint(row).await?;
        ensure!(
            checkpoint.is_some() || !row.is_finished,
            Fatal::damage("a job's sums are missing")
        );
        let mut sums = checkpoint.unwrap_or_default();
        self.results(row, sums.last_result, |result| {
            ensure!(!row.is_finished, Fatal::damage("a result was added to a finished job"));
            sums.add(job, &result?).map_err(|error| Fatal::damage(error).into())
        })
        .await?;
        Ok(sums)
    }

    pub async fn machines(&mut self) -> Result<Vec<(MachineId, Machine)>> {
        let read = |row: &AnyRow| {
            let (host, build, simd) = (text(row, 1)?.into(), text(row, 2)?, text(row, 3)?);
            Ok((number(row, 0)?, Machine { host, build, simd }))
        };
        self.sql.all("SELECT id, host, build, simd FROM machines", vec![], read).await
    }

    pub async fn findings(&mut self, row: &JobRow) -> Result<Vec<Finding>> {
        let statement = "SELECT task, hosts, barred FROM findings WHERE job = $1 ORDER BY found";
        let read = |row: &AnyRow| {
            let task = text(row, 0)?.parse().map_err(Fatal::damage)?;
            let hosts = text(row, 1)?.lines().map(Into::into).collect();
            Ok(Finding { task, hosts, barred: number(row, 2)? != 0 })
        };
        self.sql.all(statement, vec![row.id.into()], read).await
    }

    /// Reads the open tasks and the latest results. The rest of the results cost nothing.
    pub async fn load(&mut self, row: &JobRow, job: &Job) -> Result<(Stored, Ledger)> {
        let sums = self.sums(row, job).await?;
        let tasks = self.open_tasks(row).await?;
        let under_check = self.under_check(row).await?;
        check_consistency(&sums, &tasks, &under_check)?;
        let findings = self.findings(row).await?;
        let tallies = under_check.iter().map(|result| &result.tally).chain([&sums.tally]);
        let sum_of_terms = tallies.clone().try_fold(0, add_terms).unwrap_or(i128::MAX);
        let counts = tallies.flat_map(|tally| tally.iter().map(|(_, count)| count));
        let sum_of_counts = counts.fold(0, u128::saturating_add);
        let (last_result, wall_microseconds) = (sums.last_result, sums.wall_microseconds);
        let mut ledger = Ledger::new(job, sums, &tasks, findings);
        let last_task = tasks.iter().map(|task| task.id).max().unwrap_or(0);
        let machines = self.machines().await?;
        ledger.machines.extend(machines.iter().cloned());
        let stored = Stored {
            tasks,
            under_check,
            machines,
            barred_hosts: self.barred_hosts().await?,
            last_task,
            last_result,
            sum_of_counts,
            sum_of_terms,
            wall_microseconds,
        };
        Ok((stored, ledger))
    }

    async fn under_check(&mut self, row: &JobRow) -> Result<Vec<TaskResult>> {
        let checked = "SELECT DISTINCT checks FROM tasks WHERE job = $1 AND checks <> 0";
        let mut results = Vec::new();
        for id in self.sql.all(checked, vec![row.id.into()], |row| number(row, 0)).await? {
            results.extend(self.counts_of(row, id).await?);
        }
        results.sort_unstable_by_key(|result| result.id);
        Ok(results)
    }

    /// A first count, and then its recounts in order.
    pub async fn counts_of(&mut self, row: &JobRow, id: ResultId) -> Result<Vec<TaskResult>> {
        let mut results = Vec::new();
        // Given as a parameter, an id always finds its rows by index, whatever the statistics say.
        for condition in ["id = $2", "checks = $2 AND checks <> 0"] {
            let statement =
                format!("SELECT {RESULT_COLUMNS} FROM results WHERE job = $1 AND {condition}");
            let values = vec![row.id.into(), id.into()];
            results.extend(self.sql.all(&statement, values, |r| row.read_result(r)).await?);
        }
        results.sort_unstable_by_key(|result| result.id);
        Ok(results)
    }
}

/// Catches a lost or added task now, and not only when the job ends days later.
fn check_consistency(sums: &Sums, tasks: &[OpenTask], under_check: &[TaskResult]) -> Result<()> {
    let first_counts = tasks.iter().filter(|task| task.ticket.is_first());
    let total = first_counts.fold(sums.share_done, |sum, task| sum.saturating_add(task.share));
    ensure!(total == WHOLE, Fatal::damage("its open tasks and results do not make up the job"));
    let firsts = under_check.iter().filter(|result| result.ticket.is_first());
    let checked: HashSet<ResultId> = firsts.map(|result| result.id).collect();
    let mut tickets = HashSet::new();
    for OpenTask { id, ticket, .. } in tasks {
        let is_sound =
            (ticket.is_first() || checked.contains(&ticket.checks)) && tickets.insert(ticket);
        ensure!(
            is_sound,
            Fatal::damage(format!("open task {id} repeats one, or checks no result"))
        );
    }
    Ok(())
}
