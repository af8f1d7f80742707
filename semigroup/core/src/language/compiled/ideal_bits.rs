//! A relative ideal of a packed semigroup, in one bit set.
//!
//! An ideal holds its least element plus any member. So, counted from that element, the integers
//! that it lacks are among the gaps, and they fit wherever the gaps do.

use super::words::{below_clamped, count, each, has, shifted};

/// With the least elements this near to 0, the integers that matter fit in 32 bits.
const MAX_LEAST: i64 = 1 << 29;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct IdealBits {
    pub least: i64,
    /// Bit x says that it lacks `least` + x.
    pub holes: u128,
}

/// The loops that take the time, on the holes of ideals with least element 0. They are compiled for
/// two widths, since most semigroups need only one word.
macro_rules! loops {
    ($name:ident, $word:ty) => {
        mod $name {
            /// Folds the elements up to the last of `reach` that are no element plus m, and no member.
            /// Those hold the generators other than 0, and are quicker to find.
            #[inline(always)]
            fn fold(
                holes: $word,
                gaps: $word,
                reach: $word,
                start: $word,
                next: impl Fn($word, u32) -> $word,
            ) -> $word {
                let above_elements = (!holes).unbounded_shl((gaps | 1).trailing_ones());
                let within_reach = <$word>::MAX.unbounded_shr(reach.leading_zeros());
                let (mut total, mut rest) = (start, gaps & !holes & !above_elements & within_reach);
                while rest != 0 {
                    total = next(total, rest.trailing_zeros());
                    rest &= rest - 1;
                }
                total
            }

            #[inline(always)]
            pub fn generators(holes: $word, gaps: $word) -> $word {
                let (mut found, mut rest) = (1, gaps & !holes);
                while rest != 0 {
                    found |= rest & rest.wrapping_neg();
                    rest &= !(!gaps << rest.trailing_zeros());
                }
                found
            }

            #[inline(always)]
            pub fn sum(left: $word, right: $word, gaps: $word) -> $word {
                !fold(right, gaps, left & right, !(left & right), |elements, x| {
                    elements | !left << x
                })
            }

            #[inline(always)]
            pub fn minus(left: $word, right: $word, gaps: $word) -> $word {
                fold(right, gaps, left, left, |holes, x| holes | left >> x)
            }

            #[inline(always)]
            pub fn canonical(gaps: $word) -> $word {
                (!gaps).reverse_bits() >> gaps.leading_zeros()
            }
        }
    };
}

loops!(one_word, u64);
loops!(two_words, u128);

/// Calls a loop at the least width that holds the gaps, which are its last argument.
macro_rules! by_width {
    ($function:ident($($set:expr),*; $gaps:expr)) => {
        match u64::try_from($gaps) {
            Ok(gaps) => one_word::$function($($set as u64,)* gaps).into(),
            Err(_) => two_words::$function($($set,)* $gaps),
        }
    };
}

impl IdealBits {
    #[inline(always)]
    fn new(least: i64, holes: u128) -> Option<Self> {
        (-MAX_LEAST..=MAX_LEAST).contains(&least).then_some(Self { least, holes })
    }

    /// From its holes counted from `start`, below which it has nothing.
    #[inline(always)]
    fn from_start(start: i64, holes: u128) -> Option<Self> {
        let missing = holes.trailing_ones();
        Self::new(start + i64::from(missing), holes.unbounded_shr(missing))
    }

    #[inline(always)]
    pub fn of_semigroup(gaps: u128) -> Self {
        Self { least: 0, holes: gaps }
    }

    #[inline(always)]
    pub fn maximal(gaps: u128) -> Self {
        let multiplicity = (gaps | 1).trailing_ones();
        Self { least: multiplicity.into(), holes: gaps.unbounded_shr(multiplicity) }
    }

    #[inline(always)]
    pub fn canonical(gaps: u128) -> Self {
        Self { least: 0, holes: by_width!(canonical(; gaps)) }
    }

    pub fn generated(generators: &[i32], gaps: u128) -> Option<Self> {
        let least = i64::from(*generators.iter().min()?);
        let principal = |&generator: &i32| shifted(!gaps, i64::from(generator) - least);
        Self::new(least, !generators.iter().map(principal).fold(0, |all, more| all | more))
    }

    #[inline(always)]
    pub fn contains(self, x: i64) -> bool {
        x >= self.least && !has(self.holes, x.saturating_sub(self.least))
    }

    /// The least integer from which it has them all.
    #[inline(always)]
    pub fn conductor(self) -> i64 {
        self.least + i64::from(128 - self.holes.leading_zeros())
    }

    /// Bit x says that it lacks `start` + x.
    #[inline(always)]
    pub fn holes_from(self, start: i64) -> u128 {
        shifted(self.holes, self.least - start) | below_clamped(self.least - start)
    }

    #[inline(always)]
    pub fn shifted(self, shift: i64) -> Option<Self> {
        Self::new(self.least.checked_add(shift)?, self.holes)
    }

    /// The minimal generators, counted from the least element.
    #[inline(always)]
    pub fn generators(self, gaps: u128) -> u128 {
        by_width!(generators(self.holes; gaps))
    }

    #[inline(always)]
    pub fn sum(self, other: Self, gaps: u128) -> Option<Self> {
        Self::new(self.least + other.least, by_width!(sum(self.holes, other.holes; gaps)))
    }

    #[inline(always)]
    pub fn minus(self, other: Self, gaps: u128) -> Option<Self> {
        Self::from_start(self.least - other.least, by_width!(minus(self.holes, other.holes; gaps)))
    }

    pub fn multiple(self, copies: i64, gaps: u128) -> Option<Self> {
        let mut holes = match copies {
            ..0 => return None,
            0 => gaps,
            _ => self.holes,
        };
        for _ in 1..copies {
            let fewer: u128 = by_width!(sum(holes, self.holes; gaps));
            if fewer == std::mem::replace(&mut holes, fewer) {
                break;
            }
        }
        Self::new(self.least.checked_mul(copies)?, holes)
    }

    #[inline(always)]
    pub fn intersection(self, other: Self) -> Option<Self> {
        let start = self.least.max(other.least);
        Self::from_start(start, self.holes_from(start) | other.holes_from(start))
    }

    #[inline(always)]
    pub fn union(self, other: Self) -> Self {
        let least = self.least.min(other.least);
        Self { least, holes: self.holes_from(least) & other.holes_from(least) }
    }

    #[inline(always)]
    pub fn is_subset(self, other: Self) -> bool {
        self.least >= other.least && other.holes_from(self.least) & !self.holes == 0
    }

    /// How many of its elements `other` lacks.
    #[inline(always)]
    pub fn count_outside(self, other: Self) -> i64 {
        let lacking = other.holes_from(self.least);
        if other.conductor() - self.least <= 128 {
            return count(lacking & !self.holes);
        }
        // All that `other` lacks from this one's start on, less what both lack.
        other.least - self.least + count(other.holes) - count(lacking & self.holes)
    }

    /// Shows `visit` those elements, ascending.
    pub fn each_outside(self, other: Self, mut visit: impl FnMut(i32)) {
        for start in (self.least..other.conductor()).step_by(128) {
            let outside = other.holes_from(start) & !self.holes_from(start);
            each(outside, |x| visit(start as i32 + x as i32));
        }
    }
}
