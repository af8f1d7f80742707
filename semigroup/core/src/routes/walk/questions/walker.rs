//! One thread's walk below a light node.
//!
//! It is the plain traversal for as long as testing the filter's bounds pays, or a branch is too
//! wide for the vector kernels. Every other branch is handed to one of those whole.

use super::{
    cuts::{FilterCuts, SMALLEST_TESTED},
    kernel::QuestionKernel,
    numbers::NumberKernel,
};
use crate::engine::is_interrupted;
use crate::routes::walk::tree::depth_first::{Pruning, next_semigroup};
use crate::routes::walk::tree::goal::{Branch, Goal};
use crate::routes::walk::tree::{CompactSemigroup, Iter, prefix::WIDE};
use crate::{job::question::Collector, model::invariant::Packed};

pub(super) struct BranchWalker {
    kernel: QuestionKernel,
    /// If it suits the question, it takes the branches that fit it.
    numbers: Option<NumberKernel>,
    goes_one_by_one: bool,
    pending: Vec<Branch>,
    threshold: CutThreshold,
}

impl BranchWalker {
    pub fn new(
        kernel: QuestionKernel,
        numbers: Option<NumberKernel>,
        goes_one_by_one: bool,
    ) -> Self {
        Self {
            kernel,
            numbers,
            goes_one_by_one,
            pending: Vec::new(),
            threshold: CutThreshold::new(),
        }
    }

    pub fn flush(&mut self, collector: &mut Collector) {
        self.numbers.iter_mut().for_each(|numbers| numbers.flush(collector));
    }

    pub fn visit(
        &mut self,
        goal: &Goal,
        root: &Branch,
        cuts: &FilterCuts,
        collector: &mut Collector,
    ) {
        if self.goes_one_by_one {
            return Iter::new(*goal, vec![*root]).for_each(|semigroup| collector.visit(&semigroup));
        }
        let Self { kernel, numbers, pending, threshold, .. } = self;
        kernel.aim_at(goal, root.prefix.multiplicity);
        numbers.iter_mut().for_each(|own| own.aim_at(goal, root.prefix.multiplicity, collector));
        threshold.begin_node();
        pending.push(*root);
        let mut visit =
            BranchVisit { goal, cuts, kernel, numbers, threshold, collector, tests: false };
        while let Some(semigroup) = next_semigroup(*goal, pending, &mut visit)
            && !visit.collector.is_over()
        {
            visit.hand_over(semigroup);
        }
        pending.clear();
        kernel.finish(collector);
    }
}

/// Sends each branch of the traversal to the cuts or to the kernel.
struct BranchVisit<'a> {
    goal: &'a Goal,
    cuts: &'a FilterCuts,
    kernel: &'a mut QuestionKernel,
    numbers: &'a mut Option<NumberKernel>,
    threshold: &'a mut CutThreshold,
    collector: &'a mut Collector,
    /// Whether the outcomes of the last split are tested against the filter.
    tests: bool,
}

impl BranchVisit<'_> {
    fn hand_over(&mut self, semigroup: CompactSemigroup) {
        match Packed::of(&semigroup) {
            Some(packed) => self.kernel.push_leaf(packed),
            None => {
                // It must come after all that the kernel holds.
                self.kernel.finish(self.collector);
                self.collector.visit(&semigroup);
            }
        }
    }
}

impl Pruning<WIDE> for BranchVisit<'_> {
    #[inline]
    fn splits(&mut self, branch: &Branch) -> bool {
        if self.collector.is_over() || is_interrupted() {
            return false;
        }
        self.tests =
            self.cuts.has_filter() && self.threshold.pays(self.goal.most_semigroups(branch));
        self.tests
            || !(self.numbers.as_mut().is_some_and(|numbers| numbers.try_push(branch))
                || self.kernel.try_push(branch, self.collector))
    }

    #[inline]
    fn keeps(&mut self, branch: &Branch) -> bool {
        !self.tests || self.threshold.note(self.cuts.may_want(self.goal, branch))
    }
}

/// Learns down to which size of branch the filter's bounds are worth testing. A test costs as much
/// as visiting some dozens of semigroups.
struct CutThreshold {
    least_size: f64,
    tests: u32,
    cuts: u32,
}

impl CutThreshold {
    const ROUND: u32 = 64;

    fn new() -> Self {
        Self { least_size: SMALLEST_TESTED, tests: 0, cuts: 0 }
    }

    fn pays(&self, size: f64) -> bool {
        size > self.least_size
    }

    /// The threshold falls slowly by itself, since cuts may begin to pay elsewhere in the tree.
    fn begin_node(&mut self) {
        self.least_size = (0.97 * self.least_size).max(SMALLEST_TESTED);
    }

    /// Passes on the outcome of a test.
    fn note(&mut self, is_wanted: bool) -> bool {
        self.tests += 1;
        self.cuts += u32::from(!is_wanted);
        if self.tests == Self::ROUND {
            let factor = if self.cuts * 8 >= Self::ROUND { 0.25 } else { 4.0 };
            *self =
                Self { least_size: (factor * self.least_size).max(SMALLEST_TESTED), ..Self::new() };
        }
        is_wanted
    }
}
