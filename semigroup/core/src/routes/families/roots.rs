//! Where a family's branches begin, and the one type of node that holds a branch of any family.

use super::branch::FamilyBranch;
use super::ranges::{ClosedRange, InvariantRanges};
use super::reporter::Reporter;
use crate::engine::Step;

/// Which goals a family's roots take together.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum RootGrouping {
    /// A root has one goal and one multiplicity.
    None,
    /// It has one Frobenius number and one multiplicity.
    Genera,
    /// It has one multiplicity.
    Goals,
    /// There is one root.
    All,
}

type MakeRoot = dyn Fn(&InvariantRanges, u32) -> Option<FamilyNode> + Send + Sync;

/// How a family's semigroups are gone through, for one question.
pub(super) struct Roots {
    pub grouping: RootGrouping,
    /// The multiplicities of the family's ordinary semigroups that no root has. N's is 1.
    pub ordinary: ClosedRange,
    pub make_root: Box<MakeRoot>,
}

impl Roots {
    /// `make_root` gives the root for one of [`InvariantRanges::multiplicities`], or is
    /// given 0 if there is one root.
    pub fn new<B: FamilyBranch>(
        grouping: RootGrouping,
        ordinary: ClosedRange,
        make_root: impl Fn(&InvariantRanges, u32) -> Option<B> + Send + Sync + 'static,
    ) -> Self {
        let make_root = move |ranges: &InvariantRanges, m| {
            Some(FamilyNode::Branch(Box::new(make_root(ranges, m)?)))
        };
        Self { grouping, ordinary, make_root: Box::new(make_root) }
    }
}

pub(super) enum FamilyNode {
    Job,
    Genus(InvariantRanges),
    Goal(InvariantRanges),
    Ordinary(InvariantRanges),
    Branch(Box<dyn AnyFamilyBranch>),
}

/// A branch whose type is hidden, so that the engine is compiled once for all the families.
pub(super) trait AnyFamilyBranch {
    fn children(&self, children: &mut Vec<(Step, FamilyNode)>);
    fn cost(&self) -> f64;
    fn is_light(&self) -> bool;
    fn report(&self, report: &mut Reporter);
}

impl<B: FamilyBranch> AnyFamilyBranch for B {
    fn children(&self, children: &mut Vec<(Step, FamilyNode)>) {
        let mut push = |step, child| children.push((step, FamilyNode::Branch(Box::new(child))));
        FamilyBranch::children(self, &mut push);
    }

    fn cost(&self) -> f64 {
        FamilyBranch::cost(self)
    }

    fn is_light(&self) -> bool {
        FamilyBranch::is_light(self)
    }

    fn report(&self, report: &mut Reporter) {
        FamilyBranch::report(self, report);
    }
}
