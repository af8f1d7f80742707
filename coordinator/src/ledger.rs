//! The running sums of a job's committed results, so that nothing has to scan them.

use std::collections::BTreeMap;

use anyhow::Result;
use gapcount::cluster::{Job, Tally};
use serde::{Deserialize, Serialize};

use crate::records::{
    Batch, Finding, Machine, MachineId, OpenTask, ResultId, Share, TaskId, TaskResult,
};

/// A multiplicity and a Frobenius number.
pub type Class = (u32, u32);

/// The sums over the results up to `last_result`. Checkpoints store them as JSON.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sums {
    pub last_result: ResultId,
    pub tasks_done: u64,
    pub share_done: Share,
    /// The share that has had a second count.
    pub share_checked: Share,
    pub checks_passed: u64,
    pub cpu_microseconds: u64,
    pub wall_microseconds: u64,
    /// By multiplicity, then Frobenius number.
    pub done_by_class: BTreeMap<u32, BTreeMap<u32, Share>>,
    #[serde(default)]
    pub by_machine: Credits,
    #[serde(skip)]
    pub tally: Tally,
}

/// Who counted how much. An earlier release's checkpoint leaves that out, and sums that go on from
/// it have only a part. So it is for show alone, and never makes two sums differ.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Credits(BTreeMap<MachineId, Credit>);

impl PartialEq for Credits {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// Double checks add to the time alone.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Credit {
    pub tasks_done: u64,
    pub share_done: Share,
    pub cpu_microseconds: u64,
}

impl Sums {
    pub fn add(&mut self, job: &Job, result: &TaskResult) -> Result<()> {
        self.last_result = self.last_result.max(result.id);
        self.cpu_microseconds = self.cpu_microseconds.saturating_add(result.cpu_microseconds);
        self.wall_microseconds = self.wall_microseconds.saturating_add(result.wall_microseconds);
        self.checks_passed += u64::from(result.confirms);
        if result.ticket.round == 1 {
            self.share_checked = self.share_checked.saturating_add(result.share);
        }
        let credit = self.by_machine.0.entry(result.machine).or_default();
        credit.cpu_microseconds = credit.cpu_microseconds.saturating_add(result.cpu_microseconds);
        if result.ticket.is_first() {
            credit.tasks_done += 1;
            credit.share_done = credit.share_done.saturating_add(result.share);
            self.tally.merge(&result.tally)?;
            self.tasks_done += 1;
            self.share_done = self.share_done.saturating_add(result.share);
            if let Some((multiplicity, frobenius)) = job.class_of(&result.ticket.task) {
                let row = self.done_by_class.entry(multiplicity).or_default();
                let done = row.entry(frobenius).or_default();
                *done = done.saturating_add(result.share);
            }
        }
        Ok(())
    }
}

/// The sums, and what is still open.
#[derive(Clone, Debug, Default)]
pub struct Ledger {
    pub sums: Sums,
    /// Includes double checks and the tasks set aside.
    pub tasks_open: u64,
    pub checks_open: u64,
    pub open_by_class: BTreeMap<Class, Share>,
    /// A sentence for each.
    pub set_aside: BTreeMap<TaskId, String>,
    pub findings: Vec<Finding>,
    pub machines: BTreeMap<MachineId, Machine>,
}

impl Ledger {
    pub fn new(job: &Job, sums: Sums, tasks: &[OpenTask], findings: Vec<Finding>) -> Self {
        let mut ledger = Self { sums, findings, ..Self::default() };
        tasks.iter().for_each(|task| ledger.open(job, task));
        ledger
    }

    /// Follows a committed batch. One that voids results calls for a new ledger instead.
    pub fn apply(&mut self, job: &Job, batch: &Batch) -> Result<()> {
        self.machines.extend(batch.machines.iter().cloned());
        batch.opened.iter().for_each(|task| self.open(job, task));
        batch.results.iter().try_for_each(|result| self.sums.add(job, result))?;
        self.set_aside.extend(batch.set_aside.iter().cloned());
        batch.closed.iter().for_each(|task| self.close(job, task));
        Ok(())
    }

    pub fn credits(&self) -> impl Iterator<Item = (&Machine, Credit)> {
        let credits = self.sums.by_machine.0.iter();
        credits.filter_map(|(id, &credit)| Some((self.machines.get(id)?, credit)))
    }

    fn open(&mut self, job: &Job, task: &OpenTask) {
        self.tasks_open += 1;
        self.set_aside.extend(task.set_aside.clone().map(|why| (task.id, why)));
        match self.open_share_of_class(job, task) {
            Some(share) => *share += task.share,
            None => self.checks_open += u64::from(!task.ticket.is_first()),
        }
    }

    fn close(&mut self, job: &Job, task: &OpenTask) {
        self.tasks_open -= 1;
        self.set_aside.remove(&task.id);
        match self.open_share_of_class(job, task) {
            Some(share) => *share -= task.share,
            None => self.checks_open -= u64::from(!task.ticket.is_first()),
        }
    }

    fn open_share_of_class(&mut self, job: &Job, task: &OpenTask) -> Option<&mut Share> {
        let class = job.class_of(&task.ticket.task).filter(|_| task.ticket.is_first())?;
        Some(self.open_by_class.entry(class).or_default())
    }
}
