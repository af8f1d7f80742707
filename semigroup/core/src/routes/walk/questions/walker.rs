//! One thread's walk below a light node: one branch at a time while cuts pay or the words are too
//! wide, and from there in the vector kernel.

use super::{cuts::FilterCuts, kernel::QuestionKernel};
use crate::routes::walk::tree::goal::{Branch, Goal};
use crate::routes::walk::tree::tasks::Workload;
use crate::routes::walk::tree::{CompactSemigroup, Iter};
use crate::{engine::simd::Simd, job::question::Collector, model::invariant::Packed};

pub(super) struct BranchWalker {
    kernel: QuestionKernel,
    goes_one_by_one: bool,
    pending: Vec<Branch>,
    threshold: CutThreshold,
}

impl BranchWalker {
    pub fn new(simd: Simd, needs_pseudo_frobenius: bool, goes_one_by_one: bool) -> Self {
        let kernel = QuestionKernel::new(simd, needs_pseudo_frobenius);
        Self { kernel, goes_one_by_one, pending: Vec::new(), threshold: CutThreshold::new() }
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
        self.kernel.aim_at(goal, root.prefix.multiplicity);
        self.threshold.begin_node();
        self.pending.push(*root);
        while let Some(branch) = self.pending.pop().filter(|_| !collector.is_over()) {
            if goal.is_reached(&branch) {
                self.visit_one(CompactSemigroup(branch.prefix), collector);
                continue;
            }
            let tests = cuts.has_filter() && self.threshold.pays(goal.most_semigroups(&branch));
            if tests || !self.kernel.try_push(&branch, collector) {
                let wanted =
                    |child: &Branch| !tests || self.threshold.note(cuts.may_want(goal, child));
                self.pending
                    .extend(goal.decide(&branch).into_iter().rev().flatten().filter(wanted));
            }
        }
        self.pending.clear();
        self.kernel.finish(collector);
    }

    fn visit_one(&mut self, semigroup: CompactSemigroup, collector: &mut Collector) {
        match Packed::of(&semigroup) {
            Some(packed) => self.kernel.push_leaf(packed),
            None => {
                // It must come after all that the kernel holds.
                self.kernel.finish(collector);
                collector.visit(&semigroup);
            }
        }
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
    const SMALLEST: f64 = 200.0;
    const ROUND: u32 = 64;

    fn new() -> Self {
        Self { least_size: Self::SMALLEST, tests: 0, cuts: 0 }
    }

    fn pays(&self, size: f64) -> bool {
        size > self.least_size
    }

    /// The bar sinks slowly by itself, since cuts may begin to pay elsewhere in the tree.
    fn begin_node(&mut self) {
        self.least_size = (0.97 * self.least_size).max(Self::SMALLEST);
    }

    /// Passes on the outcome of a test.
    fn note(&mut self, is_wanted: bool) -> bool {
        self.tests += 1;
        self.cuts += u32::from(!is_wanted);
        if self.tests == Self::ROUND {
            let factor = if self.cuts * 8 >= Self::ROUND { 0.25 } else { 4.0 };
            *self =
                Self { least_size: (factor * self.least_size).max(Self::SMALLEST), ..Self::new() };
        }
        is_wanted
    }
}
