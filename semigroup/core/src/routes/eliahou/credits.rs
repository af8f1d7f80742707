//! The credit of each number that could be added as a generator: a bound on how far the Apéry
//! elements that are charged to it can lower the score.
//!
//! Those with z as their one new generator are z + s, for some Apéry elements s of the present
//! monoid. With s, these hold its *parent*, s less a generator. So a loss at z + s is avoided only
//! by giving up all that lies beyond s, and the best choice is found from the leaves to the root.
//!
//! The tables are indexed by the number itself, and the numbers z are taken in blocks, which the
//! compiler turns into vectors. Checks for overflow would prevent that, and nothing wraps: a cost
//! is at most q and a weight at most 2m, so their product in units is below 4(c + m) < 5,000, and
//! [`CreditTables::highest_price`] bounds the positive sums.

use super::monoid::{EliahouClass, Monoid};
use super::prices::{Prices, UNIT};
use std::array::from_fn;

const LANES: usize = 32;
type Block = [i16; LANES];

/// The worth of what cannot become an Apéry element, and the credit of what cannot be a generator.
/// No sum of worths makes up for it.
pub(super) const NEVER: i16 = i16::MIN;

/// An Apéry element of the present monoid, other than 0.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct AperyElement {
    value: u16,
    parent: u16,
}

/// One thread's tables. They describe one monoid at a time, above its last generator.
#[derive(Default)]
pub(super) struct CreditTables {
    /// Those that a further generator can be added to, ascending.
    apery: Vec<AperyElement>,
    /// The non-members of the number's class, from it up to c.
    cost: Vec<i16>,
    /// What the number gains by becoming a member: q if that reaches a new class, and else 0.
    gain: Vec<i16>,
    /// At least this many members below c come with the number, if it can be a generator.
    growth: Vec<i16>,
    /// Gain and price, less the cost.
    worth: Vec<i16>,
    /// The best that can be had beyond each Apéry element. It is 0 between uses.
    beyond: Vec<Block>,
    /// From c on they are `NEVER`.
    credits: Vec<i16>,
}

fn block(table: &[i16], start: usize) -> Block {
    *table[start..].first_chunk().expect("the tables have a block to spare")
}

/// The front of `elements`, as far as their sums with `number` stay below `end`.
fn fitting(elements: &[AperyElement], number: usize, end: usize) -> &[AperyElement] {
    &elements[..elements.partition_point(|element| number + usize::from(element.value) < end)]
}

impl CreditTables {
    pub fn read(&mut self, monoid: &Monoid) {
        let (c, end) = (monoid.class.conductor, monoid.class.end());
        self.cost.resize(end + LANES, 0);
        self.gain.resize(end, 0);
        self.growth.resize(c + LANES, 0);
        self.worth.resize(end + LANES, 0);
        self.worth[end..].fill(NEVER);
        self.beyond.resize(c, [0; LANES]);
        self.credits.resize(c + LANES, 0);
        self.read_classes(monoid);
        self.read_apery_set(monoid);
        self.read_growth(monoid);
    }

    fn read_classes(&mut self, monoid: &Monoid) {
        let (m, c, members) = (monoid.class.multiplicity, monoid.class.conductor, &monoid.members);
        let (first, reaching) = (monoid.last_generator() + 1, (UNIT * monoid.class.depth) as i16);
        self.cost[c..].fill(0);
        for (gain, &member) in self.gain[c..].iter_mut().zip(&members[c..]) {
            *gain = if member == 0 { reaching } else { 0 };
        }
        for stop in (first + 1..=c).rev().step_by(m) {
            let start = stop.saturating_sub(m).max(first);
            self.gain.copy_within(start + m..stop + m, start);
            let (costs, above) = self.cost[start..].split_at_mut(m);
            for ((cost, above), member) in costs.iter_mut().zip(&*above).zip(&members[start..stop])
            {
                *cost = above.wrapping_add((member ^ 1).into());
            }
        }
        for (gain, &member) in self.gain[first..].iter_mut().zip(&members[first..]) {
            *gain = if member == 0 { *gain } else { NEVER };
        }
    }

    fn read_apery_set(&mut self, monoid: &Monoid) {
        let (m, members) = (monoid.class.multiplicity, &monoid.members);
        let end = monoid.class.end() - monoid.last_generator() - 1;
        self.apery.clear();
        // Any parent is right. Taking away the least generator cuts a little more than the largest.
        for &generator in monoid.generators[1..].iter().rev() {
            let (mut next, mut index) = (Some(0), 0);
            while let Some(parent) = next {
                let value = parent + generator;
                if usize::from(value) < end
                    && members[usize::from(value) - m] == 0
                    && self.apery.iter().all(|known| known.value != value)
                {
                    self.apery.push(AperyElement { value, parent });
                }
                next = self.apery.get(index).map(|element| element.value);
                index += 1;
            }
        }
        self.apery.sort_unstable_by_key(|element| element.value);
    }

