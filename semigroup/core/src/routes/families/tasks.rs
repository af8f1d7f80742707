//! The tree of tasks, which puts all of a family's branches under one root.
//!
//! A path is the genus, then the Frobenius number or the largest generator, then the multiplicity,
//! and then a branch's own steps. A step is 0 where goals are not told apart by it. The ordinary
//! semigroups that no branch has come last, which in a goal is their place in a list.

use super::algorithms::FamilyAlgorithm;
use super::branch::LAST;
use super::member::ordinary;
use super::ranges::{ClosedRange, InvariantRanges};
use super::reporter::{QuestionNeeds, Reporter};
use super::roots::{FamilyNode, RootGrouping, Roots};
use crate::engine::{Step, Tree};

/// With costly expressions, a light node is guessed to take at most this many nanoseconds.
const LIGHT_COST: f64 = 3e7;

pub(super) struct FamilyTree {
    pub algorithm: FamilyAlgorithm,
    pub needs: QuestionNeeds,
    pub roots: Roots,
    /// All the goals. A largest generator in it is the last of `largest_generators`.
    pub ranges: InvariantRanges,
    pub largest_generators: Option<ClosedRange>,
    /// Whether a genus is listed one Frobenius number after another, though none is given.
    pub by_frobenius: bool,
    /// How many times longer a visit takes than the branches assume.
    pub slowdown: f64,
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
