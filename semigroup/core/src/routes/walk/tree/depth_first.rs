//! The one plain traversal of the tree: depth first, one branch at a time.
//!
//! Each step decides the lowest hole of a branch, and keeping the hole comes before removing it. Of
//! two semigroups, the first is then the one that contains the least integer on which they differ,
//! which is the order of a list. Every branch holds a semigroup of its goal, so no step is wasted.

use super::goal::{Branch, Goal};
use super::{CompactSemigroup, prefix::NARROW};

/// Which branches a traversal goes into. By default that is all of them.
pub(crate) trait Pruning<const WORDS: usize> {
    /// Whether to split a branch that has not reached the goal. If not, it is left out.
    #[inline(always)]
    fn splits(&mut self, _: &Branch<WORDS>) -> bool {
        true
    }

    /// Whether to keep an outcome of the last split.
    #[inline(always)]
    fn keeps(&mut self, _: &Branch<WORDS>) -> bool {
        true
    }
}

struct NoPruning;

impl<const WORDS: usize> Pruning<WORDS> for NoPruning {}

/// The next semigroup of the `pending` branches, which are walked from the last to the first.
#[inline(always)]
pub(crate) fn next_semigroup<const WORDS: usize>(
    goal: Goal,
    pending: &mut Vec<Branch<WORDS>>,
    pruning: &mut impl Pruning<WORDS>,
) -> Option<CompactSemigroup> {
    let mut branch = pending.pop()?;
    while !goal.is_reached(&branch) {
        if pruning.splits(&branch) {
            if let Some(second) = goal.fork(&mut branch)
                && pruning.keeps(&second)
            {
                pending.push(second);
            }
            if pruning.keeps(&branch) {
                continue;
            }
        }
        branch = pending.pop()?;
    }
    Some(CompactSemigroup(branch.prefix.resized()))
}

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

impl Iterator for Iter {
    type Item = CompactSemigroup;

    fn next(&mut self) -> Option<CompactSemigroup> {
        match &mut self.pending {
            PendingBranches::Narrow(pending) => next_semigroup(self.goal, pending, &mut NoPruning),
            PendingBranches::Wide(pending) => next_semigroup(self.goal, pending, &mut NoPruning),
        }
    }
}

impl std::iter::FusedIterator for Iter {}
