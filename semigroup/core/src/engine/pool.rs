//! Shares tasks among the threads of one process.
//!
//! No first split is ever even, so a thread that runs out of work says so, and a busy one stops
//! and puts the rest of its task back in pieces.

use super::{Settings, WeightedTask};
use crate::Error;
use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

pub(super) struct Pool {
    state: Mutex<PoolState>,
    changed: Condvar,
    needs_tasks: AtomicBool,
}

struct PoolState {
    queue: VecDeque<WeightedTask>,
    running: usize,
    waiting: usize,
    closed: bool,
}

impl Pool {
    /// Runs `work` on each thread, and returns what they return. Each is to loop
    /// over [`Pool::take`] and [`Pool::finish`]; when one returns or panics, the pool closes.
    pub fn run<R: Send>(
        parts: Vec<WeightedTask>,
        settings: &Settings,
        work: impl Fn(&Pool) -> Result<R, Error> + Sync,
    ) -> Result<Vec<R>, Error> {
        struct CloseOnDrop<'a>(&'a Pool);
        impl Drop for CloseOnDrop<'_> {
            fn drop(&mut self) {
                self.0.update(|state| state.closed = true);
            }
        }
        let state = PoolState { queue: parts.into(), running: 0, waiting: 0, closed: false };
        let pool = Pool { state: state.into(), changed: Condvar::new(), needs_tasks: false.into() };
        let thread = || settings.interruptibly(|| work(CloseOnDrop(&pool).0));
        std::thread::scope(|scope| {
            // If the system refuses a thread, those that it gave do the work.
            let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, thread).ok();
            let others: Vec<_> = (1..settings.thread_count()).map_while(spawn).collect();
            let mut results = vec![thread()];
            for other in others {
                results.push(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
            // One thread may have passed on what another left when it was interrupted.
            if let Some(place) =
                results.iter().position(|result| result.as_ref().is_err_and(Error::is_cancelled))
            {
                results.swap(0, place);
            }
            results.into_iter().collect()
        })
    }

    /// The next part, or `None` once all the work is done or the pool has closed.
    pub fn take(&self) -> Option<WeightedTask> {
        self.take_by(|_| 0)
    }

    /// The same, for the part whose paths come first.
    pub fn take_earliest(&self) -> Option<WeightedTask> {
        self.take_by(|queue| (0..queue.len()).min_by_key(|&place| &queue[place].task).unwrap_or(0))
    }

    fn take_by(&self, place: fn(&VecDeque<WeightedTask>) -> usize) -> Option<WeightedTask> {
        let mut state = self.lock();
        while state.queue.is_empty() && state.running > 0 && !state.closed {
            state.waiting += 1;
            self.needs_tasks.store(true, Relaxed);
            state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
            state.waiting -= 1;
        }
        if state.closed {
            return None;
        }
        let place = place(&state.queue);
        let part = state.queue.remove(place)?;
        state.running += 1;
        Some(part)
    }

    /// Ends the part that this thread took, and queues what is left of it.
    pub fn finish(&self, rest: impl IntoIterator<Item = WeightedTask>) {
        self.update(|state| {
            state.running -= 1;
            state.queue.extend(rest);
        });
    }

    /// Whether running parts should stop and be handed back.
    pub fn needs_tasks(&self) -> bool {
        self.needs_tasks.load(Relaxed)
    }

    fn update(&self, change: impl FnOnce(&mut PoolState)) {
        let mut state = self.lock();
        change(&mut state);
        self.needs_tasks.store(state.closed || state.waiting > state.queue.len(), Relaxed);
        self.changed.notify_all();
    }

    fn lock(&self) -> MutexGuard<'_, PoolState> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
