//! The branches of the tree that lead to a given genus or Frobenius number.
//!
//! The tests here are exact, so a walk meets no dead end. Removing the lowest holes of a node, any
//! number of them, gives a semigroup: that settles the largest genus within reach. For the least,
//! note that of p and F - p at least one is a gap. So the genus is floor(F / 2) + 1 plus the number
//! of such pairs in which both are, and no further pair is ever forced.

use super::node::{Node, WIDE};
use super::size;
use std::collections::BinaryHeap;

/// At least one of the genus and the Frobenius number is given.
#[derive(Clone, Copy, Debug)]
pub(super) struct Goal {
    pub genus: Option<usize>,
    pub frobenius: Option<usize>,
    pub multiplicity: Option<usize>,
}

/// A node that holds at least one semigroup of the goal.
#[derive(Clone, Copy, Debug)]
pub(super) struct Branch<const WORDS: usize = WIDE> {
    pub node: Node<WORDS>,
    /// The least genus of its semigroups with the goal's Frobenius number, or 0 if there is none.
    least_genus: usize,
}

impl Goal {
    /// A bound on the genus, which is never above the Frobenius number.
    fn largest_genus(&self) -> usize {
        self.genus.into_iter().chain(self.frobenius).min().unwrap_or(0)
    }

    /// A bound above every gap.
    fn end(&self) -> usize {
        self.frobenius.map_or(2 * self.largest_genus(), |frobenius| frobenius + 1)
    }

    /// One branch for each multiplicity, ascending.
    pub fn roots(&self) -> Vec<Branch> {
        // No minimal generator is above 2g + 1.
        let limit = 2 * self.largest_genus() + 2;
        let multiplicities = (1..=self.largest_genus() + 1)
            .filter(|&m| self.multiplicity.is_none_or(|wanted| m == wanted));
        let roots = multiplicities.map(|m| Branch {
            node: Node::of_multiplicity(m, limit),
            least_genus: self.frobenius.map_or(0, |f| (f / 2 + 1).max((m - 1).min(f - 1) + 1)),
        });
        roots.filter(|root| self.has_room_for(root) && self.is_in_reach(&root.node)).collect()
    }

    /// Whether the branch's own semigroup is its only one of the goal.
    pub fn is_reached<const WORDS: usize>(&self, branch: &Branch<WORDS>) -> bool {
        match self.frobenius {
            Some(frobenius) => branch.node.conductor == frobenius + 1,
            None => Some(branch.node.genus) == self.genus,
        }
    }

    /// Decides the lowest hole of a branch that has not reached the goal. The branch becomes the
    /// first of the two outcomes that lead to the goal, and the second, if any, is returned.
    #[inline(always)]
    pub fn fork<const WORDS: usize>(&self, branch: &mut Branch<WORDS>) -> Option<Branch<WORDS>> {
        let hole = branch.node.monoid.first_absent(branch.node.cursor);
        let mut removed = *branch;
        removed.node.remove(hole);
        if let Some(frobenius) = self.frobenius {
            let pairs_up = 2 * hole > frobenius && !removed.node.monoid.contains(frobenius - hole);
            removed.least_genus += usize::from(pairs_up);
        }
        branch.node.keep(hole);
        if self.is_in_reach(&branch.node) {
            self.has_room_for(&removed).then_some(removed)
        } else {
            *branch = removed;
            None
        }
    }

    /// The test that removing a hole can fail.
    fn has_room_for<const WORDS: usize>(&self, branch: &Branch<WORDS>) -> bool {
        self.genus.is_none_or(|genus| branch.least_genus <= genus)
    }

    /// The test that keeping a hole can fail.
    #[inline(always)]
    fn is_in_reach<const WORDS: usize>(&self, node: &Node<WORDS>) -> bool {
        self.frobenius.is_none_or(|frobenius| !node.monoid.contains(frobenius))
            && self.genus.is_none_or(|genus| node.genus + node.count_holes(self.end()) >= genus)
    }

    /// Cuts `branches` into about `count` pieces, by forking the one that looks largest again and
    /// again. The pieces come largest first, and are the same on every machine.
    pub fn split(&self, branches: Vec<Branch>, count: usize) -> Vec<Branch> {
        let mut pieces = branches;
        // Floats that are not negative have the order of their bits.
        let entry = |index: usize, piece: &Branch| (self.guess_size(piece).to_bits(), index);
        let mut sizes: BinaryHeap<_> =
            pieces.iter().enumerate().map(|(index, piece)| entry(index, piece)).collect();
        while pieces.len() < count {
            let Some(&(1.., index)) = sizes.peek() else { break };
            sizes.pop();
            let mut second = None;
            while second.is_none() && !self.is_reached(&pieces[index]) {
                second = self.fork(&mut pieces[index]);
            }
            sizes.push(entry(index, &pieces[index]));
            if let Some(second) = second {
                sizes.push(entry(pieces.len(), &second));
                pieces.push(second);
            }
        }
        sizes.into_sorted_vec().into_iter().rev().map(|(_, index)| pieces[index]).collect()
    }

    /// 0 for a branch that cannot be cut.
    fn guess_size(&self, branch: &Branch) -> f64 {
        let levels = self.largest_genus() - branch.node.genus;
        match self.frobenius {
            _ if self.is_reached(branch) => 0.0,
            Some(frobenius) => size::with_frobenius(&branch.node, frobenius, levels).max(1.0),
            None => size::descendants(&branch.node, self.end(), levels),
        }
    }
}

impl Branch {
    pub fn resized<const WORDS: usize>(&self) -> Branch<WORDS> {
        Branch { node: self.node.resized(), least_genus: self.least_genus }
    }

    /// The order of the walk, for branches that share no semigroup: the first is the one that has
    /// the least integer on which they differ.
    pub fn walk_order(&self, other: &Self) -> std::cmp::Ordering {
        let key = |branch: &Self| branch.node.monoid.0.map(|word| (!word).reverse_bits());
        key(self).cmp(&key(other))
    }
}
