//! The pass that skips no level, for counts by Frobenius number, embedding dimension or type.
//!
//! When a child removes F, its pseudo-Frobenius numbers are F and those p of its parent for which
//! F - p is a gap. It loses the generator F, and gains F + m unless that is a sum of two members
//! above m. Both tests line the gaps up with their mirror image about F.

use super::algorithm::{ClassicAlgorithm, PassPosition, Siblings};
use super::queue::{ColumnReader, ColumnWriter, Pass, PickedNumbers};
use crate::engine::bits::BitSet;
use crate::engine::simd::stream::{Lanes64, Stream};
use crate::routes::walk::classic::bounds::{KeyInvariants, WalkBounds};
use crate::routes::walk::tree::{CompactSemigroup, prefix::Prefix};
use crate::{engine::Tally, model::invariant::Invariant};

/// Enough for every gap up to genus 128.
const WORDS: usize = 4;
/// The columns that a `DimensionAndType` takes in a queue.
pub(super) const STRUCTURE_COLUMNS: usize = 1 + 3 * WORDS;

/// What the embedding dimension and the type of a semigroup's children follow from.
#[derive(Clone, Copy)]
struct DimensionAndType<L> {
    embedding_dimension: L,
    pseudo_frobenius: Stream<L, WORDS>,
    /// Bit j says that m + j is a gap.
    gaps: Stream<L, WORDS>,
    /// Bit j says that the cursor minus j is a gap.
    mirror: Stream<L, WORDS>,
}

/// A node's `DimensionAndType`, as one row of a queue.
pub(super) fn structure_row(node: &Prefix) -> impl Iterator<Item = u64> {
    let semigroup = CompactSemigroup(*node);
    let streams: [BitSet<WORDS>; 3] = [
        semigroup.pseudo_frobenius().map(|number| number as usize).collect(),
        node.gaps().filter_map(|gap| gap.checked_sub(node.multiplicity)).collect(),
        node.gaps().map(|gap| node.cursor - gap).collect(),
    ];
    let words = streams.into_iter().flat_map(|stream| stream.0);
    [semigroup.embedding_dimension()].into_iter().chain(words)
}

impl<L: Lanes64> DimensionAndType<L> {
    #[inline(always)]
    fn read(row: &mut ColumnReader) -> Self {
        Self {
            embedding_dimension: row.number(),
            pseudo_frobenius: row.stream(),
            gaps: row.stream(),
            mirror: row.stream(),
        }
    }

    #[inline(always)]
    fn write(self, row: &mut ColumnWriter<L>) {
        row.number(self.embedding_dimension);
        row.stream(self.pseudo_frobenius);
        row.stream(self.gaps);
        row.stream(self.mirror);
    }

    /// For the child that removes `frobenius`, and for the later siblings.
    #[inline(always)]
    fn fork(self, cursor: L, frobenius: L, m: L) -> (Self, Self) {
        let one = L::of(1);
        let mirror = self.mirror.up(frobenius - cursor);
        let with_gap = mirror | Stream::lowest(one);
        let is_weak = (!(with_gap | self.gaps)).trailing_zeros().less(frobenius - m);
        let child = Self {
            embedding_dimension: self.embedding_dimension - one.keep(is_weak),
            pseudo_frobenius: self.pseudo_frobenius & mirror | Stream::pattern_at(1, frobenius),
            gaps: self.gaps | Stream::pattern_at(1, frobenius - m),
            mirror: with_gap.up(one),
        };
        (child, Self { mirror: mirror.up(one), ..self })
    }
}

/// Which lanes have a generator that the job removes, `levels` above its last genus.
#[inline(always)]
fn goes_on<L: Lanes64, const W: usize>(
    siblings: &Siblings<L, W>,
    levels: usize,
    m: L,
    bounds: &WalkBounds,
) -> L::Mask {
    let first = siblings.ahead.trailing_zeros();
    let is_generator = !siblings.ahead.is_zero() & first.less(m);
    let goes_on = is_generator & (siblings.cursor + first).less(L::of(bounds.end));
    // A walk that counts the last genus alone is the unleaved one, and `ahead` is then the holes.
    if bounds.first_genus > 0 {
        goes_on & !siblings.ahead.count_ones().less(L::of(levels))
    } else {
        goes_on
    }
}

