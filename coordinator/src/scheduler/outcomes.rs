//! What happens when a task comes back.

use std::time::Duration;

use gapcount::cluster::{Tally, WeightedTask};

use super::{Place, Refusal, Scheduler, SessionId, Time};
use crate::failure::JobFailure;
use crate::records::{TaskId, TaskResult, Ticket, add_terms, divide};

/// A task is set aside after this many panics.
const MAX_PANICS: u32 = 3;

#[derive(Clone, Debug)]
pub enum Outcome {
    Counted(Counted),
    Returned,
    Panicked(String),
    /// Already confirmed, if it has a witness.
    Failed(JobFailure),
}

/// A slice whose pieces are known to tile its task. Their shares are relative weights.
#[derive(Clone, Debug)]
pub struct Counted {
    pub counted: WeightedTask,
    pub tally: Tally,
    pub rest: Vec<WeightedTask>,
    pub cpu_microseconds: u64,
    pub wall_microseconds: u64,
}

impl Scheduler {
    /// Takes a worker's outcomes, and the number of tasks that it wants to hold.
    pub fn report(
        &mut self,
        now: Time,
        session: SessionId,
        capacity: u32,
        outcomes: Vec<(Ticket, Outcome)>,
    ) -> Result<(), Refusal> {
        let Some(worker) = self.workers.get_mut(&session) else {
            return Ok(());
        };
        worker.last_contact = now;
        worker.capacity = capacity;
        for (ticket, outcome) in outcomes {
            if self.is_outdated || self.failure.is_some() {
                break;
            }
            // A ticket that is not open was counted already. Its receipt still waits for the
            // batch, which may be the one that holds the first copy.
            if let Some(&id) = self.by_ticket.get(&ticket) {
                self.take_outcome(session, id, outcome)?;
            }
            *self.receipts.entry(session).or_default() += 1;
        }
        Ok(())
    }

    fn take_outcome(
        &mut self,
        session: SessionId,
        id: TaskId,
        outcome: Outcome,
    ) -> Result<(), Refusal> {
        let host = self.workers[&session].machine.host.clone();
        let is_holder = self.entries[&id].place.session() == Some(session);
        if is_holder {
            self.relocate(id, Place::Queued);
        }
        match outcome {
            // The first count to arrive wins, whoever holds the lease by then.
            Outcome::Counted(counted) if self.may_count(&host, &self.entries[&id].task.ticket) => {
                self.accept(session, id, counted)?;
            }
            Outcome::Failed(failure) => self.fail(failure),
            Outcome::Panicked(message) if is_holder => {
                self.relocate(id, Place::SetAside);
                let entry = self.entry_mut(id);
                entry.panics += 1;
                if entry.panics < MAX_PANICS {
                    entry.avoid = entry.avoid.take().filter(|_| !entry.task.ticket.is_first());
                    entry.avoid.get_or_insert(host);
                    self.relocate(id, Place::Queued);
                } else {
                    let why =
                        format!("task {} failed on {host}: {message}", entry.task.ticket.task);
                    self.batch.set_aside.push((id, why));
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Ends the run. The first failure is the one that is told.
    pub fn fail(&mut self, failure: JobFailure) {
        if self.failure.is_none() {
            self.batch.witness = failure.witness.clone();
            self.failure = Some(failure);
        }
    }

    pub fn failure(&self) -> Option<&JobFailure> {
        self.failure.as_ref()
    }

    fn accept(&mut self, session: SessionId, id: TaskId, slice: Counted) -> Result<(), Refusal> {
        let Counted { counted, tally, rest, cpu_microseconds, wall_microseconds } = slice;
        let sum_of_counts =
            tally.iter().try_fold(self.sum_of_counts, |sum, (_, count)| sum.checked_add(count));
        self.sum_of_counts = sum_of_counts.ok_or(Refusal::Overflow)?;
        let Some(sum_of_terms) = add_terms(self.sum_of_terms, &tally) else {
            self.fail(JobFailure::past_limit(
                "the sums for --mean do not fit in 128 bits; scale it down",
            ));
            return Ok(());
        };
        self.sum_of_terms = sum_of_terms;
        self.busy = self.busy.saturating_add(Duration::from_micros(wall_microseconds));

        let (priority, pieces) = (self.entries[&id].priority, rest.len());
        let task = self.close(id);
        let weights: Vec<f64> = [&counted].into_iter().chain(&rest).map(|p| p.share).collect();
        let shares = divide(task.share, &weights);
        for (part, &share) in rest.into_iter().zip(&shares[1..]) {
            self.open(task.ticket.piece(part.task), share, priority.of_rest(share, pieces));
        }

        self.last_result += 1;
        let worker = self.worker_mut(session);
        worker.tasks_done += 1;
        let (machine, host) = (worker.machine_id, worker.machine.host.clone());
        let mut result = TaskResult {
            id: self.last_result,
            ticket: task.ticket.piece(counted.task),
            share: shares[0],
            tally,
            machine,
            cpu_microseconds,
            wall_microseconds,
            confirms: false,
            is_bound: true,
        };
        if result.ticket.is_first() {
            self.sample(&result, host);
        } else {
            result.confirms = self.take_recount(&result, host);
        }
        self.uncommitted_counts += result.size();
        self.batch.results.push(result);
        Ok(())
    }
}
