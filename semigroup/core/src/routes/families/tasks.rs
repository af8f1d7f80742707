//! Makes one tree of a family's branches.
//!
//! A path is the genus, then the Frobenius number or the largest generator, then the multiplicity,
//! and then a branch's own steps. A step is 0 where goals are not told apart by it. The ordinary
//! semigroups that no branch has come last, which in a goal is their place in a list.

use super::branch::{FamilyBranch, LAST};
use super::ranges::{ClosedRange, InvariantRanges};
use super::{member::ordinary, reporter::Reporter};
use crate::engine::{Step, Tree};

/// With costly expressions, a light node is guessed to take at most this many nanoseconds.
const LIGHT_COST: f64 = 3e7;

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
    grouping: RootGrouping,
    /// The multiplicities of the family's ordinary semigroups that no root has. N's is 1.
    ordinary: ClosedRange,
    make_root: Box<MakeRoot>,
}

impl Roots {
    /// `make_root` gives the root for one of a scope's [`multiplicities`](InvariantRanges::multiplicities),
    /// or is given 0 if there is one root.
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

pub(super) struct FamilyTree {
    pub roots: Roots,
    /// All the goals. A largest generator in it is the last of `largest_generators`.
    pub ranges: InvariantRanges,
    pub largest_generators: Option<ClosedRange>,
    /// Whether a genus is listed one Frobenius number after another, though none is given.
    pub by_frobenius: bool,
    /// How many times longer a visit takes than the branches assume.
    pub slowdown: f64,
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

impl FamilyTree {
    pub fn report(&self, node: &FamilyNode, report: &mut Reporter) {
        match node {
            FamilyNode::Branch(branch) => branch.report(report),
            FamilyNode::Ordinary(ranges) => {
                self.ordinary(ranges).for_each(|m| report.visit(&ordinary(m)))
            }
            // These are offered only when they have no children.
            FamilyNode::Job | FamilyNode::Genus(_) | FamilyNode::Goal(_) => {}
        }
    }

    fn ordinary(&self, ranges: &InvariantRanges) -> impl Iterator<Item = u32> {
        let possible = ClosedRange::new(1, ranges.multiplicities().last.max(1));
        self.roots.ordinary.meet(possible).values().filter(|&m| ranges.has_ordinary(m))
    }

    fn genera(&self, children: &mut Vec<(Step, FamilyNode)>) {
        match self.ranges.genus.filter(|_| self.roots.grouping == RootGrouping::None) {
            Some(genera) => children.extend(genera.values().map(|genus| {
                let ranges =
                    InvariantRanges { genus: Some(ClosedRange::only(genus)), ..self.ranges };
                (genus as Step, FamilyNode::Genus(ranges))
            })),
            None => children.push((0, FamilyNode::Genus(self.ranges))),
        }
    }

    fn goals(&self, ranges: &InvariantRanges, children: &mut Vec<(Step, FamilyNode)>) {
        let is_split = match self.roots.grouping {
            RootGrouping::None if ranges.frobenius.is_some() => true,
            RootGrouping::None => self.by_frobenius && !ranges.genera().is_empty(),
            grouping => grouping == RootGrouping::Genera,
        };
        let mut push = |step: u32, ranges| children.push((step as Step, FamilyNode::Goal(ranges)));
        match self.largest_generators {
            Some(all) => {
                all.values().for_each(|n| {
                    push(n, InvariantRanges { largest_generator: Some(n), ..*ranges })
                });
            }
            None if is_split => {
                for frobenius in ranges.frobenius_numbers().values() {
                    push(
                        frobenius,
                        InvariantRanges {
                            frobenius: Some(ClosedRange::only(frobenius)),
                            ..*ranges
                        },
                    );
                }
            }
            None => push(0, *ranges),
        }
    }

    fn multiplicities(&self, ranges: &InvariantRanges, children: &mut Vec<(Step, FamilyNode)>) {
        let root = |m| Some((m as Step, (self.roots.make_root)(ranges, m)?));
        match self.roots.grouping {
            _ if ranges.multiplicities().is_empty() => {}
            RootGrouping::All => children.extend(root(0)),
            _ => children.extend(ranges.multiplicities().values().filter_map(root)),
        }
    }
}

impl Tree for FamilyTree {
    type Node = FamilyNode;

    fn root(&self) -> FamilyNode {
        FamilyNode::Job
    }

    fn children(&self, node: &FamilyNode, children: &mut Vec<(Step, FamilyNode)>) {
        let shares = self.roots.grouping != RootGrouping::None;
        let with_ordinary = match node {
            FamilyNode::Job => {
                self.genera(children);
                shares.then_some(self.ranges)
            }
            FamilyNode::Genus(ranges) => return self.goals(ranges, children),
            FamilyNode::Goal(ranges) => {
                self.multiplicities(ranges, children);
                (!shares).then_some(*ranges)
            }
            FamilyNode::Ordinary(_) => return,
            FamilyNode::Branch(branch) => return branch.children(children),
        };
        let with_ordinary = with_ordinary.filter(|ranges| self.ordinary(ranges).next().is_some());
        children.extend(with_ordinary.map(|ranges| (LAST, FamilyNode::Ordinary(ranges))));
    }

    fn cost(&self, node: &FamilyNode) -> f64 {
        match node {
            FamilyNode::Branch(branch) => branch.cost() * self.slowdown,
            FamilyNode::Job | FamilyNode::Ordinary(_) => 1000.0,
            FamilyNode::Genus(_) | FamilyNode::Goal(_) => {
                let mut children = Vec::new();
                self.children(node, &mut children);
                1.0 + children.iter().map(|(_, child)| self.cost(child)).sum::<f64>()
            }
        }
    }

    fn is_light(&self, node: &FamilyNode) -> bool {
        matches!(node, FamilyNode::Branch(branch) if branch.is_light())
            && (self.slowdown < 4.0 || self.cost(node) < LIGHT_COST)
    }
}
