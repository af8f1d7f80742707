//! Counts terms x^s (1 + x)^f (1 + x + x^2)^t by (s, f, t), and expands them once at the end.

use super::super::{classes::Class, kernel::add};
use super::products::multiply;

/// An index below this holds s and f, as s + f <= h < 128.
pub(super) const KEY_BITS: u32 = 14;
pub(super) const KEY_MASK: u32 = (1 << KEY_BITS) - 1;
/// A window has 32 low positions, so t is at most 32.
const MAX_PAIRS: u32 = 32;
const TABLE_SIZE: usize = 1 << 20;

/// The term (s, f, t) has the index `s * chosen + f + t * pair`. The other two are for
/// [terms with twins](super::twin_terms).
#[derive(Clone, Copy)]
pub(super) struct Strides {
    pub chosen: u32,
    pub pair: u32,
    pub twin: u32,
    pub triple: u32,
}

impl Strides {
    #[inline(always)]
    pub fn of(class: Class) -> Self {
        let chosen = class.half() + 1;
        Self { chosen, pair: chosen * (class.budget + 1), twin: 0, triple: 0 }
    }
}

/// A counter gains one at a time, or a block's worth, so it would take decades to overflow.
pub(super) struct Terms(Box<[u64; TABLE_SIZE]>);

impl Terms {
    pub fn new() -> Self {
        Self(vec![0; TABLE_SIZE].into_boxed_slice().try_into().expect("the size is right"))
    }

    #[inline(always)]
    pub fn add(&mut self, index: u32, count: u64) {
        self.0[index as usize] += count;
    }

    #[inline(always)]
    pub fn add_each(&mut self, indices: &[u32]) {
        for &index in indices {
            // The remainder changes no index, and is cheaper than a check.
            self.0[index as usize % TABLE_SIZE] += 1;
        }
    }

    /// The sum of the terms, up to x^budget. The table is left empty.
    pub fn expand(&mut self, class: Class) -> Vec<u128> {
        let strides = Strides::of(class);
        let (row, plane) = (strides.chosen as usize, strides.pair as usize);
        let most_pairs = class.last_low().min(MAX_PAIRS) as usize;
        let mut sum = vec![0u128; class.budget as usize + 1];
        // Horner's rule in (1 + x + x^2), and inside it in (1 + x).
        for counters in self.0[..plane * (most_pairs + 1)].chunks_exact_mut(plane).rev() {
            multiply(&mut sum, &[1, 1, 1]);
            if counters.iter().fold(0, |any, counter| any | counter) == 0 {
                continue;
            }
            let used = |row: &[u64]| row.iter().rposition(|&counter| counter != 0);
            let most_free = counters.chunks_exact(row).filter_map(used).max().unwrap_or(0);
            let mut part = vec![0u128; sum.len()];
            for free in (0..=most_free).rev() {
                multiply(&mut part, &[1, 1]);
                for (coefficient, counters) in part.iter_mut().zip(counters.chunks_exact_mut(row)) {
                    *coefficient =
                        coefficient.strict_add(std::mem::take(&mut counters[free]).into());
                }
            }
            add(&mut sum, &part);
        }
        sum
    }
}
