//! What seeds, unleaved and RGD each have to supply.

use super::queue::{ColumnReader, ColumnWriter, Pass};
use super::totals::GenusTotals;
use crate::engine::simd::stream::{Lanes64, Stream};
use crate::{routes::walk::classic::bounds::WalkBounds, routes::walk::tree::prefix::Prefix};

/// The multiplicity m and the jump u, which all the semigroups of a subtree share.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::routes::walk::classic) struct FirstMembers {
    pub multiplicity: usize,
    pub jump: usize,
}

impl FirstMembers {
    pub fn of(node: &Prefix) -> Self {
        let multiplicity = node.multiplicity;
        Self { multiplicity, jump: node.members().nth(1).map_or(0, |second| second - multiplicity) }
    }
}

/// In each lane, the children of one semigroup that remove a generator from the cursor on.
///
/// The semigroup has at least three left elements. What the streams hold is up to the method.
#[derive(Clone, Copy)]
pub(in crate::routes::walk::classic) struct Siblings<L, const WORDS: usize> {
    pub cursor: L,
    /// Bit i is about `cursor + i`. Among the lowest m, the ones are the right generators.
    pub ahead: Stream<L, WORDS>,
    pub behind: Stream<L, WORDS>,
    /// Stored only for a method that is `MIRRORED`.
    pub mirror: Stream<L, WORDS>,
}

impl<L: Lanes64, const WORDS: usize> Siblings<L, WORDS> {
    #[inline(always)]
    pub(super) fn read<M: ClassicAlgorithm>(row: &mut ColumnReader) -> Self {
        let (cursor, ahead, behind) = (row.number(), row.stream(), row.stream());
        let mirror = if M::MIRRORED { row.stream() } else { Stream::zero() };
        Self { cursor, ahead, behind, mirror }
    }

    #[inline(always)]
    pub(super) fn write<M: ClassicAlgorithm>(self, row: &mut ColumnWriter<L>) {
        row.number(self.cursor);
        row.stream(self.ahead);
        row.stream(self.behind);
        if M::MIRRORED {
            row.stream(self.mirror);
        }
    }
}

/// Where in the tree a pass runs.
#[derive(Clone, Copy)]
pub(in crate::routes::walk::classic) struct PassPosition {
    pub first_members: FirstMembers,
    /// The genus of the parents.
    pub genus: usize,
    /// How many levels lie below them: at least 1.
    pub levels: usize,
}

/// One way to walk the tree. `fork` and `count` must be `#[inline(always)]`.
pub(in crate::routes::walk::classic) trait ClassicAlgorithm:
    'static
{
    const MIRRORED: bool = false;
    /// Whether it passes by semigroups of the lower genera.
    const LAST_GENUS_ONLY: bool = false;

    /// How many words each stream needs for the whole subtree of the node: 1 or 2. With `None` the
    /// node's children are offered in its place.
    fn words(node: &Prefix, bounds: &WalkBounds) -> Option<usize>;

    /// The streams `ahead`, `behind` and `mirror` of a node whose cursor is its conductor.
    fn streams(node: &Prefix, bounds: &WalkBounds) -> [u128; 3];

    /// The guessed nanoseconds that `count` spends on the node's subtree, with streams of one word.
    fn cost(node: &Prefix, bounds: &WalkBounds) -> f64;

    /// Splits siblings into the children of the first, and the later siblings.
    fn fork<L: Lanes64, const WORDS: usize>(
        siblings: Siblings<L, WORDS>,
        first_members: FirstMembers,
    ) -> (Siblings<L, WORDS>, Siblings<L, WORDS>);

    /// Forks the nodes of one pass, and counts or queues what comes of them.
    fn count<L: Lanes64, const WORDS: usize>(
        pass: Pass,
        place: PassPosition,
        totals: &mut GenusTotals,
    );
}

/// The columns that a method's siblings take in a queue.
pub(super) const fn columns<M: ClassicAlgorithm>(words: usize) -> usize {
    1 + words * (2 + M::MIRRORED as usize)
}
