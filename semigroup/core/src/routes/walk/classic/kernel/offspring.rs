//! The numbers of children, grandchildren and great-grandchildren, from the seeds alone.
//!
//! For a semigroup with at least three left elements, jumps u and v and seed stream S, let
//!
//! - n be the ones among the lowest m bits of S: the right generators;
//! - s be the ones among the lowest u bits of S & S >> m: the x after whose removal x + m can go;
//! - t be the ones among the lowest v bits of S & S >> u & S >> (u + m): the x for which
//!   x + u + m can go only after both x and x + u.
//!
//! Then there are n children, binomial(n, 2) + s grandchildren and
//! binomial(n, 3) + (n - 1) s + t great-grandchildren.

use super::algorithm::FirstMembers;
use crate::engine::simd::stream::{Lanes64, Stream};

/// Sums over the 256 semigroups of one pass. With n <= 128 each adds less than 2^21 to a lane, and
/// every factor fits the 32 bits that `mul_low` reads. The binomials are divided out at the end.
pub(super) struct Offspring<L> {
    generators: L,
    ordered_pairs: L,
    ordered_triples: L,
    strong: L,
    other_triples: L,
}

impl<L: Lanes64> Offspring<L> {
    #[inline(always)]
    pub fn new() -> Self {
        let zero = L::of(0);
        Self {
            generators: zero,
            ordered_pairs: zero,
            ordered_triples: zero,
            strong: zero,
            other_triples: zero,
        }
    }

    /// `members` needs to be right only up to m + u + v. A lane without seeds adds nothing.
    #[inline(always)]
    pub fn add<const WORDS: usize>(
        &mut self,
        seeds: Stream<L, WORDS>,
        members: Stream<L, WORDS>,
        first_members: FirstMembers,
    ) {
        let (m, u, one) = (L::of(first_members.multiplicity), L::of(first_members.jump), L::of(1));
        let lowest_v = members.down(m + u + one).through_lowest_one();
        let n = (seeds & Stream::lowest(m)).count_ones();
        let s = (seeds & seeds.down(m) & Stream::lowest(u)).count_ones();
        let t = (seeds & seeds.down(u) & seeds.down(u + m) & lowest_v).count_ones();
        // Wherever n - 1 or n - 2 wraps, the other factor is 0.
        let pairs = n.mul_low(n - one);
        self.generators = self.generators + n;
        self.ordered_pairs = self.ordered_pairs + pairs;
        self.ordered_triples = self.ordered_triples + pairs.mul_low(n - L::of(2));
        self.strong = self.strong + s;
        self.other_triples = self.other_triples + s.mul_low(n - one) + t;
    }

    /// The children, the grandchildren and the great-grandchildren of all that were added.
    #[inline(always)]
    pub fn generations(&self) -> [u64; 3] {
        [
            self.generators.sum(),
            self.ordered_pairs.sum() / 2 + self.strong.sum(),
            self.ordered_triples.sum() / 6 + self.other_triples.sum(),
        ]
    }
}
