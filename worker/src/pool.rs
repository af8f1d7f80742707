//! The counting threads, which all of a worker's jobs share. They go on counting whether or not
//! there is a connection, and last as long as the process.

use std::collections::{BTreeMap, VecDeque};
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use gapcount::cluster::{Job, Runner, Simd, Task};
use gapcount_program::THREAD_LIMIT;
use gapcount_proto::wire::{self, outcome::Kind};
use tokio::sync::mpsc::UnboundedSender;

use crate::isolation::run_isolated;
use crate::settings::{Hook, Settings};
use crate::slice::attempt_slice;

/// One thread watches the clock this often, so that the kernels need only read a flag.
const CLOCK_TICK: Duration = Duration::from_millis(25);
/// A task runs for this long before it makes way for one of an earlier job.
const LEAST_RUN: Duration = Duration::from_millis(500);

/// A job's rank in the queue, and a number that no other workload has. The least goes first.
pub type Precedence = (u64, u64);

pub enum ThreadEvent {
    /// The self-test has passed, or not.
    Tested(Result<()>),
    Outcome(wire::Outcome),
}

/// The job that a task belongs to, and where its outcome goes.
pub struct Owner {
    pub job: Job,
    pub precedence: Precedence,
    pub events: UnboundedSender<ThreadEvent>,
}

impl Owner {
    pub fn send(&self, ticket: Option<wire::Ticket>, kind: Kind) {
        let _ = self.events.send(ThreadEvent::Outcome(wire::Outcome { ticket, kind: Some(kind) }));
    }
}

pub struct Assignment {
    pub owner: Arc<Owner>,
    pub ticket: wire::Ticket,
    pub task: Task,
    pub is_isolated: bool,
    pub slice_milliseconds: AtomicU32,
    pub pieces: AtomicU32,
    pub must_stop: AtomicBool,
}

pub struct State {
    /// An entry for each workload that still takes tasks.
    pub waiting: BTreeMap<Precedence, VecDeque<Arc<Assignment>>>,
    pub running: Vec<(Instant, Arc<Assignment>)>,
    pub tasks_done: u64,
    /// How many self-tests run.
    testing: usize,
    last_busy: Instant,
    has_threads: bool,
}

pub struct Pool {
    pub simd: Simd,
    pub threads: u32,
    hook: Option<Hook>,
    state: Mutex<State>,
    pub has_work: Condvar,
}

impl Pool {
    pub fn new(settings: &Settings) -> Arc<Self> {
        let state = Mutex::new(State {
            waiting: BTreeMap::new(),
            running: Vec::new(),
            tasks_done: 0,
            testing: 0,
            last_busy: Instant::now(),
            has_threads: false,
        });
        let Settings { simd, threads, hook, .. } = *settings;
        Arc::new(Self { simd, threads, hook, state, has_work: Condvar::new() })
    }

    pub fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A self-test is no idle time.
    pub fn while_testing<T>(&self, test: impl FnOnce() -> T) -> T {
        self.lock().testing += 1;
        let (outcome, mut state) = (test(), self.lock());
        (state.testing, state.last_busy) = (state.testing - 1, Instant::now());
        outcome
    }

    /// For how long no thread has had a task.
    pub fn idle_time(&self) -> Duration {
        let state = self.lock();
        let is_idle = state.running.is_empty() && state.testing == 0;
        if is_idle { state.last_busy.elapsed() } else { Duration::ZERO }
    }

    /// Does nothing after the first time.
    pub fn start_threads(self: &Arc<Self>) -> Result<()> {
        if std::mem::replace(&mut self.lock().has_threads, true) {
            return Ok(());
        }
        let spawn = |name: &str, body: fn(&Self)| {
            let pool = self.clone();
            thread::Builder::new().name(name.into()).spawn(move || body(&pool)).map(drop)
        };
        spawn("clock", Self::watch_clock).context(THREAD_LIMIT)?;
        (0..self.threads).try_for_each(|_| spawn("count", Self::count)).with_context(|| {
            format!("cannot start {} threads, so lower --threads: {THREAD_LIMIT}", self.threads)
        })
    }

    fn watch_clock(&self) {
        loop {
            thread::sleep(CLOCK_TICK);
            let state = self.lock();
            let mut making_way = 0;
            for (began, held) in &state.running {
                let earlier = state.waiting.range(..held.owner.precedence);
                let kept_waiting: usize = earlier.map(|(_, tasks)| tasks.len()).sum();
                let makes_way = kept_waiting > making_way && began.elapsed() >= LEAST_RUN;
                making_way += usize::from(makes_way);
                let slice = Duration::from_millis(held.slice_milliseconds.load(Relaxed).into());
                if makes_way || began.elapsed() >= slice {
                    held.must_stop.store(true, Relaxed);
                }
            }
        }
    }

    fn count(&self) {
        let (mut runner, mut runners_job): (Option<Runner>, _) = (None, None);
        loop {
            let held = self.take();
            let Owner { job, precedence, .. } = &*held.owner;
            if runners_job.replace(*precedence) != Some(*precedence) {
                runner = None;
            }
            let stop = || held.must_stop.load(Relaxed);
            let pieces = || held.pieces.load(Relaxed);
            let isolated = || run_isolated(job, self.simd, &held.task, || stop().then(pieces));
            let kind = held.is_isolated.then(isolated).flatten().unwrap_or_else(|| {
                attempt_slice(job, self.simd, &mut runner, &held.task, stop, pieces, self.hook)
            });
            // Under one lock, so that the task is always in the state or among the events.
            let mut state = self.lock();
            state.running.retain(|(_, other)| !Arc::ptr_eq(other, &held));
            state.last_busy = Instant::now();
            state.tasks_done += u64::from(matches!(kind, Kind::Counted(_)));
            held.owner.send(Some(held.ticket.clone()), kind);
        }
    }

    fn take(&self) -> Arc<Assignment> {
        let mut state = self.lock();
        loop {
            if let Some(held) = state.waiting.values_mut().find_map(VecDeque::pop_front) {
                state.running.push((Instant::now(), held.clone()));
                return held;
            }
            state = self.has_work.wait(state).unwrap_or_else(PoisonError::into_inner);
        }
    }
}
