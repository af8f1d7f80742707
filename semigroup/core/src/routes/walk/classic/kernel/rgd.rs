//! The RGD algorithm (Bras-Amorós and Fernández-González, *The right-generators descendant of a
//! numerical semigroup*, 2020).
//!
//! The paper's bit chain is cut in two at the cursor: `behind` has bit j for a gap m + j, and
//! `ahead` has the right generators. The child that removes x inherits the larger ones. It gains
//! x + m, which makes x *strong*, unless m + j and x - j are both members above m for some j.
//! `mirror` has bit j where the cursor minus j is no such member, so that one OR tries every j.
//! By symmetry j up to (x - m) / 2 is enough.
//!
//! Only generators below c + u can be strong. So two levels above the last, the inherited
//! generators are counted by a binomial, and only those few are tried.

use super::algorithm::{ClassicAlgorithm, FirstMembers, PassPosition, Siblings};
use super::{queue::Pass, totals::GenusTotals};
use crate::engine::bits::{below, bit};
use crate::engine::simd::Mask;
use crate::engine::simd::stream::{Lanes64, Stream};
use crate::routes::walk::classic::bounds::WalkBounds;
use crate::routes::walk::tree::{prefix::Prefix, size};

const NANOSECONDS_PER_NODE: f64 = 1.0;

pub(in crate::routes::walk::classic) struct Rgd;

/// The right generators of a node's own semigroup, as bits from its conductor on.
///
/// The walk down to it starts from its last ordinary or pseudo-ordinary ancestor.
pub(super) fn right_generators(node: &Prefix) -> u128 {
    let FirstMembers { multiplicity: m, jump: u } = FirstMembers::of(node);
    let (mut conductor, mut generators) =
        if u == 1 { (m, below(m as u32)) } else { (m + u, below(m as u32) & !bit(m - u)) };
    let is_member = |x: usize| node.monoid.contains(x);
    for gap in node.monoid.absent(conductor..node.conductor) {
        // A generator of the pseudo-ordinary semigroup needs no search: below c + u it is strong.
        let is_strong = gap < conductor + u
            && (conductor == m + u
                || !(u..=(gap - m) / 2).any(|j| is_member(m + j) && is_member(gap - j)));
        generators = generators >> (gap - conductor) >> 1 | if is_strong { bit(m - 1) } else { 0 };
        conductor = gap + 1;
    }
    generators
}

impl ClassicAlgorithm for Rgd {
    const MIRRORED: bool = true;

    fn words(node: &Prefix, bounds: &WalkBounds) -> Option<usize> {
        let m = node.multiplicity;
        // `count` starts on the last two levels when it makes a node, not when it takes one.
        (bounds.is_detailed() || bounds.genus - node.genus > 2)
            .then_some(if m <= 64 && bounds.end <= 128 + m { 1 } else { 2 })
    }

    fn streams(node: &Prefix, _: &WalkBounds) -> [u128; 3] {
        let (m, cursor) = (node.multiplicity, node.cursor);
        let gaps = !node.monoid.wide_window(m) & below((cursor - m) as u32);
        let members = node.monoid.present(m + 1..cursor);
        let mirrored_members = members.fold(1, |bits, member| bits | bit(cursor - member));
        [right_generators(node), gaps, !mirrored_members]
    }

    fn cost(node: &Prefix, bounds: &WalkBounds) -> f64 {
        let walked = (bounds.genus - node.genus).saturating_sub(2);
        NANOSECONDS_PER_NODE * size::descendants(node, bounds.end, walked)
    }

    #[inline(always)]
    fn fork<L: Lanes64, const WORDS: usize>(
        siblings: Siblings<L, WORDS>,
        first_members: FirstMembers,
    ) -> (Siblings<L, WORDS>, Siblings<L, WORDS>) {
        let Siblings { cursor, ahead: generators, behind: gaps, mirror } = siblings;
        let (m, one) = (L::of(first_members.multiplicity), L::of(1));
        let kept = generators.trailing_zeros();
        let (frobenius, inherited) = (cursor + kept, generators.down(kept + one));
        let mirror = mirror.up(kept);
        let with_gap = mirror | Stream::lowest(one);
        let is_strong = (!(with_gap | gaps)).is_zero();
        let child = Siblings {
            cursor: frobenius + one,
            ahead: inherited | Stream::pattern_at(1, m - one).keep(is_strong),
            behind: gaps | Stream::pattern_at(1, frobenius - m),
            mirror: with_gap.up(one),
        };
        (child, Siblings { ahead: inherited, behind: gaps, mirror: mirror.up(one), ..child })
    }

    #[inline(always)]
    fn count<L: Lanes64, const WORDS: usize>(
        mut pass: Pass,
        place: PassPosition,
        totals: &mut GenusTotals,
    ) {
        let may_be_strong = Stream::<L, WORDS>::lowest(L::of(place.first_members.jump));
        // Each of the 256 nodes of a pass adds less than 2^14 to a lane.
        let (mut generators, mut ordered_pairs) = (L::of(0), L::of(0));
        let mut found = 0;
        while let Some((mut row, filled)) = pass.take::<L>() {
            let (mut child, rest) =
                Self::fork::<L, WORDS>(Siblings::read::<Self>(&mut row), place.first_members);
            if place.levels == 2 {
                found += (filled & !(child.ahead ^ rest.ahead).is_zero()).count() as u64;
            } else {
                found += filled.count() as u64;
                if place.levels == 3 {
                    let count = child.ahead.count_ones().keep(filled);
                    generators = generators + count;
                    ordered_pairs = ordered_pairs + count.mul_low(count - L::of(1));
                    child.ahead = child.ahead & may_be_strong;
                }
                child.write::<Self>(&mut pass.put_below(filled & !child.ahead.is_zero()));
            }
            rest.write::<Self>(&mut pass.put_back(filled & !rest.ahead.is_zero()));
        }
        // On the last level what was found is the strong generators, and elsewhere the children.
        totals.add(place.genus + if place.levels == 2 { 2 } else { 1 }, found);
        totals.add(place.genus + 2, generators.sum());
        totals.add(place.genus + 3, ordered_pairs.sum() / 2);
    }
}
