//! The semigroups of one Frobenius number that agree up to some integer.
//!
//! Bit p of a word stands for the position p, from 0 to h.

use crate::engine::bits::{positions, up_to};
use crate::routes::families::branch::power;
use crate::routes::families::ranges::{ClosedRange, InvariantRanges};
use crate::routes::halves::{Class, Subclass};

pub(in crate::routes::families) const MAX_FROBENIUS: u32 = 255;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::routes::families) enum HalvesFamily {
    Symmetric,
    PseudoSymmetric,
    Irreducible,
    AlmostSymmetric,
    /// Of maximal embedding dimension.
    Maximal,
}

#[derive(Clone, Copy)]
pub(super) struct PartialSemigroup {
    pub family: HalvesFamily,
    /// The lower half, its candidates, and the open positions that are not yet decided. Its class
    /// has the multiplicity of the semigroups that are wanted.
    pub half: Subclass,
    pub chosen: u128,
    /// How many positions are to be chosen in all.
    pub sizes: ClosedRange,
    /// How many more generators the lower half may have.
    spare_generators: u32,
}

impl PartialSemigroup {
    /// A whole class, unless it is that of an ordinary semigroup. All is decided up to the
    /// multiplicity, or for maximal embedding dimension, where the part is of T, nothing is.
    pub fn root(
        family: HalvesFamily,
        ranges: &InvariantRanges,
        multiplicity: u32,
        frobenius: u32,
    ) -> Option<Self> {
        if frobenius <= multiplicity {
            return None;
        }
        let (mut frobenius, mut genera) = (frobenius, ranges.genera());
        if family == HalvesFamily::Maximal {
            frobenius -= multiplicity;
            genera = genera.minus(multiplicity - 1);
        }
        let most = match family {
            HalvesFamily::Symmetric if frobenius % 2 == 0 => return None,
            HalvesFamily::PseudoSymmetric if frobenius % 2 == 1 => return None,
            HalvesFamily::Symmetric | HalvesFamily::PseudoSymmetric | HalvesFamily::Irreducible => {
                0
            }
            HalvesFamily::AlmostSymmetric | HalvesFamily::Maximal => (frobenius - 1) / 2,
        };
        let sizes = genera.minus(frobenius / 2 + 1).meet(ClosedRange::new(0, most));
        let class = Class { multiplicity, frobenius, budget: sizes.last };
        let open = up_to(class.half()) & !1;
        let mut half = Subclass { class, members: 0, open, candidates: open, chosen: 0, free: 0 };
        if family == HalvesFamily::Maximal && multiplicity <= frobenius {
            match multiplicity {
                _ if frobenius.is_multiple_of(multiplicity) => return None,
                _ if multiplicity <= class.half() => half = half.with_generator(multiplicity)?,
                _ => half.open &= !(1 << (frobenius - multiplicity)),
            }
            half.candidates = half.open;
        }
        let spare_generators =
            if family == HalvesFamily::Maximal { u32::MAX } else { ranges.most_generators };
        let root = Self { family, half, chosen: 0, sizes, spare_generators }.if_possible()?;
        if family == HalvesFamily::Maximal {
            return Some(root);
        }
        (1..multiplicity).try_fold(root, |part, gap| part.with_gap(gap))?.with_member(multiplicity)
    }

    pub fn frobenius(&self) -> u32 {
        self.half.class.frobenius
    }

    /// The genus and the Frobenius number that are reported for `size` chosen positions.
    pub fn genus_and_frobenius(&self, size: u32) -> (u32, u32) {
        let Class { multiplicity, frobenius, .. } = self.half.class;
        let genus = frobenius / 2 + 1 + size;
        match self.family {
            HalvesFamily::Maximal => (genus + multiplicity - 1, frobenius + multiplicity),
            _ => (genus, frobenius),
        }
    }

    pub fn is_decided(&self) -> bool {
        self.half.candidates == 0
            && (self.half.open == 0 || self.chosen.count_ones() == self.sizes.last)
    }

    #[inline(always)]
    fn if_possible(self) -> Option<Self> {
        let size = self.chosen.count_ones();
        let reachable = self.sizes.meet(ClosedRange::new(size, size + self.half.open.count_ones()));
        (!reachable.is_empty()).then_some(self)
    }

