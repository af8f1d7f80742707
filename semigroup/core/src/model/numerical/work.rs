//! Keeps one operation on a large semigroup within a few seconds, and lets Ctrl-C stop it.

use super::SemigroupError;
use crate::engine::is_interrupted;

/// A unit is one entry of a table, looked at once.
pub(crate) const MAX_WORK: u64 = 2_000_000_000;
/// The most numbers in a result, or in a table on the way to it.
pub(crate) const MAX_STORED: u64 = 50_000_000;
const UNINTERRUPTED: u64 = 1 << 20;

/// The work of one operation so far.
#[derive(Default)]
pub(crate) struct Work {
    done: u64,
}

impl Work {
    pub fn done(&self) -> u64 {
        self.done
    }

    /// Refuses at once if this much more would pass the limit.
    pub(super) fn foresee(&self, units: u64) -> Result<(), SemigroupError> {
        if self.done.saturating_add(units) > MAX_WORK {
            return Err(SemigroupError::TooLarge(
                "this would pass the limit of 2 * 10^9 operations; use smaller numbers".into(),
            ));
        }
        Ok(())
    }

    pub(super) fn spend(&mut self, units: u64) -> Result<(), SemigroupError> {
        self.foresee(units)?;
        let before = self.done;
        self.done += units;
        if before / UNINTERRUPTED != self.done / UNINTERRUPTED && is_interrupted() {
            return Err(SemigroupError::Interrupted);
        }
        Ok(())
    }
}

/// Refuses to store more numbers than the limit. The message begins with `what`.
pub(super) fn check_stored(what: &str, numbers: u64) -> Result<(), SemigroupError> {
    if numbers > MAX_STORED {
        return Err(SemigroupError::TooLarge(format!(
            "{what} would hold more than the limit of 5 * 10^7 numbers"
        )));
    }
    Ok(())
}
