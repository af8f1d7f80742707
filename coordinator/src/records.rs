//! What a run consists of. The scheduler makes these records and the store keeps them.

use std::collections::BTreeSet;
use std::sync::Arc;

use gapcount::cluster::{Tally, Task};
use ring::digest::{SHA256, digest};

pub type TaskId = u64;
pub type ResultId = u64;
pub type MachineId = u64;
pub type Host = Arc<str>;

/// A part of a job's estimated work. Integers, so that the parts always add up to [`WHOLE`].
pub type Share = u64;
pub const WHOLE: Share = 1 << 60;

pub fn fraction(share: Share) -> f64 {
    share as f64 / WHOLE as f64
}

/// Divides `share` in proportion to `weights`, losing nothing to rounding.
pub fn divide(share: Share, weights: &[f64]) -> Vec<Share> {
    let total: f64 = weights.iter().sum();
    let mut left = share;
    let mut take = |weight: &f64| {
        let part = ((share as f64 * (weight / total)) as Share).min(left);
        left -= part;
        part
    };
    let mut parts: Vec<Share> = weights.iter().map(&mut take).collect();
    if let Some(first) = parts.first_mut() {
        *first += left;
    }
    parts
}

/// Adds the sizes of a tally's signed sums. While that fits, so does any sum of such tallies.
pub fn add_terms(sum: i128, tally: &Tally) -> Option<i128> {
    tally.sums().try_fold(sum, |sum, (_, term)| sum.checked_add(term.checked_abs()?))
}

/// What is to be counted, and why. Open tasks never share a ticket, and a ticket means the same to
/// every coordinator that ever serves the run, so a result needs no lease to be recognised.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ticket {
    pub task: Task,
    /// The result that is counted again, or 0 in a first count.
    pub checks: ResultId,
    /// How many complete counts of that result came before.
    pub round: u32,
}

impl Ticket {
    pub fn first(task: Task) -> Self {
        Self { task, checks: 0, round: 0 }
    }

    pub fn is_first(&self) -> bool {
        self.round == 0
    }

    /// The ticket of a piece of this one's task.
    pub fn piece(&self, task: Task) -> Self {
        Self { task, checks: self.checks, round: self.round }
    }
}

#[derive(Clone, Debug)]
pub struct OpenTask {
    pub id: TaskId,
    pub ticket: Ticket,
    pub share: Share,
    /// The last panic, once the task has been given up on.
    pub set_aside: Option<String>,
}

/// Where results come from.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Machine {
    pub host: Host,
    pub build: String,
    pub simd: String,
}

impl Machine {
    /// For a machine that is not stored yet. Jobs that run at once come to the same one.
    pub fn new_id(&self) -> MachineId {
        let names = [&*self.host, &self.build, &self.simd].join("\n");
        let hash = digest(&SHA256, names.as_bytes());
        hash.as_ref()[..8].iter().fold(0, |id, &byte| id << 8 | u64::from(byte)) >> 1
    }
}

/// A counted range. Only first counts go into the total.
#[derive(Clone, Debug)]
pub struct TaskResult {
    pub id: ResultId,
    pub ticket: Ticket,
    pub share: Share,
    pub tally: Tally,
    pub machine: MachineId,
    pub cpu_microseconds: u64,
    pub wall_microseconds: u64,
    /// This piece completed a recount that agreed with the first count.
    pub confirms: bool,
    /// Its checksum covers the job's options.
    pub is_bound: bool,
}

impl TaskResult {
    /// Its weight in memory, in counts of a tally.
    pub fn size(&self) -> usize {
        1 + self.tally.len()
    }
}

/// A count that two others contradicted.
#[derive(Clone, Debug)]
pub struct Finding {
    pub task: Task,
    /// Who made the wrong count. There are several if it changed hands midway.
    pub hosts: Vec<Host>,
    /// The one host gets no more work.
    pub barred: bool,
}

impl std::fmt::Display for Finding {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let task = &self.task;
        match &self.hosts[..] {
            [host] => write!(
                formatter,
                "host {host} is at fault: two other counts of task {task} agree against it, \
                 so all its results are counted again"
            ),
            hosts => write!(
                formatter,
                "one of the hosts {} is at fault: two other counts of task {task} agree against \
                 the one they shared, so all their results are counted again",
                hosts.join(", ")
            ),
        }
    }
}

/// Changes that commit together or not at all. They apply in the order of the fields.
#[derive(Clone, Debug, Default)]
pub struct Batch {
    pub machines: Vec<(MachineId, Machine)>,
    pub opened: Vec<OpenTask>,
    pub results: Vec<TaskResult>,
    /// Those of the results that come from shard files.
    pub imported: Vec<ResultId>,
    pub set_aside: Vec<(TaskId, String)>,
    pub closed: Vec<OpenTask>,
    /// A semigroup that the job fails on.
    pub witness: Option<Vec<u16>>,
    pub findings: Vec<Finding>,
    /// Results whose recounts so far are thrown away.
    pub dropped_recounts: Vec<ResultId>,
    /// Machines whose first counts are thrown away, with their ranges opened again.
    pub voided: Vec<MachineId>,
}

impl Batch {
    pub fn is_empty(&self) -> bool {
        self.machines.is_empty()
            && self.opened.is_empty()
            && self.closed.is_empty()
            && self.set_aside.is_empty()
            && self.voided.is_empty()
            && self.dropped_recounts.is_empty()
            && self.witness.is_none()
    }
}

/// All that the scheduler needs to take up a stored run.
#[derive(Clone, Debug, Default)]
pub struct Stored {
    pub tasks: Vec<OpenTask>,
    /// The first counts that have an open double check, and their recounts so far, by id.
    pub under_check: Vec<TaskResult>,
    pub machines: Vec<(MachineId, Machine)>,
    /// For a wrong count in any job of the database.
    pub barred_hosts: BTreeSet<Host>,
    /// The largest in use.
    pub last_task: TaskId,
    pub last_result: ResultId,
    /// The sum of every count in the job's tally.
    pub sum_of_counts: u128,
    /// And of its signed sums, without their signs.
    pub sum_of_terms: i128,
    pub wall_microseconds: u64,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_divided_share_adds_up_whatever_the_weights() {
        assert_eq!(divide(100, &[1.0, 3.0]), [25, 75]);
        for weights in [&[0.0, 0.0][..], &[0.1; 7], &[f64::MAX, f64::MAX], &[1e-300, 1.0]] {
            assert_eq!(divide(WHOLE - 1, weights).iter().sum::<Share>(), WHOLE - 1);
        }
    }
}
