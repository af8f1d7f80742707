//! The joint search with no budget, where each position is just in the lower half or out of it.
//!
//! F - p is then a member exactly if p is out. So the only rule is that a and b are not both in if
//! a + b is out, is F/2, or is F less a position that is in. The least of three positions in one
//! rule is at most F/3. Once no rule has three undecided ones, the rest is a [graph](super::peeling).

use super::partial::Partial;
use super::peeling::{Edges, Peeling};
use crate::engine::bits::Word;
use crate::engine::simd::{Isa, Simd, Vectorized};

/// The members stay closed under addition, and the gaps under taking away a member.
#[derive(Clone, Copy)]
struct PartialHalf<W> {
    members: W,
    /// With F/2.
    gaps: W,
    /// The members, [mirrored](Partial::mirror).
    mirrored: W,
}

struct IrreducibleSearch<'a, W> {
    simd: Simd,
    /// Only its class matters.
    frame: &'a Partial<W>,
    peeling: Peeling<W>,
}

/// How many irreducible semigroups agree with what is known.
pub(super) fn count<W: Word>(simd: Simd, known: &Partial<W>) -> u128 {
    let mut search = IrreducibleSearch { simd, frame: known, peeling: Peeling::new(simd) };
    let gaps = known.not_low | known.high | known.middle();
    let nothing = PartialHalf { members: W::NONE, gaps, mirrored: W::NONE };
    let mut members = ((known.low | known.not_high) & !W::ONE).positions();
    let half = members.try_fold(nothing, |half, member| search.with_member(half, member));
    half.map_or(0, |half| simd.dispatch((&mut search, half)))
}

impl<W: Word> IrreducibleSearch<'_, W> {
    #[inline(always)]
    fn open(&self, half: &PartialHalf<W>) -> W {
        self.frame.all() & !(half.members | half.gaps | W::ONE)
    }

    /// The q where p + q is a gap.
    #[inline(always)]
    fn excluded_by(&self, half: &PartialHalf<W>, p: u32) -> W {
        half.gaps >> p | self.frame.across(p, half.mirrored)
    }

    #[inline(always)]
    fn add_gap(&self, half: &mut PartialHalf<W>, p: u32) {
        half.gaps |= W::only(p) | self.frame.below(p, half.mirrored);
    }

    /// `None` if that makes a member of a gap.
    #[inline(always)]
    fn with_member(&self, mut half: PartialHalf<W>, p: u32) -> Option<PartialHalf<W>> {
        let (class, all) = (self.frame.class, self.frame.all());
        half.members |= W::only(p);
        half.mirrored |= W::only(class.half() - p);
        // Half of the gap F - p would exclude itself later, and is in no triple if it goes now.
        if (class.frobenius - p).is_multiple_of(2) {
            self.add_gap(&mut half, (class.frobenius - p) / 2);
        }
        // Each turn adds p once more to every member, and takes it from every gap.
        for _ in 0..class.frobenius / p {
            half.gaps |= self.excluded_by(&half, p) & all;
            half.members |= half.members << p & all;
            half.mirrored |= half.mirrored >> p;
        }
        (half.members & half.gaps).is_empty().then_some(half)
    }

    /// The position to split on, if some rule has three undecided ones. The weights were found by
    /// timing, and never change a count.
    #[inline(always)]
    fn busiest(&self, half: &PartialHalf<W>) -> Option<u32> {
        let open = self.open(half);
        let (mirrored, mut best) = (self.frame.mirror(open), 0);
        for p in (open & W::up_to(self.frame.class.frobenius / 3)).positions() {
            let triples = (open >> p & open).len() + (self.frame.across(p, mirrored) & open).len();
            let decided = ((self.excluded_by(half, p) | half.members << p) & open).len();
            let score = (triples + 3 * decided) * (12 + decided) * u32::from(triples > 0);
            best = best.max(score << 8 | p);
        }
        (best >> 8 > 0).then_some(best & 0xff)
    }

    #[inline(always)]
    fn count_graph(&mut self, half: &PartialHalf<W>) -> u128 {
        let mut open = self.open(half);
        for p in open.positions() {
            let excluded = self.excluded_by(half, p);
            let apart = half.members << p | self.frame.below(p, half.mirrored);
            self.peeling.set(p, Edges { excluded, all: excluded | apart });
            // Whatever would put such a position in excludes itself as well.
            open &= !(excluded & W::only(p));
        }
        self.peeling.count(open, 0)
    }
}

impl<W: Word> Vectorized for (&mut IrreducibleSearch<'_, W>, PartialHalf<W>) {
    type Output = u128;

    #[inline(always)]
    fn run<I: Isa>(self) -> u128 {
        let ((search, mut half), mut count) = (self, 0);
        while let Some(p) = search.busiest(&half) {
            if let Some(with) = search.with_member(half, p) {
                count += search.simd.dispatch((&mut *search, with));
            }
            search.add_gap(&mut half, p);
        }
        count + search.count_graph(&half)
    }
}
