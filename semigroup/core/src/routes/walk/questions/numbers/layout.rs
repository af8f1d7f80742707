//! Where a branch and a key hold each number.

use crate::language::Cell;
use crate::model::invariant::{Invariant, Reads};

/// The words of a branch. Bit d of the holes says that the origin plus d is one, and bit d of the
/// *distances* that the origin less d is a pseudo-Frobenius number.
pub(super) const COUNTERS: usize = 0;
pub(super) const HOLES: usize = 1;
pub(super) const GAPS: usize = 2;
pub(super) const DISTANCES: usize = 3;
pub(super) const HIGH_GAPS: usize = 4;
pub(super) const HIGH_DISTANCES: usize = 5;

/// How many of those a branch needs: without the type, with it once no distance can reach 64, and
/// before that.
pub(super) const WITHOUT_TYPE: usize = 3;
pub(super) const NARROW: usize = 4;
pub(super) const WORDS: usize = 6;

/// Where each counter begins. A key has the Frobenius number in the origin's place.
pub(super) const TYPE_AT: u32 = 0;
pub(super) const LEFT_AT: u32 = 7;
pub(super) const GAP_SUM_AT: u32 = 14;
pub(super) const RIGHT_AT: u32 = 28;
pub(super) const EVEN_AT: u32 = 35;
pub(super) const GENUS_AT: u32 = 42;
pub(super) const ORIGIN_AT: u32 = 49;
/// How many pairs x and F - x may still both be gaps. The word is negative when this is.
pub(super) const PAIRS_AT: u32 = 56;
/// A branch has no use for the place of the type, nor a key for that of the pairs.
pub(super) const LAST_LEFT_AT: u32 = TYPE_AT;
pub(super) const LARGEST_AT: u32 = PAIRS_AT;
pub(super) const SEVEN_BITS: u64 = 127;
pub(super) const FOURTEEN_BITS: u64 = (1 << 14) - 1;

pub(super) const SMALL_KEYS: usize = 1 << 14;

/// What the keys of one question hold.
#[derive(Clone, Copy)]
pub(super) struct KeyLayout {
    /// The bits that are taken from the counters.
    pub counters: u64,
    /// Where the generators above F are counted, if they are.
    pub right_at: Option<u32>,
    pub has_type: bool,
    pub has_largest: bool,
}

impl KeyLayout {
    pub fn new(reads: Reads) -> Self {
        use Invariant::*;
        let reads_any = |invariants: &[Invariant]| reads.intersects(Reads::of(invariants));
        let reads_generators = reads.intersects(Cell::OF_GENERATORS);
        let right_at = if reads_any(&[Children, EliahouNumber]) { RIGHT_AT } else { LEFT_AT };
        Self {
            counters: bits_of(&[
                (true, SEVEN_BITS << GENUS_AT),
                (reads_any(&[Weight]), FOURTEEN_BITS << GAP_SUM_AT),
                (reads_any(&[EvenGaps]), SEVEN_BITS << EVEN_AT),
                (reads_generators, SEVEN_BITS << LEFT_AT),
                (Cell::needs_frobenius(reads), SEVEN_BITS << ORIGIN_AT),
            ]),
            right_at: reads_generators.then_some(right_at),
            has_type: reads.intersects(Cell::OF_TYPE),
            has_largest: reads.intersects(Cell::OF_LARGEST_GENERATOR),
        }
    }

    /// The shift and the mask that make each key less than [`SMALL_KEYS`], if any do.
    pub fn small_keys(&self, has_one_genus: bool) -> Option<(u32, u64)> {
        let differing = bits_of(&[
            (true, self.counters),
            (self.right_at.is_some(), SEVEN_BITS << self.right_at.unwrap_or(0)),
            (self.has_type, SEVEN_BITS << TYPE_AT),
            (self.has_largest, SEVEN_BITS << LARGEST_AT),
        ]) & !bits_of(&[(has_one_genus, SEVEN_BITS << GENUS_AT)]);
        let at = differing.trailing_zeros() % u64::BITS;
        (differing >> at < SMALL_KEYS as u64).then_some((at, differing >> at))
    }
}

fn bits_of(fields: &[(bool, u64)]) -> u64 {
    fields.iter().filter(|(is_held, _)| *is_held).fold(0, |all, (_, bits)| all | bits)
}
