//! Which generators may come next on the way to a find.
//!
//! Fix e, the number of left generators in the end, and call ek - qd the score. Further generators
//! lower it by at most the sum of their credits, so a number is tried only if its credit and the
//! best of the others could reach the target. `docs/methods/eliahou.md` has the proof.

use super::credits::{CreditTables, NEVER};
use super::monoid::{Monoid, Sizes};
use super::prices::{Prices, UNIT};
use std::cell::RefCell;

/// Credits fall as the least new generator grows. They are found again after this many generators
/// have been kept, or this many numbers passed over.
const STRIDE: usize = 4;

thread_local! {
    static SIEVE: RefCell<CandidateScratch> = RefCell::default();
}

impl Monoid {
    /// The monoids with one more generator that may lead to a find, by ascending generator.
    pub fn extensions(&self) -> impl Iterator<Item = (u16, Self)> {
        let promising = match self.sizes {
            0 => Vec::new(),
            _ => SIEVE.with_borrow_mut(|sieve| sieve.promising_generators(self)),
        };
        promising
            .into_iter()
            .filter_map(|(generator, sizes)| Some((generator as u16, self.with(generator, sizes)?)))
    }
}

/// The finds with `size` left generators that begin with those of a monoid.
#[derive(Clone, Copy)]
struct SizeCase<'a> {
    monoid: &'a Monoid,
    size: i32,
    /// How many generators are still to come.
    added: i32,
    /// By how much the ceiling lets the rank grow.
    headroom: i32,
}

impl<'a> SizeCase<'a> {
    fn new(monoid: &'a Monoid, size: i32) -> Self {
        let most_rank = ((monoid.class.ceiling - 1) / size).min(monoid.class.conductor as i32);
        let added = size - monoid.generators.len() as i32;
        Self { monoid, size, added, headroom: most_rank - monoid.rank }
    }

    /// By how much one generator may raise the rank, as each of the others adds at least itself.
    fn spare(self) -> i16 {
        (self.headroom - (self.added - 1)) as i16
    }
}

/// One thread's working memory.
#[derive(Default)]
struct CandidateScratch {
    tables: CreditTables,
    /// For each number, whether it may still come next in the case at hand.
    is_open: Vec<bool>,
}

impl CandidateScratch {
    /// The next generators that are not ruled out, ascending, each with the sizes left to it.
    fn promising_generators(&mut self, monoid: &Monoid) -> Vec<(usize, Sizes)> {
        self.tables.read(monoid);
        let mut promising = Vec::new();
        for size in monoid.sizes.trailing_zeros()..=monoid.sizes.ilog2() {
            if monoid.sizes >> size & 1 == 1 {
                let case = SizeCase::new(monoid, size as i32);
                self.try_case(case, |generator| promising.push((generator, 1 << size)));
            }
        }
        promising.sort_unstable();
        let join = |same: &[(usize, Sizes)]| (same[0].0, same.iter().map(|one| one.1).sum());
        promising.chunk_by(|a, b| a.0 == b.0).map(join).collect()
    }

    /// Calls `keep` once with each number that may come next.
    fn try_case(&mut self, case: SizeCase, mut keep: impl FnMut(usize)) {
        let (mut from, c) = (case.monoid.last_generator() + 1, case.monoid.class.conductor);
        self.is_open.resize(from, false);
        self.is_open.extend(self.tables.candidates(from, c, case.spare()));
        // A last generator shares no sums with others, so one sifting tells nearly all.
        let (surcharges, stride) = match case.added {
            1 => (&[0][..], c),
            _ => (&[0, 3 * case.size / 4][..], STRIDE),
        };
        while let Some(least) = self.next_open(from) {
            if !surcharges.iter().all(|&surcharge| self.sift(case, least, surcharge)) {
                return;
            }
            from = least;
            if self.next_open(least).is_some_and(|next| next <= least + stride) {
                for next in (least..c).filter(|&number| self.is_open[number]).take(stride) {
                    keep(next);
                    from = next + 1;
                }
            }
        }
    }

    fn next_open(&self, from: usize) -> Option<usize> {
        Some(from + self.is_open[from..].iter().position(|&is_open| is_open)?)
    }

    /// Closes what cannot come next if no new generator is below `least`. False if nothing can.
    ///
    /// Each new member below c costs e and the `surcharge`, which is paid back on all the headroom.
    /// That cuts the cases that reach the target only by passing the ceiling.
    fn sift(&mut self, case: SizeCase, least: usize, surcharge: i32) -> bool {
        let SizeCase { monoid, size, added, headroom } = case;
        let (class, weight) = (monoid.class, size + surcharge);
        let highest = self.tables.highest_price(monoid);
        let Some(prices) = Prices::new(class, weight, added, least, highest) else { return true };
        let needed = monoid.score(size) - class.target - surcharge * headroom;
        self.tables.credit(monoid, weight, &prices, least, case.spare());
        if !self.close_poor(least, added, needed) {
            return false;
        }
        if added == 1 || 2 * least >= class.end() {
            return true;
        }
        self.tables.share_pairs_by_height(class, added, least);
        let weak_pairs = monoid.unreached_at_top().min(added * (added + 1) / 2);
        self.close_poor(least, added, needed - weak_pairs)
    }

    /// Closes each number whose credit and the best `added - 1` do not exceed `needed`. False if
    /// the best `added` do not.
    fn close_poor(&mut self, least: usize, added: i32, needed: i32) -> bool {
        let credits = self.tables.credits(least);
        let Some(floor) = floor(credits, added, UNIT * needed) else { return false };
        for (is_open, &credit) in self.is_open[least..].iter_mut().zip(credits) {
            *is_open &= credit > floor;
        }
        true
    }
}

/// `needed` less the sum of the `places - 1` largest credits, if the `places` largest exceed it.
/// There are many ties, so passes for one value at a time are quicker than a sort.
fn floor(credits: &[i16], mut places: i32, mut needed: i32) -> Option<i16> {
    let mut best = credits.iter().fold(NEVER, |best, &credit| best.max(credit));
    while best != NEVER && places * i32::from(best) > needed {
        let is_best = credits.iter().map(|&credit| i16::from(credit == best));
        let ties = i32::from(is_best.fold(0, i16::wrapping_add));
        if ties >= places {
            return Some((needed - (places - 1) * i32::from(best)).max(NEVER.into()) as i16);
        }
        (places, needed) = (places - ties, needed - ties * i32::from(best));
        let lower = credits.iter().map(|&credit| if credit < best { credit } else { NEVER });
        best = lower.fold(NEVER, i16::max);
    }
    None
}
