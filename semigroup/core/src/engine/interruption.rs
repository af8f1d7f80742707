//! Lets work deep inside a node, such as one long expression, see that its count was cancelled.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

scoped_tls::scoped_thread_local!(static CANCELLED: AtomicBool);

thread_local! {
    /// Whether this thread's work has been told to give up. It stays so if the flag is cleared.
    static WAS_INTERRUPTED: Cell<bool> = const { Cell::new(false) };
}

/// Whether this thread's work may give up. Once it is told so, its result is thrown away.
pub(crate) fn is_interrupted() -> bool {
    if CANCELLED.is_set() && CANCELLED.with(|flag| flag.load(Relaxed)) {
        WAS_INTERRUPTED.set(true);
    }
    WAS_INTERRUPTED.get()
}

/// Gives `work` the flag that cancels this thread's work, if there is one.
pub(super) fn with_flag<T>(work: impl FnOnce(Option<&AtomicBool>) -> T) -> T {
    if CANCELLED.is_set() { CANCELLED.with(|flag| work(Some(flag))) } else { work(None) }
}

/// The result of `work`, unless it has heard through [`is_interrupted`] that `flag` is set.
pub(super) fn unless_interrupted<T>(flag: &AtomicBool, work: impl FnOnce() -> T) -> Option<T> {
    /// Puts the outer state back, even after a panic.
    struct RestoreOnDrop(bool);
    impl Drop for RestoreOnDrop {
        fn drop(&mut self) {
            WAS_INTERRUPTED.set(self.0);
        }
    }
    let _outer = RestoreOnDrop(WAS_INTERRUPTED.replace(false));
    Some(CANCELLED.set(flag, work)).filter(|_| !WAS_INTERRUPTED.get())
}
