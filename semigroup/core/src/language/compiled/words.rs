//! Operations on bit sets.

/// Calls `visit` on each element, ascending, until it gives `None` or `Some(false)`.
#[inline(always)]
pub(super) fn try_each(set: u128, mut visit: impl FnMut(u32) -> Option<bool>) -> Option<bool> {
    for (start, mut word) in [(0, set as u64), (64, (set >> 64) as u64)] {
        while word != 0 {
            if !visit(start + word.trailing_zeros())? {
                return Some(false);
            }
            word &= word - 1;
        }
    }
    Some(true)
}

#[inline(always)]
pub(super) fn each(set: u128, mut visit: impl FnMut(u32)) {
    try_each(set, |x| {
        visit(x);
        Some(true)
    });
}

/// The upper word is mostly empty, and not every CPU counts bits in one instruction.
#[inline(always)]
pub(super) fn count(set: u128) -> i64 {
    let high = (set >> 64) as u64;
    i64::from((set as u64).count_ones() + if high == 0 { 0 } else { high.count_ones() })
}

/// Each element plus `shift`, as far as it lands between 0 and 127.
#[inline(always)]
pub(super) fn shifted(set: u128, shift: i64) -> u128 {
    match shift {
        0..128 => set << shift,
        -127..0 => set >> -shift,
        _ => 0,
    }
}

/// The integers from 0 up to `end`.
#[inline(always)]
pub(super) fn below_clamped(end: i64) -> u128 {
    // A table is quicker than a shift of two words.
    static BELOW: [u128; 129] = {
        let (mut table, mut end) = ([0; 129], 1);
        while end < table.len() {
            table[end] = table[end - 1] << 1 | 1;
            end += 1;
        }
        table
    };
    BELOW[end.clamp(0, 128) as usize]
}

#[inline(always)]
pub(super) fn has(set: u128, x: i64) -> bool {
    (0..128).contains(&x) && set >> x & 1 == 1
}

#[inline(always)]
pub(super) fn without_lowest(set: u128, count: u64) -> u128 {
    (0..count.min(128)).fold(set, |set, _| set & set.wrapping_sub(1))
}

#[inline(always)]
pub(super) fn without_highest(set: u128, count: u64) -> u128 {
    (0..count.min(128))
        .fold(set, |set, _| set & (u128::MAX >> 1).unbounded_shr(set.leading_zeros()))
}

/// The multiples of each number below 128.
pub(super) static MULTIPLES: [u128; 128] = {
    let mut table = [1; 128];
    let mut pair = 128;
    while pair < 128 * 128 {
        let (divisor, x) = (pair / 128, pair % 128);
        table[divisor] |= ((x % divisor == 0) as u128) << x;
        pair += 1;
    }
    table
};

/// A set of integers from -128 to 255, which holds the sums and differences of two bit sets.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Wide(pub [u128; 3]);

impl Wide {
    pub fn of(set: u128) -> Self {
        Self([0, set, 0])
    }

    #[inline(always)]
    pub fn narrow(&self) -> Option<u128> {
        (self.0[0] | self.0[2] == 0).then_some(self.0[1])
    }

    #[inline(always)]
    pub fn len(&self) -> i64 {
        self.0.iter().filter(|&&part| part != 0).map(|&part| count(part)).sum()
    }

    #[inline(always)]
    pub fn has(&self, x: i64) -> bool {
        (-128..256).contains(&x) && self.0[(x + 128) as usize / 128] >> (x & 127) & 1 == 1
    }

    #[inline(always)]
    pub fn insert(&mut self, x: i64) -> Option<()> {
        (-128..256).contains(&x).then(|| self.0[(x + 128) as usize / 128] |= 1 << (x & 127))
    }

    /// Inserts x + `shift` for each x of `set`.
    #[inline(always)]
    pub fn insert_shifted(&mut self, set: u128, shift: i64) -> Option<()> {
        (-128..128).contains(&shift).then(|| {
            let (part, shift) = (usize::from(shift >= 0), shift & 127);
            self.0[part] |= set << shift;
            self.0[part + 1] |= set >> 1 >> (127 - shift);
        })
    }

    /// The x from 0 to 127 for which it has x + `shift`.
    #[inline(always)]
    pub fn window(&self, shift: i64) -> u128 {
        let [low, middle, high] = self.0;
        let back = -shift.clamp(-512, 512);
        shifted(low, back - 128) | shifted(middle, back) | shifted(high, back + 128)
    }

    pub fn each(&self, mut visit: impl FnMut(i32)) {
        for (part, start) in self.0.into_iter().zip([-128, 0, 128]) {
            each(part, |x| visit(start + x as i32));
        }
    }
}
