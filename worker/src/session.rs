//! A worker's place in one job, which it keeps from one stream to the next.

use std::sync::Arc;
use std::time::Duration;

use anyhow::Result;
use gapcount_proto::HEARTBEATS_PER_LEASE;
use gapcount_proto::wire::{self, coordinator_message::Message};
use tokio::time::{Instant, sleep_until};
use tokio_util::sync::CancellationToken;

use crate::pool::Pool;
use crate::stream::{End, Stream, end_by_message, silence};
use crate::workload::Workload;

/// While tasks are waiting, outcomes are gathered for this long into one report.
const GATHER: Duration = Duration::from_millis(100);

pub struct Seat {
    pub pool: Arc<Pool>,
    pub stop: CancellationToken,
    /// The job's rank in a queue.
    rank: u64,
    pub workload: Option<Workload>,
    /// When the coordinator last said anything.
    pub last_heard: Instant,
    /// When it last took results, or had none to take.
    pub last_served: Instant,
}

impl Seat {
    pub fn new(pool: Arc<Pool>, stop: CancellationToken, rank: u64) -> Self {
        let now = Instant::now();
        Self { pool, stop, rank, workload: None, last_heard: now, last_served: now }
    }

    /// Adds what the worker still has of the job.
    pub fn complete(&mut self, mut hello: wire::Hello) -> Result<wire::Hello> {
        if let Some(workload) = &mut self.workload {
            (hello.run, hello.holding) = (workload.run.clone(), workload.tickets()?);
        }
        Ok(hello)
    }

    /// Stops the counting too.
    pub fn has_work_to_hand_back(&mut self) -> Result<bool> {
        let Some(workload) = &mut self.workload else {
            return Ok(false);
        };
        workload.threads.close();
        Ok(!workload.tickets()?.is_empty())
    }

    /// Counts for as long as the stream lasts. Safe to cancel.
    pub async fn serve(&mut self, stream: Stream, welcome: &wire::Welcome) -> Result<End> {
        if self.workload.take_if(|workload| workload.run != welcome.run).is_some() {
            tracing::warn!(
                "the coordinator now has another job or database, and rejects the results of the \
                 last; dropping them"
            );
        }
        if self.workload.is_none() {
            self.workload = Some(Workload::new(welcome, &self.pool, self.rank)?);
        }
        self.exchange(stream, Duration::from_millis(welcome.lease_milliseconds.into())).await
    }

    async fn exchange(&mut self, mut stream: Stream, lease: Duration) -> Result<End> {
        let workload = self.workload.as_mut().expect("a welcome makes a workload");
        workload.resend();
        let (mut heard, mut reported, mut announced) = (Instant::now(), Instant::now(), 0);
        let mut is_stopping = false;
        loop {
            if !is_stopping && self.stop.is_cancelled() {
                is_stopping = true;
                workload.threads.close();
            }
            if is_stopping && workload.tickets()?.is_empty() {
                return Ok(End::HandedBack);
            }
            let capacity = if is_stopping { 0 } else { workload.capacity() };
            let pause = match workload.has_unsent() {
                _ if (capacity == 0) != (announced == 0) => Duration::ZERO,
                true if is_stopping || workload.is_running_low() => Duration::ZERO,
                true => GATHER,
                false => lease / HEARTBEATS_PER_LEASE,
            };
            if reported.elapsed() >= pause {
                let (run, outcomes) = (workload.run.clone(), workload.next_outcomes());
                stream.report(&run, capacity, outcomes);
                (reported, announced) = (Instant::now(), capacity);
                continue;
            }

            tokio::select! {
                biased;
                message = stream.receive() => {
                    let Ok(Some(Message::Orders(orders))) = message else {
                        return end_by_message(message);
                    };
                    heard = Instant::now();
                    self.last_heard = heard;
                    if orders.acknowledged > 0 || !workload.awaits_acknowledgement() {
                        self.last_served = heard;
                    }
                    workload.acknowledge(orders.acknowledged as usize)?;
                    orders.recalls.into_iter().for_each(|terms| workload.threads.recall(terms));
                    orders.leases.into_iter().try_for_each(|lease| workload.threads.add(lease))?;
                }
                taken = workload.wait() => taken?,
                () = self.stop.cancelled(), if !is_stopping => {}
                () = sleep_until(reported + pause) => {}
                () = sleep_until(heard + lease) => return Ok(silence(lease)),
            }
        }
    }
}
