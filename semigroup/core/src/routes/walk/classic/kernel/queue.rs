//! The nodes that wait at one level of the tree, column by column, and a pass over them.

use crate::engine::simd::stream::{Lanes64, Stream};
use crate::engine::simd::{Mask, rows::Rows};

/// How many nodes one pass takes. The queues of the busiest few levels fit in the first cache.
pub(super) const BATCH: usize = 256;
/// A pass adds at most a batch to a queue that holds less than one, and stores whole vectors.
const ROWS: usize = 2 * BATCH + 16;

type Column = [u64; ROWS];

pub(super) type LevelQueue = Rows<ROWS>;

/// Takes the last batch of a queue, a vector at a time. What is left of those nodes goes back in
/// their place, and their children go to the queue below.
pub(in crate::routes::walk::classic) struct Pass<'a> {
    own: &'a mut [Column],
    below: &'a mut [Column],
    next: usize,
    end: usize,
    own_len: usize,
    below_len: usize,
    lens: (&'a mut usize, &'a mut usize),
}

impl<'a> Pass<'a> {
    /// Naming how many `columns` will be used saves a bounds check on each.
    #[inline(always)]
    pub(super) fn new(own: &'a mut LevelQueue, below: &'a mut LevelQueue, columns: usize) -> Self {
        let (own, own_len) = own.columns_and_len(columns);
        let (below, below_len) = below.columns_and_len(columns);
        let (next, end) = (own_len.saturating_sub(BATCH), *own_len);
        Self {
            own,
            below,
            next,
            end,
            own_len: next,
            below_len: *below_len,
            lens: (own_len, below_len),
        }
    }

    /// The next vector of nodes, and which of its lanes hold one.
    #[inline(always)]
    pub(super) fn take<L: Lanes64>(&mut self) -> Option<(ColumnReader<'_>, L::Mask)> {
        if self.next >= self.end {
            (*self.lens.0, *self.lens.1) = (self.own_len, self.below_len);
            return None;
        }
        let row = self.next;
        self.next += L::COUNT;
        Some((ColumnReader { columns: self.own, column: 0, row }, L::first(self.end - row)))
    }

    /// Puts the lanes of `mask` back on this level. At most once for each vector taken.
    #[inline(always)]
    pub(super) fn put_back<L: Lanes64>(&mut self, mask: L::Mask) -> ColumnWriter<'_, L> {
        let row = self.own_len;
        self.own_len += mask.count();
        ColumnWriter { columns: self.own, column: 0, row, mask }
    }

    /// Puts the lanes of `mask` on the level below. At most once for each vector taken.
    #[inline(always)]
    pub(super) fn put_below<L: Lanes64>(&mut self, mask: L::Mask) -> ColumnWriter<'_, L> {
        let row = self.below_len;
        self.below_len += mask.count();
        ColumnWriter { columns: self.below, column: 0, row, mask }
    }
}

/// Reads one vector from each column in turn.
pub(super) struct ColumnReader<'a> {
    columns: &'a [Column],
    column: usize,
    row: usize,
}

impl ColumnReader<'_> {
    #[inline(always)]
    pub fn number<L: Lanes64>(&mut self) -> L {
        self.column += 1;
        L::load(&self.columns[self.column - 1][self.row..])
    }

    #[inline(always)]
    pub fn stream<L: Lanes64, const WORDS: usize>(&mut self) -> Stream<L, WORDS> {
        let mut stream = Stream::zero();
        for index in 0..WORDS {
            stream.0[index] = self.number();
        }
        stream
    }
}

/// Writes the chosen lanes of one vector to each column in turn.
pub(super) struct ColumnWriter<'a, L: Lanes64> {
    columns: &'a mut [Column],
    column: usize,
    row: usize,
    mask: L::Mask,
}

impl<L: Lanes64> ColumnWriter<'_, L> {
    #[inline(always)]
    pub fn number(&mut self, number: L) {
        number.store_compressed(self.mask, &mut self.columns[self.column][self.row..]);
        self.column += 1;
    }

    #[inline(always)]
    pub fn stream<const WORDS: usize>(&mut self, stream: Stream<L, WORDS>) {
        for index in 0..WORDS {
            self.number(stream.0[index]);
        }
    }
}

/// Numbers picked from vectors during one pass, for scalar code to go through afterwards.
pub(super) struct PickedNumbers<'a> {
    numbers: &'a mut PickedBuffer,
    len: usize,
}

/// Space for a `PickedNumbers`, kept from pass to pass because clearing it would cost a tenth of a pass.
pub(super) type PickedBuffer = [u64; BATCH + 16];

impl<'a> PickedNumbers<'a> {
    #[inline(always)]
    pub fn new(room: &'a mut PickedBuffer) -> Self {
        Self { numbers: room, len: 0 }
    }

    #[inline(always)]
    pub fn push<L: Lanes64>(&mut self, numbers: L, mask: L::Mask) {
        numbers.store_compressed(mask, &mut self.numbers[self.len..]);
        self.len += mask.count();
    }

    #[inline(always)]
    pub fn as_slice(&self) -> &[u64] {
        &self.numbers[..self.len]
    }
}
