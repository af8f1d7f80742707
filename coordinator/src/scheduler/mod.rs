//! Who counts what. A state machine with no I/O and no clock: its caller reports events, gives the
//! time, and carries out the orders and the batches that come back.
//!
//! The state runs ahead of the store by the batches not yet committed. A worker hears of an outcome
//! only through a receipt, which the caller delivers after the commit. Leases are never stored: if
//! a commit fails, the caller drops this state, builds another from the store, and the workers send
//! again what was not acknowledged.

mod audit;
mod dispatch;
#[cfg(test)]
mod histories;
mod outcomes;
mod pace;
mod queue;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::time::Duration;

use crate::failure::JobFailure;
use crate::records::{
    Batch, Host, Machine, MachineId, OpenTask, ResultId, Share, Stored, TaskId, Ticket,
};
use audit::Audit;
pub use dispatch::{Lease, Orders};
pub use outcomes::{Counted, Outcome};
use queue::{Priority, Queue};

/// One connection of one worker.
pub type SessionId = u64;

/// The time since any fixed moment.
pub type Time = Duration;

/// For each session, how many more of its outcomes a batch settles.
pub type Receipts = BTreeMap<SessionId, u32>;

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// The chance that a result is counted again, from 0 to 1.
    pub double_check: f64,
    /// How long a worker may be silent.
    pub lease: Duration,
}

/// What a worker says of itself.
#[derive(Clone, Debug)]
pub struct Introduction {
    pub machine: Machine,
    pub threads: u32,
    /// The tasks that it kept from an earlier session.
    pub holding: Vec<Ticket>,
    /// It takes only the counts that need a new host, when no other worker may take them.
    pub is_arbiter: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    Barred,
    Overflow,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    Running,
    Complete,
    /// Only tasks that were set aside are left.
    Stuck,
    /// The last batch throws results away, so the state must be read again after it.
    Outdated,
    /// The job can have no result.
    Failed,
}

#[derive(Debug)]
pub struct Worker {
    pub machine: Machine,
    pub threads: u32,
    pub is_arbiter: bool,
    pub last_contact: Time,
    pub tasks_done: u64,
    machine_id: MachineId,
    capacity: u32,
    held: BTreeSet<TaskId>,
    /// Tasks that it may still be running though they are no longer its own.
    stale: Vec<Ticket>,
}

#[derive(Debug)]
struct Entry {
    task: OpenTask,
    place: Place,
    priority: Priority,
    /// A host that gets this task only if there is no other.
    avoid: Option<Host>,
    needs_new_host: bool,
    panics: u32,
    /// How many sessions have ended while they held it.
    losses: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Place {
    Queued,
    Leased { session: SessionId, since: Time },
    Recalled { session: SessionId, due: Time },
    SetAside,
}

pub struct Scheduler {
    settings: Settings,
    random: fastrand::Rng,
    entries: HashMap<TaskId, Entry>,
    by_ticket: HashMap<Ticket, TaskId>,
    queue: Queue,
    leased: BTreeSet<(Time, TaskId)>,
    recalled: BTreeSet<(Time, TaskId)>,
    workers: BTreeMap<SessionId, Worker>,
    machines: HashMap<Machine, MachineId>,
    audits: BTreeMap<ResultId, Audit>,
    /// The hosts that have had a result picked for a double check.
    sampled_hosts: BTreeSet<Host>,
    /// Those of them that took part in their own check, with no other host joining since.
    self_checked_hosts: BTreeSet<Host>,
    barred_hosts: BTreeSet<Host>,
    batch: Batch,
    /// The size of the batch's tallies, and one for each result.
    uncommitted_counts: usize,
    receipts: Receipts,
    last_task: TaskId,
    last_result: ResultId,
    /// The share of the open first counts.
    open_share: Share,
    /// The sum of every count accepted. While it fits in 128 bits, so does every sum of tallies.
    sum_of_counts: u128,
    sum_of_terms: i128,
    /// The size of the first counts that are under check.
    audited_size: usize,
    failure: Option<JobFailure>,
    /// The time that all threads together have spent on the job.
    busy: Duration,
    is_outdated: bool,
}

impl Scheduler {
    pub fn new(stored: Stored, settings: Settings, seed: u64) -> Self {
        let mut scheduler = Self {
            settings,
            random: fastrand::Rng::with_seed(seed),
            entries: HashMap::new(),
            by_ticket: HashMap::new(),
            queue: Queue::default(),
            leased: BTreeSet::new(),
            recalled: BTreeSet::new(),
            workers: BTreeMap::new(),
            machines: stored.machines.iter().map(|(id, machine)| (machine.clone(), *id)).collect(),
            audits: audit::restore(&stored),
            sampled_hosts: BTreeSet::new(),
            self_checked_hosts: BTreeSet::new(),
            barred_hosts: stored.barred_hosts.clone(),
            batch: Batch::default(),
            uncommitted_counts: 0,
            receipts: Receipts::new(),
            last_task: stored.last_task,
            last_result: stored.last_result,
            open_share: 0,
            sum_of_counts: stored.sum_of_counts,
            sum_of_terms: stored.sum_of_terms,
            audited_size: 0,
            failure: None,
            busy: Duration::from_micros(stored.wall_microseconds),
            is_outdated: false,
        };
        scheduler.audited_size = scheduler.audits.values().map(Audit::size).sum();
        for task in stored.tasks {
            let priority = Priority::of(&task);
            scheduler.insert(task, priority);
        }
        scheduler
    }

