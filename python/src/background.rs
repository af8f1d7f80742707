//! Runs work on a thread of its own, while the caller waits without the GIL and watches for Ctrl-C.
//!
//! That thread never enters Python, so it is harmless after an interrupt, and at exit. Work that
//! may take long stops when its caller gives up. The rest is bounded, and is left to finish.

use crate::convert::{Outcome, contain};
use gapcount::Settings;
use pyo3::{exceptions::PyRuntimeError, prelude::*};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

const POLL: Duration = Duration::from_millis(50);
/// How many results may wait for the caller.
pub const BACKLOG: usize = 16;
/// That of a main thread, on which the command does the same work.
const STACK_BYTES: usize = 8 << 20;

const FORKED: &str = "this was started before the process forked, and its threads stayed in the parent; \
                      start it in the child, or give each process a shard";

#[derive(Default)]
struct Shared {
    is_cancelled: AtomicBool,
    fraction_bits: AtomicU64,
}

/// The work's end of the channel.
pub struct Outbox<T>(SyncSender<Outcome<T>>);

impl<T> Outbox<T> {
    /// Waits for room, and breaks if the caller has gone.
    pub fn send(&self, result: T) -> ControlFlow<()> {
        self.0.send(Ok(result)).map_or(ControlFlow::Break(()), ControlFlow::Continue)
    }
}

/// Work in progress. Dropping this cancels it.
pub struct Background<T> {
    shared: Arc<Shared>,
    /// `None` only while this is dropped.
    results: Option<Mutex<Receiver<Outcome<T>>>>,
    /// The process that has the work's thread. A forked child has no copy of that thread.
    process: u32,
}

impl<T: Send + 'static> Background<T> {
    pub fn start(
        settings: Settings<'static>,
        work: impl FnOnce(&Settings, &Outbox<T>) -> Outcome<()> + Send + 'static,
    ) -> PyResult<Self> {
        let (sender, results) = sync_channel(BACKLOG);
        let (results, process) = (Some(results.into()), std::process::id());
        let background = Self { shared: Arc::default(), results, process };
        let (shared, outbox) = (background.shared.clone(), Outbox(sender));
        std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
            let report = |fraction: f64| shared.fraction_bits.store(fraction.to_bits(), Relaxed);
            let settings = settings.progress(&report).cancel_on(&shared.is_cancelled);
            if let Err(error) = contain(|| work(&settings, &outbox)) {
                let _ = outbox.0.send(Err(error));
            }
        })?;
        Ok(background)
    }

    /// The next result, or `None` at the end. Meanwhile it calls `tick` with the fraction done.
    pub fn next(&self, py: Python, tick: Option<&Bound<PyAny>>) -> Outcome<Option<T>> {
        let results = self.results.as_ref().expect("it has not been dropped");
        let receive =
            |time| results.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(time);
        loop {
            py.check_signals()?;
            if self.process != std::process::id() {
                return Err(PyRuntimeError::new_err(FORKED).into());
            }
            // Beside a busy Python thread, taking the GIL back costs 5 ms.
            match receive(Duration::ZERO).or_else(|_| py.detach(|| receive(POLL))) {
                Ok(result) => return result.map(Some),
                Err(RecvTimeoutError::Disconnected) => return Ok(None),
                Err(RecvTimeoutError::Timeout) => {}
            }
            if let Some(tick) = tick {
                tick.call1((f64::from_bits(self.shared.fraction_bits.load(Relaxed)),))?;
            }
        }
    }
}

impl<T> Drop for Background<T> {
    fn drop(&mut self) {
        self.shared.is_cancelled.store(true, Relaxed);
        if self.process != std::process::id() {
            // Closing the channel takes a lock, which the work's thread may have held at the fork.
            std::mem::forget(self.results.take());
        }
    }
}

/// Waits for work that has one result.
pub fn run<T: Send + 'static>(
    py: Python,
    settings: Settings<'static>,
    tick: Option<&Bound<PyAny>>,
    work: impl FnOnce(&Settings) -> Outcome<T> + Send + 'static,
) -> Outcome<T> {
    let background = Background::start(settings, |settings, outbox| {
        let _ = outbox.send(work(settings)?);
        Ok(())
    })?;
    Ok(background.next(py, tick)?.expect("work ends in a result or an error"))
}

/// The same for work that takes no settings. If it is known to be light, a thread would cost more.
pub fn compute<T: Send + 'static>(
    py: Python,
    is_light: bool,
    work: impl FnOnce() -> Outcome<T> + Send + 'static,
) -> Outcome<T> {
    if is_light {
        return contain(work);
    }
    run(py, Settings::new(), None, |settings| settings.interruptibly(|| Ok(work()))?)
}
