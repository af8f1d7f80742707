//! What the SQL store does, in memory.

use std::collections::BTreeMap;

use crate::confirmation::{Confirmations, Recount};
use crate::records::{
    Batch, Finding, Machine, MachineId, OpenTask, ResultId, Stored, TaskId, TaskResult, Ticket,
};

#[derive(Default)]
pub struct ModelStore {
    pub tasks: BTreeMap<TaskId, OpenTask>,
    pub results: Vec<TaskResult>,
    pub machines: BTreeMap<MachineId, Machine>,
    pub findings: Vec<Finding>,
    /// How many tasks have ever been set aside.
    pub set_aside: usize,
}

impl ModelStore {
    pub fn commit(&mut self, batch: Batch) {
        self.machines.extend(batch.machines);
        for task in batch.opened {
            assert!(self.tasks.insert(task.id, task).is_none(), "a task's id is used twice");
        }
        self.results.extend(batch.results);
        for (id, why) in batch.set_aside {
            self.tasks.get_mut(&id).unwrap().set_aside = Some(why);
            self.set_aside += 1;
        }
        for task in batch.closed {
            assert!(self.tasks.remove(&task.id).is_some(), "a task is closed twice");
        }
        self.findings.extend(batch.findings);
        self.results.retain(|result| !batch.dropped_recounts.contains(&result.ticket.checks));
        let is_void = |result: &mut TaskResult| {
            result.ticket.is_first() && batch.voided.contains(&result.machine)
        };
        for void in self.results.extract_if(.., is_void).collect::<Vec<_>>() {
            self.results.retain(|result| result.ticket.checks != void.id);
            self.open(void.ticket, void.share);
        }
    }

    pub fn open(&mut self, ticket: Ticket, share: u64) {
        let id = self.last_task() + 1;
        self.tasks.insert(id, OpenTask { id, ticket, share, set_aside: None });
    }

    fn last_task(&self) -> TaskId {
        self.tasks.last_key_value().map_or(0, |(&id, _)| id)
    }

    pub fn confirmations(&self) -> Confirmations {
        let host = |result: &TaskResult| self.machines[&result.machine].host.clone();
        let mut all = Confirmations::default();
        for first in self.results.iter().filter(|result| result.ticket.is_first()) {
            let piece = |piece: &TaskResult| Recount {
                round: piece.ticket.round,
                host: host(piece),
                confirms: piece.confirms,
            };
            let pieces: Vec<_> = self.counts_of(first.id)[1..].iter().map(piece).collect();
            all.add_first_count(first.id, &host(first), first.share);
            all.add_recounts(first.id, &host(first), first.share, &pieces);
        }
        all
    }

    pub fn counts_of(&self, id: ResultId) -> Vec<TaskResult> {
        self.results.iter().filter(|r| r.id == id || r.ticket.checks == id).cloned().collect()
    }

    pub fn load(&self) -> Stored {
        let is_under_check = |result: &&TaskResult| {
            let first = if result.ticket.is_first() { result.id } else { result.ticket.checks };
            self.tasks.values().any(|task| task.ticket.checks == first)
        };
        let barring = self.findings.iter().filter(|finding| finding.barred);
        Stored {
            tasks: self.tasks.values().cloned().collect(),
            under_check: self.results.iter().filter(is_under_check).cloned().collect(),
            machines: self.machines.clone().into_iter().collect(),
            barred_hosts: barring.flat_map(|finding| finding.hosts.clone()).collect(),
            last_task: self.last_task(),
            last_result: self.results.last().map_or(0, |result| result.id),
            ..Stored::default()
        }
    }
}
