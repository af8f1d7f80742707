//! The matches that an answer keeps. Building them can take far longer than its table.

use crate::model::numerical::NumericalSemigroup;
use std::panic::{AssertUnwindSafe, UnwindSafe};
use std::sync::{Arc, LazyLock};

type Build = Box<dyn FnOnce() -> Vec<NumericalSemigroup> + Send + UnwindSafe>;

/// They are built when they are first read, once for all clones.
#[derive(Debug, Clone)]
pub(super) struct Matches(Arc<LazyLock<Vec<NumericalSemigroup>, Build>>);

impl Matches {
    /// `build` changes nothing that it shares, so a panic in it leaves nothing half done.
    pub fn built_by(build: impl FnOnce() -> Vec<NumericalSemigroup> + Send + 'static) -> Self {
        Self(Arc::new(LazyLock::new(Box::new(AssertUnwindSafe(build)))))
    }

    pub fn all(&self) -> &[NumericalSemigroup] {
        &self.0
    }
}