    pub fn join(
        &mut self,
        now: Time,
        session: SessionId,
        introduction: Introduction,
    ) -> Result<(), Refusal> {
        let Introduction { machine, threads, holding, is_arbiter } = introduction;
        if self.barred_hosts.contains(&machine.host) {
            return Err(Refusal::Barred);
        }
        let host = machine.host.clone();
        if !is_arbiter {
            self.sample_again_for(&host);
        }
        let worker = Worker {
            machine_id: self.machine_id(&machine),
            machine,
            threads,
            is_arbiter,
            last_contact: now,
            tasks_done: 0,
            capacity: u32::from(is_arbiter),
            held: BTreeSet::new(),
            stale: Vec::new(),
        };
        self.workers.insert(session, worker);
        for ticket in holding {
            let is_free = |id: &TaskId| self.entries[id].place == Place::Queued;
            match self.by_ticket.get(&ticket).copied().filter(is_free) {
                Some(id) if self.may_count(&host, &ticket) => {
                    self.relocate(id, Place::Leased { session, since: now });
                }
                _ => self.worker_mut(session).stale.push(ticket),
            }
        }
        Ok(())
    }

    /// Ends a session, and queues its tasks again.
    pub fn leave(&mut self, session: SessionId) -> Option<Worker> {
        for id in self.workers.get(&session)?.held.clone() {
            self.entry_mut(id).losses += 1;
            self.relocate(id, Place::Queued);
        }
        self.workers.remove(&session)
    }

    /// A large report is arriving or being checked. All else that the worker says waits behind it.
    pub fn wait_for_report(&mut self, now: Time, session: SessionId) {
        let Some(worker) = self.workers.get_mut(&session) else { return };
        worker.last_contact = now;
        for id in worker.held.clone() {
            if let Place::Recalled { due, .. } = self.entries[&id].place {
                let due = due.max(now + self.settings.lease);
                self.relocate(id, Place::Recalled { session, due });
            }
        }
    }

    /// The sessions that have been silent for too long, or have not given back a recalled task.
    pub fn overdue(&self, now: Time) -> BTreeSet<SessionId> {
        let is_silent = |worker: &Worker| worker.last_contact + self.settings.lease < now;
        let silent = self.workers.iter().filter(|(_, w)| !w.is_arbiter && is_silent(w));
        let late = self.recalled.range(..(now, 0));
        let late = late.filter_map(|(_, id)| self.entries[id].place.session());
        silent.map(|(&session, _)| session).chain(late).collect()
    }

    /// The changes since the last call, and the receipts to deliver once they are committed.
    pub fn take_batch(&mut self) -> (Batch, Receipts) {
        self.uncommitted_counts = 0;
        (std::mem::take(&mut self.batch), std::mem::take(&mut self.receipts))
    }

    pub fn has_batch(&self) -> bool {
        !self.batch.is_empty() || !self.receipts.is_empty()
    }

    /// Where the run stands once every batch so far is committed.
    pub fn phase(&self) -> Phase {
        if self.is_outdated {
            Phase::Outdated
        } else if self.failure.is_some() {
            Phase::Failed
        } else if self.entries.is_empty() {
            Phase::Complete
        } else if self.queue.is_empty() && !self.has_tasks_out() {
            Phase::Stuck
        } else {
            Phase::Running
        }
    }

    pub fn has_tasks_out(&self) -> bool {
        !self.leased.is_empty() || !self.recalled.is_empty()
    }

    /// Whether all the ordinary work is out, so that threads will soon have nothing to do.
    pub fn is_in_tail(&self) -> bool {
        self.queue.ordinary.is_empty()
    }

    pub fn workers(&self) -> impl Iterator<Item = &Worker> {
        self.workers.values().filter(|worker| !worker.is_arbiter)
    }

    fn worker_mut(&mut self, session: SessionId) -> &mut Worker {
        self.workers.get_mut(&session).expect("only a live session is addressed")
    }

    fn machine_id(&mut self, machine: &Machine) -> MachineId {
        if let Some(&id) = self.machines.get(machine) {
            return id;
        }
        let id = machine.new_id();
        self.machines.insert(machine.clone(), id);
        self.batch.machines.push((id, machine.clone()));
        id
    }
}

impl Place {
    fn session(self) -> Option<SessionId> {
        match self {
            Place::Leased { session, .. } | Place::Recalled { session, .. } => Some(session),
            Place::Queued | Place::SetAside => None,
        }
    }
}
