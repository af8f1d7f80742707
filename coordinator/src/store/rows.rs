//! Records as rows, and rows as records.

use anyhow::{Result, ensure};
use gapcount::cluster::{Job, TASK_FORMAT, Tally, job_name};
use gapcount_proto::large_tally;
use ring::digest;
use sqlx::Row;
use sqlx::any::AnyRow;

use super::fatal::Fatal;
use super::sql::{Parameter, number, text};
use crate::ledger::Sums;
use crate::records::{OpenTask, TaskResult, Ticket, WHOLE};

const EDITED: &str = "the job's options have been edited";

pub const JOB_COLUMNS: &str = "id, options, run, task_format, created, finished, started";
pub const QUEUE_COLUMNS: &str = "submitted, stopped, failure";
pub const TASK_COLUMNS: &str = "job, id, task, checks, round, share, set_aside";
pub const RESULT_COLUMNS: &str = "job, id, task, checks, round, share, tally, machine, \
    cpu_microseconds, wall_microseconds, confirms, checksum";
pub const CHECKPOINT_COLUMNS: &str = "job, sums, tally, checksum";

#[derive(Clone, Debug, Default)]
pub struct JobRow {
    pub id: u64,
    pub options: String,
    pub run: String,
    pub task_format: u64,
    pub created: u64,
    pub is_finished: bool,
    pub was_started: bool,
    /// When it was last put in the queue, or 0 if `start` made it.
    pub submitted: u64,
    pub is_stopped: bool,
    /// Why its last run failed, or empty.
    pub failure: String,
    /// The `--by` that it was last submitted or started with, or empty.
    pub by: String,
}

fn checksum(names: &[&str], values: &[Parameter]) -> u64 {
    let mut hash = digest::Context::new(&digest::SHA256);
    let mut add = |bytes: &[u8]| {
        hash.update(&(bytes.len() as u64).to_le_bytes());
        hash.update(bytes);
    };
    names.iter().for_each(|name| add(name.as_bytes()));
    for value in values {
        match value {
            Parameter::Integer(number) => add(&number.to_le_bytes()),
            Parameter::Text(text) => add(text.as_bytes()),
            Parameter::Bytes(bytes) => add(bytes),
        }
    }
    hash.finish().as_ref()[..8].iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte))
}

fn read_ticket(row: &AnyRow) -> Result<Ticket> {
    let (task, checks, round) = (text(row, 2)?.parse()?, number(row, 3)?, number(row, 4)?);
    ensure!((checks == 0) == (round == 0), "it is neither a first count nor a recount");
    Ok(Ticket { task, checks, round: round.try_into()? })
}

/// Names the row in a failure to read it.
fn or_damage<T>(what: &str, row: &AnyRow, read: impl FnOnce() -> Result<T>) -> Result<T> {
    read().map_err(|error| {
        let (id, task) = (number(row, 1).unwrap_or(0), text(row, 2).unwrap_or_default());
        Fatal::damage(format!("{what} {id}, of {task:?}: {error}")).into()
    })
}

impl JobRow {
    pub(super) fn read(row: &AnyRow) -> Result<Self> {
        Ok(Self {
            id: number(row, 0)?,
            options: text(row, 1)?,
            run: text(row, 2)?,
            task_format: number(row, 3)?,
            created: number(row, 4)?,
            is_finished: number(row, 5)? != 0,
            was_started: number(row, 6)? != 0,
            submitted: number(row, 7)?,
            is_stopped: number(row, 8)? != 0,
            failure: text(row, 9)?,
            by: text(row, 10)?,
        })
    }

    /// The job's ID.
    pub fn name(&self) -> String {
        job_name(&self.options)
    }

    pub fn is_in_queue(&self) -> bool {
        !self.is_finished && !self.is_stopped && self.failure.is_empty()
    }

    /// The least goes first.
    pub fn rank(&self) -> u64 {
        if self.submitted == 0 { self.created } else { self.submitted }
    }

    pub fn job(&self) -> Result<Job> {
        ensure!(
            self.task_format <= u64::from(TASK_FORMAT),
            Fatal::Other(format!(
                "the job {} has task format {}, and this release reads up to {TASK_FORMAT}; upgrade gapcount",
                self.options, self.task_format
            ))
        );
        Job::from_id(&self.options)
            .map_err(|error| Fatal::Other(format!("{error}; upgrade gapcount")).into())
    }

