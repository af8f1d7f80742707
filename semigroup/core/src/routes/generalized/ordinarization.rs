//! The ordinarization tree: Algorithm 4 of Cisto, Delgado and García-Sánchez.
//!
//! Each genus g has a tree of its own, whose root has the first g nonzero points as gaps. A child
//! fills a special gap below the multiplicity, then removes a generator above the Frobenius
//! element. The ordinarization transform undoes that.
//!
//! A path is the genus, then those two points by turns. A 0 is the semigroup by itself.

use super::tree::Sums;
use super::universe::{Point, Universe};
use super::{Method, descendants};
use crate::engine::Step;
use fixedbitset::FixedBitSet;

pub(super) struct Ordinarization(Sums);

/// A part of the trees, which starts from these gaps.
pub(super) struct Branch {
    /// Ascending.
    gaps: Vec<Point>,
    kind: Kind,
    /// About how many generators it has above its Frobenius element.
    removable: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    EveryGenus,
    Subtree,
    Alone,
    /// A special gap has been filled, and a generator is yet to be removed.
    Filled,
}

/// The number of gaps below the multiplicity.
fn leading(gaps: &[Point]) -> usize {
    gaps.iter().zip(1..).take_while(|&(&gap, point)| gap == point).count()
}

impl Ordinarization {
    /// Whether `gap` plus itself or a nonzero member is never a gap.
    fn is_special(&self, gap: Point, gaps: &FixedBitSet) -> bool {
        let is_blocked = |&(other, sum): &(Point, Point)| {
            gaps[sum.into()] && (other == gap || !gaps[other.into()])
        };
        !self.0.with(gap).iter().any(is_blocked)
    }

    /// The special gaps below the multiplicity.
    fn fillable(&self, leading: usize, gaps: &FixedBitSet) -> Vec<Point> {
        (1..=leading as Point).filter(|&gap| self.is_special(gap, gaps)).collect()
    }

    /// Counts a subtree. `list` and `gaps` are its root's gaps, and are left as they were.
    fn count_subtree(&self, list: &mut Vec<Point>, gaps: &mut FixedBitSet) -> u128 {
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

impl Method for Ordinarization {
    type Node = Branch;
    type Scratch = ();

    fn new(universe: Universe) -> Self {
        Self(Sums::new(universe))
    }

    fn root(&self) -> Branch {
        Branch { gaps: Vec::new(), kind: Kind::EveryGenus, removable: 0 }
    }

    fn children(&self, node: &Branch, child: &mut dyn FnMut(Step, Branch)) {
        let universe = &self.0.universe;
        let gaps = self.0.set_of(node.gaps.iter().copied());
        match node.kind {
            Kind::Alone => {}
            Kind::EveryGenus => {
                for genus in universe.dimension..=universe.genus {
                    let gaps = (1..=genus as Point).collect();
                    let removable = universe.dimension * (genus + 1);
                    child(genus as Step, Branch { gaps, kind: Kind::Subtree, removable });
                }
            }
            Kind::Subtree => {
                child(0, Branch { gaps: node.gaps.clone(), kind: Kind::Alone, removable: 0 });
                for filled in self.fillable(leading(&node.gaps), &gaps) {
                    let gaps = node.gaps.iter().copied().filter(|&gap| gap != filled).collect();
                    child(filled, Branch { gaps, kind: Kind::Filled, removable: node.removable });
                }
            }
            Kind::Filled => {
                // If the Frobenius element itself was filled, the semigroup was ordinary.
                let genus = node.gaps.len() as Point + 1;
                let frobenius = node.gaps.last().map_or(genus, |&last| last.max(genus));
                let generators = self.0.generators_after(frobenius, &gaps);
                for (index, &removed) in generators.iter().enumerate() {
                    let gaps = [&node.gaps[..], &[removed]].concat();
                    let removable = generators.len() - index;
                    child(removed, Branch { gaps, kind: Kind::Subtree, removable });
                }
            }
        }
    }

    fn cost(&self, node: &Branch) -> f64 {
        let universe = &self.0.universe;
        // About half of the gaps below the multiplicity can ever be filled.
        let depth = leading(&node.gaps).div_ceil(2);
        let nodes = match node.kind {
            Kind::Alone => 1.0,
            Kind::EveryGenus => {
                descendants(universe.dimension * universe.genus, universe.genus / 2, 1.0)
            }
            Kind::Subtree => descendants(node.removable + 1, depth, 1.0),
            Kind::Filled => descendants(node.removable + 1, depth + 1, 1.0),
        };
        universe.len() as f64 * nodes
    }

    fn count(&self, (): &mut (), node: &Branch, counts: &mut [u128]) {
        let genus = node.gaps.len();
        match node.kind {
            Kind::Alone => {
                counts[genus] += u128::from(self.0.universe.unused_axes(&node.gaps) == 0)
            }
            Kind::Subtree => {
                let mut gaps = self.0.set_of(node.gaps.iter().copied());
                counts[genus] += self.count_subtree(&mut node.gaps.clone(), &mut gaps);
            }
            Kind::EveryGenus | Kind::Filled => {
                self.children(node, &mut |_, child| self.count(&mut (), &child, counts));
            }
        }
    }
}
