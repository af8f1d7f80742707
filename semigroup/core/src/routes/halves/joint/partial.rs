//! What is known of a semigroup, and all that follows from one more fact.
//!
//! A position p ends as *low* if p is a member, *high* if F - p is, and *chosen* if neither is.
//! The members that are known stay closed under addition, and the gaps under taking away a member.

use super::super::{classes::Class, subclass::Subclass};
use crate::engine::bits::Word;

/// One of the two integers of a position.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::routes::halves) enum Integer {
    Low(u32),
    High(u32),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::routes::halves) struct Partial<W> {
    pub class: Class,
    /// The positions p > 0 where p is a member.
    pub low: W,
    /// Where p is a gap.
    pub not_low: W,
    /// Where F - p is a member.
    pub high: W,
    /// Where F - p is a gap. These include 0.
    pub not_high: W,
    /// `low` and `not_high`, [mirrored](Self::mirror).
    mirrored: [W; 2],
}

impl<W: Word> Partial<W> {
    /// The whole class. F is above 2m and no multiple of m.
    pub fn root(class: Class) -> Self {
        let (not_low, not_high) = (W::up_to(class.multiplicity - 1) & !W::ONE, W::ONE);
        let mut root =
            Self { class, low: W::NONE, not_low, high: W::NONE, not_high, mirrored: [W::NONE; 2] };
        root.mirrored[1] = root.mirror(not_high);
        root.add_member(Integer::Low(class.multiplicity));
        root
    }

    #[inline(always)]
    pub fn all(&self) -> W {
        W::up_to(self.class.half())
    }

    /// F/2, which is a gap if it is an integer.
    #[inline(always)]
    pub fn middle(&self) -> W {
        let frobenius = self.class.frobenius;
        if frobenius.is_multiple_of(2) { W::only(frobenius / 2) } else { W::NONE }
    }

    /// The positions whose low integer is undecided.
    #[inline(always)]
    pub fn open_low(&self) -> W {
        self.all() & !(self.low | self.not_low | W::ONE)
    }

    #[inline(always)]
    pub fn open_high(&self) -> W {
        self.all() & !(self.high | self.not_high)
    }

    #[inline(always)]
    pub fn chosen(&self) -> u32 {
        (self.not_low & self.not_high).len()
    }

    /// Of the budget.
    #[inline(always)]
    pub fn left(&self) -> u32 {
        self.class.budget - self.chosen()
    }

    /// Whether nothing is both a member and a gap, and the budget is kept.
    #[inline(always)]
    pub fn is_possible(&self) -> bool {
        (self.low & self.not_low | self.high & self.not_high).is_empty()
            && self.chosen() <= self.class.budget
    }

    /// Moves bit p to h - p, from where one shift gives a difference or a reflection.
    #[inline(always)]
    pub fn mirror(&self, positions: W) -> W {
        positions.reversed() >> (W::BITS - 1 - self.class.half())
    }

    /// p - q for each q that was mirrored.
    #[inline(always)]
    pub fn below(&self, p: u32, mirrored: W) -> W {
        mirrored >> (self.class.half() - p)
    }

    /// F - p - q for each q that was mirrored. It may reach above h.
    #[inline(always)]
    pub fn across(&self, p: u32, mirrored: W) -> W {
        mirrored << (self.class.frobenius - self.class.half() - p)
    }

    /// The q where p - q is a member.
    #[inline(always)]
    pub fn a_member_below(&self, p: u32) -> W {
        self.below(p, self.mirrored[0])
    }

    /// The q where F - (p - q) is a gap.
    #[inline(always)]
    pub fn a_gap_below(&self, p: u32) -> W {
        self.below(p, self.mirrored[1])
    }

    /// The q where F - p - q is a member.
    #[inline(always)]
    pub fn leaving_a_member(&self, p: u32) -> W {
        self.high >> p | self.across(p, self.mirrored[0])
    }

    /// The q where p + q is a gap.
    #[inline(always)]
    pub fn adding_to_a_gap(&self, p: u32) -> W {
        (self.not_low | self.middle()) >> p | self.across(p, self.mirrored[1])
    }

    /// The result may be [impossible](Self::is_possible).
    #[inline(always)]
    pub fn add_member(&mut self, integer: Integer) {
        let all = self.all();
        match integer {
            // Twice this is above F.
            Integer::High(p) => {
                self.high |= W::only(p) | self.a_member_below(p);
                self.not_low |= self.high | self.a_gap_below(p);
            }
            Integer::Low(p) => {
                self.low |= W::only(p);
                self.mirrored[0] |= W::only(self.class.half() - p);
                // Each turn adds p once more to every member, and takes it from every gap.
                for _ in 0..self.class.frobenius / p {
                    self.high |= self.leaving_a_member(p) & all;
                    self.not_low |= self.high | self.adding_to_a_gap(p) & all;
                    self.low |= self.low << p & all;
                    self.not_high |= self.not_high << p & all;
                    self.mirrored = self.mirrored.map(|mirrored| mirrored | mirrored >> p);
                }
            }
        }
    }

    #[inline(always)]
    pub fn add_gap(&mut self, integer: Integer) {
        match integer {
            Integer::Low(p) => self.not_low |= W::only(p) | self.a_member_below(p),
            Integer::High(p) => {
                self.not_low |= self.leaving_a_member(p) & self.all();
                self.not_high |= (self.low | W::ONE) << p & self.all();
                self.mirrored[1] |= W::only(self.class.half() - p) | self.mirrored[0] >> p;
            }
        }
    }

    /// The part in which the integer is a gap, and that in which it is a member.
    #[inline(always)]
    pub fn split(&self, integer: Integer) -> [Self; 2] {
        let (mut without, mut with) = (*self, *self);
        without.add_gap(integer);
        with.add_member(integer);
        [without, with]
    }
}

impl Partial<u128> {
    /// The same semigroups as a subclass that has chosen no position and left none free.
    pub fn of(node: &Subclass) -> Self {
        let mut partial = Self::root(node.class);
        while let Some(generator) = (node.members & !partial.low).positions().next() {
            partial.add_member(Integer::Low(generator));
        }
        for gap in (partial.open_low() & !node.candidates).positions() {
            partial.add_gap(Integer::Low(gap));
        }
        partial
    }

    /// The part in which the `count` integers below F are members. It may be impossible.
    pub fn with_no_gap_within(mut self, count: u32) -> Self {
        (1..=count).for_each(|position| self.add_member(Integer::High(position)));
        self
    }

    /// Has the same graph as a settled lower half, and as much of the budget left. Its other
    /// positions are chosen if an open one forces them, and high if not.
    pub(super) fn of_half(half: &Subclass) -> Self {
        let (mut class, low, all) = (half.class, half.members, u128::up_to(half.class.half()));
        let forced = low.positions().fold(0, |forced, member| forced | half.open << member);
        let (not_low, not_high) = (all & !low & !1, low | 1 | forced & all & !half.open);
        class.budget += (not_low & not_high).len();
        class.budget -= half.chosen;
        let high = all & !not_high & !half.open;
        let partial = Self { class, low, not_low, high, not_high, mirrored: [0; 2] };
        Self { mirrored: [low, not_high].map(|positions| partial.mirror(positions)), ..partial }
    }
}
