//! What the sums with two or more new generators can be worth, charged to those with one.
//!
//! A new Apéry element v with t + 1 new generators stays one when any of them is taken away. So
//! its worth is shared out equally among those t + 1 smaller elements, and an element with t new
//! generators receives at most j + t shares, where j generators are added. That needs to know only
//! each element's *room*: how many times the least new generator still fits on top of it.

use super::monoid::EliahouClass;

/// Credits count in halves, since a pair shares its worth.
pub(super) const UNIT: i32 = 2;
/// Shares are rounded up to this fraction of 1.
const FINE: i64 = 60;
/// With more room than this the prices are too high to cut anything.
const MOST_ROOM: usize = 8;

/// For each room, a bound on all that is charged to an element with one new generator.
pub(super) struct Prices([i16; MOST_ROOM]);

impl Prices {
    /// For `added` generators from `least` on, when a member below c costs `weight`. `None` if a
    /// price would be above `most`.
    pub fn new(
        class: EliahouClass,
        weight: i32,
        added: i32,
        least: usize,
        most: i32,
    ) -> Option<Self> {
        let layers = (class.end() - 1) / least;
        if layers > MOST_ROOM {
            return None;
        }
        // An element with this room has so many members of its class below c. If the class was
        // reached before, at least one of them is new.
        let worth = |room: usize| {
            let members = (room * least / class.multiplicity) as i32;
            FINE * i64::from((class.depth - weight * members).max(-weight))
        };
        let mut charges = [0; MOST_ROOM];
        for layer in (1..layers).rev() {
            let (given, received) = (layer as u64 + 1, added as u64 + layer as u64);
            let (above, mut best) = (charges, 0);
            for room in 1..=layers - layer {
                best = best.max(worth(room - 1) + above[room - 1]);
                charges[room] = (best as u64 * received).div_ceil(given) as i64;
            }
        }
        let in_units = |charge: i64| (charge * i64::from(UNIT) + FINE - 1) / FINE;
        (in_units(charges[layers - 1]) <= most.into())
            .then(|| Self(charges.map(|charge| in_units(charge) as i16)))
    }

    /// By ascending room, from 0.
    pub fn by_room(&self) -> impl Iterator<Item = i16> {
        self.0.into_iter()
    }
}