    /// Covers the run, so that a row copied from another database does not pass, and the options,
    /// so that no row passes for another job's.
    fn checksum(&self, values: &[Parameter]) -> u64 {
        checksum(&[&self.run, &self.options], values)
    }

    /// Release 0.1.0 left the options out.
    fn matches(&self, values: &[Parameter], stored: u64) -> bool {
        stored == self.checksum(values) || stored == checksum(&[&self.run], values)
    }

    /// Puts the checksum of the other values in the last one.
    fn seal<const N: usize>(&self, mut values: [Parameter; N]) -> [Parameter; N] {
        values[N - 1] = self.checksum(&values[..N - 1]).into();
        values
    }

    pub(super) fn task_values(&self, task: &OpenTask) -> [Parameter; 7] {
        [
            self.id.into(),
            task.id.into(),
            Parameter::Text(task.ticket.task.to_string()),
            task.ticket.checks.into(),
            u64::from(task.ticket.round).into(),
            task.share.into(),
            task.set_aside.as_deref().unwrap_or_default().into(),
        ]
    }

    pub(super) fn result_values(&self, result: &TaskResult) -> [Parameter; 12] {
        self.seal(self.unsealed(result))
    }

    fn unsealed(&self, result: &TaskResult) -> [Parameter; 12] {
        [
            self.id.into(),
            result.id.into(),
            Parameter::Text(result.ticket.task.to_string()),
            result.ticket.checks.into(),
            u64::from(result.ticket.round).into(),
            result.share.into(),
            Parameter::Bytes(result.tally.to_bytes()),
            result.machine.into(),
            result.cpu_microseconds.into(),
            result.wall_microseconds.into(),
            u64::from(result.confirms).into(),
            0.into(),
        ]
    }

    pub(super) fn read_result(&self, row: &AnyRow) -> Result<TaskResult> {
        or_damage("result", row, || {
            let mut result = TaskResult {
                id: number(row, 1)?,
                ticket: read_ticket(row)?,
                share: number(row, 5)?,
                tally: Tally::from_bytes(&row.try_get::<Vec<u8>, _>(6)?)?,
                machine: number(row, 7)?,
                cpu_microseconds: number(row, 8)?,
                wall_microseconds: number(row, 9)?,
                confirms: number(row, 10)? != 0,
                is_bound: false,
            };
            let (values, stored) = (&self.unsealed(&result)[..11], number(row, 11)?);
            result.is_bound = stored == self.checksum(values);
            let is_intact = result.is_bound || self.matches(values, stored);
            ensure!(is_intact, "it does not match its checksum, or {EDITED}");
            Ok(result)
        })
    }

    pub(super) fn checkpoint_values(&self, sums: &Sums) -> Result<[Parameter; 4]> {
        let (json, tally) = (serde_json::to_string(sums)?, sums.tally.to_bytes());
        large_tally::check_size(tally.len()).map_err(Fatal::Other)?;
        Ok(self.seal([self.id.into(), Parameter::Text(json), Parameter::Bytes(tally), 0.into()]))
    }

    pub(super) fn read_checkpoint(&self, row: &AnyRow) -> Result<Sums> {
        let read = || {
            let (json, tally) = (text(row, 1)?, row.try_get::<Vec<u8>, _>(2)?);
            let sums = Sums { tally: Tally::from_bytes(&tally)?, ..serde_json::from_str(&json)? };
            let values = [self.id.into(), Parameter::Text(json), Parameter::Bytes(tally)];
            ensure!(
                self.matches(&values, number(row, 3)?),
                "they do not match their checksum, or {EDITED}"
            );
            Ok(sums)
        };
        read().map_err(|error| Fatal::damage(format!("the stored sums: {error}")).into())
    }
}

pub(super) fn read_task(row: &AnyRow) -> Result<OpenTask> {
    or_damage("open task", row, || {
        let (share, why) = (number(row, 5)?, text(row, 6)?);
        ensure!(share <= WHOLE, "its share is more than the whole job");
        let set_aside = Some(why).filter(|why| !why.is_empty());
        Ok(OpenTask { id: number(row, 1)?, ticket: read_ticket(row)?, share, set_aside })
    })
}