    /// Those that hold `x`, when all below `x` is decided.
    pub fn with_member(&self, x: u32) -> Option<Self> {
        let (frobenius, half) = (self.frobenius(), self.half.class.half());
        match x {
            _ if x > frobenius || x <= half && self.half.members >> x & 1 == 1 => Some(*self),
            _ if x <= half && self.half.candidates >> x & 1 == 1 => self.with_generator(x),
            _ if 2 * x <= frobenius || (self.half.members | 1) >> (frobenius - x) & 1 == 1 => None,
            _ => self.settled()?.leaving_out(frobenius - x),
        }
    }

    /// Those that lack `x`, when all below `x` is decided.
    pub fn with_gap(&self, x: u32) -> Option<Self> {
        let (frobenius, half) = (self.frobenius(), self.half.class.half());
        match x {
            _ if x > frobenius || x <= half && self.half.members >> x & 1 == 1 => None,
            _ if x <= half => {
                let candidates = self.half.candidates & !(1 << x);
                Some(Self { half: Subclass { candidates, ..self.half }, ..*self })
            }
            _ if 2 * x == frobenius || (self.half.members | 1) >> (frobenius - x) & 1 == 1 => {
                Some(*self)
            }
            _ => self.settled()?.choosing(frobenius - x),
        }
    }

    #[inline(always)]
    pub fn with_generator(&self, generator: u32) -> Option<Self> {
        let spare_generators = self.spare_generators.checked_sub(1)?;
        Self { half: self.half.with_generator(generator)?, spare_generators, ..*self }.if_possible()
    }

    /// Those whose lower half has no further generator.
    #[inline(always)]
    pub fn settled(&self) -> Option<Self> {
        let Subclass { members, mut open, .. } = self.half;
        if self.family == HalvesFamily::AlmostSymmetric {
            // A chosen position is a pseudo-Frobenius number.
            let gaps = up_to(self.frobenius() / 2) & !members;
            positions(members).for_each(|member| open &= !(gaps >> member));
        }
        Self { half: Subclass { open, candidates: 0, ..self.half }, ..*self }.if_possible()
    }

    /// Calls `each` for each lower half, in the order of a list.
    pub fn each_half(&self, each: &mut impl FnMut(Self)) {
        for generator in positions(self.half.candidates) {
            if let Some(larger) = self.with_generator(generator) {
                larger.each_half(each);
            }
        }
        self.settled().into_iter().for_each(each);
    }

    /// A guess of their number. With `wary` it counts less on low candidates to exclude each other.
    pub fn lower_halves(&self, wary: bool) -> f64 {
        let candidates = self.half.candidates.count_ones();
        let low = (self.half.candidates & up_to(self.frobenius() / 3)).count_ones();
        let halves = power(1.8, candidates - low) * power(if wary { 1.3 } else { 1.1 }, low);
        halves.min(subsets(candidates, self.spare_generators))
    }

    /// Bit h - a is set for each a in the lower half.
    #[inline(always)]
    pub fn mirrored(&self) -> u128 {
        self.half.members.reverse_bits() >> (127 - self.half.class.half())
    }

    /// For a settled part, with every higher position decided.
    #[inline(always)]
    pub fn leaving_out(&self, position: u32) -> Option<Self> {
        let mut open = self.half.open & !(1 << position);
        if self.family == HalvesFamily::Maximal {
            open &= !(self.mirrored() >> (self.half.class.half() - position));
        }
        Self { half: Subclass { open, ..self.half }, ..*self }.if_possible()
    }

    /// For a settled part, with every higher position decided.
    #[inline(always)]
    pub fn choosing(&self, position: u32) -> Option<Self> {
        let (mut open, chosen) = (self.half.open, self.chosen | 1 << position);
        if self.family == HalvesFamily::AlmostSymmetric {
            let half = self.half.class.half();
            let outside = up_to(half) & !self.half.members & !chosen;
            open &=
                !(outside >> position | self.mirrored() << (self.frobenius() - half - position));
        }
        let half = Subclass { open: open & !chosen, ..self.half };
        (open >> position & 1 == 1).then_some(Self { half, chosen, ..*self })?.if_possible()
    }
}

/// About how many subsets of `all` things have at most `most` of them.
pub(super) fn subsets(all: u32, most: u32) -> f64 {
    let binomial: f64 =
        (0..most.min(all / 2)).map(|i| f64::from(all - i) / f64::from(i + 1)).product();
    if most == 0 { 1.0 } else { 2.0 * binomial }
}
