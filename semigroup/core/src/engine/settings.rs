//! How this machine is used for a count.

use super::interruption::{unless_interrupted, with_flag};
use crate::{Error, engine::simd::Simd};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::{fmt, time::Instant};

const MAX_THREADS: usize = 4096;

/// One thread for each core that the process is allowed. A Slurm without an affinity plug-in says
/// how many that is, and does not enforce it.
pub fn default_threads() -> usize {
    let granted = std::env::var("SLURM_CPUS_PER_TASK").ok().and_then(|cpus| cpus.parse().ok());
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    granted.filter(|granted| (1..cores).contains(granted)).unwrap_or(cores)
}

/// Threads, instruction set, progress and cancellation. None of them changes a result.
///
/// ```
/// use gapcount::{Count, Settings};
/// use std::sync::atomic::{AtomicBool, Ordering};
///
/// let enough = AtomicBool::new(false);
/// let on_progress = |_fraction| enough.store(true, Ordering::Relaxed);
/// let settings = Settings::new().threads(2).progress(&on_progress).cancel_on(&enough);
/// assert!(Count::of_genus(70).run_with(&settings).unwrap_err().is_cancelled());
/// ```
#[derive(Clone, Copy)]
#[must_use]
pub struct Settings<'a> {
    threads: usize,
    pub(crate) simd: Simd,
    progress: Option<&'a (dyn Fn(f64) + Sync)>,
    cancelled: Option<&'a AtomicBool>,
    deadline: Option<Instant>,
}

impl<'a> Settings<'a> {
    /// Every core, and the fastest instruction set.
    pub fn new() -> Self {
        Self { threads: 0, simd: Simd::best(), progress: None, cancelled: None, deadline: None }
    }

    /// How many threads, up to 4096. The default, 0, is one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: threads.min(MAX_THREADS), ..self }
    }

    /// The instruction set.
    pub fn simd(self, simd: Simd) -> Self {
        Self { simd, ..self }
    }

    /// Calls `report` with the fraction of the work that is done, which never falls. The calls
    /// come from the counting threads, one at a time, and at most some seconds apart.
    pub fn progress(self, report: &'a (dyn Fn(f64) + Sync)) -> Self {
        Self { progress: Some(report), ..self }
    }

    /// Stops soon after `flag` is set, with an error that [`is_cancelled`](Error::is_cancelled).
    pub fn cancel_on(self, flag: &'a AtomicBool) -> Self {
        Self { cancelled: Some(flag), ..self }
    }

    /// Does `work` on this thread, so that cancelling also stops an expression in mid-evaluation.
    #[doc(hidden)]
    pub fn interruptibly<T>(&self, work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
        match self.cancelled {
            Some(flag) => unless_interrupted(flag, work).unwrap_or_else(|| Err(Error::cancelled())),
            None => work(),
        }
    }

    /// Does `work` with these settings, so that it stops when the count that this thread is part of does.
    pub(crate) fn within_this_work<T>(&self, work: impl FnOnce(&Settings) -> T) -> T {
        with_flag(|cancelled| work(&Settings { cancelled, ..*self }))
    }

    /// The work also counts as cancelled from this time on.
    pub(super) fn until(self, deadline: Instant) -> Self {
        Self { deadline: Some(deadline), ..self }
    }

    pub(crate) fn thread_count(&self) -> usize {
        if self.threads == 0 { default_threads() } else { self.threads }
    }

    pub(crate) fn report(&self, fraction: f64) {
        self.progress.inspect(|report| report(fraction.min(1.0)));
    }

    pub(super) fn is_cancelled(&self) -> bool {
        self.cancelled.is_some_and(|flag| flag.load(Relaxed))
            || self.deadline.is_some_and(|deadline| Instant::now() > deadline)
    }

    pub(crate) fn check_cancelled(&self) -> Result<(), Error> {
        if self.is_cancelled() { Err(Error::cancelled()) } else { Ok(()) }
    }
}

impl Default for Settings<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Settings<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Settings");
        fields.field("threads", &self.threads).field("simd", &self.simd).finish_non_exhaustive()
    }
}
