//! The omega primality and the tame degree, by the bullets that `algebra::primality` explains.
//!
//! The bullets with the value u + a, for all generators a at once, are the sums of generators that
//! do not divide u. The least of those bounds their length, which rules out nearly every u.

use super::word::{Set, defined};
use crate::model::invariant::algebra::definitions;
use crate::model::invariant::{packed::Packed, semigroup::Semigroup};

#[inline(never)]
pub(crate) fn omega_primality(s: &Packed) -> u64 {
    match width(s) {
        ..=64 => Bullets::<u64>::of(s).omega().into(),
        65..=128 => Bullets::<u128>::of(s).omega().into(),
        _ => defined(definitions::omega_primality(s)),
    }
}

#[inline(never)]
pub(crate) fn tame_degree(s: &Packed) -> u64 {
    match width(s) {
        ..=64 => Bullets::<u64>::of(s).tame_degree().into(),
        65..=128 => Bullets::<u128>::of(s).tame_degree().into(),
        _ => defined(definitions::tame_degree(s)),
    }
}

/// The bits that hold the generators, and a bullet of k terms less k times its least term.
fn width(s: &Packed) -> u64 {
    s.largest_generator() + (s.conductor() - s.multiplicity()).max(1)
}

struct Bullets<W> {
    gaps: W,
    reversed_gaps: W,
    generators: W,
    frobenius: u32,
    largest: u32,
}

impl<W: Set> Bullets<W> {
    fn of(s: &Packed) -> Self {
        let (gaps, generators) = (W::truncated(s.gaps), W::truncated(s.generators));
        let (frobenius, largest) = (s.gaps.ilog2(), s.generators.ilog2());
        Self { gaps, reversed_gaps: gaps.reversed(), generators, frobenius, largest }
    }

    /// The generators that do not divide u, or none if u is a gap.
    #[inline(always)]
    fn terms(&self, u: u32) -> W {
        let is_gap = u <= self.frobenius && self.gaps.has(u);
        let terms = self.reversed_gaps.taken_from(u) | !W::up_to(u.min(W::TOP));
        if is_gap { W::NONE } else { self.generators & terms }
    }

    /// The length of the longest bullet of u, if that exceeds `known`, which is at least 1.
    #[inline(always)]
    fn longer(&self, u: u32, known: u32) -> Option<u32> {
        let terms = self.terms(u);
        let least = terms.positions().next()?;
        ((known + 1) * least <= u + self.largest).then_some(())?;
        let (steps, mut longest) = (terms >> least, None);
        let (mut sums, mut length) = (steps, 2);
        while length * least <= u + self.largest {
            sums = sums.plus(steps);
            let taken = length * least;
            let values = self.generators << u.saturating_sub(taken) >> taken.saturating_sub(u);
            if length > known && !(sums & values).is_empty() {
                longest = Some(length);
            }
            length += 1;
        }
        longest
    }

    fn omega(&self) -> u32 {
        let rests = self.generators.lowest()..=self.frobenius + self.largest;
        // The longest bullets tend to have large values.
        rests.rev().fold(1, |omega, u| self.longer(u, omega).unwrap_or(omega))
    }

    fn tame_degree(&self) -> u32 {
        let (m, mut degree) = (self.generators.lowest(), self.omega());
        for u in degree * m..=self.frobenius + self.largest {
            if u >= degree * m && self.longer(u, 1).is_some() {
                degree = degree.max(1 + self.shortest(u));
            }
        }
        degree
    }

    /// The length of the shortest factorization of a member that is at most F + `largest`.
    fn shortest(&self, member: u32) -> u32 {
        let m = self.generators.lowest();
        let steps = self.generators >> m;
        let (mut sums, mut length) = (steps, 1);
        while !sums.has(member - length * m) {
            (sums, length) = (sums.plus(steps), length + 1);
        }
        length
    }
}