#[inline(always)]
pub(super) fn count<M: ClassicAlgorithm, L: Lanes64, const W: usize, const STRUCTURE: bool>(
    mut pass: Pass,
    place: PassPosition,
    bounds: &WalkBounds,
    cells: &mut TallyCache,
    tally: &mut Tally,
) {
    let m = L::of(place.first_members.multiplicity);
    let mut room = [0; _];
    let mut found = PickedNumbers::new(&mut room);
    while let Some((mut row, filled)) = pass.take::<L>() {
        let siblings = Siblings::<L, W>::read::<M>(&mut row);
        let (child, rest) = M::fork(siblings, place.first_members);
        let frobenius = child.cursor - L::of(1);
        let mut packed = frobenius;
        let mut structures = None;
        if STRUCTURE {
            let forked = DimensionAndType::read(&mut row).fork(siblings.cursor, frobenius, m);
            let (dimension, type_) =
                (forked.0.embedding_dimension, forked.0.pseudo_frobenius.count_ones());
            packed = packed | dimension.shl(L::of(8)) | type_.shl(L::of(16));
            structures = Some(forked);
        }
        match bounds.frobenius {
            Some(wanted) => found.push(packed, filled & frobenius.equals(L::of(wanted))),
            None => found.push(packed, filled),
        }
        if place.levels > 1 {
            let mut below = pass.put_below(filled & goes_on(&child, place.levels - 1, m, bounds));
            child.write::<M>(&mut below);
            if let Some((structure, _)) = structures {
                structure.write(&mut below);
            }
        }
        let mut back = pass.put_back(filled & goes_on(&rest, place.levels, m, bounds));
        rest.write::<M>(&mut back);
        if let Some((_, structure)) = structures {
            structure.write(&mut back);
        }
    }
    if place.genus + 1 >= bounds.first_genus {
        cells.add(found.as_slice(), place, bounds, tally);
    }
}

/// A cache in front of a tally. Its keys are the bytes [F, embedding dimension, type, genus, m].
pub(super) struct TallyCache {
    /// Keys and their counts, placed by hash. Empty until it is needed. A count gains one for a
    /// node that was visited, so it would take centuries to overflow.
    slots: Vec<(u64, u64)>,
}

impl TallyCache {
    const SLOT_BITS: u32 = 15;

    pub fn new() -> Self {
        Self { slots: Vec::new() }
    }

    /// Counts children of a pass, each given by the first three bytes of its key.
    fn add(
        &mut self,
        children: &[u64],
        place: PassPosition,
        bounds: &WalkBounds,
        tally: &mut Tally,
    ) {
        self.slots.resize(1 << Self::SLOT_BITS, (0, 0));
        let [frobenius, dimension, type_] =
            [Invariant::Frobenius, Invariant::EmbeddingDimension, Invariant::Type]
                .map(|field| if bounds.resolves(field) { u8::MAX } else { 0 });
        let resolved = u64::from_le_bytes([frobenius, dimension, type_, 0, 0, 0, 0, 0]);
        let shared =
            ((place.genus + 1) << 24) as u64 | (place.first_members.multiplicity as u64) << 32;
        for child in children {
            let key = child & resolved | shared;
            let hash = key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - Self::SLOT_BITS);
            let slot = &mut self.slots[hash as usize];
            if slot.0 != key {
                Self::evict(std::mem::replace(slot, (key, 0)), bounds, tally);
            }
            slot.1 += 1;
        }
    }

    /// Moves everything to the tally.
    pub fn hand_over(&mut self, bounds: &WalkBounds, tally: &mut Tally) {
        let used = self.slots.drain(..).filter(|slot| slot.1 > 0);
        used.for_each(|slot| Self::evict(slot, bounds, tally));
    }

    #[cold]
    fn evict((key, count): (u64, u64), bounds: &WalkBounds, tally: &mut Tally) {
        let [frobenius, embedding_dimension, type_, genus, multiplicity, ..] =
            key.to_le_bytes().map(u16::from);
        let conductor = frobenius + 1;
        if count > 0 {
            let found =
                KeyInvariants { multiplicity, genus, conductor, embedding_dimension, type_ };
            tally.add(&bounds.key(found), count.into());
        }
    }
}
