//! The subsets of one size, numbered.

use crate::engine::bits::positions;
use std::sync::LazyLock;

/// For `n` below 128, so that it is below 2^124.
pub(super) fn binomial(n: u32, k: u32) -> u128 {
    static ROWS: LazyLock<Vec<Vec<u128>>> = LazyLock::new(|| {
        let next = |row: &Vec<u128>| {
            let inner = row.windows(2).map(|pair| pair[0] + pair[1]);
            Some([1].into_iter().chain(inner).chain([1]).collect())
        };
        std::iter::successors(Some(vec![1]), next).take(128).collect()
    });
    ROWS[n as usize].get(k as usize).copied().unwrap_or(0)
}

/// The subset of `set` that has `size` elements and this number. Those with the least element come
/// first.
pub(super) fn nth(set: u128, mut size: u32, mut rank: u128) -> u128 {
    let mut subset = 0;
    for (element, later) in positions(set).zip((0..set.count_ones()).rev()) {
        let with_it = size.checked_sub(1).map_or(0, |rest| binomial(later, rest));
        if rank < with_it {
            subset |= 1 << element;
            size -= 1;
        } else {
            rank -= with_it;
        }
    }
    assert_eq!((size, rank), (0, 0), "the counts on the way here were exact");
    subset
}
