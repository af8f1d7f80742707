//! Up to 256 numbers side by side, in blocks that the compiler turns into vector operations.

use super::words::each;

const BLOCK: usize = 8;
pub(super) const CAPACITY: usize = 256;

/// It is never empty while in use. The last block is filled up with repeats of an item, so those
/// lanes fail only where the item does.
#[derive(Clone)]
#[repr(align(32))]
pub(super) struct LoopColumn {
    blocks: [[i32; BLOCK]; CAPACITY / BLOCK + 1],
    length: usize,
    /// No item is larger in absolute value. Checking this once spares checking each lane.
    pub bound: i64,
}

impl LoopColumn {
    pub const NEW: Self = Self { blocks: [[0; BLOCK]; CAPACITY / BLOCK + 1], length: 0, bound: 0 };

    #[inline(always)]
    pub fn items(&self) -> &[i32] {
        &self.blocks.as_flattened()[..self.length]
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.length
    }

    #[inline(always)]
    fn used(&self) -> usize {
        self.length.div_ceil(BLOCK)
    }

    /// Fills up the last block, before the column is used.
    #[inline(always)]
    pub fn seal(&mut self) {
        self.repeat(self.blocks[0][0], self.length + 1);
        self.length -= 1;
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        (self.length, self.bound) = (0, 0);
    }

    /// Appends `item` until there are `length`.
    #[inline(always)]
    pub fn repeat(&mut self, item: i32, length: usize) {
        let lanes = self.blocks.as_flattened_mut();
        for start in (self.length..length).step_by(BLOCK) {
            lanes[start..start + BLOCK].fill(item);
        }
        (self.length, self.bound) = (length, self.bound.max(item.unsigned_abs().into()));
    }

    /// Passes often go over the same set, so `last` keeps the last one as a list.
    #[inline(always)]
    pub fn append_set(&mut self, set: u128, last: &mut Listed) {
        let first = set.trailing_zeros() as usize;
        let items = if set & set.wrapping_add(set & set.wrapping_neg()) == 0 {
            (&NATURALS[first..], set.ilog2() as usize + 1 - first)
        } else {
            last.list(set)
        };
        let lanes = &mut self.blocks.as_flattened_mut()[self.length..];
        let blocks = lanes.as_chunks_mut::<BLOCK>().0.iter_mut().zip(items.0.as_chunks().0);
        for (block, items) in blocks.take(items.1.div_ceil(BLOCK)) {
            *block = *items;
        }
        (self.length, self.bound) = (self.length + items.1, self.bound.max(127));
    }

    #[inline(always)]
    pub fn append(&mut self, items: &[i32]) {
        self.blocks.as_flattened_mut()[self.length..][..items.len()].copy_from_slice(items);
        (self.length, self.bound) = (self.length + items.len(), self.bound.max(bound(items)));
    }

    /// Keeps the items whose condition is not 0.
    #[inline(always)]
    pub fn retain(&mut self, conditions: &Self) {
        let (lanes, mut length) = (self.blocks.as_flattened_mut(), 0);
        for (place, &condition) in conditions.items().iter().enumerate() {
            lanes[length % CAPACITY] = lanes[place % CAPACITY];
            length += usize::from(condition != 0);
        }
        self.length = length;
        self.seal();
    }

    /// Replaces each index by that item of a list, or gives up if one is out of range.
    #[inline(always)]
    pub fn look_up(&mut self, items: &[i32]) -> Option<()> {
        let (used, length) = (self.used(), items.len() as i32);
        for lane in self.blocks[..used].as_flattened_mut() {
            *lane = match items.get(*lane as usize) {
                Some(&item) => item,
                None => *items.get(lane.wrapping_add(length) as usize).filter(|_| *lane < 0)?,
            };
        }
        self.bound = i32::try_from(bound(items)).ok()?.into();
        Some(())
    }

    /// Gives up if the new bound is past 32 bits, as the two methods below do.
    #[inline(always)]
    pub fn set(&mut self, source: &Self, bound: i64, apply: impl Fn(i32) -> i32) -> Option<()> {
        self.length = source.length;
        self.combine(source, bound, |_, x| apply(x))
    }

    #[inline(always)]
    pub fn map(&mut self, bound: i64, mut apply: impl FnMut(i32) -> i32) -> Option<()> {
        self.bound = i32::try_from(bound).ok()?.into();
        let used = self.used();
        for block in &mut self.blocks[..used] {
            for lane in block {
                *lane = apply(*lane);
            }
        }
        Some(())
    }

    #[inline(always)]
    pub fn combine(
        &mut self,
        other: &Self,
        bound: i64,
        mut apply: impl FnMut(i32, i32) -> i32,
    ) -> Option<()> {
        self.bound = i32::try_from(bound).ok()?.into();
        let used = self.used();
        for (block, others) in self.blocks[..used].iter_mut().zip(&other.blocks) {
            for (lane, &other) in block.iter_mut().zip(others) {
                *lane = apply(*lane, other);
            }
        }
        Some(())
    }

    /// For an operation that repeats do not change.
    #[inline(always)]
    pub fn fold(&self, apply: impl Fn(i32, i32) -> i32) -> i32 {
        let mut totals = self.blocks[0];
        for block in &self.blocks[1..self.used()] {
            totals = std::array::from_fn(|lane| apply(totals[lane], block[lane]));
        }
        totals.into_iter().fold(totals[0], apply)
    }
}

/// A bound on the absolute values, within a factor of 2.
#[inline(always)]
fn bound(items: &[i32]) -> i64 {
    i64::from(items.iter().fold(0, |bound, item| bound | item ^ item >> 31)) + 1
}

const SET_LANES: usize = 128 + BLOCK;

static NATURALS: [i32; SET_LANES] = {
    let (mut naturals, mut x) = ([0; SET_LANES], 0);
    while x < SET_LANES {
        naturals[x] = x as i32;
        x += 1;
    }
    naturals
};

/// A bit set with its elements.
pub(super) struct Listed {
    set: u128,
    items: [i32; SET_LANES],
    length: usize,
}

impl Listed {
    pub const EMPTY: Self = Self { set: 0, items: [0; SET_LANES], length: 0 };

    /// Whole blocks that begin with the elements of a set that is not empty, and their number.
    #[inline(always)]
    fn list(&mut self, set: u128) -> (&[i32], usize) {
        if self.set != set {
            // Gaps begin with a long run.
            let (first, rest) =
                (set.trailing_zeros() as usize, set & set.wrapping_add(set & set.wrapping_neg()));
            let mut length = (set ^ rest).ilog2() as usize + 1 - first;
            for start in (0..length).step_by(BLOCK) {
                self.items[start..][..BLOCK].copy_from_slice(&NATURALS[first + start..][..BLOCK]);
            }
            each(rest, |x| {
                self.items[length % 128] = x as i32;
                length += 1;
            });
            (self.set, self.length) = (set, length);
        }
        (&self.items, self.length)
    }
}
