//! A stack of three-word states, laid out for vector loads.

use crate::simd::{Lanes, Mask};

/// Room past the last state for a whole vector, and enough to keep the columns off each other's
/// cache sets.
const SLACK: usize = 16 * 21;

pub(super) struct Stack<Word, const CAPACITY: usize> {
    columns: Box<[Column<Word, CAPACITY>; 3]>,
}

#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct Column<Word, const CAPACITY: usize>([Word; CAPACITY], [Word; SLACK]);

impl<Word: Copy + Default, const CAPACITY: usize> Stack<Word, CAPACITY> {
    pub fn new() -> Self {
        let column = Column([Word::default(); CAPACITY], [Word::default(); SLACK]);
        let columns = vec![column; 3].into_boxed_slice().try_into();
        Self { columns: columns.unwrap_or_else(|_| unreachable!("there are three columns")) }
    }

    /// The three columns. Loops hold on to these, so that the addresses stay in registers.
    #[inline(always)]
    pub fn columns(&mut self) -> Columns<'_, Word, CAPACITY> {
        let [a, b, c] = &mut *self.columns;
        Columns([&mut a.0, &mut b.0, &mut c.0])
    }
}

pub(super) struct Columns<'a, Word, const CAPACITY: usize>(pub [&'a mut [Word; CAPACITY]; 3]);

impl<Word: Copy, const CAPACITY: usize> Columns<'_, Word, CAPACITY> {
    #[inline(always)]
    pub fn load<V: Lanes<Word = Word>>(&self, at: usize) -> [V; 3] {
        assert!(at <= CAPACITY - V::COUNT);
        let [a, b, c] = &self.0;
        [V::load(&a[at..]), V::load(&b[at..]), V::load(&c[at..])]
    }

    #[inline(always)]
    pub fn store<V: Lanes<Word = Word>>(&mut self, at: usize, state: [V; 3]) {
        assert!(at <= CAPACITY - V::COUNT);
        let [a, b, c] = &mut self.0;
        state[0].store(&mut a[at..]);
        state[1].store(&mut b[at..]);
        state[2].store(&mut c[at..]);
    }

    /// Writes the lanes of `mask` at `end` and moves it past them. It may overwrite a whole
    /// vector from the old `end` on.
    #[inline(always)]
    pub fn push<V: Lanes<Word = Word>>(&mut self, end: &mut usize, state: [V; 3], mask: V::Mask) {
        assert!(*end <= CAPACITY - V::COUNT);
        let [a, b, c] = &mut self.0;
        state[0].store_compressed(mask, &mut a[*end..]);
        state[1].store_compressed(mask, &mut b[*end..]);
        state[2].store_compressed(mask, &mut c[*end..]);
        *end += mask.count();
    }

    /// Closes the hole between two runs of states with states from the end of the second, and
    /// returns the new end.
    #[inline(always)]
    pub fn close(&mut self, hole: std::ops::Range<usize>, end: usize) -> usize {
        let moved = hole.len().min(end - hole.end);
        for column in &mut self.0 {
            column.copy_within(end - moved..end, hole.start);
        }
        end - hole.len()
    }
}