    fn read_growth(&mut self, monoid: &Monoid) {
        let (first, c) = (monoid.last_generator() + 1, monoid.class.conductor);
        for start in (first..c).step_by(LANES) {
            let mut growth = block(&self.cost, start);
            for element in fitting(&self.apery, start, c) {
                let costs = block(&self.cost, start + usize::from(element.value));
                growth = from_fn(|lane| growth[lane].wrapping_add(costs[lane]));
            }
            self.growth[start..][..LANES].copy_from_slice(&growth);
        }
        // No generator is a member, or makes one of the Frobenius number.
        let completing = monoid.members[..c - first].iter().rev();
        for ((growth, member), completing) in
            self.growth[first..c].iter_mut().zip(&monoid.members[first..]).zip(completing)
        {
            *growth = if member | completing == 0 { *growth } else { i16::MAX };
        }
    }

    /// For each number from `least` up to c, whether it can be a generator that raises the rank by
    /// at most `spare`.
    pub fn candidates(&self, least: usize, c: usize, spare: i16) -> impl Iterator<Item = bool> {
        self.growth[least..c].iter().map(move |&growth| growth <= spare)
    }

    /// The highest price at which no credit overflows, even with one more price on top.
    pub fn highest_price(&self, monoid: &Monoid) -> i32 {
        i32::from(i16::MAX) / (self.apery.len() as i32 + 2) - UNIT * monoid.class.depth
    }

    /// Fills in the credits from `least` up to c.
    pub fn credit(
        &mut self,
        monoid: &Monoid,
        weight: i32,
        prices: &Prices,
        least: usize,
        spare: i16,
    ) {
        let (c, end, weight) = (monoid.class.conductor, monoid.class.end(), (UNIT * weight) as i16);
        for (stop, price) in (least + 1..=end).rev().step_by(least).zip(prices.by_room()) {
            let start = (stop - least).max(least);
            let parts = self.gain[start..stop].iter().zip(&self.cost[start..stop]);
            for (worth, (gain, cost)) in self.worth[start..stop].iter_mut().zip(parts) {
                *worth = gain.wrapping_add(price).wrapping_sub(cost.wrapping_mul(weight));
            }
        }
        let (worth, beyond) = (&self.worth[..], &mut self.beyond[..]);
        for start in (least..c).step_by(LANES) {
            for element in fitting(&self.apery, start, end).iter().rev() {
                let own = block(worth, start + usize::from(element.value));
                let more = std::mem::take(&mut beyond[usize::from(element.value)]);
                let parent = &mut beyond[usize::from(element.parent)];
                *parent = from_fn(|lane| {
                    parent[lane].wrapping_add(own[lane].wrapping_add(more[lane]).max(0))
                });
            }
            self.credits[start..][..LANES].copy_from_slice(&std::mem::take(&mut beyond[0]));
        }
        let parts = worth[least..c].iter().zip(&self.growth[least..c]);
        for (credit, (&worth, &growth)) in self.credits[least..c].iter_mut().zip(parts) {
            let sum = credit.wrapping_add(worth);
            *credit = if growth <= spare { sum } else { NEVER };
        }
        self.credits[c..].fill(NEVER);
    }

    /// Changes the credits so that two new generators share the gain of their sum by their heights,
    /// the members of their classes below c, and not in halves.
    pub fn share_pairs_by_height(&mut self, class: EliahouClass, added: i32, least: usize) {
        let (m, unpaired) = (class.multiplicity, class.end() - least);
        for (stop, height) in (least + 1..=class.conductor).rev().step_by(m).zip(1..) {
            let change = ((added + 1) * (UNIT * height - UNIT * class.depth / 2)) as i16;
            let start = stop.saturating_sub(m).max(least);
            for credit in &mut self.credits[start..stop.min(unpaired).max(start)] {
                *credit = if *credit == NEVER { NEVER } else { credit.wrapping_add(change) };
            }
        }
    }

    /// The credits from `least` on, in whole blocks.
    pub fn credits(&self, least: usize) -> &[i16] {
        self.credits[least..].as_chunks::<LANES>().0.as_flattened()
    }
}
