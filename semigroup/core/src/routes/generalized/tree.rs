//! The tree by genus: Algorithm 1 of Cisto, Delgado and García-Sánchez, on bit sets.
//!
//! A child removes one minimal generator above the Frobenius element. This walk meets every
//! semigroup, and is kept plain because it checks the tuned count.
//!
//! In a path, a step is the next gap, and 0 is the semigroup by itself.

use super::universe::{Axes, PointNumber, Universe};
use super::{RankCounter, descendants, growth};
use crate::engine::Step;
use fixedbitset::FixedBitSet;

/// A universe with its table of sums.
pub(super) struct SumTable {
    pub universe: Universe,
    /// For each point x, the pairs (y, x + y) with y not 0.
    sums: Vec<Vec<(PointNumber, PointNumber)>>,
}

impl SumTable {
    pub fn new(universe: Universe) -> Self {
        let mut sums = vec![Vec::new(); universe.len()];
        for sum in universe.after(0) {
            for &(x, y) in universe.splits(sum) {
                sums[usize::from(x)].push((y, sum));
                if x != y {
                    sums[usize::from(y)].push((x, sum));
                }
            }
        }
        Self { universe, sums }
    }

    pub fn with(&self, point: PointNumber) -> &[(PointNumber, PointNumber)] {
        &self.sums[usize::from(point)]
    }

    pub fn set_of(&self, points: impl IntoIterator<Item = PointNumber>) -> FixedBitSet {
        let mut set = FixedBitSet::with_capacity(self.universe.len());
        set.extend(points.into_iter().map(usize::from));
        set
    }

    /// Whether the member `point` is a minimal generator.
    pub fn is_generator(&self, point: PointNumber, gaps: &FixedBitSet) -> bool {
        self.universe.splits(point).iter().all(|&(x, y)| gaps[x.into()] || gaps[y.into()])
    }

    /// The minimal generators that come after `frobenius` and can be gaps.
    pub fn generators_after(&self, frobenius: PointNumber, gaps: &FixedBitSet) -> Vec<PointNumber> {
        self.universe.after(frobenius).filter(|&point| self.is_generator(point, gaps)).collect()
    }
}

pub(super) struct GenusTree(SumTable);

/// A semigroup and its descendants.
pub(super) struct Subtree {
    /// Ascending.
    gaps: Vec<PointNumber>,
    /// Whether the node holds this semigroup alone, without its descendants.
    alone: bool,
    /// About how many children it has.
    likely_children: usize,
}

impl GenusTree {
    fn removable(&self, node: &Subtree) -> Vec<PointNumber> {
        if node.alone || node.gaps.len() == self.0.universe.genus {
            return Vec::new();
        }
        let gaps = self.0.set_of(node.gaps.iter().copied());
        self.0.generators_after(node.gaps.last().copied().unwrap_or(0), &gaps)
    }

    /// Counts the descendants of the semigroup of genus `genus` whose removable generators are in
    /// `levels[0]`. The later levels are room for theirs.
    fn descend(
        &self,
        gaps: &mut FixedBitSet,
        genus: usize,
        unused: Axes,
        levels: &mut [FixedBitSet],
        counts: &mut [u128],
    ) {
        let Some((removable, deeper)) = levels.split_first_mut() else { return };
        while let Some(removed) = removable.minimum() {
            removable.remove(removed);
            let unused = unused & !self.0.universe.axes(removed as PointNumber);
            counts[genus + 1] += u128::from(unused == 0);
            let Some(next) = deeper.first_mut() else { continue };
            gaps.insert(removed);
            // The later generators stay, and a new one has just lost its last split.
            next.clone_from(removable);
            for &(other, sum) in self.0.with(removed as PointNumber) {
                let was_member = usize::from(other) == removed || !gaps[other.into()];
                if was_member && self.0.is_generator(sum, gaps) {
                    next.insert(sum.into());
                }
            }
            self.descend(gaps, genus + 1, unused, deeper, counts);
            gaps.remove(removed);
        }
    }
}

impl RankCounter for GenusTree {
    type Node = Subtree;
    type Scratch = ();

    fn new(universe: Universe) -> Self {
        Self(SumTable::new(universe))
    }

    fn root(&self) -> Subtree {
        Subtree { gaps: Vec::new(), alone: false, likely_children: self.0.universe.dimension }
    }

    fn children(&self, node: &Subtree, child: &mut dyn FnMut(Step, Subtree)) {
        let removable = self.removable(node);
        if !removable.is_empty() {
            child(0, Subtree { gaps: node.gaps.clone(), alone: true, likely_children: 0 });
        }
        for (index, &removed) in removable.iter().enumerate() {
            let gaps = [&node.gaps[..], &[removed]].concat();
            child(
                removed,
                Subtree { gaps, alone: false, likely_children: removable.len() - index },
            );
        }
    }

    fn cost(&self, node: &Subtree) -> f64 {
        let universe = &self.0.universe;
        let depth = universe.genus - node.gaps.len();
        let leaves = descendants(node.likely_children, depth, growth(universe.dimension));
        4.0 * universe.len() as f64 + 20.0 * leaves
    }

    fn count(&self, (): &mut (), node: &Subtree, counts: &mut [u128]) {
        let (universe, genus) = (&self.0.universe, node.gaps.len());
        let unused = universe.unused_axes(&node.gaps);
        counts[genus] += u128::from(unused == 0);
        let mut levels = vec![self.0.set_of(self.removable(node)); universe.genus - genus];
        let mut gaps = self.0.set_of(node.gaps.iter().copied());
        self.descend(&mut gaps, genus, unused, &mut levels, counts);
    }
}
