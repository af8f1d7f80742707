//! Why a job can have no result, whoever counts it. No host is at fault, and no retry can help.

use gapcount::cluster::{Job, Tally};
use gapcount_program::usage;

#[derive(Clone, Debug)]
pub struct JobFailure {
    pub cause: String,
    /// The semigroup that an expression fails on. Other failures follow from the stored sums.
    pub witness: Option<Vec<u16>>,
    pub is_usage: bool,
}

impl JobFailure {
    pub fn new(cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), witness: None, is_usage: false }
    }

    /// A sum or a tally that does not fit, which a smaller question cures.
    pub fn past_limit(cause: impl Into<String>) -> Self {
        Self { is_usage: true, ..Self::new(cause) }
    }

    fn of(error: gapcount::Error, witness: Option<Vec<u16>>) -> Self {
        Self { cause: error.to_string(), witness, is_usage: error.is_usage() }
    }

    /// Evaluates the semigroup here. `None` if the job does not fail on it.
    pub fn confirm(job: &Job, witness: Vec<u16>) -> Option<Self> {
        job.confirm(&witness).map(|error| Self::of(error, Some(witness)))
    }

    /// Whether the counts so far are past the job's limits.
    pub fn of_size(job: &Job, sum: &Tally) -> Option<Self> {
        job.check_size(sum).err().map(|error| Self::of(error, None))
    }

    /// Whether the counts of a whole job must be withheld.
    pub fn of_total(job: &Job, sum: &Tally) -> Option<Self> {
        let mismatch = match job.compare_published(sum) {
            Ok(comparison) => comparison.mismatches.into_iter().next()?,
            Err(error) => return Some(Self::of(error, None)),
        };
        Some(Self::new(format!(
            "the result contradicts a published value, so it is withheld ({mismatch}); some host \
             has miscounted, and `coordinator verify --recount all` names it for `start --redo`"
        )))
    }

    pub fn into_error(self) -> anyhow::Error {
        if self.is_usage { usage(self.cause) } else { anyhow::Error::msg(self.cause) }
    }
}
