//! Goes down a class one decision at a time. The semigroups that say yes to a decision come first,
//! so counting those tells on which side a number falls.

use super::super::subclass::Subclass;
use super::super::{classes::Class, kernel::ClassKernel, tuned::TunedKernel};
use super::subsets;
use crate::engine::bits::up_to;

/// A semigroup of a known class: its lower half and its chosen positions.
#[derive(Clone, Copy, Default)]
pub(super) struct Choices {
    pub members: u128,
    pub chosen: u128,
}

/// The semigroup with `size` chosen positions that has `rank` such ones before it in its branch.
#[derive(Clone, Copy)]
pub(super) struct WantedRank {
    /// Where the answer goes.
    pub slot: usize,
    pub size: u32,
    pub rank: u128,
}

/// A subclass that remembers which positions it has chosen or left free, and not only how many.
#[derive(Clone, Copy)]
pub(super) struct RecordedSubclass {
    pub subclass: Subclass,
    chosen: u128,
    free: u128,
}

impl RecordedSubclass {
    pub fn root(class: Class) -> Self {
        Self { subclass: Subclass::root(class), chosen: 0, free: 0 }
    }

    /// The parts that say yes and no to the next decision, if one is left. The first may be empty.
    pub fn split(&self) -> Option<(Option<Self>, Self)> {
        let whole = self.subclass;
        if whole.candidates != 0 {
            let yes = whole.with_generator(whole.candidates.trailing_zeros());
            let no = Subclass { candidates: whole.candidates & (whole.candidates - 1), ..whole };
            return Some((
                yes.map(|subclass| Self { subclass, ..*self }),
                Self { subclass: no, ..*self },
            ));
        }
        let (lowest, yes, no) = whole.decide_position()?;
        let free = self.free | whole.open & up_to(lowest - 1);
        let with_forced = |subclass: Subclass| Self {
            subclass,
            chosen: self.chosen | 1 << lowest | no.open ^ subclass.open,
            free,
        };
        Some((yes.map(with_forced), Self { subclass: no, free, ..*self }))
    }
}

/// Finds each of `wanted` in `branch`, and appends it to `found` with its slot.
pub(super) fn descend(
    kernel: &mut TunedKernel,
    mut branch: RecordedSubclass,
    mut wanted: &mut [WantedRank],
    found: &mut Vec<(usize, Choices)>,
) {
    while let Some(largest) = wanted.iter().map(|wanted| wanted.size).max() {
        branch.subclass.class.budget = largest;
        let Some((yes, no)) = branch.split() else { break };
        if let Some(yes) = yes {
            kernel.count(&yes.subclass);
            let counts = kernel.take_counts(yes.subclass.class);
            let mut inside = 0;
            for index in 0..wanted.len() {
                let count = counts[wanted[index].size as usize];
                if wanted[index].rank < count {
                    wanted.swap(inside, index);
                    inside += 1;
                } else {
                    wanted[index].rank -= count;
                }
            }
            let (first, rest) = wanted.split_at_mut(inside);
            descend(kernel, yes, first, found);
            wanted = rest;
        }
        branch = no;
    }
    let RecordedSubclass { subclass, chosen, free } = branch;
    found.extend(wanted.iter().map(|&WantedRank { slot, size, rank }| {
        let further = subsets::nth(free | subclass.open, size - subclass.chosen, rank);
        (slot, Choices { members: subclass.members, chosen: chosen | further })
    }));
}
