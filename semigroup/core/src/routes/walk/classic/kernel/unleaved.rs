//! The unleaved tree (after Bras-Amorós, arXiv 2503.14664): only the nodes that have a descendant
//! of the job's genus G.
//!
//! `behind` is the monoid that the members below the cursor generate, which is their gcd w times
//! the shrinking H, and `ahead` is its holes from the cursor up to 2G. Every descendant contains
//! the monoid, and removing the k lowest holes gives one k levels down. So a node k levels above G
//! is kept exactly when it has k holes, which is the rule "w > 1, or H has genus at least G".
//!
//! Two closed forms end the walk early. When every hole is a right generator, no two members add
//! up to one, so any k of them can be removed. And the formula for great-grandchildren counts only
//! seeds that become gaps, which are holes, so it can be applied to the holes.

use super::algorithm::{ClassicAlgorithm, FirstMembers, PassPosition, Siblings};
use super::queue::{Pass, PickedNumbers};
use super::{offspring::Offspring, totals::GenusTotals};
use crate::engine::bits::below;
use crate::engine::simd::Mask;
use crate::engine::simd::stream::{Lanes64, Stream};
use crate::routes::walk::classic::bounds::WalkBounds;
use crate::routes::walk::tree::{prefix::Prefix, size};

const NANOSECONDS_PER_GUESSED_FORK: f64 = 0.06;

pub(in crate::routes::walk::classic) struct Unleaved;

impl ClassicAlgorithm for Unleaved {
    const LAST_GENUS_ONLY: bool = true;

    fn words(node: &Prefix, bounds: &WalkBounds) -> Option<usize> {
        let has_hole_from = |start: usize| node.monoid.absent(start..bounds.end).next().is_some();
        // `fork` adds a generator to the monoid once and not twice, which serves holes below 3c.
        if has_hole_from(3 * node.cursor) {
            return None;
        }
        [1, 2].into_iter().find(|words| !has_hole_from(node.cursor + 64 * words))
    }

    fn streams(node: &Prefix, bounds: &WalkBounds) -> [u128; 3] {
        let holes =
            !node.monoid.wide_window(node.cursor) & below((bounds.end - node.cursor) as u32);
        [holes, node.monoid.wide_window(0), 0]
    }

    fn cost(node: &Prefix, bounds: &WalkBounds) -> f64 {
        let walked = (bounds.genus - node.genus).saturating_sub(3);
        NANOSECONDS_PER_GUESSED_FORK * size::unleaved_forks(node, bounds.end, walked)
    }

    #[inline(always)]
    fn fork<L: Lanes64, const WORDS: usize>(
        siblings: Siblings<L, WORDS>,
        _: FirstMembers,
    ) -> (Siblings<L, WORDS>, Siblings<L, WORDS>) {
        let Siblings { cursor, ahead: holes, behind: monoid, .. } = siblings;
        let skipped = holes.trailing_zeros();
        let (generator, holes) = (cursor + skipped, holes.down(skipped));
        let (cursor, one) = (generator + L::of(1), L::of(1));
        let grown = monoid | monoid.up(generator);
        (
            Siblings { cursor, ahead: holes.down(one), ..siblings },
            Siblings { cursor, ahead: (holes & !grown).down(one), behind: grown, ..siblings },
        )
    }

    #[inline(always)]
    fn count<L: Lanes64, const WORDS: usize>(
        mut pass: Pass,
        place: PassPosition,
        totals: &mut GenusTotals,
    ) {
        let generators = Stream::<L, WORDS>::lowest(L::of(place.first_members.multiplicity));
        let [mut free_children, mut free_rests] = totals.rooms.each_mut().map(PickedNumbers::new);
        let mut offspring = Offspring::new();
        let mut children = 0;
        while let Some((mut row, filled)) = pass.take::<L>() {
            let (child, rest) =
                Self::fork::<L, WORDS>(Siblings::read::<Self>(&mut row), place.first_members);
            // The first child has one hole less and is one level down, so it is never cut.
            if place.levels > 4 {
                let is_free = (child.ahead & !generators).is_zero();
                free_children.push(child.ahead.count_ones(), filled & is_free);
                child.write::<Self>(&mut pass.put_below(filled & !is_free));
            } else {
                let members = child.behind | Stream::pattern_at(1, child.cursor);
                offspring.add(child.ahead.keep(filled), members, place.first_members);
                children += filled.count() as u64;
            }
            let holes = rest.ahead.count_ones();
            let is_kept = filled & !holes.less(L::of(place.levels));
            let is_free = (rest.ahead & !generators).is_zero();
            free_rests.push(holes, is_kept & is_free);
            rest.write::<Self>(&mut pass.put_back(is_kept & !is_free));
        }
        totals.subsets.add(free_rests.as_slice(), place.levels);
        if place.levels > 4 {
            totals.subsets.add(free_children.as_slice(), place.levels - 1);
        } else {
            let [second, third, fourth] = offspring.generations();
            let at_last_level = [children, second, third, fourth][place.levels - 1];
            totals.add(place.genus + place.levels, at_last_level);
        }
    }
}
