//! Rows of words, stored column by column for vector loads.

use super::stream::{Lanes64, Stream};

/// It has room for `ROWS` rows, of which the first `len` are in use.
pub(crate) struct Rows<const ROWS: usize> {
    words: Vec<u64>,
    pub len: usize,
}

impl<const ROWS: usize> Rows<ROWS> {
    pub fn new(columns: usize) -> Self {
        Self { words: vec![0; columns * ROWS], len: 0 }
    }

    /// Naming how many will be used saves a bounds check on each.
    #[inline(always)]
    pub fn columns(&mut self, count: usize) -> &mut [[u64; ROWS]] {
        self.columns_and_len(count).0
    }

    #[inline(always)]
    pub fn columns_and_len(&mut self, count: usize) -> (&mut [[u64; ROWS]], &mut usize) {
        (&mut self.words.as_chunks_mut().0[..count], &mut self.len)
    }

    #[inline(always)]
    pub fn push(&mut self, row: impl IntoIterator<Item = u64>) {
        self.words[self.len..].iter_mut().step_by(ROWS).zip(row).for_each(|(to, word)| *to = word);
        self.len += 1;
    }
}

/// Writes the lanes of `mask` of some sets to the first columns, from `row` on.
#[inline(always)]
pub(crate) fn store<L: Lanes64, const WORDS: usize, const ROWS: usize>(
    sets: &[Stream<L, WORDS>],
    mask: L::Mask,
    columns: &mut [[u64; ROWS]],
    row: usize,
) {
    for (place, set) in sets.iter().enumerate() {
        for word in 0..WORDS {
            set.0[word].store_compressed(mask, &mut columns[place * WORDS + word][row..]);
        }
    }
}
