//! Splits the sets of chosen positions of one lower half into cases that are counted in closed form.
//!
//! The open positions are decided from the lowest up. One that bears on no other is free, and the
//! others branch. Each case ends in a term x^s (1 + x)^f, for s chosen and f free positions, whose
//! coefficients are counts by genus.

use super::partial::{HalvesFamily, PartialSemigroup};
use num_traits::PrimInt;

/// A settled lower half, in words that hold every position.
pub(super) struct SettledHalf<Word> {
    almost_symmetric: bool,
    members: Word,
    mirrored: Word,
    /// h and F - h.
    half: usize,
    above: usize,
    most: u32,
}

#[derive(Clone, Copy)]
pub(super) struct ChoiceCase<Word> {
    /// 0, the lower half and the chosen positions.
    inside: Word,
    pub open: Word,
    pub size: u32,
    pub free: u32,
    /// No position above this bears on a higher one.
    pub last: usize,
}

/// The case in which a position is chosen, if it can be.
type Chosen<Word> = Option<ChoiceCase<Word>>;

fn narrow<Word: PrimInt>(word: u128) -> Word {
    Word::from(word).expect("the word holds every position")
}

impl ChoiceCase<u128> {
    #[inline(always)]
    pub fn of(part: &PartialSemigroup) -> Self {
        let (members, half) = (part.half.members, part.half.class.half());
        let last = match (part.family, members.trailing_zeros()) {
            (HalvesFamily::AlmostSymmetric, least) => (part.frobenius() - least.min(half)) / 2,
            (_, least) => half.saturating_sub(least),
        };
        let (inside, size) = (members | part.chosen | 1, part.chosen.count_ones());
        Self { inside, open: part.half.open, size, free: 0, last: last as usize }
    }

    #[inline(always)]
    pub fn narrowed<Word: PrimInt>(self) -> ChoiceCase<Word> {
        let Self { inside, open, size, free, last } = self;
        ChoiceCase { inside: narrow(inside), open: narrow(open), size, free, last }
    }
}

impl<Word: PrimInt> SettledHalf<Word> {
    #[inline(always)]
    pub fn of(part: &PartialSemigroup) -> Self {
        let half = part.half.class.half();
        Self {
            almost_symmetric: part.family == HalvesFamily::AlmostSymmetric,
            members: narrow(part.half.members),
            mirrored: narrow(part.mirrored()),
            half: half as usize,
            above: (part.frobenius() - half) as usize,
            most: part.sizes.last,
        }
    }

    /// Leaves the next position that branches out of `case`. `None` if the case is one term.
    #[inline(always)]
    pub fn split(&self, case: &mut ChoiceCase<Word>) -> Option<Chosen<Word>> {
        while case.open.trailing_zeros() as usize <= case.last && case.size < self.most {
            let position = case.open.trailing_zeros() as usize;
            let chosen = match self.almost_symmetric {
                true => self.close_under_sums(case, position),
                false => self.force(case, position),
            };
            case.open = case.open & (case.open - Word::one());
            match chosen {
                Some(chosen) => return Some(chosen.filter(|chosen| chosen.size <= self.most)),
                None => case.free += 1,
            }
        }
        None
    }

    /// A chosen position forces each open one that is a member above it. `None` if it is free.
    #[inline(always)]
    fn force(&self, case: &ChoiceCase<Word>, position: usize) -> Option<Chosen<Word>> {
        let forced = self.members << position & case.open;
        let open = case.open & (case.open - Word::one()) & !forced;
        let size = case.size + 1 + forced.count_ones();
        (!forced.is_zero()).then_some(Some(ChoiceCase { open, size, ..*case }))
    }

    /// A sum of two that are inside must be inside again, or lie above h and not be F less a
    /// member. `None` if the position is free.
    #[inline(always)]
    fn close_under_sums(&self, case: &ChoiceCase<Word>, position: usize) -> Option<Chosen<Word>> {
        let all = Word::max_value() >> (8 * size_of::<Word>() - 1 - self.half);
        let outside = all & !case.inside;
        let crossing = self.mirrored << (self.above - position) & all;
        let partners = (case.inside | case.open) & !Word::one();
        if ((outside >> position | crossing) & partners).is_zero() {
            return None;
        }
        // What the multiples of the position bring in, and what they rule out.
        let (mut inside, mut barred) = (case.inside, (outside & !case.open) >> position | crossing);
        let mut multiple = position;
        while multiple <= self.half {
            inside = inside | inside << multiple & all;
            barred = barred | barred >> multiple;
            multiple *= 2;
        }
        Some((barred & case.inside).is_zero().then(|| ChoiceCase {
            inside,
            open: case.open & !inside & !barred,
            size: case.size + (inside ^ case.inside).count_ones(),
            last: case.last.max(self.half - position),
            ..*case
        }))
    }
}
