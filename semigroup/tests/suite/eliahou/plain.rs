//! The plain search. It tries every set of left generators, and cuts only at the Frobenius number
//! and at the ceiling.

use std::collections::BTreeSet;

/// Bit i stands for the integer i.
#[derive(Clone, Copy)]
struct Bits<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> Bits<WORDS> {
    fn below(end: usize) -> Self {
        Self(std::array::from_fn(|word| {
            u64::MAX.unbounded_shr(64 - end.saturating_sub(64 * word).min(64) as u32)
        }))
    }

    fn has(self, number: usize) -> bool {
        self.0[number / 64] >> (number % 64) & 1 == 1
    }

    fn count_in(self, range: Self) -> usize {
        self.0.iter().zip(range.0).map(|(word, mask)| (word & mask).count_ones() as usize).sum()
    }

    /// Closes the set under adding `generator`, by doubling, as far as `end`.
    fn with(mut self, generator: usize, end: usize) -> Self {
        let mut shift = generator;
        while shift < end {
            let (words, bits) = (shift / 64, (shift % 64) as u32);
            let word = |index: usize, back: usize| {
                index.checked_sub(back).map_or(0, |index| self.0[index])
            };
            let shifted = |index| {
                word(index, words) << bits | word(index, words + 1).unbounded_shr(64 - bits)
            };
            self = Self(std::array::from_fn(|index| self.0[index] | shifted(index)));
            shift *= 2;
        }
        self
    }
}

#[derive(Default)]
pub struct Outcome {
    pub nodes: u64,
    /// The conductor and the left generators of each.
    pub finds: BTreeSet<Vec<u16>>,
}

struct Plain<'a, const WORDS: usize> {
    multiplicity: usize,
    conductor: usize,
    least_rank: usize,
    /// c plus the threshold.
    ceiling: usize,
    left: Bits<WORDS>,
    all: Bits<WORDS>,
    key: Vec<u16>,
    outcome: &'a mut Outcome,
}

impl<const WORDS: usize> Plain<'_, WORDS> {
    fn run(multiplicity: usize, conductor: usize, genus: usize, below: i32, outcome: &mut Outcome) {
        let (left, all) = (Bits::<WORDS>::below(conductor), Bits::below(conductor + multiplicity));
        let (least_rank, key) = (conductor.saturating_sub(genus), vec![conductor as u16]);
        let ceiling = conductor.saturating_add_signed(below as isize);
        Plain { multiplicity, conductor, least_rank, ceiling, left, all, key, outcome }
            .add(Bits::below(1), multiplicity);
    }

    fn add(&mut self, members: Bits<WORDS>, generator: usize) {
        let (m, c, e) = (self.multiplicity, self.conductor, self.key.len());
        let members = members.with(generator, c + m);
        let k = members.count_in(self.left);
        if members.has(c - 1) || e * k >= self.ceiling {
            return;
        }
        self.outcome.nodes += 1;
        self.key.push(generator as u16);
        let right_generators = m - (members.count_in(self.all) - k);
        if k >= self.least_rank && e * k + c.div_ceil(m) * right_generators < self.ceiling {
            self.outcome.finds.insert(self.key.clone());
        }
        if (e + 1) * self.least_rank.max(k + 1) < self.ceiling {
            (generator + 1..c - 1)
                .filter(|&next| !members.has(next))
                .for_each(|next| self.add(members, next));
        }
        self.key.pop();
    }
}

/// Adds the semigroups of one class (m, c) with at most that genus and E below `below`.
pub fn search(m: usize, c: usize, genus: usize, below: i32, outcome: &mut Outcome) {
    let run = match c + m {
        ..=128 => Plain::<2>::run,
        129..=192 => Plain::<3>::run,
        193..=384 => Plain::<6>::run,
        _ => Plain::<17>::run,
    };
    run(m, c, genus, below, outcome);
}
