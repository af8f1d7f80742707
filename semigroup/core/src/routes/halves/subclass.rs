//! The tree of a class: first the generators of the lower half, then the chosen positions.
//!
//! Bit p of a word stands for the position p, from 0 to h.

use super::classes::Class;
use super::kernel::ClassNode;
use crate::engine::Step;
use crate::engine::bits::{positions, up_to};

/// The semigroups of a class that agree on what has been decided.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Subclass {
    pub class: Class,
    /// The lower half so far, without 0.
    pub members: u128,
    /// The positions p where neither p nor F - p is generated, and that are not yet decided.
    pub open: u128,
    /// The open positions that may still become generators.
    pub candidates: u128,
    /// How many positions have been chosen. None is, while there are candidates.
    pub chosen: u32,
    /// How many positions were left free to be chosen or not.
    pub free: u32,
}

impl Subclass {
    /// The whole class. F is above 2m and no multiple of m.
    pub fn root(class: Class) -> Self {
        Self::without_members(class)
            .with_generator(class.multiplicity)
            .expect("m does not divide F")
    }

    /// Not yet part of the class, since it lacks m.
    pub fn without_members(class: Class) -> Self {
        let open = up_to(class.half()) & !1;
        Self { class, members: 0, open, candidates: open, chosen: 0, free: 0 }
    }

    /// The part whose next generator is `generator`, or `None` if that would generate F.
    #[inline(always)]
    pub fn with_generator(&self, generator: u32) -> Option<Self> {
        let (frobenius, half) = (self.class.frobenius, self.class.half());
        let mut members = self.members | 1;
        // F - p is generated exactly for these p.
        let mut closed = up_to(half) & !members & !self.open;
        for _ in 0..frobenius / generator {
            // Bit p is set if F - p - generator is a member.
            let crossing = members.reverse_bits() >> (127 - half) << (frobenius - half - generator);
            let middle = frobenius / 2 - generator;
            if frobenius.is_multiple_of(2) && members >> middle & 1 == 1 {
                return None;
            }
            closed |= (closed >> generator | crossing) & up_to(half);
            members |= members << generator & up_to(half);
        }
        let open = up_to(half) & !members & !closed;
        let candidates = open & !up_to(generator);
        (closed & 1 == 0).then_some(Self { members: members & !1, open, candidates, ..*self })
    }

    /// The members that are no sum of two.
    pub fn generators(&self) -> u128 {
        positions(self.members).fold(self.members, |left, member| left & !(self.members << member))
    }

    /// Step 0 adds no generator, and step u adds m + u. Once the lower half is settled, step 0
    /// leaves out the lowest open position that forces another, and step 1 chooses it.
    pub fn children(&self, mut child: impl FnMut(Step, Self)) {
        if self.candidates != 0 {
            child(0, Self { candidates: 0, ..*self });
            for generator in positions(self.candidates) {
                if let Some(larger) = self.with_generator(generator) {
                    child((generator - self.class.multiplicity) as Step, larger);
                }
            }
            return;
        }
        if let Some((_, chosen, left_out)) = self.decide_position() {
            child(0, left_out);
            chosen.into_iter().for_each(|chosen| child(1, chosen));
        }
    }

    /// For a settled lower half: the lowest open position that forces another, the part that
    /// chooses it if the budget allows, and the part that leaves it out.
    #[inline]
    pub fn decide_position(&self) -> Option<(u32, Option<Self>, Self)> {
        let forced_by = |position: u32| self.members << position & self.open;
        let lowest = positions(self.open).find(|&position| forced_by(position) != 0)?;
        let open = self.open & !up_to(lowest);
        let free = self.free + (self.open & up_to(lowest)).count_ones() - 1;
        let chosen = self.chosen + 1 + forced_by(lowest).count_ones();
        let with_it = Self { open: open & !forced_by(lowest), chosen, free, ..*self };
        Some((
            lowest,
            (chosen <= self.class.budget).then_some(with_it),
            Self { open, free, ..*self },
        ))
    }
}

impl ClassNode for Subclass {
    fn root(class: Class) -> Self {
        Self::root(class)
    }

    fn class(&self) -> Class {
        self.class
    }

    fn children(&self, child: impl FnMut(Step, Self)) {
        self.children(child);
    }
}
