//! The matches that an answer keeps. Building them can take far longer than its table.

use crate::model::numerical::NumericalSemigroup;
use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::{Arc, OnceLock};

type Build = dyn Fn(usize) -> Vec<NumericalSemigroup> + Send + Sync;

/// They are built when they are first read, once for all clones.
#[derive(Clone)]
pub(crate) struct Matches {
    /// How many the job keeps at most.
    keep: usize,
    /// It changes nothing that it shares, so a panic in it leaves nothing half done.
    build: Arc<AssertUnwindSafe<Box<Build>>>,
    all: Arc<OnceLock<Vec<NumericalSemigroup>>>,
}

impl Matches {
    /// `build` gives the first of them, up to the number that it is told.
    pub fn new(
        keep: usize,
        build: impl Fn(usize) -> Vec<NumericalSemigroup> + Send + Sync + 'static,
    ) -> Self {
        Self { keep, build: Arc::new(AssertUnwindSafe(Box::new(build))), all: Arc::default() }
    }

    pub fn all(&self) -> &[NumericalSemigroup] {
        self.all.get_or_init(|| self.first(self.keep))
    }

    pub fn first(&self, most: usize) -> Vec<NumericalSemigroup> {
        (self.build.0)(most.min(self.keep))
    }
}

impl fmt::Debug for Matches {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matches").field("keep", &self.keep).finish_non_exhaustive()
    }
}
