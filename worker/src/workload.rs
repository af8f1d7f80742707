//! A worker's part of one run: tasks being counted, and outcomes not yet acknowledged. It
//! outlives any connection.

use std::collections::{HashSet, VecDeque};
use std::sync::Arc;

use anyhow::{Result, ensure};
use gapcount::cluster::Job;
use gapcount_proto::MAX_CAPACITY;
use gapcount_proto::large_tally::PART_BYTES;
use gapcount_proto::wire::{self, outcome::Kind};
use prost::Message;
use tokio::sync::mpsc::{UnboundedReceiver, unbounded_channel};

use crate::pool::{Pool, ThreadEvent};
use crate::threads::CountingThreads;

/// Each thread has about this much work waiting, and at least one task, so that no core waits for
/// the network and tiny tasks travel in batches.
const SECONDS_WAITING: f64 = 0.25;
const MOST_WAITING_PER_THREAD: f64 = 64.0;
/// A coordinator that commits nothing gets no more than this.
const MOST_UNACKNOWLEDGED: usize = 2 * MAX_CAPACITY as usize;

pub struct Workload {
    pub run: String,
    pub threads: CountingThreads,
    events: UnboundedReceiver<ThreadEvent>,
    thread_count: u32,
    is_ready: bool,
    mean_seconds: f64,
    unacknowledged: VecDeque<wire::Outcome>,
    /// How many of them this connection has carried.
    sent: usize,
}

pub fn job_of(welcome: &wire::Welcome) -> Result<Job> {
    Job::from_id(&welcome.job)
        .map_err(|error| anyhow::anyhow!("{error}; install the coordinator's release here"))
}

impl Workload {
    pub fn new(welcome: &wire::Welcome, pool: &Arc<Pool>, rank: u64) -> Result<Self> {
        let (sender, events) = unbounded_channel();
        Ok(Self {
            run: welcome.run.clone(),
            threads: CountingThreads::start(pool, job_of(welcome)?, rank, sender)?,
            events,
            thread_count: pool.threads,
            is_ready: false,
            mean_seconds: SECONDS_WAITING,
            unacknowledged: VecDeque::new(),
            sent: 0,
        })
    }

    /// Waits for an event from the threads. Safe to cancel.
    pub async fn wait(&mut self) -> Result<()> {
        let event = self.events.recv().await.expect("the threads hold a sender");
        self.take(event)?;
        self.collect()
    }

    fn collect(&mut self) -> Result<()> {
        while let Ok(event) = self.events.try_recv() {
            self.take(event)?;
        }
        Ok(())
    }

    fn take(&mut self, event: ThreadEvent) -> Result<()> {
        match event {
            ThreadEvent::Tested(outcome) => self.is_ready = outcome.map(|()| true)?,
            ThreadEvent::Outcome(outcome) => {
                if let Some(Kind::Counted(counted)) = &outcome.kind {
                    let seconds = counted.wall_microseconds as f64 / 1e6;
                    self.mean_seconds += (seconds - self.mean_seconds) / 4.0;
                }
                self.unacknowledged.push_back(outcome);
            }
        }
        Ok(())
    }

    /// Every task that is being counted or awaits its acknowledgement.
    pub fn tickets(&mut self) -> Result<Vec<wire::Ticket>> {
        let mut tickets: HashSet<_> = self.threads.tickets().into_iter().collect();
        self.collect()?;
        tickets.extend(self.unacknowledged.iter().filter_map(|outcome| outcome.ticket.clone()));
        Ok(tickets.into_iter().collect())
    }

    pub fn capacity(&self) -> u32 {
        if !self.is_ready || self.unacknowledged.len() > MOST_UNACKNOWLEDGED {
            return 0;
        }
        let per_thread = (SECONDS_WAITING / self.mean_seconds).clamp(1.0, MOST_WAITING_PER_THREAD);
        (self.thread_count * (1 + per_thread as u32)).min(MAX_CAPACITY)
    }

    pub fn has_unsent(&self) -> bool {
        self.sent < self.unacknowledged.len()
    }

    pub fn awaits_acknowledgement(&self) -> bool {
        !self.unacknowledged.is_empty()
    }

    /// Whether half of the waiting tasks are gone, so that it is time to ask for more.
    pub fn is_running_low(&self) -> bool {
        self.threads.waiting() <= self.capacity().saturating_sub(self.thread_count) as usize / 2
    }

    /// As many unsent outcomes as one message takes. A large one comes alone.
    pub fn next_outcomes(&mut self) -> Vec<wire::Outcome> {
        let mut bytes = 0;
        let fits = |outcome: &&wire::Outcome| {
            let is_first = bytes == 0;
            bytes += outcome.encoded_len();
            is_first || bytes < PART_BYTES
        };
        let outcomes: Vec<_> =
            self.unacknowledged.range(self.sent..).take_while(fits).cloned().collect();
        self.sent += outcomes.len();
        outcomes
    }

    pub fn acknowledge(&mut self, count: usize) -> Result<()> {
        ensure!(count <= self.sent, "the coordinator acknowledged more than was sent");
        self.unacknowledged.drain(..count);
        self.sent -= count;
        Ok(())
    }

    /// On a new connection, all that was not acknowledged goes again.
    pub fn resend(&mut self) {
        self.sent = 0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_worker_names_a_tree_that_it_lacks() {
        let job = "--genus 9 --algorithm halves --tree-version 99".to_owned();
        let refusal = job_of(&wire::Welcome { job, ..Default::default() });
        assert!(refusal.err().unwrap().to_string().contains("lacks version 99 of the tree"));
    }
}
