//! The depth-first walk behind the iterator and the visitors.

use super::goal::{Branch, Goal};
use super::{CompactSemigroup, prefix::NARROW};

/// The iterator of [`Walk::iter`](super::Walk::iter).
#[derive(Clone, Debug)]
#[must_use]
pub struct Iter {
    goal: Goal,
    pending: PendingBranches,
}

/// The branches still to be walked, the next one last.
#[derive(Clone, Debug)]
enum PendingBranches {
    Narrow(Vec<Branch<NARROW>>),
    Wide(Vec<Branch>),
}

impl Iter {
    /// Walks `branches` from the last to the first.
    pub(crate) fn new(goal: Goal, branches: Vec<Branch>) -> Self {
        let pending = if branches.iter().all(|branch| branch.prefix.limit <= 64 * NARROW) {
            PendingBranches::Narrow(branches.iter().map(Branch::resized).collect())
        } else {
            PendingBranches::Wide(branches)
        };
        Self { goal, pending }
    }
}

#[inline(always)]
fn next<const WORDS: usize>(
    goal: Goal,
    pending: &mut Vec<Branch<WORDS>>,
) -> Option<CompactSemigroup> {
    let mut branch = pending.pop()?;
    while !goal.is_reached(&branch) {
        if let Some(second) = goal.fork(&mut branch) {
            pending.push(second);
        }
    }
    Some(CompactSemigroup(branch.prefix.resized()))
}

impl Iterator for Iter {
    type Item = CompactSemigroup;

    fn next(&mut self) -> Option<CompactSemigroup> {
        match &mut self.pending {
            PendingBranches::Narrow(pending) => next(self.goal, pending),
            PendingBranches::Wide(pending) => next(self.goal, pending),
        }
    }
}

impl std::iter::FusedIterator for Iter {}
