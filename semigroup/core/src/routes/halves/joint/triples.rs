//! The sums a + b = s of three undecided integers, and which of those integers to decide next.
//!
//! [`Partial::next`] and [`Consequences::score`] define the tree of `--algorithm joint`, so they
//! are part of the stored format.

use super::partial::{Integer, Partial};
use crate::engine::bits::Word;

pub(super) enum NextSplit {
    Impossible,
    /// No triple is left.
    Pairs,
    Decide(Integer),
}

/// The triples of a partial semigroup.
pub(super) struct Triples<W> {
    pub count: u32,
    /// The positions that are in one by their low integer.
    pub by_low: W,
    pub by_high: W,
}

/// What follows from making a low integer a member, or a high one a gap.
pub(super) struct Consequences {
    /// How many triples the integer is in.
    pub triples: u32,
    /// How many other integers it decides.
    pub decided: u32,
    /// How many positions become chosen.
    pub chosen: u32,
}

impl Consequences {
    /// The best split shrinks both of its sides. A gap that takes much of what is `left` of the
    /// budget has a small side, and so is nearly free to split on.
    #[inline(always)]
    pub fn score(&self, is_low: bool, left: u32) -> u32 {
        let (Self { triples, decided, chosen }, room) = (self, left.min(24) + 1);
        if is_low {
            (5 * triples + 7 * decided) * ((12 + decided) * room + 4 * chosen)
        } else {
            5 * (triples + decided)
                * ((14 + decided + 3 * chosen) * room + 20 * chosen + 3 * decided)
        }
    }
}

impl<W: Word> Partial<W> {
    #[inline(always)]
    pub(super) fn triples(&self) -> Triples<W> {
        let (lows, highs) = (self.open_low(), self.open_high());
        let mirrored = self.mirror(lows);
        let mut triples = Triples { count: 0, by_low: W::NONE, by_high: W::NONE };
        for a in lows.positions() {
            // a + (F - z) = F - y, a + b = F - y, and a + b = c. The last two are met twice.
            let (forcing, closed) = (highs >> a & highs, self.across(a, mirrored) & highs);
            let summands = lows >> a & lows;
            if !(forcing | closed | summands).is_empty() {
                triples.count += forcing.len() + (closed.len() + summands.len()).div_ceil(2);
                triples.by_low |= (summands | W::ONE) << a;
                triples.by_high |= forcing << a | forcing | closed;
            }
        }
        triples
    }

    /// Decides what the budget leaves no choice about, and finds the integer to split on.
    #[inline(always)]
    pub(super) fn next(&mut self) -> NextSplit {
        while self.is_possible() {
            let triples = self.triples();
            if triples.count == 0 {
                return NextSplit::Pairs;
            }
            let (before, left) = (*self, self.left());
            let mirrored = before.mirror(before.open_low());
            let mut best = (0, Integer::Low(0));
            for y in triples.by_high.positions() {
                let reach = before.reach_of_gap(y, mirrored);
                best = best.max((reach.score(false, left), Integer::High(y)));
                if reach.chosen > left {
                    self.add_member(Integer::High(y));
                }
            }
            for a in triples.by_low.positions() {
                let reach = before.reach_of_member(a, mirrored);
                best = best.max((reach.score(true, left), Integer::Low(a)));
                if reach.chosen > left || before.adding_to_a_gap(a).has(a) {
                    self.add_gap(Integer::Low(a));
                } else if left == 0 && before.not_high.has(a) {
                    self.add_member(Integer::Low(a));
                }
            }
            if *self == before {
                return NextSplit::Decide(best.1);
            }
        }
        NextSplit::Impossible
    }

    /// Of the gap F - y. `mirrored` are the open lows.
    #[inline(always)]
    fn reach_of_gap(&self, y: u32, mirrored: W) -> Consequences {
        let (lows, highs) = (self.open_low(), self.open_high());
        let (up, across) = (self.low << y & highs, self.leaving_a_member(y) & lows);
        Consequences {
            triples: ((lows << y | self.below(y, mirrored)) & highs).len()
                + (self.across(y, mirrored) & lows).len().div_ceil(2),
            decided: (up | across).len(),
            chosen: ((up | W::only(y)) & self.not_low | across & self.not_high).len(),
        }
    }

    /// Of the member a.
    #[inline(always)]
    fn reach_of_member(&self, a: u32, mirrored: W) -> Consequences {
        let (lows, highs) = (self.open_low(), self.open_high());
        let (up, across) = (self.not_high << a & highs, self.adding_to_a_gap(a) & lows);
        Consequences {
            triples: ((highs << a | self.across(a, mirrored)) & highs).len()
                + (lows << a & lows).len(),
            decided: (up | across | self.leaving_a_member(a) & highs).len(),
            chosen: (up & self.not_low | across & self.not_high).len(),
        }
    }
}
