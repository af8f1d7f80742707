//! The branches of the tree that lead to a given genus or Frobenius number.
//!
//! The tests here are exact, so a walk meets no dead end. Removing the lowest holes of a node, any
//! number of them, gives a semigroup: that settles the largest genus within reach. For the least,
//! note that of p and F - p at least one is a gap. So the genus is floor(F / 2) + 1 plus the number
//! of such pairs in which both are, and no further pair is ever forced.

use super::prefix::{CAPACITY, Prefix, WIDE};
use super::size;

/// The largest genus whose generators, up to 2g + 1, fit in a prefix.
pub(crate) const MAX_GENUS: u32 = CAPACITY as u32 / 2 - 1;

/// The limit on the Frobenius number. Where no genus is given, the genus can be as large as F.
pub(crate) fn most_frobenius(has_genus: bool) -> u32 {
    if has_genus { 2 * MAX_GENUS - 1 } else { MAX_GENUS }
}

/// Which semigroups a walk is to reach. At least one of the genus and the Frobenius number is
/// given.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Goal {
    pub genus: Option<usize>,
    pub frobenius: Option<usize>,
    /// The least and the greatest.
    pub multiplicities: (usize, usize),
}

/// A node that holds at least one semigroup of the goal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Branch<const WORDS: usize = WIDE> {
    pub prefix: Prefix<WORDS>,
    /// The least genus of its semigroups with the goal's Frobenius number, or 0 if there is none.
    least_genus: usize,
}

impl Goal {
    /// A bound on the genus, which is never above the Frobenius number.
    pub fn largest_genus(&self) -> usize {
        self.genus.into_iter().chain(self.frobenius).min().unwrap_or(0)
    }

    /// A bound above every gap.
    pub fn end(&self) -> usize {
        self.frobenius.map_or(2 * self.largest_genus(), |frobenius| frobenius + 1)
    }

    /// One branch for each multiplicity, ascending.
    pub fn roots(&self) -> Vec<Branch> {
        // No minimal generator is above 2g + 1.
        let limit = 2 * self.largest_genus() + 2;
        let (least, most) = self.multiplicities;
        let multiplicities = least.max(1)..=most.min(self.largest_genus() + 1);
        let roots = multiplicities.map(|m| Branch {
            prefix: Prefix::of_multiplicity(m, limit),
            least_genus: self.frobenius.map_or(0, |f| (f / 2 + 1).max((m - 1).min(f - 1) + 1)),
        });
        roots.filter(|root| self.has_room_for(root) && self.is_in_reach(&root.prefix)).collect()
    }

    /// Whether the branch's own semigroup is its only one of the goal.
    pub fn is_reached<const WORDS: usize>(&self, branch: &Branch<WORDS>) -> bool {
        match self.frobenius {
            Some(frobenius) => branch.prefix.conductor == frobenius + 1,
            None => Some(branch.prefix.genus) == self.genus,
        }
    }

    /// Decides the lowest hole of a branch that has not reached the goal. The branch becomes the
    /// first of the two outcomes that lead to the goal, and the second, if any, is returned.
    #[inline(always)]
    pub fn fork<const WORDS: usize>(&self, branch: &mut Branch<WORDS>) -> Option<Branch<WORDS>> {
        let hole = branch.prefix.monoid.first_absent(branch.prefix.cursor);
        let mut removed = *branch;
        removed.prefix.remove(hole);
        if let Some(frobenius) = self.frobenius {
            let pairs_up =
                2 * hole > frobenius && !removed.prefix.monoid.contains(frobenius - hole);
            removed.least_genus += usize::from(pairs_up);
        }
        branch.prefix.keep(hole);
        if self.is_in_reach(&branch.prefix) {
            self.has_room_for(&removed).then_some(removed)
        } else {
            *branch = removed;
            None
        }
    }

    /// The outcomes of [`Goal::fork`] in fixed places: the hole is kept, or it is removed.
    pub fn decide(&self, branch: &Branch) -> [Option<Branch>; 2] {
        let mut first = *branch;
        let second = self.fork(&mut first);
        if first.prefix.genus == branch.prefix.genus {
            [Some(first), second]
        } else {
            [None, Some(first)]
        }
    }

    /// With both goals: how many more pairs x and F - x of the branch are to be gaps.
    pub fn spare_pairs(&self, branch: &Branch) -> Option<usize> {
        self.frobenius.and(self.genus).map(|genus| genus - branch.least_genus)
    }

    /// The test that removing a hole can fail.
    fn has_room_for<const WORDS: usize>(&self, branch: &Branch<WORDS>) -> bool {
        self.genus.is_none_or(|genus| branch.least_genus <= genus)
    }

    /// The test that keeping a hole can fail.
    #[inline(always)]
    fn is_in_reach<const WORDS: usize>(&self, node: &Prefix<WORDS>) -> bool {
        self.frobenius.is_none_or(|frobenius| !node.monoid.contains(frobenius))
            && self.genus.is_none_or(|genus| node.genus + node.count_holes(self.end()) >= genus)
    }

    /// About how many semigroups of the goal the branch holds.
    pub fn guess_size(&self, branch: &Branch) -> f64 {
        let levels = self.largest_genus() - branch.prefix.genus;
        let guess = match self.frobenius {
            _ if self.is_reached(branch) => 1.0,
            Some(frobenius) => size::with_frobenius(&branch.prefix, frobenius, levels),
            // The last of the levels holds about this share of them.
            None => 0.4 * size::descendants(&branch.prefix, self.end(), levels),
        };
        guess.clamp(1.0, self.most_semigroups(branch))
    }

    /// A bound on them, which is quick to work out: each is a choice among the holes.
    pub fn most_semigroups(&self, branch: &Branch) -> f64 {
        let holes = branch.prefix.count_holes(self.end());
        let Some(genus) = self.genus else {
            return 2f64.powi(holes.saturating_sub(1) as i32);
        };
        let removed = genus - branch.prefix.genus;
        let fewer = removed.min(holes.saturating_sub(removed));
        (1..=fewer).fold(1.0, |binomial, k| binomial * (holes + 1 - k) as f64 / k as f64)
    }
}

impl Branch {
    pub fn resized<const WORDS: usize>(&self) -> Branch<WORDS> {
        Branch { prefix: self.prefix.resized(), least_genus: self.least_genus }
    }
}
