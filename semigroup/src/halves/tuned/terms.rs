//! Counts terms x^s (1 + x)^f (1 + x + x^2)^t by (s, f, t), and expands them once at the end.

use super::super::{classes::Class, kernel::add};

/// An index below this holds s and f, as s + f <= h < 128.
pub(super) const KEY_BITS: u32 = 14;
/// A window has 32 low positions, so t is at most 32.
const MAX_PAIRS: u32 = 32;
const TABLE_SIZE: usize = 1 << 20;

/// The term (s, f, t) has the index `s * chosen + f + t * pair`.
#[derive(Clone, Copy)]
pub(super) struct Strides {
    pub chosen: u32,
    pub pair: u32,
}

impl Strides {
    #[inline(always)]
    pub fn of(class: Class) -> Self {
        let chosen = class.half() + 1;
        Self { chosen, pair: chosen * (class.budget + 1) }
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
        let counters = &mut *self.0;
        // A loop of one at a time is held up by its own branch.
        let (eights, rest) = indices.as_chunks::<8>();
        for eight in eights {
            for &index in eight {
                counters[index as usize] += 1;
            }
        }
        for &index in rest {
            counters[index as usize] += 1;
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

/// Multiplies by a polynomial that begins with 1, and whose coefficients are 1 or 2.
#[inline(always)]
pub(super) fn multiply(polynomial: &mut [u128], factor: &[u8]) {
    for power in (1..polynomial.len()).rev() {
        let summands = factor.iter().zip(polynomial[..=power].iter().rev());
        polynomial[power] = summands.fold(0, |sum: u128, (&times, &summand)| {
            sum.strict_add(summand).strict_add(if times == 2 { summand } else { 0 })
        });
    }
}
