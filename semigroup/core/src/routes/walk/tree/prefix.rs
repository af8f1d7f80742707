//! The node of the semigroup tree, which every walk starts from.
//!
//! A semigroup is built from 0 upwards. A sum of two members must be a member, so the only choices
//! are at the integers that the members so far do not generate. A node is held as that monoid.

use crate::engine::bits::BitSet;

pub(crate) const WIDE: usize = 8;
/// Enough up to genus 63, where a walk spends less time in copying such nodes.
pub(crate) const NARROW: usize = 2;

/// The integers that a node can hold.
pub(crate) const CAPACITY: usize = 64 * WIDE;

/// All the semigroups that agree on the integers below a cursor.
///
/// Each of them contains the monoid that the members below the cursor generate. An integer from
/// the cursor on that the monoid lacks is a *hole*. The lowest hole is no sum of two members, so it
/// is either a minimal generator or a gap, and both choices lead to semigroups. Keeping every hole
/// gives the node's *own* semigroup, and the holes below `cursor + multiplicity` are the generators
/// whose removal gives its children.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prefix<const WORDS: usize = WIDE> {
    /// Exact below `limit`.
    pub monoid: BitSet<WORDS>,
    /// The minimal generators below the cursor.
    pub generators: BitSet<WORDS>,
    pub generators_kept: usize,
    pub cursor: usize,
    pub multiplicity: usize,
    /// The number of gaps below the cursor.
    pub genus: usize,
    /// One more than the last gap below the cursor, or 0.
    pub conductor: usize,
    pub limit: usize,
}

impl Prefix {
    /// All the semigroups of one multiplicity, which must be below `limit`.
    pub fn of_multiplicity(multiplicity: usize, limit: usize) -> Self {
        let mut node = Self {
            monoid: BitSet::from_iter([0]),
            generators: BitSet::EMPTY,
            generators_kept: 0,
            cursor: multiplicity,
            multiplicity,
            genus: multiplicity - 1,
            conductor: if multiplicity == 1 { 0 } else { multiplicity },
            limit,
        };
        node.keep(multiplicity);
        node
    }
}

impl<const WORDS: usize> Prefix<WORDS> {
    /// The same node in more or fewer words, which must reach its limit.
    #[inline(always)]
    pub fn resized<const OTHER: usize>(&self) -> Prefix<OTHER> {
        let Self { generators_kept, cursor, multiplicity, genus, conductor, limit, .. } = *self;
        let (monoid, generators) = (self.monoid.resized(), self.generators.resized());
        Prefix {
            monoid,
            generators,
            generators_kept,
            cursor,
            multiplicity,
            genus,
            conductor,
            limit,
        }
    }

    /// The holes below `end`, ascending.
    pub fn holes(&self, end: usize) -> impl Iterator<Item = usize> {
        self.monoid.absent(self.cursor..end)
    }

    #[inline(always)]
    pub fn count_holes(&self, end: usize) -> usize {
        self.monoid.count_absent(self.cursor..end)
    }

    pub fn last_hole(&self, end: usize) -> Option<usize> {
        self.monoid.last_absent(self.cursor..end)
    }

    /// The last minimal generator below the cursor.
    pub fn last_generator(&self) -> usize {
        self.generators.present(self.multiplicity..self.cursor).last().unwrap_or(0)
    }

    /// The minimal generators of the node's own semigroup from the cursor on, ascending.
    pub fn right_generators(&self) -> impl Iterator<Item = usize> {
        self.holes(self.right_end())
    }

    /// A bound above the right generators.
    pub fn right_end(&self) -> usize {
        self.limit.min(self.cursor + self.multiplicity)
    }

    /// Makes the lowest hole a minimal generator.
    #[inline(always)]
    pub fn keep(&mut self, hole: usize) {
        // Adding hole, 2 hole, 4 hole, ... in turn adds every multiple of it.
        let mut shift = hole;
        while shift < self.limit {
            self.monoid.add_shifted(shift, self.limit.div_ceil(64));
            shift *= 2;
        }
        self.generators.insert(hole);
        self.generators_kept += 1;
        self.cursor = hole + 1;
    }

    /// Makes the lowest hole a gap.
    pub fn remove(&mut self, hole: usize) {
        self.cursor = hole + 1;
        self.conductor = hole + 1;
        self.genus += 1;
    }

    /// The children in the semigroup tree, by ascending Frobenius number.
    pub fn children(&self) -> impl Iterator<Item = Self> {
        let mut rest = *self;
        self.right_generators().map(move |generator| {
            let mut child = rest;
            child.remove(generator);
            rest.keep(generator);
            child
        })
    }

    /// The nonzero members of the node's own semigroup, ascending and without end.
    pub fn members(&self) -> impl Iterator<Item = usize> {
        self.monoid.present(1..self.conductor).chain(self.conductor.max(1)..)
    }

    /// The gaps of the node's own semigroup, ascending.
    pub fn gaps(&self) -> impl Iterator<Item = usize> {
        self.monoid.absent(1..self.conductor)
    }
}
