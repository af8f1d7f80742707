//! The ordinarization tree: Algorithm 4 of Cisto, Delgado and García-Sánchez.
//!
//! Each genus g has a tree of its own, whose root has the first g nonzero points as gaps. A child
//! fills a special gap below the multiplicity, then removes a generator above the Frobenius
//! element. The ordinarization transform undoes that.
//!
//! A path is the genus, then those two points by turns. A 0 is the semigroup by itself.

use super::tree::SumTable;
use super::universe::{PointNumber, Universe};
use super::{RankCounter, descendants};
use crate::engine::Step;
use fixedbitset::FixedBitSet;

pub(super) struct Ordinarization(SumTable);

/// A part of the trees, which starts from these gaps.
pub(super) struct OrdinarizationNode {
    /// Ascending.
    gaps: Vec<PointNumber>,
    extent: Extent,
    /// About how many generators it has above its Frobenius element.
    removable: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Extent {
    EveryGenus,
    Subtree,
    Alone,
    /// A special gap has been filled, and a generator is yet to be removed.
    Filled,
}

/// The number of gaps below the multiplicity.
fn leading(gaps: &[PointNumber]) -> usize {
    gaps.iter().zip(1..).take_while(|&(&gap, point)| gap == point).count()
}

impl Ordinarization {
    /// Whether `gap` plus itself or a nonzero member is never a gap.
    fn is_special(&self, gap: PointNumber, gaps: &FixedBitSet) -> bool {
        let is_blocked = |&(other, sum): &(PointNumber, PointNumber)| {
            gaps[sum.into()] && (other == gap || !gaps[other.into()])
        };
        !self.0.with(gap).iter().any(is_blocked)
    }

    /// The special gaps below the multiplicity.
    fn fillable(&self, leading: usize, gaps: &FixedBitSet) -> Vec<PointNumber> {
        (1..=leading as PointNumber).filter(|&gap| self.is_special(gap, gaps)).collect()
    }

    /// Counts a subtree. `list` and `gaps` are its root's gaps, and are left as they were.
    fn count_subtree(&self, list: &mut Vec<PointNumber>, gaps: &mut FixedBitSet) -> u128 {
        let mut count = u128::from(self.0.universe.unused_axes(list) == 0);
        let frobenius = list[list.len() - 1];
        for filled in self.fillable(leading(list), gaps) {
            list.remove(usize::from(filled) - 1);
            gaps.remove(filled.into());
            for removed in self.0.generators_after(frobenius, gaps) {
                list.push(removed);
                gaps.insert(removed.into());
                count += self.count_subtree(list, gaps);
                gaps.remove(removed.into());
                list.pop();
            }
            gaps.insert(filled.into());
            list.insert(usize::from(filled) - 1, filled);
        }
        count
    }
}

impl RankCounter for Ordinarization {
    type Node = OrdinarizationNode;
    type Scratch = ();

    fn new(universe: Universe) -> Self {
        Self(SumTable::new(universe))
    }

    fn root(&self) -> OrdinarizationNode {
        OrdinarizationNode { gaps: Vec::new(), extent: Extent::EveryGenus, removable: 0 }
    }

    fn children(&self, node: &OrdinarizationNode, child: &mut dyn FnMut(Step, OrdinarizationNode)) {
        let universe = &self.0.universe;
        let gaps = self.0.set_of(node.gaps.iter().copied());
        match node.extent {
            Extent::Alone => {}
            Extent::EveryGenus => {
                for genus in universe.dimension..=universe.genus {
                    let gaps = (1..=genus as PointNumber).collect();
                    let removable = universe.dimension * (genus + 1);
                    child(
                        genus as Step,
                        OrdinarizationNode { gaps, extent: Extent::Subtree, removable },
                    );
                }
            }
            Extent::Subtree => {
                child(
                    0,
                    OrdinarizationNode {
                        gaps: node.gaps.clone(),
                        extent: Extent::Alone,
                        removable: 0,
                    },
                );
                for filled in self.fillable(leading(&node.gaps), &gaps) {
                    let gaps = node.gaps.iter().copied().filter(|&gap| gap != filled).collect();
                    child(
                        filled,
                        OrdinarizationNode {
                            gaps,
                            extent: Extent::Filled,
                            removable: node.removable,
                        },
                    );
                }
            }
            Extent::Filled => {
                // If the Frobenius element itself was filled, the semigroup was ordinary.
                let genus = node.gaps.len() as PointNumber + 1;
                let frobenius = node.gaps.last().map_or(genus, |&last| last.max(genus));
                let generators = self.0.generators_after(frobenius, &gaps);
                for (index, &removed) in generators.iter().enumerate() {
                    let gaps = [&node.gaps[..], &[removed]].concat();
                    let removable = generators.len() - index;
                    child(removed, OrdinarizationNode { gaps, extent: Extent::Subtree, removable });
                }
            }
        }
    }

    fn cost(&self, node: &OrdinarizationNode) -> f64 {
        let universe = &self.0.universe;
        // About half of the gaps below the multiplicity can ever be filled.
        let depth = leading(&node.gaps).div_ceil(2);
        let nodes = match node.extent {
            Extent::Alone => 1.0,
            Extent::EveryGenus => {
                descendants(universe.dimension * universe.genus, universe.genus / 2, 1.0)
            }
            Extent::Subtree => descendants(node.removable + 1, depth, 1.0),
            Extent::Filled => descendants(node.removable + 1, depth + 1, 1.0),
        };
        universe.len() as f64 * nodes
    }

    fn count(&self, (): &mut (), node: &OrdinarizationNode, counts: &mut [u128]) {
        let genus = node.gaps.len();
        match node.extent {
            Extent::Alone => {
                counts[genus] += u128::from(self.0.universe.unused_axes(&node.gaps) == 0)
            }
            Extent::Subtree => {
                let mut gaps = self.0.set_of(node.gaps.iter().copied());
                counts[genus] += self.count_subtree(&mut node.gaps.clone(), &mut gaps);
            }
            Extent::EveryGenus | Extent::Filled => {
                self.children(node, &mut |_, child| self.count(&mut (), &child, counts));
            }
        }
    }
}
