//! The seeds algorithm (Bras-Amorós, *On the seeds and the great-grandchildren of a numerical
//! semigroup*, 2023).
//!
//! With L the members below the cursor c, `ahead` is the seed stream: bit i, for i < c, says that
//! c + i is not in L + L. `behind` is the gap stream: bit j says that j is a gap. Keeping the
//! integers from c to x - 1 adds L to each of them, which clears seeds by shifted copies of the gap
//! stream. A new Frobenius number F brings the seeds 2F - 1, 2F and 2F + 1.
//!
//! A seed adds to a count only where it becomes a gap, so only below 2G. With i < c as well that
//! leaves i < G, and words of w bits are exact to genus w.

use super::algorithm::{ClassicAlgorithm, FirstMembers, PassPosition, Siblings};
use super::{offspring::Offspring, queue::Pass, totals::GenusTotals};
use crate::engine::bits::{below, bit};
use crate::engine::simd::Mask;
use crate::engine::simd::stream::{Lanes64, Stream};
use crate::routes::walk::classic::bounds::WalkBounds;
use crate::routes::walk::tree::{prefix::Prefix, size};

const NANOSECONDS_PER_NODE: f64 = 1.0;

pub(in crate::routes::walk::classic) struct Seeds;

/// The streams of one semigroup.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct SeedStreams {
    pub conductor: usize,
    pub seeds: u128,
    pub gaps: u128,
}

impl SeedStreams {
    /// The closed forms for {0, m, m + u, m + u + v, ->}, which has at most three left elements.
    pub fn of_small_rank(m: usize, u: usize, v: usize) -> Self {
        let (conductor, left, sums) = match (u, v) {
            (1, 1) => (m, 0, 0),
            (_, 1) => (m + u, bit(m), bit(m - u)),
            _ => {
                // The sum 2m is a left element when u = m, and lies in the stream otherwise.
                let twice_m = if u < m { bit(m - u - v) } else { 0 };
                (m + u + v, bit(m) | bit(m + u), twice_m | bit(m - v) | bit(m + u - v))
            }
        };
        Self {
            conductor,
            seeds: below(conductor as u32) & !sums,
            gaps: below(conductor as u32) & !left & !1,
        }
    }

    /// The child that removes a right generator, which must be at least 2.
    pub fn remove(self, generator: usize) -> Self {
        let kept = generator - self.conductor;
        let raked = (0..kept).fold(self.seeds, |seeds, shift| seeds & self.gaps << shift);
        let new_seeds = 0b111u128.unbounded_shl(generator as u32 - 2);
        let seeds = raked >> kept >> 1 | new_seeds;
        Self { conductor: generator + 1, seeds, gaps: self.gaps | bit(generator) }
    }

    /// Walks down to the node from its last ancestor that has a closed form.
    pub fn of(node: &Prefix) -> Self {
        let mut members = node.members();
        let [first, second, third] = [(); 3].map(|()| members.next().unwrap_or_default());
        let ancestor = Self::of_small_rank(first, second - first, third - second);
        node.monoid.absent(third..node.conductor).fold(ancestor, Self::remove)
    }
}

impl ClassicAlgorithm for Seeds {
    fn words(node: &Prefix, bounds: &WalkBounds) -> Option<usize> {
        Some(if bounds.end <= 64 + node.cursor.max(64) { 1 } else { 2 })
    }

    fn streams(node: &Prefix, _: &WalkBounds) -> [u128; 3] {
        let streams = SeedStreams::of(node);
        [streams.seeds, streams.gaps, 0]
    }

    fn cost(node: &Prefix, bounds: &WalkBounds) -> f64 {
        let walked = (bounds.genus - node.genus).saturating_sub(3);
        NANOSECONDS_PER_NODE * size::descendants(node, bounds.end, walked)
    }

    #[inline(always)]
    fn fork<L: Lanes64, const WORDS: usize>(
        siblings: Siblings<L, WORDS>,
        first_members: FirstMembers,
    ) -> (Siblings<L, WORDS>, Siblings<L, WORDS>) {
        let Siblings { cursor, ahead: seeds, behind: gaps, .. } = siblings;
        let kept = seeds.trailing_zeros();
        let frobenius = cursor + kept;

        // The AND of the gap stream moved up by 0, 1, ..., kept - 1, by halving. The number kept
        // is below both m and the length of a stream.
        let (mut rake, mut span) = (gaps, kept);
        for round in 0..5 + WORDS {
            if round < 5 || first_members.multiplicity > (1 << round) + 1 {
                let half = span.shr(L::of(1));
                rake = rake & rake.up(half);
                span = span - half;
            }
        }
        let raked = seeds & !(!rake).keep(kept.is_nonzero());

        let (cursor, passed) = (frobenius + L::of(1), kept + L::of(1));
        let child = Siblings {
            cursor,
            ahead: raked.down(passed) | Stream::pattern_at(0b111, frobenius - L::of(2)),
            behind: gaps | Stream::pattern_at(1, frobenius),
            ..siblings
        };
        (child, Siblings { cursor, ahead: (raked & gaps.up(kept)).down(passed), ..siblings })
    }

    #[inline(always)]
    fn count<L: Lanes64, const WORDS: usize>(
        mut pass: Pass,
        place: PassPosition,
        totals: &mut GenusTotals,
    ) {
        let generators = Stream::<L, WORDS>::lowest(L::of(place.first_members.multiplicity));
        let mut offspring = Offspring::new();
        let mut children = 0;
        while let Some((mut row, filled)) = pass.take::<L>() {
            let (child, rest) =
                Self::fork::<L, WORDS>(Siblings::read::<Self>(&mut row), place.first_members);
            children += filled.count() as u64;
            if place.levels > 4 {
                let has_children = filled & !(child.ahead & generators).is_zero();
                child.write::<Self>(&mut pass.put_below(has_children));
            } else {
                offspring.add(child.ahead.keep(filled), !child.behind, place.first_members);
            }
            rest.write::<Self>(&mut pass.put_back(filled & !(rest.ahead & generators).is_zero()));
        }
        totals.add(place.genus + 1, children);
        for (index, count) in offspring.generations().into_iter().enumerate() {
            totals.add(place.genus + 2 + index, count);
        }
    }
}
