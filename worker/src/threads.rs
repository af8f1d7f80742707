//! One job's use of the counting threads.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::thread;

use anyhow::{Context, Result, anyhow};
use gapcount::cluster::{Job, Simd};
use gapcount_program::THREAD_LIMIT;
use gapcount_proto::wire::{self, outcome::Kind};
use tokio::sync::mpsc::UnboundedSender;

use crate::pool::{Assignment, Owner, Pool, State, ThreadEvent};

pub struct CountingThreads {
    pool: Arc<Pool>,
    owner: Arc<Owner>,
}

pub fn self_test(job: &Job, simd: Simd) -> Result<()> {
    catch_unwind(AssertUnwindSafe(|| job.self_test(simd)))
        .map_err(|_| anyhow!("the {simd} kernel panicked in its self-test"))?
        .map_err(|error| anyhow!("{error}; suspect this machine, or try --simd portable"))
}

impl CountingThreads {
    /// The first event tells how the job's self-test went.
    pub fn start(
        pool: &Arc<Pool>,
        job: Job,
        rank: u64,
        events: UnboundedSender<ThreadEvent>,
    ) -> Result<Self> {
        static WORKLOADS: AtomicU64 = AtomicU64::new(0);
        let precedence = (rank, WORKLOADS.fetch_add(1, Relaxed));
        job.allow_threads(pool.threads as usize);
        let owner = Arc::new(Owner { job, precedence, events });
        let (tested, tester) = (owner.clone(), pool.clone());
        let test = move || {
            let outcome = tester.while_testing(|| self_test(&tested.job, tester.simd));
            let _ = tested.events.send(ThreadEvent::Tested(outcome));
        };
        thread::Builder::new().name("self-test".into()).spawn(test).context(THREAD_LIMIT)?;
        pool.start_threads()?;
        pool.lock().waiting.insert(precedence, VecDeque::new());
        Ok(Self { pool: pool.clone(), owner })
    }

    fn running<'a>(&self, state: &'a State) -> impl Iterator<Item = &'a Arc<Assignment>> {
        let all = state.running.iter().map(|(_, held)| held);
        all.filter(|held| Arc::ptr_eq(&held.owner, &self.owner))
    }

    pub fn add(&self, lease: wire::Lease) -> Result<()> {
        let ticket = lease.ticket.context("the coordinator sent a lease with no task")?;
        let task = ticket.task.parse().context("the coordinator sent a malformed task")?;
        let mut state = self.pool.lock();
        // A task kept from the last connection can be leased again on this one.
        if self.running(&state).all(|held| held.ticket != ticket)
            && let Some(waiting) = state.waiting.get_mut(&self.owner.precedence)
        {
            waiting.push_back(Arc::new(Assignment {
                owner: self.owner.clone(),
                ticket,
                task,
                is_isolated: lease.isolate,
                slice_milliseconds: lease.slice_milliseconds.into(),
                pieces: lease.pieces.into(),
                must_stop: false.into(),
            }));
            self.pool.has_work.notify_one();
        }
        Ok(())
    }

    pub fn recall(&self, terms: wire::Lease) {
        let mut state = self.pool.lock();
        let is_meant = |held: &Arc<Assignment>| Some(&held.ticket) == terms.ticket.as_ref();
        if let Some(held) = self.running(&state).find(|held| is_meant(held)) {
            held.pieces.store(terms.pieces, Relaxed);
            return held.slice_milliseconds.store(terms.slice_milliseconds, Relaxed);
        }
        if let Some(waiting) = state.waiting.get_mut(&self.owner.precedence)
            && let Some(place) = waiting.iter().position(is_meant)
        {
            waiting.remove(place);
            self.owner.send(terms.ticket, Kind::Returned(wire::Returned {}));
        }
    }

    /// Stops the running tasks, and starts no more. Those that wait go back with the connection.
    pub fn close(&self) {
        let mut state = self.pool.lock();
        state.waiting.remove(&self.owner.precedence);
        for held in self.running(&state) {
            held.pieces.store(1, Relaxed);
            held.must_stop.store(true, Relaxed);
        }
    }

    /// The tasks whose outcome is not among the events yet.
    pub fn tickets(&self) -> Vec<wire::Ticket> {
        let state = self.pool.lock();
        let waiting = state.waiting.get(&self.owner.precedence).into_iter().flatten();
        self.running(&state).chain(waiting).map(|held| held.ticket.clone()).collect()
    }

    pub fn waiting(&self) -> usize {
        self.pool.lock().waiting.get(&self.owner.precedence).map_or(0, VecDeque::len)
    }
}

impl Drop for CountingThreads {
    fn drop(&mut self) {
        self.close();
    }
}
