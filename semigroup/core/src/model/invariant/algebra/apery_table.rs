//! A semigroup in the form that the algorithms of this folder read.

use crate::engine::is_interrupted;
use crate::model::invariant::{semigroup::Semigroup, work::Stop};
use std::{borrow::Cow, cell::Cell};

/// Work looks this often whether it was cancelled.
const UNINTERRUPTED_STEPS: usize = 1 << 20;

pub(super) struct AperyTable<'a> {
    /// Minimal and ascending.
    pub generators: Cow<'a, [u64]>,
    /// The least member of each residue.
    pub apery: Cow<'a, [u64]>,
    pub multiplicity: u64,
    pub conductor: u64,
    steps: Cell<usize>,
}

impl<'a> AperyTable<'a> {
    pub fn of(s: &'a (impl Semigroup + ?Sized)) -> Self {
        let (multiplicity, conductor) = (s.multiplicity(), s.conductor());
        let (generators, apery) = (s.generators(), s.apery());
        Self { generators, apery, multiplicity, conductor, steps: Cell::new(0) }
    }

    pub fn residue(&self, x: u64) -> usize {
        (x % self.multiplicity) as usize
    }

    pub fn contains(&self, x: u64) -> bool {
        x >= self.conductor || x >= self.apery[self.residue(x)]
    }

    /// Whether `whole - part` is a member.
    pub fn divides(&self, part: u64, whole: u64) -> bool {
        part <= whole && self.contains(whole - part)
    }

    /// The least member that is `shift` more than an integer of each residue, from residue 0 on.
    pub fn rotated(&self, shift: u64) -> impl Iterator<Item = u64> {
        let (before, after) = self.apery.split_at(self.residue(shift));
        after.iter().chain(before).copied()
    }

    /// Accounts for some work, and stops it if it was cancelled. The work on a semigroup that can
    /// be packed is short, and never stops, since a packed form must give a value.
    pub fn spend(&self, steps: usize) -> Result<(), Stop> {
        let steps = self.steps.get() + steps;
        self.steps.set(steps % UNINTERRUPTED_STEPS);
        let stops = steps >= UNINTERRUPTED_STEPS && self.conductor > 128 && is_interrupted();
        if stops { Err(Stop::Interrupted) } else { Ok(()) }
    }
}
