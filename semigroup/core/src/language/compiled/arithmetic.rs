//! Integer operations that have a quicker way for small numbers.

use num_integer::Integer;

/// Python's `//` and `%`.
#[inline(always)]
pub(super) fn div_mod(left: i64, right: i64) -> Option<(i64, i64)> {
    if let (Ok(left), Ok(right @ 1..)) = (u32::try_from(left), u32::try_from(right)) {
        return Some(((left / right).into(), (left % right).into()));
    }
    left.checked_div(right).map(|_| left.div_mod_floor(&right))
}

#[inline(always)]
pub(super) fn gcd(left: i64, right: i64) -> Option<i64> {
    match (left.unsigned_abs(), right.unsigned_abs()) {
        (left @ ..128, right @ ..128) => Some(SMALL_GCDS[left as usize][right as usize].into()),
        (left, right) => left.gcd(&right).try_into().ok(),
    }
}

static SMALL_GCDS: [[u8; 128]; 128] = {
    let mut table = [[0; 128]; 128];
    let mut pair = 0;
    while pair < 128 * 128 {
        let (left, right) = (pair / 128, pair % 128);
        table[left][right] = if left == 0 { right as u8 } else { table[right % left][left] };
        pair += 1;
    }
    table
};
